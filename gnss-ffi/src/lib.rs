//! libagnss, the C API of agnss. Rust programs use `gnss-assist` instead.
//!
//! `include/agnss.h` is generated from this crate: a section for each module, headed by the
//! module's first comment, with its items in their order here. Items therefore have their C names.
//! An exported function checks its arguments, calls down, and maps the error.
//!
//! Without the default feature `std` this is the firmware library, which needs no heap.
//!
//! A struct that begins with `size` may gain fields in a later release, in Rust as in C. So do not
//! name all its fields in a literal or a pattern.
//!
//! # Safety
//!
//! Every pointer given to a function must be null, or valid for the use that the header describes.
#![cfg_attr(not(any(feature = "std", test)), no_std)]
#![allow(unsafe_code, non_camel_case_types, clippy::missing_safety_doc)]

mod binary;
mod boundary;
pub mod casic;
pub mod compat;
pub mod decoder;
pub mod encode;
pub mod epo;
pub mod inject;
pub mod record;
pub mod sat;
pub mod sender;
pub mod status;
pub mod time;
pub mod ublox;
pub mod version;

#[cfg(feature = "std")]
pub mod assistance;
#[cfg(feature = "std")]
pub mod logging;
#[cfg(feature = "std")]
pub mod run;
#[cfg(feature = "std")]
pub mod session;
