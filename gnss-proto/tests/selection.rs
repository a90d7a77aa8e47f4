//! The rules for choosing a satellite's record.

mod common;

use common::*;
use gnss_proto::record::*;
use gnss_proto::select::{Candidates, Criteria, Omitted};
use gnss_proto::{LeapSeconds, Position, Record, System, Systems};

const HOUR: u32 = 3600;

fn choose_for<R: Into<Record> + Copy>(records: &[R], criteria: &Criteria) -> (Record, Option<Omitted>) {
    let mut candidates = Candidates::<Record>::default();
    records.iter().for_each(|&record| candidates.offer(record.into(), criteria));
    candidates.choose(criteria).map(|(record, reason)| (*record, reason)).unwrap()
}

fn choose<R: Into<Record> + Copy>(records: &[R], seconds: u32) -> (Record, Option<Omitted>) {
    choose_for(records, &Criteria::new(at(seconds.into())))
}

/// An eighth of a turn from where it should be.
fn misplaced(record: GpsEphemeris) -> GpsEphemeris {
    GpsEphemeris { m0: record.m0.wrapping_add(1 << 29), ..record }
}

#[test]
fn the_nearest_record_wins_in_any_order() {
    let mut day: Vec<_> = (0..12).map(|n| gps(2 * n * HOUR)).collect();
    for _ in 0..day.len() {
        day.rotate_left(5);
        assert_eq!(choose(&day, 13 * HOUR - 1), (gps(12 * HOUR).into(), None));
        assert_eq!(choose(&day, 13 * HOUR), (gps(14 * HOUR).into(), None), "a tie goes to the later");
    }
    assert!(Candidates::<Record>::default().choose(&Criteria::new(at(0))).is_none());
}

#[test]
fn each_system_has_its_window() {
    let almanac = GpsAlmanac { prn: 1, week: WEEK, sqrt_a: 5153 << 11, ..Default::default() };
    let cases: [(Record, i64, i64); 6] = [
        (gps(0).into(), 7200, 7200),
        (GpsEphemeris { fit_interval: 6, ..gps(0) }.into(), 10_800, 10_800),
        (galileo(0).into(), 600, 14_400),
        (beidou().into(), 7200, 7200),
        (glonass().into(), 1800, 1800),
        (almanac.into(), 90 * 86_400, 90 * 86_400),
    ];
    for (record, before, after) in cases {
        let reason =
            |age| choose_for(&[record], &Criteria::new(record.epoch(&LeapSeconds::BUILT_IN).plus_seconds(age))).1;
        assert_eq!([reason(-before), reason(after)], [None, None]);
        assert_eq!(reason(-before - 1), Some(Omitted::Early { ahead_s: before + 1 }));
        assert_eq!(reason(after + 1), Some(Omitted::Stale { age_s: after + 1 }));
    }
}

#[test]
fn records_that_are_not_valid_yet_do_not_crowd_out_one_that_is() {
    let records: Vec<_> = [0].into_iter().chain((0..10).map(|n| 3 * HOUR + 1200 + 600 * n)).map(galileo).collect();
    assert_eq!(choose(&records, 3 * HOUR), (galileo(0).into(), None));
}

#[test]
fn an_older_healthy_record_does_not_stand_in_for_an_unhealthy_one() {
    let sick = GpsEphemeris { health: 63, ..gps(2 * HOUR) };
    assert_eq!(choose(&[gps(0), sick], 2 * HOUR - 600), (sick.into(), Some(Omitted::Unhealthy)));
    for pair in [[gps(2 * HOUR), sick], [sick, gps(2 * HOUR)]] {
        assert_eq!(choose(&pair, 2 * HOUR).1, Some(Omitted::Unhealthy));
    }
}

#[test]
fn an_impossible_or_fnav_record_gives_way_and_is_a_reason_of_last_resort() {
    let broken = GpsEphemeris { sqrt_a: 0, ..gps(2 * HOUR) };
    assert_eq!(choose(&[broken, gps(0)], 2 * HOUR), (gps(0).into(), None));
    assert!(matches!(choose(&[broken], 2 * HOUR).1, Some(Omitted::Invalid(invalid)) if invalid.field == "sqrt_a"));
    let fnav = GalileoEphemeris { fnav: 1, ..galileo(600) };
    assert_eq!(choose(&[galileo(0), fnav], 600), (galileo(0).into(), None));
    assert_eq!(choose(&[fnav], 600).1, Some(Omitted::NotInav));
}

#[test]
fn a_record_that_its_neighbours_contradict_gives_way() {
    let records = [gps(0), misplaced(gps(2 * HOUR)), gps(4 * HOUR)];
    assert_eq!(choose(&records, 2 * HOUR - 60), (gps(0).into(), None));
}

