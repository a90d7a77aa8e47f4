//! What is worth sending at one time and place, to whatever receiver.

use std::collections::BTreeMap;
use std::fmt;

use gnss_proto::select::{Criteria, Omitted, Prediction, is_timely};
use gnss_proto::{GpsTime, Kind, LookAngles, Position, Record, System, UtcTime};

use super::prediction::Best;
use super::{Assistance, Entry};

/// Most outages are over within a day, and a receiver that is told of one shuns the satellite.
const HEALTH_LASTS_S: i64 = 86_400;

impl Assistance {
    /// Whether it was never given anything that a receiver could be sent.
    pub fn is_empty(&self) -> bool {
        self.span().is_none() && self.private_data().is_empty()
    }

    /// The best record of each satellite and kind at time `at`, and whether it is worth sending.
    pub fn select_at(&self, at: GpsTime) -> Selection {
        self.select_for(at, None)
    }

    /// The same for a receiver that is told `position`: see [`Self::position_for`].
    pub fn select_for(&self, at: GpsTime, position: Option<Position>) -> Selection {
        let mut criteria = *self.criteria();
        (criteria.at, criteria.position) = (at, self.position_for(position));
        let decisions = self.choose(&criteria).into_iter().map(|best| Decision::new(best, &criteria)).collect();
        let mut selection =
            Selection { criteria, decisions, span: self.span(), private_data: self.private_data(), unusable: None };
        selection.sort();
        selection
    }

    /// The position to select for when the receiver is told `sent`, which replaces the set's own. A set
    /// without a position asks for every satellite, wherever the receiver is.
    pub fn position_for(&self, sent: Option<Position>) -> Option<Position> {
        self.criteria().position.map(|own| sent.unwrap_or(own))
    }
}

/// The decision for one satellite and kind.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Decision {
    /// The record to send, or the best of those left out.
    pub entry: Entry,
    /// Why it is left out, if it is.
    pub omitted: Option<Omitted>,
    /// Seconds since the record's epoch; negative if that is still to come.
    pub age_s: i64,
    /// Where the satellite stands, if there is a position and the record is good enough to tell.
    pub look: Option<LookAngles>,
    /// Its age and accuracy, if the set's own predictor made the record. [`Entry::is_predicted`]
    /// also tells of a prediction that came from a source.
    pub prediction: Option<Prediction>,
}

impl Decision {
    fn new(Best { entry, omitted, prediction }: Best, criteria: &Criteria) -> Self {
        let record = entry.record();
        // Where prediction was refused, the entry is the real record that is out of date.
        let misleads = |reason: Omitted| reason.is_fault() || !is_timely(record, criteria);
        let position = criteria.position.filter(|_| !omitted.is_some_and(misleads));
        let look = position
            .and_then(|position| Some(position.look_at(record.state(criteria.at, &criteria.leap).ok()?.position_m)));
        Self { entry, omitted, age_s: criteria.age_s(record), look, prediction }
    }

    /// The record of [`Self::entry`].
    pub fn record(&self) -> &Record {
        self.entry.record()
    }
}

/// The decisions for all satellites. A [`Target`](super::Target) turns them into one receiver's
/// messages, and may leave out more.
#[derive(Clone, Debug)]
pub struct Selection {
    criteria: Criteria,
    decisions: Vec<Decision>,
    span: Option<(GpsTime, GpsTime)>,
    /// What the set holds that only one kind of receiver can load. That kind's target removes it here.
    pub(super) private_data: Vec<&'static str>,
    /// Why such data is of no use now, if its target found that.
    pub(super) unusable: Option<String>,
}

impl Selection {
    /// The time, position and leap count that it was made for.
    pub fn criteria(&self) -> &Criteria {
        &self.criteria
    }

    /// Every decision: first the ephemerides to send, highest first if there is a position, then
    /// the almanacs to send, then all that is left out.
    pub fn decisions(&self) -> &[Decision] {
        &self.decisions
    }

    /// The first of [`Self::decisions`]: those that are to be sent.
    pub fn chosen(&self) -> &[Decision] {
        &self.decisions[..self.decisions.partition_point(|decision| decision.omitted.is_none())]
    }

    /// The GPS satellites that are known to be unhealthy now, as bit PRN - 1. An almanac's health bits count only
    /// if the almanac is recent, and no ephemeris says otherwise. `None` if no GPS ephemeris is valid, since old
    /// almanacs alone do not show that the others are healthy.
    pub(super) fn unhealthy_gps(&self) -> Option<u32> {
        let mask = |counts: &dyn Fn(&Decision) -> bool| {
            let sats = self.decisions.iter().filter(|one| counts(one)).map(|one| one.record().sat());
            let gps = sats.filter(|sat| sat.system() == System::Gps && (1..=32).contains(&sat.number()));
            gps.fold(0, |mask, sat| mask | 1 << (sat.number() - 1))
        };
        let is_ephemeris = |one: &Decision| one.record().kind() == Kind::Ephemeris;
        let unhealthy = mask(&|one| one.omitted == Some(Omitted::Unhealthy) && one.age_s <= HEALTH_LASTS_S);
        let sound = mask(&|one| is_ephemeris(one) && matches!(one.omitted, None | Some(Omitted::BelowHorizon { .. })));
        (sound != 0).then_some(unhealthy & !sound)
    }

