//! The fix in NAV-PVT, and the satellites in NAV-SAT.

use gnss_codec::navigation::{Listed, SatelliteList, Solution};
use gnss_codec::ublox::{Message, Packet};
use gnss_proto::System;
use gnss_testkit::navigation::{for_each_frame, nav_sat, pvt_payload, ubx, with};
use serde_json::json;

use crate::corpus;
use crate::pyubx2::parse;

fn solution(payload: &[u8]) -> Option<Solution> {
    let mut found = None;
    for_each_frame(&ubx(1, 0x07, payload), |frame| found = found.or(Solution::in_frame(frame)));
    found
}

fn changed(fields: &[(usize, &[u8])]) -> Option<Solution> {
    solution(&with(pvt_payload(), fields))
}

fn lists(bytes: &[u8]) -> Vec<(Vec<u8>, Vec<Listed>)> {
    let mut all = Vec::new();
    for_each_frame(bytes, |frame| {
        all.extend(SatelliteList::in_frame(frame).map(|list| (frame.bytes.to_vec(), list.iter().collect())));
    });
    all
}

#[test]
fn only_a_valid_position_from_satellites_is_a_fix() {
    let has_fix = |fields| changed(fields).map(|solution| (solution.has_fix.unwrap(), solution.coordinates.is_some()));
    let by_type = [0, 1, 2, 3, 4, 5].map(|fix_type| changed(&[(20, &[fix_type])]).unwrap().has_fix.unwrap());
    assert_eq!(by_type, [false, false, true, true, true, false]);
    assert_eq!(has_fix(&[(21, &[0xFE])]), Some((false, false)), "without gnssFixOK");
    assert_eq!(has_fix(&[(78, &[1])]), Some((false, false)), "with invalidLlh");
    assert_eq!(changed(&[(20, &[2])]).unwrap().ellipsoid_height_m, None);
    assert_eq!(changed(&[(28, &900_000_001i32.to_le_bytes())]), None);
    assert_eq!(changed(&[(24, &i32::MIN.to_le_bytes())]), None);
    assert!(matches!(Message::parse(Packet::parse(&ubx(1, 0x07, &pvt_payload())).unwrap()), Ok(Message::Other(_))));
}

#[test]
fn a_u_blox_7s_shorter_message_and_a_longer_one_are_read() {
    let of_length = |length| {
        let mut payload = with(pvt_payload(), &[(78, &[u8::from(length == 84)])]);
        payload.resize(length, 0);
        solution(&payload)
    };
    let whole = of_length(92);
    assert_eq!([0, 83, 84, 88, 100].map(of_length), [None, None, whole, None, whole]);
}

#[test]
fn the_time_must_be_resolved_and_is_corrected_by_its_fraction() {
    let time = |calendar: [u8; 5], nanos: i32| {
        changed(&[(6, &calendar), (16, &nanos.to_le_bytes())]).unwrap().time.map(|time| time.to_string())
    };
    assert_eq!(time([12, 20, 12, 0, 0], 250_000_000).unwrap(), "2026-12-20T12:00:00.250Z");
    assert_eq!(time([12, 20, 12, 0, 0], -4_000_000).unwrap(), "2026-12-20T11:59:59.996Z");
    assert_eq!(time([1, 1, 0, 0, 0], -4_000_000).unwrap(), "2025-12-31T23:59:59.996Z");
    assert_eq!(time([3, 1, 0, 0, 0], -4_000_000).unwrap(), "2026-02-28T23:59:59.996Z");
    assert_eq!(time([3, 2, 0, 0, 0], -4_000_000).unwrap(), "2026-03-01T23:59:59.996Z");
    assert_eq!(time([12, 31, 23, 59, 60], 0).unwrap(), "2026-12-31T23:59:60Z");
    assert_eq!(time([12, 31, 23, 59, 60], -4_000_000).unwrap(), "2026-12-31T23:59:59.996Z");
    assert_eq!(
        [time([13, 1, 0, 0, 0], 0), time([1, 1, 0, 0, 0], i32::MIN), time([1, 1, 0, 0, 0], i32::MAX)],
        [None, None, None]
    );
    assert_eq!([3, 5, 6].map(|valid| changed(&[(11, &[valid])]).unwrap().time), [None; 3]);
}

