//! All that `inject` settles apart from the receiver: the time, the position, the records and the state.

use std::time::Duration;

use gnss_assist::Set;
use gnss_codec::assistance::Assistance;
use gnss_proto::select::Criteria;
use gnss_proto::{GpsTime, LeapSeconds, Position};
use gnss_transport::Fix;

use crate::args::{Inject, Source};
use crate::clock::{Clock, Origin, span, utc_seconds};
use crate::exit::{Done, Result, Stop};
use crate::host;
use crate::sources::{self, Downloads, Inputs};
use crate::state::{LastFix, LastRun, State};

/// How long a run that may download waits for another to leave the state.
const LOCK_WAIT: Duration = Duration::from_secs(60);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum FixState {
    Yes,
    No,
    /// The receiver prints no report that we can read.
    Unknown,
}

impl FixState {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Yes => "yes",
            Self::No => "no",
            Self::Unknown => "unknown",
        }
    }
}

pub(super) struct Preparation<'a> {
    args: &'a Inject,
    pub(super) clock: Clock,
    state: Option<State>,
    downloads: Downloads<'a>,
    inputs: Inputs,
    /// The records, or why every source failed.
    loaded: Result<(Set, Done), String>,
    /// The position that the records were chosen for.
    pub(super) position: Option<Position>,
    /// When the receiver was at `position`, if that is a remembered one.
    position_time: Option<GpsTime>,
    /// What the receiver said of its fix, if it was asked.
    pub(super) fix_state: Option<FixState>,
    /// The receiver has changed the time since the sources were read.
    is_outdated: bool,
}

impl<'a> Preparation<'a> {
    /// Fetches and reads the sources. It fails on wrong usage, but not because a source does.
    pub(super) fn new(args: &'a Inject, mut clock: Clock) -> Result<Self> {
        let mut downloads = Downloads::for_selection(&args.network, &args.selection);
        downloads.is_offline = args.unattended.offline;
        let wait = if downloads.is_offline { Duration::ZERO } else { LOCK_WAIT };
        let state = args.unattended.state.as_ref().map(|folder| State::open(folder, wait));
        let mut inputs = Inputs::new(&args.sources);
        if let Some(state) = &state {
            downloads.keep_in(state);
            if let Some(last_run) = &state.memory.last_run {
                recall(&mut clock, last_run, host::boot_id(), host::clock_survives_a_boot());
            }
            if downloads.is_offline && args.sources.is_empty() {
                inputs = Inputs::kept_in(state, &downloads);
                if inputs.is_empty() {
                    log::warn!("--offline, and no download is kept yet, so there are no records to send");
                }
            }
        }
        if inputs.is_empty() && args.no_time {
            return Err(Stop::Usage("without a source, --no-time leaves nothing to send".into()));
        }
        let loaded = Ok((clock.set_for(clock.criteria()), Done::Fully));
        let mut this = Self {
            args,
            clock,
            state,
            downloads,
            inputs,
            loaded,
            position: None,
            position_time: None,
            fix_state: None,
            is_outdated: true,
        };
        if this.is_unattended() || this.clock.doubt().is_some() {
            this.inputs.copy_streams(&this.downloads)?;
        }
        this.refresh()?;
        Ok(this)
    }

    fn is_unattended(&self) -> bool {
        self.args.unattended.if_needed || self.state.is_some()
    }

    /// Whether to ask the receiver for its fix. If that corrects the time, the sources are read again.
    pub(super) fn wants_fix(&self) -> bool {
        self.is_unattended() || (self.clock.doubt().is_some() && self.inputs.can_be_read_again())
    }

    /// Checks the time by the fix, and remembers its position.
    pub(super) fn note(&mut self, fix: &Fix) {
        self.is_outdated |= fix.time.is_some_and(|time| self.clock.check_by_receiver(time));
        if let (Some(state), None) = (&mut self.state, self.clock.doubt()) {
            let time = fix.time.and_then(|time| self.clock.plausible(time)).unwrap_or_else(|| self.clock.now());
            state.memory.last_fix = Some(LastFix { time, position: fix.position });
        }
    }

    /// Fetches and reads the sources, unless that has been done for the time as it now stands.
    pub(super) fn refresh(&mut self) -> Result<()> {
        if !std::mem::take(&mut self.is_outdated) {
            return Ok(());
        }
        self.inputs.fetch(&self.downloads, self.args.selection.filter.systems, &mut self.clock)?;
        let was_certain = self.clock.doubt().is_none();
        self.load()?;
        let mut clock = self.clock;
        clock.check_by_records(self.assistance());
        self.clock = clock;
        // The records were chosen for a time that they have just put in doubt.
        if was_certain && self.clock.doubt().is_some() && self.args.no_time && self.inputs.can_be_read_again() {
            self.load()?;
        }
        Ok(())
    }

