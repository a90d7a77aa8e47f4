//! The invented GPS, Galileo and BeiDou satellites.

use std::f64::consts::{PI, TAU};

use gnss_proto::record::{
    BeidouAlmanac, BeidouAlmanacSi, BeidouEphemeris, BeidouEphemerisSi, GalileoAlmanac, GalileoAlmanacSi,
    GalileoEphemeris, GalileoEphemerisSi, GpsAlmanac, GpsAlmanacSi, GpsEphemeris, GpsEphemerisSi,
};
use gnss_proto::time::WEEK_S;
use gnss_proto::{GpsTime, InvalidValue, Record, Sat, System};

use super::synthetic::{ORIGIN, clock, sine_wave, variation, wrap};
use crate::orbit::EARTH_RATE;

const BEIDOU_EARTH_RATE: f64 = 7.292_115e-5;
const GEOSTATIONARY_DEG: [f64; 5] = [140.0, 80.0, 110.5, 160.0, 58.75];
const GALILEO_SQRT_A: f64 = 5_440.588_203_494_177;

/// A satellite's place in its constellation at the origin.
struct Slot {
    period_s: f64,
    inclination_deg: f64,
    /// The Earth-fixed longitude of the node, and the angle from there, in turns.
    node: f64,
    along: f64,
    max_e: f64,
    omega_dot: f64,
}

impl Slot {
    fn of(sat: Sat) -> Self {
        let index = f64::from(sat.number()) - 1.0;
        let walker = |index: f64, planes: f64, count: f64, period_s, inclination_deg, max_e, omega_dot| {
            let (node, along) = (index % planes / planes + 0.07, index / count + 0.02 * variation(sat, "along"));
            Self { period_s, inclination_deg, node, along, max_e, omega_dot }
        };
        let geosynchronous = |longitude_deg: f64, along: f64, inclination_deg, max_e, omega_dot: f64| {
            let period_s = TAU / (BEIDOU_EARTH_RATE - omega_dot);
            Self { period_s, inclination_deg, node: longitude_deg / 360.0 - along, along, max_e, omega_dot }
        };
        match (sat.system(), sat.number()) {
            (System::Gps, _) => walker(index, 6.0, 32.0, 43_078.0, 55.0, 0.016, -8.0e-9),
            (System::Galileo, _) => walker(index, 3.0, 24.0, 50_681.0, 56.0, 0.0006, -5.5e-9),
            (_, ..=5) => geosynchronous(GEOSTATIONARY_DEG[index as usize], 0.0, 0.0, 0.0008, 0.0),
            (_, ..=10) => geosynchronous(110.0, index / 5.0, 55.0, 0.006, -2.0e-9),
            _ => walker(index, 3.0, 24.0, 46_393.0, 55.0, 0.002, -6.8e-9),
        }
    }
}

/// The orbit at one epoch, under the names that the records use.
struct Elements {
    prn: f64,
    week: f64,
    toe: f64,
    sqrt_a: f64,
    e: f64,
    i0: f64,
    omega0: f64,
    omega: f64,
    m0: f64,
    delta_n: f64,
    omega_dot: f64,
    i_dot: f64,
    af0: f64,
    af1: f64,
    earth_rate: f64,
}

impl Elements {
    /// At the last multiple of `step_s` in the system's own week before `time`.
    fn before(sat: Sat, time: GpsTime, step_s: u32) -> Self {
        let (own_s, mu, earth_rate): (_, f64, _) = match sat.system() {
            System::Galileo => (time.to_galileo().seconds(), 3.986_004_418e14, EARTH_RATE),
            System::Beidou => (time.to_beidou().seconds(), 3.986_004_418e14, BEIDOU_EARTH_RATE),
            _ => (time.seconds(), 3.986_005e14, EARTH_RATE),
        };
        let into_week_s = own_s.rem_euclid(WEEK_S);
        let past_s = into_week_s % i64::from(step_s);
        let epoch = GpsTime::from_week(0, time.seconds() - past_s);
        let (toe, elapsed_s) = ((into_week_s - past_s) as f64, epoch.seconds_since(ORIGIN));

        let slot = Slot::of(sat);
        let (motion, delta_n, omega) = (TAU / slot.period_s, -0.55 * slot.omega_dot, PI * variation(sat, "omega"));
        let (tilt, i_dot) = sine_wave(sat, "tilt", if sat.is_geostationary() { 0.0 } else { 1e-4 }, 60.0, epoch);
        let (af0, af1) = clock(sat, epoch);
        Self {
            prn: sat.number().into(),
            week: own_s.div_euclid(WEEK_S) as f64,
            toe,
            sqrt_a: (mu.sqrt() / (motion - delta_n)).cbrt(),
            e: slot.max_e * (0.55 + 0.45 * variation(sat, "e")),
            i0: (slot.inclination_deg * (1.0 + 0.015 * variation(sat, "i"))).to_radians() + tilt,
            omega0: wrap(TAU * slot.node + (slot.omega_dot - earth_rate) * elapsed_s + earth_rate * toe),
            omega,
            m0: wrap(TAU * slot.along - omega + motion * elapsed_s),
            delta_n,
            omega_dot: slot.omega_dot,
            i_dot,
            af0,
            af1,
            earth_rate,
        }
    }

