//! Real files with false records in them, and sets that live long.

use gnss_codec::assistance::{Assistance, Entry};
use gnss_codec::teseo::Packed;
use gnss_proto::record::GpsEphemeris;
use gnss_proto::select::{Criteria, Omitted};
use gnss_proto::{GpsTime, Kind, Record, Sat, System};
use gnss_testkit::utc;

use crate::day::Day;
use crate::{Decisions, HOUR_S, LEAP, decide, decisions, sent};

const BKG: &str = "ubx/BRDC00WRD_R_20260410000_01D_MN.rnx.gz";

fn gps(prn: u32) -> Sat {
    Sat::new(System::Gps, prn).unwrap()
}

fn glonass(slot: u32) -> Sat {
    Sat::new(System::Glonass, slot).unwrap()
}

fn decide_day(day: &Day, at: GpsTime, cut: bool) -> Decisions {
    decide(day.offered(at, cut).map(|broadcast| broadcast.record), at)
}

fn clock_us(record: Record) -> f64 {
    record.state(record.epoch(LEAP), LEAP).unwrap().clock_s * 1e6
}

#[test]
fn one_false_data_set_under_six_epochs_gives_way_to_the_sound_record() {
    let Some(day) = Day::from_corpus("troubled/bkg-g13-false-clock.rnx") else { return };
    for cut in [false, true] {
        let at_four = sent(&decide_day(&day, utc("2026-02-10T04:10:00Z"), cut), gps(13));
        let Some(Record::GpsEphemeris(record)) = at_four else { panic!("{at_four:?}") };
        assert!(record.si().toe == 187_200.0 && (record.si().af0 - 6.8716e-4).abs() < 1e-8);
        let at_one = sent(&decide_day(&day, utc("2026-02-10T01:00:00Z"), cut), gps(13));
        assert!((clock_us(at_one.unwrap()) - 687.2).abs() < 0.1);
    }
}

#[test]
fn the_whole_bkg_file_gives_the_sound_g13_and_g22_and_never_the_false_g20() {
    let Some(day) = Day::from_corpus(BKG) else { return };
    let gps_only = |at, cut| day.offered(at, cut).filter(|b| b.sat.system() == System::Gps).map(|b| b.record);
    for at in (0..=28).map(|count| utc("2026-02-10T00:00:00Z").plus_seconds(count * 600)) {
        for cut in [false, true] {
            let decisions = decide(gps_only(at, cut), at);
            let clock = |prn| sent(&decisions, gps(prn)).map(|record| clock_us(record).round());
            assert_eq!([13, 14, 20, 22].map(clock), [Some(687.0), Some(734.0), None, Some(-48.0)], "{at:?} {cut}");
        }
    }
}

#[test]
fn a_placeholder_is_known_without_any_other_record() {
    let Some(day) = Day::from_corpus(BKG) else { return };
    let last = day.broadcasts.iter().rfind(|broadcast| broadcast.sat == gps(20)).unwrap();
    assert_eq!(decide([last.record], utc("2026-02-10T04:10:00Z"))[&gps(20)].1, Some(Omitted::Placeholder));
}

#[test]
fn a_slot_with_the_records_of_its_antipode_is_not_sent() {
    let Some(day) = Day::from_corpus("troubled/glo-antipodal-swap.rnx") else { return };
    for cut in [false, true] {
        for count in 0..16 {
            let decisions = decide_day(&day, utc("2024-01-02T01:15:00Z").plus_seconds(count * 1800), cut);
            let clock = |slot| sent(&decisions, glonass(slot)).map(|record| clock_us(record).round());
            assert_eq!(clock(9), Some(162.0));
            // From 03:15 to 05:45 its records are R09's. At the two ends a record of its own is valid.
            match count {
                5..=8 => assert_eq!(clock(13), None),
                4 | 9 => assert_ne!(clock(13), Some(162.0)),
                _ => assert_eq!(clock(13), Some(-43.0), "{count} {cut}"),
            }
        }
    }
}

#[test]
fn of_two_satellites_in_one_place_with_no_history_neither_is_sent() {
    let Some(day) = Day::from_corpus("troubled/glo-antipodal-swap.rnx") else { return };
    let at = utc("2024-01-02T04:15:00Z");
    let decisions = decide(day.broadcasts.iter().filter(|b| b.toe_s == at.seconds()).map(|b| b.record), at);
    assert_eq!(decisions[&glonass(9)].1, Some(Omitted::SameOrbitAs { sat: glonass(13) }));
    assert_eq!(decisions[&glonass(13)].1.unwrap().to_string(), "it has the same orbit as R09");
}

#[test]
fn a_zero_clock_is_not_sent_even_when_the_file_ends_with_it() {
    let Some(day) = Day::from_corpus("troubled/glo-zero-clock.rnx") else { return };
    let at = utc("2024-10-04T09:15:00Z");
    assert_eq!(sent(&decide_day(&day, at, false), glonass(5)).map(|record| clock_us(record).round()), Some(139.0));
    assert_eq!(
        decide_day(&day, at, true)[&glonass(5)].1.unwrap().to_string(),
        "its clock is 139 us from its other records"
    );
}

