//! Which records the sender keeps, and the bundles that releases saved.

use gnss_codec::assistance::Assistance;
use gnss_proto::select::Criteria;
use gnss_proto::{GpsTime, LeapSeconds, Sat, System, Systems};
use gnss_transport::sender::RECORD_OVERHEAD;

use crate::*;

for_models!(all { the_buffer_is_filled_to_its_last_byte, a_buffer_that_holds_no_record_is_refused });

/// 2026-12-20T12:00:00Z, the slot of the saved bundles.
const NOON_S: u32 = 1_797_768_000;

fn kept<M: Target>(job: Job<'_>) -> Ended {
    Job { cancel_after: Some(1), ..job }.run_as(M::FAMILY, &mut Virtual::new(Absent, 115_200, &[]))
}

#[test]
fn the_bundles_that_releases_saved_are_sent_and_proven() {
    fn check<M: Target>(folder: &str, records: usize) {
        let file = saved_file(&format!("tests/{folder}/{}-{NOON_S}.agb", M::KIND.name()));
        for way in [Way::Chunks(1), Way::Chunks(512), Way::InPlace] {
            let ended = Job::new(&file).by(way).at(NOON_S).complete(&mut indoors::<M>(115_200, &[]));
            assert_eq!((ended.report.total, ended.report.resent), (records, 0), "{folder}, {}", M::KIND);
        }
    }
    check::<Teseo>("released/f854eb3", 75);
    check::<Ublox>("released/f854eb3", 75);
    check::<Casic>("released/f854eb3", 10);
    check::<Teseo>("bundles", 75);
    check::<Ublox>("bundles", 10);
}

#[test]
fn a_full_buffer_drops_the_almanacs_and_then_the_lowest_satellites() {
    let file = world(Receiver::Teseo);
    let elevation_deg = |sat: Sat| {
        let state = sky().record(Kind::Ephemeris, sat, START).unwrap().state(START, &LeapSeconds::BUILT_IN).unwrap();
        here().look_at(state.position_m).elevation_deg
    };
    let job = Job::new(&file).with(|o| o.place = home());
    let in_view = job.chosen().into_iter().filter(|record| record.kind() == Some(Kind::Ephemeris));
    let in_view: Vec<_> = in_view.map(|record| record.sat().unwrap()).collect();
    assert!(in_view.len() > 30);
    for (way, room) in [(Way::Chunks(100), RECORD_OVERHEAD + 76), (Way::InPlace, RECORD_OVERHEAD)] {
        for count in [1, 8, 20, in_view.len() - 1] {
            let ended = kept::<Teseo>(Job { capacity: count * room, way, ..job });
            assert!(ended.records.iter().all(|record| record.kind() == Some(Kind::Ephemeris)));
            let sats: Vec<_> = ended.records.iter().map(|record| record.sat().unwrap()).collect();
            let lowest_kept = sats.iter().map(|&sat| elevation_deg(sat)).fold(90.0, f64::min);
            let dropped = in_view.iter().filter(|sat| !sats.contains(sat));
            let highest_dropped = dropped.map(|&sat| elevation_deg(sat)).fold(-90.0, f64::max);
            // A track places a satellite only to about 2 degrees.
            assert!(lowest_kept > highest_dropped - 2.0, "{count}: kept {lowest_kept}, dropped {highest_dropped}");
            assert_eq!((sats.len(), ended.left_out.no_room as usize), (count, job.chosen().len() - count));
        }
    }
}

fn the_buffer_is_filled_to_its_last_byte<M: Target>() {
    let file = world(M::KIND);
    let job = Job::new(&file).with(|o| o.place = home());
    let chosen = job.chosen();
    for count in [2, chosen.len() / 4, chosen.len() / 2, chosen.len()] {
        let copied = chosen[..count].iter().map(|record| room_for(record, M::KIND)).sum();
        for (way, capacity) in [(Way::Chunks(512), copied), (Way::InPlace, count * RECORD_OVERHEAD)] {
            for short in [0, 1] {
                let ended = kept::<M>(Job { capacity: capacity - short, way, ..job });
                let found: Vec<_> = ended.records.iter().map(|record| (record.kind(), record.sat())).collect();
                let expected: Vec<_> = chosen[..count - short].iter().map(|one| (one.kind(), one.sat())).collect();
                assert_eq!(found, expected, "{way:?}, {capacity} - {short} bytes");
                assert_eq!(ended.left_out.no_room as usize, chosen.len() - expected.len());
            }
        }
    }
}

