//! Assisting a receiver

use std::mem::MaybeUninit;

use gnss_codec::assistance::Subject;
use gnss_transport::inject::{Options, RecordReport};
use gnss_transport::{Injection, Session};

use super::agnss_session;
use super::handle::state;
use crate::assistance::agnss_assistance;
use crate::boundary::sized::Report;
use crate::boundary::{Result, c_text, guard, item, required};
use crate::inject::*;
use crate::record::type_for;
use crate::status::agnss_status;

/// Finds out what receiver this is, and sends it the time and position of the set, then the records
/// that suit it and this moment on the set's clock. A set to which nothing was added sends time and
/// position alone. So does one whose records are all unusable, but that is `AGNSS_ERROR_NO_DATA`.
///
/// `AGNSS_OK` means that the receiver has the time, and that every record has the best proof to be had:
///
/// - From a Teseo it is verified or superseded. Without `verify` it is sent and not refused.
/// - From a u-blox, CASIC, MediaTek or Airoha receiver it is accepted or superseded, and never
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
        let (session, assistance) = (&mut state(session)?.session, required(assistance, "assistance")?);
        // SAFETY: the caller guarantees that `options` is NULL or readable for its `size`.
        let options = unsafe { adopt_clock(session, assistance, options) }?;
        let result = session.assist((!assistance.is_untouched()).then_some(&assistance.set), &options);
        report.write(&report_of(session.last_injection()));
        let records = &session.last_injection().records;
        require_complete(&result?, records, |record| record.outcome, |_, record, out| _ = out.put(record))
    })
}

/// The proof that the session's last injection had.
#[unsafe(no_mangle)]
pub extern "C" fn agnss_session_proof(
    session: Option<&agnss_session>,
    proof: Option<&mut MaybeUninit<agnss_proof>>,
) -> agnss_status {
    guard(|| put_proof(state(session)?.session.last_report(), proof))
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
        report.write(&item(&state.session.last_injection().records, index)?.into());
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

/// Gives the session the set's clock, and reads the caller's options.
///
/// # Safety
///
/// `options` is NULL or readable for its `size`, and so is the position that it points to.
pub(super) unsafe fn adopt_clock(
    session: &mut Session,
    assistance: &agnss_assistance,
    options: *const agnss_inject_options,
) -> Result<Options> {
    let criteria = assistance.set.criteria();
    // SAFETY: this function's caller guarantees it.
    let (options, leap) = unsafe { read_inject_options(options, criteria.position, criteria.leap) }?;
    // Under another leap count it is still the same time in UTC.
    session.set_time(assistance.now()?.to_utc(&criteria.leap).to_gps(&leap));
    session.set_leap_seconds(leap);
    Ok(options)
}
