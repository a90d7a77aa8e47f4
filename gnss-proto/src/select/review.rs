//! The choice for one satellite: the best-ranked record to which no rule objects.

use super::candidates::{Candidates, Kept};
use super::history::{History, Member, NEIGHBOUR_S};
use super::mismatch::Mismatch;
use super::peers::{self, Peers};
use super::{Criteria, Omitted, air, almanac, content, is_useful, window_s};
use crate::{Kind, Record, SPEED_OF_LIGHT_M_S};

/// A prediction is less exact than a broadcast, so it is refused only when it is this far off.
const PREDICTION_LIMIT_M: f64 = 2e3;

/// The order in which records are tried. Lower is better.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Rank {
    outside_window: bool,
    doubtful: bool,
    /// A Galileo record that is not on the air yet, or a prediction that is about to expire.
    badly_timed: bool,
    distance_s: i64,
    /// If two records are equally near in time, take the later one: it stays valid longer.
    age_s: i64,
    /// On equal epochs, the unhealthy record comes first.
    healthy: bool,
}

impl Rank {
    pub(super) fn of(record: &Record, doubtful: bool, criteria: &Criteria) -> Self {
        let age_s = criteria.age_s(record);
        let outside_window = untimely(record, age_s).is_some();
        let doubtful = !outside_window && (doubtful || content::clock_epoch_differs(record));
        let badly_timed = !outside_window && (air::is_still_to_come(record, age_s) || !is_useful(record, criteria));
        Self { outside_window, doubtful, badly_timed, distance_s: age_s.abs(), age_s, healthy: record.is_healthy() }
    }
}

/// A record, and why it is left out if it is.
type Decision<'a, T> = (&'a T, Option<Omitted>);

/// One satellite's candidates, compared with each other for one reference time.
#[derive(Clone, Debug)]
#[doc(hidden)]
pub struct Review<'a, T> {
    candidates: &'a Candidates<T>,
    /// Empty for almanacs, which are too coarse and too far apart in time to check each other.
    history: History<'a>,
}

impl<'a, T: AsRef<Record>> Review<'a, T> {
    pub(super) fn new(candidates: &'a Candidates<T>, criteria: &Criteria) -> Self {
        let wanted =
            |record: &&Record| record.kind() == Kind::Ephemeris && criteria.systems.contains(record.sat().system());
        let records = candidates.kept().map(|kept| kept.item.as_ref()).take_while(wanted);
        Self { candidates, history: History::new(records, criteria) }
    }

