//! Gets the time, a position and orbits into a GNSS receiver, so that it fixes sooner. Start here.
//!
//! ```no_run
//! use gnss_assist::{Position, Session, SessionOptions, Set};
//!
//! let mut set = Set::new()?;
//! set.set_position(Some(Position::new(48.1, 11.6, 520.0)?));
//! set.add_file("brdc.rnx.gz")?;
//! let mut session = Session::open("/dev/ttyUSB0", &SessionOptions::default())?;
//! let report = set.inject(&mut session)?;
//! println!("{} of {} sent; proof: {}", report.sent, report.total, report.proof().name());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | The program | Uses |
//! |---|---|
//! | may block | a `Set` and a `Session`, as above |
//! | keeps a board assisted from a network, or publishes bundles | a `run::Run`, with its own HTTP client |
//! | owns the port, and has its own loop | a `Set` and a `PolledSession` |
//! | has a port of `embedded-io` or `embedded-io-async` | the module `embedded`, with the feature of that name |
//! | is firmware without `std` | the [`sender`], which takes a bundle, and the same adapters |
#![cfg_attr(not(feature = "std"), no_std)]

#[cfg(any(feature = "embedded-io", feature = "embedded-io-async"))]
pub mod embedded;
#[cfg(feature = "std")]
mod error;
#[cfg(feature = "std")]
mod fetch;
#[cfg(feature = "std")]
mod inject;
#[cfg(feature = "std")]
mod kept;
#[cfg(feature = "std")]
mod part;
#[cfg(feature = "std")]
pub mod publish;
#[cfg(feature = "std")]
pub mod run;
#[cfg(feature = "std")]
mod set;
#[cfg(feature = "std")]
mod source;
#[cfg(feature = "std")]
mod survey;
#[cfg(feature = "std")]
pub mod time;

pub use gnss_proto::{GpsTime, LeapSeconds, Place, Position, UtcTime};
pub use gnss_transport::inject::{Options, Proof, Report};
pub use gnss_transport::{Event, Failure, LineOptions, Receiver, Start, Step, saver, sender};
#[cfg(feature = "std")]
pub use {
    error::Error,
    gnss_codec::assistance::Batch,
    gnss_codec::navigation::Solution,
    gnss_proto::select::Criteria,
    gnss_transport::{ErrorKind, Finished, Operation, PolledSession, Session, SessionOptions, Uptime, link},
    set::{Clock, Set, Tally, system_time},
    source::{Reading, Source},
};
