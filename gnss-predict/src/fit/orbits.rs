//! Fits the force model to broadcast positions, by batch least squares (Montenbruck and Gill,
//! Satellite Orbits). The Earth's orientation is fitted along with the orbits, as in Seppänen,
//! Perälä and Piché, Autonomous satellite orbit prediction, ION ITM 2011.
//!
//! Each satellite's own unknowns are eliminated, which leaves equations for the three that all
//! share. A satellite that fits badly gets little weight in those, so it cannot harm the others.

use std::array::from_fn;

use gnss_proto::System;
use gnss_proto::select::Omitted;

use super::screen::SoundRecords;
use super::{Broadcast, gps_time};
use crate::least_squares::{Eliminated, LeastSquares};
use crate::model::frames::Orientation;
use crate::model::orbit::{FINE_STEP_S, Orbit, UNKNOWNS};
use crate::model::{DAY_S, HOUR_S};
use crate::vector::Vector;

/// The unknowns of [`Orientation`], which follow each satellite's own.
const SHARED: usize = 3;
const ALL: usize = UNKNOWNS + SHARED;

const SAMPLE_S: f64 = 900.0;
/// The error of a broadcast position: radially, then in each of the other two directions.
const SIGMAS_M: [f64; 3] = [0.33, 1.0, 1.0];

/// The first pass uses the long step. The others refine that with the short one.
const PASSES: usize = 3;

/// A sound satellite leaves about 1 m. More than this is a manoeuvre or a false record.
const MAX_RESIDUAL_M: f64 = 5.0;

#[derive(Clone, Debug)]
pub(crate) struct FittedOrbit {
    pub(crate) orbit: Orbit,
    /// The root mean square of the distances from the broadcast positions, weighted as in the fit.
    pub(crate) residual_m: f64,
    /// How much time the broadcast positions cover, from the first to the last.
    pub(crate) span_s: f64,
    /// How well all satellites together fixed the pole, in arcseconds.
    pub(crate) pole_sigma: f64,
}

/// Fits all satellites together. Their newest records must be from about the time `last_s`.
pub(crate) fn fit(satellites: &[&SoundRecords], last_s: f64) -> Vec<Result<FittedOrbit, Omitted>> {
    let mean = Orientation::mean(last_s);
    let mut fits: Vec<_> = satellites.iter().map(|records| Fit::new(records, mean)).collect();
    let (mut orientation, mut pole_sigma) = (mean, Orientation::SIGMAS[0]);
    for _ in 0..PASSES {
        let equations: Vec<_> = fits.iter_mut().map(|fit| fit.as_mut()?.equations()).collect();
        let mut prior = LeastSquares::new();
        (0..SHARED).for_each(|i| prior.add_prior(i, mean.0[i] - orientation.0[i], Orientation::SIGMAS[i]));
        let shared = shared_equations(&prior, &equations);
        let correction = shared.solve().unwrap_or_default();
        orientation.0 = from_fn(|i| orientation.0[i] + correction[i]);
        pole_sigma = [0, 1].into_iter().filter_map(|axis| shared.sigma(axis)).fold(0.0, f64::max);
        for (fit, equations) in fits.iter_mut().zip(equations) {
            *fit = fit.take().zip(equations).map(|(fit, equations)| fit.corrected(&equations, &correction));
        }
    }
    let finish = |fit: Option<Fit>| match fit {
        Some(Fit { orbit, residual_m, times_s, .. }) if residual_m <= MAX_RESIDUAL_M => {
            Ok(FittedOrbit { orbit, residual_m, span_s: times_s[times_s.len() - 1] - times_s[0], pole_sigma })
        }
        _ => Err(Omitted::PoorFit { residual_m: fit.map_or(f64::INFINITY, |fit| fit.residual_m) }),
    };
    fits.into_iter().map(finish).collect()
}

/// The sum of all satellites' equations, each weighted by how well it agrees with the others.
fn shared_equations(prior: &LeastSquares<SHARED>, satellites: &[Option<Equations>]) -> LeastSquares<SHARED> {
    let weighted_at = |correction: &[f64; SHARED]| {
        let mut sum = prior.clone();
        for equations in satellites.iter().flatten() {
            let ratio = equations.residual_m(correction) / (0.5 * MAX_RESIDUAL_M);
            sum.add_all(&equations.eliminated.kept, 1.0 / (1.0 + ratio * ratio * ratio * ratio));
        }
        sum
    };
    // Each satellite's own answer counts once in the first guess, however sure of it that satellite is.
    let own_answer = |equations: &Equations| {
        let mut own = prior.clone();
        own.add_all(&equations.eliminated.kept, 1.0);
        own.solve()
    };
    let answers: Vec<_> = satellites.iter().flatten().filter_map(own_answer).collect();
    let guess = from_fn(|i| super::median(answers.iter().map(|answer| answer[i])));
    (0..3).fold(weighted_at(&guess), |sum, _| weighted_at(&sum.solve().unwrap_or(guess)))
}

/// One satellite's equations for the corrections of one pass.
struct Equations {
    eliminated: Eliminated<ALL, SHARED>,
    samples: usize,
}

