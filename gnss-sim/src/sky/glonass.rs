//! The invented GLONASS satellites. Their ephemerides are integrated under the Earth's flattening, so
//! these orbits are circles with its first-order effects (Brouwer, 1959) added.

use std::f64::consts::TAU;

use gnss_proto::record::{GlonassAlmanac, GlonassAlmanacSi, GlonassEphemeris, GlonassEphemerisSi};
use gnss_proto::time::GlonassTime;
use gnss_proto::{GpsTime, InvalidValue, Record, Sat};

use super::LEAP;
use super::synthetic::{ORIGIN, clock, variation, wrap};
use crate::orbit::about_z;

const MU: f64 = 3.986_004_418e14;
const EARTH_RATE: f64 = 7.292_115e-5;
/// Half of J2 times the square of the Earth's radius.
const K2_M2: f64 = 0.5 * 1.082_625_75e-3 * 6_378_136.0 * 6_378_136.0;
const RADIUS_M: f64 = 25_508_000.0;

/// The frequency channels of each plane's first four slots. The slots opposite them have the same.
const CHANNELS: [[i8; 4]; 3] = [[1, -4, 5, 6], [-2, -7, 0, -1], [4, -3, 3, 2]];

struct Orbit {
    channel: f64,
    inclination: f64,
    /// The Earth-fixed longitude of the node and the angle from there at the origin, and their rates.
    node: f64,
    node_rate: f64,
    along: f64,
    along_rate: f64,
}

impl Orbit {
    fn of(sat: Sat) -> Self {
        let (plane, place) = (usize::from(sat.number() - 1) / 8, usize::from(sat.number() - 1) % 8);
        let inclination = (64.8 + 0.5 * variation(sat, "i")).to_radians();
        let (motion, k, cos_i) = ((MU / RADIUS_M.powi(3)).sqrt(), K2_M2 / (RADIUS_M * RADIUS_M), inclination.cos());
        Self {
            channel: CHANNELS[plane][place % 4].into(),
            inclination,
            node: TAU * (plane as f64 / 3.0 + 0.2),
            node_rate: -3.0 * k * motion * cos_i - EARTH_RATE,
            along: TAU * (plane as f64 / 24.0 - place as f64 / 8.0 + 0.005 * variation(sat, "along")),
            along_rate: motion * (1.0 + 3.0 * k * (4.0 * cos_i * cos_i - 1.0)),
        }
    }

    /// The two times are kept apart, since their sum would round away a small `step_s`.
    fn position_m(&self, elapsed_s: f64, step_s: f64) -> [f64; 3] {
        let (k, (sin_i, cos_i)) = (K2_M2 / (RADIUS_M * RADIUS_M), self.inclination.sin_cos());
        let along = wrap(self.along + self.along_rate * elapsed_s) + self.along_rate * step_s;
        let node = wrap(self.node + self.node_rate * elapsed_s) + self.node_rate * step_s;
        let (sin2, cos2) = (2.0 * along).sin_cos();
        let radius_m = RADIUS_M * (1.0 - 1.5 * k * (3.0 * cos_i * cos_i - 1.0) + 0.5 * k * sin_i * sin_i * cos2);
        let [x, y, _] = about_z([radius_m, 0.0, 0.0], along - 0.25 * k * (7.0 * cos_i * cos_i - 1.0) * sin2);
        let (sine, cosine) = (self.inclination + 1.5 * k * cos_i * sin_i * cos2).sin_cos();
        about_z([x, y * cosine, y * sine], node + 1.5 * k * cos_i * sin2)
    }
}

pub(super) fn ephemeris(sat: Sat, time: GpsTime) -> Result<Record, InvalidValue> {
    let frame_s = time.to_glonass(&LEAP).seconds().div_euclid(1800) * 1800;
    let tb = GlonassTime::from_week(0, frame_s + 900);
    let ((n4, nt, tb_s), epoch) = (tb.to_cycle(), tb.to_gps(&LEAP));
    let orbit = Orbit::of(sat);
    let [before, [x, y, z], after] =
        [-0.5, 0.0, 0.5].map(|step_s| orbit.position_m(epoch.seconds_since(ORIGIN), step_s));
    let [vx, vy, vz] = [0, 1, 2].map(|axis| after[axis] - before[axis]);
    let (bias_s, gamma) = clock(sat, epoch);
    let si = GlonassEphemerisSi {
        slot: sat.number().into(),
        channel: orbit.channel,
        n4: n4.into(),
        nt: nt.into(),
        na: nt.into(),
        tb: tb_s.into(),
        tk: (tb_s - 900).into(),
        x,
        y,
        z,
        vx,
        vy,
        vz,
        tau: -bias_s,
        gamma,
        ft: 2.0,
        m: 1.0,
        p1: 1.0,
        p2: 1.0,
        ..Default::default()
    };
    Ok(GlonassEphemeris::from_si(&si)?.into())
}

pub(super) fn almanac(sat: Sat, time: GpsTime) -> Result<Record, InvalidValue> {
    let (n4, na, _) = time.to_glonass(&LEAP).to_cycle();
    let midnight = GlonassTime::from_cycle(n4, na, 0).to_gps(&LEAP);
    let (orbit, elapsed_s) = (Orbit::of(sat), midnight.seconds_since(ORIGIN));
    let t_lambda = (-orbit.along - orbit.along_rate * elapsed_s).rem_euclid(TAU) / orbit.along_rate;
    let si = GlonassAlmanacSi {
        slot: sat.number().into(),
        channel: orbit.channel,
        n4: n4.into(),
        na: na.into(),
        t_lambda,
        lambda: wrap(orbit.node + orbit.node_rate * (elapsed_s + t_lambda)),
        delta_i: orbit.inclination - 63f64.to_radians(),
        delta_t: TAU / orbit.along_rate - 43_200.0,
        tau: -clock(sat, midnight).0,
        m: 1.0,
        ..Default::default()
    };
    Ok(GlonassAlmanac::from_si(&si)?.into())
}
