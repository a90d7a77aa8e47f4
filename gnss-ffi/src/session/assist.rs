//! The details of a session's last injection

use std::mem::MaybeUninit;

use gnss_assist::{Criteria, Set};
use gnss_codec::assistance::Subject;
use gnss_transport::Injection;
use gnss_transport::inject::{Options, RecordReport};

use super::agnss_session;
use super::handle::state;
use crate::assistance::{self, agnss_assistance};
use crate::boundary::sized::{self, Report};
use crate::boundary::{Result, c_text, guard, item};
use crate::inject::*;
use crate::record::type_for;
use crate::status::agnss_status;
use crate::time::position_at;

/// Finds out what receiver this is, and sends it the time and position of the set, then the records
/// that suit it and this moment on the set's clock. A set to which nothing was added sends time and
/// position alone. So does one whose records are all unusable, but that is `AGNSS_ERROR_NO_DATA`.
///
/// `AGNSS_OK` means that the receiver has the time, and that every record has the best proof to be had:
///
/// - From a Teseo or a u-blox 6 or 7 it is verified or superseded.
///   Without `verify` it is sent and not refused.
/// - From a later u-blox, or a CASIC, MediaTek or Airoha receiver it is accepted or superseded, and never
///   verified. If some are, a record that its firmware cannot load is no fault.
/// - After `AGNSS_NOTICE_ACKNOWLEDGEMENTS_LOST` it is only sent, and the receiver's clock agrees.
///
/// If the injection ran to its end with less than that, it is `AGNSS_ERROR_PARTIAL`. So it is for a
/// MediaTek or an Airoha that is given broadcast orbits and no EPO file, and for a NovAtel that is
/// given any, since it takes only time and position. A refused position, or a
/// clock that shows another time, is only in `report`, which may be NULL. The report tells how far
/// the injection came, whatever the status.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_session_inject(
    session: Option<&agnss_session>,
    assistance: Option<&agnss_assistance>,
    options: *const agnss_inject_options,
    report: *mut agnss_inject_report,
) -> agnss_status {
    guard(|| {
        // SAFETY: the caller guarantees that `report` is NULL or writable for its `size`.
        let report = unsafe { Report::optional(report) }?;
        report.write(&report_of(&Injection::default()));
        let mut state = state(session)?;
        // SAFETY: the caller guarantees that `options` is NULL or readable for its `size`.
        let ((set, options), session) = (unsafe { prepare(assistance, options) }?, state.blocking()?);
        let result = set.inject_with(session, &options);
        report.write(&report_of(session.last_injection()));
        result?;
        require_complete_injection(session.last_injection())
    })
}

/// The report of the session's last injection, blocking or polled, whatever its status was.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_session_inject_result(
    session: Option<&agnss_session>,
    report: *mut agnss_inject_report,
) -> agnss_status {
    guard(|| {
        // SAFETY: the caller guarantees that `report` is NULL or writable for its `size`.
        let (state, report) = (state(session)?, unsafe { Report::required(report, "report") }?);
        report.write(&report_of(state.last_injection()?));
        Ok(())
    })
}

/// The proof that the session's last injection had.
#[unsafe(no_mangle)]
pub extern "C" fn agnss_session_proof(
    session: Option<&agnss_session>,
    proof: Option<&mut MaybeUninit<agnss_proof>>,
) -> agnss_status {
    guard(|| put_proof(&state(session)?.last_injection()?.report, proof))
}

/// What became of one record of the session's last injection. `index` is below the report's `total`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_session_record_report(
    session: Option<&agnss_session>,
    index: usize,
    report: *mut agnss_record_report,
) -> agnss_status {
    guard(|| {
        // SAFETY: the caller guarantees that `report` is NULL or writable for its `size`.
        let (state, report) = (state(session)?, unsafe { Report::required(report, "report") }?);
        report.write(&item(&state.last_injection()?.records, index)?.into());
        Ok(())
    })
}

pub(super) fn report_of(injection: &Injection) -> agnss_inject_report {
    let predicted = injection.records.iter().filter(|record| record.predicted).count() as i32;
    agnss_inject_report { predicted, ..(&injection.report).into() }
}

impl From<&RecordReport> for agnss_record_report {
    fn from(record: &RecordReport) -> Self {
        Self {
            size: 0,
            r#type: match record.subject {
                Subject::Record(sat, kind) => type_for(sat.system(), kind),
                _ => 0,
            },
            sat: record.subject.sat().map(Into::into).unwrap_or_default(),
            sat_id: record.receiver_id,
            outcome: outcome_of(record.outcome),
            sends: record.sends.into(),
            text: c_text(record),
        }
    }
}

pub(super) fn require_complete_injection(Injection { report, records, .. }: &Injection) -> Result {
    require_complete(report, records, |record| record.outcome, |_, record, out| _ = out.put(record))
}

/// A copy of the set with the position and the leap count of the caller's options, and those options.
///
/// # Safety
///
/// `options` is NULL or readable for its `size`, and so is the position that it points to.
pub(super) unsafe fn prepare(
    assistance: Option<&agnss_assistance>,
    options: *const agnss_inject_options,
) -> Result<(Set, Options)> {
    let mut set = assistance::state(assistance)?.copy();
    // A clock that is not set fails here, before the session's last report could pass for this call's.
    set.now()?;
    let Criteria { position, leap, .. } = *set.criteria();
    // SAFETY: the caller guarantees that `options` and its position are NULL or readable.
    let (given, (options, leap)) =
        unsafe { (position_at(sized::read(options)?.position)?, read_inject_options(options, position, leap)?) };
    if options.position.is_none() {
        // Select the satellites for the position, even if the position itself is not to be sent.
        set.set_position(set.records().position_for(given));
    }
    set.send_leap_seconds(leap);
    Ok((set, options))
}
