//! Which record to send for a satellite, or why none.
//!
//! Keep one [`Candidates`] for each satellite and [`Kind`], offer it every record,
//! and ask it to choose. It holds a fixed number, so memory does not follow the size of a source.
//! docs/reference/selection.md gives the rules and their reasons.

mod air;
mod almanac;
mod candidates;
mod content;
mod history;
mod mark;
mod mismatch;
mod omitted;
mod peers;
mod predictor;
mod review;

pub use candidates::Candidates;
#[doc(hidden)]
pub use candidates::Origin;
#[doc(hidden)]
pub use content::{unusable, warning};
#[doc(hidden)]
pub use mismatch::{contradiction, same_orbit};
pub use omitted::Omitted;
pub use predictor::{Prediction, Predictor};
#[doc(hidden)]
pub use review::Review;

use crate::time::DAY_S;
use crate::{GpsTime, Kind, LeapSeconds, Position, Record, System, Systems};

const HOUR_S: i64 = 3600;

/// Ephemerides further than this from the reference time are no evidence about the present.
const REACH_S: i64 = 2 * DAY_S;

/// What the records are wanted for.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Criteria {
    /// The reference time.
    pub at: GpsTime,
    /// For placing GLONASS records in time.
    pub leap: LeapSeconds,
    /// With a position, ephemerides are chosen only for satellites above `min_elevation_deg`.
    pub position: Option<Position>,
    /// -5 by default: a little below the horizon, for satellites about to rise.
    pub min_elevation_deg: f64,
    /// The systems wanted; all by default.
    pub systems: Systems,
}

impl Criteria {
    /// Every system, anywhere on Earth, at this time.
    pub const fn new(at: GpsTime) -> Self {
        Self { at, leap: LeapSeconds::BUILT_IN, position: None, min_elevation_deg: -5.0, systems: Systems::ALL }
    }

    /// Seconds from the record's epoch to the reference time; negative for a future record.
    pub fn age_s(&self, record: &Record) -> i64 {
        self.at.seconds() - record.epoch(&self.leap).seconds()
    }
}

/// Whether the reference time is within the record's [window](window_s).
pub fn is_timely(record: &Record, criteria: &Criteria) -> bool {
    is_within(window_s(record), criteria.age_s(record))
}

fn is_within((min_s, max_s): (i64, i64), age_s: i64) -> bool {
    (min_s..=max_s).contains(&age_s)
}

/// The least and greatest age in seconds at which a record is sent.
pub fn window_s(record: &Record) -> (i64, i64) {
    let either_side = match record {
        // Galileo's fit begins at toe and degrades quickly before it.
        Record::GalileoEphemeris(_) => return (-600, 4 * HOUR_S),
        Record::GpsEphemeris(record) => i64::from(record.fit_interval.max(4)) * HOUR_S / 2,
        Record::BeidouEphemeris(_) => 2 * HOUR_S,
        Record::GlonassEphemeris(_) => HOUR_S / 2,
        // A derived almanac is made for 30 days, and its epoch is up to a day before its ephemeris's.
        _ if record.is_predicted() => 32 * DAY_S,
        _ => 90 * DAY_S,
    };
    (-either_side, either_side)
}

/// The part of [`window_s`] in which a record is worth making or publishing. A predicted ephemeris must
/// have a quarter of an hour of its fit interval left, since the receiver may hear no real one meanwhile.
#[doc(hidden)]
pub fn useful_window_s(record: &Record) -> (i64, i64) {
    const LEAST_LIFE_S: i64 = HOUR_S / 4;
    if record.kind() == Kind::Almanac || !record.is_predicted() {
        return window_s(record);
    }
    let (from_s, until_s) = match record.sat().system() {
        System::Qzss => (-HOUR_S, HOUR_S),
        System::Glonass => (-HOUR_S / 4, HOUR_S / 4),
        _ => window_s(record),
    };
    (from_s, until_s - LEAST_LIFE_S)
}

/// Whether the reference time is within the record's [useful window](useful_window_s).
#[doc(hidden)]
pub fn is_useful(record: &Record, criteria: &Criteria) -> bool {
    is_within(useful_window_s(record), criteria.age_s(record))
}
