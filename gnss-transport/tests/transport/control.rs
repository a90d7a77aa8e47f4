//! Restarts, STAGPS and the time to first fix.

use std::time::Duration;

use gnss_sim::{Fault, Line, Manners, Output, Receiver, Teseo};
use gnss_transport::inject::Options;
use gnss_transport::teseo::Stagps;
use gnss_transport::{ErrorKind, Notice, Start};

use crate::support::*;

const MINUTE: Duration = Duration::from_secs(60);

#[test]
fn stagps_goes_through_the_vendors_procedure() {
    for manners in MANNERS {
        let mut session = teseo(manners, 9600, &[Fault::DeafAfterRestart(800)]);
        let error = session.stagps(Stagps::Start).unwrap_err();
        assert!(error.kind() == ErrorKind::Refused && error.to_string().contains("enabled"), "{error}");

        session.stagps(Stagps::Enable).unwrap();
        assert!(session.link().receiver().stagps().enabled);
        let lost = session.link().receiver().stats().commands_lost;
        session.stagps(Stagps::Start).unwrap();
        assert_eq!(session.link().receiver().stats().commands_lost, lost, "the module was back");
        assert_eq!(session.stagps_status(None), Ok(1));
        assert_eq!(session.stagps_status(Some(Duration::from_secs(2))).unwrap_err().kind(), ErrorKind::TimedOut);
        assert_eq!(session.stagps_status(Some(MINUTE)), Ok(0));

        session.stagps(Stagps::Clear).unwrap();
        assert_eq!(session.stagps_status(None), Ok(1));
        session.stagps(Stagps::Suspend).unwrap();
        assert!(!session.link().receiver().stagps().running);
        session.stagps(Stagps::Disable).unwrap();
        assert!(!session.link().receiver().stagps().enabled);
    }
}

#[test]
fn an_error_reply_stops_a_stagps_change_and_names_the_command() {
    let commands = [(Stagps::Enable, "PSTMCFGAGPS"), (Stagps::Clear, "PSTMSTAGPSINVALIDATE")];
    for (change, command) in commands {
        let mut session = teseo(Manners::St, 9600, &[Fault::Errors(100)]);
        assert_eq!(session.stagps(change).unwrap_err().to_string(), format!("link: the receiver refused {command}"));
        assert_eq!(session.link().addresses(), [command]);
    }
    let refused_save = (0..20).any(|seed| {
        let mut session = teseo(Manners::St, 9600, &[Fault::Errors(50)]);
        session.link_mut().wire.seed(seed);
        let refused = session.stagps(Stagps::Enable).is_err_and(|error| error.to_string().ends_with("PSTMSAVEPAR"));
        refused && session.link().receiver().stats().restarts == 0
    });
    assert!(refused_save);
}

#[test]
fn each_restart_is_sent_once_and_forgets_what_it_should() {
    for (start, command, kept) in
        [(Start::Cold, "PSTMCOLD", 2), (Start::Warm, "PSTMWARM", 2), (Start::Hot, "PSTMHOT", 5)]
    {
        let mut session = teseo(Manners::Quectel, 9600, &[]);
        session.assist_with(&some_slots(3, 2), &options(|_| {})).unwrap();
        session.restart(start).unwrap();
        assert!(session.link().addresses().contains(&command));
        let receiver = session.link().receiver();
        assert_eq!((receiver.stats().restarts, receiver.records().count()), (1, kept));
    }
}

#[test]
fn a_receiver_that_does_not_come_back_times_out() {
    let mut session = teseo(Manners::St, 9600, &[Fault::DeafAfterRestart(60_000)]);
    assert_eq!(session.restart(Start::Cold).unwrap_err().kind(), ErrorKind::TimedOut);
    assert!(session.link().now_us < 11 * SECOND_US);
}

#[test]
fn the_fix_that_is_timed_is_the_receivers_first_after_the_restart() {
    for start in [Start::Cold, Start::Warm, Start::Hot] {
        let faults = [Fault::StaleFix(1900), Fault::DeafAfterRestart(300)];
        let mut session = on_teseo(Teseo::new(Manners::St, START).with_fix(), 115_200, &faults);
        let took_us = session.time_first_fix(start, None, &Options::default(), MINUTE).unwrap().time.as_micros() as u64;
        let true_us = session.link().receiver().fixed_us().unwrap() - session.link().sent[1].start_us;
        assert!(true_us > 2 * SECOND_US && (true_us..true_us + 50_000).contains(&took_us), "{start:?}: {took_us} us");
    }
}

#[test]
fn assistance_follows_the_restart_and_shortens_the_simulated_time() {
    let mut session = on_teseo(Teseo::new(Manners::Quectel, START).with_fix(), 9600, &[Fault::DeafAfterRestart(800)]);
    let unassisted = session.time_first_fix(Start::Cold, None, &Options::default(), MINUTE).unwrap().time;
    let (slots, options) = (some_slots(12, 0), options(|o| o.position = Some(here())));
    let assisted = session.time_first_fix(Start::Cold, Some(&set_with(&slots)), &options, MINUTE).unwrap().time;
    assert!(assisted * 4 < unassisted, "{assisted:?} against {unassisted:?}");
    assert_eq!((session.last_report().verified, session.last_report().resent), (12, 0));
}

#[test]
fn no_fix_in_time_is_an_error_that_leaves_the_engine_running() {
    let mut session = teseo(Manners::St, 9600, &[]);
    let (slots, options) = (all_slots(), options(|o| o.suspend_engine = true));
    let error =
        session.time_first_fix(Start::Cold, Some(&set_with(&slots)), &options, Duration::from_secs(3)).unwrap_err();
    assert!(error.kind() == ErrorKind::TimedOut && error.to_string().contains("a fix"), "{error}");
    assert!(session.last_report().sent > 0 && !session.link().receiver().is_suspended());
}

/// Obeys the command that begins so, or not, and gives no reply to it.
struct Stubborn(Teseo, &'static str, bool);

impl Receiver for Stubborn {
    fn command(&mut self, line: &Line<'_>, out: &mut Output) {
        if !line.bytes.starts_with(self.1.as_bytes()) {
            self.0.command(line, out);
        } else if self.2 {
            self.0.command(line, &mut Output::default());
        }
    }

    fn next_tick_us(&self) -> Option<u64> {
        self.0.next_tick_us()
    }

    fn tick(&mut self, now_us: u64, out: &mut Output) {
        self.0.tick(now_us, out);
    }
}

#[test]
fn a_fix_that_outlasts_a_cold_start_is_not_timed() {
    let mut session = on_teseo(Stubborn(Teseo::new(Manners::St, START).with_fix(), "$PSTMCOLD", false), 9600, &[]);
    assert!(
        session
            .time_first_fix(Start::Cold, None, &Options::default(), MINUTE)
            .unwrap_err()
            .to_string()
            .contains("did not restart")
    );
}

#[test]
fn stagps_is_enabled_with_a_notice_when_the_save_has_no_reply() {
    let mut session = on_teseo(Stubborn(Teseo::new(Manners::Quectel, START), "$PSTMSAVEPAR", true), 9600, &[]);
    let notices = observe(&mut session, notice);
    session.stagps(Stagps::Enable).unwrap();
    assert!(session.link().receiver().0.stagps().enabled);
    assert_eq!(notices(), [Notice::SaveUnconfirmed]);
}
