//! What a set would send, and what it leaves out
//!
//! These choices are for a Teseo. A session makes its own for the receiver that it finds. EPO, a
//! u-blox's database and the ionosphere and UTC parameters are not listed here, though it sends them.

use std::ffi::c_char;
use std::mem::MaybeUninit;

use gnss_codec::assistance::{Decision, targets};
use gnss_codec::teseo::Packed;
use gnss_proto::select::Omitted;

use super::agnss_assistance;
use super::set::CLOCK_STEP_S;
use crate::boundary::sized::{Report, growable};
use crate::boundary::{Buffer, Failure, c_text, guard, item, printable, required};
use crate::encode::agnss_packed;
use crate::record::agnss_record;
use crate::sat::agnss_sat;
use crate::status::{AGNSS_ERROR_NO_DATA, agnss_status};

/// A call that continues a series accepts an older plan than the call that begins it, so the plan
/// does not change between a summary and its choices, or between asking for a length and writing.
const CONTINUED_S: f64 = 2.0 * CLOCK_STEP_S;

/// The counts of a set.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C)]
pub struct agnss_assistance_report {
    /// The caller sets it to `sizeof` this struct.
    pub size: u32,
    /// The records that would be sent. They are the first choices, in the order of sending.
    pub to_send: u32,
    /// The choices after those: satellites for which no ephemeris, or no almanac, is sent.
    pub omitted: u32,
    /// How many of `problems` can be read with `agnss_assistance_problem`.
    pub problems_kept: u32,
    /// The damaged parts of all sources.
    pub problems: u64,
    /// The ephemerides and almanacs added, duplicates included.
    pub records: u64,
    /// Sound records of kinds that are not used, such as SBAS.
    pub skipped: u64,
}

/// Why a record is left out; 0 if it is sent.
pub type agnss_omission = u32;
/// Its system was not asked for.
pub const AGNSS_OMITTED_SYSTEM: agnss_omission = 1;
/// It is impossible.
pub const AGNSS_OMITTED_INVALID: agnss_omission = 2;
/// It is Galileo F/NAV, and the receiver needs I/NAV.
pub const AGNSS_OMITTED_NOT_INAV: agnss_omission = 3;
/// It is too old.
pub const AGNSS_OMITTED_STALE: agnss_omission = 4;
/// It is not valid yet.
pub const AGNSS_OMITTED_EARLY: agnss_omission = 5;
/// The record on the air marks the satellite unhealthy.
pub const AGNSS_OMITTED_UNHEALTHY: agnss_omission = 6;
/// Its orbit disagrees with the satellite's other records.
pub const AGNSS_OMITTED_INCONSISTENT: agnss_omission = 7;
/// The satellite is below `min_elevation_deg`.
pub const AGNSS_OMITTED_BELOW_HORIZON: agnss_omission = 8;
/// The receiver has no id for the satellite.
pub const AGNSS_OMITTED_NO_RECEIVER_ID: agnss_omission = 9;
/// Another satellite, with a fresher record, has the same id in the receiver.
pub const AGNSS_OMITTED_RECEIVER_ID_TAKEN: agnss_omission = 10;
/// The receiver has this system switched off. Only a session finds that, so no choice has this reason.
pub const AGNSS_OMITTED_SYSTEM_OFF: agnss_omission = 11;
/// This kind of receiver cannot load the record. No choice has this reason either.
pub const AGNSS_OMITTED_NOT_FOR_RECEIVER: agnss_omission = 12;
/// Its clock disagrees with the satellite's other records.
pub const AGNSS_OMITTED_INCONSISTENT_CLOCK: agnss_omission = 13;
/// Its GLONASS frequency channel disagrees with the satellite's other records.
pub const AGNSS_OMITTED_INCONSISTENT_CHANNEL: agnss_omission = 14;
/// Another satellite has the same orbit, and at least as good a claim to it.
pub const AGNSS_OMITTED_SAME_ORBIT: agnss_omission = 15;
/// It puts a GLONASS satellite on the opposite side of its plane.
pub const AGNSS_OMITTED_WRONG_SLOT: agnss_omission = 16;
/// Its orbit corrections, or its clock terms, are all 0.
pub const AGNSS_OMITTED_PLACEHOLDER: agnss_omission = 17;
/// Its IODE is not the low byte of its IODC.
pub const AGNSS_OMITTED_MIXED_DATA_SETS: agnss_omission = 18;
/// The record on the air has accuracy index 15.
pub const AGNSS_OMITTED_NO_ACCURACY: agnss_omission = 19;
/// It is not predicted, because the satellite is geostationary.
pub const AGNSS_OMITTED_GEOSTATIONARY: agnss_omission = 20;
/// It is not predicted, because no orbit fits the satellite's records.
pub const AGNSS_OMITTED_POOR_FIT: agnss_omission = 21;
/// It is older than the days of prediction that were asked for.
pub const AGNSS_OMITTED_BEYOND_PREDICTION: agnss_omission = 22;
/// It is not predicted, because its error could be too large for the record's accuracy index.
pub const AGNSS_OMITTED_TOO_UNCERTAIN: agnss_omission = 23;
/// It is not predicted, because a value would not fit its field.
pub const AGNSS_OMITTED_OUT_OF_RANGE: agnss_omission = 24;

