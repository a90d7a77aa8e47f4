//! How well the time and the position are known.

use std::time::Duration;

use clap::{Args, value_parser};
use gnss_transport::inject::Options;

use super::values;

#[derive(Debug, Args)]
#[command(next_help_heading = "Accuracy (told to a receiver that takes it; too small a value slows its start)")]
pub(crate) struct Accuracy {
    /// How far this host's clock may be wrong; more is told if a server disagrees [default: 3]
    #[arg(long, value_name = "SECONDS", value_parser = values::seconds)]
    time_accuracy: Option<Duration>,
    /// How far the position may be wrong [default: 30000; for one that --state remembers, 100 plus 30 for each second of its age]
    #[arg(long, value_name = "METRES", value_parser = value_parser!(u32).range(1..=20_000_000))]
    pub(crate) position_accuracy: Option<u32>,
}

impl Accuracy {
    pub(crate) fn apply(&self, options: &mut Options) {
        let millis = |accuracy: Duration| accuracy.as_micros().div_ceil(1000).try_into().unwrap_or(u32::MAX);
        options.time_accuracy_ms = self.time_accuracy.map_or(options.time_accuracy_ms, millis);
        options.position_accuracy_m = self.position_accuracy.unwrap_or(options.position_accuracy_m);
    }
}
