//! Asking whether a receiver has a fix, by listening to what it prints.

use gnss_codec::framer::{self, Frame};
use gnss_codec::navigation::{PreferBinary, Solution};
use gnss_codec::nmea::Coordinates;
use gnss_proto::text::Text;
use gnss_proto::{Position, UtcTime};

use super::detect::OUTPUT_PERIOD_MS;
use super::exchange::Exchange;
use super::machine::Machine;
use super::pace::{Change, Pace, Proof};
use crate::shared::error::Error;
use crate::shared::failure::Failure;
use crate::shared::first_fix::NO_FIX_REPORT;
use crate::shared::options::Clock;
use crate::shared::procedure::{Context, Ending, Logic, Next, after_ms, procedure};

/// A position that a receiver has measured from satellites.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Fix {
    /// Where it is. The altitude is 0 if it prints none.
    pub position: Position,
    /// The time of the fix, if it prints a date. That is up to two seconds before the call returns. The
    /// date is as printed: see [`weeks_behind`](gnss_codec::nmea::weeks_behind).
    pub time: Option<UtcTime>,
    /// Whether its reports were seen to advance in real time. If not, the receiver kept repeating one
    /// report, and the fix is a present one only if its time is.
    pub is_live: bool,
}

/// The longest pause between two reports. The same time is allowed for a backlog to end before the proof begins.
const MAX_PAUSE_MS: u32 = 6000;
/// A fix whose time is this near the session's is the expected one.
const EXPECTED_S: f64 = 10.0;
/// A link that has brought nothing for so long is empty.
const EMPTY_MS: u32 = 20;
const ONLY_OLD_OUTPUT: Failure =
    Failure::TimedOut("word of a present fix: the reports did not advance in real time, so they may have been queued");

impl Machine {
    pub(super) async fn fix(&mut self) -> Result<Option<Fix>, Error> {
        let limit_ms = self.options.timeouts.reply_ms;
        if self.identity.is_none() && !self.baud_is_known && self.may_search_baud().await {
            let mut listener = Listener::new(OUTPUT_PERIOD_MS, limit_ms, self);
            match self.run(&mut listener).await {
                Err(_) if listener.ending.failure == Some(NO_FIX_REPORT) => self.find_baud().await?,
                result => return result,
            }
        }
        self.run(&mut Listener::new(limit_ms, limit_ms, self)).await
    }
}

/// Listens until a fix has proved to be a present one, or the receiver says that it has none.
#[derive(Default)]
struct Listener {
    /// How long to wait for the first report.
    first_ms: u32,
    /// How long to wait in all once a report has come, besides the time for the proof.
    limit_ms: u32,
    clock: Option<Clock>,
    exchange: Exchange,
    reader: PreferBinary,
    has_fix: Option<bool>,
    coordinates: Option<Coordinates>,
    altitude_m: Option<f64>,
    time: Option<UtcTime>,
    /// `time` is of an earlier report than the latest.
    is_time_behind: bool,
    pace: Pace,
    ending: Ending,
}

impl Listener {
    fn new(first_ms: u32, limit_ms: u32, machine: &Machine) -> Self {
        let (clock, exchange) = (Some(machine.clock()), machine.driver.exchange.clone());
        Self { first_ms, limit_ms, clock, exchange, ..Self::default() }
    }

    fn note(&mut self, solution: Solution, frame: &Frame<'_>, now_us: u64) {
        if let Some(has_fix) = solution.has_fix {
            (self.has_fix, self.coordinates) = (Some(has_fix && solution.coordinates.is_some()), solution.coordinates);
            match self.pace.note(Solution::stamp_ms(frame), now_us, self.proof()) {
                Change::None => {}
                Change::InStep => self.is_time_behind = self.time.is_some(),
                Change::Jump => (self.time, self.altitude_m, self.is_time_behind) = (None, None, false),
            }
        }
        self.altitude_m = solution.ellipsoid_height_m.or(self.altitude_m);
        if solution.time.is_some() {
            (self.time, self.is_time_behind) = (solution.time, false);
        }
    }

    fn fix(&self) -> Option<Fix> {
        let place = self.coordinates.filter(|_| self.has_fix == Some(true))?;
        let at_altitude = |altitude_m| Position::new(place.latitude_deg(), place.longitude_deg(), altitude_m).ok();
        let position = self.altitude_m.and_then(at_altitude).or_else(|| at_altitude(0.0))?;
        Some(Fix { position, time: self.time.filter(|_| !self.is_time_behind), is_live: self.is_live() })
    }

    fn proof(&self) -> Proof {
        let Some((time, clock)) = self.time.zip(self.clock) else { return Proof::LONG };
        let error_s = time.to_gps(&clock.leap).seconds_since(clock.at(self.pace.last_report_us));
        if error_s.abs() <= EXPECTED_S { Proof::SHORT } else { Proof::LONG }
    }

    fn is_live(&self) -> bool {
        self.pace.is_live(self.proof())
    }

    fn is_complete(&self) -> bool {
        self.has_fix == Some(false) || (self.is_live() && !self.is_time_behind) || self.pace.is_frozen()
    }
}

impl Logic for Listener {
    /// Claims no message, so that the observer gets them all.
    fn hear(&mut self, input: &framer::Event<'_>, cx: &mut Context<'_>) -> bool {
        let framer::Event::Frame(frame) = input else { return false };
        if let Some(solution) = self.reader.read(frame, cx.now_us).filter(|_| !self.is_complete()) {
            self.note(solution, frame, cx.now_us);
        }
        false
    }

    fn run(&mut self, _: &mut Text<'_>, cx: &mut Context<'_>) -> Result<Next, Failure> {
        if self.has_fix == Some(true) && !cx.is_before(after_ms(self.exchange.last_input_us(), EMPTY_MS)) {
            self.pace.empty_at_us = cx.now_us;
        }
        let deadline_us = match self.has_fix {
            None => self.ending.deadline_us(self.first_ms, cx),
            Some(_) => {
                let limit_ms = self.limit_ms.saturating_add(Proof::LONG.length_ms as u32 + MAX_PAUSE_MS);
                self.ending.deadline_us(limit_ms, cx).min(after_ms(self.pace.last_report_us, MAX_PAUSE_MS))
            }
        };
        match self.has_fix {
            _ if cx.is_before(deadline_us) && !self.is_complete() => Ok(Next::Wait),
            Some(_) if self.is_complete() || self.is_live() => Ok(Next::Done),
            Some(_) => Err(ONLY_OLD_OUTPUT),
            None => Err(NO_FIX_REPORT),
        }
    }
}

procedure!(Listener, Option<Fix>, |listener| Ok(listener.fix()));
