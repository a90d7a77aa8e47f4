//! A session in the host's own loop
//!
//! The host owns the port. It starts an operation, polls, writes what the step gives, and feeds all that
//! it reads, until the step is done. None of these calls waits, reads or writes. `now_us` is microseconds
//! on a clock that never steps and that runs through a suspend, such as `CLOCK_BOOTTIME`. On such a session,
//! a call that blocks is `AGNSS_ERROR_UNSUPPORTED`.

use std::ffi::c_void;
use std::mem::MaybeUninit;
use std::ptr::NonNull;

use gnss_transport::{Finished, PolledSession, Step};

use super::agnss_session;
use super::assist::{prepare, require_complete_injection};
use super::handle::{Context, Mode, state};
use super::receive::whole;
use crate::assistance::agnss_assistance;
use crate::boundary::{Failure, Output, guard, hand_over, required, sized, slice, within};
use crate::inject::*;
use crate::status::agnss_status;

/// Sets the port's baud rate without waiting, and drops its unread input. It returns 0 if that was done.
pub type agnss_set_baud_callback = Option<unsafe extern "C" fn(context: *mut c_void, baud: u32) -> i32>;

/// Makes a session for a port that the host reads and writes. Give the port's rate in the options or,
/// to have it found, give `set_baud`; that is called now and from polls, with `context`. With neither, a
/// write is taken to have delivered its bytes, as on I2C, which is too fast for a serial port.
/// After a failure `*session` is NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_session_open_polled(
    set_baud: agnss_set_baud_callback,
    context: *mut c_void,
    options: *const agnss_link_options,
    session: Option<&mut MaybeUninit<*mut agnss_session>>,
) -> agnss_status {
    guard(|| {
        hand_over(session, "session", || {
            let context = Context(context);
            // SAFETY: the caller guarantees that `options` is NULL or readable for its `size`.
            agnss_session::new(&unsafe { sized::read(options) }?, |options| {
                let Some(set_baud) = set_baud else { return Ok(Mode::Polled(PolledSession::new(options)?.into())) };
                // SAFETY: the host registered this callback with this context, and guarantees that it may be called.
                let set_baud = move |baud| match unsafe { set_baud(context.get(), baud) } {
                    0 => Ok(()),
                    other => Err(std::io::Error::other(format!("the set_baud callback returned {other}"))),
                };
                Ok(Mode::Polled(PolledSession::with_baud_search(options, set_baud)?.into()))
            })
        })
    })
}

/// Starts what `agnss_session_inject` does. The set may be changed or freed meanwhile. If it predicts, call
/// `agnss_assistance_prepare` first. Until the last operation is done, a start is `AGNSS_ERROR_BUSY`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_session_start_inject(
    session: Option<&agnss_session>,
    assistance: Option<&agnss_assistance>,
    options: *const agnss_inject_options,
    now_us: u64,
) -> agnss_status {
    guard(|| {
        let mut state = state(session)?;
        // SAFETY: the caller guarantees that `options` is NULL or readable for its `size`.
        let (set, options) = unsafe { prepare(assistance, options) }?;
        Ok(set.start_inject(state.polled()?, &options, now_us)?)
    })
}

/// Says what to do now. Once `step->done` is set, the status is the operation's, as the blocking call
/// would give it, and stays so until the next start; the deadline is then `UINT64_MAX`. Any failure sets `done`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_session_poll(
    session: Option<&agnss_session>,
    now_us: u64,
    step: *mut agnss_step,
) -> agnss_status {
    guard(|| {
        // SAFETY: the caller guarantees that `step` is NULL or writable.
        let step = unsafe { Output::new(required(NonNull::new(step), "step")?, agnss_step::of(Step::Done, now_us)) };
        let mut state = state(session)?;
        let (observer, session) = (state.observer, state.polled()?);
        step.set(agnss_step::of(session.poll(now_us, &mut |event| observer.tell(event)), u64::MAX));
        match session.result() {
            Some(Err(error)) => Err(Failure::from(error.clone())),
            Some(Ok(Finished::Assisted(_))) => require_complete_injection(session.last_injection()?),
            Some(Ok(Finished::Saved(saved))) => whole(saved),
            _ => Ok(()),
        }
    })
}

/// Says that the port took `count` bytes of the step. Read `now_us` after the write has returned.
#[unsafe(no_mangle)]
pub extern "C" fn agnss_session_written(session: Option<&agnss_session>, count: usize, now_us: u64) -> agnss_status {
    guard(|| {
        let mut state = state(session)?;
        // This refuses the -1 of a write that failed.
        within("count", count as isize as i64, 0, u16::MAX.into())?;
        state.polled()?.handle_written(count, now_us);
        Ok(())
    })
}

/// Takes bytes from the receiver, in any chunking; poll afterwards. Between operations too, each whole
/// message goes to `on_event`, and each report of a fix to `on_fix`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_session_feed(
    session: Option<&agnss_session>,
    data: *const c_void,
    length: usize,
    now_us: u64,
) -> agnss_status {
    guard(|| {
        // A copy, since the host's callback may read into the same buffer.
        // SAFETY: the caller guarantees that `data` is NULL or readable for `length` bytes.
        let (mut state, bytes) = (state(session)?, unsafe { slice::<u8>(data.cast(), length, "data") }?.to_vec());
        let observer = state.observer;
        state.polled()?.handle_input(&bytes, now_us, &mut |event| observer.tell(event));
        Ok(())
    })
}
