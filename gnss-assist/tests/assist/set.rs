//! A set's position and clock, and what it sends.

use std::collections::BTreeSet;

use gnss_assist::{Batch, Clock, Criteria, Error, GpsTime, Options, Position, Receiver, Set, Source, UtcTime};
use gnss_proto::{Kind, LeapSeconds, Record, Sat, System};
use gnss_sim::Teseo;
use gnss_testkit::{epo, sample};
use gnss_transport::inject::Answer;

use crate::models::*;
use crate::support::*;

for_models!(all {
    an_untouched_set_sends_the_time_and_the_position_alone,
    an_injection_sends_the_messages_of_the_batch,
});

const HOUR_S: i64 = 3600;

fn utc(time: GpsTime) -> UtcTime {
    time.to_utc(&LeapSeconds::BUILT_IN)
}

fn sydney() -> Position {
    Position::new(-33.9, 151.2, 20.0).unwrap()
}

pub(crate) fn empty_set() -> Set {
    Set::at(utc(START))
}

/// The ephemerides of all 32 satellites of GPS.
pub(crate) fn gps_at(position: Option<Position>) -> Set {
    let mut set = empty_set();
    set.set_position(position);
    sky().records(Kind::Ephemeris, START).into_iter().take(32).for_each(|record| set.add(record).unwrap());
    set
}

fn sats(batch: Result<Batch, Error>) -> Vec<Sat> {
    batch.unwrap().messages.iter().filter_map(|message| message.subject.sat()).collect()
}

/// The satellites that a Teseo would be sent now, in order.
fn sent(set: &Set) -> Vec<Sat> {
    sats(set.batch_for(Receiver::Teseo, &Options::default()))
}

fn first_chosen(set: &Set) -> Option<Record> {
    let batch = set.batch_for(Receiver::Teseo, &Options::default()).unwrap();
    batch.selection.chosen().first().map(|decision| *decision.record())
}

#[test]
fn a_position_that_is_set_again_gives_its_own_satellites_with_nothing_added_again() {
    let mut set = gps_at(Some(here()));
    let of_munich = sent(&set);
    set.set_position(Some(sydney()));
    let of_sydney = sent(&set);
    assert!(of_munich.len() >= 6 && of_sydney.iter().filter(|sat| !of_munich.contains(sat)).count() >= 6);
    assert_eq!((of_sydney, set.options().position), (sent(&gps_at(Some(sydney()))), Some(sydney())));
    set.set_position(None);
    assert_eq!((sent(&set).len(), set.options().position), (32, None));
    set.set_position(Some(here()));
    assert_eq!(sent(&set), of_munich);
}

#[test]
fn records_are_selected_for_the_position_of_the_options_unless_the_set_has_no_position() {
    let in_sydney = options(|o| (o.position, o.sky_wait_ms) = (Some(sydney()), 0));
    assert_ne!(sent(&gps_at(Some(here()))), sent(&gps_at(Some(sydney()))));
    for (own, selected_for) in [(Some(here()), Some(sydney())), (None, None)] {
        let (set, expected) = (gps_at(own), sent(&gps_at(selected_for)));
        let mut session = named::<Teseo>(115_200, &[]);
        assert_eq!(sats(set.batch_for(Receiver::Teseo, &in_sydney)), expected);
        assert!(set.inject_with(&mut session, &in_sydney).unwrap().is_complete());
        let records = &session.last_injection().records;
        assert_eq!(records.iter().filter_map(|record| record.subject.sat()).collect::<Vec<_>>(), expected);
        assert!(session.link().receiver().place().unwrap().latitude_deg() < -33.0);
        assert_eq!(set.criteria().position, own);
    }
}

#[test]
fn a_time_that_is_set_again_decides_what_is_valid_and_is_the_time_that_is_sent() {
    let (mut set, tomorrow) = (gps_at(None), START.plus_seconds(24 * HOUR_S));
    set.set_time(Some(utc(tomorrow))).unwrap();
    assert_eq!(sent(&set), []);
    let mut session = named::<Teseo>(115_200, &[]);
    assert!(matches!(set.inject(&mut session), Err(Error::Session(error)) if error.to_string().contains("stale")));
    assert!(session.link().sent.iter().any(|sent| sent.text.starts_with("$PSTMINITTIME,21,12,2026,10,")));
    set.set_time(Some(utc(START))).unwrap();
    assert_eq!(sent(&set).len(), 32);
}

