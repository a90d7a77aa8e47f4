//! Time scales against dates and counts that the interface documents and the IERS publish.

use gnss_proto::time::{BeidouTime, Date, GalileoTime, GlonassTime, NotATime, full_week};
use gnss_proto::{GpsTime, LeapSeconds, UtcTime};

const LEAP: &LeapSeconds = &LeapSeconds::BUILT_IN;

fn utc(year: u32, month: u32, day: u32, hour: u32, minute: u32, second: u32) -> UtcTime {
    UtcTime::new(year, month, day, hour, minute, second).unwrap()
}

#[test]
fn every_day_follows_the_one_before() {
    let mut days = -5;
    for year in 1980..=2401 {
        for (month, day) in (1..=12).flat_map(|month| (1..=31).map(move |day| (month, day))) {
            if let Ok(date) = Date::new(year, month, day) {
                assert_eq!((date.days(), Date::from_days(days.into())), (days, date));
                assert_eq!([u32::from(date.year()), date.month().into(), date.day().into()], [year, month, day]);
                days += 1;
            }
        }
    }
    assert_eq!(Date::new(2380, 1, 6).unwrap().days(), 146_097, "400 years");
    assert!(Date::new(2000, 2, 29).is_ok() && Date::new(2100, 2, 29).is_err());
    assert_eq!(Date::new(2024, 12, 31).unwrap().day_of_year(), 366);
    assert_eq!(Date::new(2023, 4, 31).unwrap_err().to_string(), "day is 31, allowed 1 to 30");
}

#[test]
fn the_week_rollovers_fall_on_their_published_dates() {
    assert_eq!(GpsTime::from_week(1024, 0).to_utc(LEAP).to_string(), "1999-08-21T23:59:47Z");
    assert_eq!(GpsTime::from_week(2048, 0).to_utc(LEAP).to_string(), "2019-04-06T23:59:42Z");
}

#[test]
fn each_scale_starts_where_its_interface_document_says() {
    assert_eq!(GalileoTime::from_week(0, 0).to_gps().to_utc(LEAP), utc(1999, 8, 21, 23, 59, 47));
    assert_eq!(BeidouTime::from_week(0, 0).to_gps().to_utc(LEAP), utc(2006, 1, 1, 0, 0, 0));
    assert_eq!(GlonassTime::from_cycle(1, 1, 0).to_gps(LEAP).to_utc(LEAP), utc(1995, 12, 31, 21, 0, 0));

    let time = GpsTime::from_week(2450, 14);
    assert_eq!(
        (time.to_beidou(), time.to_galileo()),
        (BeidouTime::from_week(1094, 0), GalileoTime::from_week(1426, 14))
    );
    let date = Date::new(2026, 12, 20).unwrap();
    assert_eq!(
        (time.to_date(), time.to_beidou().to_date(), time.to_galileo().to_date()),
        ((date, 14), (date, 0), (date, 14))
    );
    assert_eq!(BeidouTime::from_date(date, 0).to_gps(), time);
}

#[test]
fn moscow_is_10782_seconds_ahead_of_gps_as_a_teseo_reports() {
    let moscow = GpsTime::from_week(2444, 8699).to_glonass(LEAP);
    assert_eq!((moscow.week(), moscow.seconds_of_week()), (2444, 19_481));
    assert_eq!(moscow.to_gps(LEAP), GpsTime::from_week(2444, 8699));
}

#[test]
fn glonass_days_count_from_the_leap_year() {
    assert_eq!(utc(2011, 1, 15, 0, 0, 0).to_glonass().to_cycle(), (4, 1111, 10_800));
    assert_eq!(utc(2019, 4, 23, 10, 0, 0).to_glonass().to_cycle(), (6, 1209, 46_800));
    assert_eq!(utc(2023, 12, 31, 20, 59, 59).to_glonass().to_cycle(), (7, 1461, 86_399));
    assert_eq!(utc(2023, 12, 31, 21, 0, 0).to_glonass().to_cycle(), (8, 1, 0));
    assert_eq!(GlonassTime::from_cycle(6, 1209, 46_800), utc(2019, 4, 23, 10, 0, 0).to_glonass());
    assert_eq!(utc(1995, 12, 31, 20, 0, 0).to_glonass().to_cycle().0, 0);
    assert_eq!(utc(1995, 12, 31, 21, 0, 0).to_glonass().to_cycle().0, 1);
}

#[test]
fn each_leap_second_is_in_the_table() {
    // The NTP times of the IERS's leap-seconds.list, from 1981 on.
    let steps: [i64; 18] = [
        2571782400, 2603318400, 2634854400, 2698012800, 2776982400, 2840140800, 2871676800, 2918937600, 2950473600,
        2982009600, 3029443200, 3076704000, 3124137600, 3345062400, 3439756800, 3550089600, 3644697600, 3692217600,
    ];
    for (before, ntp) in (0..).zip(steps) {
        let unix_us = (ntp - 2_208_988_800) * 1_000_000;
        let after = GpsTime::from_unix_micros(unix_us, LEAP);
        assert_eq!(GpsTime::from_unix_micros(unix_us - 1_000_000, LEAP), after.plus_seconds(-2));
        assert_eq!((LEAP.at(after.plus_seconds(-1)), LEAP.at(after)), (before, before + 1));
        assert_eq!(
            [-2, -1, 0].map(|s| after.plus_seconds(s).to_utc(LEAP).hms()),
            [(23, 59, 59), (23, 59, 60), (0, 0, 0)]
        );
        for time in [-2, -1, 0].map(|s| after.plus_seconds(s).plus_micros(250_000)) {
            assert_eq!(time.to_utc(LEAP).to_gps(LEAP), time);
        }
    }
}

