//! Keplerian elements with harmonic corrections (IS-GPS-200, table 20-IV).

use core::f64::consts::{PI, TAU};

use libm::{atan2, cbrt, cos, sin, sincos, sqrt};

use super::{State, glonass};
use crate::SPEED_OF_LIGHT_M_S;
use crate::record::{
    BeidouAlmanac, BeidouEphemeris, GalileoAlmanac, GalileoEphemeris, GlonassAlmanac, GpsAlmanac, GpsEphemeris,
};
use crate::time::WEEK_S;

/// The gravitational constant in m^3/s^2 and the Earth's rate in rad/s, as each system fixes them.
#[derive(Clone, Copy, Default)]
struct Earth {
    mu: f64,
    rate: f64,
}

const GPS: Earth = Earth { mu: 3.986_005e14, rate: 7.292_115_146_7e-5 };
const GALILEO: Earth = Earth { mu: 3.986_004_418e14, rate: 7.292_115_146_7e-5 };
const BEIDOU: Earth = Earth { mu: 3.986_004_418e14, rate: 7.292_115e-5 };
const GLONASS: Earth = Earth { mu: glonass::MU, rate: glonass::EARTH_RATE };

#[derive(Default)]
pub(super) struct Kepler {
    earth: Earth,
    toe: f64,
    toc: f64,
    sqrt_a: f64,
    e: f64,
    i0: f64,
    omega0: f64,
    omega: f64,
    m0: f64,
    delta_n: f64,
    omega_dot: f64,
    i_dot: f64,
    crs: f64,
    crc: f64,
    cus: f64,
    cuc: f64,
    cis: f64,
    cic: f64,
    af0: f64,
    af1: f64,
    af2: f64,
    /// BeiDou gives geostationary ephemerides in a frame tilted by 5 degrees.
    tilted: bool,
}

/// Copies the members that the systems' SI views name alike.
macro_rules! elements {
    (ephemeris $si:expr, $earth:expr) => {
        elements!($si, $earth; toe toc sqrt_a e i0 omega0 omega m0 delta_n omega_dot i_dot
            crs crc cus cuc cis cic af0 af1 af2)
    };
    (almanac $si:expr, $earth:expr) => {
        Kepler { toe: $si.toa, toc: $si.toa, ..elements!($si, $earth; e omega0 omega m0 omega_dot af0 af1) }
    };
    ($si:expr, $earth:expr; $($member:ident)+) => {{
        let si = $si;
        Kepler { earth: $earth, $($member: si.$member,)+ ..Kepler::default() }
    }};
}

impl Kepler {
    pub(super) fn from_gps(record: &GpsEphemeris) -> Self {
        elements!(ephemeris record.si(), GPS)
    }

    pub(super) fn from_galileo(record: &GalileoEphemeris) -> Self {
        elements!(ephemeris record.si(), GALILEO)
    }

    pub(super) fn from_beidou(record: &BeidouEphemeris) -> Self {
        Self { tilted: record.sat().is_geostationary(), ..elements!(ephemeris record.si(), BEIDOU) }
    }

    pub(super) fn from_gps_almanac(record: &GpsAlmanac) -> Self {
        let si = record.si();
        let (e, i) = GpsAlmanac::reference(record.prn);
        Self { sqrt_a: si.sqrt_a, e: e + si.e, i0: i + si.delta_i, ..elements!(almanac si, GPS) }
    }

    pub(super) fn from_galileo_almanac(record: &GalileoAlmanac) -> Self {
        let si = record.si();
        let sqrt_a = sqrt(29_600_000.0) + si.delta_sqrt_a;
        Self { sqrt_a, i0: 56f64.to_radians() + si.delta_i, ..elements!(almanac si, GALILEO) }
    }

    pub(super) fn from_beidou_almanac(record: &BeidouAlmanac) -> Self {
        let si = record.si();
        let i = if record.sat().is_geostationary() { 0.0 } else { 0.3 * PI };
        Self { sqrt_a: si.sqrt_a, i0: i + si.delta_i, ..elements!(almanac si, BEIDOU) }
    }

    /// Mean elements that hold near `elapsed_s` after the ascending node. The Earth's flattening
    /// turns the node and the perigee; its short-period effects, about 2 km, are left out.
    pub(super) fn from_glonass_almanac(record: &GlonassAlmanac, elapsed_s: f64) -> Self {
        let si = record.si();
        let i0 = 63f64.to_radians() + si.delta_i;
        let period = 43_200.0 + si.delta_t;
        let orbits = elapsed_s / period;
        // The n-th node comes after n periods and n^2 changes of the period.
        let draconic_rate = TAU / (period + si.delta_t_dot * orbits);
        let a = cbrt(GLONASS.mu / (draconic_rate * draconic_rate));
        let flattening = 1.5 * glonass::J2 * (glonass::EARTH_RADIUS_M / a) * (glonass::EARTH_RADIUS_M / a);
        let perigee_rate = 0.5 * flattening * draconic_rate * (5.0 * cos(i0) * cos(i0) - 1.0);
        let (sin_node, cos_node) = sincos(-si.omega);
        let node_anomaly = atan2(sqrt(1.0 - si.e * si.e) * sin_node, si.e + cos_node);
        Self {
            earth: GLONASS,
            sqrt_a: sqrt(a),
            e: si.e,
            i0,
            omega0: si.lambda,
            omega: si.omega + perigee_rate * elapsed_s,
            m0: node_anomaly - si.e * sin(node_anomaly),
            delta_n: -perigee_rate,
            omega_dot: -flattening * draconic_rate * cos(i0),
            af0: -si.tau,
            ..Self::default()
        }
    }

