//! What a satellite is broadcasting at the reference time, and so whether it is healthy now.
//!
//! A record does not say when it was sent, but each system sends on a fixed schedule.

use super::history::{History, Member};
use super::{HOUR_S, content, window_s};
use crate::{Record, System};

/// A receiver has heard a whole data set this long after its start. For Galileo that usually takes 11 minutes.
const DELAY_S: i64 = 60;
const GALILEO_DELAY_S: i64 = 12 * 60;

const QUARTER_S: i64 = HOUR_S / 4;

/// The earliest time at which the record can have been on the air.
pub(super) fn start_s(member: &Member<'_>) -> i64 {
    match member.record.sat().system() {
        // After an upload, toe is a few steps of 16 s before the hour. Such a set replaces the one
        // of the full hour at a moment that it does not tell, so the two get the same start.
        System::Gps => (member.epoch_s + QUARTER_S - 1).div_euclid(QUARTER_S) * QUARTER_S + window_s(member.record).0,
        System::Qzss => member.epoch_s - HOUR_S,
        System::Glonass => member.epoch_s - QUARTER_S,
        _ => member.epoch_s,
    }
}

/// Whether this is a Galileo record that only an archive can hold yet. The other systems' records are on the
/// air by their epoch, or soon after it.
pub(super) fn is_still_to_come(record: &Record, age_s: i64) -> bool {
    matches!(record, Record::GalileoEphemeris(_)) && age_s < GALILEO_DELAY_S
}

/// The record whose warning applies to `candidate` now. A warning holds from when it comes on the air until a
/// healthy record of the candidate's track has replaced it. For records that came before the warning, it is never
/// lifted.
pub(super) fn warning_for<'h, 'a>(history: &'h History<'a>, candidate: &Member<'_>) -> Option<&'h Member<'a>> {
    let warning = on_air(history).filter(|member| content::warning(member.record).is_some()).last()?;
    let delay_s = if candidate.record.sat().system() == System::Galileo { GALILEO_DELAY_S } else { DELAY_S };
    let replaces = |member: &Member<'_>| {
        start_s(member) > start_s(warning) && start_s(member) + delay_s <= history.criteria.at.seconds()
    };
    let lifted = start_s(candidate) > start_s(warning) && history.members_of(candidate.track).any(replaces);
    (!lifted).then_some(warning)
}

/// The records that have come on the air by the reference time, oldest first.
pub(super) fn on_air<'h, 'a>(history: &'h History<'a>) -> impl Iterator<Item = &'h Member<'a>> {
    history.members().filter(|member| start_s(member) <= history.criteria.at.seconds())
}
