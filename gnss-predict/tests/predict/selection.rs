//! What an assistance set does with a forecast.

use gnss_codec::assistance::targets::{Teseo, Ublox};
use gnss_codec::assistance::{Assistance, Choice, Decision, Selection, Target};
use gnss_codec::bundle::{self, Bundle, Name, Wanted};
use gnss_codec::{source, ublox};
use gnss_predict::Forecast;
use gnss_proto::record::GpsEphemeris;
use gnss_proto::select::{Criteria, Omitted};
use gnss_proto::text::Text;
use gnss_proto::{GpsTime, Kind, Record, System};

use crate::measure::{LEAP, SETS, Set, nearest};

const SET: Set = SETS[0];

/// A set for `at` that is given one record of each satellite.
fn set_of(forecast: Option<Forecast>, at: GpsTime) -> Option<Assistance> {
    let mut assistance = Assistance::new(Criteria::new(at));
    forecast.into_iter().for_each(|forecast| assistance.set_predictor(forecast));
    SET.dump(&SET.input(1)?).into_iter().for_each(|record| assistance.add(record));
    Some(assistance)
}

fn everything(days: u32) -> Option<Forecast> {
    Some(Forecast::new().with_ephemerides(days).unwrap().with_almanacs())
}

fn ephemerides(selection: &Selection) -> Vec<&Decision> {
    selection.decisions().iter().filter(|decision| decision.record().kind() == Kind::Ephemeris).collect()
}

#[test]
fn nothing_is_predicted_unless_it_is_asked_for() {
    let at = SET.time(1, 12);
    let Some(plain) = set_of(None, at) else { return };
    assert!(plain.select_at(at).chosen().is_empty() && plain.predicted_until().is_none());
    let kinds = |forecast| {
        let selection = set_of(Some(forecast), at).unwrap().select_at(at);
        [Kind::Ephemeris, Kind::Almanac].map(|kind| selection.chosen().iter().any(|one| one.record().kind() == kind))
    };
    assert_eq!(kinds(Forecast::new().with_almanacs()), [false, true]);
    assert_eq!(kinds(Forecast::new().with_ephemerides(1).unwrap()), [true, false]);
    assert!([0, 8].iter().all(|&days| Forecast::new().with_ephemerides(days).is_err()));
}

#[test]
fn a_real_record_is_used_while_it_is_valid_and_each_omission_has_its_reason() {
    let at = SET.time(0, 23).plus_seconds(3540);
    let Some(assistance) = set_of(everything(1), at) else { return };
    let selection = assistance.select_at(at);
    for decision in ephemerides(&selection) {
        let is_stale = decision.record().sat().system() == System::Glonass;
        assert_eq!((decision.entry.is_predicted(), decision.prediction.is_some()), (is_stale, is_stale));
    }

    let next_day = assistance.select_at(SET.time(1, 20));
    for decision in ephemerides(&next_day) {
        let expected = decision.record().sat().is_geostationary().then_some(Omitted::Geostationary);
        assert_eq!((decision.omitted, decision.entry.is_predicted()), (expected, expected.is_none()));
    }
    let too_late = assistance.select_at(assistance.predicted_until().unwrap().plus_seconds(1));
    assert!(ephemerides(&too_late).iter().all(|one| matches!(one.omitted, Some(Omitted::BeyondPrediction { .. }))));
}

#[test]
fn a_teseo_is_sent_its_own_bit_for_a_predicted_orbit() {
    let Some(assistance) = set_of(everything(1), SET.time(1, 12)) else { return };
    let plan = assistance.plan();
    // The byte and the bit, where the record has one.
    for (system, bit) in [(System::Gps, (63, 3)), (System::Glonass, (63, 3)), (System::Beidou, (70, 3))] {
        let is_wanted =
            |choice: &&Choice| (choice.record.sat().system(), choice.record.kind()) == (system, Kind::Ephemeris);
        let sent = plan.choices().iter().find(is_wanted).unwrap().outcome.unwrap();
        assert_eq!(sent.bytes()[bit.0] >> bit.1 & 1, 1, "{system}");
    }
}

#[test]
fn what_was_sent_to_a_receiver_stays_marked_and_is_never_fitted_again() {
    let at = SET.time(1, 12);
    let Some(assistance) = set_of(everything(3), at) else { return };
    for target in [&Teseo::default() as &dyn Target, &Ublox::default()] {
        let batch = target.encode(&assistance, assistance.select_at(at));
        assert!(batch.warnings.iter().any(|warning| warning.contains("provisional")));
        let bytes: Vec<u8> = batch.messages.iter().flat_map(|message| message.bytes.clone()).collect();

        let mut again = Assistance::new(Criteria::new(at));
        again.set_predictor(everything(3).unwrap());
        source::load(&bytes[..], &mut again).unwrap();
        let (now, later) = (again.select_at(at), again.select_at(SET.time(2, 0)));
        assert!(now.chosen().len() > 100, "{}", now.chosen().len());
        assert!(now.decisions().iter().all(|decision| decision.entry.is_predicted() && decision.prediction.is_none()));
        assert!(ephemerides(&later).iter().all(|decision| matches!(decision.omitted, Some(Omitted::Stale { .. }))));
    }
}