#[test]
fn pyubx2_reads_the_same_fix() {
    let payload = with(pvt_payload(), &[(16, &250_000_000i32.to_le_bytes()), (24, &(-706_000_001i32).to_le_bytes())]);
    let frames = [ubx(1, 0x07, &payload), ubx(1, 0x07, &with(payload.clone(), &[(78, &[1])]))].concat();
    let Some(parsed) = parse("pvt", "get", &frames) else { return };
    let ours = solution(&payload).unwrap();
    let (place, time) = (ours.coordinates.unwrap(), ours.time.unwrap());
    let millis = |value: Option<f64>| (value.unwrap() * 1000.0) as i64;
    let expected = json!({
        "gnssFixOk": 1, "fixType": 3, "validDate": 1, "validTime": 1, "fullyResolved": 1, "invalidLlh": 0,
        "lat": place.latitude_nmin / 6000, "lon": place.longitude_nmin / 6000, "gSpeed": millis(ours.speed_m_s),
        "height": millis(ours.ellipsoid_height_m), "hMSL": millis(ours.altitude_m),
        "year": time.date().year(), "day": time.date().day(), "hour": time.hms().0, "nano": time.subsec_micros() * 1000,
    });
    expected.as_object().unwrap().iter().for_each(|(name, value)| assert_eq!(parsed[0][name], *value, "{name}"));
    assert_eq!(parsed[1]["invalidLlh"], 1);
}

#[test]
fn satellites_are_named_by_their_system_and_unknown_angles_are_absent() {
    let frame = nav_sat(&[(1, 123, 30, 360), (3, 40, -91, 0), (5, 2, 0, 7), (6, 255, 5, -1), (7, 3, 90, 0)]);
    let shown = |Listed { in_view, .. }: &Listed| {
        format!(
            "{} {:?} {:?}",
            in_view.id.sat.map_or("-".into(), |sat| sat.to_string()),
            in_view.elevation_deg,
            in_view.azimuth_deg
        )
    };
    let expected =
        ["S23 Some(30) Some(0)", "C40 None None", "J02 Some(0) Some(7)", "- Some(5) None", "I03 Some(90) Some(0)"];
    assert_eq!(lists(&frame)[0].1.iter().map(shown).collect::<Vec<_>>(), expected);
    assert!(lists(&ubx(1, 0x35, &frame[6..frame.len() - 14])).is_empty(), "the count is one too many");
}

#[test]
fn pyubx2_reads_the_same_satellites_from_a_real_cold_start() {
    let Some(log) = corpus("coldstart_20250425.ubx.gz") else { return };
    let (frames, ours): (Vec<_>, Vec<_>) = lists(&log).into_iter().unzip();
    assert!(ours.len() == 10 && ours.iter().flatten().any(|listed| listed.is_used));
    let Some(parsed) = parse("satellites", "get", &frames.concat()) else { return };
    for (list, theirs) in ours.iter().zip(parsed) {
        assert_eq!(theirs["numSvs"], list.len());
        for (index, Listed { in_view, is_used, .. }) in list.iter().enumerate() {
            let field = |name| theirs[format!("{name}_{:02}", index + 1)].as_i64().unwrap();
            let angles = (field("elev").abs() <= 90).then(|| (field("elev") as i8, field("azim") as u16 % 360));
            assert_eq!(in_view.elevation_deg.zip(in_view.azimuth_deg), angles);
            let numbers = [in_view.id.number.into(), in_view.cn0_dbhz.unwrap_or(0).into(), i64::from(*is_used)];
            assert_eq!(numbers, ["svId", "cno", "svUsed"].map(field));
            use System::*;
            let system = [Gps, Sbas, Galileo, Beidou, Qzss, Qzss, Glonass][field("gnssId") as usize];
            assert_eq!(in_view.id.sat.map(|sat| sat.system()), (in_view.id.number != 255).then_some(system));
        }
    }
}
