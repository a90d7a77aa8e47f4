//! What a set would send to one kind of receiver
//!
//! A plan is made for one moment, and never changes. A session makes its own, and may leave out more, such
//! as a system that the receiver has switched off.

use std::ffi::c_void;
use std::mem::MaybeUninit;

use gnss_assist::{Batch, Tally};
use gnss_codec::assistance::{Message, Subject};
use gnss_codec::teseo::Packed;
use gnss_proto::{GpsTime, Kind};

use super::set::state;
use super::{agnss_assistance, agnss_assistance_report, agnss_choice};
use crate::boundary::sized::{Report, growable};
use crate::boundary::{Result, guard, hand_over, item, required};
use crate::inject::{agnss_receiver, receiver_of};
use crate::sat::agnss_sat;
use crate::status::agnss_status;

/// The choices and the messages for one kind of receiver.
#[derive(Debug)]
pub struct agnss_plan {
    pub(super) batch: Batch,
    summary: agnss_assistance_report,
}

/// Makes the plan for this moment on the set's clock, and logs its warnings. The caller frees it, and may
/// change or free the set meanwhile. An empty plan is no error; a receiver that takes no orbits is
/// `AGNSS_ERROR_UNSUPPORTED`. After a failure `*plan` is NULL.
#[unsafe(no_mangle)]
pub extern "C" fn agnss_plan_new(
    assistance: Option<&agnss_assistance>,
    receiver: agnss_receiver,
    plan: Option<&mut MaybeUninit<*mut agnss_plan>>,
) -> agnss_status {
    guard(|| {
        hand_over(plan, "plan", || {
            let plan = state(assistance)?.plan(receiver_of(receiver)?)?;
            plan.batch.log();
            Ok(plan)
        })
    })
}

/// Frees a plan. NULL is allowed.
#[unsafe(no_mangle)]
pub extern "C" fn agnss_plan_free(plan: Option<Box<agnss_plan>>) {
    drop(plan);
}

/// Counts the plan's choices and messages, and what was added to its set.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_plan_summary(
    plan: Option<&agnss_plan>,
    report: *mut agnss_assistance_report,
) -> agnss_status {
    // SAFETY: the caller guarantees that `report` is NULL or writable for its `size`.
    guard(|| unsafe { required(plan, "plan")?.write_summary(report) })
}

/// The decision on one satellite's ephemeris or almanac. `index` is below `to_send + omitted`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_plan_choice(
    plan: Option<&agnss_plan>,
    index: usize,
    choice: *mut agnss_choice,
) -> agnss_status {
    // SAFETY: the caller guarantees that `choice` is NULL or writable for its `size`.
    guard(|| unsafe { required(plan, "plan")?.write_choice(index, choice) })
}

/// What a message carries.
pub type agnss_subject = u32;
/// One satellite's ephemeris.
pub const AGNSS_SUBJECT_EPHEMERIS: agnss_subject = 1;
/// One satellite's almanac.
pub const AGNSS_SUBJECT_ALMANAC: agnss_subject = 2;
/// GPS's model of the ionosphere.
pub const AGNSS_SUBJECT_IONOSPHERE: agnss_subject = 3;
/// GPS's offset from UTC.
pub const AGNSS_SUBJECT_UTC: agnss_subject = 4;
/// One entry of a u-blox's saved database.
pub const AGNSS_SUBJECT_DATABASE: agnss_subject = 5;
/// One satellite's record of an EPO set.
pub const AGNSS_SUBJECT_EPO: agnss_subject = 6;
/// GPS's health, ionosphere and UTC in one message.
pub const AGNSS_SUBJECT_PARAMETERS: agnss_subject = 7;
/// u-blox's own prediction of one satellite for one day: MGA-ANO.
pub const AGNSS_SUBJECT_ANO: agnss_subject = 8;
/// All that was chosen, as one response of nRF Cloud. It is the only message of its plan.
pub const AGNSS_SUBJECT_RESPONSE: agnss_subject = 9;

