//! A CASIC's binary reports of its fix, its time and its satellites. Fields that are not named here are 0.

use gnss_proto::System;

use super::reading::{Id, frame};
use crate::nmea::{Listed, Solution};
use crate::packed::packed;

const NAV_PV: Id = [0x01, 0x03];
const NAV_TIMEUTC: Id = [0x01, 0x10];
const NAV_GPSINFO: Id = [0x01, 0x20];
const NAV_BDSINFO: Id = [0x01, 0x21];
pub(super) const REPORTS: [Id; 4] = [NAV_PV, NAV_TIMEUTC, NAV_GPSINFO, NAV_BDSINFO];

/// As in its GSA.
const PDOP: f32 = 1.6;

/// The frame of one of [`REPORTS`].
pub(super) fn report(id: Id, solution: &Solution, listed: &[Listed]) -> Vec<u8> {
    let after_run_time = match id {
        NAV_PV => position(solution),
        NAV_TIMEUTC => time(solution),
        NAV_GPSINFO => satellites(System::Gps, 0, listed),
        _ => satellites(System::Beidou, 1, listed),
    };
    frame(id, &[packed![solution.run_time_ms], after_run_time].concat())
}

fn position(solution: &Solution) -> Vec<u8> {
    let (three_d, gps_and_beidou, geoid_separation_m) = (7u8, 3u8, 0f32);
    let mut fields = solution.fix.map_or_else(Vec::new, |fix| {
        let status = packed![three_d, three_d, gps_and_beidou, solution.used as u8, 0u32, PDOP];
        [status, packed![fix.longitude_deg(), fix.latitude_deg(), fix.altitude_m() as f32, geoid_separation_m]].concat()
    });
    fields.resize(76, 0);
    fields
}

fn time(solution: &Solution) -> Vec<u8> {
    let Some(time) = solution.time else { return vec![0; 20] };
    let (date, (hour, minute, second), ms) = (time.date(), time.hms(), (time.subsec_micros() / 1000) as u16);
    let (valid, date_valid) = (0x07u8, 3u8);
    packed![0u64, ms, date.year(), date.month(), date.day(), hour, minute, second, valid, 0u8, date_valid]
}

fn satellites(system: System, system_id: u8, listed: &[Listed]) -> Vec<u8> {
    let listed: Vec<_> = listed.iter().filter(|entry| entry.sat.system() == system).collect();
    let used = listed.iter().filter(|entry| entry.cn0_dbhz.is_some()).count();
    let mut fields = vec![listed.len() as u8, used as u8, system_id, 0];
    for (channel, entry) in (0..).zip(listed) {
        let (elevation_deg, azimuth_deg) = entry.whole_angles_deg();
        let is_used = u8::from(entry.cn0_dbhz.is_some());
        fields.extend([channel, entry.sat.number(), is_used, 0, entry.cn0_dbhz.unwrap_or(0.0) as u8]);
        fields.extend(packed![elevation_deg, azimuth_deg, 0f32]);
    }
    fields
}
