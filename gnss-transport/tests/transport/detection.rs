//! Finding the receiver and its baud rate, and listening.

use std::ops::ControlFlow;
use std::time::Duration;

use gnss_sim::{Fault, Manners, Teseo};
use gnss_transport::inject::Options;
use gnss_transport::link::Link;
use gnss_transport::teseo::Stagps;
use gnss_transport::{ErrorKind, Receiver, Session, SessionOptions, Start};

use crate::support::*;

/// A session that starts at 9600 baud, as a port does.
pub(crate) fn unknown<R: gnss_sim::Receiver>(receiver: R, baud: u32, faults: &[Fault]) -> Session<Virtual<R>> {
    let mut link = Virtual::new(receiver, baud, faults);
    link.set_baud(9600).unwrap();
    open(link, &SessionOptions::default())
}

#[test]
fn a_teseo_is_found_at_every_rate_and_then_paced_for_it() {
    for baud in [4800, 9600, 14_400, 19_200, 38_400, 57_600, 115_200, 230_400, 460_800, 921_600] {
        let mut session = unknown(Teseo::new(Manners::Quectel, START), baud, &[]);
        let identity = session.identify().unwrap();
        assert_eq!((identity.receiver, identity.baud), (Receiver::Teseo, Some(baud)));
        assert_eq!(identity.version, "BINIMG_SIMULATED");
        let report = session.assist_with(&some_slots(3, 0), &Options::default()).unwrap();
        // At 4800 baud its NMEA is more than the line carries, so the answer to the time is overdue.
        assert_eq!((report.verified, report.resent), (3, if baud == 4800 { 3 } else { 0 }), "{baud}");
    }
}

#[test]
fn a_mute_port_fails_within_15_s_whatever_is_given_and_says_what_to_check() {
    for (receiver, baud) in [None, Some(Receiver::Teseo)].into_iter().flat_map(|r| [(r, None), (r, Some(9600))]) {
        let mut settings = SessionOptions::default();
        (settings.receiver, settings.baud) = (receiver, baud);
        let mut session = open(Virtual::new(Teseo::new(Manners::St, START), 9600, &[Fault::Mute]), &settings);
        let error = session.assist_with(&all_slots(), &options(|o| o.suspend_engine = true)).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::NoAnswer);
        assert!(error.to_string().contains("check its power, the RX and TX wires"), "{error}");
        assert!(session.link().now_us < 13 * SECOND_US);
    }
}

#[test]
fn one_that_streams_nmea_and_answers_no_probe_is_unrecognised_with_what_was_heard() {
    let mut session = unknown(Teseo::new(Manners::St, START), 115_200, &[Fault::Deaf]);
    let error = session.identify().unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Unrecognised);
    let text = error.to_string();
    assert!(text.contains("unrecognised receiver at 115200 baud") && text.contains("heard: $G"), "{text}");
    assert!(session.link().now_us < 13 * SECOND_US);
}

#[test]
fn a_rate_that_is_not_tried_is_reported_with_its_garbage_escaped() {
    let error = unknown(Teseo::new(Manners::St, START), 2400, &[]).identify().unwrap_err().to_string();
    assert!(error.contains("check the baud rate") && error.contains("heard: \\x") && error.is_ascii(), "{error}");
}

#[test]
fn an_unrecognised_receiver_can_still_be_listened_to() {
    let mut session = unknown(Teseo::new(Manners::St, START), 38_400, &[Fault::Deaf]);
    let mut heard = Vec::new();
    let keep = |bytes: &[u8]| {
        heard.extend_from_slice(bytes);
        ControlFlow::Continue(())
    };
    session.listen(Some(Duration::from_secs(3)), keep).unwrap();
    assert_eq!(String::from_utf8_lossy(&heard).matches("RMC,").count(), 3);
}

#[test]
fn listening_at_a_given_rate_sends_nothing_and_ends_by_a_break_or_a_cancel() {
    let mut session = teseo(Manners::St, 9600, &[Fault::Mute]);
    session.listen(None, |_| ControlFlow::Break(())).unwrap();
    let canceller = session.canceller();
    let cancel = |_: &[u8]| {
        canceller.cancel();
        ControlFlow::Continue(())
    };
    assert_eq!(session.listen(None, cancel).unwrap_err().kind(), ErrorKind::Cancelled);
    assert!(session.link().sent.is_empty() && session.link().now_us <= 100_000);
}

#[test]
fn a_call_that_the_receiver_lacks_is_refused_without_sending() {
    let mut session = teseo(Manners::St, 9600, &[]);
    let error = session.set_raw_output(true, true).unwrap_err();
    assert_eq!(error.to_string(), "link: a Teseo receiver cannot switch raw output");
    assert!(error.kind() == ErrorKind::Unsupported && session.link().sent.is_empty());
}

#[test]
fn a_teseo_that_knows_only_quectels_commands_is_found_and_served() {
    for manners in MANNERS {
        let mut session = unknown(Teseo::new(manners, START), 38_400, &[Fault::NoVersion]);
        let identity = session.identify().unwrap();
        assert_eq!((identity.receiver, identity.baud, &*identity.version), (Receiver::Teseo, Some(38_400), ""));
        session.restart(Start::Warm).unwrap();
        let report = session.assist_with(&some_slots(3, 2), &options(|o| o.send_time = false)).unwrap();
        assert_eq!(report.verified, 5);
        assert_eq!(session.save().unwrap().messages(), 5);
        session.stagps(Stagps::Enable).unwrap();
        assert!(session.link().receiver().stagps().enabled);
    }
}
