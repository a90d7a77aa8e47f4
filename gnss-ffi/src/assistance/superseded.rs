//! A set's choices for a Teseo
//!
//! These calls share a plan that the set keeps and renews by the clock. A plan of your own serves any receiver.

use std::ffi::c_char;
use std::mem::MaybeUninit;

use gnss_assist::Set;
use gnss_codec::assistance::Choice;

use super::set::state;
use super::{agnss_assistance, agnss_assistance_report, agnss_choice};
use crate::boundary::{Buffer, Failure, guard};
use crate::status::{AGNSS_ERROR_NO_DATA, agnss_status};

/// A call that continues a series accepts an older plan than the call that begins it, so the plan
/// does not change between a summary and its choices, or between asking for a length and writing.
const CONTINUED_S: f64 = 2.0 * Set::CLOCK_STEP_S;

/// Superseded by `agnss_plan_summary`. Counts what the set would send a Teseo now. The choices then stay
/// the same for at least a minute, unless the set is changed, this is called again, or
/// `agnss_assistance_encode` is asked for its length. An empty set is no error.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_assistance_summary(
    assistance: Option<&agnss_assistance>,
    report: *mut agnss_assistance_report,
) -> agnss_status {
    // SAFETY: the caller guarantees that `report` is NULL or writable for its `size`.
    guard(|| unsafe { state(assistance)?.teseo_plan(Set::CLOCK_STEP_S)?.write_summary(report) })
}

/// Superseded by `agnss_plan_choice`. One decision; `index` is below `to_send + omitted`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_assistance_choice(
    assistance: Option<&agnss_assistance>,
    index: usize,
    choice: *mut agnss_choice,
) -> agnss_status {
    // SAFETY: the caller guarantees that `choice` is NULL or writable for its `size`.
    guard(|| unsafe { state(assistance)?.teseo_plan(CONTINUED_S)?.write_choice(index, choice) })
}

/// Superseded by `agnss_plan_message`. Writes a Teseo's sentences for all the records to send, in order.
/// It needs 20 ms of quiet between them. If there are none it is `AGNSS_ERROR_NO_DATA`, and the last
/// error says what times the sources cover.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_assistance_encode(
    assistance: Option<&agnss_assistance>,
    buffer: *mut c_char,
    capacity: usize,
    length: Option<&mut MaybeUninit<usize>>,
) -> agnss_status {
    guard(|| {
        // SAFETY: the caller guarantees that `buffer` is NULL or writable for `capacity` bytes.
        let buffer = unsafe { Buffer::new(buffer, capacity, length) }?;
        let plan = state(assistance)?.teseo_plan(if capacity == 0 { Set::CLOCK_STEP_S } else { CONTINUED_S })?;
        plan.batch.require_content().map_err(|nothing| Failure::displayed(AGNSS_ERROR_NO_DATA, nothing))?;
        let bytes = plan.batch.messages.iter().flat_map(|message| &message.bytes);
        buffer.write(&|out| bytes.clone().for_each(|&byte| _ = out.byte(byte)))?;
        plan.batch.warnings.iter().for_each(|warning| log::warn!("{warning}"));
        Ok(())
    })
}

impl From<&Choice> for agnss_choice {
    fn from(choice: &Choice) -> Self {
        Self { predicted: choice.predicted.into(), ..Self::new(&choice.decision(), choice.outcome.as_ref().ok()) }
    }
}
