//! Talking to a receiver: procedures as state machines, links, and a blocking session over both.
//!
//! With `std`, open a `Session` and call it. Firmware uses the [`sender`]. In a `poll()` loop, run a
//! [`Procedure`] such as [`inject::Inject`] on a [`Line`]. Those two ways need no heap, do no I/O and
//! read no clock.
#![cfg_attr(not(feature = "std"), no_std)]

pub mod epo;
pub mod inject;
mod receivers;
pub mod saver;
pub mod sender;
mod shared;

#[cfg(feature = "std")]
pub mod atomic;
#[cfg(feature = "std")]
pub mod link;
#[cfg(feature = "std")]
pub mod selftest;
#[cfg(feature = "std")]
mod session;
#[cfg(feature = "std")]
pub mod sky;
#[cfg(feature = "std")]
mod superseded;

pub use receivers::*;
#[cfg(feature = "std")]
pub use session::{
    Fix, FixRun, FixStatistics, FixTest, Identity, Injection, Saved, Session, SessionOptions, Spread, TimedFix,
};
#[cfg(feature = "std")]
pub use shared::cancel::Canceller;
#[cfg(feature = "std")]
pub use shared::error::{Error, ErrorKind};
pub use shared::event::{Event, Notice, Progress, Stage};
pub use shared::failure::Failure;
pub use shared::first_fix::FirstFix;
#[cfg(feature = "std")]
#[doc(hidden)]
pub use shared::hosted::Choice;
pub use shared::line::{Line, LineOptions, Step, Timeouts};
pub use shared::procedure::Procedure;
pub use shared::restart::{Restart, Start};
pub use shared::wording::Diagnosis;
