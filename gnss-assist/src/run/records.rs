//! Getting a run's records for the judged time, which a server, a fix or the records themselves may change.

use gnss_predict::Forecast;
use gnss_proto::select::Omitted;
use gnss_proto::{GpsTime, Kind, Sat};

use super::inputs::Loaded;
use super::{Download, FixState, Run, Unfetched};
use crate::fetch::Purpose;
use crate::kept::LastFix;
use crate::time::{Data, Interval, JudgedClock, span};
use crate::{Error, Set, survey};

/// The sources are not read again for a time that has moved by less than this.
const SAME_TIME_S: f64 = 10.0;
/// A limit on how many times the records may change the verdict. More than once means that servers contradict each other.
const MAX_CHANGES_BY_DATA: u8 = 3;

/// What the sources are being gathered for.
#[derive(Clone, Copy, Debug)]
pub(super) struct Basis {
    time: GpsTime,
    is_in_doubt: bool,
    is_standby: bool,
}

impl Run {
    /// The next download, or `None` once the sources have been read. [`Self::next_task`] calls this; call it
    /// yourself only for a run that has no receiver, to get its [set](Self::set) or to [publish](Self::publish).
    pub fn next_download(&mut self) -> Result<Option<Box<Download>>, Error> {
        loop {
            if !self.is_basis_sound() {
                self.inputs.forget_downloads();
                self.fetcher.begin_again(self.basis.is_some_and(|old| !self.is_time_of(old)));
                (self.basis, self.loaded) = (Some(self.present_basis()), None);
            }
            let (forecast, clock) = (self.options.forecast()?, self.clock.clone());
            let purpose = self.purpose(&clock, forecast.as_ref());
            if let Some(download) = self.inputs.gather(&mut self.fetcher, &purpose)? {
                return Ok(Some(download));
            }
            let fresh = self.fetcher.fresh_survey(&purpose);
            let loaded = self.loaded.take().map_or_else(|| self.load(None), Ok)?;
            let mut all = fresh.clone();
            all.merge(&self.loaded.insert(loaded).survey);
            if let Some(download) = self.probe_for_a_rival(all.valid(), &purpose) {
                return Ok(Some(download));
            }
            if self.changes_by_data < MAX_CHANGES_BY_DATA {
                self.clock.hear_data(Data { valid: all.valid(), on_air: fresh.on_air() });
            }
            if self.is_basis_sound() {
                return self.conclude_reading().map(|()| None);
            }
            self.changes_by_data += 1;
        }
    }

    /// Takes a download back. `outcome` is the HTTP status of an answer that came whole, which is 200 for a
    /// caster's stream that was left or has ended.
    pub fn fetched(&mut self, download: Box<Download>, outcome: Result<u16, Unfetched>) {
        let (time, authority) = (download.server_time(), download.url().authority().to_owned());
        let has_records = self.fetcher.take(*download, outcome);
        if let Some(time) = time {
            self.clock.hear_server(&authority, time, has_records);
        }
    }

    /// The records, once [`Self::next_download`] has given `None`. It fails if every source did.
    pub fn set(&mut self) -> Result<&Set, Error> {
        let loaded = self.loaded.as_mut().ok_or_else(|| Error::Usage("the sources have not been read yet".into()))?;
        match &mut loaded.failure {
            Some(failure) => Err(std::mem::replace(failure, Error::NoData(failure.to_string()))),
            None => Ok(&loaded.set),
        }
    }

    /// The same for a caller that sends the time or acts on it. It also fails if the time is in doubt.
    pub fn set_to_send(&mut self) -> Result<&Set, Error> {
        let (doubt, set) = (self.clock.doubt(), self.set()?);
        doubt.map_or(Ok(set), |doubt| Err(Error::TimeInDoubt(doubt)))
    }

    fn purpose<'a>(&self, clock: &'a JudgedClock, forecast: Option<&'a Forecast>) -> Purpose<'a> {
        let mut criteria = clock.criteria();
        criteria.systems = self.options.systems;
        Purpose {
            clock,
            criteria,
            forecast,
            receiver: self.options.receiver.and_then(|receiver| receiver.bundle_name()),
            source_time: self.options.source_time.map(|time| time.to_gps(clock.leap())),
            is_offline: self.options.offline,
            is_metered: self.options.metered,
            is_standby: self.present_basis().is_standby,
        }
    }

