//! Injection: options
//!
//! The time goes first, stamped as it is sent; then ephemerides, then almanacs. The records of a Teseo, or of a
//! u-blox 6 or 7, are then read back. Other receivers only acknowledge each record.

use gnss_proto::LeapSeconds;
use gnss_proto::Position;
use gnss_transport::inject::{Options, TimeScale};

use super::link::check_timeout;
use crate::boundary::sized;
use crate::boundary::{Result, guard, within};
use crate::encode::{AGNSS_GLONASS_SIGNS_MAGNITUDE, agnss_glonass_signs, glonass_signs_of};
use crate::status::agnss_status;
use crate::time::{agnss_position, leap_seconds, position_at};

/// The scale of the time that a Teseo is sent. The vendors disagree on which it expects.
pub type agnss_time_scale = u32;
/// UTC, and then GPS time if the receiver's clock turns out behind by the leap count.
pub const AGNSS_TIME_SCALE_AUTO: agnss_time_scale = 0;
/// UTC.
pub const AGNSS_TIME_SCALE_UTC: agnss_time_scale = 1;
/// GPS time.
pub const AGNSS_TIME_SCALE_GPS: agnss_time_scale = 2;

/// How to inject.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct agnss_inject_options {
    /// Set by `agnss_inject_options_default`.
    pub size: u32,
    /// Whether to send the time; yes by default. A warm start needs none.
    pub send_time: u32,
    /// Whether a position goes with the time; yes by default. It must be right to 30 km.
    pub send_position: u32,
    /// `AGNSS_TIME_SCALE_AUTO` by default.
    pub time_scale: agnss_time_scale,
    /// GPS time minus UTC. 0, the default: that of the assistance set, or the built-in table.
    pub leap_seconds: u32,
    /// Whether to check what the receiver holds; yes by default. The records of a Teseo or a u-blox 6 or 7 are read
    /// back, a later u-blox is asked for its list of orbits, and a session also makes the sky check.
    pub verify: u32,
    /// How often a record that failed is sent again, up to 255; 2 by default. A Teseo's only with
    /// `verify`.
    pub max_resends: u32,
    /// Whether to suspend a Teseo's engine meanwhile; no by default. It is restarted on every way out.
    pub suspend_engine: u32,
    /// For sending and reading back; 300000 by default. A session's questions before that come on top.
    pub timeout_ms: u32,
    /// Where the receiver is. It replaces the position that a set selects for; a set without one still sends
    /// every satellite. NULL, the default: the set's position, if any.
    pub position: *const agnss_position,
    /// How a session writes GLONASS records for a Teseo; `AGNSS_GLONASS_SIGNS_MAGNITUDE` by default. An
    /// injector ignores it: give it the output of `agnss_packed_from_record_with`.
    pub glonass_signs: agnss_glonass_signs,
    /// How far the time may be wrong; 3000 by default. A u-blox is told, and trusts it.
    pub time_accuracy_ms: u32,
    /// How far the position may be wrong; 30000 by default. A u-blox or an Airoha is told, and trusts it.
    /// The position is not sent if this is beyond the receiver's limit: 200000 for a NovAtel, none for a
    /// u-blox, and 30000 for the others.
    pub position_accuracy_m: u32,
}

sized::options!(
    agnss_inject_options: size, send_time, send_position, time_scale, leap_seconds, verify, max_resends,
    suspend_engine, timeout_ms, position, glonass_signs, time_accuracy_ms, position_accuracy_m
);

/// Fills in the defaults. `size` is `sizeof *options`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_inject_options_default(options: *mut agnss_inject_options, size: usize) -> agnss_status {
    // SAFETY: the caller guarantees that `options` is NULL or writable for `size` bytes.
    guard(|| unsafe { sized::write_default(options, size) })
}

impl Default for agnss_inject_options {
    fn default() -> Self {
        let options = Options::default();
        Self {
            size: size_of::<Self>() as u32,
            send_time: options.send_time.into(),
            send_position: 1,
            time_scale: AGNSS_TIME_SCALE_AUTO,
            leap_seconds: 0,
            verify: options.verify.into(),
            max_resends: options.max_resends.into(),
            suspend_engine: options.suspend_engine.into(),
            timeout_ms: options.timeout_ms,
            position: core::ptr::null(),
            glonass_signs: AGNSS_GLONASS_SIGNS_MAGNITUDE,
            time_accuracy_ms: options.time_accuracy_ms,
            position_accuracy_m: options.position_accuracy_m,
        }
    }
}

/// The caller's options and leap count. `position` and `leap` are used if the options give none.
///
/// # Safety
///
/// `given` is NULL or readable for its `size`, and so is the position that it points to.
pub(crate) unsafe fn read_inject_options(
    given: *const agnss_inject_options,
    position: Option<Position>,
    leap: LeapSeconds,
) -> Result<(Options, LeapSeconds)> {
    // SAFETY: the caller guarantees that `given` is NULL or readable for its `size`.
    let given = unsafe { sized::read(given) }?;
    within("time_scale", given.time_scale, AGNSS_TIME_SCALE_AUTO, AGNSS_TIME_SCALE_GPS)?;
    within("max_resends", given.max_resends, 0, u8::MAX.into())?;
    check_timeout("timeout_ms", given.timeout_ms)?;
    let mut options = Options::default();
    options.timeout_ms = given.timeout_ms;
    // SAFETY: the caller guarantees that `position` is NULL or readable.
    options.position = unsafe { position_at(given.position) }?.or(position).filter(|_| given.send_position != 0);
    options.send_time = given.send_time != 0;
    options.time_scale = match given.time_scale {
        AGNSS_TIME_SCALE_UTC => TimeScale::Utc,
        AGNSS_TIME_SCALE_GPS => TimeScale::Gps,
        _ => TimeScale::Auto,
    };
    options.glonass_signs = glonass_signs_of(given.glonass_signs)?;
    (options.time_accuracy_ms, options.position_accuracy_m) = (given.time_accuracy_ms, given.position_accuracy_m);
    options.verify = given.verify != 0;
    options.max_resends = given.max_resends as u8;
    options.suspend_engine = given.suspend_engine != 0;
    Ok((options, if given.leap_seconds == 0 { leap } else { leap_seconds(given.leap_seconds)? }))
}
