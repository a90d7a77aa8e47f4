//! What each kind of link adds: a port's settings, pacing, padding, and servers that misbehave.
//! The tool's tests have the real gpsd and socat.

use std::collections::VecDeque;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::process::Command;
use std::sync::mpsc;
use std::thread;
use std::time::{Duration, Instant};

use gnss_sim::{Manners, Teseo};
use gnss_testkit::deadline::{DEADLINE, within};
use gnss_testkit::{Scratch, tool};
use gnss_transport::inject::Options;
use gnss_transport::link::{self, Callbacks, Link, Pacing, Port};
use gnss_transport::{Canceller, ErrorKind, Receiver, Session};
use rustix::termios::{self, ControlModes, LocalModes, OptionalActions};

use crate::ports::bare_terminal;
use crate::support::*;

const GREETING: &str = "{\"class\":\"VERSION\",\"release\":\"3.25\"}\r\n";

/// Serves one connection on loopback, and returns the address.
fn serve(server: impl FnOnce(TcpStream) + Send + 'static) -> String {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = listener.local_addr().unwrap().to_string();
    thread::spawn(move || server(listener.accept().unwrap().0));
    address
}

/// A stand-in for gpsd that lists these devices, and gives `answer` to a write.
fn scripted_gpsd(devices: &'static str, answer: &'static str) -> String {
    serve(move |stream| act_as_gpsd(stream, "3.25", devices, answer))
}

