//! The EPO records that a set holds for MediaTek and Airoha receivers.

use std::collections::BTreeMap;

use gnss_proto::{GpsTime, Sat, System};

use super::Assistance;
use crate::shared::epo::{Record, SET_DURATION_S, Unusable};

/// Its name in warnings and errors.
pub(super) const EPO: &str = "an EPO file for MediaTek and Airoha receivers";
/// Enough for the longest file, 30 days of two systems. It bounds the memory to about 1 MiB.
const MAX_SETS: usize = 256;

/// By their start and system.
#[derive(Clone, Debug, Default)]
pub(super) struct EpoSets(BTreeMap<(GpsTime, System), EpoSet>);

#[derive(Clone, Debug)]
struct EpoSet {
    file_start: GpsTime,
    records: BTreeMap<Sat, Record>,
}

impl EpoSets {
    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

impl Assistance {
    /// Offers an EPO record from a file whose first set begins at `file_start`. Where files overlap,
    /// the one that begins later is used, since it is the fresher prediction. Of very many sets,
    /// those furthest from the reference time are forgotten.
    pub fn offer_epo(&mut self, record: Record, file_start: GpsTime) {
        let (at, sets) = (self.criteria().at, &mut self.extras.epo.0);
        let empty = || EpoSet { file_start, records: BTreeMap::new() };
        let set = sets.entry((record.start(), record.sat().system())).or_insert_with(empty);
        if file_start > set.file_start {
            *set = empty();
        }
        if file_start == set.file_start {
            set.records.insert(record.sat(), record);
        }
        if sets.len() > MAX_SETS {
            let distance_s = |start: GpsTime| (start.seconds() - at.seconds()).abs();
            let furthest = sets.keys().copied().max_by_key(|&(start, _)| distance_s(start));
            furthest.and_then(|key| sets.remove(&key));
        }
    }

    /// The EPO records of the wanted systems that are valid at `at`, one for each satellite.
    pub fn epo_at(&self, at: GpsTime) -> Result<Vec<Record>, Unusable> {
        let wanted = self.extras.epo.0.iter().filter(|((_, system), _)| self.criteria().systems.contains(*system));
        let valid = wanted.clone().filter(|((start, _), _)| (*start..start.plus_seconds(SET_DURATION_S)).contains(&at));
        let mut records = BTreeMap::<Sat, Record>::new();
        valid.for_each(|(_, set)| records.extend(&set.records));
        if records.is_empty() {
            return Err(Unusable::of(wanted.map(|(&(start, _), _)| start), at));
        }
        Ok(records.into_values().collect())
    }
}
