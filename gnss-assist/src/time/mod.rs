//! The time, as one judge finds it from all its witnesses.
//!
//! A [`Run`](crate::run::Run) starts from a [`JudgedClock`], and adds what servers, the receiver, the data and
//! the state folder say. `docs/reference/unattended.md` has the rules.

mod host;
mod interval;
mod judge;
#[cfg(test)]
mod tests;
mod words;

use std::time::{Duration, SystemTime};

use gnss_proto::select::Criteria;
use gnss_proto::{GpsTime, LeapSeconds, UtcTime};
use gnss_transport::Uptime;
pub use host::Host;
pub(crate) use host::gps_time;
pub(crate) use interval::Interval;
pub(crate) use judge::Data;
use judge::{CLOCK_ACCURACY_S, Server, Verdict, Witnesses, is_unset, judge};
pub use words::{Doubt, Origin};

use crate::survey::LEAD_S;
use crate::{Clock, Set};

/// A fix is printed, and heard, up to this long after its instant.
const FIX_DELAY_S: i64 = 2;
/// A report that does not advance is taken as a present one if its time is this near.
const PRESENT_S: f64 = 15.0;

/// What one answer of a server said of the time.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ServerTime {
    pub(crate) date: SystemTime,
    /// How long the answer lay in a cache. Some caches renew `date` meanwhile, and some do not.
    pub(crate) age: Duration,
    /// The server read its clock between these two moments.
    pub(crate) asked: Uptime,
    pub(crate) heard: Uptime,
}

/// The judged time. It runs on, through a suspend too.
#[derive(Clone, Debug)]
pub struct JudgedClock {
    leap: LeapSeconds,
    /// The witnesses and the verdict are all of this moment.
    started: Uptime,
    host: Host,
    witnesses: Witnesses,
    verdict: Verdict,
    /// Roughly when an earlier run was. It is no witness, and only completes short week numbers.
    last_known: Option<GpsTime>,
}

impl JudgedClock {
    /// From the system's clock, which other witnesses may overrule.
    pub fn system(leap: LeapSeconds) -> Self {
        Self::of_host(Host::read(&leap), leap)
    }

    /// From a time that the user states. Nothing overrules it, and it is not remembered.
    pub fn stated(now: GpsTime, leap: LeapSeconds) -> Self {
        let mut clock = Self::system(leap);
        clock.hear(|witnesses| witnesses.stated = Some(now));
        clock
    }

    /// From any clock that other witnesses may overrule.
    pub fn of_host(host: Host, leap: LeapSeconds) -> Self {
        let witnesses = Witnesses {
            stated: None,
            host: host.time,
            host_was_restored: false,
            host_is_synchronised: host.is_synchronised,
            servers: Vec::new(),
            fix: None,
            data: Data::default(),
            remembered: None,
        };
        let (started, verdict) = (Uptime::now(), judge(&witnesses));
        Self { leap, started, host, witnesses, verdict, last_known: None }
    }

    /// The time when this clock was made. Records are selected for it, so that results repeat.
    pub fn start(&self) -> GpsTime {
        self.verdict.time
    }

    /// This moment. If there is a [doubt](Self::doubt), it is only the best guess.
    pub fn now(&self) -> GpsTime {
        self.start().plus_micros(self.micros_at(Uptime::now()))
    }

    /// The leap count that it was made with.
    pub fn leap(&self) -> &LeapSeconds {
        &self.leap
    }

    /// The witness whose time this is.
    pub fn origin(&self) -> Origin {
        self.verdict.origin
    }

    /// Why the time must not be sent, if it must not.
    pub fn doubt(&self) -> Option<Doubt> {
        self.verdict.doubt
    }

    /// The accuracy to tell a receiver. `own_ms` is that of this machine's clock or of a stated time; it
    /// holds unless another witness leaves more than 3 s open.
    pub fn accuracy_ms(&self, own_ms: u32) -> u32 {
        let Verdict { accuracy_s, origin, .. } = self.verdict;
        let is_own = matches!(origin, Origin::Host | Origin::Stated) && accuracy_s <= CLOCK_ACCURACY_S as f64;
        if is_own { own_ms } else { own_ms.max((accuracy_s * 1000.0).ceil() as u32) }
    }

    /// Every system, anywhere, at the start.
    pub fn criteria(&self) -> Criteria {
        let mut criteria = Criteria::new(self.start());
        criteria.leap = self.leap;
        criteria
    }

