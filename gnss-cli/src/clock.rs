//! The tool's one reading of the time, and how far it can be trusted.

use std::time::{Duration, SystemTime, UNIX_EPOCH};

use gnss_assist::{Set, Uptime};
use gnss_codec::assistance::Assistance;
use gnss_proto::select::{Criteria, Omitted};
use gnss_proto::{GpsTime, Kind, LeapSeconds, UtcTime};

use crate::args::At;
use crate::exit::{Result, Stop};
use crate::host;

/// Two clocks that are this close agree. A server's `Date` is in whole seconds, and takes a while to come.
const TOLERANCE_S: f64 = 10.0;
/// A clock that NTP keeps is believed against a server that is off by less than this.
const SERVER_DRIFT_S: f64 = 600.0;

/// Where the time comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    Host,
    At,
    Server,
    Receiver,
}

impl Origin {
    /// For JSON.
    pub(crate) fn name(self) -> &'static str {
        ["host", "at", "server", "receiver"][self as usize]
    }

    pub(crate) fn words(self) -> &'static str {
        ["this machine's clock", "--at", "the server's Date", "the receiver's fix"][self as usize]
    }
}

/// What a server said the time was.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(not(feature = "network"), allow(dead_code))]
pub(crate) struct ServerTime {
    pub(crate) date: SystemTime,
    /// How long the answer lay in a cache. Some caches renew `date` meanwhile, and some do not.
    pub(crate) age: Duration,
    pub(crate) heard: Uptime,
}

/// The reference time, which runs on from `--at`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Clock {
    /// The time when the tool started. Records are selected for it, so that results repeat.
    start: GpsTime,
    pub(crate) leap: LeapSeconds,
    started: Uptime,
    origin: Origin,
    /// Why the time may be wrong. A time in doubt is never sent.
    doubt: Option<&'static str>,
    /// A server or a fix has confirmed or corrected it, so other servers are not asked.
    is_checked: bool,
    /// The server's time replaced this machine's, which was not in doubt. A valid record must support it.
    is_disputed: bool,
    /// How far it is from a server's time that was near enough to confirm it.
    disagreement: Duration,
    /// The time of the last run, which may have had nothing but this machine's clock.
    last_known: Option<GpsTime>,
    /// The last time that a server or a fix confirmed. No server is believed that says an earlier one.
    last_confirmed: Option<GpsTime>,
}

impl Clock {
    pub(crate) fn new(at: At, leap: LeapSeconds) -> Self {
        match at {
            At::Utc(time) => Self { origin: Origin::At, doubt: None, ..Self::of_host(time.to_gps(&leap), leap) },
            At::Now => {
                let clock = Self::of_host(gps_time(SystemTime::now(), &leap), leap);
                if clock.doubt.is_some() {
                    log::warn!("this machine's clock is not set: set it, or give the time with --at");
                }
                clock
            }
        }
    }

    /// For a machine whose clock reads `start`.
    pub(crate) fn of_host(start: GpsTime, leap: LeapSeconds) -> Self {
        let doubt = is_unset(start).then_some("this machine's clock is not set");
        let (origin, started) = (Origin::Host, Uptime::now());
        Self {
            start,
            leap,
            started,
            origin,
            doubt,
            is_checked: false,
            is_disputed: false,
            disagreement: Duration::ZERO,
            last_known: None,
            last_confirmed: None,
        }
    }

    /// Every system, anywhere, at the start.
    pub(crate) fn criteria(&self) -> Criteria {
        let mut criteria = Criteria::new(self.start);
        criteria.leap = self.leap;
        criteria
    }

    /// An empty set for `criteria`, whose time runs on from theirs as this clock's does from its start.
    pub(crate) fn set_for(&self, criteria: Criteria) -> Set {
        Set::with_criteria(criteria, gnss_assist::Clock::Since(self.started))
    }

    pub(crate) fn now(&self) -> GpsTime {
        self.start.plus_micros(micros(self.started.elapsed()))
    }

    pub(crate) fn origin(&self) -> Origin {
        self.origin
    }

