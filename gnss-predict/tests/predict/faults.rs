//! Trouble inside the input costs the satellite concerned, and no other.

use gnss_proto::record::{
    BeidouEphemeris, GalileoAlmanac, GalileoEphemeris, GlonassEphemeris, GpsAlmanac, GpsEphemeris,
};
use gnss_proto::select::{Criteria, Omitted, Prediction, Predictor, is_timely};
use gnss_proto::{Kind, Record, SPEED_OF_LIGHT_M_S, Sat, State, System};

use crate::measure::{LEAP, SETS, forecast};

/// Changes a GPS record, given the hour of its epoch. The last record is at hour 22.
type Fault = fn(&mut GpsEphemeris, i64);

const KM_ALONG: i32 = 25_700;
const MICROSECOND: i32 = 2147;

/// Each fault, and whether the satellite must still be predicted.
const FAULTS: [(Fault, bool); 10] = [
    // A manoeuvre, large and small, after which the satellite drifts along its track.
    (|record, hour| record.m0 = record.m0.wrapping_add(KM_ALONG * (hour - 13).max(0) as i32), false),
    (|record, hour| record.m0 = record.m0.wrapping_add(KM_ALONG / 30 * (hour - 13).max(0) as i32), false),
    // A clock that was stepped at noon, and one that may have been just now.
    (|record, hour| record.af0 += if hour < 12 { MICROSECOND } else { 0 }, true),
    (|record, hour| record.af0 += if hour >= 22 { MICROSECOND } else { 0 }, false),
    // A false record: in the middle, slightly false, at the end, and with a false clock.
    (|record, hour| record.omega0 ^= if hour == 12 { 1 << 29 } else { 0 }, true),
    (|record, hour| record.crs += if hour == 12 { 60 * 32 } else { 0 }, false),
    (|record, hour| record.m0 ^= if hour >= 22 { 1 << 25 } else { 0 }, false),
    (|record, hour| record.af0 += if hour == 12 { 100 * MICROSECOND } else { 0 }, true),
    // Unhealthy for a moment, and when last seen.
    (|record, hour| record.health = u32::from(hour == 0), true),
    (|record, hour| record.health = u32::from(hour >= 22), false),
];

#[test]
fn a_manoeuvre_a_clock_step_or_a_false_record_costs_that_satellite_at_most() {
    let set = SETS[0];
    let Some(mut input) = set.input(1) else { return };
    input.retain(|record| record.sat().system() == System::Gps);
    input.retain(|record| record.epoch(&LEAP) <= set.time(0, 22));
    let at = set.time(3, 12);
    let predict_all = |records: &[Record]| -> Vec<Result<State, Omitted>> {
        let forecast = forecast(records, at);
        let predict = |prn| forecast.predict(Kind::Ephemeris, Sat::new(System::Gps, prn).unwrap(), &Criteria::new(at));
        (2..=32).map(|prn| Ok(predict(prn).unwrap()?.record.state(at, &LEAP).unwrap())).collect()
    };
    let clean = predict_all(&input);
    for record in &mut input {
        let hour = (record.epoch(&LEAP).seconds_since(set.time(0, 0)) / 3600.0).round() as i64;
        if let Record::GpsEphemeris(record) = record {
            FAULTS.get((record.prn as usize).wrapping_sub(2)).inspect(|(fault, _)| fault(record, hour));
        }
    }
    for (index, (clean, spoilt)) in clean.iter().zip(predict_all(&input)).enumerate() {
        let (clean, must_stay) = (clean.unwrap(), FAULTS.get(index).is_none_or(|fault| fault.1));
        assert_eq!(spoilt.is_ok(), must_stay, "satellite {index}: {spoilt:?}");
        if let Ok(spoilt) = spoilt {
            let apart_m = spoilt.distance_m(&clean) + (spoilt.clock_s - clean.clock_s).abs() * SPEED_OF_LIGHT_M_S;
            assert!(apart_m < if index < FAULTS.len() { 15.0 } else { 2.5 }, "satellite {index}: {apart_m}");
        }
    }
}