/// One message of a plan.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct agnss_planned_message {
    /// The caller sets it to `sizeof` this struct.
    pub size: u32,
    /// What it carries.
    pub subject: agnss_subject,
    /// All of it as it goes on the wire, with checksum and line end. It lasts as long as the plan.
    pub data: *const c_void,
    /// The bytes in `data`.
    pub length: usize,
    /// Its satellite; all zero if it is about none.
    pub sat: agnss_sat,
    /// The receiver's id for the satellite; 0 if there is none.
    pub sat_id: u16,
    /// 1 if it carries a predicted orbit or a derived almanac.
    pub predicted: u32,
}

growable!(agnss_planned_message);

/// One message, in the order of sending. `index` is below the summary's `messages`. The time and the
/// position are not among them, since they are stamped as they are sent.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_plan_message(
    plan: Option<&agnss_plan>,
    index: usize,
    message: *mut agnss_planned_message,
) -> agnss_status {
    guard(|| {
        let batch = &required(plan, "plan")?.batch;
        let Message { subject, receiver_id, bytes, .. } = item(&batch.messages, index)?;
        // SAFETY: the caller guarantees that `message` is NULL or writable for its `size`.
        unsafe { Report::required(message, "message") }?.write(&agnss_planned_message {
            size: 0,
            subject: subject_of(*subject),
            data: bytes.as_ptr().cast(),
            length: bytes.len(),
            sat: subject.sat().map(Into::into).unwrap_or_default(),
            sat_id: *receiver_id,
            predicted: batch.selection.is_predicted(*subject).into(),
        });
        Ok(())
    })
}

impl agnss_plan {
    pub(super) fn new(batch: Batch, tally: &Tally) -> Self {
        let to_send = batch.selection.chosen().len() as u32;
        let summary = agnss_assistance_report {
            size: 0,
            to_send,
            omitted: batch.selection.decisions().len() as u32 - to_send,
            problems_kept: tally.problems.len() as u32,
            problems: tally.problem_count,
            records: tally.records,
            skipped: tally.skipped,
            messages: batch.messages.len() as u32,
        };
        Self { batch, summary }
    }

    /// The time that it was made for.
    pub(super) fn time(&self) -> GpsTime {
        self.batch.selection.criteria().at
    }

    /// # Safety
    ///
    /// `report` is NULL or writable for its `size`.
    pub(super) unsafe fn write_summary(&self, report: *mut agnss_assistance_report) -> Result {
        // SAFETY: the caller guarantees that `report` is NULL or writable for its `size`.
        unsafe { Report::required(report, "report") }?.write(&self.summary);
        Ok(())
    }

    /// # Safety
    ///
    /// `choice` is NULL or writable for its `size`.
    pub(super) unsafe fn write_choice(&self, index: usize, choice: *mut agnss_choice) -> Result {
        let decision = item(self.batch.selection.decisions(), index)?;
        let message = self.batch.messages.iter().find(|message| message.subject == decision.record().into());
        let packed = message.and_then(|message| Packed::in_message(&message.bytes));
        // SAFETY: the caller guarantees that `choice` is NULL or writable for its `size`.
        unsafe { Report::required(choice, "choice") }?.write(&agnss_choice::new(decision, packed.as_ref()));
        Ok(())
    }
}

fn subject_of(subject: Subject) -> agnss_subject {
    match subject {
        Subject::Record(_, Kind::Ephemeris) => AGNSS_SUBJECT_EPHEMERIS,
        Subject::Record(_, Kind::Almanac) => AGNSS_SUBJECT_ALMANAC,
        Subject::Ionosphere => AGNSS_SUBJECT_IONOSPHERE,
        Subject::Utc => AGNSS_SUBJECT_UTC,
        Subject::Database => AGNSS_SUBJECT_DATABASE,
        Subject::Epo(_) => AGNSS_SUBJECT_EPO,
        Subject::Parameters => AGNSS_SUBJECT_PARAMETERS,
        Subject::Ano(_) => AGNSS_SUBJECT_ANO,
        Subject::Response => AGNSS_SUBJECT_RESPONSE,
        _ => 0,
    }
}
