//! What the NMEA receivers share: a clock, restarts, and a fix whose timing is invented.

use gnss_codec::sentence::Sentence;
use gnss_proto::time::{DAY_S, WEEK_S};
use gnss_proto::{GpsTime, LeapSeconds, LookAngles, Position, Sat, UtcTime};

use crate::input::InputBuffer;
use crate::nmea::{self, Listed, Solution};
use crate::random::Random;
use crate::sky::{LEAP, distance_m};
use crate::{Fault, Line, Sky};

pub(crate) const SECOND_US: u64 = 1_000_000;

/// The vendors' tolerances for assistance.
const TIME_TOLERANCE_US: i64 = 3_000_000;
const POSITION_TOLERANCE_M: f64 = 30_000.0;

/// Invented: reading orbits from the sky, the most that this varies by, searching without the
/// time, searching without a position, and getting a fix when all is known.
const DOWNLOAD_US: u64 = 26 * SECOND_US;
const SPREAD_US: u64 = 6 * SECOND_US;
const NO_TIME_US: u64 = 6 * SECOND_US;
const NO_POSITION_US: u64 = 2 * SECOND_US;
const ACQUIRE_US: u64 = 2 * SECOND_US;

/// Invented: how long a receiver is deaf and silent after it has lost power.
const REBOOT_US: u64 = 300_000;

/// Computing the true sky is most of the cost of a tick. In this time a satellite moves under 0.1 degrees.
const VIEW_INTERVAL_US: u64 = 10 * SECOND_US;

/// What a restart forgets, other than records.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Forget {
    pub(crate) ephemerides: bool,
    pub(crate) position: bool,
    pub(crate) time: bool,
}

#[derive(Debug, Default)]
pub(crate) struct Faults {
    deaf_after_restart_us: u64,
    stale_fix_us: u64,
    error_percent: u8,
    /// It has no signal, so it never gets a fix.
    indoors: bool,
    rollover: bool,
    takes_gps_time: bool,
    hides_clock: bool,
    /// It takes no time from the host, and has a time of day but no date.
    pub(crate) refuses_time: bool,
    /// How long every reply is held back.
    pub(crate) late_us: u64,
    pub(crate) lost_input_percent: u8,
    pub(crate) lost_acks_percent: u8,
}

#[derive(Debug)]
pub(crate) struct Engine {
    /// The true time at which it was switched on, and the true place.
    start: GpsTime,
    pub(crate) position: Position,
    pub(crate) sky: Option<Sky>,
    /// The satellites that are truly in view, and when to compute them again.
    view: Vec<(Sat, LookAngles)>,
    view_due_us: u64,
    pub(crate) speedup: u64,
    pub(crate) random: Random,
    pub(crate) next_tick_us: u64,
    pub(crate) clock_error_us: Option<i64>,
    pub(crate) believed_position: Option<Position>,
    /// It has read ephemerides from the sky.
    pub(crate) downloaded: bool,
    started_us: u64,
    spread_us: u64,
    /// Since when it has had the time and enough orbits.
    ready_us: Option<u64>,
    pub(crate) fixed_us: Option<u64>,
    deaf_until_us: u64,
    stale_until_us: u64,
    pub(crate) input: InputBuffer,
    pub(crate) faults: Faults,
}

/// The public methods of each receiver that has a field `engine`.
macro_rules! engine_methods {
    ($receiver:ty) => {
        impl $receiver {
            /// Divides its invented times, such as to fix and to boot, by `factor`, for tests in real time.
            #[must_use]
            pub fn with_speedup(mut self, factor: u32) -> Self {
                self.engine.speedup = factor.max(1).into();
                self
            }

            /// Its clock minus the true time, if it has a time.
            pub fn clock_error_us(&self) -> Option<i64> {
                self.engine.clock_error_us
            }

            /// Where it was told it is, or has found itself to be.
            pub fn position(&self) -> Option<gnss_proto::Position> {
                self.engine.believed_position
            }
        }
    };
}
pub(crate) use engine_methods;

impl Engine {
    pub(crate) fn new(start: GpsTime, position: Position) -> Self {
        let mut engine = Self {
            start,
            position,
            sky: None,
            view: Vec::new(),
            view_due_us: 0,
            speedup: 1,
            random: Random::default(),
            next_tick_us: 0,
            clock_error_us: None,
            believed_position: None,
            downloaded: false,
            started_us: 0,
            spread_us: 0,
            ready_us: None,
            fixed_us: None,
            deaf_until_us: 0,
            stale_until_us: 0,
            input: InputBuffer::default(),
            faults: Faults::default(),
        };
        engine.schedule(0);
        engine
    }

