//! Several messages in flight to receivers whose answers do not say which message they are for.

use gnss_codec::assistance::{Assistance, Message};
use gnss_codec::source;
use gnss_proto::select::Criteria;
use gnss_proto::{Kind, Sat, System};
use gnss_sim::{Airoha, Casic, Fault, L76, Sky};
use gnss_transport::inject::{Clock, MessageInject, MessageSlot, Options, Outcome, Proof, Report};
use gnss_transport::{Procedure, Receiver};

use crate::choices::Choices;
use crate::support::*;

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
        let messages = kind.target(&Options::default()).unwrap().encode(&set, set.select_at(START)).messages;
        assert_eq!(messages.len(), usize::from(COUNT));
        Self { kind, messages, make, has_taken, sky: Sky::new(here(), records.into_iter().take(1)) }
    }

    /// Gives the report, the time taken and the outcomes, after checking that each outcome has its cause.
    fn inject(&self, window: usize, faults: &[Fault], seed: u64) -> (Report, u64, Vec<Outcome>) {
        let mut link = Virtual::new((self.make)(self.sky.clone()), 115_200, faults);
        link.wire.seed(seed);
        let mut slots: Vec<_> = self.messages.iter().map(|message| MessageSlot::new(&message.bytes)).collect();
        let (quirks, options) = (self.kind.quirks().unwrap(), options(|o| o.send_time = false));
        let mut inject = MessageInject::new(quirks, &mut slots, &options, Clock::new(START, 0)).with_window(window);
        link.run(&mut inject);
        link.wire.settle();
        let case = format!("{}, seed {seed}, window {window}, {faults:?}: {:?}", self.kind, inject.result());
        assert!(link.now_us < 200 * SECOND_US, "late, {case}");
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
        (inject.report(), link.now_us, inject.slots().iter().map(MessageSlot::outcome).collect())
    }

    fn check(&self) {
        let late = Fault::LateAcks(400);
        let [(single, single_us, _), (wide, wide_us, _)] = [0, 2000].map(|window| self.inject(window, &[late], 0));
        assert_eq!((single.proof(), wide.proof(), wide.resent), (Proof::Accepted, Proof::Accepted, 0));
        assert!(wide_us * 3 < single_us, "{}: {wide_us} against {single_us}", self.kind);

        let (report, _, outcomes) = self.inject(2000, &[late, Fault::Refuse(gps(3))], 0);
        assert_eq!((report.accepted, outcomes[2], report.proof()), (7, Outcome::Refused, Proof::None));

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
