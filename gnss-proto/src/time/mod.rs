//! A type for each time scale, so that they cannot be mixed by accident.
//!
//! | Scale | Starts | Against GPS time |
//! |---|---|---|
//! | [`GpsTime`] | 1980-01-06 | |
//! | [`GalileoTime`] | GPS week 1024 | equal |
//! | [`BeidouTime`] | GPS week 1356 | 14 s behind |
//! | [`UtcTime`] | a calendar | behind by the leap count |
//! | [`GlonassTime`] | counted from 1980-01-06 on the Moscow clock | UTC + 3 h |
//!
//! ```
//! use gnss_proto::time::{BeidouTime, GpsTime, LeapSeconds, UtcTime};
//!
//! assert_eq!(BeidouTime::from_week(1094, 0).to_gps(), GpsTime::from_week(2450, 14));
//! let midnight = UtcTime::new(2026, 12, 20, 0, 0, 0)?;
//! assert_eq!(midnight.to_gps(&LeapSeconds::BUILT_IN), GpsTime::from_week(2450, 18));
//! # Ok::<(), gnss_proto::Invalid>(())
//! ```

mod date;
mod leap;
mod scales;
mod utc;

pub use date::Date;
pub use leap::LeapSeconds;
pub use scales::{BeidouTime, GalileoTime, GlonassTime, GpsTime, full_week};
pub use utc::{NotATime, UtcTime};

/// Seconds in a day without a leap second.
pub const DAY_S: i64 = 86_400;
/// Seconds in a week.
pub const WEEK_S: i64 = 7 * DAY_S;
const MICROS: i64 = 1_000_000;
