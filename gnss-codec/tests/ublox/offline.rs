//! AssistNow Offline and Predictive Orbits, and downloads that have no time message.

use gnss_codec::assistance::{Assistance, Batch, Subject, Target, targets};
use gnss_codec::bundle::{self, Bundle, Name, Wanted};
use gnss_codec::source::{self, Options};
use gnss_codec::ublox::{Id, Mga};
use gnss_proto::record::GpsEphemeris;
use gnss_proto::select::Criteria;
use gnss_proto::{GpsTime, Kind, Record, System};
use gnss_testkit::navigation::{ano, ubx};
use gnss_testkit::{sample, utc};

use crate::{LEAP, TODAY, corpus, packets, records, written};

fn loaded(bytes: &[u8], at: GpsTime) -> Assistance {
    let mut set = Assistance::new(Criteria::new(at));
    assert_eq!(source::load(bytes, &mut set).unwrap().problems, []);
    set
}

fn batch(set: &Assistance) -> Batch {
    targets::Ublox::default().encode(set, set.select_at(set.criteria().at))
}

fn predictions(batch: &Batch) -> Vec<Vec<u8>> {
    batch.messages.iter().filter(|it| matches!(it.subject, Subject::Ano(_))).map(|it| it.bytes.clone()).collect()
}

fn mga(record: &Record) -> Vec<u8> {
    written(|out| Mga::from_record(record).unwrap().write(out))
}

#[test]
fn a_real_offline_file_gives_each_day_of_utc_its_own_frames_unchanged() {
    let Some(bytes) = corpus("assistnow_offline_20230510.ubx") else { return };
    let days = [
        ("2023-05-10T00:00:00Z", 0),
        ("2023-05-10T23:59:59Z", 0),
        ("2023-05-11T00:00:00Z", 1),
        ("2023-06-07T23:00:00Z", 28),
    ];
    for (time, day) in days {
        let batch = batch(&loaded(&bytes, utc(time)));
        assert_eq!(predictions(&batch).concat(), bytes[day * 31 * 84..][..31 * 84], "{time}");
        assert!(batch.messages.iter().all(|message| batch.selection.is_predicted(message.subject)));
    }
    let refusal = |time| batch(&loaded(&bytes, utc(time))).require_content().unwrap_err().to_string();
    assert!(refusal("2023-05-09T23:59:59Z").contains("not yet valid: their next day begins at 2023-05-10T00:00:00Z"));
    assert!(refusal("2023-06-08T00:00:00Z").contains("expired at 2023-06-08T00:00:00Z"));
}

#[test]
fn a_real_download_without_its_time_message_is_dated_by_its_predictions() {
    let Some(bytes) = corpus("assistnow_predictive_20260808.ubx") else { return };
    let (untimed, years_later) = (&bytes[packets(&bytes)[0].frame_len()..], utc("2031-07-05T00:00:00Z"));
    let expected = records(&bytes, years_later);
    assert_eq!((records(untimed, years_later), expected.len()), (expected.clone(), 110));
    // The predictions may also come first.
    let (almanacs, predictions) = untimed.split_at(untimed.len() - 109 * 84);
    assert!(packets(predictions).iter().all(|packet| packet.id == Id::MGA_ANO));
    assert_eq!(records(&[predictions, almanacs].concat(), years_later), expected);

    // A day later the almanacs are still sent, and the user is told of the rest.
    let late = batch(&loaded(&bytes, utc("2026-08-09T12:00:00Z")));
    assert!(late.messages.len() > 90 && late.warnings.iter().any(|warning| warning.contains("expired at 2026-08-09")));
}

#[test]
fn each_of_two_joined_downloads_is_dated_by_its_own_predictions() {
    let almanac = records(sample::galileo_xml().as_bytes(), TODAY)[0];
    let file = |month| [mga(&almanac), ano(2, 1, (2026, month, 20)), ano(2, 1, (2026, month, 21))].concat();
    let weeks: Vec<_> = records(&[file(12), file(11)].concat(), TODAY).iter().map(|it| it.epoch(LEAP).week()).collect();
    assert_eq!(weeks, [0, 4].map(|back| almanac.epoch(LEAP).week() - back));
}

