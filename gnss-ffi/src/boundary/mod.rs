//! What every exported function uses: the panic guard, error reporting, and the helpers for pointers.

mod failure;
#[cfg(feature = "std")]
mod lock;
#[cfg_attr(feature = "std", path = "hosted.rs")]
#[cfg_attr(not(feature = "std"), path = "bare.rs")]
mod platform;
mod pointer;
#[cfg(feature = "std")]
pub(crate) mod shared;
pub(crate) mod sized;
pub(crate) mod storage;

pub(crate) use failure::{Failure, Result, fail, refuse, within, words};
#[cfg(feature = "std")]
pub(crate) use lock::{lock, lock_or_busy};
pub(crate) use platform::last_error;
#[cfg(feature = "std")]
pub(crate) use platform::printable;
pub(crate) use pointer::{
    Buffer, EMPTY, Output, bytes, c_string, c_text, item, present, put, raw_input, raw_output, required, slice,
    write_text,
};
#[cfg(feature = "std")]
pub(crate) use pointer::{c_path, hand_over};

use crate::status::{AGNSS_OK, agnss_status};

/// Runs the body of an exported function. No panic gets past it.
#[inline]
pub(crate) fn guard(body: impl FnOnce() -> Result) -> agnss_status {
    platform::catch(body).map_or_else(Failure::status, |()| AGNSS_OK)
}
