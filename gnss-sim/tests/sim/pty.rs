use std::fs::File;
use std::io::{BufRead, BufReader, Read, Write};
use std::os::unix::fs::OpenOptionsExt;
use std::thread::sleep;
use std::time::{Duration, Instant};

use gnss_proto::Kind;
use gnss_sim::{Manners, Pty, Teseo, Wire};
use rustix::{fs, termios};

use crate::host::{INIT_TIME, line, noon, records, teseo};

fn open(pty: &Pty<Teseo>) -> File {
    File::options().read(true).write(true).custom_flags(fs::OFlags::NOCTTY.bits() as i32).open(pty.path()).unwrap()
}

/// The simulator prints twice a second, which bounds the wait.
fn wait_for(port: &File, start: &str) {
    let mut lines = BufReader::new(port).split(b'\n').take(100);
    assert!(lines.any(|line| String::from_utf8_lossy(&line.unwrap()).contains(start)), "no {start}");
}

fn lines(count: usize) -> Vec<String> {
    records(Kind::Ephemeris)[..count].iter().map(|packed| line(packed) + "\r\n").collect()
}

#[test]
fn a_host_that_sends_back_to_back_loses_records() {
    let pty = Pty::spawn(Wire::new(Teseo::new(Manners::Quectel, noon()), 9600)).unwrap();
    open(&pty).write_all(lines(25).concat().as_bytes()).unwrap();
    let stats = pty.stop().receiver().stats();
    assert_eq!((stats.records_stored + stats.records_lost, stats.smallest_gap_us), (25, Some(0)));
    // Each 156 ms by which the simulator is late leaves one more gap unproved.
    assert!(stats.records_lost > 12, "{stats:?}");
}

#[test]
fn a_host_that_keeps_the_gap_loses_none_however_late_the_simulator_is() {
    let pty = Pty::spawn(teseo(Manners::Quectel, &[])).unwrap();
    let mut port = open(&pty);
    let mut send = |lines: &[String]| {
        for line in lines {
            port.write_all(line.as_bytes()).unwrap();
            sleep(Duration::from_micros(line.len() as u64 * 87 + 20_000));
        }
    };
    let lines = lines(12);
    send(&lines[..4]);
    // Holding the wire stalls the simulator's thread, which then finds these all at once.
    pty.with(|_| send(&lines[4..8]));
    send(&lines[8..]);
    let stats = pty.stop().receiver().stats();
    assert_eq!((stats.records_stored, stats.records_lost), (12, 0));
}

#[test]
fn the_rate_set_on_the_terminal_is_the_hosts() {
    let pty = Pty::spawn(teseo(Manners::Quectel, &[])).unwrap();
    let mut port = open(&pty);
    let set_baud = |port: &File, baud| {
        let mut settings = termios::tcgetattr(port).unwrap();
        settings.set_speed(baud).unwrap();
        termios::tcsetattr(port, termios::OptionalActions::Now, &settings).unwrap();
    };
    set_baud(&port, 57_600);
    port.write_all(format!("{INIT_TIME}\r\n").as_bytes()).unwrap();
    let garbage = BufReader::new(&port).bytes().take(1000).filter(|byte| !byte.as_ref().unwrap().is_ascii());
    assert_eq!(garbage.take(40).count(), 40);
    assert_eq!(pty.with(|wire| wire.receiver().stats().commands), 0);
    set_baud(&port, 115_200);
    port.write_all(format!("{INIT_TIME}\r\n").as_bytes()).unwrap();
    wait_for(&port, "$PSTMINITTIMEOK");
}

#[test]
fn it_outlasts_many_opens_and_closes() {
    let pty = Pty::spawn(teseo(Manners::Quectel, &[])).unwrap();
    for _ in 0..100 {
        let mut port = open(&pty);
        port.write_all(b"$PSTMGETSWVER\r\n").unwrap();
        wait_for(&port, "$PSTMVER");
    }
    let stats = pty.stop().receiver().stats();
    assert_eq!((stats.commands, stats.unknown_lines), (100, 0));
}

#[test]
fn replies_take_their_time_on_the_line() {
    let mut wire = teseo(Manners::St, &[]);
    records(Kind::Ephemeris)[..20].iter().for_each(|packed| wire.receiver_mut().hold(*packed));
    // Timed from before the simulator exists, since a late one may place the command that early.
    let started = Instant::now();
    let pty = Pty::spawn(wire).unwrap();
    let mut port = open(&pty);
    port.write_all(b"$PSTMDUMPEPHEMS\r\n").unwrap();
    wait_for(&port, "$PSTMDUMPEPHEMS");
    assert!(started.elapsed() > Duration::from_micros(lines(20).concat().len() as u64 * 86));
}

#[test]
fn unplugging_takes_the_port_away() {
    let pty = Pty::spawn(teseo(Manners::St, &["unplug=10"])).unwrap();
    let mut port = open(&pty);
    port.write_all(INIT_TIME.as_bytes()).unwrap();
    assert!(BufReader::new(&port).bytes().take(2000).take_while(Result::is_ok).count() < 2000);
    // The kernel ends reads a moment before it refuses writes.
    let deadline = Instant::now() + Duration::from_secs(10);
    while port.write_all(b"\r\n").is_ok() {
        assert!(Instant::now() < deadline, "the port still takes writes");
        std::thread::sleep(Duration::from_millis(10));
    }
    assert!(pty.stop().is_unplugged());
}
