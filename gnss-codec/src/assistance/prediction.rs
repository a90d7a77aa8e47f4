//! When a set asks its predictor for a record, and when a prediction gives way.
//!
//! The predictor is the caller's, so a program that gives none links no prediction.

use gnss_proto::select::{Criteria, Omitted, Prediction, Predictor, Review, is_timely, is_useful};
use gnss_proto::{GpsTime, Kind, Record, Sat};

use super::{Assistance, Decision, Entry, Selection, Subject};

/// A predictor that can be cloned along with its set.
pub(super) trait HeldPredictor: Predictor {
    fn boxed_clone(&self) -> Box<dyn HeldPredictor>;
}

impl<P: Predictor + Clone + 'static> HeldPredictor for P {
    fn boxed_clone(&self) -> Box<dyn HeldPredictor> {
        Box::new(self.clone())
    }
}

impl Clone for Box<dyn HeldPredictor> {
    fn clone(&self) -> Self {
        (**self).boxed_clone()
    }
}

/// The best record of one satellite and kind.
pub(super) struct Best {
    pub(super) entry: Entry,
    pub(super) omitted: Option<Omitted>,
    pub(super) prediction: Option<Prediction>,
}

impl Assistance {
    /// Has `predictor` make records wherever no real one is valid. It sees only the records that
    /// are added from now on, so call this first.
    pub fn set_predictor(&mut self, predictor: impl Predictor + Clone + 'static) {
        self.predictor = Some(Box::new(predictor));
    }

    /// Does the slow part of prediction now, so that selecting is quick while a receiver waits. It does
    /// nothing without a predictor, or if every satellite has a valid real record at the reference time.
    pub fn prepare(&self) {
        self.prepare_at(self.criteria().at);
    }

    /// The same for a selection at another time.
    pub fn prepare_at(&self, at: GpsTime) {
        if self.predictor.is_some() {
            self.select_at(at);
        }
    }

    /// The last time for which an ephemeris may be predicted; `None` if there is none.
    pub fn predicted_until(&self) -> Option<GpsTime> {
        self.predictor.as_ref()?.last_time()
    }

    /// The best record from the sources, `held`, or a prediction if that is missing or out of date.
    /// `review` is that of the satellite's ephemerides.
    pub(super) fn with_prediction(
        &self,
        (kind, sat): (Kind, Sat),
        held: Option<Best>,
        review: &Review<'_, Entry>,
        criteria: &Criteria,
    ) -> Option<Best> {
        let predictor = self.predictor.as_ref().filter(|_| criteria.systems.contains(sat.system()));
        let predict = || predictor?.predict(kind, sat, criteria);
        let made = match &held {
            // Replace an almanac that was derived earlier if newer ephemerides give a newer one, or show the
            // satellite unhealthy.
            Some(Best { entry, omitted: None, .. }) if kind == Kind::Almanac && entry.is_predicted() => {
                let is_newer = |made: &Prediction| criteria.age_s(&made.record) < criteria.age_s(entry.record());
                predict().filter(|made| made.as_ref().map_or_else(|why| *why == Omitted::Unhealthy, is_newer))
            }
            // A prediction from a source is still sent when it is about to expire, unless a fresh one can be made.
            Some(Best { entry, omitted: None, .. }) if !is_useful(entry.record(), criteria) => {
                predict().filter(Result::is_ok)
            }
            Some(held) if !is_out_of_date(held.omitted) => None,
            _ => predict(),
        };
        match made {
            Some(Ok(prediction)) => {
                let omitted = review.judge_prediction(&prediction.record);
                Some(Best { entry: prediction.record.into(), omitted, prediction: Some(prediction) })
            }
            Some(Err(reason)) => {
                log::debug!("no prediction of {sat} {kind}: {reason}");
                held.map(|held| Best { omitted: Some(reason), ..held })
            }
            None => held,
        }
    }
}

/// Whether a record is left out because it does not suit the time. A record that suits the time but is unhealthy or
/// false leaves the satellite in doubt, so no prediction replaces it.
fn is_out_of_date(omitted: Option<Omitted>) -> bool {
    matches!(omitted, Some(Omitted::Stale { .. } | Omitted::Early { .. } | Omitted::NotInav))
}

impl Selection {
    /// Whether a message about `subject` carries a prediction.
    pub fn is_predicted(&self, subject: Subject) -> bool {
        let is_carried = |decision: &&Decision| subject == Subject::Response || subject == decision.record().into();
        matches!(subject, Subject::Ano(_))
            || self.chosen().iter().filter(is_carried).any(|decision| decision.entry.is_predicted())
    }

    /// Leaves out each prediction for which `holds_real` says that the receiver has a valid real record.
    pub fn omit_predictions_where(&mut self, mut holds_real: impl FnMut(&Record) -> bool) {
        self.omit(|decision| {
            let is_chosen_prediction = decision.omitted.is_none() && decision.entry.is_predicted();
            (is_chosen_prediction && holds_real(decision.record())).then_some(Omitted::ReceiverHasReal)
        });
    }

    /// Whether a prediction that is passed on unread may stand in for this satellite's ephemeris.
    pub(super) fn lacks_real_ephemeris(&self, sat: Sat) -> bool {
        let decision =
            self.decisions().iter().find(|one| Subject::from(one.record()) == Subject::Record(sat, Kind::Ephemeris));
        decision.is_none_or(|one| {
            one.entry.is_predicted() || is_out_of_date(one.omitted) || !is_timely(one.record(), self.criteria())
        })
    }

    /// Whether the receiver has records of its own in place of some of ours.
    pub(super) fn receiver_has_real(&self) -> bool {
        self.decisions().iter().any(|decision| decision.omitted == Some(Omitted::ReceiverHasReal))
    }

    pub(super) fn prediction_warning(&self) -> Option<&'static str> {
        let mut ephemerides = self.chosen().iter().filter(|decision| decision.record().kind() == Kind::Ephemeris);
        let warning = "some ephemerides are predicted, so a fix is provisional until the receiver has heard real ones";
        ephemerides.any(|decision| decision.entry.is_predicted()).then_some(warning)
    }
}