    /// Reads the sources for the present time or, if that is in doubt, for the time of their newest records.
    fn load(&mut self) -> Result<()> {
        let mut criteria = sources::criteria(&self.args.selection, &self.clock);
        self.position_time = None;
        if self.clock.doubt().is_none() {
            if let Some(fix) = criteria.position.is_none().then(|| self.remembered_fix()).flatten() {
                (criteria.position, self.position_time) = (Some(fix.position), Some(fix.time));
            }
        } else {
            // Without the time, a position does not tell which satellites are in view.
            (criteria.at, criteria.position) = (self.time_of_the_data(criteria), None);
        }
        self.position = criteria.position;
        self.loaded = match self.inputs.load(self.clock.set_for(criteria), &self.args.selection.prediction) {
            Err(Stop::Failed(message)) => Err(message),
            result => Ok(result?),
        };
        Ok(())
    }

    fn age_s(&self, time: GpsTime) -> f64 {
        self.clock.now().seconds_since(time).abs()
    }

    /// How old the position is, if it is a remembered one.
    pub(super) fn position_age_s(&self) -> Option<f64> {
        self.position_time.map(|time| self.age_s(time))
    }

    fn remembered_fix(&self) -> Option<LastFix> {
        let fix = self.state.as_ref()?.memory.last_fix?;
        let age_s = self.age_s(fix.time);
        if age_s > f64::from(self.args.unattended.max_position_age) * 3600.0 {
            log::info!("the remembered position is {} old, and is not used", span(age_s));
            return None;
        }
        Some(fix)
    }

    /// The reference time when the real one is not known: that of the newest records, unless the
    /// last run shows that it is later.
    fn time_of_the_data(&self, mut criteria: Criteria) -> GpsTime {
        // Short week numbers need a date that is right to within nine years.
        criteria.at = self.clock.last_known().unwrap_or(GpsTime::from_date(LeapSeconds::EXPIRY, 0));
        self.inputs.newest_time(&criteria).max(self.clock.last_known()).unwrap_or(criteria.at)
    }

    /// `None` if there is no source, or all of them failed.
    pub(super) fn assistance(&self) -> Option<&Assistance> {
        self.loaded_set().map(Set::records)
    }

    fn loaded_set(&self) -> Option<&Set> {
        self.loaded.as_ref().ok().map(|(set, _)| set).filter(|set| !set.is_untouched())
    }

    /// What to send. Without records, that is a set which has only the time.
    pub(super) fn set(&self) -> Set {
        self.loaded_set().cloned().unwrap_or_else(|| self.clock.set_for(self.clock.criteria()))
    }

    /// Why every source failed, if they did.
    pub(super) fn failure(&self) -> Option<&str> {
        self.loaded.as_ref().err().map(String::as_str)
    }

    /// Fails if the time is needed and in doubt. Records are not sent then either, since they may be stale.
    pub(super) fn require_time(&self) -> Result<()> {
        if !self.args.no_time {
            let advice = "set the clock, give the time with --at, or send the newest records alone with --no-time";
            return self.clock.require_certain(advice);
        }
        let criteria = self.assistance().map(Assistance::criteria);
        if let Some((doubt, Criteria { at, leap, .. })) = self.clock.doubt().zip(criteria) {
            log::warn!("{doubt}; the records are chosen for {}, and may be stale", utc_seconds(*at, leap));
        }
        Ok(())
    }

    /// Saves the state, and says whether it and the sources were whole.
    pub(super) fn finish(self) -> Done {
        let done = self.loaded.map_or(Done::InPart, |(_, done)| done);
        let Some(mut state) = self.state else { return done };
        // A mistyped `--at` must not make later runs doubt a clock that is right.
        if self.clock.doubt().is_none() && self.clock.origin() != Origin::At {
            let (time, before) = (self.clock.now(), state.memory.last_run.as_ref().and_then(|run| run.confirmed));
            let confirmed = if self.clock.is_confirmed() { Some(time) } else { before };
            state.memory.last_run = Some(LastRun { time, boot_id: host::boot_id(), confirmed });
        }
        let name = |source: &Source| if let Source::Url(url) = source { Some(url.file_name()) } else { None };
        done.max(state.close(&self.args.sources.iter().filter_map(name).collect::<Vec<_>>()))
    }
}

fn recall(clock: &mut Clock, last_run: &LastRun, boot_id: Option<String>, clock_survives_a_boot: bool) {
    clock.recall(last_run.time, last_run.confirmed);
    if last_run.boot_id != boot_id && !clock_survives_a_boot {
        clock.raise_doubt("this machine has no real-time clock, and nothing has confirmed its time since it booted");
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_clock_that_was_restored_from_a_file_at_boot_is_doubted() {
        let last_run = LastRun { time: GpsTime::from_week(2450, 0), boot_id: Some("first".into()), confirmed: None };
        let is_doubted = |(boot_id, has_rtc): (&str, bool)| {
            let mut clock = Clock::of_host(last_run.time.plus_seconds(600), LeapSeconds::BUILT_IN);
            recall(&mut clock, &last_run, Some(boot_id.into()), has_rtc);
            clock.doubt().is_some()
        };
        assert_eq!([("first", false), ("second", true), ("second", false)].map(is_doubted), [false, false, true]);
    }
}
