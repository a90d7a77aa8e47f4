//! How close predictions come to what was broadcast later.

use gnss_predict::Forecast;
use gnss_proto::select::{Criteria, Omitted, Predictor};
use gnss_proto::{Kind, Sat, System};
use gnss_testkit::{Sp3, median, utc};

use crate::measure::{
    Error, LEAP, SETS, SYSTEMS, covered, evening, forecast, medium, nearest, of_forecast, percentile, read,
};

/// Nine in ten errors are within the stated accuracy, and within the index that a receiver is sent.
fn assert_covered(errors: &[Error], case: &str) {
    let shares = [covered(errors, |error| error.stated_m), covered(errors, |error| error.index_m)];
    assert!(shares.iter().all(|&percent| percent >= 90.0), "{case}: {shares:?}");
    // Only Galileo's last index may be below the stated accuracy, and it is a standard deviation.
    for error in errors.iter().filter(|error| error.index_m < error.stated_m) {
        assert!((error.sat.system(), error.index_m) == (System::Galileo, 6.0) && error.stated_m <= 12.0, "{error:?}");
    }
    let galileo = medium(errors, System::Galileo);
    let shares = [covered(&galileo, |error| error.index_m), covered(&galileo, |error| 2.0 * error.index_m)];
    assert!(galileo.is_empty() || (shares[0] >= 68.0 && shares[1] >= 90.0), "{case}, Galileo: {shares:?}");
}

#[test]
fn a_day_of_input_meets_the_goals_and_its_stated_accuracy() {
    for (set, galileo_counts) in SETS.into_iter().zip([[23, 22, 19], [25, 24, 22]]) {
        let Some(input) = set.input(1) else { return };
        let forecast = forecast(&input, set.time(1, 0));
        for ((days, goal_m), galileo_count) in [(1, 2.5), (3, 7.0), (7, 20.0)].into_iter().zip(galileo_counts) {
            let errors = of_forecast(&forecast, Kind::Ephemeris, &set.truth(days).unwrap(), &evening(set, days));
            for system in SYSTEMS {
                let errors = medium(&errors, system);
                let median_m = percentile(errors.iter().map(|error| error.range_m), 50);
                assert!(median_m <= goal_m, "{} {system} day {days}: {median_m}", set.0);
                if system == System::Galileo {
                    // The less steady clocks are left out as the days pass. docs/evidence.md gives these counts.
                    assert_eq!(errors.len().div_ceil(6), galileo_count, "{} day {days}", set.0);
                } else {
                    assert!(errors.len() >= 6 * 21, "{} {system} day {days}", set.0);
                }
            }
            assert_covered(&errors, &format!("{} day {days}", set.0));
            assert!(errors.iter().all(|error| !error.sat.is_geostationary()));
            assert!(errors.iter().any(|error| error.sat.system() == System::Qzss));
        }
    }
}

#[test]
fn one_record_of_each_satellite_meets_its_stated_accuracy_and_gives_almanacs() {
    for set in SETS {
        let Some(input) = set.input(1) else { return };
        let forecast = forecast(&set.dump(&input), set.time(1, 0));
        for days in [1, 3, 7] {
            let (truth, times) = (set.truth(days).unwrap(), evening(set, days));
            let errors = of_forecast(&forecast, Kind::Ephemeris, &truth, &times);
            assert!(errors.len() >= 6 * if days == 1 { 110 } else { 90 }, "{} day {days}", set.0);
            assert_covered(&errors, &format!("{} day {days}", set.0));
            let almanacs = of_forecast(&forecast, Kind::Almanac, &truth, &times[..1]);
            for system in SYSTEMS {
                let errors = medium(&almanacs, system);
                let median_m = percentile(errors.iter().map(|error| error.position_m), 50);
                assert!(errors.len() >= 21 && median_m < 15e3, "{} {system} day {days}: {median_m}", set.0);
            }
            let high = almanacs.iter().filter(|error| error.sat.is_geostationary()).map(|error| error.position_m);
            assert!(percentile(high, 50) < 30e3);
        }
    }
}

