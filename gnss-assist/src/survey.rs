//! Which times the records of a source are for. A survey does not depend on what time it is now.

use std::collections::BTreeMap;

use gnss_codec::source::Item;
use gnss_proto::select::{Criteria, window_s};
use gnss_proto::time::DAY_S;
use gnss_proto::{GpsTime, Kind, Sat, System, Systems};

use crate::time::Interval;

/// A GPS ephemeris goes on the air two hours before its epoch, and no system's goes earlier. Nor is one on
/// the air for longer after its epoch.
pub(crate) const LEAD_S: i64 = 2 * 3600 + 600;
/// A Galileo ephemeris is valid for so long after its epoch, and no system's usually is for longer.
pub(crate) const LIFE_S: i64 = 4 * 3600;
/// An almanac's epoch is up to this far ahead when it goes on the air.
const ALMANAC_LEAD_S: i64 = 7 * DAY_S;
/// Even a base station that relays only its own sky has so many GPS satellites.
const MIN_SATELLITES: usize = 6;

#[derive(Clone, Debug, Default)]
pub(crate) struct Survey {
    /// For each satellite, the epoch of its newest real ephemeris, and of its newest almanac.
    ephemerides: BTreeMap<Sat, GpsTime>,
    almanacs: BTreeMap<Sat, GpsTime>,
    /// For each satellite, when its last orbit ends. Predictions and opaque orbits count too.
    ends: BTreeMap<Sat, GpsTime>,
    real: Option<Interval>,
    /// Of EPO records and u-blox's own predictions.
    opaque: Option<Interval>,
    has_epo: bool,
}

impl Survey {
    /// Notes an item of the systems that are wanted.
    pub(crate) fn note(&mut self, item: &Item<'_>, criteria: &Criteria) {
        match item {
            Item::Record(entry) if criteria.systems.contains(entry.record().sat().system()) => {
                let record = entry.record();
                let (sat, epoch, (from_s, until_s)) = (record.sat(), record.epoch(&criteria.leap), window_s(record));
                if record.kind() == Kind::Almanac {
                    return keep_later(&mut self.almanacs, sat, epoch);
                }
                keep_later(&mut self.ends, sat, epoch.plus_seconds(until_s));
                // A prediction is dated by a clock, so it says nothing about the time.
                if !entry.is_predicted() {
                    keep_later(&mut self.ephemerides, sat, epoch);
                    self.real = Some(Interval::around(epoch, -from_s, until_s).joined(self.real));
                }
            }
            _ => {
                let Some((sat, earliest, latest)) = item.opaque_orbit() else { return };
                if criteria.systems.contains(sat.system()) {
                    keep_later(&mut self.ends, sat, latest);
                    self.opaque = Some(Interval { earliest, latest }.joined(self.opaque));
                    self.has_epo |= matches!(item, Item::Epo(_));
                }
            }
        }
    }

    pub(crate) fn merge(&mut self, other: &Self) {
        other.ephemerides.iter().for_each(|(&sat, &time)| keep_later(&mut self.ephemerides, sat, time));
        other.almanacs.iter().for_each(|(&sat, &time)| keep_later(&mut self.almanacs, sat, time));
        other.ends.iter().for_each(|(&sat, &time)| keep_later(&mut self.ends, sat, time));
        self.real = other.real.map(|real| real.joined(self.real)).or(self.real);
        self.opaque = other.opaque.map(|opaque| opaque.joined(self.opaque)).or(self.opaque);
        self.has_epo |= other.has_epo;
    }

    /// From the first moment at which a real ephemeris or an opaque orbit is valid to the last.
    pub(crate) fn valid(&self) -> Option<Interval> {
        self.real.map(|real| real.joined(self.opaque)).or(self.opaque)
    }

    /// The epoch of the newest real ephemerides: the median over the satellites, so one wild date does not move it.
    pub(crate) fn newest_ephemerides(&self) -> Option<GpsTime> {
        quantile(self.ephemerides.values(), 2)
    }

    /// How new the source is: the time of its newest ephemerides, or else the start of its opaque orbits, or of its almanacs.
    pub(crate) fn newest(&self) -> Option<GpsTime> {
        self.newest_ephemerides().or(self.opaque.map(|opaque| opaque.earliest)).or(quantile(self.almanacs.values(), 2))
    }

    /// What time it is if the source is up to date.
    pub(crate) fn on_air(&self) -> Option<Interval> {
        self.newest_ephemerides().map(|newest| Interval::around(newest, LEAD_S, LEAD_S)).or(self.opaque)
    }

    /// A time that must have passed, since the source exists.
    pub(crate) fn has_passed(&self) -> Option<GpsTime> {
        let of_almanacs = || Some(quantile(self.almanacs.values(), 2)?.plus_seconds(-ALMANAC_LEAD_S));
        self.on_air().map(|on_air| on_air.earliest).or_else(of_almanacs)
    }

    /// Until when three in four of the satellites that [count](counts) have an orbit; `None` if they are too few.
    pub(crate) fn lasts_until(&self, wanted: Systems) -> Option<GpsTime> {
        let ends = self.ends.iter().filter(|(sat, _)| counts(**sat, wanted)).map(|(_, end)| end);
        quantile(ends, 4).filter(|_| !is_thin(self.ends.keys().copied(), wanted))
    }

    pub(crate) fn has_epo(&self) -> bool {
        self.has_epo
    }

    pub(crate) fn has_orbits(&self) -> bool {
        !self.ends.is_empty()
    }
}

/// Whether these different satellites are too few for a quick fix.
pub(crate) fn is_thin(sats: impl Iterator<Item = Sat>, wanted: Systems) -> bool {
    sats.filter(|&sat| counts(sat, wanted)).count() < MIN_SATELLITES
}

/// Whether a satellite counts towards a full sky. If GPS is wanted only GPS counts, since every receiver takes it.
fn counts(sat: Sat, wanted: Systems) -> bool {
    if wanted.contains(System::Gps) { sat.system() == System::Gps } else { wanted.contains(sat.system()) }
}

fn keep_later(times: &mut BTreeMap<Sat, GpsTime>, sat: Sat, time: GpsTime) {
    let kept = times.entry(sat).or_insert(time);
    *kept = time.max(*kept);
}

/// The median of `times` if `parts` is 2, and their lower quartile if it is 4.
fn quantile<'a>(times: impl Iterator<Item = &'a GpsTime>, parts: usize) -> Option<GpsTime> {
    let mut times: Vec<_> = times.copied().collect();
    times.sort();
    times.get(times.len() / parts).copied()
}
