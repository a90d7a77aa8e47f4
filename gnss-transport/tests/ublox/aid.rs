//! A u-blox 6 or 7, which takes UBX-AID and is asked for each message back.

use gnss_codec::assistance::Subject;
use gnss_codec::source;
use gnss_codec::ublox6::{AID_ALM, AID_EPH, AID_HUI, AID_INI};
use gnss_sim::{Line, Output};
use gnss_transport::inject::{Answer, ClockCheck, Proof};
use gnss_transport::sky::Verdict;
use gnss_transport::{ErrorKind, Notice, SessionOptions, Start};

use crate::*;

fn indoors(baud: u32, faults: &[Fault]) -> Rig {
    rig6(cold(), baud, &[&[Fault::Indoors], faults].concat())
}

fn without_sky_check() -> Options {
    options(|o| (o.position, o.sky_wait_ms) = (Some(here()), 0))
}

fn holds_all(session: &Rig, set: &Assistance) -> bool {
    let ublox = session.link().receiver();
    ublox.clock_error_us().is_some() && batch6(set).messages.iter().all(|message| holds_aid(ublox, &message.bytes))
}

fn written(session: &Rig) -> Vec<u8> {
    session.link().writes.iter().flat_map(|(bytes, _)| bytes.clone()).collect()
}

/// Each record that did not end as verified: its subject, its outcome, and how often it was sent.
fn not_verified(session: &Rig) -> Vec<(Subject, &'static str, u8)> {
    let records = session.last_injection().records.iter().filter(|record| record.outcome != Outcome::Verified);
    records.map(|record| (record.subject, record.outcome.name(), record.sends)).collect()
}

#[test]
fn both_generations_are_found_and_end_with_all_verified() {
    for (generation, baud) in [(6, 9600), (7, 38_400), (6, 115_200)] {
        let link = Virtual::new(cold(), baud, &[Fault::Generation(generation), Fault::Indoors]);
        let mut session = open(link, &SessionOptions::default());
        let (report, count) = (session.assist(Some(&SET), &at_home()).unwrap(), batch6(&SET).messages.len());
        assert_eq!((report.total, report.verified, report.accepted, report.resent), (count, count, 0, 0));
        assert_eq!((report.time, report.position), (Answer::Accepted, Answer::Accepted));
        assert_eq!((report.clock, report.proof()), (ClockCheck::Confirmed, Proof::SkyAgrees));
        assert!(report.is_complete() && holds_all(&session, &SET) && count > 33);
        assert_eq!(session.link().receiver().position(), Some(here()));
    }
}

#[test]
fn the_time_goes_first_and_then_ephemerides_parameters_and_almanacs_before_any_is_polled() {
    let mut session = indoors(9600, &[]);
    session.assist(Some(&SET), &without_sky_check()).unwrap();
    let bytes = written(&session);
    let mut order: Vec<_> = packets(&bytes).map(|packet| (packet.id, packet.payload.len() > 1)).collect();
    order.dedup();
    let (messages, polls) = ([AID_EPH, AID_HUI, AID_ALM].map(|id| (id, true)), [AID_EPH, AID_HUI, AID_ALM, AID_INI]);
    assert_eq!(order, [&[(AID_INI, true), (AID_INI, false)][..], &messages, &polls.map(|id| (id, false))].concat());
}

#[test]
fn the_stated_accuracy_of_the_time_is_over_500_ms_and_no_better_than_the_callers() {
    for (given_ms, stated_ms) in [(0, 501..=1000), (400, 501..=1000), (60_000, 60_000..=60_200)] {
        let mut session = indoors(9600, &[]);
        session.assist(None, &options(|o| o.time_accuracy_ms = given_ms)).unwrap();
        let ublox = session.link().receiver();
        assert!(stated_ms.contains(&ublox.time_accuracy_ms().unwrap()), "{:?}", ublox.time_accuracy_ms());
        assert!(ublox.clock_error_us().unwrap().abs() < 100_000 && ublox.position().is_none());
    }
}

#[test]
fn a_later_u_blox_that_is_named_as_a_u_blox_6_is_named_rightly() {
    for generation in [8, 10] {
        let error = indoors(9600, &[Fault::Generation(generation)]).assist(Some(&SET), &at_home()).unwrap_err();
        assert!(error.to_string().ends_with("this is a u-blox receiver (\"ublox\")"), "{error}");
    }
}

