//! Injections, and what their reports claim.

use gnss_proto::System;
use gnss_transport::inject::{Answer, ClockCheck};
use gnss_transport::sky::Verdict;
use gnss_transport::{ErrorKind, Notice};

use crate::*;

fn verdicts(session: &Rig) -> Vec<(System, Verdict)> {
    session.last_injection().sky.iter().map(|sky| (sky.system, sky.verdict)).collect()
}

#[test]
fn everything_is_accepted_and_nothing_verified_and_the_sky_agrees() {
    for baud in [4800, 9600, 115_200] {
        let mut session = rig(cold(), baud, &[]);
        let report = session.assist(Some(&set()), &at_home()).unwrap();
        assert!(report.is_complete() && report.acknowledged && !report.read_back, "{report:?}");
        assert_eq!((report.accepted, report.verified, report.resent), (report.total, 0, 0));
        assert_eq!((report.time, report.position), (Answer::Accepted, Answer::Accepted));
        assert_eq!(verdicts(&session), [(System::Gps, Verdict::Agrees)]);
        let casic = session.link().receiver();
        assert_eq!(casic.satellites().count() + 2, report.total);
        // GPS time was sent: UTC would be 18 s off.
        assert!(casic.clock_error_us().unwrap().abs() < 200_000 && casic.position() == Some(here()));
    }
}

#[test]
fn beidou_goes_too_when_it_is_named() {
    let mut session = rig(cold(), 115_200, &[]);
    let set = set_of([System::Gps, System::Beidou].into_iter().collect());
    assert!(session.assist(Some(&set), &at_home()).unwrap().is_complete());
    assert_eq!(verdicts(&session), [(System::Gps, Verdict::Agrees), (System::Beidou, Verdict::Agrees)]);
}

#[test]
fn the_sky_check_sees_orbits_that_were_accepted_and_are_misread() {
    let faults: Vec<_> = (1..=32).map(|prn| Fault::Corrupt(Sat::new(System::Gps, prn).unwrap())).collect();
    let mut session = rig(cold(), 9600, &faults);
    let report = session.assist(Some(&set()), &at_home()).unwrap();
    assert_eq!((report.accepted, verdicts(&session)), (report.total, vec![(System::Gps, Verdict::Disagrees)]));
}

#[test]
fn time_goes_alone_without_a_position_and_not_at_all_if_unwanted() {
    let mut session = rig(cold(), 9600, &[]);
    let report = session.assist(Some(&set()), &options(|o| o.send_time = false)).unwrap();
    assert!(report.is_complete() && session.link().receiver().clock_error_us().is_none());
    let report = session.assist(None, &Options::default()).unwrap();
    assert_eq!((report.time, report.position, report.is_complete()), (Answer::Accepted, Answer::NotSent, true));
    assert!(session.link().receiver().clock_error_us().is_some() && session.link().receiver().position().is_none());
}

#[test]
fn a_refusal_counts_against_its_own_satellite_however_late_the_answers_are() {
    for late_ms in [0, 700, 1950, 2500, 4300] {
        let mut session = rig(cold(), 9600, &[Fault::Refuse(highest()), Fault::LateAcks(late_ms), Fault::Indoors]);
        let report = session.assist(Some(&set()), &at_home()).unwrap();
        assert_eq!(not_accepted(&session), [format!("{} ephemeris: refused", highest())], "{late_ms} ms");
        assert_eq!((report.resent, report.is_complete()), (2, false));
    }
}

#[test]
fn lost_messages_are_sent_again() {
    let mut session = rig(cold(), 9600, &[Fault::LostInput(15)]);
    session.link_mut().wire.seed(1);
    let report = session.assist(Some(&set()), &at_home()).unwrap();
    assert!(report.is_complete() && report.resent > 0, "{report:?}");
}

#[test]
fn without_acknowledgements_each_message_is_sent_once_and_the_user_is_told_why() {
    let mut session = rig(cold(), 9600, &[BEHIND_GPSD]);
    let notices = observe(&mut session, notice);
    let report = session.assist(Some(&set()), &at_home()).unwrap();
    assert_eq!(notices(), [Notice::AcknowledgementsLost]);
    assert_eq!((report.sent, report.accepted, report.resent, report.acknowledged), (report.total, 0, 0, false));
    assert_eq!((report.time, report.clock, report.is_complete()), (Answer::Unanswered, ClockCheck::Confirmed, true));
    assert!(session.last_injection().records.iter().all(|record| record.outcome == Outcome::Sent));
    assert_eq!(session.link().receiver().satellites().count() + 2, report.total);
    assert_eq!(verdicts(&session), [(System::Gps, Verdict::Agrees)]);
    // The messages do not wait for the three fences that find it out, each behind a second of NMEA.
    let is_message = |(bytes, _): &&(Vec<u8>, u64)| bytes.starts_with(b"\xBA\xCE") && bytes[4] == 0x08;
    let (_, last_us) = session.link().writes.iter().rfind(is_message).unwrap();
    assert!(*last_us < 2_200_000 + report.total as u64 * 111_000, "{last_us} for {}", report.total);
}

#[test]
fn without_acknowledgements_or_a_clock_that_agrees_it_is_not_complete() {
    for fault in [Fault::LostInput(100), Fault::NoClock] {
        let report = rig(cold(), 9600, &[BEHIND_GPSD, fault, Fault::Indoors]).assist(Some(&set()), &at_home()).unwrap();
        assert_eq!((report.clock, report.is_complete()), (ClockCheck::Unconfirmed, false), "{fault}");
    }
}

#[test]
fn a_receiver_that_does_not_hear_or_does_not_speak_is_an_error_and_a_silent_one_is_sent_no_orbit() {
    for (fault, advice) in [(Fault::Deaf, "check the TX wire"), (Fault::Mute, "check its power")] {
        let mut session = rig(cold(), 9600, &[fault]);
        let error = session.assist(Some(&set()), &at_home()).unwrap_err();
        assert!(error.kind() == ErrorKind::NoAnswer && error.to_string().contains(advice), "{error}");
        let report = session.last_report();
        assert_eq!((report.accepted, report.sent > 0), (0, fault == Fault::Deaf));
    }
}
