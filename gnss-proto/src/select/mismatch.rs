//! Whether two ephemerides describe the same orbit and clock. docs/reference/selection.md has the measured
//! differences between sound records, from which the tolerances come.

use super::{HOUR_S, Omitted, content};
use crate::orbit::distance;
use crate::{LeapSeconds, Record, SPEED_OF_LIGHT_M_S};

/// Differences of velocity and of clock drift count by what they add up to in this time.
const RATE_SPAN_S: f64 = 1800.0;

/// How two ephemerides differ. Only the gravest difference is given.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Mismatch {
    Orbit { distance_m: f64 },
    Clock { offset_s: f64 },
    Channel,
}

impl Mismatch {
    /// Compares the records midway between their epochs, where both are equally far from their fit.
    pub(super) fn between(a: &Record, b: &Record, leap: &LeapSeconds) -> Option<Self> {
        let apart_s = b.epoch(leap).seconds() - a.epoch(leap).seconds();
        let midway = a.epoch(leap).plus_seconds(apart_s / 2);
        let (first, second) = (a.coarse_state(midway, leap)?, b.coarse_state(midway, leap)?);
        let hours = apart_s.abs() as f64 / HOUR_S as f64;

        let distance_m = first.distance_m(&second);
        let parting_m = distance(first.velocity_m_s, second.velocity_m_s) * RATE_SPAN_S;
        if distance_m.max(parting_m) > 100.0 + 15.0 * hours * hours {
            return Some(Self::Orbit { distance_m: distance_m.max(parting_m) });
        }
        let drifting_s = (content::clock_terms(a).1 - content::clock_terms(b).1).abs() * RATE_SPAN_S;
        let offset_s = (first.clock_s - second.clock_s).abs().max(drifting_s);
        if offset_s * SPEED_OF_LIGHT_M_S > 30.0 + 5.0 * hours {
            return Some(Self::Clock { offset_s });
        }
        (content::channel(a) != content::channel(b)).then_some(Self::Channel)
    }
}

impl From<Mismatch> for Omitted {
    fn from(mismatch: Mismatch) -> Self {
        match mismatch {
            Mismatch::Orbit { distance_m } => Self::Inconsistent { distance_m },
            Mismatch::Clock { offset_s } => Self::InconsistentClock { offset_s },
            Mismatch::Channel => Self::InconsistentChannel,
        }
    }
}

/// Whether two valid ephemerides describe the same orbit, whatever their clocks say.
pub fn same_orbit(a: &Record, b: &Record, leap: &LeapSeconds) -> bool {
    !matches!(Mismatch::between(a, b, leap), Some(Mismatch::Orbit { .. }))
}

/// How two valid ephemerides contradict each other in orbit, clock or channel, if they do.
pub fn contradiction(a: &Record, b: &Record, leap: &LeapSeconds) -> Option<Omitted> {
    Mismatch::between(a, b, leap).map(Omitted::from)
}
