//! Where a satellite is, to a few kilometres. This shares no code with `gnss-proto`'s orbits, so
//! that a fault there does not cancel out.

use std::f64::consts::TAU;

/// m^3/s^2 and rad/s. The systems' own values differ too little to matter here.
pub(crate) const GM: f64 = 3.986_004_418e14;
pub(crate) const EARTH_RATE: f64 = 7.292_115_146_7e-5;
/// WGS 84.
const EARTH_RADIUS_M: f64 = 6_378_137.0;
const FLATTENING: f64 = 1.0 / 298.257_223_563;
const J2: f64 = 1.082_63e-3;

const STEP_S: f64 = 60.0;
/// A state vector is not integrated further than this.
const MAX_SPAN_S: f64 = 4.0 * 3600.0;

/// Keplerian elements in metres, radians and seconds, without the harmonic corrections.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Elements {
    pub(crate) root_a: f64,
    pub(crate) eccentricity: f64,
    pub(crate) inclination: f64,
    pub(crate) inclination_rate: f64,
    /// The longitude of the ascending node at the start of the week.
    pub(crate) node: f64,
    pub(crate) node_rate: f64,
    pub(crate) perigee: f64,
    pub(crate) mean_anomaly: f64,
    pub(crate) motion_difference: f64,
    /// The epoch in seconds of the system's own week.
    pub(crate) second_of_week: f64,
    /// The elements are those of a BeiDou GEO ephemeris, whose frame is tilted by 5 degrees.
    pub(crate) tilted: bool,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Orbit {
    Kepler(Elements),
    /// Earth-fixed position and velocity.
    State([f64; 3], [f64; 3]),
}

impl Orbit {
    /// A GLONASS almanac, whose epoch is a crossing of the equator at `longitude`.
    pub(crate) fn from_crossing(longitude: f64, period_s: f64, inclination: f64, e: f64, perigee: f64) -> Self {
        let motion = TAU / period_s;
        let a = (GM / (motion * motion)).cbrt();
        Self::Kepler(Elements {
            root_a: a.sqrt(),
            eccentricity: e,
            inclination,
            node: longitude,
            node_rate: -1.5 * J2 * motion * (EARTH_RADIUS_M / a).powi(2) * inclination.cos(),
            perigee,
            // The true anomaly at the node is -perigee, and the orbit is nearly circular.
            mean_anomaly: -perigee + 2.0 * e * perigee.sin(),
            ..Elements::default()
        })
    }

    /// The Earth-fixed position `age_s` after the epoch.
    pub(crate) fn position_m(&self, age_s: f64) -> Option<[f64; 3]> {
        let in_epoch_frame = match *self {
            Self::Kepler(elements) => elements.position_m(age_s),
            Self::State(position, velocity) if age_s.abs() <= MAX_SPAN_S => integrate(position, velocity, age_s),
            Self::State(..) => return None,
        };
        Some(about_z(in_epoch_frame, -EARTH_RATE * age_s)).filter(|position| position.iter().all(|x| x.is_finite()))
    }
}

impl Elements {
    /// In the inertial frame that was the Earth-fixed one at the epoch.
    fn position_m(&self, age_s: f64) -> [f64; 3] {
        let (a, e) = (self.root_a * self.root_a, self.eccentricity);
        let mean = self.mean_anomaly + ((GM / a.powi(3)).sqrt() + self.motion_difference) * age_s;
        let eccentric = (0..10).fold(mean, |eccentric, _| mean + e * eccentric.sin());
        let in_plane = [a * (eccentric.cos() - e), a * (1.0 - e * e).sqrt() * eccentric.sin(), 0.0];
        let inclined = about_x(about_z(in_plane, self.perigee), self.inclination + self.inclination_rate * age_s);
        let position = about_z(inclined, self.node + self.node_rate * age_s - EARTH_RATE * self.second_of_week);
        if self.tilted { about_x(position, 5f64.to_radians()) } else { position }
    }
}

/// The two-body problem by leapfrog steps, in the same frame.
fn integrate(mut position: [f64; 3], [vx, vy, vz]: [f64; 3], span_s: f64) -> [f64; 3] {
    let mut velocity = [vx - EARTH_RATE * position[1], vy + EARTH_RATE * position[0], vz];
    let steps = (span_s.abs() / STEP_S).ceil().max(1.0);
    let step_s = span_s / steps;
    let plus = |a: [f64; 3], b: [f64; 3], factor: f64| [0, 1, 2].map(|axis| a[axis] + b[axis] * factor);
    for _ in 0..steps as u32 {
        position = plus(position, velocity, step_s / 2.0);
        let radius_m = position[0].hypot(position[1]).hypot(position[2]);
        velocity = plus(velocity, position, -GM / radius_m.powi(3) * step_s);
        position = plus(position, velocity, step_s / 2.0);
    }
    position
}

/// Elevation and azimuth in degrees, from a place on the ellipsoid.
pub(crate) fn look_deg(latitude_deg: f64, longitude_deg: f64, satellite_m: [f64; 3]) -> (f64, f64) {
    let (sine, cosine) = latitude_deg.to_radians().sin_cos();
    let e2 = FLATTENING * (2.0 - FLATTENING);
    let normal_m = EARTH_RADIUS_M / (1.0 - e2 * sine * sine).sqrt();
    let [x, east, z] = about_z(satellite_m, -longitude_deg.to_radians());
    let (x, z) = (x - normal_m * cosine, z - normal_m * (1.0 - e2) * sine);
    let (up, north) = (x * cosine + z * sine, z * cosine - x * sine);
    (up.atan2(east.hypot(north)).to_degrees(), east.atan2(north).to_degrees().rem_euclid(360.0))
}

/// Latitude and longitude in degrees and the height in metres, of a point near the ellipsoid.
pub(crate) fn geodetic([x, y, z]: [f64; 3]) -> [f64; 3] {
    let (e2, from_axis_m) = (FLATTENING * (2.0 - FLATTENING), x.hypot(y));
    let normal_m = |latitude: f64| EARTH_RADIUS_M / (1.0 - e2 * latitude.sin().powi(2)).sqrt();
    // Measured from where the normal meets the axis.
    let raised_m = |latitude: f64| z + e2 * normal_m(latitude) * latitude.sin();
    let latitude = (0..8).fold(0.0, |latitude, _| raised_m(latitude).atan2(from_axis_m));
    [latitude.to_degrees(), y.atan2(x).to_degrees(), raised_m(latitude).hypot(from_axis_m) - normal_m(latitude)]
}

pub(crate) fn about_z([x, y, z]: [f64; 3], angle: f64) -> [f64; 3] {
    let (sine, cosine) = angle.sin_cos();
    [x * cosine - y * sine, x * sine + y * cosine, z]
}

fn about_x([x, y, z]: [f64; 3], angle: f64) -> [f64; 3] {
    let (sine, cosine) = angle.sin_cos();
    [x, y * cosine - z * sine, y * sine + z * cosine]
}
