//! Messages for a u-blox
//!
//! Each function writes one UBX-MGA frame, for `agnss_message_injector_add` or for your own code to
//! send. A frame is binary, so `length` must not be NULL. A NUL follows the frame, and is not part
//! of it.

use core::ffi::c_void;
use core::mem::MaybeUninit;
use core::ptr::NonNull;

use gnss_codec::ublox::{self, MAX_MGA_FRAME_LEN, Mga};
use gnss_proto::LeapSeconds;
use gnss_proto::parameters::{GpsIonosphere, GpsLeap, GpsUtc};

use crate::binary::encode;
use crate::boundary::{Failure, Result, raw_input, required};
use crate::record::agnss_record;
use crate::status::*;
use crate::time::{agnss_position, from_unix_ms};

/// Enough for any frame that these functions write.
pub const AGNSS_UBLOX_MESSAGE_SIZE: usize = 100;

const _: () = assert!(AGNSS_UBLOX_MESSAGE_SIZE > MAX_MGA_FRAME_LEN);

/// GPS's model of the ionosphere, as broadcast: IS-GPS-200, table 20-X.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct agnss_gps_ionosphere {
    /// Scales 2^-30, 2^-27, 2^-24 and 2^-24.
    pub alpha: [i8; 4],
    /// Scales 2^11, 2^14, 2^16 and 2^16.
    pub beta: [i8; 4],
}

/// GPS time minus UTC, as broadcast: IS-GPS-200, table 20-IX.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct agnss_gps_utc {
    /// The fraction of a second at `tot`; scale 2^-30 s.
    pub a0: i32,
    /// Its rate; 24 bits, scale 2^-50.
    pub a1: i32,
    /// The full GPS week of `tot`.
    pub week: u16,
    /// Reference time, into the week; scale 2^12 s.
    pub tot: u8,
    /// The leap seconds before the event.
    pub leap_s: i8,
    /// The GPS week of the next or last leap second, modulo 256.
    pub event_week: u8,
    /// The day at whose end it happens; 1 is Sunday.
    pub event_day: u8,
    /// The leap seconds after it.
    pub leap_after_s: i8,
    /// Not used.
    pub reserved: u8,
}

impl From<&agnss_gps_ionosphere> for GpsIonosphere {
    fn from(&agnss_gps_ionosphere { alpha, beta }: &agnss_gps_ionosphere) -> Self {
        Self { alpha, beta }
    }
}

impl From<&agnss_gps_utc> for GpsUtc {
    fn from(utc: &agnss_gps_utc) -> Self {
        let agnss_gps_utc { a0, a1, week, tot, leap_s, event_week, event_day, leap_after_s, .. } = *utc;
        Self {
            a0,
            a1,
            tot,
            week,
            leap: GpsLeap { count_s: leap_s, event_week, event_day, count_after_s: leap_after_s },
        }
    }
}

/// # Safety
///
/// `given` is null, or readable and set but for `reserved`.
pub(crate) unsafe fn read_utc(given: *const agnss_gps_utc) -> Result<GpsUtc> {
    let given = required(NonNull::new(given.cast_mut()), "utc")?;
    // SAFETY: the caller guarantees every member but `reserved`, which is set in the copy before that is used.
    unsafe {
        let mut utc = given.cast::<MaybeUninit<agnss_gps_utc>>().read();
        (&raw mut (*utc.as_mut_ptr()).reserved).write(0);
        Ok(utc.assume_init_ref().into())
    }
}

impl From<ublox::Error> for Failure {
    fn from(error: ublox::Error) -> Self {
        let status = match error {
            ublox::Error::NoReceiverId(_) => AGNSS_ERROR_SAT_ID,
            ublox::Error::NotInav(_) => AGNSS_ERROR_UNSUPPORTED,
            _ => AGNSS_ERROR_RANGE,
        };
        Self::described(status, &error)
    }
}