    pub(crate) fn doubt(&self) -> Option<&'static str> {
        self.doubt
    }

    /// What to add to the accuracy that a receiver is told: either clock may be the wrong one.
    pub(crate) fn disagreement_ms(&self) -> u32 {
        self.disagreement.as_secs() as u32 * 1000
    }

    /// Fails while the time is in doubt. `advice` tells the user what to do about it.
    pub(crate) fn require_certain(&self, advice: &str) -> Result<()> {
        self.doubt.map_or(Ok(()), |doubt| Err(Stop::failed(format_args!("nothing is sent, since {doubt}: {advice}"))))
    }

    pub(crate) fn last_known(&self) -> Option<GpsTime> {
        self.last_known
    }

    /// `--at` and the receiver's fix are never doubted.
    pub(crate) fn raise_doubt(&mut self, reason: &'static str) {
        if matches!(self.origin, Origin::Host | Origin::Server) {
            self.doubt.get_or_insert(reason);
        }
    }

    /// Whether a server or a fix has confirmed the time in this run.
    pub(crate) fn is_confirmed(&self) -> bool {
        self.is_checked && self.doubt.is_none()
    }

    /// Takes what earlier runs knew of the time.
    pub(crate) fn recall(&mut self, last_known: GpsTime, last_confirmed: Option<GpsTime>) {
        (self.last_known, self.last_confirmed) = (Some(last_known), last_confirmed);
        if last_known.seconds_since(self.now()) > TOLERANCE_S {
            self.raise_doubt("this machine's clock is earlier than it was at the last run");
        }
    }

    /// Confirms or corrects this machine's clock by a server's. True if the time has changed.
    #[cfg_attr(not(feature = "network"), allow(dead_code))]
    pub(crate) fn check_by_server(&mut self, server: ServerTime) -> bool {
        let earliest = gps_time(server.date, &self.leap).plus_micros(micros(server.heard.elapsed()));
        if self.origin != Origin::Host || self.is_checked || is_unset(earliest) {
            return false;
        }
        let (latest, now) = (earliest.plus_micros(micros(server.age)), self.now());
        let error_s = now.seconds_since(now.clamp(earliest, latest)).abs();
        let is_exact = server.age.as_secs_f64() <= TOLERANCE_S;
        if error_s <= TOLERANCE_S || (error_s < SERVER_DRIFT_S && host::clock_is_synchronised()) {
            self.disagreement = Duration::from_secs_f64(if error_s <= TOLERANCE_S { error_s } else { 0.0 });
            (self.is_checked, self.doubt) = (is_exact, self.doubt.filter(|_| !is_exact));
            return false;
        }
        if self.last_confirmed.is_some_and(|last| last.seconds_since(latest) > TOLERANCE_S) {
            log::warn!("the server's Date is earlier than a time that was confirmed before, and is ignored");
            return false;
        }
        self.is_disputed = self.doubt.is_none();
        self.correct(latest, Origin::Server);
        if !is_exact {
            self.raise_doubt("this machine's clock is wrong, and the server's Date came from a cache");
        }
        true
    }

    /// The time of a fix, unless the receiver has missed a week rollover and shows a date 19.6 years back.
    pub(crate) fn plausible(&self, fixed_at: UtcTime) -> Option<GpsTime> {
        Some(fixed_at.to_gps(&self.leap)).filter(|&time| !is_unset(time))
    }

    /// Confirms or corrects the time by that of a fix. True if it has changed, or is no longer in doubt.
    pub(crate) fn check_by_receiver(&mut self, fixed_at: UtcTime) -> bool {
        let Some(time) = self.plausible(fixed_at).filter(|_| self.origin != Origin::At) else { return false };
        if self.now().seconds_since(time).abs() <= TOLERANCE_S {
            (self.is_checked, self.is_disputed) = (true, false);
            return self.doubt.take().is_some();
        }
        self.correct(time, Origin::Receiver);
        self.is_disputed = false;
        true
    }

    /// Raises a doubt if the records contradict the time. `None` means that no source could be read.
    pub(crate) fn check_by_records(&mut self, assistance: Option<&Assistance>) {
        // A server or a fix agrees with this machine, so it is the sources that are wrong.
        if self.origin == Origin::Host && self.is_confirmed() {
            return;
        }
        let selection = assistance.map(|set| set.select_at(set.criteria().at));
        let decisions = || selection.iter().flat_map(|selection| selection.decisions());
        // A prediction is made for whatever time it is given, so it says nothing about the time.
        let has_valid_record = decisions().any(|one| one.omitted.is_none() && one.prediction.is_none())
            || assistance.is_some_and(|set| set.epo_at(set.criteria().at).is_ok());
        if self.is_disputed && !has_valid_record {
            self.raise_doubt("this machine and the server disagree about the time, and no record bears either out");
        }
        let is_wanted = |system| assistance.is_some_and(|set| set.criteria().systems.contains(system));
        let mut ephemerides = decisions()
            .filter(|one| one.record().kind() == Kind::Ephemeris && is_wanted(one.record().sat().system()))
            .peekable();
        if ephemerides.peek().is_some() && ephemerides.all(|one| matches!(one.omitted, Some(Omitted::Early { .. }))) {
            self.raise_doubt("the clock is behind every ephemeris of the sources");
        }
    }

    fn correct(&mut self, time: GpsTime, origin: Origin) {
        let (wrong, right) = (self.origin.words(), origin.words());
        let behind_s = time.seconds_since(self.now());
        let error = match behind_s.abs() {
            _ if is_unset(self.start) => "not set".into(),
            size_s => format!("{} {} {right}", span(size_s), if behind_s > 0.0 { "behind" } else { "ahead of" }),
        };
        log::warn!("{wrong} is {error}; using {right}, {}", utc_seconds(time, &self.leap));
        self.start = time.plus_micros(-micros(self.started.elapsed()));
        (self.origin, self.doubt, self.is_checked) = (origin, None, true);
    }
}