    /// At the sky's place, where it can receive that sky's satellites.
    pub(crate) fn under(sky: Sky, start: GpsTime) -> Self {
        let position = sky.position();
        Self { sky: Some(sky), ..Self::new(start, position) }
    }

    pub(crate) fn add_fault(&mut self, fault: Fault) -> bool {
        match fault {
            Fault::DeafAfterRestart(ms) => self.faults.deaf_after_restart_us = u64::from(ms) * 1000,
            Fault::StaleFix(ms) => self.faults.stale_fix_us = u64::from(ms) * 1000,
            Fault::Errors(percent) => self.faults.error_percent = percent,
            Fault::Rollover => self.faults.rollover = true,
            Fault::GpsTime => self.faults.takes_gps_time = true,
            Fault::NoClock => self.faults.hides_clock = true,
            Fault::Indoors => (self.faults.indoors, self.fixed_us, self.downloaded) = (true, None, false),
            Fault::LateAcks(ms) => self.faults.late_us = u64::from(ms) * 1000,
            // The wire decides when these strike.
            Fault::Reboot(_) | Fault::SilentReboot(_) => {}
            _ => return false,
        }
        true
    }

    /// The same for a receiver that acknowledges each message.
    pub(crate) fn add_answer_fault(&mut self, fault: Fault) -> bool {
        match fault {
            Fault::SlowInput(ms) => self.input.message_us = u64::from(ms) * 1000,
            Fault::LostInput(percent) => self.faults.lost_input_percent = percent,
            Fault::LostAcks(percent) => self.faults.lost_acks_percent = percent,
            _ => return self.add_fault(fault),
        }
        true
    }

    /// Whether a command fails for no reason.
    pub(crate) fn fails(&mut self) -> bool {
        self.random.chance(self.faults.error_percent)
    }

    pub(crate) fn hears(&self, line: &Line<'_>) -> bool {
        line.start_us >= self.deaf_until_us
    }

    /// Puts a message in the input buffer, and gives the time of its replies; `None` if it does not fit.
    pub(crate) fn admit(&mut self, now_us: u64, length: usize) -> Option<u64> {
        Some(self.input.admit(now_us, length)? + self.faults.late_us)
    }

    /// The same for a sentence, which takes room for its line end too.
    pub(crate) fn admit_sentence(&mut self, now_us: u64, sentence: &Sentence<'_>) -> Option<u64> {
        self.admit(now_us, sentence.text().len() + 2)
    }

    pub(crate) fn true_time(&self, now_us: u64) -> GpsTime {
        self.start.plus_micros(now_us as i64)
    }

    /// The next tick is on the true second after `now_us`.
    pub(crate) fn schedule(&mut self, now_us: u64) {
        self.next_tick_us = now_us + SECOND_US - u64::from(self.true_time(now_us).subsec_micros());
    }

    pub(crate) fn set_time(&mut self, now_us: u64, time: UtcTime) {
        // With a fix it knows better.
        if self.fixed_us.is_none() {
            let given = time.to_gps(&LEAP);
            let taken = if self.faults.takes_gps_time { given.plus_seconds(-LEAP.at(given)) } else { given };
            self.clock_error_us = Some(taken.micros() - self.true_time(now_us).micros());
        }
    }

    pub(crate) fn set_position(&mut self, position: Position) {
        if self.fixed_us.is_none() {
            self.believed_position = Some(position);
        }
    }

    /// Starts searching again, after `boot_us` of silence.
    pub(crate) fn restart(&mut self, now_us: u64, boot_us: u64, forget: Forget) {
        if self.fixed_us.is_some() {
            self.stale_until_us = now_us + self.faults.stale_fix_us;
        }
        self.downloaded &= !forget.ephemerides;
        self.believed_position = self.believed_position.filter(|_| !forget.position);
        self.clock_error_us = self.clock_error_us.filter(|_| !forget.time);
        self.resume(now_us + boot_us / self.speedup);
        self.deaf_until_us = self.started_us + self.faults.deaf_after_restart_us;
    }

    /// Starts again with nothing, as after a loss of power, and gives the time at which it has booted.
    pub(crate) fn reboot(&mut self, now_us: u64) -> u64 {
        self.restart(now_us, REBOOT_US, Forget { ephemerides: true, position: true, time: true });
        self.stale_until_us = 0;
        self.input.clear();
        self.started_us
    }

    pub(crate) fn resume(&mut self, now_us: u64) {
        (self.started_us, self.ready_us, self.fixed_us) = (now_us, None, None);
        self.spread_us = self.random.below(SPREAD_US as usize) as u64;
        self.schedule(now_us);
    }

    /// When the search began, or will once it has booted.
    pub(crate) fn started_us(&self) -> u64 {
        self.started_us
    }

