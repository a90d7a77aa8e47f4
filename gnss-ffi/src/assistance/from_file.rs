//! The set of records to send
//!
//! A set takes records from any number of sources and chooses, for each satellite, the one to send. Its
//! clock runs on, through a suspend too, and its memory does not grow, so a program may keep it for months.

use std::ffi::c_char;
use std::mem::MaybeUninit;

use super::set::{agnss_assistance_options, make};
use super::source::{self, require_whole};
use super::state::State;
use crate::boundary::shared::Shared;
use crate::boundary::{guard, hand_over};
use crate::status::agnss_status;
use crate::time::agnss_position;

/// Records for any receiver, with its position and a clock.
#[derive(Debug)]
pub struct agnss_assistance(pub(super) Shared<State>);

/// Makes a set of one file, whose format is found from its content: RINEX, RTCM 3, a public almanac, a
/// bundle, an EPO file, a download from u-blox, CASIC or nRF Cloud, or a receiver's output, compressed or not.
/// `unix_ms` is the time now, or 0 for the system clock. `position` may be NULL; with one, only the
/// satellites in view are sent. `AGNSS_ERROR_PARTIAL` gives a set of a damaged file's sound records.
/// After any other failure `*assistance` is NULL. The library does not download. For prediction or other
/// options, start from `agnss_assistance_new`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_assistance_from_file(
    path: *const c_char,
    unix_ms: i64,
    position: *const agnss_position,
    assistance: Option<&mut MaybeUninit<*mut agnss_assistance>>,
) -> agnss_status {
    guard(|| {
        let mut reading = None;
        hand_over(assistance, "assistance", || {
            // SAFETY: the caller guarantees that `position` is NULL or readable, and `path` NULL or a C string.
            let (made, source) = unsafe {
                (
                    make(&agnss_assistance_options { unix_ms, position, ..Default::default() })?,
                    source::file(path, "path")?,
                )
            };
            reading = Some(made.0.get().change(|set| Ok(set.add_source(source)?))?);
            Ok(made)
        })?;
        reading.as_ref().map_or(Ok(()), require_whole)
    })
}

/// Frees a set. An injection that has begun goes on with its own copy. NULL is allowed.
#[unsafe(no_mangle)]
pub extern "C" fn agnss_assistance_free(assistance: Option<Box<agnss_assistance>>) {
    drop(assistance);
}
