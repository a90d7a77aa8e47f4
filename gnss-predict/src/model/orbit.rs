//! The numbers that fix one satellite's path, and the Earth-fixed positions that follow from them.
//!
//! Their partial derivatives come from the variational equations (Montenbruck and Gill, Satellite
//! Orbits).

use std::array::from_fn;

use gnss_proto::State;

use super::forces::{self, Forces};
use super::frames::{EARTH_RATE, Orientation};
use super::integrator::{self, Motion};
use super::sunlight;
use crate::vector::{Rotation, Vector};

/// The unknowns that enter the equation of motion: position, velocity and sunlight.
const DYNAMIC: usize = 6 + sunlight::TERMS;
/// All unknowns of one satellite: those above, and the radial offset.
pub(crate) const UNKNOWNS: usize = DYNAMIC + 1;

/// The step for predictions. A shorter one gains nothing that can be measured.
pub(crate) const FINE_STEP_S: f64 = 150.0;
/// The step for partial derivatives and almanacs.
pub(crate) const COARSE_STEP_S: f64 = 300.0;

#[derive(Clone, Debug)]
pub(crate) struct Orbit {
    pub(crate) epoch_s: f64,
    /// GPS time minus UTC at the epoch.
    pub(crate) leap_s: f64,
    /// Position and velocity at the epoch, in the frame of J2000.
    pub(crate) motion: [Vector; 2],
    /// In nm/s^2.
    pub(crate) sunlight: [f64; sunlight::TERMS],
    /// Records describe the antenna, which is this far above the centre of mass.
    pub(crate) radial_offset_m: f64,
    pub(crate) orientation: Orientation,
}

impl Orbit {
    /// The orbit through a broadcast state, with no sunlight and the mean pole.
    pub(crate) fn through(state: &State, epoch_s: f64, leap_s: f64) -> Self {
        let (orientation, earth) = (Orientation::mean(epoch_s), Forces::new(leap_s).earth(epoch_s));
        let [position, velocity] = [state.position_m, state.velocity_m_s].map(Vector);
        let [position, velocity] = [position, velocity].map(|fixed| fixed - orientation.shift(fixed, 0.0));
        let velocity = velocity + Vector([0.0, 0.0, EARTH_RATE]).cross(position);
        let motion = [earth.undo(position), earth.undo(velocity)];
        Self { epoch_s, leap_s, motion, sunlight: [0.0; sunlight::TERMS], radial_offset_m: 0.0, orientation }
    }

    /// Adds a correction to each unknown, in the order of [`Self::partials`].
    pub(crate) fn correct(&mut self, corrections: &[f64]) {
        let [position, velocity] = &mut self.motion;
        let unknowns = position.0.iter_mut().chain(&mut velocity.0).chain(&mut self.sunlight);
        let unknowns = unknowns.chain([&mut self.radial_offset_m]).chain(&mut self.orientation.0);
        unknowns.zip(corrections).for_each(|(unknown, correction)| *unknown += correction);
    }

    /// The antenna's Earth-fixed position at each of `times_s`, which are in rising order.
    pub(crate) fn positions(&self, times_s: &[f64], step_s: f64) -> Vec<Vector> {
        self.follow(
            [self.motion],
            (times_s, step_s),
            |forces, time_s, &[motion]| [forces.acceleration(time_s, motion, &self.sunlight).total],
            |time_s, earth, &[[position, _]]| self.antenna(time_s, earth.apply(position)),
        )
    }