    /// An empty set for `criteria`, whose time runs on from theirs as this clock's does from its start.
    pub(crate) fn set_for(&self, criteria: Criteria) -> Set {
        Set::with_criteria(criteria, Clock::Since(self.started))
    }

    /// Takes what earlier runs knew. `last_run` has the boot in which this machine's clock counts as right.
    pub(crate) fn recall(&mut self, last_run: Option<(GpsTime, &str)>, has_passed: Option<GpsTime>) {
        let survives_a_boot = self.host.has_real_time_clock || self.host.is_synchronised;
        let was_restored = last_run.is_some_and(|(_, boot_id)| boot_id != self.host.boot_id) && !survives_a_boot;
        self.last_known = last_run.map(|(time, _)| time).max(has_passed);
        self.hear(|witnesses| (witnesses.host_was_restored, witnesses.remembered) = (was_restored, has_passed));
    }

    /// Each server has one vote. A later answer replaces it only by being exact, by having records, or by
    /// agreeing with this machine's clock. So a server that contradicts itself cannot move the time without end.
    pub(crate) fn hear_server(&mut self, authority: &str, time: ServerTime, has_data: bool) {
        let ServerTime { date, age, asked, heard } = time;
        // `Date` is in whole seconds.
        let stamp = Interval::around(gps_time(date, &self.leap), 0, 1 + age.as_secs() as i64);
        let interval = Interval {
            earliest: stamp.earliest.plus_micros(-self.micros_at(heard)),
            latest: stamp.latest.plus_micros(-self.micros_at(asked)),
        };
        let server = Server { authority: authority.into(), interval, has_data };
        let host = self.witnesses.host_interval();
        let quality = |server: &Server| (!server.interval.is_coarse(), server.has_data, server.interval.agrees(host));
        match self.witnesses.servers.iter().position(|known| known.authority == authority) {
            None => self.hear_clock(|witnesses| witnesses.servers.push(server)),
            Some(place) if quality(&server) > quality(&self.witnesses.servers[place]) => {
                self.hear_clock(|witnesses| witnesses.servers[place] = server);
            }
            Some(_) => {}
        }
    }

    /// Takes the time of a live fix that has just been heard.
    pub(crate) fn hear_fix(&mut self, printed: UtcTime) {
        let interval = self.fix_at_start(printed);
        self.hear_clock(|witnesses| witnesses.fix = Some(interval));
    }

    /// Call it only once the sources have been fetched for the present verdict.
    pub(crate) fn hear_data(&mut self, data: Data) {
        self.hear(|witnesses| witnesses.data = data);
    }

    /// A daily file that was asked for by a wrong clock would support that clock. So the data counts as a witness
    /// again only after the sources have been fetched for the new verdict.
    fn hear_clock(&mut self, change: impl FnOnce(&mut Witnesses)) {
        self.witnesses.data.on_air = None;
        self.hear(change);
    }

    fn hear(&mut self, change: impl FnOnce(&mut Witnesses)) {
        change(&mut self.witnesses);
        self.verdict = judge(&self.witnesses);
    }

    /// The time of a fix that has just been heard, as of this clock's start.
    pub(crate) fn fix_at_start(&self, printed: UtcTime) -> Interval {
        Interval::around(printed.to_gps(&self.leap), 0, FIX_DELAY_S).plus_micros(-self.micros_at(Uptime::now()))
    }

    /// Whether a result of [`Self::fix_at_start`] is of the present.
    pub(crate) fn is_present(&self, fix: Interval) -> bool {
        let fix = judge::without_rollover(fix, &[self.start()]);
        self.doubt().is_none() && fix.earliest.seconds_since(self.start()).abs() <= PRESENT_S
    }

    /// Whether the other witnesses have shown a live fix to be of another time.
    pub(crate) fn rejects_the_fix(&self) -> bool {
        let is_refuted = self.origin() == Origin::Receiver && self.doubt().is_some();
        is_refuted || self.verdict.dissenters.iter().any(|&(origin, _)| origin == Origin::Receiver)
    }