    /// How many records are left out for each reason, by the reason's name.
    pub fn omission_counts(&self) -> BTreeMap<&'static str, usize> {
        let mut counts = BTreeMap::new();
        for reason in self.decisions.iter().filter_map(|decision| decision.omitted) {
            *counts.entry(reason.name()).or_default() += 1;
        }
        counts
    }

    /// Leaves out each record for which `reason` gives one. That replaces an earlier reason.
    pub fn omit(&mut self, mut reason: impl FnMut(&Decision) -> Option<Omitted>) {
        for decision in &mut self.decisions {
            decision.omitted = reason(decision).or(decision.omitted);
        }
        self.sort();
    }

    /// Leaves out the usable records that a receiver can never be sent. That reason also replaces
    /// `BelowHorizon`, which would suggest that the record is sent once the satellite rises.
    pub(super) fn omit_never_sent(&mut self, reason: impl Fn(&Decision) -> Option<Omitted>) {
        self.omit(|decision| match decision.omitted {
            None | Some(Omitted::BelowHorizon { .. }) => reason(decision),
            Some(_) => None,
        });
    }

    /// Forgets the decisions for which `keep` is false.
    pub fn retain(&mut self, keep: impl FnMut(&Decision) -> bool) {
        self.decisions.retain(keep);
    }

    /// Encodes the chosen records, and leaves out those that `encode` refuses. The results are in
    /// the order of [`Self::chosen`].
    pub fn encode<M>(&mut self, mut encode: impl FnMut(&Entry) -> Result<M, Omitted>) -> Vec<M> {
        let mut encoded = Vec::new();
        self.omit(|decision| match decision.omitted {
            None => encode(&decision.entry).map(|message| encoded.push(message)).err(),
            Some(_) => None,
        });
        encoded
    }

    /// Fails, saying why, if no record is chosen, unless that is because the receiver has its own.
    pub fn require_records(&self) -> Result<(), NothingToSend> {
        if !self.chosen().is_empty() || self.receiver_has_real() {
            return Ok(());
        }
        let span = self.span.map(|(first, last)| (self.utc(first), self.utc(last)));
        Err(NothingToSend {
            at: self.utc(self.criteria.at),
            span,
            reasons: self.omission_counts(),
            foreign: self.foreign_data(),
            unusable: self.unusable.clone(),
        })
    }

    /// Logs why each record is left out: as a warning if its source is wrong, else for debugging.
    pub(super) fn log_omissions(&self) {
        for decision in &self.decisions {
            if let Some(reason) = decision.omitted {
                let level = if reason.is_fault() { log::Level::Warn } else { log::Level::Debug };
                log::log!(level, "{} {} left out: {reason}", decision.record().sat(), decision.record().kind());
            }
        }
        let ephemerides = || self.decisions.iter().filter(|decision| decision.record().kind() == Kind::Ephemeris);
        let is_untimely = |decision: &Decision| {
            decision.omitted != Some(Omitted::SystemNotWanted) && !is_timely(decision.record(), &self.criteria)
        };
        let only_almanacs = !self.chosen().is_empty() && ephemerides().all(|decision| decision.omitted.is_some());
        if only_almanacs && !self.receiver_has_real() && ephemerides().any(is_untimely) {
            let at = self.utc(self.criteria.at);
            log::warn!("no ephemeris is usable at {at}, and almanacs alone do little for the time to fix");
        }
    }

    /// Names what the sources hold for other receivers only, if anything.
    pub(super) fn foreign_data(&self) -> Option<String> {
        let names = self.private_data.join(" and ");
        (!names.is_empty()).then(|| format!("the sources hold {names}, which this kind of receiver cannot load"))
    }

    /// What the user should be told, whatever the receiver.
    pub(super) fn warnings(&self) -> impl Iterator<Item = &'static str> {
        self.leap_warning().into_iter().chain(self.prediction_warning())
    }

    fn leap_warning(&self) -> Option<&'static str> {
        let warning = "the built-in leap second table has expired; its last count is used unless you give another";
        self.criteria.leap.is_expired(self.criteria.at).then_some(warning)
    }

    /// UTC in whole seconds.
    fn utc(&self, time: GpsTime) -> UtcTime {
        time.plus_micros(-i64::from(time.subsec_micros())).to_utc(&self.criteria.leap)
    }

    fn sort(&mut self) {
        let group = |decision: &Decision| (decision.omitted.is_some(), decision.record().kind());
        let height = |decision: &Decision| match (group(decision), decision.look) {
            ((false, Kind::Ephemeris), Some(look)) => look.elevation_deg,
            _ => 0.0,
        };
        self.decisions.sort_by(|a, b| {
            group(a).cmp(&group(b)).then(height(b).total_cmp(&height(a))).then(a.record().sat().cmp(&b.record().sat()))
        });
    }
}

/// No record suits the reference time.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NothingToSend {
    at: UtcTime,
    span: Option<(UtcTime, UtcTime)>,
    reasons: BTreeMap<&'static str, usize>,
    foreign: Option<String>,
    unusable: Option<String>,
}

impl fmt::Display for NothingToSend {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(unusable) = &self.unusable {
            return formatter.write_str(unusable);
        }
        let Some((first, last)) = self.span else {
            return formatter.write_str(self.foreign.as_deref().unwrap_or("there is no ephemeris or almanac to send"));
        };
        let reasons: Vec<_> = self.reasons.iter().map(|(reason, count)| format!("{count} {reason}")).collect();
        let (at, reasons) = (self.at, reasons.join(", "));
        let has = |reason| self.reasons.contains_key(reason);
        // The span of the data would send the user to look for a fault in the time.
        if !has("stale") && !has("early") {
            if has(Omitted::SystemOff.name()) {
                return write!(
                    formatter,
                    "the usable records are of systems that the receiver has switched off (left out: {reasons})"
                );
            }
            if has(Omitted::NotForReceiver.name()) {
                return write!(
                    formatter,
                    "this kind of receiver cannot load any of the usable records (left out: {reasons})"
                );
            }
        }
        write!(formatter, "no record is usable at {at}: the data covers {first} to {last} (left out: {reasons})")
    }
}

impl std::error::Error for NothingToSend {}
