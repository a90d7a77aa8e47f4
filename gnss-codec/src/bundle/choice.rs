//! Which records of a bundle a device sends, and in which order.

use core::cmp::Reverse;

use gnss_proto::{Kind, Systems};

use super::format::{Bundle, Record, Records};
use super::sky::{Observer, height_of};

/// What a device wants from a bundle.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Wanted {
    /// The time now.
    pub unix_s: u32,
    /// With an observer, ephemerides are chosen only for satellites in view, highest first.
    pub observer: Option<Observer>,
    /// The lowest elevation that counts as in view; -5 by default, as on a host.
    pub min_elevation_deg: i8,
    /// The systems wanted; all by default.
    pub systems: Systems,
    /// Whether almanacs are wanted; yes by default.
    pub almanacs: bool,
    /// Whether predicted records are wanted; yes by default. A bundle has them only on request.
    pub predicted: bool,
}

/// Why a record is not chosen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LeftOut {
    /// Its system or its kind was not asked for.
    NotWanted,
    /// It is stale, or not valid yet.
    Untimely,
    /// The satellite is below the elevation asked for.
    BelowHorizon,
}

impl Wanted {
    /// All that is valid at this time, anywhere on Earth.
    pub const fn new(unix_s: u32) -> Self {
        Self { unix_s, observer: None, min_elevation_deg: -5, systems: Systems::ALL, almanacs: true, predicted: true }
    }

    /// Why `record` is not chosen, if it is not.
    pub fn left_out(&self, record: &Record<'_>) -> Option<LeftOut> {
        self.judge(record).err()
    }

    /// The height of a chosen record's satellite, or 0 if that is not known.
    pub(super) fn judge(&self, record: &Record<'_>) -> Result<i32, LeftOut> {
        if record.label.system().is_some_and(|system| !self.systems.contains(system))
            || (record.kind() == Some(Kind::Almanac) && !self.almanacs)
            || (record.is_predicted() && !self.predicted)
        {
            return Err(LeftOut::NotWanted);
        }
        if !(record.valid_from_s..record.valid_until_s).contains(&self.unix_s) {
            return Err(LeftOut::Untimely);
        }
        match self.observer.and_then(|observer| observer.height(record.track, self.unix_s - record.valid_from_s)) {
            Some(height) if self.min_elevation_deg > -90 && height < height_of(self.min_elevation_deg) => {
                Err(LeftOut::BelowHorizon)
            }
            height => Ok(height.unwrap_or(0)),
        }
    }
}

impl<'a> Bundle<'a> {
    /// The records to send, in order. The order is that of the file, which suits its receiver, but
    /// consecutive ephemerides are sorted with the highest first.
    pub const fn choose(&self, wanted: &Wanted) -> Chosen<'a> {
        Chosen { wanted: *wanted, group: self.records(), last: None }
    }
}

/// A record's place in the order: its height, and then its index in its group.
type Place = (Reverse<i32>, usize);

/// The records to send, in order. It has no memory to sort in, so each step searches for the next.
#[derive(Clone, Debug)]
pub struct Chosen<'a> {
    wanted: Wanted,
    /// From the start of the current group: consecutive ephemerides, or one other record.
    group: Records<'a>,
    /// Of the last record given from this group.
    last: Option<Place>,
}

impl<'a> Iterator for Chosen<'a> {
    type Item = Record<'a>;

    fn next(&mut self) -> Option<Record<'a>> {
        loop {
            let mut records = self.group.clone();
            let mut after_group = None;
            let mut best: Option<(Place, Record<'a>)> = None;
            for index in 0.. {
                let Some(record) = records.next() else { break };
                let is_ephemeris = record.kind() == Some(Kind::Ephemeris);
                if is_ephemeris || index == 0 {
                    after_group = Some(records.clone());
                    let place = self.wanted.judge(&record).ok().map(|height| (Reverse(height), index));
                    if let Some(place) = place.filter(|_| place > self.last) {
                        best = best.filter(|(best, _)| *best < place).or(Some((place, record)));
                    }
                }
                if !is_ephemeris {
                    break;
                }
            }
            if let Some((place, record)) = best {
                self.last = Some(place);
                return Some(record);
            }
            (self.group, self.last) = (after_group?, None);
        }
    }
}
