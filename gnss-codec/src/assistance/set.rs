//! The records that are kept from the sources, and the choice of one for each satellite.

use std::collections::BTreeMap;

use gnss_proto::select::{Candidates, Criteria};
use gnss_proto::{GpsTime, Kind, LeapSeconds, Position, Sat};

use super::Entry;
use super::extras::Extras;
use super::prediction::{Best, HeldPredictor};

/// For each satellite, the records around a reference time and enough older ones to check them.
/// Its size follows the number of satellites.
#[derive(Clone, Debug)]
pub struct Assistance {
    criteria: Criteria,
    candidates: BTreeMap<(Kind, Sat), Box<Candidates<Entry>>>,
    span: Option<(GpsTime, GpsTime)>,
    /// The date of the source whose leap count is in force.
    leap_stated_at: Option<GpsTime>,
    pub(super) extras: Extras,
    pub(super) predictor: Option<Box<dyn HeldPredictor>>,
}

impl Assistance {
    /// An empty set.
    pub fn new(criteria: Criteria) -> Self {
        let (candidates, extras) = (BTreeMap::new(), Extras::default());
        Self { criteria, candidates, span: None, leap_stated_at: None, extras, predictor: None }
    }

    /// What the records are wanted for, with the leap count in force.
    pub fn criteria(&self) -> &Criteria {
        &self.criteria
    }

    /// Moves the reference time. A set that is kept for hours needs this before it is given a fresh
    /// source, since the reference time dates the source and decides which records are kept.
    pub fn set_time(&mut self, at: GpsTime) {
        self.criteria.at = at;
    }

    /// Moves the receiver. The set keeps the records of every satellite, so nothing need be added again.
    pub fn set_position(&mut self, position: Option<Position>) {
        self.criteria.position = position;
    }

    /// Offers a record. An impossible record is not refused here: a selection reports it as invalid.
    pub fn add(&mut self, entry: impl Into<Entry>) {
        let entry = entry.into();
        let epoch = entry.record().epoch(&self.criteria.leap);
        self.span = Some(self.span.map_or((epoch, epoch), |(first, last)| (first.min(epoch), last.max(epoch))));
        if let Some(predictor) = self.predictor.as_mut().filter(|_| entry.is_fit_to_predict_from()) {
            predictor.offer(entry.record(), &self.criteria);
        }
        let key = (entry.record().kind(), entry.record().sat());
        self.candidates.entry(key).or_default().offer_from(entry, entry.origin(), &self.criteria);
    }

    /// Offers a present count of GPS time minus UTC. It is taken only where nothing better is known:
    /// the caller fixed none and the built-in table has expired. Files often state a stale count or that
    /// of another scale, so it must also be a little above the table's last. The reference time keeps
    /// its UTC reading.
    pub fn offer_leap_seconds(&mut self, count_s: i64) {
        self.offer_dated_leap_seconds(count_s, self.criteria.at);
    }

    /// The same for a source of this date. A source from before the table expired is ignored, and a later source
    /// replaces the count of an earlier one.
    pub(crate) fn offer_dated_leap_seconds(&mut self, count_s: i64, date: GpsTime) {
        let (Criteria { at, leap, .. }, table) = (self.criteria, LeapSeconds::BUILT_IN);
        let is_news = self.leap_stated_at.map_or(leap.is_expired(at), |stated_at| date > stated_at);
        let is_plausible = (table.at(at) + 1..=table.at(at) + 10).contains(&count_s);
        if let (true, Ok(stated)) = (is_news && is_plausible && table.is_expired(date), LeapSeconds::fixed(count_s)) {
            (self.criteria.at, self.criteria.leap) = (at.to_utc(&leap).to_gps(&stated), stated);
            self.leap_stated_at = Some(date);
        }
    }

    /// For each kind and satellite, in that order: the best record, and why it is left out if it is.
    pub(super) fn choose(&self, criteria: &Criteria) -> Vec<Best> {
        let reviews: Vec<_> = self.candidates.values().map(|candidates| candidates.review(criteria)).collect();
        let reviewed = || self.candidates.keys().zip(&reviews);
        let mut best = BTreeMap::new();
        for (&key, review) in reviewed() {
            best.extend(
                review.choose(&reviews).map(|(&entry, omitted)| (key, Best { entry, omitted, prediction: None })),
            );
        }
        // Both kinds of record are predicted from a satellite's ephemerides.
        for (&(_, sat), review) in reviewed().filter(|((kind, _), _)| *kind == Kind::Ephemeris) {
            for key in [(Kind::Ephemeris, sat), (Kind::Almanac, sat)] {
                let held = best.remove(&key);
                best.extend(self.with_prediction(key, held, review, criteria).map(|better| (key, better)));
            }
        }
        best.into_values().collect()
    }

    /// The first and the last epoch of the records offered.
    pub(super) fn span(&self) -> Option<(GpsTime, GpsTime)> {
        self.span
    }
}
