//! A host's calls to a polled session, in any order. After them the session is cancelled, and must end.
//!
//! The input is a byte each for the receiver and the options, and then two bytes for each call: which
//! call, and its argument. One of the calls runs the session properly against the simulator for a while,
//! so that the others reach every stage of an operation.
#![no_main]

use std::sync::{Arc, LazyLock};

use gnss_codec::assistance::Assistance;
use gnss_fuzz::simulated::{RECEIVERS, SETS, simulator};
use gnss_fuzz::{LEAP, NOW, assert_printable, here};
use gnss_sim::Wire;
use gnss_transport::inject::Options;
use gnss_transport::{ErrorKind, Operation, PolledSession, SessionOptions, Start, Step};

const BAUD: u32 = 115_200;
/// After a cancel, an operation may finish a message and put a setting back, with replies that are late.
const CLEANUP_US: u64 = 60_000_000;
/// The simulator prints for every second that passes, so this keeps one input quick.
const MAX_TIME_US: u64 = 600_000_000;

static SHARED_SETS: LazyLock<[Arc<Assistance>; 2]> = LazyLock::new(|| SETS.clone().map(Arc::new));

struct Host {
    session: PolledSession,
    wire: Wire<Box<dyn gnss_sim::Receiver>>,
    now_us: u64,
    /// An operation was started, and no poll has said since that it is done.
    is_running: bool,
}

impl Host {
    fn start(&mut self, choice: u8) {
        let flag = |bit: u8| choice >> bit & 1 == 1;
        let mut options = Options::default();
        (options.verify, options.suspend_engine, options.position) = (!flag(3), !flag(4), (!flag(5)).then(here));
        let started = self.session.start(match choice % 8 {
            0 => Operation::Identify,
            1 => Operation::Fix,
            2 => Operation::Save,
            3 => Operation::Restart([Start::Cold, Start::Warm, Start::Hot][usize::from(choice % 3)]),
            4 => Operation::Assist(None, options),
            _ => Operation::Assist(Some(SHARED_SETS[usize::from(flag(6))].clone()), options),
        });
        assert_eq!(started.err().map(|error| error.kind()), self.is_running.then_some(ErrorKind::Busy));
        self.is_running = true;
    }

    /// The bytes to write and the deadline; `None` if the session is done.
    fn poll(&mut self) -> Option<(Vec<u8>, u64)> {
        match self.session.poll(self.now_us, &mut |_| {}) {
            Step::Write { bytes, deadline_us } => Some((bytes.to_vec(), deadline_us)),
            Step::Wait { deadline_us } => Some((Vec::new(), deadline_us)),
            Step::Done => {
                if std::mem::take(&mut self.is_running) {
                    _ = self.session.result().expect("a finished operation has a result").inspect_err(assert_printable);
                }
                None
            }
        }
    }

    /// One turn of a proper loop on a working port. False if the session is done.
    fn turn(&mut self) -> bool {
        let Some((bytes, deadline_us)) = self.poll() else { return false };
        if bytes.is_empty() {
            self.now_us = deadline_us.min(self.now_us + 50_000).max(self.now_us + 1);
        } else {
            self.wire.write(self.now_us, &bytes);
            self.session.handle_written(bytes.len(), self.now_us);
        }
        self.session.handle_input(&self.wire.read(self.now_us), self.now_us, &mut |_| {});
        true
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let [receiver, flags, ref calls @ ..] = *bytes else { return };
    let (receiver, mut calls) = (RECEIVERS[usize::from(receiver) % RECEIVERS.len()], calls);
    let mut settings = SessionOptions::default();
    (settings.receiver, settings.baud) = ((flags & 1 != 0).then_some(receiver), (flags & 2 == 0).then_some(BAUD));
    let session = match flags & 4 {
        0 => PolledSession::new(&settings),
        _ => PolledSession::with_baud_search(&settings, |_| Ok(())),
    };
    let wire = Wire::new(simulator(receiver, flags & 8 != 0), BAUD);
    let mut host = Host { session: session.unwrap(), wire, now_us: 0, is_running: false };
    host.session.set_time(NOW, LEAP, 0).unwrap();

    while let ([call, argument, rest @ ..], ..MAX_TIME_US) = (calls, host.now_us) {
        calls = rest;
        match call % 8 {
            0 => host.start(*argument),
            1 => _ = host.poll(),
            2 => {
                host.session.handle_written(if *argument == 255 { usize::MAX } else { (*argument).into() }, host.now_us)
            }
            3 => {
                let input;
                (input, calls) = calls.split_at(calls.len().min((*argument).into()));
                host.session.handle_input(input, host.now_us, &mut |_| {});
            }
            4 => host.session.canceller().cancel(),
            5 => host.now_us += u64::from(*argument).pow(3) * 5,
            6 => _ = (0..*argument).all(|_| host.turn()),
            _ => assert_eq!(host.session.set_time(NOW, LEAP, host.now_us).is_err(), host.is_running),
        }
        assert!(!host.is_running || host.session.result().is_none(), "a result before the operation is done");
    }

    host.session.canceller().cancel();
    let limit_us = host.now_us + CLEANUP_US;
    let is_done = (0..100_000).any(|_| !host.turn());
    assert!(is_done && host.now_us < limit_us, "the cancel did not end the operation");
    host.session.last_injection().unwrap().records.iter().for_each(assert_printable);
});
