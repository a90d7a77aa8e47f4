//! What a receiver says of its fix and its satellites, in whichever protocol it says it.
//!
//! | Protocol | [`Solution`] | [`SatelliteList`] |
//! |---|---|---|
//! | NMEA | RMC, GGA, GNS, GLL | none: a list spans several [`Gsv`](crate::nmea::Gsv) |
//! | UBX | NAV-PVT | NAV-SAT |
//! | CASIC | NAV-PV, NAV-TIMEUTC | NAV-GPSINFO, NAV-BDSINFO, NAV-GLNINFO |
//!
//! Each message stands alone, and nothing here needs a heap.
//!
//! ```
//! use gnss_codec::framer::{Event, Framer};
//! use gnss_codec::navigation::Solution;
//! use gnss_codec::ublox::Mixed;
//!
//! let mut framer = Framer::<Mixed, 256>::new();
//! _ = framer.push(b"$GNGGA,101500.00,4806.0000,N,01136.0000,E,1,08,1.0,520.0,M,47.0,M,,\r\n");
//! let Some(Event::Frame(frame)) = framer.poll() else { panic!() };
//! let solution = Solution::in_frame(&frame).unwrap();
//! assert_eq!((solution.has_fix, solution.ellipsoid_height_m), (Some(true), Some(567.0)));
//! ```

mod casic;
mod frames;
mod prefer_binary;
mod satellites;
mod solution;
mod ublox;

#[doc(hidden)]
pub use prefer_binary::PreferBinary;
pub use satellites::{Listed, SatelliteList};
pub use solution::Solution;