#[test]
fn copies_of_a_bad_record_neither_vote_nor_push_out_its_neighbours() {
    let mut records = vec![gps(0), gps(4 * HOUR)];
    records.extend((0..20).map(|iode| GpsEphemeris { iode, iodc: iode, ..misplaced(gps(2 * HOUR)) }));
    assert_eq!(choose(&records, 2 * HOUR - 60), (gps(0).into(), None));
    assert_eq!(choose(&[gps(0), misplaced(gps(2 * HOUR)), gps(2 * HOUR)], 2 * HOUR), (gps(2 * HOUR).into(), None));
    assert_eq!(choose(&[gps(0), gps(2 * HOUR), misplaced(gps(2 * HOUR))], 2 * HOUR), (gps(2 * HOUR).into(), None));
}

#[test]
fn of_two_records_that_disagree_neither_is_sent() {
    let (_, reason) = choose(&[gps(0), misplaced(gps(2 * HOUR))], HOUR);
    let chord_m = 2.0 * 5153.5f64.powi(2) * (std::f64::consts::PI / 8.0).sin();
    assert!(matches!(reason, Some(Omitted::Inconsistent { distance_m }) if (distance_m - chord_m).abs() < 10.0));
    assert_eq!(reason.unwrap().to_string(), "20327 km from its other records");
}

#[test]
fn the_tolerances_grow_with_the_time_between_two_records() {
    // One unit of m0 is 3.885 cm along the track, and one of af0 is 13.96 cm.
    let moved = |metres: f64| GpsEphemeris { m0: (metres / 0.03885) as i32, ..gps(0) };
    let late = |metres: f64| GpsEphemeris { af0: (metres / 0.1396) as i32, ..gps(0) };
    for (hours, orbit_m, clock_m) in [(0, 100.0, 30.0), (2, 160.0, 40.0), (6, 640.0, 60.0)] {
        let reason = |record| choose(&[record, gps(hours * HOUR)], 0).1.map(|reason| reason.name());
        assert_eq!([moved(orbit_m - 5.0), late(clock_m - 1.0)].map(reason), [None, None]);
        let expected = [Some("inconsistent"), Some("inconsistent-clock")];
        assert_eq!([moved(orbit_m + 5.0), late(clock_m + 1.0)].map(reason), expected);
    }
}

#[test]
fn one_record_counts_for_six_hours_and_a_confirmed_history_for_two_days() {
    assert!(choose(&[gps(0), misplaced(gps(6 * HOUR))], 6 * HOUR).1.is_some());
    assert_eq!(choose(&[gps(0), misplaced(gps(8 * HOUR))], 8 * HOUR).1, None);
    let after = |hours| choose(&[gps(0), gps(2 * HOUR), misplaced(gps(hours * HOUR))], hours * HOUR).1;
    assert!(after(46).is_some() && after(50).is_none());
}

/// 50 km from where it would have been.
fn manoeuvred(record: GpsEphemeris) -> GpsEphemeris {
    GpsEphemeris { m0: record.m0.wrapping_add(1_287_000), ..record }
}

#[test]
fn a_new_orbit_needs_a_second_record_after_an_outage_and_must_outlast_the_old_one_without() {
    let is_sent = |health, hours: u32| {
        let old = (0..=4).map(|n| GpsEphemeris { health: if n == 4 { health } else { 0 }, ..gps(2 * n * HOUR) });
        let records: Vec<_> = old.chain((5..=hours / 2).map(|n| manoeuvred(gps(2 * n * HOUR)))).collect();
        choose(&records, hours * HOUR) == (manoeuvred(gps(hours * HOUR)).into(), None)
    };
    assert_eq!([10, 12].map(|hours| is_sent(63, hours)), [false, true]);
    assert_eq!([10, 12, 18, 20].map(|hours| is_sent(0, hours)), [false, false, false, true]);
}

#[test]
fn a_warning_holds_from_when_it_is_on_the_air_until_it_is_replaced() {
    let sick = GpsEphemeris { health: 63, ..gps(4 * HOUR) };
    let records = [gps(2 * HOUR), sick, gps(6 * HOUR)];
    assert_eq!(choose(&records, 2 * HOUR - 1), (gps(2 * HOUR).into(), None));
    assert_eq!(choose(&records, 2 * HOUR), (sick.into(), Some(Omitted::Unhealthy)));
    assert_eq!(choose(&records, 4 * HOUR + 60), (gps(6 * HOUR).into(), None));

    let false_recovery = [gps(0), gps(2 * HOUR), sick, misplaced(gps(6 * HOUR))];
    assert!(choose(&false_recovery, 4 * HOUR + 60).1.is_some());
}

#[test]
fn mixed_issues_of_data_and_accuracy_index_15_are_left_out_with_the_reason() {
    let mixed = GpsEphemeris { iode: 5, iodc: 6, ..gps(6 * HOUR) };
    assert_eq!(choose(&[gps(0), mixed], 6 * HOUR), (mixed.into(), Some(Omitted::MixedDataSets)));
    assert_eq!(choose(&[gps(4 * HOUR), mixed], 6 * HOUR), (gps(4 * HOUR).into(), None));
    assert_eq!(choose(&[GpsEphemeris { iodc: 0x305, ..mixed }], 6 * HOUR).1, None);

    let vague = GpsEphemeris { ura: 15, ..gps(2 * HOUR) };
    assert_eq!(choose(&[gps(0), vague], 600), (vague.into(), Some(Omitted::NoAccuracy)));
    assert_eq!(choose(&[GpsEphemeris { ura: 14, ..vague }], 600).1, None);
}

