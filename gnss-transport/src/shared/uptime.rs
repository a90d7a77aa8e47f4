//! A steady clock that runs through a suspend.

use std::time::Duration;

/// A moment on a clock that never steps, and that runs while the system sleeps. On Linux and macOS,
/// `Instant` stops in a suspend, so a time that is carried forward by it falls behind.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Uptime(Duration);

impl Uptime {
    /// This moment.
    pub fn now() -> Self {
        Self(read())
    }

    /// Microseconds since a fixed moment, such as the boot.
    pub fn as_micros(self) -> u64 {
        self.0.as_micros() as u64
    }

    /// The time since then.
    pub fn elapsed(self) -> Duration {
        read().saturating_sub(self.0)
    }
}

#[cfg(any(target_os = "linux", target_os = "android", target_vendor = "apple"))]
#[allow(unsafe_code, reason = "the standard library has no such clock")]
fn read() -> Duration {
    #[cfg(not(target_vendor = "apple"))]
    const CLOCK: libc::clockid_t = libc::CLOCK_BOOTTIME;
    #[cfg(target_vendor = "apple")]
    const CLOCK: libc::clockid_t = libc::CLOCK_MONOTONIC;
    // SAFETY: a timespec is plain integers, and the call writes only that one. It cannot fail for this clock.
    let time = unsafe {
        let mut time: libc::timespec = std::mem::zeroed();
        libc::clock_gettime(CLOCK, &mut time);
        time
    };
    Duration::new(time.tv_sec as u64, time.tv_nsec as u32)
}

/// On Windows, `Instant` counts the time asleep.
#[cfg(not(any(target_os = "linux", target_os = "android", target_vendor = "apple")))]
fn read() -> Duration {
    static START: std::sync::OnceLock<std::time::Instant> = std::sync::OnceLock::new();
    START.get_or_init(std::time::Instant::now).elapsed()
}
