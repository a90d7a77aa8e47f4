//! Time, position, the engine, and the ways out of an injection.

use std::panic::{AssertUnwindSafe, catch_unwind};

use gnss_codec::sentence::Sentence;
use gnss_codec::teseo::Command;
use gnss_proto::{GpsTime, Position};
use gnss_sim::{Fault, Manners, Teseo};
use gnss_transport::inject::{Answer, Clock, ClockCheck, Engine, Inject, Options, TimeScale};
use gnss_transport::link::Link;
use gnss_transport::{
    ErrorKind, Event, Failure, Line, LineOptions, Notice, Procedure, Progress, Receiver, Stage, Start, Step,
};

use crate::support::*;

#[test]
fn time_goes_first_then_ephemerides_then_almanacs_and_all_are_verified() {
    for (manners, baud) in MANNERS.into_iter().flat_map(|manners| [(manners, 9600), (manners, 115_200)]) {
        let mut session = on_teseo(Teseo::new(manners, START).with_sky(sky()), baud, &[]);
        let slots = all_slots();
        let report = session.assist_with(&slots, &options(|o| o.position = Some(here()))).unwrap();
        assert!(slots.len() > 140 && report.is_complete(), "{report:?}");
        assert_eq!((report.sent, report.verified, report.resent), (slots.len(), slots.len(), 0));
        assert_eq!((report.position, report.clock), (Answer::Accepted, ClockCheck::Confirmed));

        let mut order: Vec<_> = session.link().injected().iter().map(Sent::address).collect();
        order.dedup();
        assert_eq!(order[..3], ["PSTMINITGPS", "PSTMEPHEM", "PSTMALMANAC"]);
        // Without an echo, a probe confirms the end of each dump. One is also sent if a full line holds the dump up.
        let after_dump = (manners == Manners::Quectel || baud == 9600).then_some("PSTMGETSWVER");
        let dumps = ["PSTMDUMPEPHEMS", "PSTMDUMPALMANAC"].into_iter().flat_map(|dump| [Some(dump), after_dump]);
        assert_eq!((order[3], &order[4..]), ("PSTMGETSWVER", &dumps.flatten().collect::<Vec<_>>()[..]));
        assert_eq!(session.link().receiver().records().count(), slots.len());
    }
}

