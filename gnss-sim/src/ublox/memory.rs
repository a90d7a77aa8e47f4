//! The orbits that a simulated u-blox holds, and how it shows them: NAV-ORB, MGA-DBD and its sky.

use std::collections::BTreeMap;

use gnss_proto::time::WEEK_S;
use gnss_proto::{GpsTime, Kind, Position, Sat, System};

use super::reading::{Reading, SYSTEMS};
use crate::orbit::look_deg;
use crate::sky::MASK_DEG;

/// Invented: how many fresh ephemerides of satellites in view give a fix.
const ENOUGH_FOR_A_FIX: usize = 5;
/// Follows the first four bytes of the simulator's own database entries. A real entry is private.
const ENTRY_MARK: &[u8; 3] = b"SIM";

#[derive(Clone, Debug)]
pub(super) struct Stored {
    pub(super) payload: Vec<u8>,
    pub(super) from_satellite: bool,
    /// The receiver's time when it came, which dates it.
    stored_at: GpsTime,
    reading: Reading,
}

#[derive(Debug, Default)]
pub(super) struct Memory(pub(super) BTreeMap<(Sat, Kind), Stored>);

impl Memory {
    /// Stores the payload of an MGA message.
    pub(super) fn store(&mut self, sat: Sat, kind: Kind, payload: &[u8], from_satellite: bool, clock: GpsTime) {
        self.store_read(sat, kind, payload, Reading::new(sat, kind, payload, clock), from_satellite, clock);
    }

    /// Whether it was stored: an orbit from assistance does not replace one from the satellite that is still valid.
    pub(super) fn store_read(
        &mut self,
        sat: Sat,
        kind: Kind,
        payload: &[u8],
        reading: Reading,
        from_satellite: bool,
        clock: GpsTime,
    ) -> bool {
        let keeps = |own: &Stored| own.from_satellite && life_s(sat, kind, own, clock) > 0.0;
        let is_stored = from_satellite || !self.0.get(&(sat, kind)).is_some_and(keeps);
        if is_stored {
            self.0.insert((sat, kind), Stored { payload: payload.to_vec(), from_satellite, stored_at: clock, reading });
        }
        is_stored
    }

    /// Elevation and azimuth of the healthy satellites in view, each with the kind of orbit used.
    pub(super) fn view(&self, time: GpsTime, place: &Position) -> BTreeMap<Sat, (Kind, (f64, f64))> {
        // In this order a satellite's ephemeris comes after its almanac, and replaces it.
        let usable = self.0.iter().rev().filter(|&(&(sat, kind), stored)| life_s(sat, kind, stored, time) > 0.0);
        let best: BTreeMap<_, _> = usable.map(|(&(sat, kind), stored)| (sat, (kind, stored.reading))).collect();
        let angles = |(sat, (kind, reading)): (Sat, (Kind, Reading))| {
            let position_m = reading.orbit.position_m(reading.age_s(time)).filter(|_| reading.healthy)?;
            let angles_deg = look_deg(place.latitude_deg(), place.longitude_deg(), position_m);
            (angles_deg.0 >= MASK_DEG).then_some((sat, (kind, angles_deg)))
        };
        best.into_iter().filter_map(angles).collect()
    }

    pub(super) fn has_orbits(&self, time: GpsTime, place: &Position) -> bool {
        self.view(time, place).values().filter(|(kind, _)| *kind == Kind::Ephemeris).count() >= ENOUGH_FOR_A_FIX
    }

    /// The payload of NAV-ORB, for the orbits that `is_listed`.
    pub(super) fn list(&self, time: GpsTime, is_listed: impl Fn(Sat, &Stored) -> bool) -> Vec<u8> {
        let mut entries: BTreeMap<Sat, [u8; 6]> = BTreeMap::new();
        for (&(sat, kind), stored) in self.0.iter().filter(|&(&(sat, _), stored)| is_listed(sat, stored)) {
            let health = if stored.reading.healthy { 1 } else { 2 };
            let entry = entries.entry(sat).or_insert([gnss_id(sat), sat.number(), health, 0, 0, 0]);
            let (index, unit_s) = if kind == Kind::Ephemeris { (3, 900.0) } else { (4, 86_400.0) };
            let life = (life_s(sat, kind, stored, time) / unit_s).ceil().clamp(0.0, 30.0) as u8;
            entry[index] = life | if stored.from_satellite { 1 << 5 } else { 2 << 5 };
        }
        let header = [&(time.seconds_of_week() * 1000).to_le_bytes()[..], &[1, entries.len() as u8, 0, 0]].concat();
        header.into_iter().chain(entries.into_values().flatten()).collect()
    }

    /// The payloads of MGA-DBD.
    pub(super) fn database(&self) -> Vec<Vec<u8>> {
        let entry = |(&(sat, _), stored): (&(Sat, Kind), &Stored)| {
            let start = [stored.payload[0], 0, gnss_id(sat), sat.number()];
            [&start[..], ENTRY_MARK, &stored.stored_at.micros().to_le_bytes(), &stored.payload].concat()
        };
        self.0.iter().map(entry).collect()
    }
}

/// The message's id, the payload and the date of an entry that [`Memory::database`] made.
pub(super) fn read_entry(entry: &[u8]) -> Option<(u8, &[u8], GpsTime)> {
    let (micros, payload) = entry.get(4..)?.strip_prefix(ENTRY_MARK)?.split_first_chunk()?;
    Some((entry[2], payload, GpsTime::from_micros(i64::from_le_bytes(*micros))))
}

pub(super) fn gnss_id(sat: Sat) -> u8 {
    SYSTEMS.iter().find(|(_, system, _)| *system == sat.system()).map_or(0, |&(id, ..)| id)
}

/// For how long it will still be used. The limits of GPS and Galileo are those of a real NAV-ORB.
fn life_s(sat: Sat, kind: Kind, stored: &Stored, time: GpsTime) -> f64 {
    let limit_h = match (kind, sat.system()) {
        (Kind::Almanac, _) => 90.0 * 24.0,
        (_, System::Galileo) => 3.0,
        (_, System::Glonass) => 0.5,
        _ => 2.0,
    };
    let age_s = stored.reading.age_s(time);
    // Only an AID-EPH can be dated to a later week: an MGA ephemeris has no week.
    let is_of_later_week = kind == Kind::Ephemeris && age_s < -WEEK_S as f64 / 2.0;
    if is_of_later_week { 0.0 } else { limit_h * 3600.0 - age_s }
}