    /// As [`Candidates::choose`], with the reviews of all satellites for the same criteria.
    pub fn choose(&self, all: &[Self]) -> Option<Decision<'a, T>> {
        let criteria = &self.history.criteria;
        let (item, reason) = self.best(all)?;
        let record = item.as_ref();
        if !criteria.systems.contains(record.sat().system()) {
            return Some((item, Some(Omitted::SystemNotWanted)));
        }
        Some((item, reason.or_else(|| below_horizon(record, criteria))))
    }

    /// Why nothing may be predicted from the satellite's newest ephemeris, however old that is.
    pub fn objection_to_newest(&self, all: &[Self]) -> Option<Omitted> {
        let newest = self.history.members().last()?;
        content::warning(newest.record).or_else(|| self.shown_false(newest, all))
    }

    /// Why a record that was predicted from this satellite's ephemerides is left out, if it is.
    pub fn judge_prediction(&self, record: &Record) -> Option<Omitted> {
        let objection = (record.kind() == Kind::Ephemeris).then(|| self.objection_to_predicted(record));
        objection.flatten().or_else(|| below_horizon(record, &self.history.criteria))
    }

    /// A real record if one can be sent, else a predicted one, else the most telling refusal.
    fn best(&self, all: &[Self]) -> Option<Decision<'a, T>> {
        let real = self.best_real(all);
        if matches!(real, Some((_, None | Some(Omitted::Unhealthy | Omitted::NoAccuracy)))) {
            return real;
        }
        let objection =
            |record| self.objection_to_predicted(record).or_else(|| self.contradiction_by_ephemeris(record, all));
        let predicted = self.candidates.predicted.as_ref().map(|item| (item, objection(item.as_ref())));
        let unusable = self.candidates.unusable.as_ref().map(|item| (item, content::unusable(item.as_ref())));
        [real, predicted, unusable].into_iter().flatten().min_by_key(|(item, reason)| {
            let is_untimely = untimely(item.as_ref(), self.history.criteria.age_s(item.as_ref())).is_some();
            (reason.is_some(), *reason == Some(Omitted::NotInav), is_untimely)
        })
    }

    /// The first real record in order of rank that can be sent, or else the first refusal.
    fn best_real(&self, all: &[Self]) -> Option<Decision<'a, T>> {
        let criteria = &self.history.criteria;
        let rank = |kept: &Kept<T>| {
            Rank::of(kept.item.as_ref(), kept.misfiled || self.has_odd_channel(kept.item.as_ref(), all), criteria)
        };
        let mut decisions = self.candidates.in_order_of(rank).filter_map(|(index, _)| self.decide(index, all));
        let first = decisions.next()?;
        // An almanac has no time on the air, so the nearest one that is not false speaks for the satellite's health.
        let is_almanac = first.0.as_ref().kind() == Kind::Almanac;
        let settles = |(_, reason): &Decision<'a, T>| {
            reason.is_none() || (is_almanac && matches!(reason, Some(Omitted::Unhealthy)))
        };
        if settles(&first) { Some(first) } else { decisions.find(settles).or(Some(first)) }
    }

    /// Applies every rule to the record at `index`. For a warning, it gives the record that warns.
    fn decide(&self, index: usize, all: &[Self]) -> Option<Decision<'a, T>> {
        let item_at = |index| self.candidates.kept().nth(index).map(|kept| &kept.item);
        let (item, history) = (item_at(index)?, &self.history);
        let record = item.as_ref();
        let reason = untimely(record, history.criteria.age_s(record))
            .or_else(|| content::warning(record))
            .or_else(|| self.contradiction_by_ephemeris(record, all));
        let (None, Some(member)) = (reason, history.members().find(|member| member.index == index)) else {
            return Some((item, reason));
        };
        if let Some(reason) = self.shown_false(member, all) {
            return Some((item, Some(reason)));
        }
        match air::warning_for(history, member) {
            Some(warning) => Some((item_at(warning.index)?, content::warning(warning.record))),
            None => Some((item, None)),
        }
    }

    /// Why the satellite's other records, or the other satellites, show `member` to be false.
    fn shown_false(&self, member: &Member<'a>, all: &[Self]) -> Option<Omitted> {
        let peers = Peers::new(&self.history, all.iter().map(|review| &review.history));
        let contradiction = self.history.contradiction(member, |rival| !peers.is_foreign(rival));
        contradiction.map(Omitted::from).or_else(|| peers.objection(member))
    }

    /// How an almanac differs from its satellite's nearest sound ephemeris. The almanac never rules that ephemeris out.
    fn contradiction_by_ephemeris(&self, record: &Record, all: &[Self]) -> Option<Omitted> {
        if record.kind() != Kind::Almanac {
            return None;
        }
        let has_ephemerides = |review: &&Self| {
            let first = review.candidates.kept().next().map(|kept| kept.item.as_ref());
            first.is_some_and(|first| (first.kind(), first.sat()) == (Kind::Ephemeris, record.sat()))
        };
        almanac::contradiction(record, all.iter().find(has_ephemerides)?.nearest_sound(all)?, &self.history.criteria)
    }

    /// The healthy ephemeris nearest to the reference time that nothing shows to be false.
    fn nearest_sound(&self, all: &[Self]) -> Option<&'a Record> {
        let is_false = |index| {
            self.history.members().any(|member| member.index == index && self.shown_false(member, all).is_some())
        };
        let mut nearest_first =
            self.candidates.in_order_of(|kept| self.history.criteria.age_s(kept.item.as_ref()).abs());
        let sound = nearest_first.find(|&(index, item)| content::warning(item.as_ref()).is_none() && !is_false(index));
        sound.map(|(_, item)| item.as_ref())
    }

    /// Real records can rule a prediction out. A prediction never rules out a real record.
    fn objection_to_predicted(&self, record: &Record) -> Option<Omitted> {
        let (history, criteria) = (&self.history, &self.history.criteria);
        let last_warning = || content::warning(air::on_air(history).last()?.record);
        let far_off = || {
            let epoch_s = record.epoch(&criteria.leap).seconds();
            let apart_s = |other_s: i64| (other_s - epoch_s).abs();
            let near = history.members_of(history.main_track()?.id).filter(|real| apart_s(real.epoch_s) <= NEIGHBOUR_S);
            let mismatch =
                Mismatch::between(near.min_by_key(|real| apart_s(real.epoch_s))?.record, record, &criteria.leap)?;
            let error_m = match mismatch {
                Mismatch::Orbit { distance_m } => distance_m,
                Mismatch::Clock { offset_s } => offset_s * SPEED_OF_LIGHT_M_S,
                Mismatch::Channel => f64::INFINITY,
            };
            (error_m > PREDICTION_LIMIT_M).then_some(mismatch.into())
        };
        untimely(record, criteria.age_s(record))
            .or_else(|| content::warning(record))
            .or_else(last_warning)
            .or_else(far_off)
    }

    /// Whether a GLONASS almanac's channel differs from that of the opposite slot, which shares it.
    /// A receiver files almanacs by channel, so a damaged copy stays beside the sound one.
    fn has_odd_channel(&self, record: &Record, all: &[Self]) -> bool {
        let Record::GlonassAlmanac(almanac) = record else { return false };
        let opposite = peers::opposite_slot(record.sat());
        let newest = all.iter().filter_map(|review| review.candidates.kept().last()).map(|kept| kept.item.as_ref());
        let mut shared = newest.filter(|other| Some(other.sat()) == opposite).filter_map(content::channel).peekable();
        shared.peek().is_some() && shared.all(|channel| channel != almanac.channel)
    }
}

fn untimely(record: &Record, age_s: i64) -> Option<Omitted> {
    match window_s(record) {
        (_, max_s) if age_s > max_s => Some(Omitted::Stale { age_s }),
        (min_s, _) if age_s < min_s => Some(Omitted::Early { ahead_s: -age_s }),
        _ => None,
    }
}

fn below_horizon(record: &Record, criteria: &Criteria) -> Option<Omitted> {
    let position = criteria.position.filter(|_| record.kind() == Kind::Ephemeris)?;
    let elevation_deg = position.look_at(record.state(criteria.at, &criteria.leap).ok()?.position_m).elevation_deg;
    (elevation_deg < criteria.min_elevation_deg).then_some(Omitted::BelowHorizon { elevation_deg })
}
