//! The proof of an injection, and what became of each record

use core::ffi::c_char;
use core::mem::MaybeUninit;

use gnss_proto::text::Text;
use gnss_transport::inject::{Answer, ClockCheck, Engine, Outcome, Proof, Report, Slot};
use gnss_transport::sender::OutcomeCode;

use crate::boundary::sized::growable;
use crate::boundary::{Result, c_text, fail, required, words};
use crate::record::{agnss_record_type, type_of_format};
use crate::sat::agnss_sat;
use crate::status::AGNSS_ERROR_PARTIAL;

/// What became of a record, the time or the position.
pub type agnss_outcome = u32;
/// It was not sent.
pub const AGNSS_OUTCOME_UNSENT: agnss_outcome = 0;
/// It was sent, and no more is known.
pub const AGNSS_OUTCOME_SENT: agnss_outcome = 1;
/// The receiver acknowledged it. That does not show what it holds.
pub const AGNSS_OUTCOME_ACCEPTED: agnss_outcome = 2;
/// The receiver holds the record; or its own clock shows the date and time, to 3 s.
pub const AGNSS_OUTCOME_VERIFIED: agnss_outcome = 3;
/// The receiver holds a newer record that is valid now or, in a u-blox, one that it received from the
/// satellite. That is no fault.
pub const AGNSS_OUTCOME_SUPERSEDED: agnss_outcome = 4;
/// The receiver answered with an error.
pub const AGNSS_OUTCOME_REFUSED: agnss_outcome = 5;
/// The receiver holds no record for this satellite.
pub const AGNSS_OUTCOME_MISSING: agnss_outcome = 6;
/// The receiver holds something else; or its clock shows another time.
pub const AGNSS_OUTCOME_DIFFERENT: agnss_outcome = 7;
/// This kind of receiver cannot load it.
pub const AGNSS_OUTCOME_UNSUPPORTED: agnss_outcome = 8;

/// What shows that the receiver has the records of an injection. If even one record lacks it, that is
/// `AGNSS_PROOF_NONE`; one that is superseded, or that the firmware cannot load, needs none.
pub type agnss_proof = u32;
/// Nothing shows it for all of them, though they may have arrived; or no record needed a proof.
pub const AGNSS_PROOF_NONE: agnss_proof = 0;
/// The receiver acknowledged them.
pub const AGNSS_PROOF_ACCEPTED: agnss_proof = 1;
/// A read-back shows that it holds these bytes.
pub const AGNSS_PROOF_VERIFIED: agnss_proof = 2;
/// It puts the satellites of every system sent where we do. The report's counts tell whether the records
/// were accepted or verified too. Only a session makes this check.
pub const AGNSS_PROOF_SKY_AGREES: agnss_proof = 3;

/// An injection in sum.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C)]
pub struct agnss_inject_report {
    /// The caller sets it to `sizeof` this struct.
    pub size: u32,
    /// What became of the time.
    pub time: agnss_outcome,
    /// What became of the position. A Teseo refuses it unless a cold start came just before.
    pub position: agnss_outcome,
    /// If the time is `AGNSS_OUTCOME_DIFFERENT` or `AGNSS_OUTCOME_REFUSED`, how far the receiver's
    /// clock is ahead; 0 if it showed none. A date 1024 weeks behind is exactly -619315200.
    pub clock_error_s: i32,
    /// Whether the time last sent was GPS time rather than UTC.
    pub sent_gps_time: u32,
    /// Whether the engine was suspended, and has given no sign of running again.
    pub engine_unconfirmed: u32,
    /// The records given. Each message of other data, such as EPO or the ionosphere, counts as one.
    pub total: u32,
    /// Those sent at least once.
    pub sent: u32,
    /// Those that are `AGNSS_OUTCOME_VERIFIED`.
    pub verified: u32,
    /// Those that are `AGNSS_OUTCOME_SUPERSEDED`.
    pub superseded: u32,
    /// Those that are `AGNSS_OUTCOME_REFUSED`.
    pub refused: u32,
    /// Those that are `AGNSS_OUTCOME_MISSING`.
    pub missing: u32,
    /// Those that are `AGNSS_OUTCOME_DIFFERENT`.
    pub different: u32,
    /// Those that are `AGNSS_OUTCOME_UNSUPPORTED`.
    pub unsupported: u32,
    /// How many times a record was sent again.
    pub resent: u32,
    /// The records that are `AGNSS_OUTCOME_ACCEPTED`.
    pub accepted: u32,
    /// For how many of the records a u-blox lists an orbit that came from assistance; -1 without such
    /// a list. It may be an earlier injection's, since the list does not show the content.
    pub held: i32,
    /// How many of the records are predicted ephemerides or derived almanacs. Only a session counts
    /// them, and an injector gives -1.
    pub predicted: i32,
}

/// One record of an injection.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct agnss_record_report {
    /// The caller sets it to `sizeof` this struct.
    pub size: u32,
    /// Which record it is; 0 for other data, such as EPO or the ionosphere.
    pub r#type: agnss_record_type,
    /// Its satellite; all zero if it is about none.
    pub sat: agnss_sat,
    /// The receiver's id for the satellite; 0 if there is none.
    pub sat_id: u16,
    /// What became of it.
    pub outcome: agnss_outcome,
    /// How often it was sent.
    pub sends: u32,
    /// In words, such as "G05 ephemeris: different: crs is 12, not 13".
    pub text: [c_char; 96],
}

