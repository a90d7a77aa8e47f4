//! Talking to a receiver: procedures as state machines, links, and the session over them.
//!
//! A program starts from the crate `gnss-assist`. With `std`, a `Session` blocks on a link, and a
//! `PolledSession` does the same work from the host's own loop. Firmware uses the [`sender`], or runs a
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
    Finished, Fix, FixRun, FixStatistics, FixTest, Identity, Injection, Operation, PolledSession, Saved, Session,
    SessionOptions, Spread, TimedFix,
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
#[cfg(feature = "std")]
pub use shared::uptime::Uptime;
pub use shared::wording::Diagnosis;
