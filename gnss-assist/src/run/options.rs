//! What a run is asked to do.

use std::path::PathBuf;
use std::time::Duration;

use gnss_predict::Forecast;
use gnss_proto::select::Criteria;
use gnss_proto::{GpsTime, Invalid, Position, Systems, UtcTime};
use gnss_transport::Receiver;
use gnss_transport::inject::Options;

use super::{Location, SourceList};

/// The options of a [`Run`](super::Run). Start from the default, which sends the time alone.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RunOptions {
    /// Files and URLs. A URL may have placeholders: see `docs/reference/downloads.md`.
    pub sources: Vec<Location>,
    /// As for [`Set::set_source_time`](crate::Set::set_source_time). It does not apply to a kept download that is
    /// older than this time.
    pub source_time: Option<UtcTime>,
    /// Public servers to use as well.
    pub list: Option<SourceList>,
    /// The folder that keeps downloads, the time and the last fix for the next run.
    pub state: Option<PathBuf>,
    /// How long to wait for another run to leave that folder; not at all by default. After that, the state is only read.
    pub lock_wait: Duration,
    /// Without a state, a folder that keeps only downloads.
    pub cache: Option<PathBuf>,
    /// Where the receiver is. Without it, the state's last fix is used.
    pub position: Option<Position>,
    /// A last fix that is older is not used; 72 hours by default.
    pub max_position_age: Duration,
    /// How far the last fix may be from the receiver. By default that is 100 m, and 30 m for each second of its age.
    pub remembered_accuracy_m: Option<u32>,
    /// As in [`Criteria`].
    pub min_elevation_deg: f64,
    /// The systems wanted; all by default.
    pub systems: Systems,
    /// As for [`Set::predict`](crate::Set::predict); 0 by default, for no prediction.
    pub predict_days: u32,
    /// As for [`Set::predict`](crate::Set::predict).
    pub derive_almanacs: bool,
    /// For `{receiver}` in a URL. Without it the receiver is asked first.
    pub receiver: Option<Receiver>,
    /// Sends nothing to a receiver that has a fix.
    pub if_needed: bool,
    /// It is no failure if nothing valid is kept, or if the time is in doubt. The [advice](super::Advice) says so.
    pub if_possible: bool,
    /// Fetches nothing. Without a source, it takes every download in the state.
    pub offline: bool,
    /// Fetches only if what is kept would not last for another hour. While the receiver has a fix, predictions
    /// from records of the last 12 hours count too. It needs a state.
    pub metered: bool,
    /// Only notes the receiver's fix in the state, as at a shutdown. Nothing is fetched or sent.
    pub note_only: bool,
    /// A caster's stream has enough once it has brought no new satellite for so long. By default that is 10 s,
    /// but never while it has brought too few.
    pub settle: Option<Duration>,
    /// Whether the position goes to the receiver; yes by default. The satellites are selected for it either way.
    pub send_position: bool,
    /// For the injection. The run gives the position, and widens the accuracies as it must. Without
    /// `send_time`, the newest records are sent even if the time is in doubt.
    pub inject: Options,
}

impl Default for RunOptions {
    fn default() -> Self {
        let Criteria { min_elevation_deg, systems, .. } = Criteria::new(GpsTime::default());
        Self {
            sources: Vec::new(),
            source_time: None,
            list: None,
            state: None,
            lock_wait: Duration::ZERO,
            cache: None,
            position: None,
            max_position_age: Duration::from_secs(72 * 3600),
            remembered_accuracy_m: None,
            min_elevation_deg,
            systems,
            predict_days: 0,
            derive_almanacs: false,
            receiver: None,
            if_needed: false,
            if_possible: false,
            offline: false,
            metered: false,
            note_only: false,
            settle: None,
            send_position: true,
            inject: Options::default(),
        }
    }
}

impl RunOptions {
    pub(super) fn forecast(&self) -> Result<Option<Forecast>, Invalid> {
        self.predicts().then(|| crate::set::forecast(self.predict_days, self.derive_almanacs)).transpose()
    }

    pub(super) fn predicts(&self) -> bool {
        self.predict_days > 0 || self.derive_almanacs
    }
}
