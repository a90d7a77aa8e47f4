//! A u-blox's binary reports of its fix and its satellites: NAV-PVT and NAV-SAT.

use super::frame;
use super::memory::gnss_id;
use crate::nmea::{Listed, Solution};
use crate::packed::packed;

/// Invented: the accuracies of a fix.
const TIME_ACCURACY_NS: u32 = 20;
const HORIZONTAL_ACCURACY_MM: u32 = 1500;
const VERTICAL_ACCURACY_MM: u32 = 2500;
/// In hundredths, as in its GSA.
const PDOP: u16 = 160;

pub(super) fn pvt(solution: &Solution) -> Vec<u8> {
    let mut payload = [0; 92];
    let mut put = |offset: usize, bytes: &[u8]| payload[offset..][..bytes.len()].copy_from_slice(bytes);
    put(0, &solution.time_of_week_ms.to_le_bytes());
    if let Some(time) = solution.time {
        let (date, (hour, minute, second)) = (time.date(), time.hms());
        // The date and the time are valid. Only a fix makes them "fully resolved".
        let (valid, accuracy_ns) = if solution.fix.is_some() { (0x07u8, TIME_ACCURACY_NS) } else { (0x03, u32::MAX) };
        put(4, &packed![date.year(), date.month(), date.day(), hour, minute, second, valid]);
        put(12, &packed![accuracy_ns, time.subsec_micros() * 1000]);
    }
    if let Some(fix) = solution.fix {
        let [longitude, latitude] = [fix.longitude_deg(), fix.latitude_deg()].map(|deg| (deg * 1e7).round() as i32);
        let (three_d, fix_ok, height_mm) = (3, 0x01, (fix.altitude_m() * 1000.0).round() as i32);
        put(20, &[three_d, fix_ok, 0, solution.used as u8]);
        put(24, &packed![longitude, latitude, height_mm, height_mm, HORIZONTAL_ACCURACY_MM, VERTICAL_ACCURACY_MM]);
        put(76, &PDOP.to_le_bytes());
    } else {
        put(40, &packed![u32::MAX, u32::MAX]);
        put(76, &9999u16.to_le_bytes());
    }
    frame(0x01, 0x07, &payload)
}

pub(super) fn sat(solution: &Solution, listed: &[Listed]) -> Vec<u8> {
    const SEARCHING: u32 = 0x01;
    const LOCKED_AND_USED: u32 = 0x0F;
    const HEALTHY: u32 = 0x10;
    let mut payload = packed![solution.time_of_week_ms, 1u8, listed.len() as u8, 0u16];
    for entry in listed {
        let (elevation_deg, azimuth_deg) = entry.whole_angles_deg();
        let flags = HEALTHY | if entry.cn0_dbhz.is_some() { LOCKED_AND_USED } else { SEARCHING };
        payload.extend([gnss_id(entry.sat), entry.sat.number(), entry.cn0_dbhz.unwrap_or(0.0) as u8]);
        payload.extend(packed![elevation_deg, azimuth_deg, 0i16, flags]);
    }
    frame(0x01, 0x35, &payload)
}
