//! What a download, new or kept, is good for.

use std::collections::BTreeSet;
use std::sync::Arc;

use gnss_codec::assistance::Assistance;
use gnss_codec::source::{self, Item};
use gnss_predict::Forecast;
use gnss_proto::select::{Criteria, Predictor};
use gnss_proto::{GpsTime, Kind, Sat};

use super::download::Transfer;
use super::list::Content;
use crate::part::Part;
use crate::survey::Survey;
use crate::time::JudgedClock;

/// What the downloads of one run are wanted for.
#[derive(Clone, Copy)]
pub(crate) struct Purpose<'a> {
    pub(crate) clock: &'a JudgedClock,
    /// Without a position, since a kept download must serve anywhere.
    pub(crate) criteria: Criteria,
    /// A download that predictions can be fitted to is used and kept, though it is stale.
    pub(crate) forecast: Option<&'a Forecast>,
    /// The start of the receiver's bundles' names.
    pub(crate) receiver: Option<&'static str>,
    pub(crate) source_time: Option<GpsTime>,
    pub(crate) is_offline: bool,
    pub(crate) is_metered: bool,
    /// The receiver has a fix, so the downloads are only for a later run.
    pub(crate) is_standby: bool,
}

/// What one file holds.
#[derive(Debug, Default)]
pub(super) struct Contents {
    pub(super) survey: Survey,
    /// Each satellite and GPS hour that has a real ephemeris, or begins an opaque orbit.
    pub(super) hours: BTreeSet<(Sat, i64)>,
    is_sound: bool,
    /// This member and those below count only what is valid at the reference time.
    pub(super) ephemerides: usize,
    has_almanacs: bool,
    has_opaque_orbits: bool,
    has_ionosphere: bool,
    pub(super) can_predict: bool,
}

impl Contents {
    pub(super) fn of(part: &Part, purpose: &Purpose<'_>) -> Self {
        let (criteria, mut this) = (&purpose.criteria, Self::default());
        // Without the time there is no telling how far a prediction would have to reach.
        let mut forecast = purpose.forecast.filter(|_| purpose.clock.doubt().is_none()).cloned();
        let mut takes = |item: &Item<'_>| {
            let is_taken = part.dating.takes(item, criteria, &mut this.survey);
            let orbit = match item {
                Item::Record(entry) if entry.record().kind() == Kind::Ephemeris && !entry.is_predicted() => {
                    Some((entry.record().sat(), entry.record().epoch(&criteria.leap)))
                }
                _ => item.opaque_orbit().map(|(sat, start, _)| (sat, start)),
            };
            if let Some((sat, time)) = orbit.filter(|(sat, _)| is_taken && criteria.systems.contains(sat.system())) {
                this.hours.insert((sat, time.seconds() / 3600));
                if let (Some(forecast), Item::Record(entry)) = (&mut forecast, item) {
                    forecast.offer(entry.record(), criteria);
                }
            }
            is_taken
        };
        let (mut set, options) = (Assistance::new(*criteria), part.dating.options(criteria, purpose.source_time));
        let summary =
            part.open().ok().and_then(|file| source::load_filtered(file, &options, &mut set, &mut takes).ok());
        let Some(summary) = summary else { return Self::default() };
        let selection = set.select_at(criteria.at);
        let ephemerides = selection.chosen().iter().filter(|one| one.record().kind() == Kind::Ephemeris).count();
        Self {
            is_sound: summary.problem_count == 0,
            ephemerides,
            has_almanacs: selection.chosen().len() > ephemerides,
            has_opaque_orbits: set.has_opaque_orbits_at(criteria.at),
            has_ionosphere: set.parameters_at(criteria.at).ionosphere.is_some(),
            can_predict: forecast.is_some_and(|forecast| forecast.last_time() >= Some(criteria.at)),
            ..this
        }
    }
}

/// A download with what it holds.
#[derive(Clone, Debug)]
pub(super) struct Candidate {
    pub(super) transfer: Transfer,
    pub(super) contents: Arc<Contents>,
    /// What its source is asked for; `None` for anything.
    pub(super) wanted: Option<Content>,
}

impl Candidate {
    /// Whether it has what is wanted, valid at the reference time.
    pub(super) fn serves_now(&self) -> bool {
        let Contents { ephemerides, has_almanacs, has_opaque_orbits, has_ionosphere, .. } = *self.contents;
        match self.wanted {
            None => ephemerides > 0 || has_opaque_orbits || has_almanacs,
            Some(Content::Orbits) => ephemerides > 0 || has_opaque_orbits,
            Some(Content::Ionosphere) => has_ionosphere,
            Some(Content::Almanacs) => has_almanacs,
        }
    }

    pub(super) fn is_usable(&self) -> bool {
        self.serves_now() || self.contents.can_predict
    }

    /// Ranks downloads. Being valid now counts before being sound, since a server's file may have a bad record
    /// every day.
    pub(super) fn standing(&self) -> (bool, bool, bool) {
        let is_sound = self.contents.is_sound && self.transfer.cut.is_none();
        (self.serves_now(), self.is_usable(), self.is_usable() && is_sound)
    }

    pub(super) fn checksum(&self) -> &str {
        &self.transfer.content.entry.checksum
    }
}