/// The decision on one satellite's ephemeris, or on its almanac.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct agnss_choice {
    /// The caller sets it to `sizeof` this struct.
    pub size: u32,
    /// Why nothing is sent; 0 if the record is.
    pub omitted: agnss_omission,
    /// Seconds since the record's epoch; negative if that is still to come.
    pub age_s: i64,
    /// Above the horizon; NaN without a position or a usable orbit.
    pub elevation_deg: f64,
    /// Clockwise from north; NaN likewise.
    pub azimuth_deg: f64,
    /// The record sent, or the best of those left out.
    pub record: agnss_record,
    /// What is sent; all zero if nothing is.
    pub packed: agnss_packed,
    /// The satellite.
    pub sat: agnss_sat,
    /// `omitted` in words, such as "stale: 14 h old"; empty if the record is sent.
    pub reason: [c_char; 126],
    /// 1 if the record was computed, by a receiver or by this library, and not heard from the satellite.
    pub predicted: u32,
    /// For an ephemeris that this set predicted, the range error that nine in ten stay within; else NaN.
    pub accuracy_m: f64,
}

growable!(agnss_assistance_report, agnss_choice);

/// Counts what the set would send now. The choices then stay the same for at least a minute, unless
/// something is added, this is called again, or `agnss_assistance_encode` is asked for its length.
/// An empty set is no error.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_assistance_summary(
    assistance: Option<&agnss_assistance>,
    report: *mut agnss_assistance_report,
) -> agnss_status {
    guard(|| {
        let assistance = required(assistance, "assistance")?;
        assistance.set.prepare();
        let (plan, tally) = (assistance.plan(CLOCK_STEP_S)?, &assistance.tally);
        let to_send = plan.packed.len() as u32;
        // SAFETY: the caller guarantees that `report` is NULL or as large as its `size` says.
        unsafe { Report::required(report, "report") }?.write(&agnss_assistance_report {
            size: 0,
            to_send,
            omitted: plan.selection.decisions().len() as u32 - to_send,
            problems_kept: tally.problems.len() as u32,
            problems: tally.problem_count,
            records: tally.records,
            skipped: tally.skipped,
        });
        Ok(())
    })
}

/// One decision. `index` is below `to_send + omitted`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_assistance_choice(
    assistance: Option<&agnss_assistance>,
    index: usize,
    choice: *mut agnss_choice,
) -> agnss_status {
    guard(|| {
        let plan = required(assistance, "assistance")?.plan(CONTINUED_S)?;
        let chosen = item(plan.selection.decisions(), index)?;
        // SAFETY: the caller guarantees that `choice` is NULL or as large as its `size` says.
        unsafe { Report::required(choice, "choice") }?.write(&agnss_choice::new(chosen, plan.packed.get(index)));
        Ok(())
    })
}

/// One damaged part of a source, with its file and line. `index` is below `problems_kept`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_assistance_problem(
    assistance: Option<&agnss_assistance>,
    index: usize,
    buffer: *mut c_char,
    capacity: usize,
    length: Option<&mut MaybeUninit<usize>>,
) -> agnss_status {
    guard(|| {
        // SAFETY: the caller guarantees that `buffer` is NULL or writable for `capacity` bytes.
        let buffer = unsafe { Buffer::new(buffer, capacity, length) }?;
        let problem = printable(item(&required(assistance, "assistance")?.tally.problems, index)?);
        buffer.write(&|out| _ = out.str(&problem))
    })
}

