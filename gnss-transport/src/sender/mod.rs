//! The sender: firmware's way from a bundle to any receiver.
//!
//! Name the receiver by its [`Family`], give the [`Sender`] the bundle in chunks as they arrive, and start it.
//! Then poll it, write what it says, and feed it what the receiver sends, until it is done. It runs the
//! procedures that a host runs, with no heap, floating point or text, and links no other family's.
//!
//! ```
//! use core::mem::MaybeUninit;
//!
//! use gnss_proto::Place;
//! use gnss_transport::Step;
//! use gnss_transport::sender::{Now, Options, Sender, TESEO};
//!
//! # let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../tests/bundles/teseo-1797768000.agb");
//! # let Ok(download) = std::fs::read(path) else { return Ok(()) };
//! let mut options = Options::new(Some(9600));
//! options.place = Place::new(48_100_000, 11_600_000, 520);
//! let mut buffer = [MaybeUninit::uninit(); 6000];
//! let mut sender = Sender::new(&TESEO, &options, Now::new(1_797_768_100_000, 0)?, &mut buffer);
//! assert_eq!(sender.bundle_name().to_string(), "teseo-1797768000.agb");
//! for chunk in download.chunks(512) {
//!     sender.add(chunk)?;
//! }
//! sender.start()?;
//!
//! // The loop is that of `gnss_transport::inject`.
//! let Step::Write { bytes, .. } = sender.poll(0, &mut |_event| {}) else { panic!() };
//! assert!(bytes.starts_with(b"$PSTMINITGPS,4806.000,N,01136.000,E,0520,20,12,2026,12,01,40*"));
//! # Ok::<(), gnss_transport::sender::Error>(())
//! ```

mod error;
mod family;
mod intake;
mod machine;
mod options;
mod running;
mod store;

pub use error::Error;
pub use family::*;
pub use intake::Tally;
pub(crate) use machine::MAX_REPLY_LEN;
pub use machine::Sender;
pub use options::{Now, Options};
pub use running::Record;
pub use store::RECORD_OVERHEAD;

pub use crate::shared::outcome::OutcomeCode;
