//! The range error that a prediction is expected to stay within.
//!
//! The errors of broadcast records are far from independent, so the fit's own covariance would
//! promise too much. The figures here are round numbers near the 95th percentile of measured
//! errors, for a day of input and for a single record. docs/evidence.md has the measurements.

use gnss_proto::System;

use super::Broadcast;
use super::clock::Clock;
use super::orbits::FittedOrbit;
use crate::model::{DAY_S, HOUR_S};

/// What a broadcast record may be off by itself.
const AT_START_M: f64 = 2.5;

/// Clock drift and the error along the track both grow with the square of the days.
const PER_DAY_SQUARED_M: f64 = 1.0;

/// Galileo's hydrogen masers hardly drift, which leaves the error along the track.
const GALILEO_PER_DAY_SQUARED_M: f64 = 0.1;
/// A Galileo clock that broadcasts a drift is less steady, and this share of the drift is in doubt.
const PER_DRIFT: f64 = 0.25;
/// A clock's daily rate is in doubt by a trend as large as its scatter. A straight line rises by the
/// root of 12 times its own root mean square.
const PER_SCATTER: f64 = 3.5;

/// Metres a day for each arcsecond by which the pole is uncertain.
const PER_ARCSECOND_M: f64 = 400.0;

/// A sound satellite leaves a residual below this. Each metre more adds so many metres a day.
const USUAL_RESIDUAL_M: f64 = 1.5;
const PER_RESIDUAL: f64 = 5.0;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Accuracy {
    per_day_m: f64,
    per_day_squared_m: f64,
}

impl Accuracy {
    pub(crate) fn of(newest: &Broadcast, orbit: &FittedOrbit, clock: &Clock) -> Self {
        // In metres a day: what is left with a day of input, what an unknown push of sunlight adds,
        // and what a clock rate adds that is known from one record only.
        let system = newest.record.sat().system();
        let (always_m, sunlight_m, clock_rate_m) = match system {
            _ if newest.is_geosynchronous() => (6.0, 50.0, 5.0),
            System::Glonass => (4.0, 45.0, 12.0),
            System::Beidou => (1.0, 35.0, 5.0),
            System::Galileo => (PER_SCATTER * clock.scatter_m, 3.0, 2.0),
            _ => (1.0, 12.0, 4.0),
        };
        // Sunlight shows once the records cover a good part of an orbit.
        let sunlight_shows_s = if newest.is_geosynchronous() { 7.0 * HOUR_S } else { 4.0 * HOUR_S };
        let per_day_m = always_m
            + sunlight_m * fading(orbit.span_s / sunlight_shows_s)
            + clock_rate_m * fading((newest.epoch_s - clock.since_s) / (6.0 * HOUR_S))
            + PER_ARCSECOND_M * orbit.pole_sigma
            + PER_RESIDUAL * (orbit.residual_m - USUAL_RESIDUAL_M).max(0.0);
        let per_day_squared_m = match system {
            System::Galileo => GALILEO_PER_DAY_SQUARED_M + PER_DRIFT * clock.drift_m(),
            _ => PER_DAY_SQUARED_M,
        };
        Self { per_day_m, per_day_squared_m }
    }

    /// In metres, so long after the newest record.
    pub(crate) fn after(&self, ahead_s: f64) -> f64 {
        let days = ahead_s / DAY_S;
        AT_START_M + (self.per_day_m + self.per_day_squared_m * days) * days
    }
}

/// 1 at 0, a half at 1, and soon nothing after that.
fn fading(ratio: f64) -> f64 {
    1.0 / (1.0 + ratio * ratio * ratio * ratio)
}