    /// BeiDou gives a geostationary ephemeris in a frame that is tilted by 5 degrees about x. There
    /// the equator has its node on the far end of that axis.
    fn tilt(&mut self) {
        let node = self.omega0 - self.earth_rate * self.toe;
        (self.omega0, self.omega) = (wrap(PI + self.earth_rate * self.toe), wrap(self.omega + node - PI));
        self.i0 = 5f64.to_radians();
    }
}

/// A record from the members of `$orbit` that are named, and others.
macro_rules! record {
    ($type:ident, $si:ident, $orbit:ident: $($same:ident)+; $($member:ident: $value:expr),*) => {
        $type::from_si(&$si { $($same: $orbit.$same,)+ $($member: $value,)* ..Default::default() })?.into()
    };
}

pub(super) fn ephemeris(sat: Sat, time: GpsTime) -> Result<Record, InvalidValue> {
    // Galileo's fit begins at toe; the others' are centred on it.
    let (step_s, lead_s) = match sat.system() {
        System::Galileo => (600, 0),
        System::Beidou => (3600, 1800),
        _ => (7200, 3600),
    };
    let mut orbit = Elements::before(sat, time.plus_seconds(lead_s), step_s);
    let mut harmonic_scale = 1.0;
    if sat.is_geostationary() {
        orbit.tilt();
        harmonic_scale = 0.0;
    }
    let harmonic = |topic, size: f64| harmonic_scale * size * variation(sat, topic);
    let (issue, delay_s) = ((orbit.toe / f64::from(step_s)).round(), 1.2e-8 * variation(sat, "delay"));
    macro_rules! ephemeris {
        ($type:ident, $si:ident; $($rest:tt)+) => {
            record!($type, $si, orbit: prn week toe sqrt_a e i0 omega0 omega m0 delta_n omega_dot i_dot af0 af1;
                toc: orbit.toe, crs: harmonic("crs", 120.0), crc: harmonic("crc", 300.0), cus: harmonic("cus", 1e-5),
                cuc: harmonic("cuc", 6e-6), cis: harmonic("cis", 2e-7), cic: harmonic("cic", 2e-7), $($rest)+)
        };
    }
    Ok(match sat.system() {
        System::Galileo => ephemeris!(GalileoEphemeris, GalileoEphemerisSi;
            bgd_e5a: 0.9 * delay_s, bgd_e5b: delay_s, iod_nav: issue % 128.0, sisa: 107.0),
        System::Beidou => ephemeris!(BeidouEphemeris, BeidouEphemerisSi;
            tgd1: delay_s, tgd2: -0.4 * delay_s, aode: 1.0, aodc: 1.0),
        _ => ephemeris!(GpsEphemeris, GpsEphemerisSi;
            tgd: delay_s, iode: issue + 1.0, iodc: issue + 1.0, l2_codes: 1.0, fit_interval: 4.0 * 3600.0),
    })
}

pub(super) fn almanac(sat: Sat, time: GpsTime) -> Result<Record, InvalidValue> {
    let step_s = if sat.system() == System::Galileo { 36 * 600 } else { 9 * 4096 };
    let orbit = Elements::before(sat, time, step_s);
    // An almanac has no correction to the mean motion, so the size of the orbit takes it up.
    let sqrt_a = orbit.sqrt_a * (1.0 - orbit.delta_n * Slot::of(sat).period_s / TAU / 3.0);
    macro_rules! almanac {
        ($type:ident, $si:ident; $($rest:tt)+) => {
            record!($type, $si, orbit: prn week e omega0 omega m0 omega_dot af0 af1; toa: orbit.toe, $($rest)+)
        };
    }
    let delta_i = if sat.is_geostationary() { orbit.i0 } else { orbit.i0 - 0.3 * PI };
    Ok(match sat.system() {
        System::Galileo => almanac!(GalileoAlmanac, GalileoAlmanacSi; delta_sqrt_a: sqrt_a - GALILEO_SQRT_A,
            delta_i: orbit.i0 - 56f64.to_radians(), iod: (orbit.toe / f64::from(step_s)).round() % 16.0),
        System::Beidou => almanac!(BeidouAlmanac, BeidouAlmanacSi; sqrt_a: sqrt_a, delta_i: delta_i),
        _ => almanac!(GpsAlmanac, GpsAlmanacSi; sqrt_a: sqrt_a, delta_i: delta_i),
    })
}