#[test]
fn without_a_time_the_set_goes_back_to_the_system_clock() {
    let system_time = || gnss_assist::system_time(&LeapSeconds::BUILT_IN).unwrap();
    let mut set = Set::at(UtcTime::parse("2001-01-01T00:00:00Z").unwrap());
    set.set_time(None).unwrap();
    let times = [set.criteria().at, set.now().unwrap(), Set::new().unwrap().now().unwrap()];
    assert!(times.iter().all(|time| system_time().seconds_since(*time).abs() < HOUR_S as f64), "{times:?}");
}

/// Far more ephemerides of one satellite than a set keeps, from two days before `time` to 12 hours after.
fn many_issues(time: GpsTime) -> impl Iterator<Item = Record> {
    (-96..=24).map(move |half_hours| issue(time.plus_seconds(half_hours * HOUR_S / 2)))
}

fn issue(time: GpsTime) -> Record {
    sky().record(Kind::Ephemeris, Sat::new(System::Glonass, 5).unwrap(), time).unwrap()
}

#[test]
fn a_set_whose_time_is_moved_on_by_twelve_hours_takes_fresh_records() {
    let (mut set, later) = (empty_set(), START.plus_seconds(12 * HOUR_S + 600));
    set.add(issue(START)).unwrap();
    assert_eq!(first_chosen(&set), Some(issue(START)));
    let mut standing = set.records().clone();
    set.set_time(Some(utc(later))).unwrap();
    assert_eq!(first_chosen(&set), None);

    many_issues(later).for_each(|record| set.add(record).unwrap());
    assert_eq!(first_chosen(&set), Some(issue(later)));
    many_issues(later).for_each(|record| standing.add(record));
    let kept = standing.select_at(later).chosen().first().map(|decision| *decision.record());
    assert_ne!(kept, Some(issue(later)), "a set whose time stands still does not keep that record");
}

#[test]
fn a_set_that_was_made_twelve_hours_ago_follows_its_clock_when_something_is_added() {
    let now = Set::new().unwrap().now().unwrap();
    let old = Set::with_criteria(Criteria::new(now.plus_seconds(-12 * HOUR_S)), Clock::System);
    let hours_behind = |time: GpsTime| (now.seconds_since(time) / HOUR_S as f64).round();
    assert_eq!(hours_behind(old.criteria().at), 12.0);
    let batch = old.batch_for(Receiver::Teseo, &Options::default()).unwrap();
    assert_eq!(hours_behind(batch.selection.criteria().at), 0.0);

    let (mut with_records, mut with_a_source) = (old.clone(), old);
    many_issues(now).for_each(|record| with_records.add(record).unwrap());
    let age_s = with_records.criteria().age_s(&first_chosen(&with_records).unwrap());
    assert!(age_s.abs() <= HOUR_S / 2, "{age_s} s");
    with_a_source.add_source(Source::new("sample", sample::RINEX3.as_bytes())).unwrap();
    assert_eq!([with_records, with_a_source].map(|set| hours_behind(set.criteria().at)), [0.0; 2]);
}

/// Ephemerides, an almanac, the ionosphere, UTC and EPO.
fn set_of_all_kinds() -> Set {
    let mut set = Set::at(UtcTime::parse("2026-12-20T12:00:00Z").unwrap());
    set.set_position(Some(here()));
    set.add_source(Source::new("rinex", sample::rinex_with_parameters().as_bytes())).unwrap();
    set.add_file(gnss_testkit::repository("data/sample.alm")).unwrap();
    set.add_source(Source::new("epo", &epo::file(START, 2, 1..=32)[..])).unwrap();
    set
}

