//! A polled session does what a blocking session does on an equal simulator, under seeded faults too.

use std::cell::Cell;
use std::collections::BTreeSet;
use std::sync::{Arc, mpsc};

use gnss_codec::assistance::Assistance;
use gnss_proto::{Sat, System};
use gnss_sim::{Airoha, Casic, Fault, L76, Manners, Novatel, Teseo, Ublox, Unistar};
use gnss_transport::inject::{Options, Outcome};
use gnss_transport::link::Link;
use gnss_transport::link::fuzzing::remove_padding;
use gnss_transport::{
    Canceller, Error, ErrorKind, Event, Finished, Injection, Operation, Receiver, Session, SessionOptions, Start,
};

use crate::choices::*;
use crate::models::*;
use crate::polled_host::{Feeding, Host};
use crate::support::*;

for_models!(all {
    under_faults_both_sessions_write_the_same_and_end_alike,
    under_faults_a_host_that_reads_little_at_each_poll_is_told_only_what_is_true,
});

/// For each family and each of the two tests.
const SCHEDULES: u64 = 500;

/// All that a host and its receiver can see of one operation.
#[derive(Debug, PartialEq)]
struct Seen {
    result: Result<String, (ErrorKind, String)>,
    injection: String,
    writes: Vec<(Vec<u8>, u64)>,
    events: Vec<String>,
    ended_us: u64,
}

impl Seen {
    fn new<R>(
        result: Result<Finished, Error>,
        injection: &Injection,
        link: &mut Virtual<R>,
        events: Vec<String>,
    ) -> Self {
        Self {
            result: result.map(|finished| format!("{finished:?}")).map_err(|error| (error.kind(), error.to_string())),
            injection: format!("{:?} {:?} {:?}", injection.report, injection.records, injection.sky),
            writes: std::mem::take(&mut link.writes),
            events,
            ended_us: link.now_us,
        }
    }

    #[track_caller]
    fn assert_same(&self, blocking: &Self, case: &str) {
        assert_eq!(self.result, blocking.result, "{case}");
        assert_eq!(self.writes, blocking.writes, "{case}");
        assert_eq!(self.injection, blocking.injection, "{case}");
        let difference = self.events.iter().zip(&blocking.events).find(|(polled, blocking)| polled != blocking);
        assert_eq!((difference, self.events.len()), (None, blocking.events.len()), "{case}");
        assert_eq!(self.ended_us, blocking.ended_us, "{case}");
    }
}

/// An observer that cancels as message number `cancel_at` is sent, and the events that it has seen.
fn watcher(
    canceller: Canceller,
    mut cancel_at: usize,
) -> (impl FnMut(Event<'_>) + Send + 'static, mpsc::Receiver<String>) {
    let (sender, events) = mpsc::channel();
    let observer = move |event: Event<'_>| {
        if let Event::Sending(_) = event {
            if cancel_at == 0 {
                canceller.cancel();
            }
            cancel_at = cancel_at.wrapping_sub(1);
        }
        let text = match event {
            Event::Message(frame) => format!("message {}", String::from_utf8_lossy(frame.bytes)),
            Event::Record(frame) => format!("record {}", String::from_utf8_lossy(frame.bytes)),
            other => format!("{other:?}"),
        };
        sender.send(text).unwrap();
    };
    (observer, events)
}

fn blocking<R: gnss_sim::Receiver>(session: &mut Session<Virtual<R>>, operation: &Operation, cancel_at: usize) -> Seen {
    let (observer, events) = watcher(session.canceller(), cancel_at);
    session.set_observer(observer);
    let result = match operation {
        Operation::Identify => session.identify().cloned().map(Finished::Identified),
        Operation::Assist(set, options) => session.assist(set.as_deref(), options).map(Finished::Assisted),
        Operation::Restart(start) => session.restart(*start).map(|()| Finished::Restarted),
        Operation::Save => session.save().map(Finished::Saved),
        Operation::Fix => session.fix().map(Finished::Fix),
        other => panic!("no blocking call for {other:?}"),
    };
    Seen::new(result, &session.last_injection().clone(), session.link_mut(), events.try_iter().collect())
}

fn polled<R: gnss_sim::Receiver>(host: &mut Host<R>, operation: &Operation, cancel_at: usize) -> Seen {
    let (mut observer, events) = watcher(host.session.canceller(), cancel_at);
    host.session.start(operation.clone()).unwrap();
    let result = host.finish(&mut observer);
    Seen::new(result, host.session.last_injection().unwrap(), &mut host.link, events.try_iter().collect())
}

