//! Bytes to and from the types of [`gnss_proto`]: one module for each dialect, on one framer.
//!
//! Receiver dialects need neither `std` nor a heap. Whole files and the assistance set are behind
//! the `std` feature, which is on by default.
#![cfg_attr(not(any(feature = "std", test)), no_std)]

pub mod bundle;
pub mod decoder;
pub mod navigation;
mod receivers;
mod shared;

#[cfg(feature = "std")]
pub mod assistance;
#[cfg(feature = "std")]
pub mod compare;
#[cfg(feature = "std")]
mod formats;
#[cfg(feature = "std")]
mod reading;
#[cfg(feature = "std")]
pub mod source;

#[cfg(feature = "std")]
pub use formats::{rinex, rinex_obs, yuma};
pub use receivers::*;
#[cfg(feature = "std")]
#[doc(hidden)]
pub use shared::written;
pub use shared::{epo, framer, sentence};