#[test]
fn each_family_gets_the_kinds_of_data_that_it_loads() {
    let set = set_of_all_kinds();
    for (receiver, start, kinds) in [
        (Receiver::Teseo, &b"$PSTM"[..], &["almanac", "ephemeris"][..]),
        (Receiver::Ublox, b"\xB5\x62\x13", &["almanac", "ephemeris", "ionosphere", "utc"]),
        (Receiver::Casic, b"\xBA\xCE", &["ephemeris", "ionosphere", "utc"]),
        (Receiver::Mediatek, b"$PMTK721", &["epo"]),
        (Receiver::Airoha, b"$PAIR471", &["epo"]),
    ] {
        let messages = set.batch_for(receiver, &set.options()).unwrap().messages;
        let found: BTreeSet<_> = messages.iter().map(|message| message.subject.name()).collect();
        assert_eq!(Vec::from_iter(found), kinds, "{receiver}");
        assert!(messages.iter().all(|message| message.bytes.starts_with(start)), "{receiver}");
    }
    for receiver in [Receiver::Novatel, Receiver::Unistar] {
        let error = set.batch_for(receiver, &set.options()).unwrap_err();
        assert!(matches!(error, Error::TakesNoOrbits(named) if named == receiver), "{error}");
    }
}

fn an_injection_sends_the_messages_of_the_batch<M: Model>() {
    let (mut set, mut session) = (gps_at(Some(here())), named::<M>(115_200, &[]));
    set.add_source(Source::new("epo", &epo::file(START, 1, 1..=8)[..])).unwrap();
    let (report, messages) =
        (set.inject(&mut session).unwrap(), set.batch_for(M::KIND, &set.options()).unwrap().messages);
    assert!(report.is_complete() && report.total == messages.len() && messages.len() >= 6, "{report:?}");
    assert!(messages.iter().all(|message| session.link().receiver().holds(message)));
}

fn an_untouched_set_sends_the_time_and_the_position_alone<M: Model>() {
    for position in [None, Some(sydney())] {
        let (mut set, mut session) = (empty_set(), named::<M>(115_200, &[]));
        set.set_position(position);
        let report = set.inject(&mut session).unwrap();
        assert_eq!((report.total, report.time, set.is_untouched()), (0, Answer::Accepted, true));
        assert_eq!(report.position, if position.is_some() { Answer::Accepted } else { Answer::NotSent });
        let is_in_sydney = session.link().receiver().place().is_some_and(|place| place.latitude_deg() < -33.0);
        assert!(session.link().receiver().has_time() && is_in_sydney == position.is_some());
    }
}

#[test]
fn a_later_save_of_a_u_blox_replaces_the_earlier_one_and_the_parts_of_one_save_add_up() {
    let mut set = empty_set();
    let mut add = |day: i64, entries: std::ops::Range<u8>| {
        set.set_time(Some(utc(START.plus_seconds(day * 24 * HOUR_S)))).unwrap();
        let frame = |entry| gnss_testkit::navigation::ubx(0x13, 0x80, &[[day as u8, entry]; 8].concat());
        set.add_source(Source::new("save", &entries.flat_map(frame).collect::<Vec<_>>()[..])).unwrap();
        set.batch_for(Receiver::Ublox, &Options::default()).unwrap().messages.len()
    };
    assert_eq!([add(0, 0..100), add(0, 100..200)], [100, 200]);
    // Together these are more than a set may hold.
    assert!((1..30).all(|day| add(day, 0..200) == 200));
}

#[test]
fn a_clone_is_not_changed_by_the_original() {
    let mut original = gps_at(Some(here()));
    let (clone, before) = (original.clone(), sent(&original));
    original.add(issue(START)).unwrap();
    original.add_file(gnss_testkit::repository("data/sample.alm")).unwrap();
    original.set_position(Some(sydney()));
    original.set_time(Some(utc(START.plus_seconds(24 * HOUR_S)))).unwrap();
    assert_ne!(sent(&original), before);
    assert_eq!((sent(&clone), clone.tally().records, clone.tally().sources), (before, 32, 0));
    assert_eq!(clone.criteria().position, Some(here()));
    assert!(clone.now().unwrap().seconds_since(START) < HOUR_S as f64);
}
