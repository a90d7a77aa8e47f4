//! Asking whether a receiver has a fix, by listening to what it prints.

use gnss_codec::framer;
use gnss_codec::navigation::{PreferBinary, Solution};
use gnss_codec::nmea::Coordinates;
use gnss_proto::text::Text;
use gnss_proto::{Position, UtcTime};

use super::detect::OUTPUT_PERIOD_MS;
use super::machine::Machine;
use crate::shared::error::Error;
use crate::shared::failure::Failure;
use crate::shared::first_fix::NO_FIX_REPORT;
use crate::shared::procedure::{Context, Ending, Logic, Next, procedure};

/// A position that a receiver has measured from satellites.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Fix {
    /// Where it is. The altitude is 0 if it prints none.
    pub position: Position,
    /// The time of the fix, if it prints a date. That is up to two seconds before the call returns. The
    /// date is as printed: see [`weeks_behind`](gnss_codec::nmea::weeks_behind).
    pub time: Option<UtcTime>,
}

impl Machine {
    pub(super) async fn fix(&mut self) -> Result<Option<Fix>, Error> {
        let limit_ms = self.options.timeouts.reply_ms;
        if self.identity.is_none() && !self.baud_is_known && self.may_search_baud().await {
            let mut listener = Listener::new(OUTPUT_PERIOD_MS, limit_ms);
            match self.run(&mut listener).await {
                Err(_) if listener.ending.failure == Some(NO_FIX_REPORT) => self.find_baud().await?,
                result => return result,
            }
        }
        self.run(&mut Listener::new(limit_ms, limit_ms)).await
    }
}

/// Listens until it has the date and the altitude of a fix, or hears that there is none.
#[derive(Default)]
struct Listener {
    /// How long to wait for the first report.
    first_ms: u32,
    /// How long to wait in all, once one has come.
    limit_ms: u32,
    reader: PreferBinary,
    has_fix: Option<bool>,
    coordinates: Option<Coordinates>,
    altitude_m: Option<f64>,
    time: Option<UtcTime>,
    ending: Ending,
}

impl Listener {
    fn new(first_ms: u32, limit_ms: u32) -> Self {
        Self { first_ms, limit_ms, ..Self::default() }
    }

    fn note(&mut self, solution: Solution) {
        if let Some(has_fix) = solution.has_fix {
            (self.has_fix, self.coordinates) = (Some(has_fix && solution.coordinates.is_some()), solution.coordinates);
        }
        self.altitude_m = solution.ellipsoid_height_m.or(self.altitude_m);
        self.time = solution.time.or(self.time);
    }

    fn fix(&self) -> Option<Fix> {
        let place = self.coordinates.filter(|_| self.has_fix == Some(true))?;
        let at_altitude = |altitude_m| Position::new(place.latitude_deg(), place.longitude_deg(), altitude_m).ok();
        Some(Fix { position: self.altitude_m.and_then(at_altitude).or_else(|| at_altitude(0.0))?, time: self.time })
    }

    fn is_complete(&self) -> bool {
        self.has_fix == Some(false) || (self.time.is_some() && self.altitude_m.is_some())
    }
}

impl Logic for Listener {
    /// Claims no message, so that the observer gets them all.
    fn hear(&mut self, input: &framer::Event<'_>, cx: &mut Context<'_>) -> bool {
        let framer::Event::Frame(frame) = input else { return false };
        if let Some(solution) = self.reader.read(frame, cx.now_us).filter(|_| !self.is_complete()) {
            self.note(solution);
        }
        false
    }

    fn run(&mut self, _: &mut Text<'_>, cx: &mut Context<'_>) -> Result<Next, Failure> {
        let limit_ms = if self.has_fix.is_none() { self.first_ms } else { self.limit_ms };
        let deadline_us = self.ending.deadline_us(limit_ms, cx);
        match self.has_fix {
            _ if cx.is_before(deadline_us) && !self.is_complete() => Ok(Next::Wait),
            Some(_) => Ok(Next::Done),
            None => Err(NO_FIX_REPORT),
        }
    }
}

procedure!(Listener, Option<Fix>, |listener| Ok(listener.fix()));
