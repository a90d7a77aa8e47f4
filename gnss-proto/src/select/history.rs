//! A satellite's ephemerides, grouped into tracks, and the rules for tracks that contradict each other.
//!
//! A track is a chain of records in which each agrees with the one before. A sound satellite has
//! one track. A false record, a run of them, a clock step or a manoeuvre starts another.

use super::candidates::KEPT;
use super::mismatch::Mismatch;
use super::{Criteria, HOUR_S, REACH_S, air, content};
use crate::orbit::distance;
use crate::{Record, Sat};

/// Records further apart than this are not neighbours: much may have happened between them.
pub(super) const NEIGHBOUR_S: i64 = 6 * HOUR_S;

/// The most weight that a track gets from the time between two of its records.
const MAX_CREDIT_S: i64 = 3 * HOUR_S;

/// The least weight with which a new orbit replaces a confirmed one without an explanation.
const TAKEOVER_S: i64 = 6 * HOUR_S;

/// The greatest change of orbit that needs no explanation: a new upload that corrects a poor one.
const CORRECTION_M: f64 = 2e3;
/// The same for a geosynchronous satellite, whose station keeping is not always flagged.
const STATION_KEEPING_M: f64 = 20e3;
/// The greatest change of orbit that a manoeuvre explains.
const MANOEUVRE_M: f64 = 2000e3;

/// Between the radii of medium and geosynchronous orbits.
const HIGH_ORBIT_M: f64 = 36_000e3;

/// One record of a history.
#[derive(Clone, Copy, Debug)]
pub(super) struct Member<'a> {
    pub(super) record: &'a Record,
    /// Its place among the records kept.
    pub(super) index: usize,
    pub(super) epoch_s: i64,
    /// The `id` of its track.
    pub(super) track: usize,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Track<'a> {
    pub(super) id: usize,
    first: Member<'a>,
    last: Member<'a>,
    /// The time that it covers. Records of one epoch add nothing, so copies have one vote.
    pub(super) weight_s: i64,
    /// Where it puts the satellite at the reference time.
    pub(super) position_m: [f64; 3],
    /// Whether all its records look as if they were not filled in.
    blank: bool,
}

impl Track<'_> {
    /// Whether it has records of more than one epoch.
    fn is_confirmed(&self) -> bool {
        self.weight_s > 0
    }

    /// Whether `other` came on the air only as this track ended.
    fn precedes(&self, other: &Self) -> bool {
        let (own, theirs) = (self.on_air_s(), other.on_air_s());
        own.0 < theirs.0 && own.1 <= theirs.0
    }

    /// When its first and its last record came on the air.
    fn on_air_s(&self) -> (i64, i64) {
        (air::start_s(&self.first), air::start_s(&self.last))
    }
}