    /// When clocks disagree, asks the server for the file of a losing clock's day. An archive has the file of any
    /// earlier day, so data for the winning clock proves nothing against a later clock. An earlier clock is tried
    /// only if there is no data for the winner.
    fn probe_for_a_rival(&mut self, valid: Option<Interval>, purpose: &Purpose<'_>) -> Option<Box<Download>> {
        let (start, mut rivals) = (self.clock.start(), self.clock.rivals());
        rivals
            .retain(|&time| !purpose.is_offline && (time > start || !valid.is_some_and(|valid| valid.contains(start))));
        let probe = |time| self.inputs.remotes().find_map(|remote| remote.probe(time, &mut self.fetcher, purpose));
        rivals.into_iter().find_map(probe)
    }

    fn present_basis(&self) -> Basis {
        let is_standby = self.options.metered && self.options.if_needed && self.fix_state() == Some(FixState::Yes);
        Basis { time: self.clock.start(), is_in_doubt: self.clock.doubt().is_some(), is_standby }
    }

    fn is_time_of(&self, basis: Basis) -> bool {
        basis.time.seconds_since(self.clock.start()).abs() <= SAME_TIME_S
    }

    /// Whether what was gathered still serves. It does not if the time has moved, if a doubt has been settled, or
    /// if the fix that made downloads needless has proved to be an old one.
    fn is_basis_sound(&self) -> bool {
        let (Some(old), now) = (self.basis, self.present_basis()) else { return false };
        let needs_more = (old.is_in_doubt && !now.is_in_doubt) || (old.is_standby && !now.is_standby);
        self.is_time_of(old) && !needs_more
    }

    /// Reads the sources for the judged time, or else for `time_of_data`.
    fn load(&mut self, time_of_data: Option<GpsTime>) -> Result<Loaded, Error> {
        let mut criteria = self.clock.criteria();
        criteria.at = time_of_data.unwrap_or(criteria.at);
        (criteria.systems, criteria.min_elevation_deg) = (self.options.systems, self.options.min_elevation_deg);
        self.remembered = self.usable_last_fix();
        // Without the time, a position does not tell which satellites are in view.
        criteria.position = self.position().filter(|_| time_of_data.is_none());
        let mut set = self.clock.set_for(criteria);
        set.set_source_time(self.options.source_time);
        if self.options.predicts() {
            set.predict(self.options.predict_days, self.options.derive_almanacs)?;
        }
        Ok(self.inputs.load(set, time_of_data.unwrap_or(self.clock.rough_date()), self.options.if_possible))
    }

    fn usable_last_fix(&self) -> Option<LastFix> {
        let is_wanted = self.options.position.is_none() && self.clock.doubt().is_none();
        let fix = self.state.as_ref()?.memory.last_fix.filter(|_| is_wanted)?;
        let age_s = self.clock.now().seconds_since(fix.time).abs();
        if age_s > self.options.max_position_age.as_secs_f64() {
            log::info!("the remembered position is {} old, and is not used", span(age_s));
            return None;
        }
        Some(fix)
    }

    fn conclude_reading(&mut self) -> Result<(), Error> {
        self.log_corrections();
        let takes_newest = self.clock.doubt().is_some() && !self.options.inject.send_time;
        if let Some(loaded) = self.loaded.as_ref().filter(|_| takes_newest && self.inputs.can_be_read_again()) {
            // The newest records are stale for certain if a later time is known to have passed.
            let time = loaded.survey.newest().max(self.clock.has_passed());
            if time.is_some_and(|time| time != loaded.set.criteria().at) {
                self.loaded = Some(self.load(time)?);
            }
        }
        // Any fit is made now, before a port is opened for the injection.
        if let Some(loaded) = self.loaded.as_ref().filter(|_| self.visit.is_none() && !self.present_basis().is_standby)
        {
            loaded.set.records().prepare();
        }
        Ok(())
    }

    pub(super) fn log_corrections(&mut self) {
        for correction in self.clock.corrections() {
            if !self.logged.contains(&correction) {
                log::warn!("{correction}");
                self.logged.push(correction);
            }
        }
    }
}

impl Loaded {
    /// The satellites that have a valid ephemeris, in view or not.
    fn valid_satellites(&self) -> Vec<Sat> {
        let selection = self.set.records().select_at(self.set.criteria().at);
        let valid = selection.decisions().iter().filter(|one| {
            one.record().kind() == Kind::Ephemeris && matches!(one.omitted, None | Some(Omitted::BelowHorizon { .. }))
        });
        valid.map(|one| one.record().sat()).collect()
    }

    pub(super) fn has_valid_orbits(&self) -> bool {
        self.set.records().has_opaque_orbits_at(self.set.criteria().at) || !self.valid_satellites().is_empty()
    }

    /// Whether a caster or a list has left the set with some satellites, but too few.
    pub(super) fn is_thin(&self) -> bool {
        let sats = if self.must_not_be_thin { self.valid_satellites() } else { Vec::new() };
        !sats.is_empty() && survey::is_thin(sats.into_iter(), self.set.criteria().systems)
    }
}