#[test]
fn the_machine_with_its_line_takes_under_a_kilobyte() {
    assert!(size_of::<(Inject<'_>, Line)>() <= 1024);
}

#[test]
fn the_time_is_stamped_when_it_is_sent() {
    let mut session = teseo(Manners::St, 9600, &[]);
    session.link_mut().now_us = 10_400_000;
    session.assist(None, &Options::default()).unwrap();
    assert!(session.link().sent[0].text.starts_with("$PSTMINITTIME,20,12,2026,10,15,11*"));
}

#[test]
fn a_refused_position_falls_back_to_the_time_alone_and_says_so() {
    let mut session = on_teseo(Teseo::new(Manners::Quectel, START).with_fix(), 9600, &[]);
    let notices = observe(&mut session, notice);
    let report = session.assist_with(&some_slots(3, 0), &options(|o| o.position = Some(here()))).unwrap();
    assert_eq!((report.position, report.time, report.is_complete()), (Answer::Refused, Answer::Accepted, true));
    assert_eq!(notices(), [Notice::PositionRefused]);
    assert!(session.link().receiver().stats().time_set_us.is_some());
}

#[test]
fn a_refused_time_is_not_a_success() {
    let report = teseo(Manners::St, 9600, &[Fault::Errors(100)]).assist(None, &Options::default()).unwrap();
    assert_eq!((report.time, report.is_complete()), (Answer::Refused, false));
}

#[test]
fn a_receiver_that_takes_gps_time_is_sent_gps_time() {
    for manners in MANNERS {
        let mut session = teseo(manners, 9600, &[Fault::GpsTime]);
        let report = session.assist_with(&some_slots(1, 0), &options(|o| o.suspend_engine = true)).unwrap();
        assert_eq!((report.sent_gps_time, report.clock), (true, ClockCheck::Confirmed));
        assert!(session.link().receiver().clock_error_us().unwrap().abs() < 1_000_000);
    }
}

#[test]
fn a_chosen_scale_is_kept_and_a_wrong_clock_reported() {
    for (scale, faults, off_s) in [(TimeScale::Utc, &[Fault::GpsTime][..], -18), (TimeScale::Gps, &[], 18)] {
        let report = teseo(Manners::St, 9600, faults).assist(None, &options(|o| o.time_scale = scale)).unwrap();
        assert!(matches!(report.clock, ClockCheck::Off(shown_s) if (shown_s - off_s).abs() <= 1), "{report:?}");
    }
}

#[test]
fn a_receiver_that_shows_no_clock_is_unconfirmed_and_no_failure() {
    let report =
        teseo(Manners::St, 9600, &[Fault::NoClock]).assist_with(&some_slots(2, 0), &Options::default()).unwrap();
    assert_eq!((report.clock, report.is_complete()), (ClockCheck::Unconfirmed, true));
}

#[test]
fn a_time_before_2018_is_refused_before_anything_is_sent() {
    let mut session = teseo(Manners::St, 9600, &[]);
    session.set_time(GpsTime::from_week(1900, 0));
    let error = session.assist(None, &Options::default()).unwrap_err();
    assert!(error.to_string().contains("year is 2016, allowed 2018 to 9999"), "{error}");
    assert!(session.link().sent.is_empty());
}

#[test]
fn nothing_is_lost_and_time_goes_first_when_input_is_ignored_for_800_ms_after_a_restart() {
    for (manners, by_us) in MANNERS.into_iter().flat_map(|manners| [(manners, true), (manners, false)]) {
        let mut session = teseo(manners, 9600, &[Fault::DeafAfterRestart(800)]);
        if by_us {
            session.restart(Start::Cold).unwrap();
        } else {
            session.link_mut().write(b"$PSTMCOLD\r\n").unwrap();
            session.link_mut().now_us = 50_000;
        }
        let slots = some_slots(8, 2);
        session.assist_with(&slots, &options(|o| (o.verify, o.position) = (false, Some(here())))).unwrap();
        let (teseo, stats) = (session.link().receiver(), session.link().receiver().stats());
        assert_eq!((teseo.records().count(), stats.records_lost), (10, 0), "{manners:?} {by_us}");
        assert!(stats.time_set_us.unwrap() < stats.first_record_us.unwrap());
    }
}

#[test]
fn all_is_sent_again_to_a_receiver_that_talked_but_did_not_listen() {
    for manners in MANNERS {
        let mut session = teseo(manners, 9600, &[Fault::DeafAfterRestart(1500), Fault::Flood]);
        session.link_mut().write(b"$PSTMCOLD\r\n").unwrap();
        session.link_mut().now_us = 50_000;
        let report = session.assist_with(&some_slots(4, 0), &options(|o| o.verify = false)).unwrap();
        assert_eq!((report.time, session.link().receiver().records().count()), (Answer::Accepted, 4));
    }
}

#[test]
fn a_position_is_never_written_with_60_minutes() {
    let mut session = teseo(Manners::St, 9600, &[]);
    session.assist(None, &options(|o| o.position = Position::new(47.9999999, -0.5, -20.0).ok())).unwrap();
    assert!(session.link().sent[0].text.starts_with("$PSTMINITGPS,4800.000,N,00030.000,W,-0020,"));
}

#[test]
fn the_manuals_longitude_of_64_minutes_is_refused_as_input() {
    let example = Sentence::parse(b"$PSTMINITGPS,4811.365,N,01164.123,E,0530,23,02,2018,09,44,12").unwrap();
    assert!(Command::parse(&example).unwrap_err().to_string().contains("minutes is 64"));
}

#[test]
fn a_cancel_after_record_2_of_5_restarts_the_suspended_engine() {
    for manners in MANNERS {
        let mut session = teseo(manners, 9600, &[]);
        let canceller = session.canceller();
        session.set_observer(move |event| {
            if matches!(event, Event::Progress(Progress { stage: Stage::Sending, done: 2, total: 5, .. })) {
                canceller.cancel();
            }
        });
        let slots = some_slots(5, 0);
        let error = session.assist_with(&slots, &options(|o| o.suspend_engine = true)).unwrap_err();
        assert_eq!((error.kind(), session.last_report().engine), (ErrorKind::Cancelled, Engine::Restarted));
        assert_eq!(outcomes(&session), ["sent", "sent", "unsent", "unsent", "unsent"]);
        let addresses: Vec<_> = session.link().injected().iter().map(Sent::address).collect();
        assert_eq!(addresses[1..], ["PSTMGPSSUSPEND", "PSTMEPHEM", "PSTMEPHEM", "PSTMGPSRESTART"]);
        assert!(!session.link().receiver().is_suspended());

        session.set_observer(|_| {});
        assert!(session.assist_with(&slots, &Options::default()).unwrap().is_complete());
    }
}

#[test]
fn a_deadline_a_link_error_and_a_panic_all_restart_the_engine() {
    for way_out in 0..3 {
        let mut session = teseo(Manners::Quectel, 9600, &[]);
        let mut options = options(|o| o.suspend_engine = true);
        match way_out {
            0 => options.timeout_ms = 500,
            1 => session.link_mut().glitch_us = Some(500_000),
            _ => session.set_observer(|event| assert!(!matches!(event, Event::Progress(_)), "the observer fails")),
        }
        let result = catch_unwind(AssertUnwindSafe(|| session.assist_with(&some_slots(9, 0), &options)));
        let kind = result.ok().map(|result| result.unwrap_err().kind());
        assert_eq!(kind, [Some(ErrorKind::TimedOut), Some(ErrorKind::Io), None][way_out]);
        assert!(session.link().addresses().contains(&"PSTMGPSSUSPEND"));
        assert!(!session.link().receiver().is_suspended() && session.link().now_us < 2 * SECOND_US);
    }
}

#[test]
fn a_cancel_before_the_call_is_not_lost() {
    let mut session = teseo(Manners::St, 9600, &[]);
    session.canceller().cancel();
    assert_eq!(session.assist_with(&some_slots(1, 0), &Options::default()).unwrap_err().kind(), ErrorKind::Cancelled);
    assert!(session.link().sent.is_empty());
}

#[test]
fn a_receiver_that_falls_silent_or_is_unplugged_half_way_is_an_error() {
    for (fault, kind) in [(Fault::MuteAfter(500), ErrorKind::NoAnswer), (Fault::Unplug(500), ErrorKind::Disconnected)] {
        let mut session = teseo(Manners::St, 9600, &[fault]);
        assert_eq!(session.assist_with(&some_slots(6, 0), &Options::default()).unwrap_err().kind(), kind);
        assert_eq!(session.last_report().verified, 0);
        assert!(session.link().now_us < 10 * SECOND_US);
    }
}

#[test]
fn the_host_still_gets_the_other_sentences() {
    let mut session =
        open(Virtual::new(Teseo::new(Manners::St, START), 115_200, &[]), &known(Receiver::Teseo, 115_200));
    let messages = observe(&mut session, |event| match event {
        Event::Message(frame) => Some(String::from_utf8_lossy(frame.bytes).into_owned()),
        _ => None,
    });
    session.assist_with(&all_slots(), &Options::default()).unwrap();
    let (messages, seconds) = (messages(), (session.link().now_us + 250_000) / SECOND_US);
    // The last second's may still be queued behind the dump.
    let count = messages.iter().filter(|text| text[3..].starts_with("RMC")).count() as u64;
    assert!((seconds - 1..=seconds).contains(&count), "{count} in {seconds} s");
    assert!(seconds >= 5 && messages.iter().all(|text| !text.starts_with("$PSTM")), "{messages:?}");
}

#[test]
fn the_callers_leap_count_decides_the_utc_that_is_sent() {
    let mut session = teseo(Manners::St, 9600, &[]);
    session.set_time(gnss_testkit::utc("2026-12-31T23:59:59Z"));
    session.set_leap_seconds(gnss_proto::LeapSeconds::fixed(20).unwrap());
    session.assist(None, &options(|o| o.verify = false)).unwrap();
    assert!(session.link().sent[0].text.starts_with("$PSTMINITTIME,31,12,2026,23,59,57*"));
}

#[test]
fn a_finished_machine_keeps_its_result_however_it_is_driven_on() {
    let (mut line, mut slots): (Line, _) = (Line::new(LineOptions::new(None)), some_slots(1, 0));
    let mut inject = Inject::new(&mut slots, &options(|o| o.verify = false), Clock::new(START, 0)).unwrap();
    for now_us in [0, 20_000] {
        assert!(matches!(line.poll(&mut inject, now_us, &mut |_| {}), Step::Write { .. }));
        line.handle_written(usize::MAX, now_us);
        line.handle_input(&mut inject, b"$PSTMINITTIMEOK*11\r\n", now_us, &mut |_| {});
    }
    assert_eq!(line.poll(&mut inject, 40_000, &mut |_| {}), Step::Done);
    inject.stop(Failure::Cancelled);
    assert_eq!(line.poll(&mut inject, u64::MAX, &mut |_| {}), Step::Done);
    assert!(inject.result().unwrap().is_complete());
}

#[test]
fn a_link_that_fails_twice_and_recovers_leaves_no_message_for_the_next_call() {
    /// Its writes fail from the suspend on, until it is mended.
    struct Failing(Virtual<gnss_sim::Teseo>, bool);
    impl Link for Failing {
        fn read(&mut self, buffer: &mut [u8], timeout: std::time::Duration) -> std::io::Result<usize> {
            self.0.read(buffer, timeout)
        }
        fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
            if self.1 && self.0.addresses().contains(&"PSTMGPSSUSPEND") {
                return Err(std::io::Error::other("a fault"));
            }
            self.0.write(bytes)
        }
        fn baud(&self) -> Option<u32> {
            self.0.baud()
        }
        fn now_us(&self) -> u64 {
            self.0.now_us
        }
    }
    let link = Failing(Virtual::new(gnss_sim::Teseo::new(Manners::St, START), 9600, &[]), true);
    let mut session = open(link, &known(gnss_transport::Receiver::Teseo, 9600));
    let suspending = options(|options| options.suspend_engine = true);
    assert_eq!(session.assist_with(&some_slots(3, 0), &suspending).unwrap_err().kind(), ErrorKind::Io);
    session.link_mut().1 = false;
    session.link_mut().0.now_us += 5 * SECOND_US;
    assert_eq!(session.assist_with(&some_slots(3, 0), &suspending).unwrap().verified, 3);
}
