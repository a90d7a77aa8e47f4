//! What GNSS assistance data means: satellites, time scales, ephemerides, almanacs, orbits, and
//! the choice of which record to send. Needs neither `std` nor a heap, and never reads a clock.
//!
//! A record holds the integers that the satellite broadcast, so it passes from one dialect to
//! another unchanged. SI values are a view on top.
//!
//! ```
//! use gnss_proto::record::{GpsEphemeris, GpsEphemerisSi};
//! use gnss_proto::{GpsTime, LeapSeconds, Record};
//!
//! let ephemeris = GpsEphemeris::from_si(&GpsEphemerisSi {
//!     prn: 5.0,
//!     week: 2450.0,
//!     toe: 7200.0,
//!     toc: 7200.0,
//!     sqrt_a: 5153.7,
//!     i0: 0.96,
//!     ..Default::default()
//! })?;
//! assert_eq!(ephemeris.toe, 450); // broadcast in units of 16 s
//!
//! let record = Record::from(ephemeris);
//! record.validate()?;
//! let state = record.state(GpsTime::from_week(2450, 7500), &LeapSeconds::BUILT_IN)?;
//! assert!(state.position_m[2] > 0.0);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
#![cfg_attr(not(test), no_std)]

mod invalid;
mod measurement;
#[doc(hidden)]
pub mod names;
mod orbit;
pub mod parameters;
mod place;
mod position;
mod real;
pub mod record;
mod sat;
pub mod select;
pub mod text;
pub mod time;

pub use invalid::{Invalid, InvalidValue};
pub use measurement::{Epoch, Measurement, SPEED_OF_LIGHT_M_S};
pub use orbit::{OrbitError, State};
pub use place::Place;
pub use position::{LookAngles, Position};
pub use record::{Kind, Record};
pub use sat::{Sat, System, Systems};
pub use time::{GpsTime, LeapSeconds, UtcTime};

/// Whether this is built for a microcontroller. There a shortcut that only gains speed is left out, to save flash.
#[doc(hidden)]
pub const IS_FIRMWARE: bool = cfg!(target_os = "none");
