//! Reading from a receiver

use std::ffi::{c_char, c_void};
use std::mem::MaybeUninit;
use std::ops::ControlFlow;
use std::sync::atomic::Ordering;

use gnss_transport::Saved;

use super::agnss_session;
use super::control::unless_zero;
use super::handle::state;
use crate::boundary::{Failure, Result, c_path, guard, put, required};
use crate::status::{AGNSS_ERROR_CANCELLED, AGNSS_ERROR_PARTIAL, agnss_status};

/// Reads out all the records of a Teseo, an L76, a u-blox 6 or 7 or a UniStar, a NovAtel's almanacs or a u-blox's
/// database, into a file that `agnss_assistance_add_file` takes. A CASIC or Airoha receiver gives
/// `AGNSS_ERROR_UNSUPPORTED`. `*messages` is the count of messages written; `messages` may be NULL.
///
/// The file is replaced whole or not at all: an empty dump (`AGNSS_ERROR_NO_DATA`), a broken one or a reboot of the
/// receiver (`AGNSS_ERROR_REFUSED`) leaves it as it was. If an L76 fails to give some records, the rest is written,
/// the status is `AGNSS_ERROR_PARTIAL`, and the last error names the satellites. An L76 is polled 238 times. If it
/// answers so late that this takes six times `dump_timeout_ms`, the save ends there, and the records that have come
/// are written in the same way.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_session_save(
    session: Option<&agnss_session>,
    path: *const c_char,
    mut messages: Option<&mut MaybeUninit<usize>>,
) -> agnss_status {
    guard(|| {
        put(messages.as_deref_mut(), 0);
        // SAFETY: the caller guarantees that `path` is NULL or a C string.
        let (mut state, path) = (state(session)?, unsafe { c_path(path, "path") }?);
        let saved = state.blocking()?.save()?;
        saved.write(path)?;
        put(messages, saved.messages());
        whole(&saved)
    })
}

pub(super) fn whole(saved: &Saved) -> Result {
    let missed = saved.missed_texts();
    match saved.missed().len() {
        0 => Ok(()),
        count => Err(Failure::displayed(AGNSS_ERROR_PARTIAL, format_args!("{count} not saved: {}", missed.join("; ")))),
    }
}

/// Takes bytes. It returns 0 to go on, and anything else to stop.
pub type agnss_data_callback =
    Option<unsafe extern "C" fn(context: *mut c_void, data: *const c_void, length: usize) -> i32>;

/// The same for a host that stores them itself: `on_data` is called once, with what the file would
/// hold, and only if the file would be written. If it does not return 0, the status is `AGNSS_ERROR_CANCELLED`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_session_dump(
    session: Option<&agnss_session>,
    on_data: agnss_data_callback,
    context: *mut c_void,
) -> agnss_status {
    guard(|| {
        let on_data = required(on_data, "on_data")?;
        let saved = state(session)?.blocking()?.save()?;
        let is_dumping = &required(session, "session")?.is_dumping;
        let was_dumping = is_dumping.swap(true, Ordering::Relaxed);
        // SAFETY: the host registered this callback with this context, and guarantees that it may be called.
        let answer = unsafe { on_data(context, saved.bytes().as_ptr().cast(), saved.bytes().len()) };
        is_dumping.store(was_dumping, Ordering::Relaxed);
        match answer {
            0 => whole(&saved),
            other => Err(Failure::displayed(AGNSS_ERROR_CANCELLED, format_args!("on_data returned {other}"))),
        }
    })
}

/// Passes on the receiver's bytes as they come, for the push decoder, until `on_data` says to stop
/// or `duration_ms` is over; 0 is no limit. With `baud` given in the options, nothing is sent.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_session_listen(
    session: Option<&agnss_session>,
    duration_ms: u32,
    on_data: agnss_data_callback,
    context: *mut c_void,
) -> agnss_status {
    guard(|| {
        let on_data = required(on_data, "on_data")?;
        Ok(state(session)?.blocking()?.listen(unless_zero(duration_ms), |bytes| {
            // SAFETY: the host registered this callback with this context, and guarantees that it may be called.
            let stop = !bytes.is_empty() && unsafe { on_data(context, bytes.as_ptr().cast(), bytes.len()) } != 0;
            if stop { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        })?)
    })
}
