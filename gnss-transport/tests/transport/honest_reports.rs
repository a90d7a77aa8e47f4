//! Receivers that tempt a report to claim too much, or too little.

use std::time::Duration;

use gnss_codec::assistance::Assistance;
use gnss_codec::teseo::Packed;
use gnss_proto::select::{Criteria, Omitted};
use gnss_proto::{Kind, System, Systems};
use gnss_sim::{Fault, Line, Manners, Output, Receiver, Teseo};
use gnss_transport::inject::{Answer, ClockCheck, Options, Outcome, RecordReport};
use gnss_transport::link::Link;
use gnss_transport::teseo::EnabledSystems;
use gnss_transport::{ErrorKind, LineOptions, Notice, Procedure, Start, Step};

use crate::assisting::set_of;
use crate::support::*;

#[test]
fn records_dated_three_years_ahead_are_different_and_not_superseded() {
    for (manners, send_time) in MANNERS.into_iter().flat_map(|manners| [(manners, true), (manners, false)]) {
        let slots = all_slots();
        let mut session = teseo(manners, 115_200, &[Fault::Ahead]);
        let report = session.assist_with(&slots, &options(|o| o.send_time = send_time)).unwrap();
        assert_eq!((report.different, report.superseded, report.is_complete()), (slots.len(), 0, false));
    }
}

#[test]
fn a_later_record_supersedes_only_while_it_is_valid() {
    // START is 10:15, and GPS's epochs are the even hours.
    for (ahead_s, outcome) in [(7200, "superseded"), (14_400, "different")] {
        let mut receiver = Teseo::new(Manners::St, START);
        receiver.hold(*gps_slots(1, START.plus_seconds(ahead_s))[0].packed());
        let (mut session, slots) = (on_teseo(receiver, 9600, &[]), gps_slots(1, START));
        session.assist_with(&slots, &options(|o| o.send_time = false)).unwrap();
        assert_eq!(outcomes(&session), [outcome], "{ahead_s} s ahead");
    }
}

#[test]
fn our_own_prediction_does_not_supersede_a_real_record() {
    let later = gps_slots(1, START.plus_seconds(7200))[0].packed().to_record().unwrap();
    let (mut receiver, slots) = (Teseo::new(Manners::St, START), gps_slots(1, START));
    receiver.hold(Packed::from_record(&later.marked_predicted()).unwrap());
    let mut session = on_teseo(receiver, 9600, &[]);
    session.assist_with(&slots, &Options::default()).unwrap();
    assert_eq!(outcomes(&session), ["different"]);
}

#[test]
fn a_later_record_with_an_impossible_orbit_does_not_supersede() {
    let mut bytes = gps_slots(1, START.plus_seconds(7200))[0].packed().bytes().to_vec();
    bytes[40..44].fill(0);
    let (mut receiver, slots) = (Teseo::new(Manners::St, START), gps_slots(1, START));
    receiver.hold(Packed::from_bytes(Kind::Ephemeris, 1, &bytes).unwrap());
    let mut session = on_teseo(receiver, 9600, &[]);
    session.assist_with(&slots, &Options::default()).unwrap();
    assert_eq!(outcomes(&session), ["different"]);
}

#[test]
fn a_refused_time_and_the_right_time_of_day_in_1980_disagree() {
    for manners in MANNERS {
        let report = teseo(manners, 9600, &[Fault::RefuseTime]).assist(None, &Options::default()).unwrap();
        assert_eq!((report.time, report.is_complete()), (Answer::Refused, false));
        // START is on the first day of GPS week 2450.
        assert!((report.clock.error_s().unwrap() + 2450 * 604_800).abs() <= 1, "{report:?}");
        assert!(report.clock.to_string().starts_with("the receiver's clock is off by -14817"));
    }
}

#[test]
fn a_date_1024_weeks_behind_is_named_whichever_time_scale_the_receiver_takes() {
    for faults in [&[Fault::Rollover][..], &[Fault::Rollover, Fault::GpsTime]] {
        let mut session = teseo(Manners::St, 9600, faults);
        let notices = observe(&mut session, notice);
        let report = session.assist(None, &Options::default()).unwrap();
        assert_eq!((report.clock, report.sent_gps_time), (ClockCheck::WeeksBehind(1024), faults.len() == 2));
        assert!(notices().last().unwrap().to_string().contains("date is 1024 weeks behind"));
    }
}