/// Each of these is within its fit interval at `at`, and for a quarter of an hour more.
#[track_caller]
fn assert_useful(records: impl Iterator<Item = Record>, at: GpsTime) {
    let mut systems = Vec::new();
    for record in records.filter(|record| record.kind() == Kind::Ephemeris) {
        let (from_min, until_min) = match record.sat().system() {
            System::Glonass => (-15, 15),
            System::Qzss => (-60, 60),
            System::Galileo => (0, 240),
            _ => (-120, 120),
        };
        let age_s = Criteria::new(at).age_s(&record);
        assert!((60 * from_min..=60 * (until_min - 15)).contains(&age_s), "{}: {age_s} s old", record.sat());
        systems.push(record.sat().system());
    }
    systems.sort();
    systems.dedup();
    assert_eq!(systems.len(), 5);
}

fn ublox_set(bytes: &[u8], forecast: Option<Forecast>, at: GpsTime) -> Assistance {
    let mut set = set_of(forecast, at).unwrap();
    source::load(bytes, &mut set).unwrap();
    set
}

#[test]
fn every_prediction_has_a_quarter_of_an_hour_left_however_it_travels() {
    // `date -d 2024-08-24T12:00:00Z +%s`
    const NOON_S: u32 = 1_724_500_800;
    let time = |unix_s: u32| GpsTime::from_unix_micros(i64::from(unix_s) * 1_000_000, &LEAP);
    let chosen = |set: &Assistance, at| Vec::from_iter(set.select_at(at).chosen().iter().map(|one| *one.record()));
    let Some(host) = set_of(everything(1), time(NOON_S)) else { return };
    for slot_s in [NOON_S, NOON_S + 1800] {
        let file = bundle::write(Name::new("ublox", slot_s), &Ublox::default(), &host).unwrap();
        for unix_s in [0, 1, 480, 899, 901, 1380, 1680, 1799].map(|after_s| slot_s + after_s) {
            let at = time(unix_s);
            assert_useful(chosen(&host, at).into_iter(), at);
            assert_useful(chosen(&ublox_set(&file, None, at), at).into_iter(), at);
            let device = Bundle::parse(&file).unwrap().choose(&Wanted::new(unix_s));
            // The time message dates the others.
            let mut buffer = [0; 64];
            let mut time_message = Text::new(&mut buffer);
            ublox::write_time(at, &LEAP, 0, &mut time_message);
            let mut sent = time_message.written().to_vec();
            sent.extend(device.flat_map(|record| record.message().unwrap()));
            assert_useful(chosen(&ublox_set(&sent, None, at), at).into_iter(), at);
        }
        // A prediction that is about to expire gives way to a fresh one.
        let later = time(slot_s + 3000);
        assert_useful(chosen(&ublox_set(&file, everything(1), later), later).into_iter(), later);
    }
}

#[test]
fn an_almanac_is_derived_from_an_ephemeris_whose_epoch_is_still_ahead() {
    let at = SET.time(0, 21);
    let Some(assistance) = set_of(Some(Forecast::new().with_almanacs()), at) else { return };
    let selection = assistance.select_at(at);
    let is_gps = |decision: &Decision| decision.record().sat().system() == System::Gps;
    assert!(ephemerides(&selection).iter().all(|decision| !is_gps(decision) || decision.age_s < 0));
    let almanacs = selection.chosen().iter().filter(|one| is_gps(one) && one.record().kind() == Kind::Almanac);
    assert_eq!(almanacs.count(), 31);
}

#[test]
fn an_almanac_that_was_derived_before_gives_way_to_a_newer_one_and_lasts_a_month() {
    let (at, forecast) = (SETS[1].time(1, 0), Some(Forecast::new().with_almanacs()));
    let Some(mut assistance) = set_of(forecast, at) else { return };
    let old: Vec<_> = assistance.select_at(at).chosen().iter().map(|decision| decision.entry).collect();
    let mut old_alone = Assistance::new(Criteria::new(at));
    old.iter().for_each(|&entry| [&mut assistance, &mut old_alone].into_iter().for_each(|set| set.add(entry)));
    assert!([30, 34].map(|days| old_alone.select_at(SET.time(days, 0)).chosen().is_empty()) == [false, true]);

    let sat = old[0].record().sat();
    SETS[1]
        .input(1)
        .unwrap()
        .into_iter()
        .filter(|record| record.sat() == sat)
        .for_each(|record| assistance.add(record));
    let selection = assistance.select_at(at);
    let almanacs = selection.chosen().iter().filter(|one| one.record().kind() == Kind::Almanac);
    let fresh: Vec<_> = almanacs.clone().filter(|one| one.age_s < 86_400).map(|one| one.record().sat()).collect();
    assert_eq!((fresh, almanacs.count()), (vec![sat], old.len()));

    let Some(Record::GpsEphemeris(last)) = nearest(&SETS[1].input(1).unwrap(), at).remove(&sat) else {
        panic!("{sat}")
    };
    assistance.add(Record::from(GpsEphemeris { health: 63, ..last }));
    assert!(assistance.select_at(at).chosen().iter().all(|one| one.record().sat() != sat));
}

#[test]
fn nothing_is_predicted_from_a_glonass_record_whose_day_was_guessed() {
    let Some(stream) = gnss_testkit::corpus_bytes("troubled/glonass-undated-2012.rtcm3") else { return };
    let mut assistance = Assistance::new(Criteria::new(SET.time(0, 0)));
    assistance.set_predictor(everything(3).unwrap());
    // Only the frames of message 1020, so that nothing gives the day.
    let glonass: Vec<_> = stream.windows(51).filter(|frame| frame.starts_with(&[0xD3, 0, 45, 0x3F])).collect();
    assert!(source::load(&glonass.concat()[..], &mut assistance).unwrap().records > 0);
    assert_eq!(assistance.predicted_until(), None);
}
