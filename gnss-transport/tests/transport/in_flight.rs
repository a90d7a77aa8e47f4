//! Several messages in flight to receivers whose answers do not say which message they are for.

use gnss_codec::assistance::{Assistance, Message};
use gnss_codec::source;
use gnss_codec::ublox::{Id, Packet};
use gnss_proto::select::Criteria;
use gnss_proto::{Kind, Sat, System};
use gnss_sim::{Airoha, Casic, Fault, L76, Line, Output, Sky, Ublox};
use gnss_transport::inject::{Clock, MessageInject, MessageSlot, Options, Outcome, Proof, Report};
use gnss_transport::{Procedure, Receiver};

use crate::choices::Choices;
use crate::support::*;

const START_US: u64 = 750_000;
const COUNT: u8 = 8;

fn gps(number: usize) -> Sat {
    Sat::new(System::Gps, number as u32).unwrap()
}

/// One family: its messages for G01 to G08, its simulator, and the test whether that has taken a message.
struct Family<R> {
    kind: Receiver,
    messages: Vec<Message>,
    make: fn(Sky) -> R,
    has_taken: fn(&R, &Message) -> bool,
    sky: Sky,
}

impl<R: gnss_sim::Receiver> Family<R> {
    fn new(kind: Receiver, make: fn(Sky) -> R, has_taken: fn(&R, &Message) -> bool) -> Self {
        let records = sky().records(Kind::Ephemeris, START);
        let mut set = Assistance::new(Criteria::new(START));
        records.iter().take(COUNT.into()).for_each(|&record| set.add(record));
        source::load(&gnss_testkit::epo::file(START, 1, 1..=COUNT)[..], &mut set).unwrap();
        // A u-blox's answers repeat four bytes, so only entries of its database can look alike. They go first.
        for last in 0..COUNT {
            assert!(set.add_database_entry(Packet { id: Id::MGA_DBD, payload: &[9, 0, 0, 0, last] }));
        }
        let mut messages = kind.target(&Options::default()).unwrap().encode(&set, set.select_at(START)).messages;
        messages.truncate(COUNT.into());
        assert_eq!(messages.len(), usize::from(COUNT));
        Self { kind, messages, make, has_taken, sky: Sky::new(here(), records.into_iter().take(1)) }
    }

    /// Gives the report, the time taken and the outcomes, after checking that each outcome has its cause.
    fn inject(&self, window: usize, faults: &[Fault], seed: u64) -> (Report, u64, Vec<Outcome>) {
        let mut link = Virtual::new((self.make)(self.sky.clone()), 115_200, faults);
        link.wire.seed(seed);
        // It is printing, so an Airoha is not taken to be asleep.
        link.now_us = START_US;
        let mut slots: Vec<_> = self.messages.iter().map(|message| MessageSlot::new(&message.bytes)).collect();
        let (quirks, options) = (self.kind.quirks().unwrap(), options(|o| o.send_time = false));
        let mut inject = MessageInject::new(quirks, &mut slots, &options, Clock::new(START, 0)).with_window(window);
        link.run(&mut inject);
        link.wire.settle();
        let case = format!("{}, seed {seed}, window {window}, {faults:?}: {:?}", self.kind, inject.result());
        // Each wait for a lost answer grows by the delay of the answers.
        let late_us =
            faults.iter().map(|fault| if let Fault::LateAcks(ms) = *fault { u64::from(ms) * 1000 } else { 0 });
        assert!(link.now_us < 200 * SECOND_US + 15 * late_us.max().unwrap_or(0), "late, {case}");
        for (slot, message) in inject.slots().iter().zip(&self.messages) {
            let refuses = |fault: &Fault| match *fault {
                Fault::Refuse(sat) => message.subject.sat() == Some(sat),
                _ => matches!(fault, Fault::Errors(_)),
            };
            let is_founded = match slot.outcome() {
                Outcome::Accepted => (self.has_taken)(link.receiver(), message),
                Outcome::Refused => faults.iter().any(refuses),
                other => matches!(other, Outcome::Sent | Outcome::Unsent),
            };
            assert!(is_founded, "{}: {}, {case}", message.subject, slot.outcome());
        }
        (inject.report(), link.now_us - START_US, inject.slots().iter().map(MessageSlot::outcome).collect())
    }

    fn check(&self) {
        let late = Fault::LateAcks(400);
        let [(single, single_us, _), (wide, wide_us, _)] = [0, 2000].map(|window| self.inject(window, &[late], 0));
        assert_eq!((single.proof(), wide.proof(), wide.resent), (Proof::Accepted, Proof::Accepted, 0));
        // Without a window messages still go ahead of late answers, but with gaps and at the pace of 9600 baud.
        assert!(wide_us * 2 < single_us, "{}: {wide_us} against {single_us}", self.kind);

        let (report, _, outcomes) = self.inject(2000, &[late, Fault::Refuse(gps(3))], 0);
        assert_eq!((report.accepted, outcomes[2], report.proof()), (7, Outcome::Refused, Proof::None));
        self.check_schedules();
    }