impl Equations {
    fn residual_m(&self, shared: &[f64; SHARED]) -> f64 {
        (self.eliminated.kept.misfit(shared) / self.samples as f64).sqrt()
    }
}

/// One satellite's fit, while it is under way.
struct Fit {
    orbit: Orbit,
    priors: Priors,
    times_s: Vec<f64>,
    broadcast: Vec<Vector>,
    /// The partial derivatives are computed in the first pass, and serve for all passes.
    partials: Vec<[Vector; UNKNOWNS]>,
    residual_m: f64,
}

impl Fit {
    fn new(records: &SoundRecords, orientation: Orientation) -> Option<Self> {
        let (times_s, broadcast) = samples(records).unzip();
        let orbit = Orbit { orientation, ..first_guess(records.newest())? };
        let priors = Priors::of(records.newest());
        Some(Self { orbit, priors, times_s, broadcast, partials: Vec::new(), residual_m: f64::INFINITY })
    }

    fn equations(&mut self) -> Option<Equations> {
        let positions: Vec<_>;
        if self.partials.is_empty() {
            (positions, self.partials) = self.orbit.partials(&self.times_s).into_iter().unzip();
        } else {
            positions = self.orbit.positions(&self.times_s, FINE_STEP_S);
        }
        let mut sums = LeastSquares::<ALL>::new();
        for (i, &position) in positions.iter().enumerate() {
            let shared = Orientation::partials(position, self.times_s[i] - self.orbit.epoch_s);
            let partials: [_; ALL] = from_fn(|j| if j < UNKNOWNS { self.partials[i][j] } else { shared[j - UNKNOWNS] });
            let (up, east) = (position.unit(), Vector::AXES[2].cross(position).unit());
            for (axis, sigma_m) in [up, east, up.cross(east)].into_iter().zip(SIGMAS_M) {
                sums.add(&partials.map(|partial| partial.dot(axis)), (self.broadcast[i] - position).dot(axis), sigma_m);
            }
        }
        let values = self.orbit.sunlight.iter().chain([&self.orbit.radial_offset_m]);
        for (i, (value, (mean, sigma))) in values.zip(self.priors.0).enumerate() {
            sums.add_prior(6 + i, mean - value, sigma);
        }
        Some(Equations { eliminated: sums.eliminate()?, samples: positions.len() })
    }

    fn corrected(mut self, equations: &Equations, shared: &[f64; SHARED]) -> Self {
        self.orbit.correct(&equations.eliminated.solve(shared));
        Self { residual_m: equations.residual_m(shared), ..self }
    }
}

/// The orbit through a record's state at its epoch, with the usual sunlight of its system.
pub(crate) fn first_guess(broadcast: &Broadcast) -> Option<Orbit> {
    let (epoch_s, Priors(priors)) = (broadcast.epoch_s, Priors::of(broadcast));
    let orbit = Orbit::through(&broadcast.state(epoch_s)?, epoch_s, broadcast.leap.at(gps_time(epoch_s)) as f64);
    Some(Orbit { sunlight: from_fn(|i| priors[i].0), ..orbit })
}

/// The mean and the standard deviation of each term of sunlight, then of the radial offset.
struct Priors([(f64, f64); 6]);

impl Priors {
    fn of(broadcast: &Broadcast) -> Self {
        let (towards_sun, along_panels, radial_offset_m) = match broadcast.record.sat().system() {
            _ if broadcast.is_geosynchronous() => (-125.0, (0.0, 0.5), -1.5),
            System::Glonass => (-145.0, (0.0, 0.1), -2.3),
            System::Galileo => (-112.0, (0.6, 0.25), -0.8),
            System::Beidou => (-110.0, (0.0, 0.4), -1.2),
            _ => (-100.0, (0.0, 0.5), -1.0),
        };
        Self([(towards_sun, 30.0), along_panels, (0.0, 1.0), (0.0, 1.0), (0.0, 1.0), (radial_offset_m, 2.0)])
    }
}

/// Times in rising order, each with the position from the nearest record that is exact then.
fn samples(records: &SoundRecords) -> impl Iterator<Item = (f64, Vector)> {
    let (before_s, after_s) = match records.sat().system() {
        System::Gps => (2.0 * HOUR_S, 2.0 * HOUR_S),
        System::Galileo => (0.0, 3.0 * HOUR_S),
        System::Glonass => (SAMPLE_S, SAMPLE_S),
        System::Beidou => (0.0, 2.0 * HOUR_S),
        _ => (HOUR_S, HOUR_S),
    };
    let (all, newest_s) = (records.all(), records.newest().epoch_s);
    let steps = -((3.0 * DAY_S + before_s) / SAMPLE_S) as i32..=(after_s / SAMPLE_S) as i32;
    steps.filter_map(move |step| {
        let time_s = newest_s + f64::from(step) * SAMPLE_S;
        let next = all.partition_point(|record| record.epoch_s <= time_s);
        let around = all[next.saturating_sub(1)..].iter().take(2);
        let exact = around.filter(|record| (-before_s..=after_s).contains(&(time_s - record.epoch_s)));
        let nearest = exact.min_by_key(|record| (time_s - record.epoch_s).abs() as i64)?;
        Some((time_s, Vector(nearest.state(time_s)?.position_m)))
    })
}
