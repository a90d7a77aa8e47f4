//! Which messages serve a time slot, and from when until when each may be sent.
//!
//! The host's own selection is made at several times in the slot. For each place in the receiver,
//! such as the ephemeris of G05, the fewest of the selected messages are kept that cover the times
//! at which the host would send one. Times here are seconds from the start of the slot.

use std::cmp::Reverse;
use std::ops::Range;

use gnss_proto::select::{Omitted, useful_window_s};
use gnss_proto::{GpsTime, Sat};

use super::name::SLOT_S;
use crate::assistance::{Assistance, Batch, Decision, Entry, Message, Subject, Target};

/// When a bundle may be valid. It begins early for a clock that is behind, and ends with the
/// longest-lived ephemerides, so that a device which cannot fetch the next bundle may use this one.
pub(super) const LIFE_S: Range<i64> = -600..4 * 3600;
const SLOT: Range<i64> = 0..SLOT_S as i64;
/// The time between selections. A satellite that turns unhealthy is withdrawn up to so much early.
const STEP_S: i64 = 300;

/// A message, and when it may be sent.
#[derive(Clone)]
pub(super) struct Span {
    pub(super) message: Message,
    /// The record that it carries, if any.
    pub(super) entry: Option<Entry>,
    pub(super) valid_s: Range<i64>,
    selected_at_s: i64,
}

impl Span {
    pub(super) fn is_predicted(&self) -> bool {
        self.entry.as_ref().is_some_and(Entry::is_predicted) || matches!(self.message.subject, Subject::Ano(_))
    }
}

/// What a message replaces in the receiver. Two GLONASS satellites may compete for one id.
#[derive(Clone, Copy, PartialEq)]
struct Place(&'static str, Option<gnss_proto::System>, u16, Option<Sat>);

impl Place {
    fn of(&Message { subject, receiver_id, .. }: &Message) -> Self {
        let sat = subject.sat();
        Self(subject.name(), sat.map(Sat::system), receiver_id, sat.filter(|_| receiver_id == 0))
    }
}

/// What the host would send at one time.
struct Sample {
    at_s: i64,
    batch: Batch,
}

impl Sample {
    fn decision(&self, subject: Subject) -> Option<&Decision> {
        self.batch.selection.decisions().iter().find(|decision| Subject::from(decision.record()) == subject)
    }

    /// The message for `place`, with all the time for which its content is valid.
    fn span(&self, place: Place) -> Option<Span> {
        let message = self.batch.messages.iter().find(|message| Place::of(message) == place)?.clone();
        let decision = self.decision(message.subject);
        let valid_s = match (decision, message.subject) {
            (Some(decision), _) => {
                let (epoch_s, (min_s, max_s)) = (self.at_s - decision.age_s, useful_window_s(decision.record()));
                epoch_s + min_s..epoch_s + max_s + 1
            }
            (None, subject) if subject.is_parameter() => LIFE_S,
            // Opaque data is known to be valid only while the target goes on choosing it.
            (None, _) => self.at_s..self.at_s + STEP_S,
        };
        Some(Span { message, entry: decision.map(|decision| decision.entry), valid_s, selected_at_s: self.at_s })
    }

    /// Whether the satellite is left out for a reason other than its record's age, such as its health.
    fn objects_to(&self, span: &Span) -> bool {
        let reason = self.decision(span.message.subject).and_then(|decision| decision.omitted);
        !matches!(reason, None | Some(Omitted::Stale { .. } | Omitted::Early { .. } | Omitted::NotInav))
    }
}

/// The messages of the slot that begins at `start`, in the order of sending.
pub(super) fn of_slot(target: &dyn Target, assistance: &Assistance, start: GpsTime) -> Vec<Span> {
    let sample =
        |at_s| Sample { at_s, batch: target.encode(assistance, assistance.select_at(start.plus_seconds(at_s))) };
    let samples: Vec<_> = (SLOT.start..=SLOT.end).step_by(STEP_S as usize).map(sample).collect();
    places(&samples).into_iter().flat_map(|place| of_place(place, &samples)).collect()
}

/// Every place that is filled at some time, in the target's order.
fn places(samples: &[Sample]) -> Vec<Place> {
    let mut places = Vec::new();
    for sample in samples {
        let mut next = 0;
        // A receiver's saved database is one device's, and holds its position.
        for message in sample.batch.messages.iter().filter(|message| message.subject != Subject::Database) {
            let place = Place::of(message);
            let known = places.iter().position(|&other| other == place);
            if known.is_none() {
                places.insert(next, place);
            }
            next = next.max(known.unwrap_or(next) + 1);
        }
    }
    places
}

/// Covers each run of consecutive samples that fill `place`.
fn of_place(place: Place, samples: &[Sample]) -> Vec<Span> {
    let spans: Vec<_> = samples.iter().map(|sample| sample.span(place)).collect();
    let (mut kept, mut index) = (Vec::new(), 0_usize);
    for run in spans.chunk_by(|a, b| a.is_some() == b.is_some()) {
        let (before, after) = (index.checked_sub(1).map(|index| &samples[index]), samples.get(index + run.len()));
        index += run.len();
        let (Some(Some(first)), Some(Some(last))) = (run.first(), run.last()) else { continue };
        let from_s = match before {
            Some(before) if before.objects_to(first) => first.selected_at_s,
            Some(before) => before.at_s + 1,
            None => LIFE_S.start,
        };
        let until_s = match after {
            Some(after) if after.objects_to(last) => last.selected_at_s + 1,
            Some(after) => after.at_s,
            None => LIFE_S.end,
        };
        cover(&joined(run.iter().flatten()), from_s..until_s, &mut kept);
    }
    kept
}

/// Makes one span of consecutive spans of the same opaque data.
fn joined<'a>(run: impl Iterator<Item = &'a Span>) -> Vec<Span> {
    let mut spans: Vec<Span> = Vec::new();
    for span in run {
        match spans.last_mut() {
            Some(last) if span.entry.is_none() && last.message == span.message => last.valid_s.end = span.valid_s.end,
            _ => spans.push(span.clone()),
        }
    }
    spans
}

/// Appends spans that do not overlap, and cover as much of `allowed_s` within the slot as `offered`
/// can. Those at the slot's two ends go on beyond it for as long as they are valid and allowed.
fn cover(offered: &[Span], allowed_s: Range<i64>, kept: &mut Vec<Span>) {
    let (mut at_s, end_s) = (allowed_s.start.max(SLOT.start), allowed_s.end.min(SLOT.end));
    while at_s < end_s {
        let next_start_s = |real_only: bool| {
            let spans = offered.iter().filter(|span| !(real_only && span.is_predicted()));
            spans.map(|span| span.valid_s.start).filter(|&start_s| start_s > at_s).fold(allowed_s.end, i64::min)
        };
        // A real record, then the one that lasts longest, then the one chosen for the middle of the slot.
        let rank = |span: &&Span| {
            (span.is_predicted(), Reverse(span.valid_s.end.min(end_s)), (span.selected_at_s - SLOT.end / 2).abs())
        };
        let Some(best) = offered.iter().filter(|span| span.valid_s.contains(&at_s)).min_by_key(rank) else {
            at_s = next_start_s(false);
            continue;
        };
        let from_s = if at_s == SLOT.start { best.valid_s.start.max(allowed_s.start) } else { at_s };
        let until_s = best.valid_s.end.min(if best.is_predicted() { next_start_s(true) } else { allowed_s.end });
        kept.push(Span { valid_s: from_s..until_s, ..best.clone() });
        at_s = until_s;
    }
}
