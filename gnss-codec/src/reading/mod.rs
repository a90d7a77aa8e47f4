//! What the reader of a file format works with: the buffered input, the output that it gives records
//! and problems to, and helpers for text. `source` detects the format and calls its reader.

mod error;
pub(crate) mod input;
pub(crate) mod output;
mod report;
pub(crate) mod text;

use gnss_proto::select::Criteria;
use gnss_proto::{GpsTime, LeapSeconds, Systems};

pub use error::Error;
pub(crate) use input::Input;
pub(crate) use output::{Flow, Output};
pub use report::{Format, Item, Place, Problem, Summary};

/// What to do about records that have no date.
pub(crate) const VOUCH: &str =
    "if you know when the source was made, give --source-time, or in C `agnss_assistance_set_source_time`";

/// How a source is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// Roughly when the data is from. It completes short week numbers and missing dates.
    pub reference: GpsTime,
    /// For placing GLONASS records in time.
    pub leap: LeapSeconds,
    /// The most that is read, after decompression; 512 MiB by default. Raise it for a live stream.
    pub max_bytes: u64,
    /// The systems that are wanted; all by default. Records of the others are still given, but
    /// damage within one of them is counted in [`Summary::skipped`] and is no [`Problem`].
    pub systems: Systems,
    /// Whether the bytes were received at about the reference time, as a live stream's are. A
    /// GLONASS ephemeris that carries no day is then of the reference day. In a recording it waits
    /// for another message to give the day, and if none does that is a [`Problem`].
    pub live: bool,
    /// When the source was made, if the caller vouches for that. It then serves as the reference, and dates the records
    /// that hold no week or no day. A date in the source itself comes first.
    pub source_time: Option<GpsTime>,
}

impl Options {
    /// The defaults, for data from about this time.
    pub const fn new(reference: GpsTime) -> Self {
        Self {
            reference,
            leap: LeapSeconds::BUILT_IN,
            max_bytes: 512 << 20,
            systems: Systems::ALL,
            live: false,
            source_time: None,
        }
    }
}

impl From<&Criteria> for Options {
    fn from(criteria: &Criteria) -> Self {
        Self { leap: criteria.leap, systems: criteria.systems, ..Self::new(criteria.at) }
    }
}
