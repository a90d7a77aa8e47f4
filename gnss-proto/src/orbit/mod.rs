//! Where a satellite is, and what its clock reads, from any record.

mod glonass;
mod kepler;

use crate::text::{Describe, Text};
use crate::{GpsTime, Invalid, LeapSeconds, Record};
use kepler::Kepler;

/// A satellite at one instant, in its system's Earth-fixed frame. The frames agree to centimetres.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct State {
    /// Position.
    pub position_m: [f64; 3],
    /// Velocity.
    pub velocity_m_s: [f64; 3],
    /// The satellite's clock minus its system's time, with the relativistic term and without
    /// group delay.
    pub clock_s: f64,
    /// The relativistic term within `clock_s`. Precise clock products leave it out.
    pub relativity_s: f64,
}

impl State {
    /// The distance to another state's position.
    pub fn distance_m(&self, other: &Self) -> f64 {
        distance(self.position_m, other.position_m)
    }
}

pub(crate) fn distance(a: [f64; 3], b: [f64; 3]) -> f64 {
    let [x, y, z] = [0, 1, 2].map(|axis| a[axis] - b[axis]);
    libm::sqrt(x * x + y * y + z * z)
}

/// Why a record gives no state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum OrbitError {
    /// The record is impossible.
    Invalid(Invalid),
    /// A GLONASS ephemeris is integrated step by step, for two days at most.
    TooFar,
}

impl Describe for OrbitError {
    fn describe(&self, out: &mut Text<'_>) {
        match self {
            Self::Invalid(invalid) => out.put(invalid),
            Self::TooFar => out.str("the time is more than two days from the GLONASS ephemeris"),
        };
    }
}

crate::describe_as_display!(OrbitError);

impl core::error::Error for OrbitError {}

impl Record {
    /// The satellite at `time`, whether or not the record is still fresh then.
    pub fn state(&self, time: GpsTime, leap: &LeapSeconds) -> Result<State, OrbitError> {
        self.validate().map_err(OrbitError::Invalid)?;
        self.propagate(time, leap, glonass::FINE_STEP_S)
    }

    /// [`Self::state`] of a valid record, for comparisons that allow 100 m or more. GLONASS takes longer steps.
    pub(crate) fn coarse_state(&self, time: GpsTime, leap: &LeapSeconds) -> Option<State> {
        self.propagate(time, leap, glonass::COARSE_STEP_S).ok()
    }

    fn propagate(&self, time: GpsTime, leap: &LeapSeconds, glonass_step_s: f64) -> Result<State, OrbitError> {
        let elapsed_s = time.seconds_since(self.epoch(leap));
        let kepler = match self {
            Self::GlonassEphemeris(record) => return glonass::integrate(&record.si(), elapsed_s, glonass_step_s),
            Self::GlonassAlmanac(record) => Kepler::from_glonass_almanac(record, elapsed_s),
            Self::GpsEphemeris(record) => Kepler::from_gps(record),
            Self::GalileoEphemeris(record) => Kepler::from_galileo(record),
            Self::BeidouEphemeris(record) => Kepler::from_beidou(record),
            Self::GpsAlmanac(record) => Kepler::from_gps_almanac(record),
            Self::GalileoAlmanac(record) => Kepler::from_galileo_almanac(record),
            Self::BeidouAlmanac(record) => Kepler::from_beidou_almanac(record),
        };
        Ok(kepler.state(elapsed_s))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::record::{GlonassEphemeris, GlonassEphemerisSi, GpsEphemeris, GpsEphemerisSi};

    const LEAP: LeapSeconds = LeapSeconds::BUILT_IN;

    #[test]
    fn the_velocity_is_the_rate_of_the_position() {
        #[rustfmt::skip]
        let qzss = GpsEphemerisSi {
            prn: 193.0, week: 2400.0, sqrt_a: 6493.0, e: 0.14, i0: 0.7, omega0: 1.0, omega: -1.5, m0: 0.3,
            delta_n: 3e-9, omega_dot: -8e-9, i_dot: 9e-10, crs: 900.0, crc: -700.0, cus: 5e-5, cuc: -4e-5, cis: 3e-5, cic: 6e-5,
            ..Default::default()
        };
        let record = Record::from(GpsEphemeris::from_si(&qzss).unwrap());
        for elapsed_s in (-40_000i64..40_000).step_by(7001) {
            let state =
                |offset_s: i64| record.state(record.epoch(&LEAP).plus_seconds(elapsed_s + offset_s), &LEAP).unwrap();
            for axis in 0..3 {
                let difference = (state(1).position_m[axis] - state(-1).position_m[axis]) / 2.0;
                assert!((state(0).velocity_m_s[axis] - difference).abs() < 2e-5, "{elapsed_s} s");
            }
        }
    }

    #[test]
    fn a_coarse_glonass_state_uses_up_little_of_a_comparisons_limit() {
        #[rustfmt::skip]
        let orbit = GlonassEphemerisSi {
            slot: 1.0, n4: 8.0, nt: 100.0, x: 25_510e3, vy: -180.0, vz: 3577.0, ..Default::default()
        };
        let record = Record::from(GlonassEphemeris::from_si(&orbit).unwrap());
        for hours_apart in [0.5, 1.0, 2.0, 6.0, 24.0] {
            let midway = record.epoch(&LEAP).plus_seconds((hours_apart * 1800.0) as i64);
            let error_m = record.state(midway, &LEAP).unwrap().distance_m(&record.coarse_state(midway, &LEAP).unwrap());
            assert!(error_m < (100.0 + 15.0 * hours_apart * hours_apart) / 20.0, "{hours_apart} h: {error_m} m");
        }
    }
}