fn act_as_gpsd(mut stream: TcpStream, release: &str, devices: &str, answer: &str) {
    let version = GREETING.replace("3.25", release);
    stream.write_all(version.as_bytes()).unwrap();
    for request in BufReader::new(stream.try_clone().unwrap()).lines().map_while(Result::ok) {
        let list = format!(r#"{{"class":"DEVICES","devices":[{devices}]}}"#);
        let reply = if request.contains("hexdata") { answer } else { &list };
        let output = if request.contains(r#""nmea":true"#) { "$GPRMC,,V,,,,,,,,,,N*53\r\n" } else { "" };
        stream.write_all(format!("{reply}\r\n{version}{output}").as_bytes()).unwrap();
    }
}

fn read_until(link: &mut dyn Link, is_enough: impl Fn(&[u8]) -> bool) -> Vec<u8> {
    let (started, mut heard, mut buffer) = (Instant::now(), Vec::new(), [0; 512]);
    while !is_enough(&heard) {
        assert!(started.elapsed() < DEADLINE, "only {heard:x?} came");
        let count = link.read(&mut buffer, Duration::from_millis(50)).unwrap();
        heard.extend_from_slice(&buffer[..count]);
    }
    heard
}

fn contains(bytes: &[u8], part: &[u8]) -> bool {
    bytes.windows(part.len()).any(|window| window == part)
}

/// A pseudo-terminal has no DTR. The kernel drops it at the last close exactly if HUPCL is set.
#[test]
fn a_terminal_gets_its_settings_back_and_does_not_drop_dtr() {
    for (found, used) in [(115_200, 9600), (115_200, 14_400), (250_000, 9600), (250_000, 14_400)] {
        let (master, path) = bare_terminal();
        let mut before = termios::tcgetattr(&master).unwrap();
        before.set_speed(found).unwrap();
        before.control_modes |= ControlModes::HUPCL | ControlModes::CSTOPB | ControlModes::CRTSCTS;
        termios::tcsetattr(&master, OptionalActions::Now, &before).unwrap();

        let mut port = Port::open(&path, Some(used)).unwrap();
        let during = termios::tcgetattr(&master).unwrap();
        assert_eq!((during.input_speed(), during.output_speed()), (used, used));
        assert!(!during.control_modes.intersects(ControlModes::HUPCL | ControlModes::CSTOPB | ControlModes::CRTSCTS));
        assert!(!during.local_modes.contains(LocalModes::ICANON));
        port.set_baud(38_400).unwrap();
        drop(port);

        before.control_modes -= ControlModes::HUPCL;
        assert_eq!(format!("{:?}", termios::tcgetattr(&master).unwrap()), format!("{before:?}"));
    }
}

#[test]
fn a_process_that_shares_the_port_is_named_when_the_receiver_seems_silent() {
    let (_master, path) = bare_terminal();
    let shared = rustix::fs::open(&path, rustix::fs::OFlags::NOCTTY | rustix::fs::OFlags::CLOEXEC, 0.into()).unwrap();
    let mut other = Command::new("sleep").arg("300").stdin(File::from(shared)).spawn().unwrap();
    let mut settings = known(Receiver::Teseo, 9600);
    (settings.receiver, settings.timeouts.command_ms) = (None, 200);
    let error = Session::open(&path, &settings).unwrap().identify().unwrap_err();
    other.kill().and_then(|()| other.wait()).unwrap();
    assert!(error.to_string().contains(&format!("sleep (process {})", other.id())), "{error}");
}

/// As the kernel's GNSS driver: a write returns when its bytes have left the wire.
struct KernelDevice(Virtual<Teseo>, Pacing);

impl Link for KernelDevice {
    fn read(&mut self, buffer: &mut [u8], timeout: Duration) -> io::Result<usize> {
        self.0.read(buffer, timeout)
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let count = self.0.write(bytes)?;
        self.0.now_us = self.0.sent.last().unwrap().end_us;
        Ok(count)
    }

    fn baud(&self) -> Option<u32> {
        self.0.baud()
    }

    fn pacing(&self) -> Pacing {
        self.1
    }

    fn now_us(&self) -> u64 {
        self.0.now_us
    }
}

#[test]
fn the_wire_time_of_dev_gnss_is_counted_once() {
    let scratch = Scratch::new("gnss0");
    std::os::unix::fs::symlink("/dev/null", scratch.join("gnss0")).unwrap();
    let seconds_as = |path: &std::path::Path| {
        let wire = Virtual::new(Teseo::new(Manners::Quectel, START), 9600, &[]);
        let device = KernelDevice(wire, link::open(path, Some(9600)).unwrap().pacing());
        let mut session = open(device, &known(Receiver::Teseo, 9600));
        assert_eq!(session.assist_with(&gps_slots(29, START), &Options::default()).unwrap().verified, 29);
        let wire = &session.link().0;
        assert!(wire.smallest_gap_us() >= 20_000);
        let records: Vec<_> = wire.sent.iter().filter(|sent| sent.text.starts_with("$PSTMEPHEM")).collect();
        (records.last().unwrap().end_us - records[0].start_us) as f64 / 1e6
    };
    let (once, twice) = (seconds_as(&scratch.join("gnss0")), seconds_as("/dev/null".as_ref()));
    assert!(once < 5.2 && twice > 9.0, "{once} s, and {twice} s for a device that buffers");
}

#[test]
fn callbacks_lose_0xff_inside_a_sentence_and_nowhere_else() {
    let given = b"\xFF$GP\xFF\xFFTXT,a*\xFF00\r\n\xB5\x62\x01\x02\x04\x00\n$A\xFF\x00\x00\xA0\xA2$\xFF".to_vec();
    let expected = b"\xFF$GPTXT,a*00\r\n\xB5\x62\x01\x02\x04\x00\n$A\xFF\x00\x00\xA0\xA2$\xFF";
    let mut unread = VecDeque::from(given);
    let mut link = Callbacks::new(|buffer: &mut [u8], _| unread.read(&mut buffer[..3]), |_: &[u8]| Ok(0), None);
    assert_eq!(read_until(&mut link, |heard| heard.len() >= expected.len()), expected);
}

#[test]
fn what_is_no_i2c_bus_is_refused() {
    let scratch = Scratch::new("i2c");
    let failure = |name: &str| link::open(name, None).err().unwrap();
    assert!(failure("i2c:/dev/null@0x42").to_string().starts_with("i2c:/dev/null@0x42: not an I2C bus"));
    assert_eq!(failure(&format!("i2c:{}", scratch.join("i2c-9").display())).kind(), ErrorKind::NotFound);
}

#[test]
fn an_i2c_bus_without_an_address_is_refused_also_behind_a_link() {
    let scratch = Scratch::new("bare-i2c");
    std::fs::write(scratch.join("i2c-1"), "").unwrap();
    std::os::unix::fs::symlink("i2c-1", scratch.join("receiver")).unwrap();
    for path in [scratch.join("i2c-1"), scratch.join("receiver")] {
        let error = link::open(&path, None).err().unwrap();
        assert_eq!(error.kind(), ErrorKind::InvalidArgument);
        assert!(error.to_string().contains(&format!("write i2c:{}", path.display())), "{error}");
    }
}

#[test]
fn tcp_claims_no_rate_that_it_was_not_given_and_paces_for_9600() {
    for (given, paced) in [(None, 9600), (Some(115_200), 115_200)] {
        let mut link = link::open(format!("tcp://{}", serve(drop)), given).unwrap();
        assert_eq!((link.baud(), link.pacing().baud), (given, Some(paced)));
        assert_eq!(link.set_baud(4800).unwrap_err().kind(), io::ErrorKind::Unsupported);
    }
}

#[test]
fn a_server_that_hangs_up_speaks_telnet_or_is_not_gpsd_is_explained() {
    let talker = |bytes: &'static [u8]| {
        serve(move |mut stream| _ = stream.write_all(bytes).and_then(|()| io::copy(&mut stream, &mut io::sink())))
    };
    let mut settings = known(Receiver::Teseo, 9600);
    (settings.receiver, settings.timeouts.command_ms) = (None, 1000);
    let failure = |name: String| Session::open(name, &settings).and_then(|mut s| s.identify().map(drop)).unwrap_err();

    let error = failure(format!("tcp://{}", serve(drop)));
    assert!(error.kind() == ErrorKind::Disconnected && error.to_string().contains("server closed"), "{error}");
    assert!(failure(format!("tcp://{}", talker(b"\xFF\xFB\x03"))).to_string().contains("speaks telnet"));
    assert!(failure(format!("gpsd://{}", talker(b"$GPTXT*00\r\n"))).to_string().contains("not gpsd"));
}

#[test]
fn a_refused_connection_says_what_should_be_listening() {
    // The local end of a connection is a port of our own on which nothing listens.
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let connection = TcpStream::connect(listener.local_addr().unwrap()).unwrap();
    let error = link::open(format!("gpsd://{}", connection.local_addr().unwrap()), None).err().unwrap();
    assert!(error.kind() == ErrorKind::NotFound && error.to_string().contains("check that gpsd is running"), "{error}");
}

#[test]
fn a_server_that_never_greets_is_given_up() {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let name = format!("gpsd://{}", listener.local_addr().unwrap());
    assert_eq!(within("the link", || link::open(name, None).err().unwrap()).kind(), ErrorKind::TimedOut);
}

#[test]
fn gpsds_other_inputs_are_no_receivers_and_its_refusal_stays_text() {
    let devices =
        r#"{"path":"/dev/pps0"},{"path":"ntrip://me:secret@caster/A"},{"path":"/dev/gnss0","driver":"NMEA0183"}"#;
    let refusal = r#"{"class":"ERROR","message":"Attempted to write to a read-only device\u001b[2J"}"#;
    let link = link::open(format!("gpsd://{}", scripted_gpsd(devices, refusal)), None).unwrap();
    assert_eq!((link.baud(), link.pacing().baud), (None, Some(9600)));
    let error = Session::new(link, &Default::default()).identify().unwrap_err();
    assert_eq!(error.kind(), ErrorKind::PermissionDenied);
    assert!(error.to_string().ends_with(r#"read-only device\x1B[2J": start gpsd without -b (--readonly)"#), "{error}");
}

const TWO_DEVICES: &str = r#"{"path":"/dev/a","driver":"NMEA0183"},{"path":"/dev/b","driver":"NMEA0183"}"#;

fn gpsd_of_release(release: &'static str) -> Box<dyn Link + Send> {
    let address = serve(move |stream| act_as_gpsd(stream, release, TWO_DEVICES, "{}"));
    link::open(format!("gpsd://{address}/dev/a"), None).unwrap()
}

#[test]
fn a_gpsd_that_is_too_old_to_write_says_so_and_can_still_be_heard() {
    let mut old = gpsd_of_release("3.17");
    read_until(&mut old, |heard| contains(heard, b"$GPRMC"));
    let error = Session::new(old, &Default::default()).identify().unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Unsupported);
    assert!(error.to_string().contains("gpsd 3.17 cannot write") && error.to_string().contains("3.18"), "{error}");
    assert_eq!(gpsd_of_release("3.18").write(b"$").unwrap(), 1);
}

#[test]
fn gpsds_advice_follows_its_release_and_whether_the_receiver_has_answered() {
    let (old, new) = (gpsd_of_release("3.22"), gpsd_of_release("3.26.1"));
    assert!(old.adds_sentences() && old.advice().unwrap().contains("read-only"));
    let advice = old.advice_once_answered().unwrap();
    assert!(advice.contains("CASIC's before 3.26 (this is 3.22)") && !advice.contains("read-only"), "{advice}");
    assert!(!new.advice().unwrap().contains("CASIC"));
    let tcp = link::open(format!("tcp://{}", serve(drop)), None).unwrap();
    assert!(!tcp.adds_sentences() && tcp.advice_once_answered().is_none());
}

/// Another test's child process has a copy of each lock from its fork until its exec.
fn await_turn(mut link: Box<dyn Link + Send>) -> Box<dyn Link + Send> {
    within("the turn", move || {
        while !link.take_turn() {
            thread::yield_now();
        }
        link
    })
}

#[test]
fn links_to_one_tcp_port_take_turns_however_the_host_is_spelled() {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let port = listener.local_addr().unwrap().port();
    let open = |host| link::open(format!("tcp://{host}:{port}"), None).unwrap();
    let (mut first, mut second) = (open("127.0.0.1"), open("localhost"));
    assert!(first.take_turn() && first.take_turn() && !second.take_turn());
    second.end_turn();
    assert!(!second.take_turn());
    first.end_turn();
    let second = await_turn(second);
    assert!(!first.take_turn());
    drop(second);
    await_turn(first);
}

#[test]
fn each_device_of_a_gpsd_has_its_own_turn() {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = listener.local_addr().unwrap();
    thread::spawn(move || {
        for stream in listener.incoming().take(3) {
            thread::spawn(move || act_as_gpsd(stream.unwrap(), "3.25", TWO_DEVICES, "{}"));
        }
    });
    let mut links =
        ["/dev/a", "//dev/a", "/dev/b"].map(|path| link::open(format!("gpsd://{address}{path}"), None).unwrap());
    assert_eq!(links.each_mut().map(|link| link.take_turn()), [true, false, true]);
}

#[test]
fn a_cancel_ends_the_wait_for_a_gpsd_that_has_stalled() {
    let (give_canceller, canceller) = mpsc::channel::<Canceller>();
    let address = serve(move |mut stream| {
        let list = r#"{"class":"DEVICES","devices":[{"path":"/dev/ttyS1","driver":"NMEA0183"}]}"#;
        stream.write_all(GREETING.as_bytes()).unwrap();
        for request in BufReader::new(stream.try_clone().unwrap()).lines().map_while(Result::ok) {
            if request.contains("hexdata") {
                canceller.recv_timeout(DEADLINE).unwrap().cancel();
            } else {
                stream.write_all(format!("{list}\r\n{GREETING}").as_bytes()).unwrap();
            }
        }
    });
    let mut session = Session::open(format!("gpsd://{address}"), &Default::default()).unwrap();
    give_canceller.send(session.canceller()).unwrap();
    let error = within("the cancel", move || session.identify().map(drop).unwrap_err());
    assert_eq!(error.kind(), ErrorKind::Cancelled, "{error}");
}

/// Kills the program when dropped.
struct Daemon(std::process::Child);

impl Drop for Daemon {
    fn drop(&mut self) {
        let _ = self.0.kill().and_then(|()| self.0.wait());
    }
}

fn ubx(payload: &[u8]) -> Vec<u8> {
    let body = [&[0x13, 0x80], &(payload.len() as u16).to_le_bytes(), payload].concat();
    let (a, b) =
        body.iter().fold((0u8, 0u8), |(a, b), &byte| (a.wrapping_add(byte), b.wrapping_add(a).wrapping_add(byte)));
    [&[0xB5, 0x62], &body[..], &[a, b]].concat()
}

#[test]
fn long_binary_frames_cross_the_real_gpsd_both_ways_unchanged() {
    let Some(program) = tool("gpsd") else { return };
    let (mut receiver, path) = bare_terminal();
    let address = TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap();
    let mut command = Command::new(program);
    command.args(["-N", "-n", "-p", "-S", &address.port().to_string()]).arg(&path);
    let _gpsd = Daemon(command.env("GPSD_SHM_KEY", "0x61676e73").stderr(std::process::Stdio::null()).spawn().unwrap());

    // Every byte value, and a line that would pass for a reply of gpsd's.
    let payload = [&(0..=255).cycle().take(600).collect::<Vec<u8>>(), GREETING.as_bytes()].concat();
    let frame = ubx(&payload);
    let opening = thread::spawn(move || {
        let started = Instant::now();
        while TcpStream::connect(address).is_err() && started.elapsed() < DEADLINE {
            thread::sleep(Duration::from_millis(50));
        }
        link::open(format!("gpsd://{address}"), None).unwrap()
    });
    while !opening.is_finished() {
        let _ = receiver.write(&ubx(&[0; 12]));
        thread::sleep(Duration::from_millis(200));
    }
    let mut link = opening.join().unwrap();

    receiver.write_all(&frame.repeat(3)).unwrap();
    read_until(&mut link, |heard| contains(heard, &frame.repeat(3)));
    let mut unsent = &frame.repeat(3)[..];
    while !unsent.is_empty() {
        unsent = &unsent[link.write(unsent).unwrap()..];
    }
    let mut far_end = Callbacks::new(|buffer: &mut [u8], _| receiver.read(buffer).or(Ok(0)), |_: &[u8]| Ok(0), None);
    read_until(&mut far_end, |heard| contains(heard, &frame.repeat(3)));
}
