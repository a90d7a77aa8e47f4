//! A file or a piece of memory from C as a source, and the status of a damaged one.

use std::ffi::{c_char, c_void};

use gnss_assist::{Reading, Source};

use crate::boundary::{Failure, Result, c_path, slice};
use crate::status::AGNSS_ERROR_PARTIAL;

/// # Safety
///
/// `path` is null or a C string.
pub(super) unsafe fn file(path: *const c_char, argument: &str) -> Result<Source<'static>> {
    // SAFETY: the caller guarantees that `path` is NULL or a C string.
    Ok(Source::file(unsafe { c_path(path, argument) }?)?)
}

/// # Safety
///
/// `data` is null or valid for `length` bytes during `'a`.
pub(super) unsafe fn memory<'a>(data: *const c_void, length: usize, argument: &str) -> Result<Source<'a>> {
    // SAFETY: the caller guarantees that `data` is NULL or readable for `length` bytes.
    let bytes: &[u8] = unsafe { slice(data.cast(), length, argument) }?;
    Ok(Source::new(argument, bytes))
}

pub(super) fn require_whole(reading: &Reading) -> Result {
    match (reading.problems.first(), reading.summary.problem_count) {
        (None, _) => Ok(()),
        (Some(only), 1) => Err(Failure::displayed(AGNSS_ERROR_PARTIAL, only)),
        (Some(first), count) => {
            Err(Failure::displayed(AGNSS_ERROR_PARTIAL, format_args!("{first} (the first of {count} problems)")))
        }
    }
}