/// Answers the time with a fixed reply, and prints fixed sentences 300 ms apart.
struct Scripted(&'static str, Vec<&'static str>, u64);

fn sentence(body: &str) -> String {
    format!("${body}*{:02X}\r\n", body.bytes().fold(0, |sum, byte| sum ^ byte))
}

impl Receiver for Scripted {
    fn command(&mut self, _: &Line<'_>, out: &mut Output) {
        out.reply(sentence(self.0));
    }

    fn next_tick_us(&self) -> Option<u64> {
        (!self.1.is_empty()).then_some(self.2 + 300_000)
    }

    fn tick(&mut self, now_us: u64, out: &mut Output) {
        self.2 = now_us;
        out.periodic(sentence(self.1.remove(0)));
    }
}

#[test]
fn a_sentence_with_a_date_outranks_one_without() {
    let (ok, error) = ("PSTMINITTIMEOK", "PSTMINITTIMEERROR");
    let (gga, gga_with_fix) =
        ("GPGGA,101501.000,,,,,0,00,,,M,,M,,", "GPGGA,101501,4807.0,N,01131.0,E,1,07,1.0,9.0,M,,,,");
    let (rmc_1980, rmc_today) = ("GPRMC,101501.000,V,,,,,,,060180,,,N", "GPRMC,101501.000,V,,,,,,,201226,,,N");
    for (reply, output, clock, complete) in [
        (error, vec![gga, rmc_1980, gga], "off", false),
        (error, vec![gga], "unconfirmed", false),
        (error, vec![gga_with_fix], "confirmed", true),
        (error, vec![rmc_today], "confirmed", true),
        (ok, vec![gga], "confirmed", true),
        (ok, vec![gga, "GPZDA,101501.00,19,12,2026,,"], "off", true),
        (ok, vec![gga, "GPZDA,101501.00,06,05,2007,,"], "weeks-behind", true),
        (ok, vec![rmc_1980, rmc_today], "confirmed", true),
    ] {
        let mut session = on_teseo(Scripted(reply, output.clone(), 0), 9600, &[]);
        session.identify().unwrap();
        let report = session.assist(None, &Options::default()).unwrap();
        assert_eq!((report.clock.name(), report.is_complete()), (clock, complete), "{reply} {output:?}");
    }
}

#[test]
fn a_busy_module_has_all_61_records_verified_without_a_resend_and_saved() {
    for (manners, start_us) in MANNERS.into_iter().flat_map(|manners| [0, 350_000, 800_000].map(|us| (manners, us))) {
        for faults in [&[Fault::Busy][..], &[Fault::Busy, Fault::NoVersion]] {
            let (mut session, slots) = (teseo(manners, 9600, faults), some_slots(29, 32));
            session.link_mut().now_us = start_us;
            let case = format!("{manners:?} {start_us} {faults:?}");
            let report = session.assist_with(&slots, &Options::default()).unwrap();
            assert_eq!((report.verified, report.resent, report.is_complete()), (61, 0, true), "{case}");
            // The queue is still full.
            assert_eq!(session.save().expect(&case).messages(), 61, "{case}");
        }
    }
}

#[test]
fn a_system_that_comes_back_missing_may_be_off_and_is_not_sent_again() {
    for manners in MANNERS {
        let mut session = teseo(manners, 115_200, &[Fault::SystemOff(System::Galileo), Fault::NoSettings]);
        let (notices, slots) = (observe(&mut session, notice), all_slots());
        let report = session.assist_with(&slots, &Options::default()).unwrap();
        assert_eq!(notices(), [Notice::SystemMayBeOff(System::Galileo)]);
        assert_eq!((report.missing_systems, report.resent), (Systems::NONE.with(System::Galileo), 0));
        let is_galileo = |record: &RecordReport| record.subject.sat().unwrap().system() == System::Galileo;
        let expected = |record| if is_galileo(record) { Outcome::Missing } else { Outcome::Verified };
        let records = &session.last_injection().records;
        assert!(records.iter().all(|record| record.outcome == expected(record)) && !report.is_complete());
    }
}

