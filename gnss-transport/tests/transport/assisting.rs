//! The one call that identifies, selects and runs, and the test of the first fix on top of it.

use std::time::Duration;

use gnss_codec::assistance::Assistance;
use gnss_codec::sentence::Sentences;
use gnss_codec::teseo::GlonassSigns;
use gnss_proto::select::Criteria;
use gnss_proto::{GpsTime, Kind, Position, System};
use gnss_sim::{Casic, Fault, L76, Manners, Teseo};
use gnss_transport::inject::{Answer, Clock, Inject, Options, Outcome, Proof};
use gnss_transport::{
    ErrorKind, Failure, FixStatistics, FixTest, Line, LineOptions, Procedure, Receiver, SessionOptions, Start, Step,
};

use crate::support::{START, Virtual, here, known, on_teseo, open, options, sky, some_slots, teseo};

/// A set for here and now, with the simulated sky's records of time `of`.
pub(crate) fn set_of(kinds: &[Kind], of: GpsTime) -> Assistance {
    let mut criteria = Criteria::new(START);
    criteria.position = Some(here());
    let mut set = Assistance::new(criteria);
    kinds.iter().flat_map(|&kind| sky().records(kind, of)).for_each(|record| set.add(record));
    set
}

fn at_home() -> Options {
    options(|options| options.position = Some(here()))
}

#[test]
fn one_call_finds_the_receiver_and_sends_it_what_suits_it() {
    let set = set_of(&[Kind::Ephemeris], START);
    let link = Virtual::new(Teseo::new(Manners::St, START), 115_200, &[]);
    let mut session = open(link, &SessionOptions::default());
    let report = session.assist(Some(&set), &at_home()).unwrap();
    let messages = Receiver::Teseo.target(&at_home()).unwrap().encode(&set, set.select_at(START)).messages;
    assert!(report.is_complete() && report.verified == messages.len() && report.verified > 20);
    let first = session.last_injection().records[0];
    assert_eq!(first.to_string(), format!("{}: verified", messages[0].subject));

    let mut session = open(Virtual::new(L76::new(sky(), START), 115_200, &[]), &SessionOptions::default());
    let report = session.assist(Some(&set), &at_home()).unwrap();
    assert!(report.time == Answer::Accepted && !report.is_complete());
    assert!(session.last_injection().records.iter().all(|record| record.outcome == Outcome::Unsupported));
}

#[test]
fn with_only_stale_records_time_and_position_are_still_sent() {
    let stale = set_of(&[Kind::Ephemeris], START.plus_micros(-86_400_000_000));
    let mut session = teseo(Manners::St, 115_200, &[]);
    let error = session.assist(Some(&stale), &at_home()).unwrap_err();
    assert!(error.kind() == ErrorKind::NoData && error.to_string().contains("stale"), "{error}");
    let report = session.last_report();
    assert_eq!((report.time, report.position, report.total), (Answer::Accepted, Answer::Accepted, 0));
}

#[test]
fn the_form_of_glonass_signs_changes_glonass_messages_and_no_others() {
    let set = set_of(&[Kind::Ephemeris, Kind::Almanac], START);
    let [magnitude, complement] = [GlonassSigns::Magnitude, GlonassSigns::Complement].map(|signs| {
        let target = Receiver::Teseo.target(&options(|options| options.glonass_signs = signs)).unwrap();
        target.encode(&set, set.select_at(START)).messages
    });
    assert!(magnitude.len() > 100 && magnitude.len() == complement.len());
    for (one, other) in magnitude.iter().zip(&complement) {
        assert_eq!(one != other, one.subject.sat().unwrap().system() == System::Glonass, "{}", one.subject);
    }
}

#[test]
fn a_message_longer_than_the_line_fails_and_is_not_cut() {
    let mut slots = some_slots(1, 0);
    let mut inject =
        Inject::new(&mut slots, &options(|options| options.send_time = false), Clock::new(START, 0)).unwrap();
    let mut line = Line::<Sentences, 256, 64>::new(LineOptions::new(None));
    for now_us in (0..100).map(|step| step * 50_000) {
        match line.poll(&mut inject, now_us, &mut |_| {}) {
            Step::Write { bytes, .. } => {
                assert!(bytes.ends_with(b"\r\n"));
                let count = bytes.len();
                line.handle_written(count, now_us);
                line.handle_input(&mut inject, b"$PSTMSTAGPSSTATUS,0*00\r\n", now_us, &mut |_| {});
            }
            Step::Wait { .. } => {}
            Step::Done => break,
        }
    }
    assert_eq!(inject.result(), Err(Failure::TooLong));
}

