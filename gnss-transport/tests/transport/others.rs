//! NovAtel and UniStar receivers.

use gnss_codec::decoder::Decoder;
use gnss_proto::{Kind, LeapSeconds, Record, System};
use gnss_sim::{Fault, Novatel, Sky, Unistar};
use gnss_transport::inject::{Answer, Options};
use gnss_transport::{ErrorKind, Event, Receiver, Session};

use crate::detection::unknown;
use crate::support::*;

fn records_of(mut saved: &[u8]) -> Vec<Record> {
    let (mut decoder, mut records): (Decoder, _) = (Decoder::new(START, LeapSeconds::BUILT_IN), Vec::new());
    while !saved.is_empty() {
        saved = &saved[decoder.push(saved)..];
        while let Some(message) = decoder.poll() {
            records.extend(message.unwrap().record);
        }
    }
    records
}

fn novatel(sky: Sky, faults: &[Fault]) -> Session<Virtual<Novatel>> {
    open(Virtual::new(Novatel::new(sky, START), 9600, faults), &known(Receiver::Novatel, 9600))
}

#[test]
fn a_silent_novatel_is_found_and_asked_once_for_its_almanac() {
    for baud in [9600, 115_200] {
        let mut session = unknown(Novatel::new(sky(), START), baud, &[]);
        let identity = session.identify().unwrap();
        assert_eq!((identity.receiver, identity.baud), (Receiver::Novatel, Some(baud)));
        assert_eq!(records_of(session.save().unwrap().bytes()), sky().records(Kind::Almanac, START)[..32]);
        let asked = session.link().sent.iter().filter(|sent| sent.text.contains("almanac")).count();
        assert!(asked <= 2, "one more after garbage from other rates, not {asked}");
    }
}

#[test]
fn a_novatel_gets_the_time_and_the_position_and_no_orbit() {
    for (baud, faults) in [(9600, &[][..]), (115_200, &[]), (9600, &[Fault::LateAcks(700)])] {
        let mut session = unknown(Novatel::new(sky(), START), baud, faults);
        let report =
            session.assist(None, &options(|o| (o.position, o.position_accuracy_m) = (Some(here()), 200_000))).unwrap();
        assert_eq!((report.time, report.position, report.is_complete()), (Answer::Accepted, Answer::Accepted, true));
        let receiver = session.link().receiver();
        // GPS time was sent: UTC would be 18 s off.
        assert!(receiver.clock_error_us().unwrap().abs() < 1_200_000 && receiver.position() == Some(here()));
        assert!(session.link().sent.iter().any(|sent| sent.text == "SETAPPROXPOS 48.100000 11.600000 520.0\r\n"));
    }
    let mut session = novatel(sky(), &[]);
    let report = session.assist(Some(&set_with(&some_slots(3, 0))), &Options::default()).unwrap();
    assert_eq!((report.time, report.unsupported, report.is_complete()), (Answer::Accepted, 3, false));
    let report = novatel(sky(), &[Fault::Errors(100)]).assist(None, &Options::default()).unwrap();
    assert_eq!((report.time, report.is_complete()), (Answer::Refused, false));
}

#[test]
fn an_empty_damaged_or_absent_almanac_log_is_an_error() {
    assert_eq!(novatel(Sky::new(here(), []), &[]).save().unwrap_err().kind(), ErrorKind::NoData);
    assert_eq!(novatel(sky(), &[Fault::Mute]).save().unwrap_err().kind(), ErrorKind::NoAnswer);
    let mut session = novatel(sky(), &[Fault::Damage(100)]);
    assert!(session.save().is_err() && session.link().now_us < 100 * SECOND_US);
}

#[test]
fn a_unistar_is_found_and_saved_by_listening() {
    let mut session = unknown(Unistar::new(sky(), START), 38_400, &[]);
    assert_eq!(session.identify().unwrap().receiver, Receiver::Unistar);
    let others = observe(&mut session, |event| matches!(event, Event::Message(_)).then_some(()));
    let (sent, saved) = (session.link().sent.len(), session.save().unwrap());
    assert!(session.link().sent.len() == sent && session.link().now_us < 20 * SECOND_US && others().len() > 100);

    let wanted = |record: &Record| matches!(record.sat().system(), System::Gps | System::Glonass);
    let in_view = sky().observe(START).into_iter().map(|seen| seen.ephemeris);
    let expected: Vec<_> = in_view.chain(sky().records(Kind::Almanac, START)).filter(wanted).collect();
    let names = |records: &[Record]| {
        let mut names: Vec<_> = records.iter().map(|r| (r.kind(), r.sat(), r.epoch(&LeapSeconds::BUILT_IN))).collect();
        names.sort();
        names
    };
    assert_eq!(names(&records_of(saved.bytes())), names(&expected));
}

#[test]
fn a_silent_unistar_is_not_waited_for_long() {
    let link = Virtual::new(Unistar::new(sky(), START), 38_400, &[Fault::Mute]);
    let mut session = open(link, &known(Receiver::Unistar, 38_400));
    assert_eq!(session.save().unwrap_err().kind(), ErrorKind::NoAnswer);
    assert!(session.link().now_us < 7 * SECOND_US);
}
