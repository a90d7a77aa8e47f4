//! The end of a run

use std::ffi::c_char;

use gnss_assist::run::{Completion, FixState, Run, Visit};
use gnss_assist::time::{JudgedClock, Origin};
use gnss_proto::text::Escaped;

use super::handle::{agnss_run, with_state};
use crate::boundary::sized::{Report, growable};
use crate::boundary::{c_text, guard, refuse};
use crate::status::{AGNSS_ERROR_PARTIAL, agnss_status};

/// Where a run's time came from.
pub type agnss_time_source = u32;
/// The time is in doubt, and was not sent.
pub const AGNSS_TIME_SOURCE_NONE: agnss_time_source = 0;
/// The host's clock.
pub const AGNSS_TIME_SOURCE_HOST: agnss_time_source = 1;
/// The `unix_ms` of the set's options.
pub const AGNSS_TIME_SOURCE_STATED: agnss_time_source = 2;
/// A server's Date.
pub const AGNSS_TIME_SOURCE_SERVER: agnss_time_source = 3;
/// The receiver's fix.
pub const AGNSS_TIME_SOURCE_RECEIVER: agnss_time_source = 4;

/// What a run found and did.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct agnss_run_report {
    /// The caller sets it to `sizeof` this struct.
    pub size: u32,
    /// 1 if the receiver had a present fix, 0 if not, and -1 if that is not known.
    pub has_fix: i32,
    /// Whether an injection began. `agnss_session_inject_result` then has its report.
    pub was_injected: u32,
    /// Whether the records were chosen for the state's last fix.
    pub has_remembered_position: u32,
    /// The judged time at the end of the run; 0 if it is in doubt. A host may set its clock by it.
    pub unix_ms: i64,
    /// The witness whose time that is.
    pub time_source: agnss_time_source,
    /// How far it may be wrong, as the receiver is told.
    pub time_accuracy_ms: u32,
    /// Why the run could do less than it might, for the user; or empty. It is logged too.
    pub advice: [c_char; 224],
}

growable!(agnss_run_report);

/// Saves the state, leaves it to the next run, and gives the status of the whole run:
///
/// - `AGNSS_OK`: the receiver was assisted, or had no need of it; or `if_possible` excused it, and
///   `report->advice` says why.
/// - `AGNSS_ERROR_PARTIAL`: the same, but a source failed or was damaged, a record was not stored, or the state
///   could not be kept. The log says which.
/// - `AGNSS_ERROR_TIME`: the time is in doubt, so nothing was sent.
/// - Any other: the receiver failed, it needed records and every source failed, or a task was still to be done.
///
/// `report` may be NULL, and is filled in for each of these. Only `agnss_run_free` may follow.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_run_finish(run: Option<&agnss_run>, report: *mut agnss_run_report) -> agnss_status {
    guard(|| {
        // SAFETY: the caller guarantees that `report` is NULL or writable for its `size`.
        let report = unsafe { Report::optional(report) }?;
        with_state(run, |state| {
            state.is_finished = true;
            let advice: Vec<_> = state.run.advice().iter().map(ToString::to_string).collect();
            advice.iter().for_each(|advice| log::warn!("{advice}"));
            report.write(&report_of(&state.run, &advice.join("; ")));
            match state.run.finish()? {
                Completion::Whole => Ok(()),
                Completion::InPart => Err(refuse(AGNSS_ERROR_PARTIAL, "the run was done in part; the log says why")),
            }
        })
    })
}

fn report_of(run: &Run, advice: &str) -> agnss_run_report {
    let (clock, is_sound) = (run.clock(), run.clock().doubt().is_none());
    agnss_run_report {
        size: 0,
        has_fix: match run.fix_state() {
            Some(FixState::Yes) => 1,
            Some(FixState::No) => 0,
            _ => -1,
        },
        was_injected: matches!(run.visit(), Some(Visit::Injected(..))).into(),
        has_remembered_position: run.has_remembered_position().into(),
        unix_ms: unix_ms_of(clock),
        time_source: match clock.origin() {
            _ if !is_sound => AGNSS_TIME_SOURCE_NONE,
            Origin::Stated => AGNSS_TIME_SOURCE_STATED,
            Origin::Server => AGNSS_TIME_SOURCE_SERVER,
            Origin::Receiver => AGNSS_TIME_SOURCE_RECEIVER,
            _ => AGNSS_TIME_SOURCE_HOST,
        },
        time_accuracy_ms: run.time_accuracy_ms().unwrap_or(0),
        advice: c_text(&Escaped(advice.as_bytes())),
    }
}

/// 0 if the time is in doubt.
pub(super) fn unix_ms_of(clock: &JudgedClock) -> i64 {
    if clock.doubt().is_none() { clock.now().to_unix_micros(clock.leap()) / 1000 } else { 0 }
}