/// A board without a real-time clock starts in 1970 or 2000. A Teseo takes no date before 2018.
fn is_unset(time: GpsTime) -> bool {
    const START_OF_2018: GpsTime = GpsTime::from_week(1982, 86_400);
    time < START_OF_2018
}

fn gps_time(time: SystemTime, leap: &LeapSeconds) -> GpsTime {
    GpsTime::from_unix_micros(micros(time.duration_since(UNIX_EPOCH).unwrap_or_default()), leap)
}

fn micros(duration: Duration) -> i64 {
    duration.as_micros().try_into().unwrap_or(i64::MAX)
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
pub(crate) fn utc_seconds(time: GpsTime, leap: &LeapSeconds) -> UtcTime {
    time.plus_micros(-i64::from(time.subsec_micros())).to_utc(leap)
}

/// Seconds since 1970, as a POSIX clock counts them.
pub(crate) fn unix_seconds(time: GpsTime, leap: &LeapSeconds) -> i64 {
    const GPS_EPOCH_UNIX_S: i64 = 315_964_800;
    time.seconds() - leap.at(time) + GPS_EPOCH_UNIX_S
}

#[cfg(test)]
mod tests {
    use super::*;

    const NOON: u64 = 1_797_768_000;

    fn time(unix_s: u64) -> GpsTime {
        gps_time(UNIX_EPOCH + Duration::from_secs(unix_s), &LeapSeconds::BUILT_IN)
    }

    fn host(unix_s: u64) -> Clock {
        Clock::of_host(time(unix_s), LeapSeconds::BUILT_IN)
    }

    fn server(unix_s: u64, age_s: u64) -> ServerTime {
        ServerTime {
            date: UNIX_EPOCH + Duration::from_secs(unix_s),
            age: Duration::from_secs(age_s),
            heard: Uptime::now(),
        }
    }

    #[test]
    fn a_clock_that_started_in_1970_or_2000_is_unset() {
        assert_eq!([40, 946_684_840, NOON].map(|unix_s| host(unix_s).doubt().is_some()), [true, true, false]);
    }

    #[test]
    fn an_answer_from_a_cache_confirms_nothing_and_gives_no_time_to_send() {
        for date in [NOON, NOON - 3000] {
            let mut right = host(NOON);
            assert!(!right.check_by_server(server(date, 3000)) && right.doubt().is_none());
        }
        let mut unset = host(40);
        assert!(unset.check_by_server(server(NOON - 3000, 3000)) && unset.doubt().is_some());
    }

    #[test]
    fn a_clock_that_is_nearly_right_is_kept_with_a_wider_accuracy() {
        let mut clock = host(NOON);
        assert!(!clock.check_by_server(server(NOON + 8, 0)));
        assert!((7000..=8000).contains(&clock.disagreement_ms()));
    }

    #[test]
    fn a_server_that_is_itself_in_the_past_is_ignored() {
        let mut clock = host(NOON);
        clock.recall(time(NOON - 3600), Some(time(NOON - 7200)));
        assert!(!clock.check_by_server(server(40, 0)) && !clock.check_by_server(server(NOON - 86_400, 0)));
        assert_eq!((clock.origin(), clock.doubt()), (Origin::Host, None));
    }

    #[test]
    fn a_clock_that_went_back_is_doubted_until_another_agrees_with_it() {
        let mut clock = host(NOON);
        clock.recall(time(NOON + 86_400), None);
        assert!(clock.doubt().is_some());
        assert!(!clock.check_by_server(server(NOON, 0)) && clock.doubt().is_none());
    }

    #[test]
    fn a_fix_that_is_1024_weeks_behind_gives_no_time() {
        let mut clock = host(40);
        assert!(!clock.check_by_receiver(UtcTime::new(2007, 5, 6, 12, 0, 0).unwrap()) && clock.doubt().is_some());
    }
}