/// Runs each operation on a new pair of sessions, and then all in turn on one pair. The receiver is named,
/// to be found, or to be found with its rate. Just the operations in `failing` fail on a new, named receiver.
fn compare_operations<R: gnss_sim::Receiver>(kind: Receiver, receiver: impl Fn() -> R, failing: &[&str]) {
    const BAUD: u32 = 115_200;
    let operations = [
        ("identify", Operation::Identify),
        ("fix", Operation::Fix),
        ("assist", Operation::Assist(Some(Arc::new(gps_set(4))), at_home())),
        ("save", Operation::Save),
        ("time alone", Operation::Assist(None, at_home())),
        ("restart", Operation::Restart(Start::Cold)),
    ];
    for (named, baud) in [(Some(kind), Some(BAUD)), (None, Some(BAUD)), (None, None)] {
        let mut settings = SessionOptions::default();
        (settings.receiver, settings.baud) = (named, baud);
        let link = || {
            let mut link = Virtual::new(receiver(), BAUD, &[]);
            link.set_baud(baud.unwrap_or(9600)).unwrap();
            link
        };
        let pair = || (open(link(), &settings), Host::new(link(), &settings));
        let (mut kept, mut failed) = (pair(), Vec::new());
        for (name, operation) in &operations {
            for (is_new, (session, host)) in [(true, &mut pair()), (false, &mut kept)] {
                let seen = polled(host, operation, usize::MAX);
                let case = format!("{name}, new: {is_new}, {named:?}, {baud:?}");
                seen.assert_same(&blocking(session, operation, usize::MAX), &case);
                failed.extend((is_new && seen.result.is_err()).then_some(*name));
            }
        }
        assert!(named.is_none() || failed == failing, "{failed:?}");
        assert_eq!(
            kept.1.session.identity().unwrap().map(|found| (found.receiver, found.baud)),
            Some((kind, Some(BAUD)))
        );
    }
}

#[test]
fn both_sessions_treat_a_teseo_alike() {
    for manners in MANNERS {
        let teseo = || {
            let mut teseo = Teseo::new(manners, START).with_sky(sky()).with_fix();
            some_slots(3, 2).iter().for_each(|slot| teseo.hold(*slot.packed()));
            teseo
        };
        compare_operations(Receiver::Teseo, teseo, &[]);
    }
    compare_operations(Receiver::Teseo, || Teseo::new(Manners::St, START), &["save"]);
}

#[test]
fn both_sessions_treat_a_ublox_alike() {
    compare_operations(Receiver::Ublox, || Ublox::new(sky(), START).with_fix(), &[]);
}

#[test]
fn both_sessions_treat_a_ublox6_alike() {
    compare_operations(Receiver::Ublox6, || Ublox6::from(Ublox::new(sky(), START).with_fix()), &[]);
}

#[test]
fn both_sessions_treat_a_casic_alike() {
    compare_operations(Receiver::Casic, || Casic::new(sky(), START).with_fix(), &["save"]);
}

#[test]
fn both_sessions_treat_a_mediatek_alike() {
    compare_operations(Receiver::Mediatek, || L76::new(sky(), START), &[]);
}

#[test]
fn both_sessions_treat_an_airoha_alike() {
    compare_operations(Receiver::Airoha, || Airoha::new(sky(), START).with_fix(), &["save"]);
}

#[test]
fn both_sessions_treat_a_novatel_alike() {
    compare_operations(Receiver::Novatel, || Novatel::new(sky(), START), &["fix", "restart"]);
}

#[test]
fn both_sessions_treat_a_unistar_alike() {
    compare_operations(Receiver::Unistar, || Unistar::new(sky(), START), &["assist", "time alone", "restart"]);
}

#[test]
fn the_errors_of_both_sessions_for_a_silent_receiver_are_equal() {
    let mut host = Host::new(indoors::<Teseo>(9600, &[Fault::Mute]), &known(Receiver::Teseo, 9600));
    let expected = named::<Teseo>(9600, &[Fault::Mute]).assist(None, &at_home()).unwrap_err();
    assert_eq!(host.run(Operation::Assist(None, at_home())).unwrap_err(), expected);
}

/// An injection of G01 to G03 under the faults that the family's own schedules draw for this seed.
#[derive(Debug)]
struct Schedule {
    seed: u64,
    faults: Vec<Fault>,
    is_harmless: bool,
    baud: u32,
    has_short_writes: bool,
    chunk_size: usize,
    cancel_at: usize,
    options: Options,
}

impl Schedule {
    fn new(kind: Receiver, seed: u64) -> Self {
        let (sats, mut choices) = ([1, 2, 3].map(|number| Sat::new(System::Gps, number).unwrap()), Choices(seed));
        let (faults, is_harmless): (_, fn(&Fault) -> bool) = match kind {
            Receiver::Teseo => (choices.teseo_faults(seed, &sats), is_harmless_to_a_teseo),
            Receiver::Ublox => (choices.ublox_faults(&sats), is_harmless_to_a_ublox),
            Receiver::Ublox6 => (choices.ublox6_faults(&sats), is_harmless_to_a_ublox6),
            Receiver::Casic => (choices.casic_faults(&sats), is_harmless_to_a_casic),
            _ => (choices.epo_faults(kind), is_harmless_to_epo),
        };
        let options = options(|o| {
            (o.suspend_engine, o.position, o.sky_wait_ms) =
                (choices.below(2) == 0, (choices.below(2) == 0).then(here), 0);
            o.timeout_ms = [700, 4000].get(choices.below(13)).copied().unwrap_or(LONG_MS);
        });
        Self {
            seed,
            is_harmless: faults.iter().all(is_harmless) && options.timeout_ms == LONG_MS,
            faults,
            baud: [9600, 115_200][choices.below(2)],
            has_short_writes: choices.below(2) == 0,
            chunk_size: [1, 2, 7, 64, 4096][choices.below(5)],
            cancel_at: choices.below(60),
            options,
        }
    }

