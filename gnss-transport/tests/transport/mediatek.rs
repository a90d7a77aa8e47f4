//! The calls of an L76.

use std::time::Duration;

use gnss_codec::mediatek::{Assembled, Assembler, Message, Output};
use gnss_codec::sentence::Sentence;
use gnss_codec::teseo::Packed;
use gnss_proto::{Kind, Record, Sat, System};
use gnss_sim::{Fault, L76, Manners};
use gnss_transport::inject::{Answer, Options, Slot};
use gnss_transport::mediatek::MissedReason;
use gnss_transport::{ErrorKind, Notice, Receiver, Session, Start};

use crate::detection::unknown;
use crate::support::*;

fn l76(baud: u32, faults: &[Fault]) -> Session<Virtual<L76>> {
    open(Virtual::new(L76::new(sky(), START), baud, faults), &known(Receiver::Mediatek, baud))
}

fn records_of(saved: &[u8]) -> Vec<Record> {
    let mut assembler = Assembler::new();
    let record = |line| {
        let message = Message::parse(&Sentence::parse(line).unwrap()).unwrap().unwrap();
        let Ok(Some(Assembled::Record(record))) = assembler.push(&message, START) else { panic!("{message:?}") };
        record
    };
    saved.split_inclusive(|&byte| byte == b'\n').map(record).collect()
}

fn in_the_sky(kind: Kind, sat: Sat) -> Option<Record> {
    sky().record(kind, sat, START)
}

#[test]
fn an_l76_is_found() {
    let mut session = unknown(L76::new(sky(), START), 57_600, &[]);
    let identity = session.identify().unwrap();
    assert_eq!((identity.receiver, identity.baud), (Receiver::Mediatek, Some(57_600)));
    assert!(!identity.version.is_empty());
    assert_eq!(session.stagps_status(None).unwrap_err().kind(), ErrorKind::Unsupported);
}

#[test]
fn raw_output_is_switched_with_a_warning_where_the_line_is_too_slow() {
    for (baud, warnings) in [(9600, &[Notice::BaudTooLow(9600)][..]), (115_200, &[])] {
        let mut session = l76(baud, &[]);
        let notices = observe(&mut session, notice);
        session.set_raw_output(false, true).unwrap();
        assert_eq!(session.link().receiver().output(), Output { nmea: false, raw: true });
        assert_eq!(session.raw_output(), Ok((false, true)));
        session.set_raw_output(true, false).unwrap();
        assert_eq!((session.raw_output(), &notices()[..]), (Ok((true, false)), warnings));
    }
    assert_eq!(l76(9600, &[Fault::Errors(100)]).set_raw_output(true, true).unwrap_err().kind(), ErrorKind::Refused);
}

#[test]
fn one_satellite_can_be_polled() {
    let mut session = l76(9600, &[]);
    for (system, number) in [(System::Gps, 20), (System::Glonass, 17), (System::Beidou, 2), (System::Beidou, 60)] {
        for kind in [Kind::Ephemeris, Kind::Almanac] {
            let sat = Sat::new(system, number).unwrap();
            assert_eq!(session.poll_record(sat, kind).unwrap(), in_the_sky(kind, sat), "{sat} {kind}");
        }
    }
    let error = session.poll_record(Sat::new(System::Galileo, 1).unwrap(), Kind::Ephemeris).unwrap_err();
    assert!(error.kind() == ErrorKind::Unsupported && error.to_string().contains("E01"), "{error}");
}

#[test]
fn orbits_go_from_an_l76s_port_into_a_teseo_with_every_integer_unchanged() {
    let records = records_of(l76(9600, &[]).save().unwrap().bytes());
    let mut expected = [Kind::Ephemeris, Kind::Almanac].map(|kind| sky().records(kind, START)).concat();
    expected.retain(|record| record.sat().system() != System::Galileo);
    assert_eq!(records.len(), expected.len());
    records.iter().zip(&expected).for_each(|(record, expected)| assert_eq!(record, expected));

    let slots: Vec<Slot> = records.iter().map(|record| Packed::from_record(record).unwrap().into()).collect();
    let mut session = teseo(Manners::St, 115_200, &[]);
    assert!(session.assist_with(&slots, &Options::default()).unwrap().is_complete());
    for packed in expected.iter().map(|record| Packed::from_record(record).unwrap()) {
        assert_eq!(session.link().receiver().record(packed.kind(), packed.id()), Some(&packed));
    }
}

#[test]
fn a_save_repeats_damaged_answers_and_fails_if_the_module_falls_silent() {
    let clean = l76(115_200, &[]).save().unwrap();
    assert_eq!(l76(115_200, &[Fault::Damage(3), Fault::Noise(30), Fault::Split]).save().unwrap(), clean);
    assert_eq!(l76(115_200, &[Fault::MuteAfter(300)]).save().unwrap_err().kind(), ErrorKind::NoAnswer);
}

