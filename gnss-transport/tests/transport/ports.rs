//! The real links, on pseudo-terminals and in real time.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::Mutex;
use std::thread;
use std::time::{Duration, Instant};

use gnss_sim::{Fault, Manners, Pty, Teseo, Wire};
use gnss_testkit::Scratch;
use gnss_testkit::deadline::{DEADLINE, within};
use gnss_transport::inject::Options;
use gnss_transport::link::{Callbacks, Link, Port};
use gnss_transport::{ErrorKind, Event, Receiver, Session, SessionOptions};
use rustix::fs::{Mode, OFlags};
use rustix::{pty, termios};

use crate::support::*;

fn spawn(manners: Manners, baud: u32, faults: &[Fault]) -> Pty<Teseo> {
    let mut wire = Wire::new(Teseo::new(manners, START), baud);
    faults.iter().for_each(|&fault| assert!(wire.add_fault(fault)));
    Pty::spawn(wire).unwrap()
}

fn connect(pty: &Pty<Teseo>, settings: &SessionOptions) -> Session {
    let mut session = Session::open(pty.path(), settings).unwrap();
    session.set_time(START);
    session
}

/// A terminal with nothing behind it, in the kernel's first settings.
pub(crate) fn bare_terminal() -> (File, PathBuf) {
    let flags = OFlags::RDWR | OFlags::NOCTTY | OFlags::NONBLOCK | OFlags::CLOEXEC;
    let master = rustix::fs::open("/dev/ptmx", flags, Mode::empty()).unwrap();
    pty::grantpt(&master).and_then(|()| pty::unlockpt(&master)).unwrap();
    let path = pty::ptsname(&master, []).unwrap().into_string().unwrap();
    (master.into(), path.into())
}

#[test]
fn two_sessions_on_two_threads_detect_inject_and_keep_their_gaps() {
    let runs = [(Manners::St, 9600, some_slots(5, 0)), (Manners::Quectel, 115_200, some_slots(0, 30))];
    let threads = runs.map(|(manners, baud, slots)| {
        let pty = spawn(manners, baud, &[]);
        let mut session = connect(&pty, &SessionOptions::default());
        thread::spawn(move || {
            assert_eq!(session.assist_with(&slots, &Options::default()).unwrap().verified, slots.len());
            assert_eq!(session.identify().unwrap().baud, Some(baud));
            let receiver = pty.stop().into_receiver();
            assert_eq!((receiver.records().count(), receiver.stats().records_lost), (slots.len(), 0));
            assert!(receiver.stats().smallest_gap_us.unwrap() >= 20_000);
        })
    });
    threads.into_iter().for_each(|thread| within("an injection", || thread.join().unwrap()));
}

#[test]
fn another_thread_can_cancel() {
    let pty = spawn(Manners::St, 9600, &[]);
    let mut session = connect(&pty, &known(Receiver::Teseo, 9600));
    let (canceller, (tell, told)) = (session.canceller(), std::sync::mpsc::channel());
    session.set_observer(move |event| _ = matches!(event, Event::Progress(_)).then(|| tell.send(())));
    let worker = thread::spawn(move || session.assist_with(&all_slots(), &options(|o| o.suspend_engine = true)));
    told.recv_timeout(DEADLINE).unwrap();
    canceller.cancel();
    assert_eq!(within("the injection", || worker.join().unwrap()).unwrap_err().kind(), ErrorKind::Cancelled);
    assert!(!pty.stop().receiver().is_suspended());
}

#[test]
fn nothing_goes_back_to_the_receiver_from_a_terminal_that_had_echo_on() {
    let (mut master, path) = bare_terminal();
    assert!(termios::tcgetattr(&master).unwrap().local_modes.contains(termios::LocalModes::ECHO));
    let mut session = Session::open(path, &known(Receiver::Teseo, 9600)).unwrap();
    let (line, mut heard) = (b"$PSTMCPU,21.50,-1,49*49\r\n", Vec::new());
    master.write_all(line).unwrap();
    let keep = |bytes: &[u8]| {
        heard.extend_from_slice(bytes);
        if heard.len() < line.len() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    };
    session.listen(Some(Duration::from_secs(30)), keep).unwrap();
    assert_eq!(heard, line);
    assert_eq!(master.read(&mut [0; 64]).unwrap_err().kind(), io::ErrorKind::WouldBlock);
}

