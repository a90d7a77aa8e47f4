//! The layouts of NAV-PV, NAV-TIMEUTC and the lists of satellites.
//!
//! Quectel's L76K manual has no NAV messages. The offsets are those that gpsd's `driver_casic.c` reads.

use core::ops::RangeInclusive;

use gnss_proto::{System, Systems, UtcTime};

use super::satellites::{ENTRY_LEN, Listed, SatelliteList, angles};
use super::solution::Solution;
use crate::casic::{Id, Packet};
use crate::nmea::{Coordinates, InView, SatId};
use crate::shared::little_endian::LittleEndian;
use crate::shared::sentence::NANOMINUTES_PER_DEGREE;

// These are not among `Id`'s constants, which would change how the ids are printed.
const NAV_PV: Id = Id { class: 0x01, id: 0x03 };
const NAV_TIMEUTC: Id = Id { class: 0x01, id: 0x10 };
const NAV_GPSINFO: Id = Id { class: 0x01, id: 0x20 };
const NAV_BDSINFO: Id = Id { class: 0x01, id: 0x21 };
const NAV_GLNINFO: Id = Id { class: 0x01, id: 0x22 };

const FIX_2D: u8 = 6;
/// Two dimensions, three, and satellites with dead reckoning. Lower values are given, held or estimated.
const MEASURED: RangeInclusive<u8> = FIX_2D..=8;
/// The time of week, the week and the leap seconds are known.
const TIME_IS_VALID: u8 = 0x07;
const SV_USED: u8 = 0x01;

pub(super) fn solution(frame: &[u8]) -> Option<Solution> {
    let Packet { id, payload } = Packet::inside(frame)?;
    match (id, payload.len()) {
        (NAV_PV, 80) => position(LittleEndian(payload)),
        (NAV_TIMEUTC, 24) => Some(Solution { time: time(LittleEndian(payload)), ..Solution::default() }),
        _ => None,
    }
}

fn position(mut fields: LittleEndian<'_>) -> Option<Solution> {
    let (position_type, velocity_type) = (fields.skip(4).u8(), fields.u8());
    if !MEASURED.contains(&position_type) {
        return Some(Solution::without_fix(None));
    }
    let (longitude, latitude) = (nanominutes(fields.skip(10).f64())?, nanominutes(fields.f64())?);
    let finite = |value: f32| value.is_finite().then_some(f64::from(value));
    // A fix in two dimensions assumes its height.
    let height_m = finite(fields.f32()).filter(|_| position_type != FIX_2D);
    let separation_m = finite(fields.f32());
    Some(Solution {
        has_fix: Some(true),
        coordinates: Some(Coordinates::checked(latitude, longitude)?),
        ellipsoid_height_m: height_m,
        altitude_m: height_m.zip(separation_m).map(|(height_m, separation_m)| height_m - separation_m),
        speed_m_s: finite(fields.skip(24).f32()).filter(|_| MEASURED.contains(&velocity_type)),
        time: None,
    })
}

fn nanominutes(degrees: f64) -> Option<i64> {
    degrees.is_finite().then(|| libm::round(degrees * NANOMINUTES_PER_DEGREE as f64) as i64)
}

fn time(mut fields: LittleEndian<'_>) -> Option<UtcTime> {
    let (millis, year) = (fields.skip(12).u16(), fields.u16());
    let [month, day, hour, minute, second] = [(); 5].map(|()| fields.u8().into());
    let (valid, date_source) = (fields.u8(), fields.skip(1).u8());
    if valid & TIME_IS_VALID != TIME_IS_VALID || date_source == 0 {
        return None;
    }
    UtcTime::new(year.into(), month, day, hour, minute, second).ok()?.with_micros(u32::from(millis) * 1000).ok()
}

pub(super) fn satellites(packet: Packet<'_>) -> Option<SatelliteList<'_>> {
    let (system, read_entry): (_, fn(&[u8]) -> Listed) = match packet.id {
        NAV_GPSINFO => (System::Gps, |entry| read_entry(System::Gps, entry)),
        NAV_BDSINFO => (System::Beidou, |entry| read_entry(System::Beidou, entry)),
        NAV_GLNINFO => (System::Glonass, |entry| read_entry(System::Glonass, entry)),
        _ => return None,
    };
    let [_, _, _, _, count, _, _, _, entries @ ..] = packet.payload else { return None };
    let list = SatelliteList { systems: Systems::NONE.with(system), entries, read_entry };
    (entries.len() == usize::from(*count) * ENTRY_LEN).then_some(list)
}

fn read_entry(system: System, entry: &[u8]) -> Listed {
    let mut fields = LittleEndian(entry);
    let (number, flags, cn0_dbhz) = (fields.skip(1).u8(), fields.u8(), fields.skip(1).u8());
    let (elevation_deg, azimuth_deg) = angles(fields.i8(), fields.i16());
    let id = SatId::new(Some(system), number.into());
    let in_view = InView { id, elevation_deg, azimuth_deg, cn0_dbhz: (cn0_dbhz > 0).then_some(cn0_dbhz) };
    Listed { in_view, is_used: flags & SV_USED != 0 }
}
