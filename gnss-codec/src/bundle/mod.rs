//! Bundles: small files that hold the assistance of half an hour, ready for one kind of receiver.
//!
//! A server writes one for each time slot, under a [`Name`] that a device can compute. The device
//! checks it with [`Bundle::open`], and [`Bundle::choose`] gives the records that are valid and in
//! view, highest first. Reading needs no heap and no floating point, and copies nothing.
//! docs/reference/bundles.md describes the format.
//!
//! Times here are Unix seconds: UTC since 1970, as a POSIX clock counts it.
//!
//! ```
//! use gnss_codec::bundle::{Bundle, Name, Observer, Wanted};
//!
//! let now_s = 1_797_768_100;
//! assert_eq!(Name::new("teseo", now_s).to_string(), "teseo-1797768000.agb");
//! # let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../tests/bundles/teseo-1797768000.agb");
//! # let Ok(downloaded) = std::fs::read(path) else { return Ok(()) };
//! let bundle = Bundle::open(&downloaded, "teseo", now_s)?;
//! let mut wanted = Wanted::new(now_s);
//! wanted.observer = Some(Observer::new(48_100_000, 11_600_000)?);
//! for record in bundle.choose(&wanted).take(16) {
//!     // Put this into a slot of the injection.
//!     let packed = record.teseo().expect("a Teseo's bundle holds packed records")?;
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod choice;
mod error;
mod format;
mod label;
mod name;
mod sky;
mod snapshot;
#[cfg(feature = "std")]
mod spans;
mod stream;
#[cfg(feature = "std")]
mod write;

pub use choice::{Chosen, LeftOut, Wanted};
pub use error::Error;
pub use format::{Bundle, MAGIC, Record, Records, VERSION};
#[cfg(feature = "std")]
pub(crate) use format::{HEADER_LEN, stated_len};
pub use label::Label;
pub use name::{Name, SLOT_S};
pub use sky::Observer;
pub use snapshot::SnapshotWriter;
pub use stream::{Piece, Reader};
#[cfg(feature = "std")]
pub use write::write;