    /// The same, each with its derivatives by position, velocity, sunlight and the radial offset.
    pub(crate) fn partials(&self, times_s: &[f64]) -> Vec<(Vector, [Vector; UNKNOWNS])> {
        // The first pair is the satellite's motion. Each further pair is its derivative by one unknown.
        let mut start: Motion<{ DYNAMIC + 1 }> = [[Vector::ZERO; 2]; DYNAMIC + 1];
        start[0] = self.motion;
        for (axis, unit) in Vector::AXES.into_iter().enumerate() {
            (start[1 + axis][0], start[4 + axis][1]) = (unit, unit);
        }
        self.follow(
            start,
            (times_s, COARSE_STEP_S),
            |forces, time_s, motion| {
                let acceleration = forces.acceleration(time_s, motion[0], &self.sunlight);
                let gradient = forces::gradient(motion[0][0]);
                from_fn(|i| match i {
                    0 => acceleration.total,
                    1..7 => gradient(motion[i][0]),
                    _ => gradient(motion[i][0]) + acceleration.by_sunlight[i - 7],
                })
            },
            |time_s, earth, motion| {
                let position = self.antenna(time_s, earth.apply(motion[0][0]));
                (position, from_fn(|i| if i < DYNAMIC { earth.apply(motion[i + 1][0]) } else { position.unit() }))
            },
        )
    }

    fn antenna(&self, time_s: f64, centre: Vector) -> Vector {
        centre + centre.unit() * self.radial_offset_m + self.orientation.shift(centre, time_s - self.epoch_s)
    }

    /// Integrates from the epoch back to the first time, and from the epoch on to the last.
    fn follow<const N: usize, T>(
        &self,
        start: Motion<N>,
        (times_s, step_s): (&[f64], f64),
        acceleration: impl Fn(&mut Forces, f64, &Motion<N>) -> [Vector; N],
        output: impl Fn(f64, Rotation, &Motion<N>) -> T,
    ) -> Vec<T> {
        let mut forces = Forces::new(self.leap_s);
        let mut visit = |(now_s, motion): &mut (f64, Motion<N>), &time_s: &f64| {
            let rates = |time_s, motion: &Motion<N>| acceleration(&mut forces, time_s, motion);
            (*motion, *now_s) = (integrator::advance(*motion, (*now_s, time_s), step_s, rates), time_s);
            Some(output(time_s, forces.earth(time_s), motion))
        };
        let (before, after) = times_s.split_at(times_s.partition_point(|&time_s| time_s < self.epoch_s));
        let mut outputs = Vec::with_capacity(times_s.len());
        outputs.extend(before.iter().rev().scan((self.epoch_s, start), &mut visit));
        outputs.reverse();
        outputs.extend(after.iter().scan((self.epoch_s, start), &mut visit));
        outputs
    }
}

#[cfg(test)]
pub(crate) mod tests {
    use super::*;

    /// A made-up orbit like that of a GPS satellite, early in 2025.
    pub(crate) fn example() -> Orbit {
        let (epoch_s, sunlight) = (1_420_070_400.0, [-100.0, 0.0, 0.0, 0.0, 0.0]);
        let motion = [Vector([26_400e3, 0.0, 0.0]), Vector([10.0, 2235.0, 3192.0])];
        Orbit {
            epoch_s,
            leap_s: 18.0,
            motion,
            sunlight,
            radial_offset_m: -1.0,
            orientation: Orientation::mean(epoch_s),
        }
    }

    #[test]
    fn each_partial_is_what_a_small_change_does() {
        let orbit = example();
        let times_s = [orbit.epoch_s - 43_200.0, orbit.epoch_s + 21_600.0];
        let partials = orbit.partials(&times_s);
        for unknown in 0..UNKNOWNS {
            let (mut changed, change) = (orbit.clone(), if (3..6).contains(&unknown) { 1e-4 } else { 1.0 });
            changed.correct(&from_fn::<f64, UNKNOWNS, _>(|i| if i == unknown { change } else { 0.0 }));
            for (moved, (position, partials)) in changed.positions(&times_s, COARSE_STEP_S).into_iter().zip(&partials) {
                let error = (moved - *position - partials[unknown] * change).length();
                assert!(error < 0.01 * (moved - *position).length() + 1e-3, "unknown {unknown}: {error}");
            }
        }
    }
}