#[test]
fn a_test_of_the_first_fix_gives_each_position_and_its_error() {
    let mut session = on_teseo(Teseo::new(Manners::St, START).with_sky(sky()), 115_200, &[]);
    let mut test = FixTest::default();
    // A thousandth of a degree of latitude is 111.2 m at 48 degrees.
    (test.runs, test.known_position) = (2, Some(Position::new(48.101, 11.6, 0.0).unwrap()));
    let (set, mut runs) = (set_of(&[Kind::Ephemeris], START), Vec::new());
    session.test_first_fix(&test, Some(&set), &at_home(), |run| runs.push(run)).unwrap();
    assert_eq!(runs.iter().map(|run| run.assistance.is_some()).collect::<Vec<_>>(), [true, false, true, false]);
    assert!(runs.iter().all(|run| run.is_complete() && (run.error_m.unwrap() - 111.2).abs() < 0.1), "{runs:?}");
    let [assisted, unassisted] = [true, false].map(|assisted| FixStatistics::of(&runs, assisted));
    assert!(assisted.fixes == 2 && assisted.time_s.p95 < unassisted.time_s.min);
}

#[test]
fn a_warm_start_with_only_almanacs_is_an_error_and_restarts_nothing() {
    let link = Virtual::new(Teseo::new(Manners::St, START), 115_200, &[]);
    let mut session = open(link, &known(Receiver::Teseo, 115_200));
    let set = set_of(&[Kind::Almanac], START);
    let error = session.time_first_fix(Start::Warm, Some(&set), &at_home(), Duration::from_secs(60)).unwrap_err();
    assert!(error.kind() == ErrorKind::NoData && session.link().sent.is_empty(), "{error}");
}

#[test]
fn a_timed_cold_start_spares_the_real_almanacs_that_a_teseo_keeps() {
    let mut session = on_teseo(Teseo::new(Manners::St, START).with_sky(sky()), 115_200, &[]);
    let real = session.assist(Some(&set_of(&[Kind::Almanac], START)), &at_home()).unwrap().verified;
    let mut set = set_of(&[Kind::Ephemeris], START);
    sky().records(Kind::Almanac, START).iter().for_each(|record| set.add(record.marked_predicted()));
    session.time_first_fix(Start::Cold, Some(&set), &at_home(), Duration::from_secs(120)).unwrap();
    let spared = session.last_injection().selection.as_ref().unwrap().omission_counts()["receiver-has-real"];
    assert!(real > 30 && spared == real, "{spared} of {real}");
}

#[test]
fn the_report_gives_the_proof_that_every_record_had_and_no_stronger_one() {
    fn proof(receiver: impl gnss_sim::Receiver, kind: Receiver, faults: &[Fault], verify: bool) -> Proof {
        let mut session = open(Virtual::new(receiver, 115_200, faults), &known(kind, 115_200));
        let options = options(|o| (o.position, o.verify) = (Some(here()), verify));
        let report = session.assist(Some(&set_of(&[Kind::Ephemeris], START)), &options).unwrap();
        assert_eq!(&report, session.last_report());
        report.proof()
    }
    let teseo = |faults, verify| proof(Teseo::new(Manners::St, START).with_sky(sky()), Receiver::Teseo, faults, verify);
    let casic = |faults| proof(Casic::new(sky(), START), Receiver::Casic, faults, true);
    let selection = set_of(&[Kind::Ephemeris], START).select_at(START);
    let mut sats = selection.chosen().iter().map(|one| one.record().sat());
    let refused = [Fault::Refuse(sats.find(|sat| sat.system() == System::Gps).unwrap())];

    assert_eq!([teseo(&[], true), casic(&[])], [Proof::SkyAgrees; 2]);
    assert_eq!(teseo(&[Fault::NoAngles, Fault::Indoors], true), Proof::Verified);
    assert_eq!(teseo(&[Fault::GlonassComplement, Fault::Indoors], true), Proof::Verified);
    assert_eq!(proof(Casic::new(sky(), START), Receiver::Casic, &[], false), Proof::Accepted);
    assert_eq!([teseo(&[], false), teseo(&refused, true), casic(&refused)], [Proof::None; 3]);
    assert_eq!(proof(Casic::new(sky(), START), Receiver::Casic, &[Fault::LostAcks(100)], false), Proof::None);
    assert_eq!(proof(L76::new(sky(), START), Receiver::Mediatek, &[], true), Proof::None);
}

#[test]
fn the_satellites_are_those_of_the_position_that_is_sent_unless_the_set_has_no_position() {
    let (munich, sydney) = (Some(here()), Position::new(-33.9, 151.2, 20.0).ok());
    let held = |of_set, sent| {
        let mut set = Assistance::new(Criteria::new(START));
        set.set_position(of_set);
        sky().records(Kind::Ephemeris, START).into_iter().take(32).for_each(|record| set.add(record));
        let mut session = teseo(Manners::St, 115_200, &[Fault::Indoors]);
        assert!(
            session.assist(Some(&set), &options(|o| (o.position, o.sky_wait_ms) = (sent, 0))).unwrap().is_complete()
        );
        session.link().receiver().records().map(|packed| packed.id()).collect::<Vec<_>>()
    };
    let (of_munich, of_sydney) = (held(munich, None), held(sydney, None));
    assert!(of_sydney.len() >= 6 && of_sydney.iter().filter(|id| !of_munich.contains(id)).count() >= 6);
    assert_eq!(held(munich, sydney), of_sydney);
    assert_eq!(held(None, sydney), Vec::from_iter(1..=32));
}