    /// The date to remember a fix by. A stated time may be mistyped, so it dates no fix that has its own.
    pub(crate) fn date_of_fix(&self, printed: Option<UtcTime>) -> GpsTime {
        let own = printed.map(|time| Interval::around(time.to_gps(&self.leap), 0, 0));
        let own = own.map(|own| judge::without_rollover(own, &[self.now()]).earliest);
        own.filter(|&time| !is_unset(time)).unwrap_or_else(|| self.now())
    }

    /// The start by each clock that is hours from the verdict, unless two clocks have outvoted it.
    pub(crate) fn rivals(&self) -> Vec<GpsTime> {
        let offsets_s = self.verdict.dissenters.iter().map(|&(_, ahead_s)| ahead_s as i64);
        let far = offsets_s.filter(|offset_s| offset_s.abs() > LEAD_S && self.verdict.supporters.len() == 1);
        far.map(|offset_s| self.start().plus_seconds(offset_s)).collect()
    }

    /// Whether two clocks agree on the time.
    pub(crate) fn is_agreed(&self) -> bool {
        self.doubt().is_none() && self.verdict.supporters.len() > 1
    }

    /// Whether the time rests on more than an unsynchronised clock of this machine.
    pub(crate) fn is_checked(&self) -> bool {
        self.doubt().is_none() && (self.verdict.supporters != [Origin::Host] || self.host.is_synchronised)
    }

    pub(crate) fn boot_id(&self) -> &str {
        &self.host.boot_id
    }

    pub(crate) fn is_host_right(&self) -> bool {
        self.doubt().is_none() && self.verdict.supporters.contains(&Origin::Host)
    }

    /// Whether two other clocks agree that this machine's is wrong.
    pub(crate) fn is_host_outvoted(&self) -> bool {
        self.is_agreed() && !self.is_host_right()
    }

    /// The latest time that two witnesses say has passed, in this run or an earlier one. Two clocks that
    /// agree replace the memory, since they have outvoted it if it is later.
    pub(crate) fn has_passed(&self) -> Option<GpsTime> {
        self.verdict.has_passed.max(self.witnesses.remembered.filter(|_| !self.is_agreed()))
    }

    /// A date that is right to within nine years, as short week numbers need, even if no clock is set.
    pub(crate) fn rough_date(&self) -> GpsTime {
        let fallback = self.last_known.unwrap_or(GpsTime::from_date(LeapSeconds::EXPIRY, 0));
        if is_unset(self.start()) && self.doubt().is_some() { fallback } else { self.start() }
    }

    /// A sentence for each clock that has been overruled.
    pub(crate) fn corrections(&self) -> Vec<String> {
        let (right, time) = (self.origin(), utc_seconds(self.start(), &self.leap));
        if matches!(right, Origin::Stated) || matches!(self.doubt(), Some(Doubt::NotSet | Doubt::Restored)) {
            return Vec::new();
        }
        let mut wrong = self.verdict.dissenters.clone();
        if !self.verdict.supporters.contains(&Origin::Host) && wrong.iter().all(|&(one, _)| one != Origin::Host) {
            wrong.push((Origin::Host, self.host.time.seconds_since(self.start())));
        }
        let sentence = |(origin, ahead_s): (Origin, f64)| {
            let error = match ahead_s > 0.0 {
                _ if origin == Origin::Host && is_unset(self.host.time) => "not set".into(),
                true => format!("{} ahead of {right}", span(ahead_s)),
                false => format!("{} behind {right}", span(-ahead_s)),
            };
            let wrong = if origin == right { "another server's Date".into() } else { origin.to_string() };
            let using = if self.doubt().is_none() { format!("; using {right}, {time}") } else { String::new() };
            format!("{wrong} is {error}{using}")
        };
        wrong.into_iter().map(sentence).collect()
    }

    fn micros_at(&self, moment: Uptime) -> i64 {
        moment.as_micros() as i64 - self.started.as_micros() as i64
    }
}

/// `40 s`, `8.0 hours`.
pub(crate) fn span(seconds: f64) -> String {
    match seconds {
        ..3600.0 => format!("{seconds:.0} s"),
        ..172_800.0 => format!("{:.1} hours", seconds / 3600.0),
        _ => format!("{:.0} days", seconds / 86_400.0),
    }
}

/// For showing: without the fraction of a second.
#[doc(hidden)]
pub fn utc_seconds(time: GpsTime, leap: &LeapSeconds) -> UtcTime {
    time.plus_micros(-i64::from(time.subsec_micros())).to_utc(leap)
}
