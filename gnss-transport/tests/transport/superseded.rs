//! The released calls that take a host's own Teseo records. They choose nothing, so they also send what `assist` would not.

use std::time::Duration;

use gnss_codec::teseo::Packed;
use gnss_proto::{GpsTime, Kind, Sat, System};
use gnss_sim::{Fault, L76, Manners, Novatel, Teseo};
use gnss_transport::inject::{Answer, Clock, Options, Outcome, Slot};
use gnss_transport::mediatek::Assist;
use gnss_transport::{ErrorKind, Notice, Procedure, Receiver, Start};

use crate::support::*;

fn outcomes_of(slots: &[Slot]) -> Vec<&'static str> {
    slots.iter().map(|slot| slot.outcome().name()).collect()
}

#[test]
fn ephemerides_go_in_the_order_given_and_then_almanacs() {
    let (mut session, mut slots) = (teseo(Manners::St, 115_200, &[]), all_slots());
    slots.reverse();
    assert_eq!(session.inject(&mut slots, &Options::default()).unwrap().verified, slots.len());
    slots.sort_by_key(|slot| slot.packed().kind());
    for (slot, sent) in slots.iter().zip(&session.link().sent[1..]) {
        let address = if slot.packed().kind() == Kind::Ephemeris { "$PSTMEPHEM" } else { "$PSTMALMANAC" };
        assert!(sent.text.starts_with(&format!("{address},{},", slot.packed().id())), "{slot}: {}", sent.text);
    }
}

#[test]
fn the_slots_tell_what_became_of_each_record_and_forget_an_earlier_injection() {
    let (g05, mut slots) = (Sat::new(System::Gps, 5).unwrap(), gps_slots(6, START));
    let report = teseo(Manners::St, 9600, &[Fault::Corrupt(g05)]).inject(&mut slots, &Options::default()).unwrap();
    assert_eq!((report.verified, slots[0].outcome(), slots[4].sends()), (5, Outcome::Verified, 3));
    assert!(slots[4].to_string().starts_with("G05 ephemeris: different: mean_anomaly is "), "{}", slots[4]);

    let mut session = open(Virtual::new(Novatel::new(sky(), START), 9600, &[]), &known(Receiver::Novatel, 9600));
    assert_eq!(session.inject(&mut slots, &Options::default()).unwrap_err().kind(), ErrorKind::Unsupported);
    assert_eq!((outcomes_of(&slots), session.last_report().total), (vec!["unsent"; 6], 6));
}

#[test]
fn a_record_given_twice_is_refused_before_anything_is_sent() {
    let mut session = teseo(Manners::St, 9600, &[]);
    let error = session.inject(&mut some_slots(1, 0).repeat(2), &Options::default()).unwrap_err();
    assert!(error.kind() == ErrorKind::InvalidArgument && session.link().sent.is_empty());
}

#[test]
fn a_newer_ephemeris_of_any_system_supersedes_one_that_may_be_stale() {
    let (mut receiver, now) = (Teseo::new(Manners::St, START), START);
    sky().records(Kind::Ephemeris, now).iter().for_each(|record| receiver.hold(Packed::from_record(record).unwrap()));
    let older = sky().records(Kind::Ephemeris, now.plus_seconds(-7200));
    let mut slots: Vec<_> =
        older.iter().filter_map(|record| Packed::from_record(record).ok()).map(Into::into).collect();
    let report = on_teseo(receiver, 115_200, &[]).inject(&mut slots, &Options::default()).unwrap();
    assert_eq!((report.superseded, report.resent, report.is_complete()), (slots.len(), 0, true));
}

#[test]
fn a_later_record_supersedes_only_while_it_is_valid_and_a_host_need_not_know_the_time() {
    // START is 10:15, and GPS's epochs are the even hours. A host without a clock passes time 0.
    for (ahead_s, now, outcome) in [
        (7200, START.plus_seconds(86_400), "different"),
        (7200, GpsTime::default(), "superseded"),
        (86_400, GpsTime::default(), "different"),
    ] {
        let mut receiver = Teseo::new(Manners::St, START);
        receiver.hold(*gps_slots(1, START.plus_seconds(ahead_s))[0].packed());
        let (mut session, mut slots) = (on_teseo(receiver, 9600, &[]), gps_slots(1, START));
        session.set_time(now);
        session.inject(&mut slots, &options(|o| o.send_time = false)).unwrap();
        assert_eq!(outcomes_of(&slots), [outcome], "{ahead_s} s ahead at {now:?}");
    }
}

#[test]
fn an_l76_is_sent_time_and_position_and_its_slots_are_unsupported() {
    let link = || Virtual::new(L76::new(sky(), START), 9600, &[]);
    let (mut slots, options) = (some_slots(2, 0), options(|o| o.position = Some(here())));
    let mut session = open(link(), &known(Receiver::Mediatek, 9600));
    let notices = observe(&mut session, notice);
    let report = session.inject(&mut slots, &options).unwrap();
    assert_eq!((report.time, report.position, report.unsupported), (Answer::Accepted, Answer::Accepted, 2));
    assert_eq!((outcomes_of(&slots), notices()), (vec!["unsupported"; 2], vec![Notice::CannotLoadOrbits]));

    let mut slots = some_slots(2, 0);
    let mut assist = Assist::new(&mut slots, &options, Clock::new(START, 0)).clone();
    link().run(&mut assist);
    assert_eq!((assist.result(), outcomes_of(&slots)), (Ok(report), vec!["unsupported"; 2]));
}

#[test]
fn the_first_fix_is_timed_with_the_slots_and_without() {
    let mut session = on_teseo(Teseo::new(Manners::Quectel, START).with_fix(), 9600, &[]);
    let (minute, mut slots) = (Duration::from_secs(60), some_slots(12, 0));
    let unassisted = session.first_fix(Start::Cold, None, minute).unwrap();
    let options = options(|o| o.position = Some(here()));
    assert!(session.first_fix(Start::Cold, Some((&mut slots, &options)), minute).unwrap() * 4 < unassisted);
    assert_eq!(outcomes_of(&slots), ["verified"; 12]);
}
