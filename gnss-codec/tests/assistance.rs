//! The plan that an assistance set makes for a Teseo.

use gnss_codec::assistance::{Assistance, Entry, Plan};
use gnss_codec::teseo::Packed;
use gnss_proto::record::*;
use gnss_proto::select::Criteria;
use gnss_proto::{GpsTime, Kind, LeapSeconds, Position, Record};
use gnss_testkit::utc;

const START: GpsTime = GpsTime::from_week(2450, 0);

/// Over the equator at this longitude.
fn gps(prn: u32, longitude_deg: f64) -> Record {
    let omega0 = (longitude_deg / 180.0 * 2f64.powi(31)) as i32;
    GpsEphemeris {
        prn,
        week: 2450,
        sqrt_a: if prn > 192 { 6493 } else { 5153 } << 19,
        i0: 580_000_000,
        omega0,
        ..Default::default()
    }
    .into()
}

fn plan(criteria: Criteria, records: &[Record]) -> Plan {
    let mut set = Assistance::new(criteria);
    records.iter().for_each(|&record| set.add(record));
    set.plan()
}

fn summary(plan: &Plan) -> Vec<String> {
    let outcome = |outcome: Result<Packed, _>| {
        outcome.map_or_else(|reason| gnss_proto::select::Omitted::name(&reason), |packed| packed.kind().name())
    };
    plan.choices().iter().map(|choice| format!("{} {}", choice.record.sat(), outcome(choice.outcome))).collect()
}

#[test]
fn ephemerides_go_highest_first_then_almanacs_and_every_omission_has_a_reason() {
    let almanac = GpsAlmanac { prn: 1, week: 2450, sqrt_a: 5153 << 11, ..Default::default() };
    let records = [almanac.into(), gps(2, 60.0), gps(3, 170.0), gps(4, -10.0), gps(193, 0.0)];
    let mut criteria = Criteria::new(START);
    let anywhere = ["G02 ephemeris", "G03 ephemeris", "G04 ephemeris", "G01 almanac", "J01 no-receiver-id"];
    assert_eq!(summary(&plan(criteria, &records)), anywhere);

    criteria.position = Some(Position::new(0.0, 0.0, 0.0).unwrap());
    let here = plan(criteria, &records);
    assert_eq!(
        summary(&here),
        ["G04 ephemeris", "G02 ephemeris", "G01 almanac", "G03 below-horizon", "J01 no-receiver-id"]
    );
    assert_eq!(here.packed().map(Packed::id).collect::<Vec<_>>(), [4, 2, 1]);
    assert!((here.choices()[0].look.unwrap().azimuth_deg - 270.0).abs() < 1e-6);
    assert_eq!((here.warnings().count(), here.require_records()), (0, Ok(())));
}

#[test]
fn a_teseos_own_record_goes_back_with_its_reserved_bits() {
    let mut bytes = Packed::from_record(&gps(5, 0.0)).unwrap().bytes().to_vec();
    bytes[15] = 0xA5;
    let own = Packed::from_bytes(Kind::Ephemeris, 5, &bytes).unwrap();
    let mut set = Assistance::new(Criteria::new(START));
    set.add(Entry::from_packed(own).unwrap());
    assert_eq!(set.plan().packed().collect::<Vec<_>>(), [&own]);
}

#[test]
fn of_two_glonass_satellites_with_one_id_the_fresher_is_sent() {
    let almanac = |slot, na| GlonassAlmanac { slot, na, n4: 8, delta_t: -2656 << 9, ..Default::default() }.into();
    let plan = plan(Criteria::new(START), &[almanac(1, 1060), almanac(2, 1084)]);
    assert_eq!(summary(&plan), ["R02 almanac", "R01 receiver-id-taken"]);
}

#[test]
fn old_data_fails_with_its_span_and_the_time_asked_for() {
    let newer =
        GpsEphemeris { prn: 2, week: 2450, toe: 450, sqrt_a: 5153 << 19, i0: 580_000_000, ..Default::default() };
    let error =
        plan(Criteria::new(utc("2027-01-20T00:00:00Z")), &[newer.into(), gps(1, 0.0)]).require_records().unwrap_err();
    assert_eq!(
        error.to_string(),
        "no record is usable at 2027-01-20T00:00:00Z: the data covers 2026-12-19T23:59:42Z to 2026-12-20T01:59:42Z \
         (left out: 2 stale)"
    );
}

#[test]
fn a_sources_leap_count_is_taken_only_where_nothing_better_is_known() {
    let moved_s = |at: GpsTime, leap, stated| {
        let mut criteria = Criteria::new(at);
        criteria.leap = leap;
        let mut set = Assistance::new(criteria);
        set.offer_leap_seconds(stated);
        assert_eq!(set.criteria().at.to_utc(&set.criteria().leap), at.to_utc(&leap));
        (set.criteria().at.seconds_since(at), set.plan().warnings().count())
    };
    let later = GpsTime::from_date(LeapSeconds::EXPIRY, 86_400);
    assert_eq!(moved_s(later, LeapSeconds::BUILT_IN, 19), (1.0, 0));
    assert_eq!(moved_s(later, LeapSeconds::BUILT_IN, 4), (0.0, 1), "BeiDou's count");
    assert_eq!(moved_s(later, LeapSeconds::BUILT_IN, 17), (0.0, 1), "the count of 2015");
    assert_eq!(moved_s(later, LeapSeconds::fixed(18).unwrap(), 19), (0.0, 0));
    assert_eq!(moved_s(START, LeapSeconds::BUILT_IN, 19), (0.0, 0));
}

#[test]
fn a_damaged_copy_of_a_glonass_almanac_gives_way_even_if_it_is_newer() {
    let almanac = |slot, channel, na| {
        Record::from(GlonassAlmanac { slot, channel, na, n4: 8, delta_t: -2656 << 9, ..Default::default() })
    };
    let sound = almanac(17, 4, 1080);
    let first_choice = |entries: &[Entry]| {
        let mut set = Assistance::new(Criteria::new(START));
        entries.iter().for_each(|&entry| set.add(entry));
        set.plan().choices()[0].record
    };
    // Slot 21 is opposite slot 17, and shares its channel.
    assert_eq!(first_choice(&[sound, almanac(17, -6, 1084), almanac(21, 4, 1080)].map(Entry::from)), sound);

    let newer = Packed::from_record(&almanac(17, 4, 1084)).unwrap();
    let misfiled = Packed::from_bytes(Kind::Almanac, 67, newer.bytes()).unwrap();
    assert_eq!(first_choice(&[sound.into(), Entry::from_packed(misfiled).unwrap()]), sound);
}

#[test]
fn a_galileo_almanac_is_sent_with_a_warning() {
    let almanac = GalileoAlmanac { prn: 1, week: 1426, ..Default::default() };
    assert!(plan(Criteria::new(START), &[almanac.into()]).warnings().next().unwrap().contains("unconfirmed"));
}
