//! The end of a run: what it remembers, whether it succeeded, and what would have helped.

use std::fmt;

use gnss_predict::Forecast;
use gnss_proto::GpsTime;
use gnss_proto::time::DAY_S;
use gnss_transport::ErrorKind;

use super::visit::Heard;
use super::{FixState, Run, Visit};
use crate::Error;
use crate::kept::LastRun;
use crate::time::{Doubt, Origin};

/// A run that did not fail.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Completion {
    /// All was done.
    Whole,
    /// A source failed or was damaged, a record was not stored, or the state could not be read or written.
    InPart,
}

/// Why a run could do less than it might, and what would help.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Advice {
    /// The run had no source.
    NoSource,
    /// It had no EPO for a receiver that takes orbits only from an EPO file.
    NeedsEpo,
    /// It was offline, and no download is kept.
    NothingKept,
    /// It was offline, and what is kept is too old. Prediction would have helped.
    TooOld,
    /// The same, but prediction would not have helped.
    TooOldToPredict,
    /// With `if_possible`, nothing was sent because of this doubt.
    TimeInDoubt(Doubt),
    /// A caster or a list of servers brought too few satellites. The run is partial.
    Thin,
}

impl fmt::Display for Advice {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::NoSource => "there is no source, so no orbits are sent",
            Self::NeedsEpo => {
                "no orbits are sent: this receiver takes them only from the vendor's EPO file, which no public source has"
            }
            Self::NothingKept => "no download is kept yet, so no orbits are sent until a run has had a network",
            Self::TooOld => "no kept orbit is still valid, so none is sent until a run has had a network",
            Self::TooOldToPredict => "the kept orbits are too old to predict from, so none is sent until a run has had a network",
            Self::TimeInDoubt(doubt) => return Error::TimeInDoubt(*doubt).fmt(formatter),
            Self::Thin => "the set is thin: it has too few satellites for a quick fix",
        })
    }
}

impl Run {
    /// What to tell the user. Ask before [`Self::finish`].
    pub fn advice(&self) -> Vec<Advice> {
        let Some(loaded) = &self.loaded else { return Vec::new() };
        let was_needed =
            matches!(self.visit, Some(Visit::Injected(..))) || matches!(self.failure, Some(Error::NoData(_)));
        let takes_orbits = self.options.receiver.is_none_or(|receiver| receiver.bundle_name().is_some());
        let needs_epo = self.options.receiver.is_some_and(|receiver| receiver.epo_writer().is_some());
        let reach_s = f64::from(Forecast::DEFAULT_DAYS) * DAY_S as f64;
        let is_within_reach =
            |newest: Option<GpsTime>| newest.is_some_and(|time| self.clock.start().seconds_since(time) < reach_s);
        let is_offline = self.options.offline;
        let advice = match &self.failure {
            Some(Error::TimeInDoubt(doubt)) => self.options.if_possible.then_some(Advice::TimeInDoubt(*doubt)),
            _ if !was_needed || !takes_orbits => None,
            _ if needs_epo && !loaded.survey.has_epo() && (self.inputs.is_empty() || loaded.survey.has_orbits()) => {
                Some(Advice::NeedsEpo)
            }
            _ if is_offline && self.inputs.is_nothing_kept() => Some(Advice::NothingKept),
            _ if self.inputs.is_empty() => Some(Advice::NoSource),
            _ if !is_offline || !loaded.survey.has_orbits() || loaded.has_valid_orbits() => None,
            _ if self.options.predict_days > 0 || !is_within_reach(loaded.survey.newest_ephemerides()) => {
                Some(Advice::TooOldToPredict)
            }
            _ => Some(Advice::TooOld),
        };
        advice.into_iter().chain(loaded.is_thin().then_some(Advice::Thin)).collect()
    }

    /// Whether the sources were read without a fault.
    pub fn are_sources_whole(&self) -> bool {
        self.loaded.as_ref().is_none_or(|loaded| loaded.is_whole && loaded.failure.is_none() && !loaded.is_thin())
    }

    /// Whether the receiver needed nothing, or its injection [is complete](crate::Report::is_complete).
    pub fn is_complete(&self) -> bool {
        let has_sources = self.loaded.as_ref().is_none_or(|loaded| loaded.failure.is_none());
        match &self.visit {
            Some(Visit::Injected(_, injection)) => {
                has_sources && self.failure.is_none() && injection.report.is_complete()
            }
            visit => has_sources && matches!(visit, Some(Visit::NotNeeded)),
        }
    }

    /// Saves the state and leaves it to the next run. It fails if the receiver did, or if that needed records
    /// and every source failed. A run that is dropped instead keeps only its downloads.
    pub fn finish(&mut self) -> Result<Completion, Error> {
        if self.visit.is_none() {
            self.give_up_receiver(Error::Usage("the run was finished before its last task".into()));
        }
        self.log_corrections();
        let is_stale =
            |advice: &Advice| matches!(advice, Advice::NothingKept | Advice::TooOld | Advice::TooOldToPredict);
        let has_nothing_fresh = self.advice().iter().any(is_stale);
        let is_excused = |failure: &Error| match failure {
            Error::TimeInDoubt(_) => true,
            Error::NoData(_) => has_nothing_fresh,
            Error::Session(error) => error.kind() == ErrorKind::NoData && has_nothing_fresh,
            _ => false,
        };
        let is_excused = self.options.if_possible && self.failure.as_ref().is_some_and(is_excused);
        let was_injected = matches!(self.visit, Some(Visit::Injected(..)));
        let is_whole = self.are_sources_whole() && (!was_injected || is_excused || self.is_complete());
        let is_whole = self.save_state() && is_whole && !self.fetcher.has_fault;
        let failure = self.failure.take().filter(|_| !is_excused);
        match (failure, self.loaded.as_mut().and_then(|loaded| loaded.failure.take())) {
            (None, Some(of_sources)) if was_injected => Err(of_sources),
            (failure, of_sources) => {
                of_sources.inspect(|failure| log::error!("{failure}"));
                failure.map_or(Ok(if is_whole { Completion::Whole } else { Completion::InPart }), Err)
            }
        }
    }

    /// False if there was a fault in the state.
    fn save_state(&mut self) -> bool {
        let (has_fix, clock) = (self.fix_state() == Some(FixState::Yes), &self.clock);
        let Some(mut state) = self.state.take() else { return true };
        if let (Some(Heard::Fix(.., last_fix)), true, None) = (self.heard, has_fix, clock.doubt()) {
            state.memory.last_fix = Some(last_fix);
        }
        let boot_id = match &state.memory.last_run {
            _ if clock.is_host_outvoted() => Some(""),
            // The first run has no reason to think that the clock was restored, and later ones must see a boot.
            None if clock.doubt().is_none() && clock.origin() != Origin::Stated => Some(clock.boot_id()),
            _ => clock.is_host_right().then(|| clock.boot_id()),
        };
        if let Some(boot_id) = boot_id {
            state.memory.last_run = Some(LastRun { time: clock.now(), boot_id: boot_id.into() });
        }
        let is_note_lost = self.options.note_only && has_fix && state.is_read_only();
        state.memory.has_passed = clock.has_passed();
        let receiver = self.options.receiver.and_then(|receiver| receiver.bundle_name());
        let in_use: Vec<_> = self.inputs.remotes().flat_map(|remote| remote.kept_names(receiver)).collect();
        state.close(&in_use) && !is_note_lost
    }
}
