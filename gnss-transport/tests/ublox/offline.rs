//! u-blox's own predictions (MGA-ANO), for an M8 or later.

use gnss_codec::assistance::Subject;
use gnss_codec::source;
use gnss_transport::ErrorKind;

use crate::*;

fn sat(system: System, number: u32) -> Sat {
    Sat::new(system, number).unwrap()
}

fn offline_set(sats: &[Sat]) -> Assistance {
    let mut set = Assistance::new(Criteria::new(START));
    assert_eq!(source::load(&offline_file(sats)[..], &mut set).unwrap().problems, []);
    set
}

#[test]
fn only_the_frames_of_the_day_are_sent_and_they_are_marked_as_predicted() {
    let sats = [sat(System::Gps, 1), sat(System::Gps, 2), sat(System::Galileo, 5)];
    for generation in [8, 10] {
        let mut session = rig(cold(), 9600, &[Fault::Generation(generation), Fault::Indoors]);
        let report = session.assist(Some(&offline_set(&sats)), &at_home()).unwrap();
        assert!(report.is_complete() && report.accepted == 3, "{report:?}");
        let records = &session.last_injection().records;
        assert!(records.iter().map(|record| record.subject).eq(sats.map(Subject::Ano)));
        assert!(records.iter().all(|record| record.predicted), "{records:?}");
        let has = |sat, day| session.link().receiver().has_accepted(&ano_frame(sat, day));
        assert_eq!(sats.map(|sat| [19, 20, 21].map(|day| has(sat, day))), [[false, true, false]; 3]);
    }
}

#[test]
fn a_satellite_with_a_real_ephemeris_is_sent_no_prediction() {
    let (sats, mut session) = ([1, 2].map(|prn| sat(System::Gps, prn)), rig(cold(), 115_200, &[Fault::Indoors]));
    let mut set = offline_set(&sats);
    set.add(sky().record(Kind::Ephemeris, sats[1], START).unwrap());
    assert!(session.assist(Some(&set), &options(|_| ())).unwrap().is_complete());
    let sent: Vec<_> = session.last_injection().records.iter().map(|one| (one.subject, one.predicted)).collect();
    assert_eq!(sent, [(Subject::Record(sats[1], Kind::Ephemeris), false), (Subject::Ano(sats[0]), true)]);
}

#[test]
fn a_refusal_is_no_fault_for_beidou_above_30_but_is_for_any_other_satellite() {
    let sats = [sat(System::Gps, 1), sat(System::Beidou, 30), sat(System::Beidou, 31)];
    for (refused, expected) in [(sats[2], (1, 0, true)), (sats[1], (0, 1, false))] {
        let mut session = open(refusing(ano_frame(refused, 20)), &known(Receiver::Ublox, 115_200));
        let report = session.assist(Some(&offline_set(&sats)), &options(|_| ())).unwrap();
        assert_eq!((report.accepted, (report.unsupported, report.refused, report.is_complete())), (2, expected));
    }
}

#[test]
fn a_u_blox_6_is_sent_none_and_the_error_says_whose_they_are() {
    let error = rig6(cold(), 9600, &[]).assist(Some(&offline_set(&[sat(System::Gps, 1)])), &at_home()).unwrap_err();
    assert!(error.kind() == ErrorKind::NoData && error.to_string().contains("M8 or later"), "{error}");
}
