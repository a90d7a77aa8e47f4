//! Time and position
//!
//! A time is an `int64_t` named `unix_ms`: UTC in milliseconds since 1970, as a POSIX clock counts
//! it. `(int64_t)time(NULL) * 1000` is one.

use core::ffi::c_char;
use core::mem::MaybeUninit;

use gnss_proto::time::NotATime;
use gnss_proto::{GpsTime, Invalid, LeapSeconds, Position, UtcTime};

use crate::boundary::{Result, c_string, fail, guard, required};
use crate::status::{AGNSS_ERROR_FORMAT, agnss_status};

/// A place on the WGS 84 ellipsoid.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(C)]
pub struct agnss_position {
    /// North is positive.
    pub latitude_deg: f64,
    /// East is positive.
    pub longitude_deg: f64,
    /// From -1500 to 100000.
    pub altitude_m: f64,
}

impl agnss_position {
    pub(crate) fn to_model(self) -> Result<Position> {
        Ok(Position::new(self.latitude_deg, self.longitude_deg, self.altitude_m)?)
    }
}

/// The time of a UTC date, as a real-time clock gives it. Months and days count from 1.
#[unsafe(no_mangle)]
pub extern "C" fn agnss_time_from_utc(
    year: u32,
    month: u32,
    day: u32,
    hour: u32,
    minute: u32,
    second: u32,
    unix_ms: Option<&mut MaybeUninit<i64>>,
) -> agnss_status {
    guard(|| {
        required(unix_ms, "unix_ms")?.write(to_unix_ms(UtcTime::new(year, month, day, hour, minute, second)?));
        Ok(())
    })
}

/// The time of a string of exactly the form "2026-12-20T12:00:00Z".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_time_parse(text: *const c_char, unix_ms: Option<&mut MaybeUninit<i64>>) -> agnss_status {
    guard(|| {
        // SAFETY: the caller guarantees that `text` is NULL or ends in a NUL.
        let text = required(unsafe { c_string(text) }, "text")?;
        let time = match UtcTime::parse(text) {
            Err(NotATime::Invalid(invalid)) => return Err(invalid.into()),
            Err(error) => {
                return Err(fail(AGNSS_ERROR_FORMAT, &|out| out.put(&error).str(", not '").escaped(text).byte(b'\'')));
            }
            Ok(time) => time,
        };
        required(unix_ms, "unix_ms")?.write(to_unix_ms(time));
        Ok(())
    })
}

const GPS_EPOCH_UNIX_MS: i64 = GpsTime::EPOCH_UNIX_S * 1000;
/// The end of the year 9999.
pub(crate) const LAST_UNIX_MS: i64 = 253_402_300_799_999;

pub(crate) fn to_unix_ms(time: UtcTime) -> i64 {
    let (hour, minute, second) = time.hms();
    let second_of_day = u32::from(hour) * 3600 + u32::from(minute) * 60 + u32::from(second);
    let ms_of_day = second_of_day * 1000 + time.subsec_micros() / 1000;
    GPS_EPOCH_UNIX_MS + i64::from(time.date().days()) * 86_400_000 + i64::from(ms_of_day)
}

/// The range, 1980 to 9999, also catches seconds or microseconds given in place of milliseconds.
pub(crate) fn from_unix_ms(unix_ms: i64, leap: &LeapSeconds) -> Result<GpsTime> {
    Invalid::check("unix_ms", unix_ms, GPS_EPOCH_UNIX_MS, LAST_UNIX_MS)?;
    Ok(GpsTime::from_unix_micros(unix_ms * 1000, leap))
}

/// The caller's time, or for 0 that of the system clock.
#[cfg(feature = "std")]
pub(crate) fn time_or_now(unix_ms: i64, leap: &LeapSeconds) -> Result<GpsTime> {
    if unix_ms == 0 { Ok(gnss_assist::system_time(leap)?) } else { from_unix_ms(unix_ms, leap) }
}

/// The caller's leap count, or for 0 the built-in table.
pub(crate) fn leap_seconds(count: u32) -> Result<LeapSeconds> {
    Ok(if count == 0 { LeapSeconds::BUILT_IN } else { LeapSeconds::fixed(count.into())? })
}

/// # Safety
///
/// `position` is null or valid.
pub(crate) unsafe fn position_at(position: *const agnss_position) -> Result<Option<Position>> {
    // SAFETY: the caller guarantees that `position` is NULL or readable.
    unsafe { position.as_ref() }.map(|position| position.to_model()).transpose()
}

/// `None` for 0.
#[cfg(feature = "std")]
pub(crate) fn utc_unless_0(unix_ms: i64, leap: &LeapSeconds) -> Result<Option<gnss_proto::UtcTime>> {
    (unix_ms != 0).then(|| Ok(from_unix_ms(unix_ms, leap)?.to_utc(leap))).transpose()
}