fn a_buffer_that_holds_no_record_is_refused<M: Target>() {
    let file = gps_bundle::<M>(2);
    let copied = room_for(&Job::new(&file).chosen()[0], M::KIND);
    for (way, room) in [(Way::Chunks(7), copied), (Way::InPlace, RECORD_OVERHEAD)] {
        let verdict = |capacity| refusal::<M>(Job { capacity, way, ..Job::new(&file) });
        assert_eq!([0, 1, room - 1].map(verdict), [Some(Error::NoRoom); 3]);
        assert_eq!(verdict(room), None);
    }
}

#[test]
fn a_bundle_with_no_record_that_is_wanted_and_in_view_is_refused_and_counted() {
    let file = gps_bundle::<Teseo>(3);
    for way in WAYS {
        let other_system = Job::new(&file).by(way).with(|o| o.systems = Systems::NONE.with(System::Galileo));
        let overhead = Job::new(&file).by(way).with(|o| (o.place, o.min_elevation_deg) = (home(), 90));
        assert_eq!([other_system, overhead].map(refusal::<Teseo>), [Some(Error::NoRecords); 2]);
        assert_eq!(kept::<Teseo>(other_system).left_out.not_wanted, 3);
        assert_eq!(kept::<Teseo>(overhead).left_out.below_horizon, 3);
    }
}

#[test]
fn a_predicted_record_is_marked_and_is_left_out_on_request() {
    // The flags of the first record.
    let file = resealed(&gps_bundle::<Ublox>(2), |bytes| bytes[29] |= 1);
    let marks = |ended: &Ended| ended.records.iter().map(Record::is_predicted).collect::<Vec<_>>();
    assert_eq!(marks(&kept::<Ublox>(Job::new(&file))), [true, false]);
    let ended = kept::<Ublox>(Job::new(&file).with(|o| o.predicted = false));
    assert_eq!((marks(&ended), ended.left_out.not_wanted), (vec![false], 1));
}

/// docs/reference/firmware.md gives these figures, for a 32-bit processor.
#[test]
fn the_documented_buffers_hold_all_that_is_in_view_on_a_real_day() {
    let Some(day) = gnss_testkit::corpus_bytes("rinex3/BRDC00IGS_R_20230010000_01D_MN.rnx.gz") else { return };
    let mut most = [(Receiver::Teseo, 0), (Receiver::Ublox, 0), (Receiver::Casic, 0)];
    for unix_s in (1_672_531_200..).step_by(4 * 3600).take(6) {
        let time = GpsTime::from_unix_micros(i64::from(unix_s) * 1_000_000, &LeapSeconds::BUILT_IN);
        let mut set = Assistance::new(Criteria::new(time));
        gnss_codec::source::load(&day[..], &mut set).unwrap();
        for (receiver, most) in &mut most {
            let target = receiver.target(&Default::default()).unwrap();
            let file = bundle::write(bundle::Name::new(receiver.name(), unix_s), &*target, &set).unwrap();
            let (bundle, mut wanted) = (Bundle::parse(&file).unwrap(), Wanted::new(unix_s));
            for (north, east) in (-8..=8).flat_map(|north| (-18..18).map(move |east| (north, east))) {
                wanted.observer = Observer::new(north * 10_000_000, east * 10_000_000).ok();
                let kept = bundle.records().filter(|record| wanted.left_out(record).is_none());
                *most =
                    kept.map(|record| room_for(&record, *receiver) - RECORD_OVERHEAD + 32).sum::<usize>().max(*most);
            }
        }
    }
    assert_eq!(most.map(|(_, bytes)| bytes), [6372, 9204, 2398]);
}
