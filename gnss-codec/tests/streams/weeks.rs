//! RTCM whose encoder gives one system a wrong week.

use gnss_proto::{GpsTime, Record, System};
use gnss_testkit::navigation::for_each_frame;
use gnss_testkit::{corpus_bytes, utc};

use crate::{LEAP, decode, rtcm_frame};

/// The capture with the week of every message of these numbers changed. The week follows the number and the satellite.
fn with_weeks(capture: &[u8], numbers: &[u32], bits: u32, change: impl Fn(u32) -> u32) -> Vec<u8> {
    let mut changed = Vec::new();
    for_each_frame(capture, |frame| {
        let mut payload = frame.bytes[3..frame.bytes.len() - 3].to_vec();
        let (head, shift, mask) = (u32::from_be_bytes(payload[..4].try_into().unwrap()), 14 - bits, (1 << bits) - 1);
        if numbers.contains(&(head >> 20)) {
            let head = head & !(mask << shift) | (change(head >> shift & mask) & mask) << shift;
            payload[..4].copy_from_slice(&head.to_be_bytes());
        }
        changed.extend(rtcm_frame(&payload));
    });
    changed
}

fn of(bytes: &[u8], at: GpsTime, is_wanted: impl Fn(System) -> bool) -> Vec<Record> {
    decode(bytes, at).records.into_iter().filter(|record| is_wanted(record.sat().system())).collect()
}

#[test]
fn galileo_with_the_gps_week_is_dated_with_gps_months_later() {
    let Some(bytes) = corpus_bytes("troubled/galileo_gps_week.rtcm3") else { return };
    let records = of(&bytes, utc("2026-12-20T12:00:00Z"), |_| true);
    let is_of_the_day =
        |record: &Record| record.epoch(&LEAP).seconds_since(utc("2026-02-06T12:00:00Z")).abs() < 86_400.0;
    assert!(records.iter().all(is_of_the_day), "{records:?}");
    assert!([System::Gps, System::Galileo].iter().all(|&system| records.iter().any(|it| it.sat().system() == system)));
}

#[test]
fn one_systems_bad_week_moves_no_other_and_a_known_slip_is_undone() {
    let Some(capture) = corpus_bytes("rtcm3/eph.rtcm") else { return };
    for (system, numbers, bits, first_week) in
        [(System::Galileo, &[1045, 1046][..], 12, 1024), (System::Beidou, &[1042], 13, 1356)]
    {
        for at in ["2018-08-03T12:00:00Z", "2019-05-01T00:00:00Z"].map(utc) {
            let with_gps_week = with_weeks(&capture, numbers, bits, |week| week + first_week);
            assert!(of(&with_gps_week, at, |_| true) == of(&capture, at, |_| true), "{system}");
            for wrong_by in [1, 30, 209, 700, 1500, 2048, 3000, u32::MAX, -100i32 as u32, -300i32 as u32] {
                let bad = with_weeks(&capture, numbers, bits, |week| week.wrapping_add(wrong_by));
                let others = |bytes| of(bytes, at, |other| other != system);
                assert!(others(&bad) == others(&capture), "{system} wrong by {} at {at:?}", wrong_by as i32);
            }
        }
    }
}

#[test]
fn a_right_week_still_dates_gps_under_a_clock_that_is_decades_behind() {
    let Some(capture) = corpus_bytes("rtcm3/eph.rtcm") else { return };
    let [right, behind] = ["2018-08-03T12:00:00Z", "2000-01-01T00:00:00Z"].map(|at| of(&capture, utc(at), |_| true));
    assert_eq!(right[right.len() - 500..], behind[right.len() - 500..]);
}
