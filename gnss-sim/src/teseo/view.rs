//! The satellites that a Teseo lists in GSV.

use std::collections::BTreeMap;

use gnss_proto::{Kind, LookAngles, Sat, System};

use super::memory::Memory;
use crate::Fault;
use crate::engine::Engine;
use crate::nmea::Listed;
use crate::orbit::look_deg;
use crate::sky::{MASK_DEG, cn0_dbhz};

const SYSTEMS: [System; 4] = [System::Gps, System::Glonass, System::Galileo, System::Beidou];

#[derive(Debug, Default)]
pub(super) struct View {
    /// Elevation and azimuth of each satellite that it has a record of, also below the horizon.
    angles_deg: BTreeMap<Sat, (f64, f64)>,
    /// When to compute them again.
    refresh_us: u64,
}

impl View {
    /// The satellites above the mask, by angles that are as fresh as this variant keeps them.
    pub(super) fn listed(&mut self, now_us: u64, engine: &Engine, memory: &Memory) -> Vec<Listed> {
        if now_us >= self.refresh_us {
            self.angles_deg = angles_deg(now_us, engine, memory).unwrap_or_default();
            let delay_ms = memory.faults.iter().find_map(|&f| if let Fault::SlowSky(ms) = f { Some(ms) } else { None });
            self.refresh_us = now_us + u64::from(delay_ms.unwrap_or(0)) * 1000;
        }
        let mut angles_deg = self.angles_deg.clone();
        if engine.downloaded {
            // It has read these satellites' ephemerides from the sky, though its memory does not show them.
            for (sat, look) in engine.tracked() {
                angles_deg.entry(*sat).or_insert((look.elevation_deg, look.azimuth_deg));
            }
        }
        let signal = |sat| engine.tracked().iter().find(|(tracked, _)| *tracked == sat).map(|&(_, look)| look);
        let entry = |(sat, angles): (Sat, (f64, f64))| {
            let signal: Option<LookAngles> = signal(sat);
            let angles_deg = match signal {
                None if memory.has(Fault::NoAngles) => None,
                None if memory.has(Fault::ZeroAngles) => Some((0.0, 0.0)),
                _ => Some(angles),
            };
            Listed { sat, angles_deg, cn0_dbhz: signal.map(cn0_dbhz) }
        };
        let is_listed = |system| SYSTEMS.contains(&system) && memory.is_on(system);
        let visible = |&(sat, (elevation_deg, _)): &(Sat, _)| is_listed(sat.system()) && MASK_DEG <= elevation_deg;
        angles_deg.into_iter().filter(visible).map(entry).collect()
    }
}

/// From its records, its clock and the position that it believes in; `None` if it lacks either.
fn angles_deg(now_us: u64, engine: &Engine, memory: &Memory) -> Option<BTreeMap<Sat, (f64, f64)>> {
    let (time, place) = (engine.true_time(now_us).plus_micros(engine.clock_error_us?), engine.believed_position?);
    let mut readings: BTreeMap<_, _> = memory.readings(Kind::Almanac).map(|almanac| (almanac.sat, almanac)).collect();
    for ephemeris in memory.readings(Kind::Ephemeris).filter(|_| !memory.has(Fault::AlmanacAngles)) {
        // Lacking an almanac it uses an ephemeris of any age, so a misread week shows as wrong angles.
        if ephemeris.is_fresh(time) || !readings.contains_key(&ephemeris.sat) {
            readings.insert(ephemeris.sat, ephemeris);
        }
    }
    let healthy = readings.into_values().filter(|reading| reading.healthy);
    let look = |position_m| look_deg(place.latitude_deg(), place.longitude_deg(), position_m);
    Some(healthy.filter_map(|reading| Some((reading.sat, look(reading.position_m(time)?)))).collect())
}