#[test]
fn a_galileo_record_without_an_accuracy_is_called_unhealthy_only_if_a_signal_is_flagged() {
    let vague = GalileoEphemeris { sisa: 255, ..galileo(0) };
    assert_eq!((choose(&[vague], 600).1, vague.is_healthy()), (Some(Omitted::NoAccuracy), false));
    assert_eq!(choose(&[GalileoEphemeris { e5b_dvs: 1, ..vague }], 600).1, Some(Omitted::Unhealthy));
}

#[test]
fn a_record_whose_toc_is_not_its_toe_is_a_last_resort() {
    let fitted = |toe| GpsEphemeris { crs: 1, ..gps(toe) };
    let restamped = GpsEphemeris { toc: 100, ..fitted(2 * HOUR) };
    assert_eq!(choose(&[fitted(2 * HOUR), restamped], 2 * HOUR).0, fitted(2 * HOUR).into());
    assert_eq!(choose(&[fitted(0), restamped], 2 * HOUR).0, fitted(0).into());
    assert_eq!(choose(&[restamped], 2 * HOUR).1, None);
}

#[test]
fn a_position_leaves_out_ephemerides_below_the_horizon_but_no_almanac() {
    // At its epoch the satellite stands over longitude 0; it sets 76.1 degrees from there.
    let from = |longitude, record: Record| {
        let mut criteria = Criteria::new(at(0));
        criteria.position = Some(Position::new(0.0, longitude, 0.0).unwrap());
        choose_for(&[record], &criteria).1
    };
    assert_eq!(from(81.0, gps(0).into()), None);
    assert_eq!(from(82.0, gps(0).into()).unwrap().to_string(), "too low: -6 degrees");
    let almanac = GpsAlmanac { prn: 1, week: WEEK, sqrt_a: 5153 << 11, ..Default::default() };
    assert_eq!(from(180.0, almanac.into()), None);
}

#[test]
fn only_the_systems_asked_for_are_chosen() {
    let mut criteria = Criteria::new(at(0));
    criteria.systems = Systems::NONE.with(System::Galileo);
    assert_eq!(choose_for(&[gps(0)], &criteria).1, Some(Omitted::SystemNotWanted));
    assert_eq!(choose_for(&[galileo(0)], &criteria).1, None);
}

#[test]
fn the_choice_moves_on_with_the_time() {
    let mut candidates = Candidates::<Record>::default();
    [gps(0), gps(2 * HOUR)].into_iter().for_each(|record| candidates.offer(record.into(), &Criteria::new(at(0))));
    assert_eq!(candidates.choose(&Criteria::new(at(10_000))), Some((&gps(2 * HOUR).into(), None)));
    let (_, reason) = candidates.choose(&Criteria::new(at(18_000))).unwrap();
    assert_eq!(reason.unwrap().to_string(), "stale: 180 min old");
}

#[test]
fn a_source_offered_later_wins_among_equals_even_in_a_full_set() {
    let revised = |toe| GpsEphemeris { crs: 1, ..gps(toe) };
    assert_eq!(choose(&[gps(0), revised(0)], 0).0, revised(0).into());
    let full: Vec<_> = (1..=6).map(|crc| GpsEphemeris { crc, ..gps(0) }).chain([revised(0)]).collect();
    assert_eq!(choose(&full, 0).0, revised(0).into());
}

#[test]
fn a_record_of_the_same_epoch_has_a_vote() {
    assert!(matches!(choose(&[gps(0), misplaced(gps(0))], 0).1, Some(Omitted::Inconsistent { .. })));
}

#[test]
fn neighbours_are_compared_midway() {
    // Its error grows steadily from its epoch.
    let drifting = GpsEphemeris { delta_n: 32_000, ..gps(0) };
    let (_, reason) = choose(&[drifting, gps(6 * HOUR)], 0);
    let expected_m = drifting.si().delta_n * 3.0 * 3600.0 * 5153.5f64.powi(2);
    assert!(matches!(reason, Some(Omitted::Inconsistent { distance_m }) if (distance_m - expected_m).abs() < 5.0));
}

#[test]
fn a_reason_has_a_name_for_scripts_and_words_for_people() {
    let impossible = choose(&[GpsEphemeris { iodc: 1024, ..gps(0) }], 0).1.unwrap();
    let cases = [
        (impossible, "invalid", "impossible: iodc is 1024, allowed 0 to 1023"),
        (Omitted::Stale { age_s: 86_400 }, "stale", "stale: 24 h old"),
        (Omitted::Early { ahead_s: 30 * 86_400 }, "early", "not valid yet: 30 days ahead"),
    ];
    for (reason, name, words) in cases {
        assert_eq!((reason.name(), reason.to_string().as_str()), (name, words));
    }
}
