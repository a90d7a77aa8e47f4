//! Detection, restarts, the first fix, and saving and restoring.

use std::time::Duration;

use gnss_codec::assistance::Assistance;
use gnss_codec::source;
use gnss_proto::Kind;
use gnss_proto::select::Criteria;
use gnss_sim::{Fault, Manners, Teseo};
use gnss_transport::link::Link;
use gnss_transport::{ErrorKind, Event, Receiver, SessionOptions, Start};

use crate::*;

#[test]
fn a_u_blox_is_found_at_any_rate_and_its_setting_is_not_touched() {
    for (baud, generation) in [(9600, 8), (38_400, 9), (115_200, 10), (9600, 7), (38_400, 6), (115_200, 7), (4800, 6)] {
        let kind = if generation < 8 { Receiver::Ublox6 } else { Receiver::Ublox };
        let mut link = Virtual::new(cold(), baud, &[Fault::Generation(generation)]);
        link.set_baud(9600).unwrap();
        let mut session = open(link, &SessionOptions::default());
        let binary = observe(&mut session, |event| match event {
            Event::Sending(bytes @ [0xB5, ..]) => Some(bytes[2..6].to_vec()),
            _ => None,
        });
        let identity = session.identify().unwrap();
        assert_eq!((identity.receiver, identity.baud, &*identity.version), (kind, Some(baud), "SIMULATED"));
        assert!(binary().iter().all(|header| header == &[0x0A, 0x04, 0, 0]));
    }
}

#[test]
fn a_teseo_is_found_before_a_u_blox_is_asked_for() {
    let mut session = open(Virtual::new(Teseo::new(Manners::St, START), 9600, &[]), &SessionOptions::default());
    assert_eq!(session.identify().unwrap().receiver, Receiver::Teseo);
    assert!(session.link().sent.iter().all(|sent| sent.text.is_ascii()));
}

#[test]
fn a_receiver_that_was_named_wrongly_is_named_rightly() {
    let teseo = Virtual::new(Teseo::new(Manners::St, START), 9600, &[]);
    let error = open(teseo, &known(Receiver::Ublox, 9600)).assist(Some(&SET), &at_home()).unwrap_err();
    assert!(error.to_string().contains("no answer as a u-blox receiver: this is a Teseo receiver"), "{error}");

    let error = open(Virtual::new(cold(), 9600, &[]), &known(Receiver::Teseo, 9600)).restart(Start::Hot).unwrap_err();
    assert!(error.to_string().ends_with("this is a u-blox receiver (\"ublox\")"), "{error}");
}

#[test]
fn each_restart_clears_what_it_should() {
    for (start, kinds) in
        [(Start::Hot, &[Kind::Ephemeris, Kind::Almanac][..]), (Start::Warm, &[Kind::Almanac]), (Start::Cold, &[])]
    {
        let mut session = rig(cold().with_fix(), 38_400, &[Fault::DeafAfterRestart(800)]);
        session.restart(start).unwrap();
        let ublox = session.link().receiver();
        let held: std::collections::BTreeSet<_> = ublox.orbits().map(|(_, kind, _)| kind).collect();
        assert!(held.iter().eq(kinds) && ublox.clock_error_us().is_some() == (start != Start::Cold), "{start:?}");
    }
}

/// The simulator's times are invented. This shows only that the assistance reaches it after the restart.
#[test]
fn an_assisted_start_is_timed_and_beats_one_without_help() {
    let mut session = rig(cold().with_fix(), 38_400, &[]);
    let mut time = |set| session.time_first_fix(Start::Cold, set, &at_home(), Duration::from_secs(60)).unwrap().time;
    assert!(time(Some(&*SET)).as_secs() < 6 && time(None).as_secs() > 26);
    assert!(!session.link().receiver().acknowledges());
}

#[test]
fn a_saved_database_restores_the_orbits_after_a_cold_start() {
    let mut session = rig(cold().with_fix(), 115_200, &[]);
    let orbits =
        |session: &Rig| session.link().receiver().orbits().map(|(.., bytes)| bytes.to_vec()).collect::<Vec<_>>();
    let before = orbits(&session);
    let saved = session.save().unwrap();
    assert_eq!((saved.messages(), session.link().receiver().acknowledges()), (before.len(), false));
    session.restart(Start::Cold).unwrap();
    assert_eq!(session.save().unwrap_err().kind(), ErrorKind::NoData);

    let mut set = Assistance::new(Criteria::new(START));
    assert_eq!(source::load(saved.bytes(), &mut set).unwrap().problems, []);
    let report = session.assist(Some(&set), &at_home()).unwrap();
    assert!(report.is_complete() && report.accepted == before.len() && orbits(&session) == before);

    let error = teseo(Manners::St, 9600, &[]).assist(Some(&set), &at_home()).unwrap_err();
    assert!(error.kind() == ErrorKind::NoData && error.to_string().contains("a u-blox's saved database"), "{error}");
}

/// Some of its entries begin with the same four bytes, so their acknowledgements look alike.
#[test]
fn a_real_database_is_sent_whole() {
    let Some(bytes) = gnss_testkit::corpus_bytes("ubx/dbd_m8_20211201.ubx") else { return };
    let mut set = Assistance::new(Criteria::new(START));
    source::load(&bytes[..], &mut set).unwrap();
    let report = rig(cold(), 9600, &[Fault::Generation(8)]).assist(Some(&set), &at_home()).unwrap();
    assert_eq!((report.accepted, report.resent), (83, 0));
}

#[test]
fn a_dump_without_its_closing_count_is_taken_twice_and_a_damaged_one_never() {
    let whole = rig(cold().with_fix(), 115_200, &[]).save().unwrap();
    assert_eq!(rig(cold().with_fix(), 115_200, &[Fault::NoAcks]).save().unwrap(), whole);
    let mut session = rig(cold().with_fix().with_acknowledgements(true), 115_200, &[Fault::Damage(10)]);
    assert_eq!(session.save().unwrap_err().kind(), ErrorKind::Damaged);
}

/// A link that gives another rate than its wire's, or none, as TCP and I2C do.
struct Claiming(Virtual<Ublox>, Option<u32>);

impl Link for Claiming {
    fn read(&mut self, buffer: &mut [u8], timeout: Duration) -> std::io::Result<usize> {
        self.0.read(buffer, timeout)
    }

    fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
        self.0.write(bytes)
    }

    fn baud(&self) -> Option<u32> {
        self.1
    }

    fn now_us(&self) -> u64 {
        self.0.now_us
    }
}

#[test]
fn a_link_of_unknown_rate_is_paced_by_the_answers_and_the_time_stays_as_good_as_claimed() {
    for claimed in [None, Some(9600)] {
        let link = Virtual::new(cold(), 38_400, &[Fault::QuietTime, Fault::SlowInput(15)]);
        let mut session = open(Claiming(link, claimed), &SessionOptions::default());
        let report = session.assist(Some(&SET), &options(|o| (o.time_accuracy_ms, o.verify) = (0, false))).unwrap();
        let ublox = session.link().0.receiver();
        assert!(report.is_complete() && ublox.overruns() == 0);
        let (error_ms, claimed_ms) = (ublox.clock_error_us().unwrap().abs() / 1000, ublox.time_accuracy_ms().unwrap());
        assert!(error_ms <= claimed_ms.into(), "{claimed:?}: {error_ms} ms is not within {claimed_ms}");

        let before_us = session.link().0.now_us;
        session.restart(Start::Hot).unwrap();
        assert!(session.link().0.now_us - before_us < SECOND_US, "{claimed:?}");
    }
}
