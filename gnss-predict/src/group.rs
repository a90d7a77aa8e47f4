//! Satellites whose data ends at about the same time. They are checked against each other and
//! fitted together, and only when a record is first asked for.

use std::collections::BTreeMap;
use std::sync::OnceLock;

use gnss_proto::select::Omitted;
use gnss_proto::{Record, Sat};

use crate::fit::Broadcast;
use crate::fit::accuracy::Accuracy;
use crate::fit::clock::Clock;
use crate::fit::history::History;
use crate::fit::orbits::{self, FittedOrbit};
use crate::fit::screen::{SoundRecords, screen};
use crate::model::trajectory::Trajectory;
use crate::model::{DAY_S, HOUR_S};
use crate::output::ephemeris::{REACH_S, Source};
use crate::output::{NO_FIT, almanac};

/// The pole moves too little in this time to matter, and selection can still compare the records.
const SPREAD_S: f64 = 36.0 * HOUR_S;

/// How long before a satellite's newest record it can be predicted, to fill a gap in its data.
pub(crate) const LOOK_BACK_S: f64 = DAY_S;

type BySat<T> = BTreeMap<Sat, Result<T, Omitted>>;

#[derive(Clone, Debug)]
pub(crate) struct Group {
    members: Vec<Sat>,
    /// The newest record of any member.
    last: Broadcast,
    screened: OnceLock<BySat<SoundRecords>>,
    fitted: OnceLock<BySat<Fitted>>,
    almanacs: OnceLock<BySat<Record>>,
}

/// All that is needed to predict one satellite.
#[derive(Clone, Debug)]
pub(crate) struct Fitted {
    pub(crate) source: Source,
    pub(crate) accuracy: Accuracy,
}

impl Group {
    /// Divides the satellites that have an ephemeris into groups.
    pub(crate) fn divide(histories: &BTreeMap<Sat, History>) -> Vec<Self> {
        let mut newest: Vec<_> = histories.values().filter_map(History::newest).collect();
        newest.sort_by(|a, b| b.epoch_s.total_cmp(&a.epoch_s));
        let mut groups: Vec<Self> = Vec::new();
        for &last in newest {
            match groups.last_mut().filter(|group| group.last.epoch_s - last.epoch_s <= SPREAD_S) {
                Some(group) => group.members.push(last.record.sat()),
                None => {
                    let (screened, fitted, almanacs) = Default::default();
                    groups.push(Self { members: vec![last.record.sat()], last, screened, fitted, almanacs });
                }
            }
        }
        groups
    }

    pub(crate) fn contains(&self, sat: Sat) -> bool {
        self.members.contains(&sat)
    }

    /// A member's orbit and clock, for `horizon_s` after its newest record. All members are fitted
    /// together, and only when one is asked for that can be predicted.
    pub(crate) fn fitted(
        &self,
        sat: Sat,
        histories: &BTreeMap<Sat, History>,
        horizon_s: f64,
    ) -> Option<Result<&Fitted, Omitted>> {
        if let Err(reason) = self.records_to_fit(sat, histories)? {
            return Some(Err(reason));
        }
        let all = self.fitted.get_or_init(|| {
            let members = self.screened(histories).keys();
            let sound: Vec<_> = members.filter_map(|&sat| self.records_to_fit(sat, histories)?.ok()).collect();
            let fit = |(records, orbit): (&&SoundRecords, Result<FittedOrbit, Omitted>)| {
                (records.sat(), orbit.and_then(|orbit| Fitted::new(records, &orbit, horizon_s)))
            };
            sound.iter().zip(orbits::fit(&sound, self.last.epoch_s)).map(fit).collect()
        });
        Some(all.get(&sat)?.as_ref().map_err(|reason| *reason))
    }

    fn records_to_fit(&self, sat: Sat, histories: &BTreeMap<Sat, History>) -> Option<Result<&SoundRecords, Omitted>> {
        // Geostationary satellites manoeuvre every few weeks, mostly without warning.
        if sat.is_geostationary() {
            return Some(Err(Omitted::Geostationary));
        }
        let screened = self.screened(histories).get(&sat)?.as_ref().map_err(|reason| *reason);
        Some(screened.and_then(|records| records.recent_change.map_or(Ok(records), Err)))
    }

    /// Each member's derived almanac.
    pub(crate) fn almanacs(&self, histories: &BTreeMap<Sat, History>) -> &BySat<Record> {
        let derive = |records: &Result<SoundRecords, Omitted>| {
            let records = records.as_ref().map_err(|reason| *reason)?;
            // A change of orbit that screening lets through is too small to matter to an almanac.
            records
                .recent_change
                .filter(|change| !matches!(change, Omitted::Inconsistent { .. }))
                .map_or(Ok(()), Err)?;
            almanac::derive(records.newest(), &Clock::fit(records.all()).ok_or(NO_FIT)?)
        };
        self.almanacs
            .get_or_init(|| self.screened(histories).iter().map(|(&sat, records)| (sat, derive(records))).collect())
    }

    fn screened(&self, histories: &BTreeMap<Sat, History>) -> &BySat<SoundRecords> {
        self.screened.get_or_init(|| {
            let own: Vec<_> = self.members.iter().map(|sat| &histories[sat]).collect();
            self.members.iter().copied().zip(screen(&own, &self.last)).collect()
        })
    }
}

impl Fitted {
    fn new(records: &SoundRecords, fitted: &FittedOrbit, horizon_s: f64) -> Result<Self, Omitted> {
        let (newest, clock) = (*records.newest(), Clock::fit(records.all()).ok_or(NO_FIT)?);
        let first_s = clock.since_s.max(newest.epoch_s - LOOK_BACK_S);
        let trajectory = Trajectory::new(&fitted.orbit, first_s - REACH_S, newest.epoch_s + horizon_s + REACH_S);
        Ok(Self { accuracy: Accuracy::of(&newest, fitted, &clock), source: Source { newest, trajectory, clock } })
    }
}
