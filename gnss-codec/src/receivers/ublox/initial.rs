//! MGA-INI: the time and the position. Firmware writes both without floating point.

use gnss_proto::text::Text;
use gnss_proto::{GpsTime, LeapSeconds, Place};

use super::frame::{Id, Packet};
use crate::shared::little_endian::put;

// The types, which are the first byte of the payload, with the payload's length.
pub(super) const POSITION: (u8, usize) = (0x01, 20);
pub(super) const TIME: (u8, usize) = (0x10, 24);

/// Appends the frame of [`Mga::time`](super::Mga::time).
#[doc(hidden)]
pub fn write_time(time: GpsTime, leap: &LeapSeconds, accuracy_ms: u32, out: &mut Text<'_>) {
    Packet { id: Id::MGA_INI, payload: &time_payload(time, leap, accuracy_ms) }.write(out);
}

/// Appends the frame of [`Mga::position`](super::Mga::position).
#[doc(hidden)]
pub fn write_place(place: &Place, accuracy_m: u32, out: &mut Text<'_>) {
    Packet { id: Id::MGA_INI, payload: &position_payload(place, accuracy_m) }.write(out);
}

pub(super) fn time_payload(time: GpsTime, leap: &LeapSeconds, accuracy_ms: u32) -> [u8; TIME.1] {
    const UNKNOWN_COUNT: i8 = -128;
    let (mut payload, utc) = ([0; TIME.1], time.to_utc(leap));
    let (date, (hour, minute, second)) = (utc.date(), utc.hms());
    let count = if leap.is_expired(time) { UNKNOWN_COUNT } else { leap.at(time) as i8 };
    (payload[0], payload[3]) = (TIME.0, count as u8);
    put(&mut payload, 4, date.year().to_le_bytes());
    put(&mut payload, 6, [date.month(), date.day(), hour, minute, second]);
    put(&mut payload, 12, (utc.subsec_micros() * 1000).to_le_bytes());
    put(&mut payload, 16, u16::try_from(accuracy_ms / 1000).unwrap_or(u16::MAX).to_le_bytes());
    put(&mut payload, 20, (accuracy_ms % 1000 * 1_000_000).to_le_bytes());
    payload
}

pub(super) fn position_payload(place: &Place, accuracy_m: u32) -> [u8; POSITION.1] {
    let (mut payload, [latitude, longitude, altitude]) = ([0; POSITION.1], place.parts());
    payload[0] = POSITION.0;
    put(&mut payload, 4, latitude.to_le_bytes());
    put(&mut payload, 8, longitude.to_le_bytes());
    put(&mut payload, 12, altitude.to_le_bytes());
    put(&mut payload, 16, accuracy_m.saturating_mul(100).to_le_bytes());
    payload
}