/// Writes a Teseo's sentences for all the records to send, in order. It needs 20 ms of quiet between
/// them. If there are none it is `AGNSS_ERROR_NO_DATA`, and the last error says what times the
/// sources cover.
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
        let plan = required(assistance, "assistance")?.plan(if capacity == 0 { CLOCK_STEP_S } else { CONTINUED_S })?;
        plan.selection.require_records().map_err(|nothing| Failure::displayed(AGNSS_ERROR_NO_DATA, nothing))?;
        buffer.write(&|out| plan.packed.iter().for_each(|packed| packed.write(out)))?;
        targets::Teseo::warnings(&plan.selection).for_each(|warning| log::warn!("{warning}"));
        Ok(())
    })
}

impl agnss_choice {
    pub(super) fn new(choice: &Decision, packed: Option<&Packed>) -> Self {
        let nothing = agnss_packed { r#type: 0, sat_id: 0, length: 0, bytes: [0; 80] };
        Self {
            size: 0,
            omitted: choice.omitted.map_or(0, omission),
            age_s: choice.age_s,
            elevation_deg: choice.look.map_or(f64::NAN, |look| look.elevation_deg),
            azimuth_deg: choice.look.map_or(f64::NAN, |look| look.azimuth_deg),
            record: choice.record().into(),
            packed: packed.map_or(nothing, Into::into),
            sat: choice.record().sat().into(),
            reason: choice.omitted.map_or([0; 126], |reason| c_text(&reason)),
            predicted: choice.entry.is_predicted().into(),
            accuracy_m: choice.prediction.and_then(|prediction| prediction.accuracy_m).unwrap_or(f64::NAN),
        }
    }
}

fn omission(reason: Omitted) -> agnss_omission {
    match reason {
        Omitted::SystemNotWanted => AGNSS_OMITTED_SYSTEM,
        Omitted::NotInav => AGNSS_OMITTED_NOT_INAV,
        Omitted::Stale { .. } => AGNSS_OMITTED_STALE,
        Omitted::Early { .. } => AGNSS_OMITTED_EARLY,
        Omitted::Unhealthy => AGNSS_OMITTED_UNHEALTHY,
        Omitted::Inconsistent { .. } => AGNSS_OMITTED_INCONSISTENT,
        Omitted::BelowHorizon { .. } => AGNSS_OMITTED_BELOW_HORIZON,
        Omitted::NoReceiverId => AGNSS_OMITTED_NO_RECEIVER_ID,
        Omitted::ReceiverIdTaken => AGNSS_OMITTED_RECEIVER_ID_TAKEN,
        Omitted::SystemOff => AGNSS_OMITTED_SYSTEM_OFF,
        Omitted::NotForReceiver => AGNSS_OMITTED_NOT_FOR_RECEIVER,
        Omitted::InconsistentClock { .. } => AGNSS_OMITTED_INCONSISTENT_CLOCK,
        Omitted::InconsistentChannel => AGNSS_OMITTED_INCONSISTENT_CHANNEL,
        Omitted::SameOrbitAs { .. } => AGNSS_OMITTED_SAME_ORBIT,
        Omitted::WrongSlot => AGNSS_OMITTED_WRONG_SLOT,
        Omitted::Placeholder => AGNSS_OMITTED_PLACEHOLDER,
        Omitted::MixedDataSets => AGNSS_OMITTED_MIXED_DATA_SETS,
        Omitted::NoAccuracy => AGNSS_OMITTED_NO_ACCURACY,
        Omitted::Geostationary => AGNSS_OMITTED_GEOSTATIONARY,
        Omitted::PoorFit { .. } => AGNSS_OMITTED_POOR_FIT,
        Omitted::BeyondPrediction { .. } => AGNSS_OMITTED_BEYOND_PREDICTION,
        Omitted::TooUncertain { .. } => AGNSS_OMITTED_TOO_UNCERTAIN,
        Omitted::OutOfRange { .. } => AGNSS_OMITTED_OUT_OF_RANGE,
        _ => AGNSS_OMITTED_INVALID,
    }
}