#[test]
fn health_is_that_of_the_set_on_the_air_and_not_of_the_nearest() {
    let Some(day) = Day::from_corpus("troubled/g27_20160107.16n") else { return };
    for cut in [false, true] {
        let (record, reason) = decide_day(&day, utc("2016-01-07T16:55:00Z"), cut)[&gps(27)];
        assert_eq!((record.is_healthy(), reason), (false, Some(Omitted::Unhealthy)));
        assert!(sent(&decide_day(&day, utc("2016-01-07T13:55:00Z"), cut), gps(27)).is_some());
    }
}

/// The record as a Teseo would hold it if it had predicted it.
fn predicted(record: GpsEphemeris) -> Entry {
    let packed = Packed::from_record(&record.into()).unwrap();
    let with_bit = |bit: usize| {
        let mut bytes = packed.bytes().to_vec();
        bytes[bit / 8] |= 1 << (bit % 8);
        Packed::from_bytes(Kind::Ephemeris, packed.id().into(), &bytes).unwrap()
    };
    Entry::from_packed((0..packed.bytes().len() * 8).map(with_bit).find(Packed::is_predicted).unwrap()).unwrap()
}

#[test]
fn a_predicted_record_is_sent_only_when_no_real_one_is_valid_and_has_no_vote() {
    let Some(day) = Day::from_corpus("troubled/bkg-g13-false-clock.rnx") else { return };
    let [early, real, near] = [0, 1, 8].map(|index| match day.broadcasts[index].record {
        Record::GpsEphemeris(record) => record,
        other => panic!("{other:?}"),
    });
    let entry = |record: GpsEphemeris| Entry::from(Record::from(record));
    let outcome = |entries: &[Entry]| {
        let (record, reason) = decide(entries.iter().copied(), utc("2026-02-10T03:50:00Z"))[&gps(13)];
        (record.epoch(LEAP).seconds_of_week() % 86_400 / 3600, reason.map(|reason| reason.name()))
    };
    let wrong = GpsEphemeris { af0: 0, ..near };
    assert_eq!(outcome(&[entry(real), predicted(near)]), (2, None));
    assert_eq!(outcome(&[entry(real), predicted(wrong)]), (2, None));
    assert_eq!(outcome(&[predicted(near)]), (4, None));
    assert_eq!(outcome(&[entry(early), predicted(near)]), (4, None));
    assert_eq!(outcome(&[entry(early), predicted(wrong)]), (4, Some("inconsistent-clock")));
    assert_eq!(outcome(&[entry(GpsEphemeris { health: 1, ..early }), predicted(near)]), (4, Some("unhealthy")));
}

#[test]
fn a_set_that_is_kept_for_days_chooses_as_a_new_one_does() {
    let names = [234, 235, 236].map(|day| format!("predict/aug/start_2024{day}.rnx.gz"));
    let Some(days) = names.iter().map(|name| Day::from_corpus(name)).collect::<Option<Vec<_>>>() else { return };
    let mut kept = Assistance::new(Criteria::new(days[0].start));
    for day in &days {
        for at in day.half_hours().skip(9).step_by(12) {
            kept.set_time(at);
            day.offered(at, true).for_each(|broadcast| kept.add(broadcast.record));
            let (old, new) = (decisions(&kept, at), decide_day(day, at, true));
            assert!(new.keys().filter(|&&sat| sent(&new, sat).is_some()).count() > 100);
            assert_eq!(new.keys().find(|&&sat| sent(&old, sat) != sent(&new, sat)), None, "{at:?}");
        }
    }
}

#[test]
fn a_set_whose_time_was_not_moved_still_keeps_the_newest_records() {
    let Some(day) = Day::from_corpus("predict/aug/start_2024236.rnx.gz") else { return };
    let at = day.start.plus_seconds(20 * HOUR_S + 1200);
    let mut set = Assistance::new(Criteria::new(at.plus_seconds(-12 * HOUR_S)));
    day.offered(at, true).for_each(|broadcast| set.add(broadcast.record));
    let (old, new) = (decisions(&set, at), decide_day(&day, at, true));
    assert_eq!(new.keys().find(|&&sat| sent(&old, sat).is_some() != sent(&new, sat).is_some()), None);
}

#[test]
fn from_an_archive_a_galileo_record_is_sent_that_was_on_the_air() {
    let Some(day) = Day::from_corpus("rinex3/BRDC00IGS_R_20230010000_01D_MN.rnx.gz") else { return };
    let galileo: Vec<_> = day.broadcasts.iter().filter(|broadcast| broadcast.sat.system() == System::Galileo).collect();
    let (mut count, mut early) = (0, 0);
    // Steps of 47 minutes meet every minute of Galileo's ten.
    for at in (3..30).map(|step| day.start.plus_seconds(step * 47 * 60)) {
        let decisions = decide(galileo.iter().map(|broadcast| broadcast.record), at);
        for record in decisions.keys().filter_map(|&sat| sent(&decisions, sat)) {
            assert!(record.epoch(LEAP) < at, "{record:?}");
            count += 1;
            early += usize::from(galileo.iter().all(|one| one.record != record || one.heard_s > at.seconds()));
        }
    }
    // By the file's own times of transmission, one record in ten comes on the air later than is usual.
    assert!(count > 500 && 20 * early < count, "{early} of {count}");

    let only = galileo.iter().rfind(|broadcast| broadcast.is_healthy()).unwrap();
    assert_eq!(sent(&decide([only.record], only.record.epoch(LEAP)), only.sat), Some(only.record));
}