    pub(crate) fn knows_time(&self) -> bool {
        self.clock_error_us.is_some_and(|error_us| error_us.abs() <= TIME_TOLERANCE_US)
    }

    /// Moves the search on. `has_orbits` says whether it was given enough of them for this time.
    pub(crate) fn search(&mut self, now_us: u64, has_orbits: impl FnOnce(GpsTime, &Position) -> bool) {
        self.schedule(now_us);
        if self.fixed_us.is_some() || self.faults.indoors {
            return;
        }
        let time = self.true_time(now_us);
        if self.ready_us.is_none() && self.knows_time() && (self.downloaded || has_orbits(time, &self.position)) {
            self.ready_us = Some(now_us);
        }
        let here = self.position.ecef_m();
        let near = |believed: Position| distance_m(believed.ecef_m(), here) <= POSITION_TOLERANCE_M;
        let searching_us = if self.knows_time() { 0 } else { NO_TIME_US }
            + if self.believed_position.is_some_and(near) { 0 } else { NO_POSITION_US };
        let is_over = |from_us: u64, length_us: u64| now_us >= from_us + (searching_us + length_us) / self.speedup;
        let downloaded = is_over(self.started_us, DOWNLOAD_US + self.spread_us);
        if downloaded || self.ready_us.is_some_and(|ready_us| is_over(ready_us, ACQUIRE_US + self.spread_us / 6)) {
            self.fix(now_us, downloaded);
        }
    }

    pub(crate) fn fix(&mut self, now_us: u64, downloaded: bool) {
        self.downloaded |= downloaded;
        (self.fixed_us, self.clock_error_us, self.believed_position) = (Some(now_us), Some(0), Some(self.position));
    }

    /// Computes which satellites are in view, if that is due.
    pub(crate) fn update_view(&mut self, now_us: u64) {
        if let Some(sky) = self.sky.as_ref().filter(|_| now_us >= self.view_due_us) {
            self.view = sky.in_view(self.true_time(now_us)).map(|(record, look)| (record.sat(), look)).collect();
            self.view_due_us = now_us + VIEW_INTERVAL_US;
        }
    }

    /// The same, for a receiver that needs the true sky only while it has a fix.
    pub(crate) fn update_tracked(&mut self, now_us: u64) {
        if self.fixed_us.is_some() {
            self.update_view(now_us);
        }
    }

    /// All satellites in view, each with a signal.
    pub(crate) fn true_sky(&self) -> Vec<Listed> {
        nmea::listed(self.view.iter().map(|&(sat, look)| (sat, (look.elevation_deg, look.azimuth_deg))), &self.view)
    }

    /// What it reports of its clock and its fix.
    pub(crate) fn solution(&self, now_us: u64) -> Solution {
        let (time, fixed) = (self.true_time(now_us), self.shows_fix(now_us));
        let error_us = if fixed { Some(0) } else { self.clock_error_us.filter(|_| !self.faults.hides_clock) };
        let shown = match error_us {
            None if self.faults.refuses_time => Some(on_first_gps_day(time)),
            _ => error_us.map(|error_us| self.shown(time.plus_micros(error_us))),
        };
        let run_time_ms = (now_us.saturating_sub(self.started_us) / 1000) as u32;
        let of_week_ms = |clock: GpsTime| clock.seconds_of_week() * 1000 + clock.subsec_micros() / 1000;
        Solution {
            time: shown,
            fix: fixed.then_some(self.position),
            used: if self.sky.is_some() { self.view.len() } else { 8 },
            time_of_week_ms: error_us.map_or(run_time_ms, |error_us| of_week_ms(time.plus_micros(error_us))),
            run_time_ms,
            second: now_us / SECOND_US,
        }
    }

    /// The satellites whose signals it has: those in view, once it has a fix.
    pub(crate) fn tracked(&self) -> &[(Sat, LookAngles)] {
        if self.fixed_us.is_some() { &self.view } else { &[] }
    }

    fn shows_fix(&self, now_us: u64) -> bool {
        self.fixed_us.is_some() || now_us < self.stale_until_us
    }

    fn shown(&self, time: GpsTime) -> UtcTime {
        match LeapSeconds::fixed(LEAP.at(time)) {
            Ok(leap) if self.faults.rollover => time.plus_seconds(-1024 * WEEK_S).to_utc(&leap),
            _ => time.to_utc(&LEAP),
        }
    }
}

/// The UTC time of day of `time`, on 6 January 1980.
fn on_first_gps_day(time: GpsTime) -> UtcTime {
    GpsTime::from_micros(time.plus_seconds(-LEAP.at(time)).micros().rem_euclid(DAY_S * 1_000_000)).to_utc(&LEAP)
}