#[test]
fn a_prediction_is_sent_only_where_no_real_ephemeris_is_valid() {
    let Record::GpsEphemeris(real) = records(sample::RINEX2.as_bytes(), TODAY)[0] else { panic!() };
    let real = GpsEphemeris { toe: 2700, toc: 2700, ..real };
    let frames = [ano(0, real.prn as u8, (2026, 12, 20)), ano(2, 7, (2026, 12, 20))];
    let sent = |record: GpsEphemeris| {
        let mut set = loaded(&frames.concat(), Record::from(real).epoch(LEAP));
        set.add(Record::from(record));
        predictions(&batch(&set))
    };
    assert_eq!(sent(real), frames[1..]);
    assert_eq!(sent(GpsEphemeris { health: 63, ..real }), frames[1..]);
    assert_eq!(sent(GpsEphemeris { week: real.week - 1, ..real }), frames);

    let mut criteria = Criteria::new(utc("2026-12-20T12:00:00Z"));
    criteria.systems = gnss_proto::Systems::NONE.with(System::Galileo);
    let mut set = Assistance::new(criteria);
    source::load(&frames.concat()[..], &mut set).unwrap();
    assert_eq!(predictions(&batch(&set)), frames[1..]);
}

#[test]
fn a_bundle_marks_predictions_and_ends_them_with_their_day() {
    let frames = [ano(0, 1, (2026, 12, 20)), ano(0, 1, (2026, 12, 21))];
    let (set, midnight_s) = (loaded(&frames.concat(), utc("2026-12-20T23:30:00Z")), 1_797_811_200);
    let bytes = bundle::write(Name::new("ublox", midnight_s - 1800), &targets::Ublox::default(), &set).unwrap();
    let bundle = Bundle::parse(&bytes).unwrap();
    let chosen = |unix_s| bundle.choose(&Wanted::new(unix_s)).map(|it| it.message().unwrap()).collect::<Vec<_>>();
    assert_eq!(chosen(midnight_s - 1), [&frames[0][..]]);
    assert!(!chosen(midnight_s).contains(&&frames[0][..]) && bundle.records().all(|record| record.is_predicted()));
}

#[test]
fn a_filler_is_no_damage_but_an_impossible_day_is() {
    let fillers = [
        ubx(0x13, 0, &[&[2][..], &[0; 35]].concat()),
        ubx(0x13, 6, &[&[1][..], &[0; 47]].concat()),
        ano(0, 0, (2000, 0, 0)),
    ];
    let mut set = loaded(&[fillers.concat(), ano(0, 1, (2026, 12, 20))].concat(), utc("2026-12-20T12:00:00Z"));
    assert_eq!(batch(&set).messages.len(), 1);
    let problems = source::load(&ano(0, 5, (2026, 13, 1))[..], &mut set).unwrap().problems;
    assert!(problems[0].message.contains("G05") && problems[0].message.contains("month is 13"), "{problems:?}");
}

#[test]
fn ephemerides_without_a_time_message_are_refused_until_the_caller_vouches() {
    let all = records(sample::RINEX3.as_bytes(), TODAY);
    let (bytes, at): (Vec<_>, _) = (all.iter().flat_map(mga).collect(), all[0].epoch(LEAP));
    let load = |bytes: &[u8], source_time| {
        let (mut set, mut options) = (Assistance::new(Criteria::new(at)), Options::new(at));
        options.source_time = source_time;
        let problems = source::load_with(bytes, &options, &mut set).unwrap().problems;
        let selection = set.select_at(at);
        let ages_s =
            selection.decisions().iter().filter(|one| one.record().kind() == Kind::Ephemeris).map(|one| one.age_s);
        (ages_s.collect::<Vec<_>>(), problems)
    };
    let (ages_s, problems) = load(&bytes, None);
    assert!(ages_s.is_empty() && problems.len() == all.len());
    assert!(problems.iter().all(|problem| problem.message.contains("--source-time")), "{problems:?}");
    let (fresh_s, problems) = load(&bytes, Some(at));
    assert!(fresh_s.len() == all.len() && fresh_s.iter().all(|age_s| age_s.abs() < 7200) && problems.is_empty());
    assert!(load(&bytes, Some(at.plus_seconds(-7 * 86_400))).0.iter().all(|&age_s| age_s > 6 * 86_400));
    // The download's own time comes first.
    let timed = [written(|out| Mga::time(at, LEAP, 0).write(out)), bytes].concat();
    assert_eq!(load(&timed, Some(at.plus_seconds(-7 * 86_400))).0, fresh_s);
}
