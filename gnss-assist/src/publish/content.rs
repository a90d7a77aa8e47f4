//! What a bundle holds, and whether a new one may replace it.

use std::collections::BTreeSet;

use gnss_codec::bundle::{self, Bundle};
use gnss_proto::{Kind, Record, Systems};

/// What a bundle holds, of the systems that are wanted.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Content {
    /// Its size.
    pub bytes: usize,
    /// Satellites that have an ephemeris.
    pub ephemerides: usize,
    /// Those that have a real one.
    pub real: usize,
    /// Those that have a predicted one. Within a slot a satellite may have both.
    pub predicted: usize,
    /// Satellites that have an almanac.
    pub almanacs: usize,
    /// Satellites that have an EPO record.
    pub epo: usize,
    /// Satellites that have one of u-blox's own predictions.
    pub ano: usize,
}

impl Content {
    /// Nothing, if `bytes` are no sound bundle.
    pub(super) fn of(bytes: &[u8], systems: Systems) -> Self {
        let Ok(bundle) = Bundle::parse(bytes) else { return Self::default() };
        let count = |counts: &dyn Fn(&bundle::Record<'_>) -> bool| {
            let sats = bundle.records().filter(counts).filter_map(|record| record.sat());
            let mut seen = BTreeSet::new();
            sats.filter(|&sat| systems.contains(sat.system()) && seen.insert(sat)).count()
        };
        Self {
            bytes: bytes.len(),
            ephemerides: count(&|record| record.kind() == Some(Kind::Ephemeris)),
            almanacs: count(&|record| record.kind() == Some(Kind::Almanac)),
            real: count(&|record| record.kind() == Some(Kind::Ephemeris) && !record.is_predicted()),
            predicted: count(&|record| record.kind() == Some(Kind::Ephemeris) && record.is_predicted()),
            epo: count(&|record| record.kind().is_none() && !record.is_predicted()),
            ano: count(&|record| record.kind().is_none() && record.is_predicted()),
        }
    }

    /// For a file of so many bytes that has one record for each satellite and kind.
    pub(super) fn of_records(records: &[Record], bytes: usize, systems: Systems) -> Self {
        let of = |kind| records.iter().filter(move |it| it.kind() == kind && systems.contains(it.sat().system()));
        let (ephemerides, almanacs) = (of(Kind::Ephemeris).count(), of(Kind::Almanac).count());
        let predicted = of(Kind::Ephemeris).filter(|record| record.is_predicted()).count();
        Self { bytes, ephemerides, real: ephemerides - predicted, predicted, almanacs, ..Self::default() }
    }

    /// `31 ephemerides (5 predicted)`, or `32 EPO records`.
    pub fn orbits(&self) -> String {
        let ephemerides =
            format!("{} {}", self.ephemerides, if self.ephemerides == 1 { "ephemeris" } else { "ephemerides" });
        let orbits = match (self.epo, self.predicted) {
            (0, 0) => ephemerides,
            (0, predicted) => format!("{ephemerides} ({predicted} predicted)"),
            (1, _) => "1 EPO record".into(),
            (epo, _) => format!("{epo} EPO records"),
        };
        if self.ano > 0 { format!("{orbits}, {} of u-blox's predictions", self.ano) } else { orbits }
    }

    /// Whether `new` shows that the sources have failed. A few satellites less is normal, and must
    /// be published, since that is how an unhealthy one is withdrawn.
    pub(super) fn is_better_than(&self, new: &Self, are_sources_whole: bool) -> bool {
        let is_failure = |old: usize, new: usize| (new == 0 && old > 0) || (!are_sources_whole && 2 * new < old);
        is_failure(self.ephemerides, new.ephemerides)
            || is_failure(self.real, new.real)
            || (2 * new.real < self.real && new.predicted > self.predicted)
            || is_failure(self.epo, new.epo)
            || is_failure(self.ano + self.ephemerides, new.ano + new.ephemerides)
    }
}
