//! How well the time and the position are known.

use std::time::Duration;

use clap::{Args, value_parser};
use gnss_transport::inject::Options;

use super::values;
use crate::clock::Clock;

#[derive(Debug, Args)]
#[command(next_help_heading = "Accuracy (told to a receiver that takes it; too small a value slows its start)")]
pub(crate) struct Accuracy {
    /// How far this host's clock may be wrong [default: 3]
    #[arg(long, value_name = "SECONDS", value_parser = values::seconds)]
    time_accuracy: Option<Duration>,
    /// How far the position may be wrong [default: 30000; for one that --state remembers, 100 plus 30 for each second of its age]
    #[arg(long, value_name = "METRES", value_parser = value_parser!(u32).range(1..=20_000_000))]
    position_accuracy: Option<u32>,
}

/// How far a board may be from a fix of this age: the fix's own error, and a drive at motorway speed.
/// The limit keeps an old position of some use to a receiver that takes any accuracy.
pub(crate) fn remembered_accuracy_m(age_s: f64) -> u32 {
    const FIX_ERROR_M: f64 = 100.0;
    const SPEED_M_S: f64 = 30.0;
    const LIMIT_M: f64 = 300_000.0;
    (FIX_ERROR_M + SPEED_M_S * age_s).min(LIMIT_M).ceil() as u32
}

impl Accuracy {
    /// By default, the time's accuracy allows for how far a server disagreed with `clock`.
    pub(crate) fn apply(&self, clock: &Clock, options: &mut Options) {
        let millis = |accuracy: Duration| accuracy.as_micros().div_ceil(1000).try_into().unwrap_or(u32::MAX);
        options.time_accuracy_ms =
            self.time_accuracy.map_or(options.time_accuracy_ms + clock.disagreement_ms(), millis);
        options.position_accuracy_m = self.position_accuracy.unwrap_or(options.position_accuracy_m);
    }
}