#[test]
fn galileo_is_left_out_once_its_index_cannot_describe_the_error() {
    let set = SETS[0];
    let Some(mut input) = set.input(1) else { return };
    input.retain(|record| record.sat().system() == System::Galileo);
    let (day, dump) = (forecast(&input, set.time(1, 0)), forecast(&set.dump(&input), set.time(1, 0)));
    let is_too_uncertain = |forecast: &Forecast, prn, days| {
        let (sat, criteria) = (Sat::new(System::Galileo, prn).unwrap(), Criteria::new(set.time(days, 20)));
        match forecast.predict(Kind::Ephemeris, sat, &criteria).unwrap() {
            Ok(_) => false,
            Err(Omitted::TooUncertain { .. }) => true,
            Err(reason) => panic!("{sat}: {reason}"),
        }
    };
    // E02 has a steady clock. That of E11 drifts, and is 11 m out on the third day.
    assert_eq!([1, 3, 7].map(|days| is_too_uncertain(&day, 2, days)), [false, false, false]);
    assert_eq!([1, 3, 7].map(|days| is_too_uncertain(&day, 11, days)), [false, true, true]);
    assert_eq!([1, 3, 7].map(|days| is_too_uncertain(&dump, 2, days)), [false, true, true]);
}

#[test]
fn a_morning_of_another_year_predicts_the_precise_orbits_of_the_night() {
    let (noon, night) = (utc("2023-01-01T11:00:00Z"), utc("2023-01-01T22:59:42Z"));
    let Some(mut records) = read("rinex3/BRDC00IGS_R_20230010000_01D_MN.rnx.gz", noon) else { return };
    assert!(records.iter().all(|record| !record.is_predicted()));
    let real = nearest(&records, night);
    records.retain(|record| record.epoch(&LEAP) <= noon);
    let precise = Sp3::from_corpus("sp3/COD0MGXFIN_20230010000_01D_05M_ORB.SP3.gz").unwrap();
    let forecast = forecast(&records, night);
    for system in SYSTEMS {
        let distances: Vec<_> = (real.keys().filter(|sat| sat.system() == system))
            .filter_map(|&sat| {
                let record = forecast.predict(Kind::Ephemeris, sat, &Criteria::new(night))?.ok()?.record;
                Some(precise.get(night, sat)?.distance_m(&record.state(night, &LEAP).unwrap()))
            })
            .collect();
        // The antenna is up to 2.5 m from the centre of mass, which precise orbits describe.
        assert!(distances.len() >= 18 && median(distances.clone()) < 6.0, "{system}: {distances:?}");
    }
}

#[test]
fn a_record_is_as_good_at_the_end_of_its_window_as_the_next_one_is() {
    let set = SETS[0];
    let Some(input) = set.input(1) else { return };
    let dump = set.dump(&input);
    let forecast = forecast(&input, set.time(1, 0));
    // The end of the GPS week is among these.
    for at in [set.time(1, 5).plus_seconds(1234), set.time(2, 0).plus_seconds(-1), set.time(2, 0).plus_seconds(20)] {
        for sat in dump.iter().map(|record| record.sat()).filter(|sat| !sat.is_geostationary()) {
            let record = |at| forecast.predict(Kind::Ephemeris, sat, &Criteria::new(at)).unwrap().unwrap().record;
            let (first, age_s) = (record(at), Criteria::new(at).age_s(&record(at)));
            let left_s = gnss_proto::select::window_s(&first).1 - age_s;
            let least_age_s = if sat.system() == System::Glonass { -899 } else { 0 };
            assert!(age_s >= least_age_s && left_s >= 900, "{sat}: {age_s} s old");
            let end = at.plus_seconds(left_s);
            let apart_m = first.state(end, &LEAP).unwrap().distance_m(&record(end).state(end, &LEAP).unwrap());
            assert!(apart_m < 6.0, "{sat}: {apart_m}");
        }
    }
}