#[test]
fn a_receiver_that_stores_nothing_is_not_said_to_have_a_system_off() {
    let slots = some_slots(20, 0);
    let report =
        teseo(Manners::St, 115_200, &[Fault::Forgetful(100)]).assist_with(&slots, &Options::default()).unwrap();
    assert_eq!((report.missing_systems, report.resent), (Systems::NONE, 40));
}

/// The answer, and how long it took.
fn enabled_systems(manners: Manners, faults: &[Fault]) -> (Option<Systems>, u64) {
    let mut link = Virtual::new(Teseo::new(manners, START), 9600, faults);
    let mut line: gnss_transport::Line = gnss_transport::Line::new(LineOptions::new(Some(9600)));
    let (mut query, mut buffer) = (EnabledSystems::new(), [0; 256]);
    while link.now_us < 5 * SECOND_US {
        match line.poll(&mut query, link.now_us, &mut |_| {}) {
            Step::Write { bytes, .. } => {
                let count = link.write(bytes).unwrap();
                line.handle_written(count, link.now_us);
            }
            Step::Wait { deadline_us } => {
                let count =
                    link.read(&mut buffer, std::time::Duration::from_micros(deadline_us - link.now_us)).unwrap();
                line.handle_input(&mut query, &buffer[..count], link.now_us, &mut |_| {});
            }
            Step::Done => return (query.result().unwrap(), link.now_us),
        }
    }
    panic!("the query did not end");
}

#[test]
fn a_teseo_says_which_systems_are_on_in_either_form_of_reply() {
    let all = [System::Gps, System::Glonass, System::Galileo, System::Beidou, System::Qzss];
    for (manners, off) in MANNERS.into_iter().flat_map(|manners| all.map(|off| (manners, off))) {
        for form in [&[][..], &[Fault::ShortSettings]] {
            let (systems, took_us) = enabled_systems(manners, &[form, &[Fault::SystemOff(off)]].concat());
            assert_eq!(systems, Some(all.into_iter().filter(|&system| system != off).collect()));
            assert!(took_us < 150_000, "{took_us}");
        }
    }
}

#[test]
fn a_teseo_that_does_not_say_delays_the_injection_little() {
    for manners in MANNERS {
        for (faults, most_us) in
            [(&[Fault::NoSettings][..], 250_000), (&[Fault::Mute], 400_000), (&[Fault::Deaf, Fault::Flood], 2_100_000)]
        {
            let (systems, took_us) = enabled_systems(manners, faults);
            assert!(systems.is_none() && took_us <= most_us, "{faults:?}: {systems:?} after {took_us}");
        }
    }
}

#[test]
fn a_session_leaves_out_the_systems_that_a_teseo_says_are_off() {
    let set = set_of(&[Kind::Ephemeris], START);
    for manners in MANNERS {
        let mut session = teseo(manners, 9600, &[Fault::SystemOff(System::Beidou)]);
        let report = session.assist(Some(&set), &Options::default()).unwrap();
        assert!(report.is_complete() && report.verified > 15, "{report:?}");
        let decisions = session.last_injection().selection.as_ref().unwrap().decisions();
        let off = decisions.iter().filter(|decision| decision.omitted == Some(Omitted::SystemOff));
        let systems: Systems = off.map(|decision| decision.record().sat().system()).collect();
        assert_eq!(systems, Systems::NONE.with(System::Beidou));
    }
}

#[test]
fn a_timed_start_with_nothing_to_send_does_not_report_the_injection_before_it() {
    let mut session = teseo(Manners::St, 115_200, &[]);
    assert_eq!(session.assist_with(&some_slots(2, 0), &Options::default()).unwrap().verified, 2);
    let empty = Assistance::new(Criteria::new(START));
    let error = session.time_first_fix(Start::Warm, Some(&empty), &Options::default(), Duration::from_secs(60));
    assert_eq!((error.unwrap_err().kind(), session.last_report().total), (ErrorKind::NoData, 0));
}