#[test]
fn a_u_blox_6_or_7_that_is_named_as_another_kind_is_named_rightly() {
    for (generation, named) in [(6, Receiver::Ublox), (7, Receiver::Ublox), (6, Receiver::Teseo), (7, Receiver::Casic)]
    {
        let link = Virtual::new(cold(), 9600, &[Fault::Generation(generation)]);
        let error = open(link, &known(named, 9600)).assist(Some(&SET), &at_home()).unwrap_err();
        assert!(error.to_string().contains("\"ublox6\""), "{named}: {error}");
    }
}

#[test]
fn without_verifying_only_the_time_is_polled_and_no_record_is_called_proven() {
    let mut session = indoors(9600, &[]);
    let report = session.assist(Some(&SET), &options(|o| o.verify = false)).unwrap();
    assert_eq!((report.sent, report.verified, report.proof()), (report.total, 0, Proof::None));
    session.link_mut().wire.settle();
    assert!(report.is_complete() && holds_all(&session, &SET));
    assert!(packets(&written(&session)).all(|packet| packet.payload.len() > 1 || packet.id == AID_INI));
}

#[test]
fn without_verifying_a_time_whose_answer_is_over_6_s_late_is_not_claimed() {
    for (late_ms, answer) in [(5000, Answer::Accepted), (6200, Answer::Unanswered)] {
        let result = indoors(9600, &[Fault::LateAcks(late_ms)]).assist(Some(&SET), &options(|o| o.verify = false));
        assert_eq!(result.map(|report| (report.time, report.is_complete())), Ok((answer, answer == Answer::Accepted)));
    }
}

#[test]
fn a_record_that_is_not_kept_or_is_changed_is_sent_again_and_a_newer_one_is_no_fault() {
    let sat = first_of(System::Gps);
    let [ephemeris, almanac] = [Kind::Ephemeris, Kind::Almanac].map(|kind| Subject::Record(sat, kind));
    for (fault, expected, is_complete) in [
        (Fault::Refuse(sat), &[(ephemeris, "missing", 3), (almanac, "missing", 3)][..], false),
        (Fault::Corrupt(sat), &[(ephemeris, "different", 3)], false),
        (Fault::Newer(sat), &[(ephemeris, "superseded", 1)], true),
    ] {
        let mut session = indoors(115_200, &[fault]);
        assert_eq!(session.assist(Some(&SET), &without_sky_check()).unwrap().is_complete(), is_complete, "{fault}");
        assert_eq!(not_verified(&session), expected);
    }
}

#[test]
fn lost_messages_and_lost_answers_are_made_good() {
    for fault in [Fault::LostInput(10), Fault::Forgetful(20), Fault::LostAcks(20)] {
        let mut session = indoors(115_200, &[fault]);
        let report = session.assist(Some(&SET), &options(|o| o.max_resends = 6)).unwrap();
        assert!(report.is_complete() && holds_all(&session, &SET), "{fault}: {report:?}");
        assert_eq!(report.resent == 0, fault == Fault::LostAcks(20), "{fault}");
    }
}

#[test]
fn a_time_that_is_not_kept_makes_the_injection_incomplete() {
    let report = indoors(115_200, &[Fault::RefuseTime]).assist(Some(&SET), &without_sky_check()).unwrap();
    assert_eq!((report.time, report.verified, report.is_complete()), (Answer::Refused, report.total, false));
}

#[test]
fn a_silent_reboot_at_any_point_is_noticed_by_the_last_poll_and_all_is_sent_again() {
    for baud in [9600, 115_200] {
        let mut whole = indoors(baud, &[]);
        whole.assist(Some(&SET), &without_sky_check()).unwrap();
        // From after the first answer about the time, until the poll of 8 bytes that ends the injection.
        let last = written(&whole).len() as u32 - 8;
        for bytes in (400..last).step_by(97).chain([last - 1, last]) {
            let mut session = indoors(baud, &[Fault::SilentReboot(bytes)]);
            let notices = observe(&mut session, notice);
            let result = session.assist(Some(&SET), &without_sky_check());
            let case = format!("{baud} baud, after {bytes} bytes: {result:?}");
            assert!(result.is_ok_and(|report| report.is_complete()) && holds_all(&session, &SET), "{case}");
            assert!(notices().contains(&Notice::Rebooted) && session.link().receiver().position().is_some(), "{case}");
        }
    }
}

