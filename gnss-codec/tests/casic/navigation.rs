//! The fix, the time and the satellites in NAV messages. No recording of a module was at hand.

use gnss_codec::navigation::{SatelliteList, Solution};
use gnss_testkit::navigation::{casic_nav, for_each_frame, nav_info, pv_payload, timeutc_payload, with};

fn solution(id: u8, payload: &[u8]) -> Option<Solution> {
    let mut found = None;
    for_each_frame(&casic_nav(id, payload), |frame| found = found.or(Solution::in_frame(frame)));
    found
}

#[test]
fn only_a_measured_and_possible_position_is_a_fix() {
    let changed = |at, bytes: &[u8]| solution(0x03, &with(pv_payload(), &[(at, bytes)]));
    let fix = changed(0, &[]).unwrap();
    assert_eq!(fix.coordinates.map(|place| (place.latitude_deg(), place.longitude_deg())), Some((48.1, 11.6)));
    assert_eq!([fix.ellipsoid_height_m, fix.altitude_m, fix.speed_m_s], [567.0, 520.0, 1.5].map(Some));
    let fixes: Vec<_> = (0..=255).filter(|&kind| changed(4, &[kind]).unwrap().has_fix.unwrap()).collect();
    assert_eq!(fixes, [6, 7, 8]);
    for (at, degrees) in [(16, f64::NAN), (24, f64::NAN), (16, -180.1), (24, 90.1), (24, f64::MAX)] {
        assert_eq!(changed(at, &degrees.to_le_bytes()), None, "{degrees} at {at}");
    }
    assert_eq!(changed(32, &f32::NAN.to_le_bytes()).unwrap().altitude_m, None);
    assert_eq!(solution(0x03, &pv_payload()[..76]), None);
}

#[test]
fn the_time_says_nothing_of_the_fix_and_needs_all_its_flags() {
    let changed = |at, bytes: &[u8]| solution(0x10, &with(timeutc_payload(), &[(at, bytes)])).unwrap();
    let clock = changed(12, &250u16.to_le_bytes());
    assert_eq!((clock.has_fix, clock.time.unwrap().to_string()), (None, "2026-12-20T12:00:00.250Z".into()));
    assert_eq!([changed(21, &[3]).time, changed(23, &[0]).time, changed(12, &[0xFF; 2]).time], [None; 3]);
}

#[test]
fn each_list_is_of_one_system() {
    let mut found = Vec::new();
    for_each_frame(&[0x20, 0x21, 0x22, 0x23].map(|id| nav_info(id, 9, -3, 300)).concat(), |frame| {
        let Some(list) = SatelliteList::in_frame(frame) else { return };
        for listed in list.iter() {
            let (seen, sat) = (listed.in_view, listed.in_view.id.sat.unwrap());
            assert!(listed.is_used && list.systems().contains(sat.system()));
            assert_eq!((seen.elevation_deg, seen.azimuth_deg, seen.cn0_dbhz), (Some(-3), Some(300), Some(35)));
            found.push(sat.to_string());
        }
    });
    assert_eq!(found, ["G09", "C09", "R09"]);
}