/// Validates an ephemeris or almanac, and writes its message. A GLONASS slot above 24 is
/// `AGNSS_ERROR_SAT_ID`, and Galileo F/NAV is `AGNSS_ERROR_UNSUPPORTED`. A Galileo almanac's message has
/// only two bits of its week, so do not send one after the second week that follows its own.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_ublox_encode_record(
    record: Option<&agnss_record>,
    buffer: *mut c_void,
    capacity: usize,
    length: Option<&mut MaybeUninit<usize>>,
) -> agnss_status {
    let message = || Ok(Mga::from_record(&required(record, "record")?.to_model()?)?);
    // SAFETY: the caller guarantees that `buffer` is NULL or has `capacity` writable bytes.
    unsafe { encode(buffer, capacity, length, message, Mga::write) }
}

/// Writes MGA-GPS-IONO.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_ublox_encode_ionosphere(
    ionosphere: Option<&agnss_gps_ionosphere>,
    buffer: *mut c_void,
    capacity: usize,
    length: Option<&mut MaybeUninit<usize>>,
) -> agnss_status {
    let message = || Ok(Mga::from_ionosphere(&required(ionosphere, "ionosphere")?.into()));
    // SAFETY: the caller guarantees that `buffer` is NULL or has `capacity` writable bytes.
    unsafe { encode(buffer, capacity, length, message, Mga::write) }
}

/// Validates the parameters, and writes MGA-GPS-UTC.
#[unsafe(export_name = "agnss_ublox_encode_utc")]
unsafe extern "C" fn encode_utc(
    utc: *const agnss_gps_utc,
    buffer: *mut c_void,
    capacity: usize,
    length: Option<&mut MaybeUninit<usize>>,
) -> agnss_status {
    // SAFETY: the caller guarantees that `utc` is NULL or set but for `reserved`.
    let message = || Ok(Mga::from_utc(&unsafe { read_utc(utc) }?)?);
    // SAFETY: the caller guarantees that `buffer` is NULL or has `capacity` writable bytes.
    unsafe { encode(buffer, capacity, length, message, Mga::write) }
}

/// The C function of this name, for Rust callers.
pub unsafe extern "C" fn agnss_ublox_encode_utc(
    utc: Option<&agnss_gps_utc>,
    buffer: *mut c_void,
    capacity: usize,
    length: Option<&mut MaybeUninit<usize>>,
) -> agnss_status {
    // SAFETY: `utc` is a reference, and the caller guarantees that `buffer` is NULL or has `capacity` bytes.
    unsafe { encode_utc(raw_input(utc), buffer, capacity, length) }
}

/// Writes MGA-INI-TIME_UTC: it is `unix_ms`, to within `accuracy_ms`, when the message arrives. An
/// injector or a session sends the time itself.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_ublox_encode_time(
    unix_ms: i64,
    accuracy_ms: u32,
    buffer: *mut c_void,
    capacity: usize,
    length: Option<&mut MaybeUninit<usize>>,
) -> agnss_status {
    let leap = &LeapSeconds::BUILT_IN;
    let message = || Ok(Mga::time(from_unix_ms(unix_ms, leap)?, leap, accuracy_ms));
    // SAFETY: the caller guarantees that `buffer` is NULL or has `capacity` writable bytes.
    unsafe { encode(buffer, capacity, length, message, Mga::write) }
}

/// Writes MGA-INI-POS_LLH. An injector or a session sends the position itself.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_ublox_encode_position(
    position: Option<&agnss_position>,
    accuracy_m: u32,
    buffer: *mut c_void,
    capacity: usize,
    length: Option<&mut MaybeUninit<usize>>,
) -> agnss_status {
    let message = || Ok(Mga::position(&required(position, "position")?.to_model()?, accuracy_m));
    // SAFETY: the caller guarantees that `buffer` is NULL or has `capacity` writable bytes.
    unsafe { encode(buffer, capacity, length, message, Mga::write) }
}
