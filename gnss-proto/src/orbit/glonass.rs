//! A GLONASS state vector, carried through time by the equations of motion (ICD 5.1, A.3.1.2).

use super::{OrbitError, State};
use crate::SPEED_OF_LIGHT_M_S;
use crate::record::GlonassEphemerisSi;
use crate::time::DAY_S;

// The constants of PZ-90.
pub(super) const MU: f64 = 3.986_004_418e14;
pub(super) const EARTH_RATE: f64 = 7.292_115e-5;
pub(super) const EARTH_RADIUS_M: f64 = 6_378_136.0;
pub(super) const J2: f64 = 1.082_625_75e-3;

/// Keeps the error of the integration to millimetres over half an hour.
pub(super) const FINE_STEP_S: f64 = 60.0;
/// Keeps that error under a twentieth of what a comparison of two records allows.
pub(super) const COARSE_STEP_S: f64 = 450.0;

/// Position, then velocity.
type Vector = [f64; 6];

pub(super) fn integrate(record: &GlonassEphemerisSi, elapsed_s: f64, longest_step_s: f64) -> Result<State, OrbitError> {
    if elapsed_s.abs() > 2.0 * DAY_S as f64 {
        return Err(OrbitError::TooFar);
    }
    let steps = (libm::ceil(elapsed_s.abs() / longest_step_s) as u32).max(1);
    let step_s = elapsed_s / f64::from(steps);
    let pull = [record.ax, record.ay, record.az];
    let start = [record.x, record.y, record.z, record.vx, record.vy, record.vz];
    let [x, y, z, vx, vy, vz] = (0..steps).fold(start, |vector, _| runge_kutta(vector, pull, step_s));
    Ok(State {
        position_m: [x, y, z],
        velocity_m_s: [vx, vy, vz],
        // The broadcast clock has the relativistic term in it already.
        clock_s: -record.tau + record.gamma * elapsed_s,
        relativity_s: -2.0 * (x * vx + y * vy + z * vz) / (SPEED_OF_LIGHT_M_S * SPEED_OF_LIGHT_M_S),
    })
}

fn runge_kutta(vector: Vector, pull: [f64; 3], step_s: f64) -> Vector {
    let ahead = |slope: Vector, by: f64| rate(core::array::from_fn(|i| vector[i] + slope[i] * by), pull);
    let k1 = rate(vector, pull);
    let k2 = ahead(k1, step_s / 2.0);
    let k3 = ahead(k2, step_s / 2.0);
    let k4 = ahead(k3, step_s);
    core::array::from_fn(|i| vector[i] + (k1[i] + 2.0 * (k2[i] + k3[i]) + k4[i]) * (step_s / 6.0))
}

fn rate([x, y, z, vx, vy, vz]: Vector, pull: [f64; 3]) -> Vector {
    let r2 = x * x + y * y + z * z;
    // One division, which does not wait for the root.
    let per_r2 = 1.0 / r2;
    let central = -MU * per_r2 * per_r2 * libm::sqrt(r2);
    let flattening = 1.5 * J2 * EARTH_RADIUS_M * EARTH_RADIUS_M * per_r2 * central;
    let gravity = central + flattening * (1.0 - 5.0 * z * z * per_r2);
    let in_plane = gravity + EARTH_RATE * EARTH_RATE;
    [
        vx,
        vy,
        vz,
        in_plane * x + 2.0 * EARTH_RATE * vy + pull[0],
        in_plane * y - 2.0 * EARTH_RATE * vx + pull[1],
        (gravity + 2.0 * flattening) * z + pull[2],
    ]
}