/// A port whose TX is wired to its RX.
struct Loopback(Ublox);

impl gnss_sim::Receiver for Loopback {
    fn message_length(&self, bytes: &[u8]) -> Option<usize> {
        self.0.message_length(bytes)
    }

    fn command(&mut self, line: &Line<'_>, out: &mut Output) {
        out.reply(line.bytes);
    }

    fn next_tick_us(&self) -> Option<u64> {
        None
    }

    fn tick(&mut self, _: u64, _: &mut Output) {}
}

#[test]
fn a_line_that_echoes_proves_nothing_and_saves_nothing() {
    let echoing = || open(Virtual::new(Loopback(cold()), 9600, &[]), &known(Receiver::Ublox6, 9600));
    for (set, send_time, verify) in
        [(Some(&*SET), true, true), (Some(&SET), false, true), (Some(&SET), true, false), (None, true, true)]
    {
        let mut session = echoing();
        let result = session.assist(set, &options(|o| (o.send_time, o.verify) = (send_time, verify)));
        let report = session.last_report();
        assert_eq!(result.map_err(|error| error.kind()), Err(ErrorKind::NoAnswer), "{send_time}, {verify}");
        assert_eq!((report.verified, report.proof()), (0, Proof::None));
        assert!(report.time != Answer::Accepted && report.clock != ClockCheck::Confirmed, "{report:?}");
    }
    assert_eq!(echoing().save().unwrap_err().kind(), ErrorKind::NoAnswer);
}

#[test]
fn on_a_full_or_slow_line_the_orbits_arrive_at_its_speed_and_are_verified() {
    let messages = batch6(&SET).messages;
    // Each message is followed by the line's gap of 20 ms.
    let line_us: u64 = messages.iter().map(|message| message.bytes.len() as u64 * 10_000_000 / 9600 + 20_000).sum();
    for faults in [&[Fault::Output(880)][..], &[Fault::LateAcks(6200), Fault::Output(300)], &[Fault::SlowInput(50)]] {
        let mut session = indoors(9600, faults);
        session.link_mut().now_us = SECOND_US;
        let report = session.assist(Some(&SET), &without_sky_check()).unwrap();
        assert!(report.is_complete() && report.resent == 0 && holds_all(&session, &SET), "{faults:?}: {report:?}");
        let last = session.link().writes.iter().find(|(bytes, _)| *bytes == messages.last().unwrap().bytes).unwrap();
        assert!((last.1 - SECOND_US) * 10 <= line_us * 13, "{faults:?}: {} against {line_us}", last.1);
    }
}

#[test]
fn answers_that_a_saturated_line_drops_cost_no_orbit() {
    let mut session = indoors(9600, &[Fault::Output(1100), Fault::LossyQueue]);
    session.link_mut().now_us = 60 * SECOND_US;
    let result = session.assist(Some(&SET), &without_sky_check());
    assert!(holds_all(&session, &SET), "{result:?}");
    assert!(not_verified(&session).iter().all(|&(_, outcome, sends)| (outcome, sends) == ("sent", 1)));
}

#[test]
fn each_restart_clears_what_it_should() {
    for (start, expected) in [(Start::Hot, [true; 3]), (Start::Warm, [false, true, true]), (Start::Cold, [false; 3])] {
        let (mut session, prn) = (indoors(38_400, &[Fault::DeafAfterRestart(800)]), first_of(System::Gps).number());
        session.assist(Some(&SET), &without_sky_check()).unwrap();
        session.restart(start).unwrap();
        let ublox = session.link().receiver();
        let has = |id| ublox.held_aid(id, prn).is_some();
        assert_eq!([has(AID_EPH.id), has(AID_ALM.id), ublox.clock_error_us().is_some()], expected, "{start:?}");
    }
}