#[test]
fn a_jump_in_the_last_records_is_predicted_from_only_once_it_has_lasted() {
    let set = SETS[0];
    let Some(input) = set.input(3) else { return };
    let criteria = Criteria::new(set.time(3, 12));
    for (system, number) in [(System::Gps, 5), (System::Glonass, 2), (System::Galileo, 2), (System::Beidou, 20)] {
        let sat = Sat::new(system, number).unwrap();
        let records: Vec<_> = input.iter().copied().filter(|record| record.sat() == sat).collect();
        let last = records.iter().map(|record| record.epoch(&LEAP)).max().unwrap();
        let refusal = |hours: i64, jump_m: f64| {
            let jumped = |&record: &Record| {
                let has_jumped = record.epoch(&LEAP) >= last.plus_seconds(-hours * 3600 - 60);
                if has_jumped { with_clock_jump(record, jump_m / SPEED_OF_LIGHT_M_S) } else { record }
            };
            let forecast = forecast(&records.iter().map(jumped).collect::<Vec<_>>(), criteria.at);
            forecast.predict(Kind::Ephemeris, sat, &criteria).unwrap().err().map(|reason| reason.name())
        };
        assert_ne!(refusal(4, 0.0), Some("inconsistent-clock"), "{sat}");
        for jump_m in [60.0, -300.0, 30e3] {
            assert_eq!([2, 4].map(|hours| refusal(hours, jump_m)), [Some("inconsistent-clock"); 2], "{sat} {jump_m}");
            assert_eq!(refusal(12, jump_m), refusal(12, 0.0), "{sat} {jump_m}");
        }
    }
}

fn with_clock_jump(record: Record, jump_s: f64) -> Record {
    let units = |power| (jump_s * 2f64.powi(power)) as i32;
    match record {
        Record::GpsEphemeris(r) => GpsEphemeris { af0: r.af0 + units(31), ..r }.into(),
        Record::GlonassEphemeris(r) => GlonassEphemeris { tau: r.tau - units(30), ..r }.into(),
        Record::GalileoEphemeris(r) => GalileoEphemeris { af0: r.af0 + units(34), ..r }.into(),
        Record::BeidouEphemeris(r) => BeidouEphemeris { af0: r.af0 + units(33), ..r }.into(),
        other => other,
    }
}

#[test]
fn a_false_copy_of_a_record_is_never_fitted_whichever_comes_first() {
    let (set, sat) = (SETS[0], Sat::new(System::Gps, 7).unwrap());
    let Some(mut input) = set.input(1) else { return };
    input.retain(|record| record.sat().system() == System::Gps && record.epoch(&LEAP) <= set.time(0, 22));
    let at = set.time(1, 12);
    let clock_m = |records: &[Record]| {
        let made = forecast(records, at).predict(Kind::Ephemeris, sat, &Criteria::new(at)).unwrap();
        made.map(|made| made.record.state(at, &LEAP).unwrap().clock_s * SPEED_OF_LIGHT_M_S).map_err(|why| why.name())
    };
    let false_copies = |from: i64, to: i64| -> Vec<Record> {
        let hours = set.time(0, from).plus_seconds(-60)..=set.time(0, to);
        let copy = |record: &Record| match *record {
            Record::GpsEphemeris(r) => GpsEphemeris { af0: r.af0 + 100 * MICROSECOND, ..r }.into(),
            other => other,
        };
        input.iter().filter(|record| record.sat() == sat && hours.contains(&record.epoch(&LEAP))).map(copy).collect()
    };
    let in_both_orders = |copies: &[Record]| [[copies, &input], [&input, copies]].map(|parts| clock_m(&parts.concat()));
    assert_eq!(in_both_orders(&false_copies(20, 22)), [Err("inconsistent-clock"); 2]);
    for with_earlier_copies in in_both_orders(&false_copies(10, 18)) {
        assert!((with_earlier_copies.unwrap() - clock_m(&input).unwrap()).abs() < 2.0);
    }
}

#[test]
fn a_real_manoeuvre_is_refused_for_its_poor_fit() {
    let (set, sat) = (SETS[1], Sat::new(System::Glonass, 23).unwrap());
    let Some(mut input) = set.input(1) else { return };
    input.retain(|record| record.sat().system() == System::Glonass);
    let outcome = forecast(&input, set.time(1, 0)).predict(Kind::Ephemeris, sat, &Criteria::new(set.time(1, 12)));
    assert!(matches!(outcome, Some(Err(Omitted::PoorFit { .. }))), "{outcome:?}");
}