    fn link<M: Model>(&self) -> Virtual<M> {
        let (mut link, mut choices) = (indoors(self.baud, &self.faults), Choices(self.seed));
        link.wire.seed(self.seed);
        if self.has_short_writes {
            link.hindrances = Box::new(std::iter::repeat_with(move || (0, [0, 1, 5, 16, 100][choices.below(5)])));
        }
        link
    }

    fn host<M: Model>(&self, feeding: fn(usize) -> Feeding) -> Host<M> {
        let mut host = Host::new(self.link(), &known(M::KIND, self.baud));
        host.feeding = feeding(self.chunk_size);
        host
    }
}

/// Gives `run` each schedule and its injection. `run` gives how that ended, and the main endings must all occur.
fn for_each_schedule<M: Model>(run: impl Fn(&Schedule, &Operation, &Assistance) -> Result<bool, ErrorKind>) {
    let (set, mut endings) = (Arc::new(gps_set(3)), BTreeSet::new());
    for seed in 0..SCHEDULES {
        let schedule = Schedule::new(M::KIND, seed);
        endings.insert(format!("{:?}", run(&schedule, &Operation::Assist(Some(set.clone()), schedule.options), &set)));
    }
    for ending in ["Ok(true)", "Ok(false)", "Err(Cancelled)", "Err(NoAnswer)", "Err(TimedOut)"] {
        assert!(endings.contains(ending), "no schedule ended as {ending}: {endings:?}");
    }
}

/// Whether the injection was complete.
fn ending<R>(host: &Host<R>) -> Result<bool, ErrorKind> {
    let result = host.session.result().unwrap().map_err(Error::kind);
    result.map(|finished| matches!(finished, Finished::Assisted(report) if report.is_complete()))
}

fn under_faults_both_sessions_write_the_same_and_end_alike<M: Model>() {
    let incomparable = Cell::new(0);
    for_each_schedule::<M>(|schedule, operation, _| {
        let mut host = schedule.host::<M>(Feeding::LikeBlocking);
        let mut session = open(schedule.link::<M>(), &known(M::KIND, schedule.baud));
        let expected = blocking(&mut session, operation, schedule.cancel_at);
        let seen = polled(&mut host, operation, schedule.cancel_at);
        if remove_padding([&host.input[..]], true) != host.input {
            // A polled session drops 0xFF inside a sentence, as I2C's padding, so it has heard other input.
            assert!(!schedule.faults.is_empty(), "a sound receiver's output was altered");
            incomparable.set(incomparable.get() + 1);
        } else if host.is_broken {
            // A polled session is not told of its port's errors, so its own error differs.
            assert_eq!((seen.writes, expected.result.is_err()), (expected.writes, true), "{schedule:?}");
        } else {
            seen.assert_same(&expected, &format!("{schedule:?}"));
        }
        ending(&host)
    });
    println!("{}: {} of {SCHEDULES} schedules were not compared", M::KIND, incomparable.get());
    assert!(incomparable.get() < SCHEDULES / 10);
}

fn under_faults_a_host_that_reads_little_at_each_poll_is_told_only_what_is_true<M: Model>() {
    /// The questions before an injection and the tidying after it, with the latest replies.
    const EXTRA_MS: u32 = 45_000;
    for_each_schedule::<M>(|schedule, operation, set| {
        let mut host = schedule.host::<M>(Feeding::PerPoll);
        let seen = polled(&mut host, operation, schedule.cancel_at);
        assert!(seen.ended_us <= u64::from(schedule.options.timeout_ms + EXTRA_MS) * 1000, "late, {schedule:?}");
        host.link.wire.settle();
        let (link, records) = (&host.link, &host.session.last_injection().unwrap().records);
        for message in messages::<M>(set).iter().filter(|_| !link.has_missed_a_reboot()) {
            let outcome = records.iter().find(|record| record.subject == message.subject).map(|record| record.outcome);
            let is_claimed = matches!(outcome, Some(Outcome::Verified | Outcome::Accepted));
            assert!(!is_claimed || link.receiver().holds(message), "{}, {schedule:?}", message.subject);
        }
        let ending = ending(&host);
        let had_its_chance =
            schedule.is_harmless && !link.is_excused_by_a_reboot(true) && ending != Err(ErrorKind::Cancelled);
        assert!(!had_its_chance || ending == Ok(true), "failed without cause, {schedule:?}: {:?}", seen.result);
        ending
    });
}
