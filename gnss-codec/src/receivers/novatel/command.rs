//! The commands that give a receiver its time and position, in abbreviated ASCII.

use gnss_proto::text::Text;
use gnss_proto::{GpsTime, Position};

use crate::shared::sentence::Decimal;

/// The least height that SETAPPROXPOS takes.
const MIN_HEIGHT_M: f64 = -1000.0;

/// Appends SETAPPROXTIME, to the second. The time must be right to 10 minutes, and a receiver that was
/// given a wrong week resets itself once it tracks a satellite.
///
/// ```
/// use gnss_proto::{GpsTime, text::Text};
///
/// let mut buffer = [0; 64];
/// let mut out = Text::new(&mut buffer);
/// gnss_codec::novatel::write_time(GpsTime::from_week(1930, 501_232), &mut out);
/// assert_eq!(out.written(), b"SETAPPROXTIME 1930 501232\r\n");
/// ```
pub fn write_time(time: GpsTime, out: &mut Text<'_>) {
    out.str("SETAPPROXTIME ").number(time.week().into()).byte(b' ').number(time.seconds_of_week().into()).str("\r\n");
}

/// Appends SETAPPROXPOS. The position must be right to 200 km. By default the receiver drops it if it
/// has no fix 150 s later.
pub fn write_position(position: &Position, out: &mut Text<'_>) {
    out.str("SETAPPROXPOS");
    let height_m = position.altitude_m().max(MIN_HEIGHT_M);
    for (value, places) in [(position.latitude_deg(), 6), (position.longitude_deg(), 6), (height_m, 1)] {
        out.byte(b' ').put(&Decimal::rounded(value, places));
    }
    out.str("\r\n");
}