growable!(agnss_inject_report, agnss_record_report);

impl From<&Report> for agnss_inject_report {
    fn from(report: &Report) -> Self {
        let error_s = report.clock.error_s();
        Self {
            size: 0,
            time: outcome_of_time(report),
            position: outcome_of_answer(report.position),
            clock_error_s: error_s.map_or(0, |error_s| error_s.try_into().unwrap_or(i32::MIN)),
            sent_gps_time: report.sent_gps_time.into(),
            engine_unconfirmed: (report.engine == Engine::Unconfirmed).into(),
            total: report.total as u32,
            sent: report.sent as u32,
            verified: report.verified as u32,
            superseded: report.superseded as u32,
            refused: report.refused as u32,
            missing: report.missing as u32,
            different: report.different as u32,
            unsupported: report.unsupported as u32,
            resent: report.resent as u32,
            accepted: report.accepted as u32,
            held: report.held.map_or(-1, |held| held as i32),
            predicted: -1,
        }
    }
}

impl From<&Slot> for agnss_record_report {
    fn from(slot: &Slot) -> Self {
        Self {
            size: 0,
            r#type: type_of_format(slot.packed().format()),
            sat: slot.sat().map(Into::into).unwrap_or_default(),
            sat_id: slot.packed().id(),
            outcome: outcome_of(slot.outcome()),
            sends: slot.sends().into(),
            text: c_text(words(slot)),
        }
    }
}

pub(crate) fn outcome_of(outcome: impl Into<OutcomeCode>) -> agnss_outcome {
    match outcome.into() {
        OutcomeCode::Unsent => AGNSS_OUTCOME_UNSENT,
        OutcomeCode::Accepted => AGNSS_OUTCOME_ACCEPTED,
        OutcomeCode::Verified => AGNSS_OUTCOME_VERIFIED,
        OutcomeCode::Superseded => AGNSS_OUTCOME_SUPERSEDED,
        OutcomeCode::Refused => AGNSS_OUTCOME_REFUSED,
        OutcomeCode::Missing => AGNSS_OUTCOME_MISSING,
        OutcomeCode::Different => AGNSS_OUTCOME_DIFFERENT,
        OutcomeCode::Unsupported => AGNSS_OUTCOME_UNSUPPORTED,
        _ => AGNSS_OUTCOME_SENT,
    }
}

pub(crate) fn outcome_of_answer(answer: Answer) -> agnss_outcome {
    match answer {
        Answer::NotSent => AGNSS_OUTCOME_UNSENT,
        Answer::Accepted => AGNSS_OUTCOME_ACCEPTED,
        Answer::Refused => AGNSS_OUTCOME_REFUSED,
        _ => AGNSS_OUTCOME_SENT,
    }
}

pub(crate) fn outcome_of_time(report: &Report) -> agnss_outcome {
    match report.clock {
        ClockCheck::Confirmed if report.time != Answer::NotSent => AGNSS_OUTCOME_VERIFIED,
        clock if clock.error_s().is_some() && report.time != Answer::Refused => AGNSS_OUTCOME_DIFFERENT,
        _ => outcome_of_answer(report.time),
    }
}

pub(crate) fn proof_of(report: &Report) -> agnss_proof {
    match report.proof() {
        Proof::Accepted => AGNSS_PROOF_ACCEPTED,
        Proof::Verified => AGNSS_PROOF_VERIFIED,
        Proof::SkyAgrees => AGNSS_PROOF_SKY_AGREES,
        _ => AGNSS_PROOF_NONE,
    }
}

pub(crate) fn put_proof(report: &Report, proof: Option<&mut MaybeUninit<agnss_proof>>) -> Result {
    required(proof, "proof")?.write(proof_of(report));
    Ok(())
}

/// Fails, naming the first thing that is wrong, for an injection that ran to its end but is not complete.
/// `describe` names a record, given its index.
pub(crate) fn require_complete<T>(
    report: &Report,
    records: &[T],
    outcome: fn(&T) -> Outcome,
    describe: impl Fn(usize, &T, &mut Text<'_>),
) -> Result {
    if report.is_complete() {
        return Ok(());
    }
    let is_good = |record: &&T| report.is_good(outcome(record));
    Err(fail(AGNSS_ERROR_PARTIAL, &|out| match records.iter().enumerate().find(|(_, record)| !is_good(record)) {
        Some((index, first)) => {
            let good = records.iter().filter(is_good).count();
            describe(
                index,
                first,
                out.number(good as i64).str(" of ").number(records.len() as i64).str(" records are good; "),
            );
            out
        }
        None if report.engine == Engine::Unconfirmed => out.str("the engine may still be suspended"),
        None if report.clock.error_s().is_some() => {
            out.str("the time was ").str(report.time.name()).str(", and ").put(&report.clock)
        }
        None => out.str("the time was ").str(report.time.name()),
    }))
}