#[test]
fn a_stated_leap_count_overrides_the_table_and_never_expires() {
    let expiry = GpsTime::from_date(LeapSeconds::EXPIRY, 0);
    assert!(LEAP.is_expired(expiry) && !LEAP.is_expired(expiry.plus_seconds(-1)));
    let stated = LeapSeconds::fixed(19).unwrap();
    assert!(!stated.is_expired(expiry));
    assert_eq!(utc(2026, 12, 20, 0, 0, 0).to_gps(&stated), GpsTime::from_week(2450, 19));
    assert!(LeapSeconds::fixed(-1).is_err());
}

#[test]
fn a_short_week_takes_the_nearest_era() {
    assert_eq!([402, 400, 913, 915, 2450].map(|week| full_week(week, 10, 2450)), [2450, 2448, 2961, 1939, 2450]);
    assert_eq!([full_week(1023, 10, 2048), full_week(0, 10, 2047), full_week(1000, 10, 5)], [2047, 2048, 1000]);
    assert_eq!([full_week(3, 2, 1168), full_week(0, 10, 5), full_week(7, 32, 2450)], [1167, 0, 7]);
}

#[test]
fn a_time_of_week_or_day_takes_the_nearest_one() {
    assert_eq!(GpsTime::from_week(2449, 604_000).nearest_in_week(0), GpsTime::from_week(2450, 0));
    assert_eq!(GpsTime::from_week(2450, 10).nearest_in_week(604_784), GpsTime::from_week(2449, 604_784));
    assert_eq!(GpsTime::from_week(2450, 10).nearest_in_day(85_500), GpsTime::from_week(2450, -900));
}

#[test]
fn absurd_times_saturate() {
    let (late, early) = (GpsTime::from_week(u32::MAX, i64::MAX), GpsTime::from_micros(i64::MIN));
    assert!(late.seconds_since(early) > 1e12);
    assert_eq!((late.to_utc(LEAP).date().year(), early.to_utc(LEAP).date().year(), early.week()), (9999, 1980, 0));
}

#[test]
fn utc_is_validated_and_shown_with_its_fraction() {
    assert_eq!(UtcTime::new(2016, 12, 31, 23, 58, 60).unwrap_err().field, "second");
    assert_eq!(UtcTime::new(2016, 12, 31, 24, 0, 0).unwrap_err().field, "hour");
    let shown = |micros| utc(2026, 1, 2, 3, 4, 5).with_micros(micros).unwrap().to_string();
    assert_eq!([shown(20_000), shown(7)], ["2026-01-02T03:04:05.020Z", "2026-01-02T03:04:05.000007Z"]);
    assert_eq!(utc(2026, 1, 2, 3, 4, 5).with_micros(7).unwrap().subsec_micros(), 7);
    assert_eq!(GpsTime::from_week(1, 1).plus_micros(500_000).seconds_since(GpsTime::from_week(1, 0)), 1.5);
}

#[test]
fn a_time_is_parsed_in_one_form_and_a_field_out_of_range_is_named() {
    assert_eq!(UtcTime::parse("2026-12-20T13:45:07Z"), Ok(utc(2026, 12, 20, 13, 45, 7)));
    assert_eq!(UtcTime::parse(b"2016-12-31T23:59:60Z"), Ok(utc(2016, 12, 31, 23, 59, 60)));
    for text in [
        "",
        "2026-12-20",
        "2026-12-20T12:00:00",
        "2026-12-20 12:00:00Z",
        "2026-12-20t12:00:00z",
        "2026-12-20T12:00:00.5Z",
        "2026-12-20T12:00:00+00:00",
        "2026-12-20T12:00:00Z\n",
        "2026-12-20T+2:00:00Z",
        "2026-12-20T12:00:éZ",
    ] {
        assert_eq!(UtcTime::parse(text), Err(NotATime::Form), "{text:?}");
    }
    assert!(NotATime::Form.to_string().contains("2026-12-20T12:00:00Z"));
    for (text, field) in [
        ("0000-12-20T12:00:00Z", "year"),
        ("2026-13-20T12:00:00Z", "month"),
        ("2026-02-29T12:00:00Z", "day"),
        ("2026-12-20T24:00:00Z", "hour"),
        ("2026-12-20T12:60:00Z", "minute"),
        ("2026-12-20T12:00:60Z", "second"),
    ] {
        let error = UtcTime::parse(text).unwrap_err();
        assert!(matches!(error, NotATime::Invalid(_)) && error.to_string().contains(field), "{text}: {error}");
    }
}