    /// The state `elapsed_s` after `toe`.
    pub(super) fn state(&self, elapsed_s: f64) -> State {
        let motion = sqrt(self.earth.mu) / (self.sqrt_a * self.sqrt_a * self.sqrt_a) + self.delta_n;
        let (sin_e, cos_e) = self.eccentric_anomaly(self.m0 + motion * elapsed_s);
        let (a, roundness, nearness) = (self.sqrt_a * self.sqrt_a, sqrt(1.0 - self.e * self.e), 1.0 - self.e * cos_e);
        let anomaly_rate = motion / nearness;
        let latitude = atan2(roundness * sin_e, cos_e - self.e) + self.omega;
        let latitude_rate = anomaly_rate * roundness / nearness;

        let (sin2, cos2) = sincos(2.0 * latitude);
        // A harmonic correction, and its rate.
        let harmonic = |s: f64, c: f64| (s * sin2 + c * cos2, 2.0 * latitude_rate * (s * cos2 - c * sin2));
        let (dr, dr_rate) = harmonic(self.crs, self.crc);
        let (du, du_rate) = harmonic(self.cus, self.cuc);
        let (di, di_rate) = harmonic(self.cis, self.cic);

        let mut point = Point([a * nearness + dr, 0.0, 0.0], [a * self.e * sin_e * anomaly_rate + dr_rate, 0.0, 0.0])
            .turned(ABOUT_Z, latitude + du, latitude_rate + du_rate)
            .turned(ABOUT_X, self.i0 + self.i_dot * elapsed_s + di, self.i_dot + di_rate)
            .turned(ABOUT_Z, self.omega0 + self.omega_dot * elapsed_s - self.earth.rate * self.toe, self.omega_dot);
        if self.tilted {
            point = point.turned(ABOUT_X, 5f64.to_radians(), 0.0);
        }
        let Point(position_m, velocity_m_s) = point.turned(ABOUT_Z, -self.earth.rate * elapsed_s, -self.earth.rate);

        let relativity_s =
            -2.0 * sqrt(self.earth.mu) / (SPEED_OF_LIGHT_M_S * SPEED_OF_LIGHT_M_S) * self.e * self.sqrt_a * sin_e;
        State { position_m, velocity_m_s, clock_s: self.clock_s(elapsed_s) + relativity_s, relativity_s }
    }

    fn clock_s(&self, elapsed_s: f64) -> f64 {
        let week = WEEK_S as f64;
        let toe_after_toc = match self.toe - self.toc {
            gap if gap > week / 2.0 => gap - week,
            gap if gap < -week / 2.0 => gap + week,
            gap => gap,
        };
        let since_toc = elapsed_s + toe_after_toc;
        self.af0 + (self.af1 + self.af2 * since_toc) * since_toc
    }

    /// The sine and cosine of the eccentric anomaly, by Newton's method. Four steps reach full precision for any
    /// `e` that validation passes, and most orbits need two.
    fn eccentric_anomaly(&self, mean: f64) -> (f64, f64) {
        let (mut anomaly, (mut sine, mut cosine)) = (mean, sincos(mean));
        for _ in 0..4 {
            let step = (anomaly - self.e * sine - mean) / (1.0 - self.e * cosine);
            // 3 micrometres along the orbit.
            if step.abs() < 1e-13 {
                break;
            }
            anomaly -= step;
            (sine, cosine) = sincos(anomaly);
        }
        (sine, cosine)
    }
}

/// A position and a velocity.
struct Point([f64; 3], [f64; 3]);

/// The two coordinates that a turn about an axis changes.
const ABOUT_X: (usize, usize) = (1, 2);
const ABOUT_Z: (usize, usize) = (0, 1);

impl Point {
    /// The point after a turn by `angle`, which changes at `rate`.
    #[inline]
    fn turned(self, (a, b): (usize, usize), angle: f64, rate: f64) -> Self {
        let (Self(mut position, mut velocity), (sine, cosine)) = (self, sincos(angle));
        for part in [&mut position, &mut velocity] {
            (part[a], part[b]) = (part[a] * cosine - part[b] * sine, part[a] * sine + part[b] * cosine);
        }
        velocity[a] -= rate * position[b];
        velocity[b] += rate * position[a];
        Self(position, velocity)
    }
}
