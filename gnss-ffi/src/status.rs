//! Statuses and errors

use core::ffi::c_char;

use crate::boundary;

/// What a call returns. Take a number that you do not know as an error.
pub type agnss_status = i32;
/// Success.
pub const AGNSS_OK: agnss_status = 0;
/// A pointer that is needed is NULL.
pub const AGNSS_ERROR_NULL: agnss_status = 1;
/// An argument makes no sense: an unknown constant, an index past the end, a wrong `size`.
pub const AGNSS_ERROR_ARGUMENT: agnss_status = 2;
/// The output does not fit. `*length` says what would.
pub const AGNSS_ERROR_BUFFER_TOO_SMALL: agnss_status = 3;
/// A field of a record, a time or a position is out of range.
pub const AGNSS_ERROR_RANGE: agnss_status = 4;
/// The id is not of the record's system, or the receiver has none for the satellite.
pub const AGNSS_ERROR_SAT_ID: agnss_status = 5;
/// A sentence or a source is malformed, or not of a kind that is read.
pub const AGNSS_ERROR_FORMAT: agnss_status = 6;
/// There is no record, or none that is usable at the time asked for.
pub const AGNSS_ERROR_NO_DATA: agnss_status = 7;
/// Done in part: a source was damaged, or a record was not stored. The rest is good.
pub const AGNSS_ERROR_PARTIAL: agnss_status = 8;
/// A file or a port cannot be opened, read or written.
pub const AGNSS_ERROR_IO: agnss_status = 9;
/// Another process holds the port, or another call is using the handle.
pub const AGNSS_ERROR_BUSY: agnss_status = 10;
/// The receiver did not answer, or the link did not take the bytes, in time.
pub const AGNSS_ERROR_TIMEOUT: agnss_status = 11;
/// Something is talking on the port, but not in a dialect that is known.
pub const AGNSS_ERROR_UNRECOGNISED: agnss_status = 12;
/// The receiver answered with an error.
pub const AGNSS_ERROR_REFUSED: agnss_status = 13;
/// This receiver or link cannot do that.
pub const AGNSS_ERROR_UNSUPPORTED: agnss_status = 14;
/// The caller cancelled.
pub const AGNSS_ERROR_CANCELLED: agnss_status = 15;
/// A bug in the library, caught before it reached the caller.
pub const AGNSS_ERROR_INTERNAL: agnss_status = 16;
/// The bytes are something else, such as a server's error page or erased flash.
pub const AGNSS_ERROR_NOT_A_BUNDLE: agnss_status = 32;
/// The bundle or the snapshot is shorter than it should be.
pub const AGNSS_ERROR_BUNDLE_CUT: agnss_status = 33;
/// Its checksum or its structure is wrong.
pub const AGNSS_ERROR_BUNDLE_DAMAGED: agnss_status = 34;
/// Its format is later than this library.
pub const AGNSS_ERROR_BUNDLE_VERSION: agnss_status = 35;
/// It is for another kind of receiver.
pub const AGNSS_ERROR_OTHER_RECEIVER: agnss_status = 36;
/// Its time has not come, or the clock is behind.
pub const AGNSS_ERROR_NOT_YET_VALID: agnss_status = 37;
/// Its time has passed, or the clock is ahead.
pub const AGNSS_ERROR_EXPIRED: agnss_status = 38;
/// `unix_ms` is not within 2018 to 2106, as that of a clock that was never set; or a run's time is in doubt.
pub const AGNSS_ERROR_TIME: agnss_status = 39;
/// The latitude, the longitude or the altitude is out of range.
pub const AGNSS_ERROR_POSITION: agnss_status = 40;
/// The handle is not initialised, or a sender or a run cannot take this call yet, or any more.
pub const AGNSS_ERROR_ORDER: agnss_status = 41;
/// Nothing came from the receiver: check its power, the RX wire and the baud rate.
pub const AGNSS_ERROR_SILENT: agnss_status = 42;
/// Something came, but no answer: check the TX wire, the baud rate and the kind of receiver.
pub const AGNSS_ERROR_NO_ANSWER: agnss_status = 43;
/// The link took no byte for 2 s.
pub const AGNSS_ERROR_WRITE_STALLED: agnss_status = 44;
/// The receiver rebooted for the third time in an injection, or once in a save.
pub const AGNSS_ERROR_REBOOTED: agnss_status = 45;
/// Every dump arrived damaged: check the line for noise.
pub const AGNSS_ERROR_BROKEN_DUMP: agnss_status = 46;

/// The name of a status, such as "AGNSS_ERROR_RANGE", or "unknown". The string is static.
#[unsafe(no_mangle)]
pub extern "C" fn agnss_status_name(status: agnss_status) -> *const c_char {
    macro_rules! names {
        ($($name:ident)+) => {
            match status {
                $($name => {
                    // A string literal would share a section with other constants, and be linked with any of them.
                    static NAME: [u8; stringify!($name).len() + 1] = *concat!(stringify!($name), "\0").as_bytes().first_chunk().unwrap();
                    NAME.as_slice()
                })+
                _ => b"unknown\0",
            }
        };
    }
    let name = names!(
        AGNSS_OK AGNSS_ERROR_NULL AGNSS_ERROR_ARGUMENT AGNSS_ERROR_BUFFER_TOO_SMALL AGNSS_ERROR_RANGE
        AGNSS_ERROR_SAT_ID AGNSS_ERROR_FORMAT AGNSS_ERROR_NO_DATA AGNSS_ERROR_PARTIAL AGNSS_ERROR_IO
        AGNSS_ERROR_BUSY AGNSS_ERROR_TIMEOUT AGNSS_ERROR_UNRECOGNISED AGNSS_ERROR_REFUSED
        AGNSS_ERROR_UNSUPPORTED AGNSS_ERROR_CANCELLED AGNSS_ERROR_INTERNAL AGNSS_ERROR_NOT_A_BUNDLE
        AGNSS_ERROR_BUNDLE_CUT AGNSS_ERROR_BUNDLE_DAMAGED AGNSS_ERROR_BUNDLE_VERSION AGNSS_ERROR_OTHER_RECEIVER
        AGNSS_ERROR_NOT_YET_VALID AGNSS_ERROR_EXPIRED AGNSS_ERROR_TIME AGNSS_ERROR_POSITION AGNSS_ERROR_ORDER
        AGNSS_ERROR_SILENT AGNSS_ERROR_NO_ANSWER AGNSS_ERROR_WRITE_STALLED AGNSS_ERROR_REBOOTED AGNSS_ERROR_BROKEN_DUMP
    );
    name.as_ptr().cast()
}

/// Why this thread's last failed call failed, such as "G05: af0 is 3000000, allowed -2097152 to
/// 2097151". Never NULL. It stays until the thread's next failure; success does not clear it.
/// In the firmware library all tasks share one message, and a build without error texts gives "".
#[unsafe(no_mangle)]
pub extern "C" fn agnss_last_error() -> *const c_char {
    boundary::last_error()
}
