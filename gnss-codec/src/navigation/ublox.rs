//! The layouts of NAV-PVT and NAV-SAT.

use gnss_proto::time::Date;
use gnss_proto::{Sat, System, Systems, UtcTime};

use super::satellites::{ENTRY_LEN, Listed, SatelliteList, angles};
use super::solution::Solution;
use crate::nmea::{Coordinates, InView, SatId};
use crate::shared::little_endian::LittleEndian;
use crate::ublox::system_of;
use crate::ublox::{Id, Packet};

// These are not among `Id`'s constants, which would change how the two ids are printed.
const NAV_PVT: Id = Id { class: 0x01, id: 0x07 };
const NAV_SAT: Id = Id { class: 0x01, id: 0x35 };

/// A u-blox 7's NAV-PVT. Its bytes from 78 on are reserved.
const SHORT_PVT_LEN: usize = 84;
const PVT_LEN: usize = 92;
/// validDate, validTime and fullyResolved.
const TIME_IS_VALID: u8 = 0x07;
const GNSS_FIX_OK: u8 = 0x01;
const INVALID_LLH: u8 = 0x01;
const FIX_2D: u8 = 2;
/// Satellites and dead reckoning together. Type 5 follows: time alone, at a position that was not measured.
const FIX_COMBINED: u8 = 4;
/// A coordinate counts 10^-7 degrees.
const NANOMINUTES_PER_UNIT: i64 = 6000;
const SV_USED: u32 = 0x08;

pub(super) fn solution(frame: &[u8]) -> Option<Solution> {
    let Packet { id: NAV_PVT, payload } = Packet::inside(frame)? else { return None };
    let has_invalid_position = match payload.len() {
        SHORT_PVT_LEN => false,
        PVT_LEN.. => payload[78] & INVALID_LLH != 0,
        _ => return None,
    };
    let time = time(payload);
    let mut fields = LittleEndian(payload);
    let (fix_type, flags) = (fields.skip(20).u8(), fields.u8());
    if flags & GNSS_FIX_OK == 0 || !(FIX_2D..=FIX_COMBINED).contains(&fix_type) || has_invalid_position {
        return Some(Solution::without_fix(time));
    }
    let [longitude, latitude] = [fields.skip(2).i32(), fields.i32()].map(|unit| i64::from(unit) * NANOMINUTES_PER_UNIT);
    // A fix in two dimensions assumes its height.
    let height_m = |millimetres: i32| (fix_type != FIX_2D).then(|| f64::from(millimetres) / 1000.0);
    Some(Solution {
        has_fix: Some(true),
        coordinates: Some(Coordinates::checked(latitude, longitude)?),
        ellipsoid_height_m: height_m(fields.i32()),
        altitude_m: height_m(fields.i32()),
        speed_m_s: Some(f64::from(fields.skip(20).i32()) / 1000.0),
        time,
    })
}

/// The fields from year to second are rounded, so the fraction that corrects them may be negative.
fn time(payload: &[u8]) -> Option<UtcTime> {
    let mut fields = LittleEndian(payload);
    let (year, month, day) = (fields.skip(4).u16(), fields.u8(), fields.u8());
    let [hour, minute, second] = [fields.u8(), fields.u8(), fields.u8()].map(u32::from);
    let (valid, nanos) = (fields.u8(), fields.skip(4).i32());
    if valid & TIME_IS_VALID != TIME_IS_VALID {
        return None;
    }
    let rounded = UtcTime::new(year.into(), month.into(), day.into(), hour, minute, second).ok()?;
    let micros = nanos.div_euclid(1000);
    let (whole, micros) = if micros < 0 { (second_before(rounded)?, micros + 1_000_000) } else { (rounded, micros) };
    whole.with_micros(micros.try_into().ok()?).ok()
}

/// The message does not say whether the day before ended with a leap second, and nearly none does.
fn second_before(time: UtcTime) -> Option<UtcTime> {
    let (date, (hour, minute, second)) = match time.hms() {
        (0, 0, 0) => (day_before(time.date())?, (23, 59, 59)),
        (hour, 0, 0) => (time.date(), (hour - 1, 59, 59)),
        (hour, minute, 0) => (time.date(), (hour, minute - 1, 59)),
        (hour, minute, second) => (time.date(), (hour, minute, second - 1)),
    };
    UtcTime::new(date.year().into(), date.month().into(), date.day().into(), hour.into(), minute.into(), second.into())
        .ok()
}

/// A second caller of `Date::from_days` would cost flash in firmware that never reads NAV-PVT.
fn day_before(date: Date) -> Option<Date> {
    let (year, month, day) = (u32::from(date.year()), u32::from(date.month()), u32::from(date.day()));
    match (month, day) {
        (1, 1) => Date::new(year - 1, 12, 31).ok(),
        (_, 1) => (28..=31).rev().find_map(|last| Date::new(year, month - 1, last).ok()),
        _ => Date::new(year, month, day - 1).ok(),
    }
}

pub(super) fn satellites(packet: Packet<'_>) -> Option<SatelliteList<'_>> {
    let Packet { id: NAV_SAT, payload: [_, _, _, _, _, count, _, _, entries @ ..] } = packet else { return None };
    let list = SatelliteList { systems: Systems::ALL, entries, read_entry };
    (entries.len() == usize::from(*count) * ENTRY_LEN).then_some(list)
}

fn read_entry(entry: &[u8]) -> Listed {
    let mut fields = LittleEndian(entry);
    let (gnss_id, number, cn0_dbhz) = (fields.u8(), fields.u8(), fields.u8());
    let (elevation_deg, azimuth_deg) = angles(fields.i8(), fields.i16());
    let id = SatId { number: number.into(), sat: sat(gnss_id, number) };
    let in_view = InView { id, elevation_deg, azimuth_deg, cn0_dbhz: (cn0_dbhz > 0).then_some(cn0_dbhz) };
    Listed { in_view, is_used: fields.skip(2).u32() & SV_USED != 0 }
}

/// `None` for IMES, and for a GLONASS satellite whose slot is not known yet.
fn sat(gnss_id: u8, number: u8) -> Option<Sat> {
    let (system, number) = match gnss_id {
        1 => (System::Sbas, number.checked_sub(100)?),
        7 => (System::Navic, number),
        _ => (system_of(gnss_id)?, number),
    };
    Sat::new(system, number.into()).ok()
}
