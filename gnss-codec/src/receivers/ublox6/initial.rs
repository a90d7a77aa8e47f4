//! AID-INI: the time and the position. Firmware writes it without floating point.

use gnss_proto::text::Text;
use gnss_proto::time::WEEK_S;
use gnss_proto::{GpsTime, Place};

use super::aid::{AID_INI, word};
use crate::receivers::ublox::Packet;
use crate::shared::little_endian::put;

const LEN: usize = 48;

// The flags.
const HAS_POSITION: u8 = 0x01;
const HAS_TIME: u8 = 0x02;
const IS_GEODETIC: u8 = 0x20;
/// A u-blox 7 can also take a UTC date in place of the week and the time of week.
const IS_UTC: u32 = 0x400;

/// Appends the frame. It is `time` when the frame arrives. The place comes with its accuracy in metres.
pub fn write_initial(time: GpsTime, accuracy_ms: u32, place: Option<(&Place, u32)>, out: &mut Text<'_>) {
    let mut payload = [0; LEN];
    put(&mut payload, 18, (time.week() as u16).to_le_bytes());
    put(&mut payload, 20, (time.seconds_of_week() * 1000 + time.subsec_micros() / 1000).to_le_bytes());
    put(&mut payload, 28, accuracy_ms.to_le_bytes());
    payload[44] = HAS_TIME;
    if let Some((place, accuracy_m)) = place {
        let [latitude, longitude, altitude] = place.parts();
        put(&mut payload, 0, latitude.to_le_bytes());
        put(&mut payload, 4, longitude.to_le_bytes());
        put(&mut payload, 8, altitude.to_le_bytes());
        put(&mut payload, 12, accuracy_m.saturating_mul(100).to_le_bytes());
        payload[44] |= HAS_POSITION | IS_GEODETIC;
    }
    Packet { id: AID_INI, payload: &payload }.write(out);
}

/// The GPS time in an AID-INI, to the second, if it has one.
pub fn read_time(payload: &[u8]) -> Option<GpsTime> {
    let (week, seconds, flags) = (word(payload, 4) >> 16, i64::from(word(payload, 5) / 1000), word(payload, 11));
    let has_time = payload.len() == LEN && flags & (u32::from(HAS_TIME) | IS_UTC) == HAS_TIME.into();
    (has_time && week > 0 && seconds <= WEEK_S).then(|| GpsTime::from_week(week, seconds))
}
