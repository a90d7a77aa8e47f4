//! The sender: what came of it

use gnss_proto::Kind;

use super::agnss_sender;
use crate::boundary::sized::{Report, growable};
use crate::boundary::storage::state;
use crate::boundary::{Failure, guard};
use crate::inject::{agnss_outcome, agnss_proof, outcome_of, outcome_of_answer, outcome_of_time, proof_of};
use crate::sat::agnss_sat;
use crate::status::*;

/// A sender's work in sum. Set `size` to `sizeof *report` first.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C)]
pub struct agnss_sender_report {
    /// `sizeof *report`.
    pub size: u32,
    /// What shows that the receiver has the records.
    pub proof: agnss_proof,
    /// What became of the time.
    pub time: agnss_outcome,
    /// What became of the position. A Teseo refuses it unless a cold start came just before.
    pub position: agnss_outcome,
    /// For each `agnss_notice` that was given, the bit `1u << notice`.
    pub notices: u32,
    /// The records that were kept; 0 until the injection starts.
    pub total: u32,
    /// Those that are accepted, verified or superseded.
    pub proven: u32,
    /// How many times a record was sent again.
    pub resent: u32,
    /// Records that were chosen, but found the buffer full.
    pub no_room: u32,
    /// Records that are stale, or not valid yet.
    pub untimely: u32,
    /// Ephemerides of satellites below the elevation asked for.
    pub below_horizon: u32,
    /// Records of a system or a kind that was not asked for.
    pub not_wanted: u32,
}

/// One record that a sender has kept. Set `size` to `sizeof *record` first.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C)]
pub struct agnss_sender_record {
    /// `sizeof *record`.
    pub size: u32,
    /// Its satellite; all zero if it is about none, or is from a snapshot.
    pub sat: agnss_sat,
    /// The receiver's id for the satellite; 0 if there is none.
    pub sat_id: u16,
    /// Whether it is an ephemeris. Other data, such as EPO or the ionosphere, is neither this nor an almanac.
    pub is_ephemeris: u32,
    /// Whether it is an almanac.
    pub is_almanac: u32,
    /// Whether it is predicted. A fix from such records is provisional.
    pub is_predicted: u32,
    /// What became of it.
    pub outcome: agnss_outcome,
    /// How often it was sent.
    pub sends: u32,
}

growable!(silent agnss_sender_report, agnss_sender_record);

/// What has happened so far.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_sender_get_report(
    sender: *const agnss_sender,
    report: *mut agnss_sender_report,
) -> agnss_status {
    guard(|| {
        // SAFETY: the caller guarantees that each pointer is NULL or valid, `report` for its `size`.
        let (state, target) = unsafe { (state(sender)?, Report::required(report, "report")?) };
        let (report, left_out) = (&state.sender.report(), state.sender.left_out());
        target.write(&agnss_sender_report {
            size: 0,
            proof: proof_of(report),
            time: outcome_of_time(report),
            position: outcome_of_answer(report.position),
            notices: state.notices,
            total: report.total as u32,
            proven: (report.accepted + report.verified + report.superseded) as u32,
            resent: report.resent as u32,
            no_room: left_out.no_room,
            untimely: left_out.untimely,
            below_horizon: left_out.below_horizon,
            not_wanted: left_out.not_wanted,
        });
        Ok(())
    })
}

/// What has become of one record. `index` is below the report's `total`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_sender_get_record(
    sender: *const agnss_sender,
    index: usize,
    record: *mut agnss_sender_record,
) -> agnss_status {
    guard(|| {
        // SAFETY: the caller guarantees that each pointer is NULL or valid, `record` for its `size`.
        let (state, target) = unsafe { (state(sender)?, Report::required(record, "record")?) };
        let record = state.sender.record(index).ok_or(Failure::silent(AGNSS_ERROR_ARGUMENT))?;
        target.write(&agnss_sender_record {
            size: 0,
            sat: record.sat().map(Into::into).unwrap_or_default(),
            sat_id: record.receiver_id(),
            is_ephemeris: (record.kind() == Some(Kind::Ephemeris)).into(),
            is_almanac: (record.kind() == Some(Kind::Almanac)).into(),
            is_predicted: record.is_predicted().into(),
            outcome: outcome_of(record.outcome()),
            sends: record.sends().into(),
        });
        Ok(())
    })
}
