//! Messages for a CASIC receiver
//!
//! Each function writes one frame, for `agnss_message_injector_add` or for your own code to send. A
//! frame is binary, so `length` must not be NULL. A NUL follows the frame, and is not part of it.

use core::ffi::c_void;
use core::mem::MaybeUninit;

use gnss_codec::casic::{self, Aid, MAX_AID_FRAME_LEN};
use gnss_proto::{Kind, LeapSeconds, System};

use crate::binary::encode;
use crate::boundary::{Failure, raw_input, required};
use crate::record::agnss_record;
use crate::status::*;
use crate::time::{agnss_position, from_unix_ms};
use crate::ublox::{agnss_gps_ionosphere, agnss_gps_utc, read_utc};

/// Enough for any frame that these functions write.
pub const AGNSS_CASIC_MESSAGE_SIZE: usize = 104;

const _: () = assert!(AGNSS_CASIC_MESSAGE_SIZE > MAX_AID_FRAME_LEN);

impl From<casic::Error> for Failure {
    fn from(error: casic::Error) -> Self {
        let status = match error {
            casic::Error::NoMessage(sat, Kind::Ephemeris) if sat.system() == System::Beidou => AGNSS_ERROR_SAT_ID,
            casic::Error::NoMessage(..) => AGNSS_ERROR_UNSUPPORTED,
            _ => AGNSS_ERROR_RANGE,
        };
        Self::described(status, &error)
    }
}

/// Validates a GPS or BeiDou ephemeris, and writes its message. No real frame confirms BeiDou's. A
/// number above C37 is `AGNSS_ERROR_SAT_ID`, and any other kind of record is `AGNSS_ERROR_UNSUPPORTED`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_casic_encode_record(
    record: Option<&agnss_record>,
    buffer: *mut c_void,
    capacity: usize,
    length: Option<&mut MaybeUninit<usize>>,
) -> agnss_status {
    let message = || Ok(Aid::from_record(&required(record, "record")?.to_model()?)?);
    // SAFETY: the caller guarantees that `buffer` is NULL or has `capacity` writable bytes.
    unsafe { encode(buffer, capacity, length, message, Aid::write) }
}

/// Writes MSG-GPSION.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_casic_encode_ionosphere(
    ionosphere: Option<&agnss_gps_ionosphere>,
    buffer: *mut c_void,
    capacity: usize,
    length: Option<&mut MaybeUninit<usize>>,
) -> agnss_status {
    let message = || Ok(Aid::from_ionosphere(&required(ionosphere, "ionosphere")?.into()));
    // SAFETY: the caller guarantees that `buffer` is NULL or has `capacity` writable bytes.
    unsafe { encode(buffer, capacity, length, message, Aid::write) }
}

/// Validates the parameters, and writes MSG-GPSUTC.
#[unsafe(export_name = "agnss_casic_encode_utc")]
unsafe extern "C" fn encode_utc(
    utc: *const agnss_gps_utc,
    buffer: *mut c_void,
    capacity: usize,
    length: Option<&mut MaybeUninit<usize>>,
) -> agnss_status {
    // SAFETY: the caller guarantees that `utc` is NULL or set but for `reserved`.
    let message = || Ok(Aid::from_utc(&unsafe { read_utc(utc) }?)?);
    // SAFETY: the caller guarantees that `buffer` is NULL or has `capacity` writable bytes.
    unsafe { encode(buffer, capacity, length, message, Aid::write) }
}

/// The C function of this name, for Rust callers.
pub unsafe extern "C" fn agnss_casic_encode_utc(
    utc: Option<&agnss_gps_utc>,
    buffer: *mut c_void,
    capacity: usize,
    length: Option<&mut MaybeUninit<usize>>,
) -> agnss_status {
    // SAFETY: `utc` is a reference, and the caller guarantees that `buffer` is NULL or has `capacity` bytes.
    unsafe { encode_utc(raw_input(utc), buffer, capacity, length) }
}

/// Writes AID-INI: the time, and the position unless that is NULL. An injector or a session sends
/// this itself.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_casic_encode_initial(
    unix_ms: i64,
    position: Option<&agnss_position>,
    buffer: *mut c_void,
    capacity: usize,
    length: Option<&mut MaybeUninit<usize>>,
) -> agnss_status {
    let message = || {
        let position = position.map(|position| position.to_model()).transpose()?;
        Ok(Aid::initial(from_unix_ms(unix_ms, &LeapSeconds::BUILT_IN)?, position.as_ref()))
    };
    // SAFETY: the caller guarantees that `buffer` is NULL or has `capacity` writable bytes.
    unsafe { encode(buffer, capacity, length, message, Aid::write) }
}
