//! What firmware tells the sender, all in integers.

use gnss_codec::bundle::{Observer, Wanted};
use gnss_proto::{GpsTime, LeapSeconds, Place, Systems};

use super::error::Error;
use crate::shared::line::LineOptions;
use crate::shared::options::{self, Clock, Plan, TimeScale};

/// Which records to keep, and how to send them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// The rate of the wire, and the deadlines.
    pub line: LineOptions,
    /// Where the device is; `None` by default. With a place, ephemerides are kept only for satellites in
    /// view, highest first. That needs it right to about 100 km.
    pub place: Option<Place>,
    /// How far the place may be wrong; 30 km by default. Beyond that, only a u-blox is sent it.
    pub position_accuracy_m: u32,
    /// How far the time may be wrong; 3 s by default. A u-blox is told, and trusts it.
    pub time_accuracy_ms: u32,
    /// The leap count; the built-in table by default.
    pub leap: LeapSeconds,
    /// The lowest elevation that counts as in view; -5 by default.
    pub min_elevation_deg: i8,
    /// The systems wanted; all by default.
    pub systems: Systems,
    /// Whether almanacs are wanted; yes by default.
    pub almanacs: bool,
    /// Whether predicted records are wanted; yes by default. The sender does not ask what the receiver
    /// holds, so say no if that has a fix.
    pub predicted: bool,
    /// Whether a Teseo's records are read back; yes by default.
    pub verify: bool,
    /// How often a record that failed is sent again; 2 by default.
    pub max_resends: u8,
    /// For the whole injection; 5 minutes by default.
    pub timeout_ms: u32,
}

impl Options {
    /// The defaults for a wire of this rate: see [`LineOptions::baud`].
    pub fn new(baud: Option<u32>) -> Self {
        let options::Options { position_accuracy_m, time_accuracy_ms, verify, max_resends, timeout_ms, .. } =
            Default::default();
        let Wanted { min_elevation_deg, systems, almanacs, predicted, .. } = Wanted::new(0);
        Self {
            line: LineOptions::new(baud),
            place: None,
            position_accuracy_m,
            time_accuracy_ms,
            leap: LeapSeconds::BUILT_IN,
            min_elevation_deg,
            systems,
            almanacs,
            predicted,
            verify,
            max_resends,
            timeout_ms,
        }
    }

    pub(super) fn wanted(&self, now: &Now) -> Wanted {
        let mut wanted = Wanted::new(now.unix_s);
        (wanted.observer, wanted.min_elevation_deg) = (self.place.as_ref().map(Observer::at), self.min_elevation_deg);
        (wanted.systems, wanted.almanacs, wanted.predicted) = (self.systems, self.almanacs, self.predicted);
        wanted
    }

    pub(super) fn plan(&self) -> Plan {
        let Self { place, verify, max_resends, timeout_ms, time_accuracy_ms, position_accuracy_m, .. } = *self;
        let (send_time, time_scale, suspend_engine) = (true, TimeScale::Auto, false);
        Plan {
            place,
            send_time,
            time_scale,
            verify,
            max_resends,
            suspend_engine,
            timeout_ms,
            time_accuracy_ms,
            position_accuracy_m,
        }
    }
}

/// The true time at one reading of the steady clock.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Now {
    pub(crate) unix_s: u32,
    micros: u32,
    now_us: u64,
}

impl Now {
    /// It is `unix_ms`, UTC in milliseconds since 1970, when the steady clock reads `now_us`.
    pub fn new(unix_ms: i64, now_us: u64) -> Result<Self, Error> {
        /// A Teseo takes no earlier year, and a clock that was never set shows one.
        const START_OF_2018_S: u32 = 1_514_764_800;
        let (unix_s, ms) = (unix_ms as u64 / 1000, unix_ms as u64 % 1000);
        let unix_s = u32::try_from(unix_s).ok().filter(|&unix_s| unix_s >= START_OF_2018_S).ok_or(Error::Time)?;
        Ok(Self { unix_s, micros: ms as u32 * 1000, now_us })
    }

    pub(crate) fn clock(&self, leap: LeapSeconds) -> Clock {
        let unix_us = i64::from(self.unix_s) * 1_000_000 + i64::from(self.micros);
        Clock { time: GpsTime::from_unix_micros(unix_us, &leap), now_us: self.now_us, leap }
    }
}