#[test]
fn writing_200_kb_to_a_peer_that_does_not_read_times_out() {
    let (_master, path) = bare_terminal();
    let mut settings = known(Receiver::Teseo, 115_200);
    settings.timeouts.write_ms = 100;
    let mut session = Session::open(path, &settings).unwrap();
    let taken: usize = (0..2000).map(|_| session.link_mut().write(&[b'x'; 100]).unwrap()).sum();
    assert!(taken < 200_000);
    // The kernel makes a little more room as it moves its buffers on.
    let stalled = (0..50).any(|_| {
        while session.link_mut().write(&[b'x'; 100]).unwrap() > 0 {}
        let error = session.assist(None, &options(|o| o.timeout_ms = 1000)).unwrap_err();
        error.kind() == ErrorKind::TimedOut && error.to_string().contains("takes no data")
    });
    assert!(stalled);
}

#[test]
fn a_port_that_another_holds_is_busy_until_it_is_closed() {
    let (_master, path) = bare_terminal();
    let holder = serialport::new(path.to_str().unwrap(), 9600).open_native().unwrap();
    let error = Port::open(&path, None).unwrap_err();
    assert!(error.kind() == ErrorKind::Busy && error.to_string().contains("busy: the port is held by"), "{error}");
    drop(holder);
    let ours = Port::open(&path, None).unwrap();
    assert_eq!(Port::open(&path, None).unwrap_err().kind(), ErrorKind::Busy);
    drop(ours);
    Port::open(&path, None).unwrap();

    let marked = rustix::fs::open(&path, OFlags::RDWR | OFlags::NOCTTY, Mode::empty()).unwrap();
    termios::ioctl_tiocexcl(&marked).unwrap();
    assert_eq!(Port::open(&path, None).unwrap_err().kind(), ErrorKind::Busy, "also for the superuser");
}

#[test]
fn a_missing_port_a_plain_file_and_an_absurd_rate_are_refused() {
    let scratch = Scratch::new("ports");
    let error = Port::open(scratch.join("tty\x1b[2J"), None).unwrap_err();
    assert!(error.kind() == ErrorKind::NotFound && error.to_string().contains(r"tty\x1B[2J: no such port"), "{error}");
    fs::write(scratch.join("notes"), "mine").unwrap();
    assert_eq!(Port::open(scratch.join("notes"), None).unwrap_err().kind(), ErrorKind::InvalidArgument);
    assert_eq!(Port::open(bare_terminal().1, Some(0)).unwrap_err().kind(), ErrorKind::InvalidArgument);
}

#[test]
fn a_character_device_that_is_no_terminal_opens_as_a_plain_file() {
    let mut port = Port::open("/dev/null", None).unwrap();
    assert_eq!(port.write(b"$PSTMHOT\r\n").unwrap(), 10);
    assert_eq!(port.set_baud(4800).unwrap_err().kind(), io::ErrorKind::Unsupported);
}

#[test]
fn an_unplugged_port_is_disconnected() {
    let pty = spawn(Manners::St, 115_200, &[Fault::Unplug(400)]);
    let error = connect(&pty, &known(Receiver::Teseo, 115_200)).assist_with(&all_slots(), &Options::default());
    assert_eq!(error.unwrap_err().kind(), ErrorKind::Disconnected);
}

#[test]
fn callbacks_that_cannot_wait_carry_an_injection_without_spinning() {
    let (wire, started) = (Mutex::new(Wire::new(Teseo::new(Manners::St, START), 115_200)), Instant::now());
    let (now_us, mut reads) = (|| started.elapsed().as_micros() as u64, 0);
    let mut unread = std::collections::VecDeque::new();
    let read = |buffer: &mut [u8], _| {
        reads += 1;
        unread.extend(wire.lock().unwrap().read(now_us()));
        unread.read(buffer)
    };
    let write = |bytes: &[u8]| {
        wire.lock().unwrap().write(now_us(), bytes);
        Ok(bytes.len())
    };
    let mut session = open(Callbacks::new(read, write, Some(115_200)), &SessionOptions::default());
    assert_eq!(session.assist_with(&some_slots(4, 2), &Options::default()).unwrap().verified, 6);
    drop(session);
    assert!(reads < now_us() / 1000, "{reads} reads");
}