#[test]
fn an_l76_takes_time_and_position_and_is_said_not_to_load_orbits() {
    let mut session = l76(9600, &[Fault::DeafAfterRestart(800), Fault::Indoors]);
    session.restart(Start::Cold).unwrap();
    assert_eq!(session.link().receiver().position(), None);
    assert_eq!(session.save().unwrap_err().kind(), ErrorKind::NoData);

    let (notices, slots) = (observe(&mut session, notice), some_slots(2, 0));
    let report = session.assist_with(&slots, &options(|o| o.position = Some(here()))).unwrap();
    assert_eq!((report.time, report.position), (Answer::Accepted, Answer::Accepted));
    assert_eq!((report.sent, report.unsupported, report.is_complete()), (0, 2, false));
    assert_eq!((outcomes(&session), notices()), (vec!["unsupported"; 2], vec![Notice::CannotLoadOrbits]));
    assert!(session.link().addresses().ends_with(&["PMTK740", "PMTK741"]));
    assert_eq!(session.link().receiver().position(), Some(here()));
    assert!(session.link().receiver().clock_error_us().unwrap().abs() < 1_000_000);
    assert!(session.assist(None, &Options::default()).unwrap().is_complete());
}

#[test]
fn an_l76s_first_fix_is_timed_after_each_kind_of_restart() {
    let mut session = l76(9600, &[Fault::StaleFix(1500)]);
    let options = options(|o| o.position = Some(here()));
    let empty = set_with(&[]);
    let mut time =
        |start, assistance| session.time_first_fix(start, assistance, &options, Duration::from_secs(60)).unwrap().time;
    let (hot, cold) = (time(Start::Hot, None), time(Start::Cold, None));
    let assisted = time(Start::Cold, Some(&empty));
    assert!(Duration::from_secs(2) < hot && hot < assisted && assisted < cold, "{hot:?} {assisted:?} {cold:?}");
}

#[test]
fn a_save_keeps_the_rest_when_an_ephemeris_straddles_two_data_sets_or_a_poll_is_unanswered() {
    let sat = |system, number| Sat::new(system, number).unwrap();
    let whole = l76(9600, &[]).save().unwrap();
    assert!(whole.missed().is_empty());
    // All GPS satellites change their data sets at about the same time, so a run of these is usual.
    let straddling: Vec<_> = (1..=6).map(|number| (sat(System::Gps, number), MissedReason::Unusable)).collect();
    let unanswered = [sat(System::Gps, 1), sat(System::Gps, 2), sat(System::Glonass, 7), sat(System::Beidou, 21)];
    for expected in [straddling, unanswered.map(|sat| (sat, MissedReason::Unanswered)).to_vec()] {
        let fault = |&(sat, reason): &_| match reason {
            MissedReason::Unusable => Fault::Straddle(sat),
            _ => Fault::Unanswered(sat),
        };
        let saved = l76(9600, &expected.iter().map(fault).collect::<Vec<_>>()).save().unwrap();
        assert_eq!(saved.missed().iter().map(|missed| (missed.sat, missed.reason)).collect::<Vec<_>>(), expected);
        let mut rest = records_of(whole.bytes());
        rest.retain(|record| record.kind() == Kind::Almanac || expected.iter().all(|(sat, _)| *sat != record.sat()));
        assert_eq!(records_of(saved.bytes()), rest);
    }
    let g05 = sat(System::Gps, 5);
    let error = l76(9600, &[Fault::Straddle(g05)]).poll_record(g05, Kind::Ephemeris).unwrap_err();
    assert!(error.kind() == ErrorKind::Damaged && error.to_string().contains("G05 ephemeris"), "{error}");
    let error = l76(9600, &[Fault::Unanswered(g05)]).poll_record(g05, Kind::Ephemeris).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::NoAnswer);
}

#[test]
fn a_save_of_an_l76_that_answers_every_poll_late_ends_in_time_and_keeps_what_it_has() {
    let whole = l76(9600, &[]).save().unwrap();
    for late_ms in [2100, 2500, 5000] {
        let mut session = l76(9600, &[Fault::LateAcks(late_ms)]);
        let saved = session.save().unwrap();
        // Six dumps of 90 s, and the poll that had begun by then.
        assert!((540..570).contains(&(session.link().wire.now_us() / 1_000_000)), "{late_ms}");
        let is_missed =
            |record: &Record| saved.missed().iter().any(|it| (it.sat, it.kind) == (record.sat(), record.kind()));
        let mut rest = records_of(whole.bytes());
        rest.retain(|record| !is_missed(record));
        assert_eq!(records_of(saved.bytes()), rest);
        // GPS's ephemerides are asked for first.
        assert!(
            saved.missed().iter().all(|it| (it.sat.system(), it.kind) != (System::Gps, Kind::Ephemeris)),
            "{late_ms}"
        );
        assert!(saved.missed().iter().all(|it| it.reason == MissedReason::OutOfTime));
        let [text] = &saved.missed_texts()[..] else { panic!("{:?}", saved.missed_texts()) };
        assert!(text.starts_with(&format!("{} records from ", saved.missed().len())), "{text}");
    }
}

#[test]
fn the_decimal_polls_give_the_orbit_and_clock_of_the_broadcast_ones() {
    let mut session = l76(9600, &[]);
    for (system, number, command) in [(System::Gps, 20, "PMTK668"), (System::Beidou, 21, "PMTK669")] {
        let sat = Sat::new(system, number).unwrap();
        let state = |record: Option<Record>| record.unwrap().state(START, &gnss_proto::LeapSeconds::BUILT_IN).unwrap();
        assert_eq!(state(session.poll_parameters(sat).unwrap()), state(in_the_sky(Kind::Ephemeris, sat)));
        assert!(session.link().addresses().ends_with(&[command]));
    }
    assert_eq!(session.poll_parameters(Sat::new(System::Beidou, 63).unwrap()).unwrap(), None);
    let error = session.poll_parameters(Sat::new(System::Glonass, 1).unwrap()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Unsupported);
}
