//! What is known of this machine's clock. Elsewhere than on Linux, only its reading is.

use std::fs;
use std::path::Path;
use std::time::{SystemTime, UNIX_EPOCH};

use gnss_proto::{GpsTime, LeapSeconds};

/// This machine's clock at one moment.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Host {
    /// What it reads, right or wrong.
    pub time: GpsTime,
    /// A text that changes at every boot; empty if there is none.
    pub boot_id: String,
    /// Without a real-time clock, a board runs on from the time that it saved when it was switched off.
    pub has_real_time_clock: bool,
    /// An NTP client has told the kernel that it keeps the clock.
    pub is_synchronised: bool,
}

impl Host {
    /// The system's clock, now.
    pub fn read(leap: &LeapSeconds) -> Self {
        Self {
            time: gps_time(SystemTime::now(), leap),
            boot_id: fs::read_to_string("/proc/sys/kernel/random/boot_id").unwrap_or_default().trim().into(),
            has_real_time_clock: Path::new("/sys/class/rtc/rtc0").exists(),
            is_synchronised: is_synchronised(),
        }
    }

    /// A real-time clock of the program's own, such as a modem's, that reads `time` now.
    pub fn other(time: GpsTime) -> Self {
        Self { time, has_real_time_clock: true, is_synchronised: false, ..Self::read(&LeapSeconds::BUILT_IN) }
    }
}

/// A time outside 1970 to 9999 counts as the nearer of those ends.
pub(crate) fn gps_time(time: SystemTime, leap: &LeapSeconds) -> GpsTime {
    const END_OF_9999_US: u128 = 253_402_300_799_000_000;
    let unix_us = time.duration_since(UNIX_EPOCH).unwrap_or_default().as_micros().min(END_OF_9999_US);
    GpsTime::from_unix_micros(unix_us as i64, leap)
}

#[cfg(target_os = "linux")]
#[allow(unsafe_code, reason = "the standard library has no adjtimex")]
fn is_synchronised() -> bool {
    // SAFETY: `timex` holds only integers, so zeros are a valid one. With `modes` 0 the call sets
    // nothing, and writes only to that struct.
    let state = unsafe { libc::adjtimex(&mut std::mem::zeroed()) };
    state >= 0 && state != libc::TIME_ERROR
}

#[cfg(not(target_os = "linux"))]
fn is_synchronised() -> bool {
    false
}
