//! The receiver's tasks
//!
//! A failure of the receiver is no error here. It ends the run's dealings with the receiver, the downloads are
//! still refreshed, and `agnss_run_finish` gives it. The session's own calls tell the details of an injection.

use std::ptr::NonNull;

use gnss_assist::{Error, Step};

use super::handle::{agnss_run, with_state};
use crate::boundary::{Output, guard, required};
use crate::inject::agnss_step;
use crate::session::{self, agnss_session};
use crate::status::agnss_status;

/// Does the task on a session that blocks. A NULL session says that the port could not be opened.
#[unsafe(no_mangle)]
pub extern "C" fn agnss_run_visit(run: Option<&agnss_run>, session: Option<&agnss_session>) -> agnss_status {
    guard(|| {
        with_state(run, |state| {
            match session {
                Some(_) => state.run.visit_blocking(session::state(session)?.blocking()?),
                None => {
                    state.run.give_up_receiver(Error::Unreachable("the receiver's port could not be opened".into()))
                }
            }
            Ok(())
        })
    })
}

/// Does the task on a polled session. Call it in place of `agnss_session_poll` until the step is done, and write
/// and feed as for that call. Any failure sets `done`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_run_poll(
    run: Option<&agnss_run>,
    session: Option<&agnss_session>,
    now_us: u64,
    step: *mut agnss_step,
) -> agnss_status {
    guard(|| {
        // SAFETY: the caller guarantees that `step` is NULL or writable.
        let step = unsafe { Output::new(required(NonNull::new(step), "step")?, agnss_step::of(Step::Done, now_us)) };
        with_state(run, |state| {
            let mut held = session::state(session)?;
            let (observer, session) = (held.observer, held.polled()?);
            step.set(agnss_step::of(
                state.run.visit_polled(session, now_us, &mut |event| observer.tell(event)),
                now_us,
            ));
            Ok(())
        })
    })
}
