//! What each record ends as.

use gnss_codec::teseo::Packed;
use gnss_proto::{Kind, Sat, System};
use gnss_sim::{Fault, Line, Manners, Output, Receiver, Teseo};
use gnss_transport::inject::{Options, Outcome};

use crate::support::*;

fn g05() -> Sat {
    Sat::new(System::Gps, 5).unwrap()
}

#[test]
fn three_records_acknowledged_and_none_dumped_are_three_sent_and_none_verified() {
    for manners in MANNERS {
        let (mut session, slots) = (teseo(manners, 9600, &[Fault::Forgetful(100)]), gps_slots(3, START));
        let report = session.assist_with(&slots, &Options::default()).unwrap();
        assert_eq!((report.sent, report.verified, report.missing, report.is_complete()), (3, 0, 3, false));
        assert_eq!((report.resent, session.last_injection().records[0].sends), (6, 3), "resends are bounded");
    }
}

#[test]
fn a_flipped_byte_of_g05_is_named_with_its_field() {
    for manners in MANNERS {
        let slots = gps_slots(6, START);
        let mut session = teseo(manners, 9600, &[Fault::Corrupt(g05())]);
        let report = session.assist_with(&slots, &Options::default()).unwrap();
        assert_eq!((report.verified, report.different, report.resent, report.is_complete()), (5, 1, 2, false));
        let text = session.last_injection().records[4].to_string();
        assert!(text.starts_with("G05 ephemeris: different: mean_anomaly is "), "{text}");
    }
}

#[test]
fn a_byte_flipped_in_the_epoch_does_not_pass_for_a_newer_record() {
    let slots = gps_slots(1, START);
    let mut bytes = slots[0].packed().bytes().to_vec();
    bytes[1] ^= 0x10;
    let mut receiver = Teseo::new(Manners::St, START);
    receiver.hold(Packed::from_bytes(Kind::Ephemeris, 1, &bytes).unwrap());
    let mut session = on_teseo(receiver, 9600, &[]);
    session.assist_with(&slots, &Options::default()).unwrap();
    assert!(
        matches!(session.last_injection().records[0].outcome, Outcome::Different(difference) if difference.member() == "week")
    );
}

#[test]
fn a_newer_ephemeris_from_the_sky_supersedes_and_is_no_fault() {
    let mut receiver = Teseo::new(Manners::St, START);
    gps_slots(32, START.plus_seconds(7200)).iter().for_each(|newer| receiver.hold(*newer.packed()));
    let report = on_teseo(receiver, 115_200, &[]).assist_with(&gps_slots(32, START), &Options::default()).unwrap();
    assert_eq!((report.superseded, report.resent, report.is_complete()), (32, 0, true));
}

#[test]
fn an_older_ephemeris_that_stays_is_different() {
    let mut receiver = Teseo::new(Manners::St, START);
    receiver.hold(*gps_slots(1, START.plus_seconds(-7200))[0].packed());
    let slots = gps_slots(1, START);
    let mut session = on_teseo(receiver, 9600, &[Fault::Forgetful(100)]);
    session.assist_with(&slots, &Options::default()).unwrap();
    assert_eq!(outcomes(&session), ["different"]);
}

#[test]
fn an_error_reply_marks_its_own_record_as_refused() {
    for (echo, verify) in [(true, true), (false, true), (true, false), (false, false)] {
        // Without a read-back no reply is waited for, so one that a full line holds up is not heard.
        let baud = if verify { 9600 } else { 115_200 };
        let mut session = on_teseo(Teseo::new(Manners::St, START).with_echo(echo), baud, &[Fault::Refuse(g05())]);
        let slots = gps_slots(9, START);
        let report = session.assist_with(&slots, &options(|o| o.verify = verify)).unwrap();
        assert_eq!((report.refused, report.is_complete()), (1, false), "{echo} {verify} {report:?}");
        assert_eq!(session.last_injection().records[4].outcome, Outcome::Refused);
    }
}

#[test]
fn resends_repair_a_receiver_that_sometimes_fails() {
    for manners in MANNERS {
        let mut session = teseo(manners, 115_200, &[Fault::Forgetful(10), Fault::Corrupting(10)]);
        let slots = all_slots();
        let report = session.assist_with(&slots, &options(|o| o.max_resends = 8)).unwrap();
        assert!(report.is_complete() && (10..80).contains(&report.resent), "{report:?}");
        let held =
            |slot: &gnss_transport::inject::Slot| session.link().receiver().records().any(|r| r == slot.packed());
        assert!(slots.iter().all(held));
    }
}

/// Echoes commands at once, but records only in the midst of the next dump.
struct Straggler(Teseo, Vec<Vec<u8>>);

impl Receiver for Straggler {
    fn command(&mut self, line: &Line<'_>, out: &mut Output) {
        self.0.command(line, out);
        let echo = [line.bytes, b"\r\n"].concat();
        if line.bytes.starts_with(b"$PSTMEPHEM") {
            return self.1.push(echo);
        }
        if line.bytes.starts_with(b"$PSTMDUMP") {
            self.1.drain(..).for_each(|late| out.reply(late));
        }
        out.reply(echo);
    }

    fn next_tick_us(&self) -> Option<u64> {
        self.0.next_tick_us()
    }

    fn tick(&mut self, now_us: u64, out: &mut Output) {
        self.0.tick(now_us, out);
    }

    fn add_fault(&mut self, fault: Fault) -> bool {
        self.0.add_fault(fault)
    }
}

#[test]
fn an_echo_that_arrives_during_the_dump_is_not_a_read_back() {
    for (faults, outcome) in [(&[Fault::Forgetful(100)][..], "missing"), (&[], "verified")] {
        let slots = gps_slots(3, START);
        let straggler = Straggler(Teseo::new(Manners::Quectel, START), Vec::new());
        let mut session = on_teseo(straggler, 9600, faults);
        session.assist_with(&slots, &Options::default()).unwrap();
        assert_eq!(outcomes(&session), [outcome; 3]);

        let faults = [faults, &[Fault::LateEcho(2500)]].concat();
        let mut session = teseo(Manners::St, 9600, &faults);
        session.assist_with(&slots, &Options::default()).unwrap();
        assert_eq!(outcomes(&session), [outcome; 3]);
    }
}

#[test]
fn an_untidy_line_costs_no_record() {
    let faults = [Fault::Noise(100), Fault::Split, Fault::DoubleDollar, Fault::Flood, Fault::Unasked];
    for (manners, baud) in MANNERS.into_iter().flat_map(|manners| [(manners, 9600), (manners, 115_200)]) {
        let report = teseo(manners, baud, &faults).assist_with(&all_slots(), &Options::default()).unwrap();
        assert!(report.is_complete() && report.resent == 0, "{manners:?} {baud} {report:?}");
    }
}
