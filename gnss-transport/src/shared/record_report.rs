//! What became of one record of a session's injection, by name.

use gnss_codec::assistance::{Message, Selection, Subject};
use gnss_proto::text::{Describe, Text};

use super::outcome::Outcome;

/// What became of one record. It is shown as `G05 ephemeris: different: crs is 12, not 13`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RecordReport {
    /// Which record it is.
    pub subject: Subject,
    /// The receiver's own id for the satellite; 0 if it has none.
    pub receiver_id: u16,
    /// What became of it.
    pub outcome: Outcome,
    /// How often it was sent.
    pub sends: u8,
    /// Whether it is a predicted ephemeris or a derived almanac.
    pub predicted: bool,
}

impl RecordReport {
    /// For a message that was made from `selection`.
    pub(crate) fn of(message: &Message, selection: &Selection, (outcome, sends): (Outcome, u8)) -> Self {
        let Message { subject, receiver_id, .. } = *message;
        Self { subject, receiver_id, outcome, sends, predicted: selection.is_predicted(subject) }
    }

    /// A report for each record that `selection` has chosen, though none is sent.
    pub(crate) fn unsent(selection: &Selection, outcome: Outcome) -> Vec<Self> {
        let subjects = selection.chosen().iter().map(|one| (one.record().into(), one.entry.is_predicted()));
        subjects.map(|(subject, predicted)| Self { subject, receiver_id: 0, outcome, sends: 0, predicted }).collect()
    }
}

impl Describe for RecordReport {
    fn describe(&self, out: &mut Text<'_>) {
        out.str(&self.subject.to_string()).str(if self.predicted { ", predicted: " } else { ": " }).put(&self.outcome);
    }
}

gnss_proto::describe_as_display!(RecordReport);