/// The ephemerides of one satellite that are within reach of the reference time.
#[derive(Clone, Debug)]
pub(super) struct History<'a> {
    pub(super) criteria: Criteria,
    /// Oldest first, with no gaps.
    members: [Option<Member<'a>>; KEPT],
    tracks: [Option<Track<'a>>; KEPT],
}

impl<'a> History<'a> {
    /// `records` are the valid ephemerides kept, oldest first.
    pub(super) fn new(records: impl Iterator<Item = &'a Record>, criteria: &Criteria) -> Self {
        let mut history = Self { criteria: *criteria, members: [None; KEPT], tracks: [None; KEPT] };
        let in_reach = records.enumerate().filter(|(_, record)| criteria.age_s(record).abs() < REACH_S);
        for (place, (index, record)) in in_reach.enumerate() {
            history.members[place] = Some(history.join_track(record, index));
        }
        for id in 0..history.tracks().count() {
            let nearest = history.members_of(id).min_by_key(|member| (member.epoch_s - criteria.at.seconds()).abs());
            let state = nearest.and_then(|member| member.record.coarse_state(criteria.at, &criteria.leap));
            if let (Some(track), Some(state)) = (&mut history.tracks[id], state) {
                track.position_m = state.position_m;
            }
        }
        history
    }

    /// Adds a record to the most recent track that it continues, or starts a track with it.
    fn join_track(&mut self, record: &'a Record, index: usize) -> Member<'a> {
        let leap = &self.criteria.leap;
        let ends = self.members.iter().rev().flatten().filter(|member| self.track(member).last.index == member.index);
        let continued = ends.copied().find(|end| Mismatch::between(end.record, record, leap).is_none());
        let id = continued.map_or_else(|| self.tracks().count(), |end| end.track);
        let member = Member { record, index, epoch_s: record.epoch(leap).seconds(), track: id };
        let started = Track { id, first: member, last: member, weight_s: 0, position_m: [0.0; 3], blank: true };
        let track = self.tracks[id].get_or_insert(started);
        track.weight_s += (member.epoch_s - track.last.epoch_s).min(MAX_CREDIT_S);
        track.blank &= content::looks_blank(record);
        track.last = member;
        member
    }

    /// The satellite; `None` if no record is within reach.
    pub(super) fn sat(&self) -> Option<Sat> {
        self.members().next().map(|member| member.record.sat())
    }

    pub(super) fn members(&self) -> impl Iterator<Item = &Member<'a>> + Clone {
        self.members.iter().map_while(Option::as_ref)
    }

    pub(super) fn members_of(&self, track: usize) -> impl Iterator<Item = &Member<'a>> + Clone {
        self.members().filter(move |member| member.track == track)
    }

    pub(super) fn tracks(&self) -> impl Iterator<Item = &Track<'a>> + Clone {
        self.tracks.iter().map_while(Option::as_ref)
    }

    pub(super) fn track(&self, member: &Member<'_>) -> &Track<'a> {
        self.tracks[member.track].as_ref().expect("a member is made together with its track")
    }

    /// The track that covers the most time.
    pub(super) fn main_track(&self) -> Option<&Track<'a>> {
        self.tracks().max_by_key(|track| track.weight_s)
    }

    /// Whether another of the tracks is too far from `track` to be the same satellite.
    pub(super) fn has_other_orbit(&self, track: &Track<'_>) -> bool {
        self.tracks().any(|other| distance(other.position_m, track.position_m) > MANOEUVRE_M)
    }

    /// How `member` differs from a track that rules it out, if one does. Tracks for which `counts` is false are
    /// ignored.
    pub(super) fn contradiction(&self, member: &Member<'a>, counts: impl Fn(&Track<'a>) -> bool) -> Option<Mismatch> {
        self.tracks().filter(|rival| rival.id != member.track).find_map(|rival| {
            let (own, theirs) = closest(self.members_of(member.track), self.members_of(rival.id))?;
            let mismatch = Mismatch::between(own.record, theirs.record, &self.criteria.leap)?;
            let is_step = self.may_be_real(mismatch, own, theirs);
            (!self.stands_against(member, rival, is_step) && counts(rival)).then_some(mismatch)
        })
    }

    /// Whether a satellite can really change so between these two records.
    fn may_be_real(&self, mismatch: Mismatch, a: &Member<'_>, b: &Member<'_>) -> bool {
        let Mismatch::Orbit { distance_m } = mismatch else { return true };
        let between = a.epoch_s.min(b.epoch_s)..=a.epoch_s.max(b.epoch_s);
        let unobserved = between.end() - between.start() > NEIGHBOUR_S;
        let flagged =
            |member: &Member<'_>| between.contains(&member.epoch_s) && content::warning(member.record).is_some();
        let limit_m = if unobserved || self.members().any(flagged) {
            MANOEUVRE_M
        } else if distance(self.track(a).position_m, [0.0; 3]) > HIGH_ORBIT_M {
            STATION_KEEPING_M
        } else {
            CORRECTION_M
        };
        distance_m <= limit_m
    }

    /// Whether `member` may be sent although `rival` contradicts its track. `is_step` says that the
    /// satellite can really have changed from the one track to the other.
    fn stands_against(&self, member: &Member<'_>, rival: &Track<'_>, is_step: bool) -> bool {
        let own = self.track(member);
        let is_near = |other: &Member<'_>| (other.epoch_s - member.epoch_s).abs() <= NEIGHBOUR_S;
        if own.blank != rival.blank && (is_step || own.blank) {
            return rival.blank;
        }
        if !rival.is_confirmed() {
            return own.is_confirmed() || !is_near(&rival.first);
        }
        if is_step && (rival.precedes(own) || own.precedes(rival)) {
            let confirmed = self.members_of(own.id).any(|other| other.epoch_s != member.epoch_s && is_near(other));
            let replaced = own.precedes(rival) && rival.on_air_s().0 <= self.criteria.at.seconds();
            return confirmed && !replaced;
        }
        if own.first.epoch_s < rival.first.epoch_s {
            own.weight_s >= rival.weight_s
        } else {
            own.weight_s > rival.weight_s.max(TAKEOVER_S)
        }
    }
}

/// The two records, one of each group, whose epochs are closest.
pub(super) fn closest<'m, 'a: 'm>(
    first: impl Iterator<Item = &'m Member<'a>>,
    second: impl Iterator<Item = &'m Member<'a>> + Clone,
) -> Option<(&'m Member<'a>, &'m Member<'a>)> {
    first.flat_map(|a| second.clone().map(move |b| (a, b))).min_by_key(|(a, b)| (a.epoch_s - b.epoch_s).abs())
}
