//! A device's choice from a bundle, held against the host's selection and its floating-point orbits.

use std::collections::{BTreeMap, BTreeSet};

use gnss_codec::assistance::{Batch, Entry, Message, Selection, Subject};
use gnss_codec::bundle::{LeftOut, Observer, SLOT_S};
use gnss_codec::teseo::Packed;
use gnss_proto::select::window_s;
use gnss_proto::{Kind, Position, Record, Sat, System, Systems};
use gnss_testkit::corpus_bytes;

use super::*;

const REAL_DAY: &str = "rinex3/BRDC00IGS_R_20230010000_01D_MN.rnx.gz";
/// `date -d 2023-01-01T00:00:00Z +%s`
const REAL_DAY_S: u32 = 1_672_531_200;
const LEAP: &LeapSeconds = &LeapSeconds::BUILT_IN;
/// What docs/reference/bundles.md says of a device's elevations near the horizon.
const TOLERANCE_DEG: f64 = 2.0;

/// A xorshift generator, from 0 to 1.
fn seeded(mut state: u64) -> impl FnMut() -> f64 {
    move || {
        state ^= state << 13;
        state ^= state >> 7;
        state ^= state << 17;
        (state >> 11) as f64 / (1_u64 << 53) as f64
    }
}

fn entries(bytes: &[u8], unix_s: u32) -> Vec<Entry> {
    let mut entries = Vec::new();
    let keep = |item: source::Item<'_>| {
        if let source::Item::Record(entry) = item {
            entries.push(entry);
        }
        std::ops::ControlFlow::Continue(())
    };
    source::read(bytes, &source::Options::new(gps(unix_s)), keep).unwrap();
    entries
}

fn set_of(entries: &[Entry], unix_s: u32) -> Assistance {
    let mut set = Assistance::new(Criteria::new(gps(unix_s)));
    entries.iter().for_each(|&entry| set.add(entry));
    set
}

fn unpacked(record: &bundle::Record<'_>) -> Record {
    record.teseo().unwrap().unwrap().to_record().unwrap()
}

/// Compares the two choices at a seeded place. It gives how many satellites the host has in view,
/// which is all that it would send there above 0 degrees.
fn compare(bytes: &[u8], set: &Assistance, unix_s: u32, random: &mut impl FnMut() -> f64) -> usize {
    let (latitude_deg, longitude_deg) = (180.0 * random() - 90.0, 360.0 * random() - 180.0);
    let position = Position::new(latitude_deg, longitude_deg, 4000.0 * random()).unwrap();
    let elevation_deg =
        |record: &Record| position.look_at(record.state(gps(unix_s), LEAP).unwrap().position_m).elevation_deg;
    let context = format!("{position:?} at {unix_s}");
    let mut wanted = Wanted::new(unix_s);
    wanted.observer = Some(Observer::new((latitude_deg * 1e6) as i32, (longitude_deg * 1e6) as i32).unwrap());
    wanted.almanacs = false;
    let bundle = Bundle::open(bytes, "teseo", unix_s).unwrap();
    let chosen: Vec<_> = bundle.choose(&wanted).map(|record| unpacked(&record)).collect();
    let sats: BTreeSet<_> = chosen.iter().map(Record::sat).collect();
    assert_eq!(sats.len(), chosen.len(), "a satellite is chosen twice: {context}");

    let host = targets::Teseo::default().encode(set, set.select_at(gps(unix_s))).selection;
    let sent = || host.chosen().iter().map(|chosen| chosen.record()).filter(|record| record.kind() == Kind::Ephemeris);
    let in_view: Vec<_> = sent().filter(|record| elevation_deg(record) > 0.0).map(Record::sat).collect();
    assert_eq!(in_view.iter().find(|sat| !sats.contains(sat)), None, "missed: {context}");

    for record in &chosen {
        let (sat, (min_s, max_s)) = (record.sat(), window_s(record));
        assert!((min_s..=max_s).contains(&host.criteria().age_s(record)), "{sat} is stale: {context}");
        assert!(elevation_deg(record) > -5.0 - TOLERANCE_DEG, "{sat} is too low: {context}");
    }
    for record in bundle.records().filter(|record| wanted.left_out(record) == Some(LeftOut::BelowHorizon)) {
        assert!(elevation_deg(&unpacked(&record)) < -5.0 + TOLERANCE_DEG, "{:?}: {context}", record.sat());
    }
    let sines: Vec<_> = chosen.iter().map(|record| elevation_deg(record).to_radians().sin()).collect();
    assert!(sines.windows(2).all(|pair| pair[0] > pair[1] - 0.05), "out of order: {sines:?}: {context}");
    in_view.len()
}

#[test]
fn over_200_places_and_times_of_a_real_day_no_satellite_in_view_is_missed_and_each_bundle_is_under_12_kb() {
    let Some(day) = corpus_bytes(REAL_DAY) else { return };
    let (entries, mut random) = (entries(&day, REAL_DAY_S), seeded(15));
    let (mut in_view, mut sizes) = (0, Vec::new());
    for _ in 0..20 {
        let slot_s = REAL_DAY_S + (48.0 * random()) as u32 * SLOT_S;
        let set = set_of(&entries, slot_s);
        let bytes = for_teseo(&set, slot_s);
        let sats: BTreeSet<_> = Bundle::parse(&bytes).unwrap().records().map(|record| record.sat()).collect();
        sizes.push((bytes.len(), sats.len()));
        for _ in 0..10 {
            in_view += compare(&bytes, &set, slot_s + (f64::from(SLOT_S) * random()) as u32, &mut random);
        }
    }
    sizes.sort();
    println!("{in_view} satellites in view; bytes and satellites of each bundle: {sizes:?}");
    assert!(in_view > 200 * 30 && sizes.iter().all(|&(bytes, sats)| bytes < 12_000 && sats > 100));
}