    fn check_schedules(&self) {
        let count = std::env::var("AGNSS_SCHEDULES").map_or(10_000, |count| count.parse().unwrap());
        let mut mended = 0;
        for seed in 0..count {
            let mut choices = Choices(seed);
            let fault = |choices: &mut Choices| {
                let (percent, ms) = ([5, 10, 25, 50][choices.below(4)], choices.below(5000) as u32);
                let sat = gps(1 + choices.below(COUNT.into()));
                use Fault::*;
                [
                    LostAcks(percent),
                    LostInput(percent),
                    Damage(percent),
                    LateAcks(ms),
                    Refuse(sat),
                    Errors(percent),
                    Busy,
                ][choices.below(7)]
            };
            let faults: Vec<_> = (0..1 + choices.below(3)).map(|_| fault(&mut choices)).collect();
            let (report, ..) = self.inject([400, 2000][choices.below(2)], &faults, seed);
            mended += u32::from(report.is_complete() && report.resent > 0);
        }
        assert!(mended > 0, "no schedule made a loss good");
    }
}

#[test]
fn a_casic_takes_several_at_once_and_no_answer_is_credited_to_another_message() {
    let has_taken = |casic: &Casic, message: &Message| casic.has_accepted(&message.bytes);
    Family::new(Receiver::Casic, |sky| Casic::new(sky, START), has_taken).check();
}

#[test]
fn a_mediatek_takes_several_at_once_and_no_answer_is_credited_to_another_message() {
    let has_taken = |l76: &L76, message: &Message| l76.epo().any(|held| Some(held.sat()) == message.subject.sat());
    Family::new(Receiver::Mediatek, |sky| L76::new(sky, START), has_taken).check();
}

#[test]
fn an_airoha_takes_several_at_once_and_no_answer_is_credited_to_another_message() {
    let has_taken = |lc: &Airoha, message: &Message| lc.epo().any(|held| Some(held.sat()) == message.subject.sat());
    Family::new(Receiver::Airoha, |sky| Airoha::new(sky, START), has_taken).check();
}

#[test]
fn no_answer_of_a_u_blox_is_credited_to_another_entry_of_its_database() {
    let has_taken = |ublox: &Ublox, message: &Message| ublox.has_accepted(&message.bytes);
    let family = Family::new(Receiver::Ublox, |sky| Ublox::new(sky, START).with_fix(), has_taken);
    family.check_schedules();
    // So late that the questions for its version at the start are still being answered at the first fence.
    for seed in 0..200 {
        let faults = [Fault::LateAcks(2500 + 15 * seed), Fault::LostInput(25), Fault::Errors(50)];
        family.inject(2000, &faults, seed.into());
    }
}

/// A receiver that hears only some lines, and prints nothing by itself before `awake_us`.
struct Partial<R> {
    inner: R,
    hears: fn(&Line<'_>) -> bool,
    awake_us: u64,
}

impl<R: gnss_sim::Receiver> gnss_sim::Receiver for Partial<R> {
    fn message_length(&self, bytes: &[u8]) -> Option<usize> {
        self.inner.message_length(bytes)
    }

    fn command(&mut self, line: &Line<'_>, out: &mut Output) {
        if line.start_us >= self.awake_us && (self.hears)(line) {
            self.inner.command(line, out);
        }
    }

    fn next_tick_us(&self) -> Option<u64> {
        self.inner.next_tick_us()
    }

    fn tick(&mut self, now_us: u64, out: &mut Output) {
        let mut unheard = Output::default();
        self.inner.tick(now_us, if now_us >= self.awake_us { out } else { &mut unheard });
    }

    fn add_fault(&mut self, fault: Fault) -> bool {
        self.inner.add_fault(fault)
    }
}

#[test]
fn a_fence_is_given_up_once_the_late_answer_has_come() {
    let make =
        |sky| Partial { inner: L76::new(sky, START), hears: |line| !line.bytes.starts_with(b"$PMTK605"), awake_us: 0 };
    let has_taken =
        |l76: &Partial<L76>, message: &Message| l76.inner.epo().any(|held| Some(held.sat()) == message.subject.sat());
    let (report, ..) = Family::new(Receiver::Mediatek, make, has_taken).inject(0, &[Fault::LateAcks(2100)], 0);
    assert_eq!(report.proof(), Proof::Accepted, "{report:?}");
}

#[test]
fn questions_that_a_waking_receiver_missed_do_not_slow_later_fences() {
    let time_us = |awake_us| {
        let casic = Partial { inner: Casic::new(sky(), START), hears: |_| true, awake_us };
        let mut link = Virtual::new(casic, 115_200, &[Fault::LostAcks(100)]);
        let quirks = Receiver::Casic.quirks().unwrap();
        let mut inject = MessageInject::new(quirks, &mut [], &options(|_| ()), Clock::new(START, 0));
        link.run(&mut inject);
        assert!(!inject.result().unwrap().acknowledged);
        link.now_us
    };
    let (awake_us, waking_us) = (time_us(0), time_us(3 * SECOND_US));
    assert!(waking_us < awake_us + 5 * SECOND_US, "{waking_us} against {awake_us}");
}
