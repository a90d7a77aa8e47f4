//! Which of a satellite's records are kept: those around the reference time, and a thinned history.

use core::cmp::Reverse;

use super::review::{Rank, Review};
use super::{Criteria, HOUR_S, Omitted, REACH_S, content};
use crate::Record;

/// How many usable records are kept.
pub(super) const KEPT: usize = 20;

/// So many on each side of the reference time are never thinned out.
const NEAREST: usize = 5;

/// Where a record came from, as far as the choice depends on it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[doc(hidden)]
pub enum Origin {
    /// The satellite broadcast it.
    Broadcast,
    /// A receiver held it under an id that does not belong to it, so it may be damaged.
    Misfiled,
    /// It was computed from older records.
    Predicted,
}

/// The records of one satellite and kind that the choice needs. `T` is a record with whatever the
/// caller keeps beside it.
#[derive(Clone, Debug)]
pub struct Candidates<T> {
    /// Sorted by epoch, then by the order of offering, with no gaps. The last place is used only
    /// during `offer`.
    kept: [Option<Kept<T>>; KEPT + 1],
    /// The best predicted record. It is held apart so that it never displaces a real one.
    pub(super) predicted: Option<T>,
    /// The best record that can never be sent, held only to give a reason.
    pub(super) unusable: Option<T>,
}

#[derive(Clone, Debug)]
pub(super) struct Kept<T> {
    pub(super) item: T,
    pub(super) misfiled: bool,
    epoch_s: i64,
    warns: bool,
}

impl<T> Default for Candidates<T> {
    fn default() -> Self {
        Self { kept: [const { None }; KEPT + 1], predicted: None, unusable: None }
    }
}

impl<T: AsRef<Record>> Candidates<T> {
    /// Keeps `item` if the choice may need it. If two records are equally good, the one that was offered later is
    /// chosen.
    pub fn offer(&mut self, item: T, criteria: &Criteria) {
        self.offer_from(item, Origin::Broadcast, criteria);
    }

    /// The same for a record that may not have come straight from the satellite.
    #[doc(hidden)]
    pub fn offer_from(&mut self, item: T, origin: Origin, criteria: &Criteria) {
        let record = item.as_ref();
        if content::is_unusable(record) {
            return keep_better(&mut self.unusable, item, criteria);
        }
        if origin == Origin::Predicted {
            return keep_better(&mut self.predicted, item, criteria);
        }
        let (epoch_s, warns) = (record.epoch(&criteria.leap).seconds(), content::warning(record).is_some());
        let new = Kept { item, misfiled: origin == Origin::Misfiled, epoch_s, warns };

        // Casters and merged files repeat a record, and the copies must not crowd out the others.
        let copy = self.kept().enumerate().find(|(_, old)| old.is_copy_of(&new));
        if let Some((index, old)) = copy {
            if content::clock_epoch_differs(new.item.as_ref()) && !content::clock_epoch_differs(old.item.as_ref()) {
                return;
            }
            self.remove(index);
        }
        let count = self.kept().count();
        let place = self.kept().take_while(|old| old.epoch_s <= epoch_s).count();
        self.kept[count] = Some(new);
        self.kept[place..=count].rotate_right(1);
        if count == KEPT {
            self.remove(self.least_needed(criteria.at.seconds()));
        }
    }

    /// The record to send; or the best there is, with the reason for leaving it out. `None` if
    /// nothing was offered. The time may have moved on since the records were offered.
    ///
    /// This sees one satellite alone. An assistance set also compares satellites with each other.
    pub fn choose(&self, criteria: &Criteria) -> Option<(&T, Option<Omitted>)> {
        self.review(criteria).choose(&[])
    }

    /// Compares the records with each other, as the first step of a choice among many satellites.
    #[doc(hidden)]
    pub fn review(&self, criteria: &Criteria) -> Review<'_, T> {
        Review::new(self, criteria)
    }

    /// The usable real records, oldest first.
    pub(super) fn kept(&self) -> impl Iterator<Item = &Kept<T>> + Clone {
        self.kept.iter().map_while(Option::as_ref)
    }

    /// The same with their indices, lowest key first. On equal keys, the later record comes first.
    pub(super) fn in_order_of<K: Copy + Ord>(&self, key: impl Fn(&Kept<T>) -> K) -> impl Iterator<Item = (usize, &T)> {
        let mut keys = [None; KEPT];
        for (place, (index, kept)) in keys.iter_mut().zip(self.kept().enumerate()) {
            *place = Some((key(kept), Reverse(index)));
        }
        keys.sort_unstable();
        keys.into_iter().flatten().filter_map(|(_, Reverse(index))| Some((index, &self.kept[index].as_ref()?.item)))
    }

    fn remove(&mut self, index: usize) {
        let count = self.kept().count();
        self.kept[index] = None;
        self.kept[index..count].rotate_left(1);
    }

    /// The record to drop from a full array: one too old to compare with, or else the one that
    /// leaves the smallest gap. A gap counts relative to the distance from `now_s`, so the history
    /// gets sparser with age. Its two ends stay, and the newest record serves a set that is used later.
    fn least_needed(&self, now_s: i64) -> usize {
        let (mut epochs, mut warns) = ([0; KEPT + 1], [false; KEPT + 1]);
        for (index, kept) in self.kept().enumerate() {
            (epochs[index], warns[index]) = (kept.epoch_s, kept.warns);
        }
        let first_future = epochs.partition_point(|&epoch_s| epoch_s <= now_s);
        let nearest = first_future.saturating_sub(NEAREST)..first_future + NEAREST;
        if now_s - epochs[0] > REACH_S && !nearest.contains(&0) {
            return 0;
        }
        let mut least = (f32::INFINITY, 0);
        for index in (1..KEPT).filter(|index| !nearest.contains(index)) {
            let (before_s, after_s) = (epochs[index - 1], epochs[index + 1]);
            let gap_s = if before_s == epochs[index] || after_s == epochs[index] { 0 } else { after_s - before_s };
            let mut need = gap_s as f32 / ((epochs[index] - now_s).abs() + 6 * HOUR_S) as f32;
            // The only record left of an outage explains a change of orbit.
            if warns[index] && !warns[index - 1] && !warns[index + 1] {
                need *= 4.0;
            }
            if need <= least.0 {
                least = (need, index);
            }
        }
        least.1
    }
}

impl<T: AsRef<Record>> Kept<T> {
    fn is_copy_of(&self, other: &Self) -> bool {
        (self.epoch_s, self.warns, self.misfiled) == (other.epoch_s, other.warns, other.misfiled)
            && content::same_data_set(self.item.as_ref(), other.item.as_ref())
    }
}

fn keep_better<T: AsRef<Record>>(held: &mut Option<T>, item: T, criteria: &Criteria) {
    let rank = |item: &T| Rank::of(item.as_ref(), false, criteria);
    if held.as_ref().is_none_or(|held| rank(&item) <= rank(held)) {
        *held = Some(item);
    }
}
