//! Version

use core::ffi::c_char;

/// Always 1: a program built against one release runs with every later one.
pub const AGNSS_VERSION_MAJOR: u32 = 1;
/// Grows when something is added.
pub const AGNSS_VERSION_MINOR: u32 = 1;
/// Grows when something is corrected.
pub const AGNSS_VERSION_PATCH: u32 = 0;

/// The version of the library that is running, spelled as `AGNSS_VERSION_STRING`.
#[unsafe(no_mangle)]
pub extern "C" fn agnss_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}