#[test]
fn a_later_almanac_that_warns_or_disagrees_stops_the_prediction() {
    let (set, sat) = (SETS[0], Sat::new(System::Gps, 5).unwrap());
    let Some(mut input) = set.input(1) else { return };
    let mut later = set.truth(1).unwrap();
    [&mut input, &mut later].into_iter().for_each(|records| records.retain(|record| record.sat() == sat));
    let criteria = Criteria::new(set.time(2, 0));
    let derived = forecast(&later, criteria.at).predict(Kind::Almanac, sat, &criteria).unwrap().unwrap().record;
    let Record::GpsAlmanac(derived) = derived else { panic!("{derived:?}") };
    let unmarked = GpsAlmanac { e: derived.e + 1, ..derived };
    let with = |almanac: GpsAlmanac| {
        let records = [&input[..], &[almanac.into()]].concat();
        forecast(&records, criteria.at)
            .predict(Kind::Ephemeris, sat, &criteria)
            .unwrap()
            .err()
            .map(|reason| reason.name())
    };
    let almanacs =
        [unmarked, GpsAlmanac { health: 0xFF, ..unmarked }, GpsAlmanac { m0: unmarked.m0 ^ 1 << 15, ..unmarked }];
    assert_eq!(almanacs.map(with), [None, Some("unhealthy"), Some("inconsistent")]);
}

/// Why E02 is not predicted for the seventh day, once `later` has made a record from those of the first.
fn galileo_objection(later: impl Fn(&[Record]) -> Record) -> Option<Option<&'static str>> {
    let (set, sat) = (SETS[0], Sat::new(System::Galileo, 2).unwrap());
    let (mut input, mut truth) = (set.input(1)?, set.truth(1)?);
    [&mut input, &mut truth]
        .into_iter()
        .for_each(|records| records.retain(|record| record.sat().system() == sat.system()));
    truth.retain(|record| record.sat() == sat);
    input.push(later(&truth));
    let criteria = Criteria::new(set.time(7, 12));
    Some(
        forecast(&input, criteria.at)
            .predict(Kind::Ephemeris, sat, &criteria)
            .unwrap()
            .err()
            .map(|reason| reason.name()),
    )
}

#[test]
fn a_galileo_almanac_that_has_drifted_as_real_ones_do_is_no_objection() {
    // One unit of the root of the axis moves the satellite by 340 m a day.
    let drifting = |units: i32| {
        galileo_objection(|records| {
            let criteria = Criteria::new(SETS[0].time(2, 0));
            let derived = forecast(records, criteria.at).predict(Kind::Almanac, records[0].sat(), &criteria);
            let Record::GalileoAlmanac(derived) = derived.unwrap().unwrap().record else { unreachable!() };
            GalileoAlmanac { iod: 0, delta_sqrt_a: derived.delta_sqrt_a + units, ..derived }.into()
        })
    };
    let Some(usual) = drifting(35) else { return };
    assert_eq!([usual, drifting(150).unwrap()], [None, Some("inconsistent")]);
}

#[test]
fn a_later_fnav_record_that_warns_stops_the_prediction() {
    let with_health = |e5a_health| {
        galileo_objection(|records| {
            let Record::GalileoEphemeris(record) = records[0] else { unreachable!() };
            GalileoEphemeris { fnav: 1, e5a_health, ..record }.into()
        })
    };
    let Some(healthy) = with_health(0) else { return };
    assert_eq!([healthy, with_health(1).unwrap()], [None, Some("unhealthy")]);
}

#[test]
fn whatever_is_predicted_from_damaged_records_is_a_possible_record() {
    const ROUNDS: usize = 400;
    let set = SETS[0];
    let Some(input) = set.input(1) else { return };
    let mut seed = 1u64;
    let mut random = |limit: usize| {
        seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (seed >> 33) as usize % limit
    };
    let mut predicted = 0;
    for _ in 0..ROUNDS {
        let first = random(input.len());
        let sat = input[first].sat();
        let mut records: Vec<_> =
            input[first..].iter().filter(|record| record.sat() == sat).take(1 + random(3)).copied().collect();
        let at = records[0].epoch(&LEAP).plus_seconds(random(86_400) as i64);
        for _ in 0..=random(3) {
            let index = random(records.len());
            let (fields, mut words) = (records[index].fields(), records[index].words());
            let field = random(fields.len());
            words[field] ^= 1 << random(fields[field].bits().into());
            records[index] = match records[index] {
                Record::GpsEphemeris(_) => GpsEphemeris::from_words(&words).into(),
                Record::GlonassEphemeris(_) => GlonassEphemeris::from_words(&words).into(),
                Record::GalileoEphemeris(_) => GalileoEphemeris::from_words(&words).into(),
                _ => BeidouEphemeris::from_words(&words).into(),
            };
        }
        let (forecast, criteria) = (forecast(&records, at), Criteria::new(at));
        for kind in [Kind::Ephemeris, Kind::Almanac] {
            if let Some(Ok(Prediction { record, .. })) = forecast.predict(kind, sat, &criteria) {
                assert!(
                    record.validate().is_ok() && record.is_healthy() && is_timely(&record, &criteria),
                    "{records:?}"
                );
                predicted += 1;
            }
        }
    }
    assert!(predicted > ROUNDS);
}
