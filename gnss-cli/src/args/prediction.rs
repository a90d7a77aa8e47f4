//! The options for predicted ephemerides and derived almanacs.

use clap::{Args, value_parser};
use gnss_predict::Forecast;

#[derive(Debug, Args)]
pub(crate) struct Prediction {
    /// Predict an ephemeris for each satellite that has no valid real one; some fixes are then kilometres out
    ///
    /// In a solver without fault exclusion, a fix from GPS alone was over 100 m out 1% of the time after one day,
    /// 4.5% after three and 14% after seven. One wrong satellite can also cancel the gain in time. So a fix is
    /// provisional until the receiver has heard real ephemerides.
    #[arg(long)]
    predict: bool,
    /// Predict for so many days after a satellite's last real ephemeris, 1 to 7; implies --predict [default: 3]
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(1..=i64::from(Forecast::MAX_DAYS)))]
    predict_days: Option<u32>,
    /// Make an almanac from the ephemerides of each satellite that has no real one
    #[arg(long)]
    derive_almanacs: bool,
}

impl Prediction {
    /// The days to predict, and whether to derive almanacs; `None` if neither is asked for.
    pub(crate) fn wanted(&self) -> Option<(u32, bool)> {
        let days = self.predict_days.or(self.predict.then_some(Forecast::DEFAULT_DAYS));
        (days.is_some() || self.derive_almanacs).then(|| (days.unwrap_or(0), self.derive_almanacs))
    }
}
