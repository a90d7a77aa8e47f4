//! The system calls that `std` lacks.
#![allow(unsafe_code)]

use std::fs::File;
use std::io;
use std::os::fd::AsRawFd;
use std::time::Duration;

/// Waits until a read would not block, and says whether that is so.
pub(super) fn wait_readable(file: &File, timeout: Duration) -> io::Result<bool> {
    let mut entry = libc::pollfd { fd: file.as_raw_fd(), events: libc::POLLIN, revents: 0 };
    match poll(&mut entry, timeout.min(Duration::from_secs(3600))) {
        -1 => Err(io::Error::last_os_error()),
        ready => Ok(ready > 0),
    }
}

/// Whole milliseconds would waste 2% of the line at 115200 baud.
#[cfg(any(target_os = "linux", target_os = "android"))]
fn poll(entry: &mut libc::pollfd, timeout: Duration) -> libc::c_int {
    // SAFETY: a timespec is plain integers. On some targets it has private padding.
    let mut time: libc::timespec = unsafe { std::mem::zeroed() };
    (time.tv_sec, time.tv_nsec) = (timeout.as_secs() as _, timeout.subsec_nanos() as _);
    // SAFETY: the call uses one pollfd at `entry` and reads `time`. A null mask leaves signals as they are.
    unsafe { libc::ppoll(entry, 1, &time, std::ptr::null()) }
}

#[cfg(not(any(target_os = "linux", target_os = "android")))]
fn poll(entry: &mut libc::pollfd, timeout: Duration) -> libc::c_int {
    // SAFETY: the call reads and writes one pollfd, and `entry` is a reference to one.
    unsafe { libc::poll(entry, 1, timeout.as_micros().div_ceil(1000) as libc::c_int) }
}

/// Turns a call's -1 into its error.
pub(super) fn check(result: libc::c_int) -> io::Result<()> {
    if result == -1 { Err(io::Error::last_os_error()) } else { Ok(()) }
}

/// Has the reads and writes of an i2c-dev file go to this 7-bit address.
#[cfg(any(target_os = "linux", target_os = "android"))]
pub(super) fn set_i2c_address(bus: &File, address: u8) -> io::Result<()> {
    /// From `linux/i2c-dev.h`.
    const I2C_SLAVE: u16 = 0x0703;
    // SAFETY: the descriptor is open, and this request takes a number, not a pointer.
    check(unsafe { libc::ioctl(bus.as_raw_fd(), I2C_SLAVE as _, libc::c_ulong::from(address)) })
}

/// Whether a terminal is marked for one process alone, as gpsd marks it. That stops all but the
/// superuser from opening it.
#[cfg(target_os = "linux")]
pub(super) fn is_exclusive(file: &File) -> bool {
    let mut exclusive: libc::c_int = 0;
    // SAFETY: this request writes one int through the pointer.
    unsafe { libc::ioctl(file.as_raw_fd(), libc::TIOCGEXCL, &mut exclusive) == 0 && exclusive != 0 }
}

#[cfg(not(target_os = "linux"))]
pub(super) fn is_exclusive(_: &File) -> bool {
    false
}
