//! The session: one state machine without I/O, and its two hosts.
//!
//! `machine` has the state, and its operations are in `detect`, `assist`, `control`, `save` and `fix`.
//! `blocking` loops over the machine on a link, and `polled` leaves that loop to the caller.

mod assist;
mod blocking;
mod control;
mod detect;
mod driver;
mod exchange;
mod fix;
mod fix_test;
mod held;
mod load;
mod machine;
mod mediatek;
mod pace;
mod polled;
mod pump;
mod save;
mod sky;
mod slots;
mod transcript;

use std::time::Duration;

pub use assist::Injection;
pub use blocking::Session;
pub use detect::Identity;
pub use fix::Fix;
pub use fix_test::{FixRun, FixStatistics, FixTest, Spread, TimedFix};
use gnss_proto::LeapSeconds;
pub(crate) use machine::Machine;
pub use polled::{Finished, Operation, PolledSession};
pub use save::Saved;
pub(crate) use sky::Reference;
pub(crate) use transcript::Transcript;

use crate::{LineOptions, Receiver, Timeouts};

/// How to reach a receiver.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SessionOptions {
    /// The port's rate. `None` has it found, if the link can change its rate.
    pub baud: Option<u32>,
    /// The receiver's family. `None` has it found.
    pub receiver: Option<Receiver>,
    /// As in [`LineOptions::gap_us`].
    pub gap_us: u32,
    /// The deadlines.
    pub timeouts: Timeouts,
    /// The leap count; the built-in table by default.
    pub leap: LeapSeconds,
}

impl Default for SessionOptions {
    fn default() -> Self {
        let (gap_us, leap) = (LineOptions::MIN_GAP_US, LeapSeconds::BUILT_IN);
        Self { baud: None, receiver: None, gap_us, timeouts: Timeouts::default(), leap }
    }
}

fn millis(duration: Duration) -> u32 {
    duration.as_millis().try_into().unwrap_or(u32::MAX)
}
