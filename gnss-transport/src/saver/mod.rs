//! The saver: writes what a Teseo or a u-blox holds to firmware's own flash, a page at a time.
//!
//! The result is a snapshot, which the [`Sender`](crate::sender::Sender) takes as it takes a bundle. It is whole
//! only once the saver has succeeded, and the sender refuses any other. So save to two areas in turn, and a
//! failed save or a power cut leaves the last snapshot.
//!
//! A saver is driven as a sender is. It needs no heap.

mod family;
mod machine;
mod pages;

pub use family::{Family, TESEO, UBLOX};
pub use machine::{Saver, Summary};
pub use pages::Flash;
