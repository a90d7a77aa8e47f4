//! Released calls that have a successor. Each is a thin wrapper over a [`Selection`] and the Teseo's target.

use gnss_proto::select::{Criteria, Omitted, Prediction};
use gnss_proto::{GpsTime, LookAngles, Record};

use super::targets::Teseo;
use super::{Assistance, Decision, NothingToSend, Selection};
use crate::receivers::teseo::Packed;

impl Assistance {
    /// What to send to a Teseo at the reference time. Superseded by [`Self::select_at`] and a [`Target`](super::Target).
    pub fn plan(&self) -> Plan {
        self.plan_at(self.criteria().at)
    }

    /// What to send to a Teseo at another time. Superseded by [`Self::select_at`] and a [`Target`](super::Target).
    pub fn plan_at(&self, at: GpsTime) -> Plan {
        Plan::new(self.select_at(at), Teseo::default())
    }
}

/// The decision for one satellite and kind. Superseded by [`Decision`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Choice {
    /// The record sent, or the best of those left out.
    pub record: Record,
    /// What is sent, or why nothing is.
    pub outcome: Result<Packed, Omitted>,
    /// Seconds since the record's epoch; negative if that is still to come.
    pub age_s: i64,
    /// Where the satellite stands, if there is a position and the record is fresh enough to tell.
    pub look: Option<LookAngles>,
    /// Whether the bytes are a Teseo's own.
    pub verbatim: bool,
    /// Whether the record was predicted, and not heard from the satellite.
    pub predicted: bool,
    /// Its age and accuracy, if the set's own predictor made it.
    pub prediction: Option<Prediction>,
}

impl Choice {
    /// The same as a decision, whose entry has only the record.
    #[doc(hidden)]
    pub fn decision(&self) -> Decision {
        let Self { record, outcome, age_s, look, prediction, .. } = *self;
        Decision { entry: record.into(), omitted: outcome.err(), age_s, look, prediction }
    }
}

/// What a Teseo is sent, in order, and what is left out. Superseded by [`Batch`](super::Batch).
#[derive(Clone, Debug)]
pub struct Plan {
    selection: Selection,
    choices: Vec<Choice>,
}

impl Plan {
    /// Packs a selection for one Teseo.
    pub fn new(mut selection: Selection, teseo: Teseo) -> Self {
        let packed = teseo.pack(&mut selection).into_iter().map(Ok);
        let reasons = selection.decisions().iter().filter_map(|decision| decision.omitted).map(Err);
        let choice = |(&Decision { entry, age_s, look, prediction, .. }, outcome)| Choice {
            record: *entry.record(),
            outcome,
            age_s,
            look,
            verbatim: entry.packed().is_some(),
            predicted: entry.is_predicted(),
            prediction,
        };
        let choices = selection.decisions().iter().zip(packed.chain(reasons)).map(choice).collect();
        Self { selection, choices }
    }

    /// The time, position and leap count that it was made for.
    pub fn criteria(&self) -> &Criteria {
        self.selection.criteria()
    }

    /// Every decision: first the ephemerides to send, highest first if there is a position, then
    /// the almanacs to send, then all that is left out.
    pub fn choices(&self) -> &[Choice] {
        &self.choices
    }

    /// The records to send, in order. They are the first of [`Self::choices`].
    pub fn packed(&self) -> impl Iterator<Item = &Packed> {
        self.choices.iter().filter_map(|choice| choice.outcome.as_ref().ok())
    }

    /// Fails, saying why, if there is nothing to send.
    pub fn require_records(&self) -> Result<(), NothingToSend> {
        self.selection.require_records()
    }

    /// What the user should be told once before this plan is sent.
    pub fn warnings(&self) -> impl Iterator<Item = &'static str> {
        Teseo::warnings(&self.selection)
    }
}