#[test]
fn a_bundle_serves_until_its_last_ephemeris_is_stale() {
    let (bytes, set, mut random) = (version_1(), sample_set(), seeded(7));
    let in_view: Vec<_> = (0..24).map(|step| compare(&bytes, &set, NOON_S + 599 * step, &mut random)).collect();
    // The sample has only the satellites over one city, and after two hours only Galileo is left.
    assert!(in_view[..12].iter().sum::<usize>() > 100 && in_view[13..].iter().sum::<usize>() > 20, "{in_view:?}");
}

#[test]
fn systems_and_kinds_that_are_not_wanted_are_left_out() {
    let (bytes, mut wanted) = (version_1(), Wanted::new(NOON_S));
    let kinds = |wanted: &Wanted| -> BTreeSet<_> {
        let chosen = Bundle::parse(&bytes).unwrap().choose(wanted);
        chosen.map(|record| (record.sat().unwrap().system(), record.kind().unwrap())).collect()
    };
    wanted.systems = Systems::NONE.with(System::Gps);
    assert_eq!(kinds(&wanted), [(System::Gps, Kind::Ephemeris), (System::Gps, Kind::Almanac)].into());
    wanted.almanacs = false;
    assert_eq!(kinds(&wanted), [(System::Gps, Kind::Ephemeris)].into());
}

/// The spans of one satellite's ephemerides, in seconds after `slot_s`, and whether each is predicted.
fn spans_of(bytes: &[u8], sat: Sat, slot_s: u32) -> Vec<(i64, i64, bool)> {
    let after = |unix_s: u32| i64::from(unix_s) - i64::from(slot_s);
    let records = Bundle::parse(bytes).unwrap().records();
    let own = records.filter(|record| (record.sat(), record.kind()) == (Some(sat), Some(Kind::Ephemeris)));
    own.map(|record| (after(record.valid_from_s()), after(record.valid_until_s()), record.is_predicted())).collect()
}

#[test]
fn on_a_real_day_no_record_is_valid_while_the_host_holds_its_satellite_unhealthy() {
    let Some(day) = corpus_bytes(REAL_DAY) else { return };
    // A warning is put into the data: from 13:10, E02's records are unhealthy.
    let (sat, slot_s) = (Sat::new(System::Galileo, 2).unwrap(), REAL_DAY_S + 13 * 3600);
    let spoil = |entry: Entry| match *entry.record() {
        Record::GalileoEphemeris(mut record) if record.sat() == sat && record.toe >= 13 * 60 + 10 => {
            record.e1b_health = 1;
            Record::from(record).into()
        }
        _ => entry,
    };
    let set = set_of(&entries(&day, REAL_DAY_S).into_iter().map(spoil).collect::<Vec<_>>(), slot_s);
    let spans = spans_of(&for_teseo(&set, slot_s), sat, slot_s);
    let mut seen = BTreeMap::new();
    for after_s in (0..SLOT_S).step_by(100) {
        let selection = set.select_at(gps(slot_s + after_s));
        let host = selection.chosen().iter().any(|chosen| chosen.record().sat() == sat);
        let device = spans.iter().any(|&(from_s, until_s, _)| (from_s..until_s).contains(&after_s.into()));
        *seen.entry((host, device)).or_insert(0) += 1;
    }
    assert!(!seen.contains_key(&(false, true)), "{spans:?}");
    assert!(seen.contains_key(&(true, true)) && seen.contains_key(&(false, false)), "{seen:?}");
    assert!(seen.get(&(true, false)).is_none_or(|&count| count <= 3), "{seen:?}");
}

#[test]
fn a_predicted_record_is_marked_and_serves_only_after_the_real_one() {
    let first = *sample_set().select_at(gps(NOON_S)).chosen()[0].record();
    let Record::GpsEphemeris(real) = first else { panic!("{first:?}") };
    // The same orbit two hours on, marked as a Teseo marks its own predictions.
    let sky = gnss_sim::Sky::synthetic(Position::new(48.1, 11.6, 520.0).unwrap());
    let later = sky.record(Kind::Ephemeris, real.sat(), gps(NOON_S + 7200)).unwrap();
    let packed = Packed::from_record(&later).unwrap();
    let marked = (0..packed.bytes().len() * 8).find_map(|bit| {
        let mut bytes = packed.bytes().to_vec();
        bytes[bit / 8] |= 1 << (bit % 8);
        Packed::from_bytes(Kind::Ephemeris, packed.id().into(), &bytes).ok().filter(Packed::is_predicted)
    });
    let slot_s = NOON_S + 5400;
    let bytes = for_teseo(&set_of(&[first.into(), Entry::from_packed(marked.unwrap()).unwrap()], slot_s), slot_s);
    assert_eq!(spans_of(&bytes, real.sat(), slot_s), [(-600, 1783, false), (1783, 1783 + 7200, true)]);

    let mut wanted = Wanted::new(slot_s + 1783);
    assert_eq!(Bundle::parse(&bytes).unwrap().choose(&wanted).count(), 1);
    wanted.predicted = false;
    assert_eq!(Bundle::parse(&bytes).unwrap().choose(&wanted).count(), 0);
}

#[test]
fn a_receivers_saved_database_is_never_published() {
    struct WithDatabase;
    impl Target for WithDatabase {
        fn encode(&self, _: &Assistance, selection: Selection) -> Batch {
            Batch::new(selection, vec![Message::new(Subject::Database, 0, b"its position".to_vec())])
        }
    }
    assert_eq!(bundle::write(Name::new("ublox", NOON_S), &WithDatabase, &sample_set()), None);
}