#[test]
fn a_save_is_a_source_that_restores_the_same_bytes_and_holds_no_position() {
    let mut session = indoors(9600, &[]);
    session.assist(Some(&SET), &without_sky_check()).unwrap();
    let saved = session.save().unwrap();
    assert_eq!((saved.messages(), saved.missed()), (batch6(&SET).messages.len(), &[][..]));
    assert!(packets(saved.bytes()).all(|packet| packet.id != AID_INI));
    session.restart(Start::Cold).unwrap();
    assert_eq!(session.save().unwrap_err().kind(), ErrorKind::NoData);

    let mut set = Assistance::new(Criteria::new(START));
    assert_eq!(source::load(saved.bytes(), &mut set).unwrap().problems, []);
    let report = session.assist(Some(&set), &without_sky_check()).unwrap();
    assert!(report.is_complete() && report.verified == saved.messages(), "{report:?}");
    let mut orbits = batch6(&SET).messages.into_iter().filter(|message| message.subject != Subject::Parameters);
    assert!(orbits.all(|message| holds_aid(session.link().receiver(), &message.bytes)));
}

#[test]
fn a_save_names_each_orbit_whose_poll_had_no_answer() {
    let poll = gnss_testkit::navigation::ubx(0x0B, 0x30, &[9]);
    let link = Virtual::new(FaultyAt(cold().with_fix(), poll, Fault::LostAcks), 115_200, &[Fault::Generation(6)]);
    let mut session = open(link, &known(Receiver::Ublox6, 115_200));
    let saved = session.save().unwrap();
    let missed: Vec<_> = saved.missed().iter().map(|missed| (missed.kind, missed.sat.number())).collect();
    assert_eq!(missed, [(Kind::Almanac, 9)]);
    assert_eq!(saved.messages(), session.link().receiver().0.orbits().count() - 1);

    let error = rig6(cold().with_fix(), 115_200, &[Fault::LostAcks(100)]).save().unwrap_err();
    assert_eq!(error.kind(), ErrorKind::NoAnswer);
}

#[test]
fn a_prediction_is_sent_only_for_a_satellite_whose_real_ephemeris_it_lacks() {
    let mut session = rig6(cold().with_fix(), 115_200, &[Fault::Indoors]);
    let held =
        |session: &Rig| -> Vec<_> { (1..=32).map(|prn| session.link().receiver().held_aid(0x31, prn)).collect() };
    let (before, mut set) = (held(&session), Assistance::new(Criteria::new(START)));
    sky().records(Kind::Ephemeris, START).into_iter().for_each(|record| set.add(record.marked_predicted()));
    let report = session.assist(Some(&set), &options(|_| ())).unwrap();
    let real = before.iter().flatten().count();
    assert!(real >= 4 && report.is_complete() && report.verified == batch6(&set).messages.len() - real, "{report:?}");
    assert!(before.iter().zip(held(&session)).all(|(before, now)| before.is_none() || *before == now));
}

#[test]
fn the_sky_check_covers_gps_and_shows_a_record_that_is_stored_wrongly() {
    let sat = first_of(System::Gps);
    for (faults, wrong) in [(&[][..], &[][..]), (&[Fault::Corrupt(sat)], &[sat])] {
        let mut session = indoors(115_200, faults);
        session.assist(Some(&SET), &at_home()).unwrap();
        let [gps] = &session.last_injection().sky[..] else { panic!("{:?}", session.last_injection().sky) };
        assert!(gps.system == System::Gps && gps.sightings.len() >= 4);
        assert!(gps.verdict == Verdict::Agrees || !faults.is_empty());
        assert_eq!(gps.sightings.iter().filter(|one| !one.agrees()).map(|one| one.sat).collect::<Vec<_>>(), wrong);
    }
}

/// The simulator reads the words by its own tables, so this checks the layouts against a second reading.
#[test]
fn a_real_day_and_a_real_download_give_the_sky_that_we_compute() {
    for (name, at) in [
        ("rinex3/BRDC00IGS_R_20230010000_01D_MN.rnx.gz", Some("2023-01-01T12:10:00Z")),
        ("ubx/assistnow_online_aid_20220210.ubx", None),
    ] {
        let Some(bytes) = gnss_testkit::corpus_bytes(name) else { return };
        let own_time = || gnss_codec::ublox6::read_time(packets(&bytes).find(|it| it.id == AID_INI)?.payload);
        let at = at.map(gnss_testkit::utc).or_else(own_time).unwrap();
        let mut set = Assistance::new(Criteria::new(at));
        source::load(&bytes[..], &mut set).unwrap();
        let mut session = rig6(Ublox::new(sky(), at), 115_200, &[Fault::Indoors]);
        session.set_time(at);
        let report = session.assist(Some(&set), &at_home()).unwrap();
        assert!(report.proof() == Proof::SkyAgrees && report.verified >= 28, "{name}: {report:?}");
    }
}
