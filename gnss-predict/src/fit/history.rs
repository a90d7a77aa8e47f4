//! What is kept of one satellite's records: an ephemeris for each half hour of three days at most.

use std::collections::BTreeMap;

use gnss_proto::select::{Omitted, contradiction, warning};
use gnss_proto::{GpsTime, Record, System};

use super::Broadcast;
use crate::model::DAY_S;

const SLOT_S: f64 = 1800.0;
const SLOTS: i64 = (3.0 * DAY_S / SLOT_S) as i64;

#[derive(Clone, Debug, Default)]
pub(crate) struct History {
    slots: BTreeMap<i64, Slot>,
    /// The newest real almanac, which may know of trouble after the last ephemeris.
    pub(crate) almanac: Option<Record>,
    /// The epoch of the newest unhealthy Galileo F/NAV record. Nothing is fitted to F/NAV.
    pub(crate) fnav_warning: Option<GpsTime>,
}

#[derive(Clone, Debug)]
struct Slot {
    kept: Broadcast,
    /// How two healthy records of this half hour differed. Either may be the false one.
    dispute: Option<Omitted>,
}

impl History {
    pub(crate) fn add(&mut self, new: Broadcast) {
        // The slots begin off the minute marks that epochs use.
        let slot = ((new.epoch_s + 450.0) / SLOT_S) as i64;
        let Slot { kept, dispute } = self.slots.entry(slot).or_insert(Slot { kept: new, dispute: None });
        if warning(&kept.record).or(warning(&new.record)).is_some() {
            *dispute = None;
        } else if dispute.is_none() && new.record != kept.record {
            *dispute = contradiction(&kept.record, &new.record, &new.leap);
        }
        if rank(&new) >= rank(kept) {
            *kept = new;
        }
        let newest = self.slots.last_key_value().map_or(slot, |(&newest, _)| newest);
        while let Some(oldest) = self.slots.first_entry().filter(|oldest| *oldest.key() <= newest - SLOTS) {
            oldest.remove();
        }
    }

    /// The ephemerides, oldest first.
    pub(crate) fn ephemerides(&self) -> impl DoubleEndedIterator<Item = &Broadcast> {
        self.slots.values().map(|slot| &slot.kept)
    }

    /// The ephemerides, without those that another record of their half hour contradicts.
    pub(crate) fn undisputed(&self) -> impl DoubleEndedIterator<Item = &Broadcast> + Clone {
        self.slots.values().filter(|slot| slot.dispute.is_none()).map(|slot| &slot.kept)
    }

    /// How the newest ephemeris is contradicted, if it is.
    pub(crate) fn newest_dispute(&self) -> Option<Omitted> {
        self.slots.values().next_back()?.dispute
    }

    pub(crate) fn newest(&self) -> Option<&Broadcast> {
        self.ephemerides().next_back()
    }
}

/// Within a slot a warning is kept first, then the record sent last. For GPS that is the earlier
/// epoch: a new upload has its toe just before that of the record which it replaces.
fn rank(broadcast: &Broadcast) -> (bool, f64) {
    let is_gps = broadcast.record.sat().system() == System::Gps;
    (warning(&broadcast.record).is_some(), if is_gps { -broadcast.epoch_s } else { broadcast.epoch_s })
}

#[cfg(test)]
mod tests {
    use gnss_proto::LeapSeconds;
    use gnss_proto::record::GalileoEphemeris;

    use super::*;

    fn at_minute(minute: u32, e1b_health: u32) -> Broadcast {
        let (week, toe) = (1300 + minute / 10_080, minute % 10_080);
        Broadcast::new(GalileoEphemeris { week, toe, e1b_health, ..Default::default() }.into(), LeapSeconds::BUILT_IN)
    }

    #[test]
    fn a_month_in_either_order_leaves_the_last_three_days() {
        let (mut forwards, mut backwards) = (History::default(), History::default());
        for step in 0..=4320 {
            forwards.add(at_minute(10 * step, 0));
            backwards.add(at_minute(43_200 - 10 * step, 0));
        }
        let records = |history: &History| history.ephemerides().map(|kept| kept.record).collect::<Vec<_>>();
        assert_eq!(records(&forwards).len(), 144);
        assert_eq!(records(&forwards), records(&backwards));
        assert_eq!(forwards.newest().unwrap().record, at_minute(43_200, 0).record);
    }

    #[test]
    fn a_warning_is_not_thinned_out() {
        let mut history = History::default();
        [at_minute(0, 0), at_minute(10, 1), at_minute(20, 0)].into_iter().for_each(|record| history.add(record));
        assert!(!history.newest().unwrap().record.is_healthy());
    }
}
