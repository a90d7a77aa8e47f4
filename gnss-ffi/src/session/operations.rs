//! The other operations of a polled session
//!
//! Each `_start_` call begins what the blocking call of that name does. Once the poll is done, the
//! `_result` call gives what the blocking call would have given. A `_result` call is `AGNSS_ERROR_BUSY`
//! during an operation, and `AGNSS_ERROR_NO_DATA` unless the last one gave such a result.

use std::ffi::c_void;
use std::mem::MaybeUninit;

use gnss_transport::{Finished, Operation};

use super::control::start_of;
use super::handle::{State, state};
use super::{agnss_fix_report, agnss_identity, agnss_session, agnss_start};
use crate::boundary::sized::Report;
use crate::boundary::{Failure, Result, guard, put, required};
use crate::status::{AGNSS_ERROR_NO_DATA, agnss_status};

/// Starts what `agnss_session_identify` does.
#[unsafe(no_mangle)]
pub extern "C" fn agnss_session_start_identify(session: Option<&agnss_session>) -> agnss_status {
    guard(|| start(session, Operation::Identify))
}

/// The receiver that any operation has found.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_session_identify_result(
    session: Option<&agnss_session>,
    identity: *mut agnss_identity,
) -> agnss_status {
    guard(|| {
        // SAFETY: the caller guarantees that `identity` is NULL or writable for its `size`.
        let (mut state, report) = (state(session)?, unsafe { Report::required(identity, "identity") }?);
        let unknown = || Failure::displayed(AGNSS_ERROR_NO_DATA, "no operation has found the receiver");
        report.write(&state.polled()?.identity()?.ok_or_else(unknown)?.into());
        Ok(())
    })
}

/// Starts what `agnss_session_restart` does. Its only result is the poll's status.
#[unsafe(no_mangle)]
pub extern "C" fn agnss_session_start_restart(session: Option<&agnss_session>, start: agnss_start) -> agnss_status {
    guard(|| self::start(session, Operation::Restart(start_of(start)?)))
}

/// Starts what `agnss_session_dump` does.
#[unsafe(no_mangle)]
pub extern "C" fn agnss_session_start_save(session: Option<&agnss_session>) -> agnss_status {
    guard(|| start(session, Operation::Save))
}

/// The bytes of the file that `agnss_session_save` would write, also after `AGNSS_ERROR_PARTIAL`, and the
/// count of their messages. They last until the session's next start, or its close. `messages` may be NULL.
#[unsafe(no_mangle)]
pub extern "C" fn agnss_session_save_result(
    session: Option<&agnss_session>,
    data: Option<&mut MaybeUninit<*const c_void>>,
    length: Option<&mut MaybeUninit<usize>>,
    mut messages: Option<&mut MaybeUninit<usize>>,
) -> agnss_status {
    guard(|| {
        let (data, length) = (required(data, "data")?.write(std::ptr::null()), required(length, "length")?.write(0));
        put(messages.as_deref_mut(), 0);
        let mut state = state(session)?;
        let Some(Finished::Saved(saved)) = finished(&mut state)? else { return Err(no_result("save")) };
        (*data, *length) = (saved.bytes().as_ptr().cast(), saved.bytes().len());
        put(messages, saved.messages());
        Ok(())
    })
}

/// Starts what `agnss_session_fix` does.
#[unsafe(no_mangle)]
pub extern "C" fn agnss_session_start_fix(session: Option<&agnss_session>) -> agnss_status {
    guard(|| start(session, Operation::Fix))
}

/// What the receiver said of its fix.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_session_fix_result(
    session: Option<&agnss_session>,
    report: *mut agnss_fix_report,
) -> agnss_status {
    guard(|| {
        // SAFETY: the caller guarantees that `report` is NULL or writable for its `size`.
        let report = unsafe { Report::required(report, "report") }?;
        report.write(&agnss_fix_report::default());
        let mut state = state(session)?;
        let Some(Finished::Fix(fix)) = finished(&mut state)? else { return Err(no_result("question for a fix")) };
        report.write(&agnss_fix_report::of(*fix));
        Ok(())
    })
}

fn start(session: Option<&agnss_session>, operation: Operation) -> Result {
    Ok(state(session)?.polled()?.start(operation)?)
}

/// What the last operation gave, if it succeeded. It fails while one is running.
fn finished(state: &mut State) -> Result<Option<&Finished>> {
    let session = state.polled()?;
    session.identity()?;
    Ok(session.result().and_then(|result| result.ok()))
}

fn no_result(operation: &str) -> Failure {
    Failure::displayed(AGNSS_ERROR_NO_DATA, format_args!("the last operation was no {operation} that succeeded"))
}
