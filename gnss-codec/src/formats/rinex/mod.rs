//! RINEX navigation files. Versions 2 to 4 are read by [`source`](crate::source), and 3.05 is
//! written here.
//!
//! ```
//! use gnss_codec::rinex::Writer;
//! use gnss_proto::UtcTime;
//! use gnss_proto::record::{GpsEphemeris, GpsEphemerisSi};
//!
//! let orbit = GpsEphemerisSi { prn: 5.0, week: 2450.0, sqrt_a: 5153.7, i0: 0.96, ..Default::default() };
//! let mut file = Vec::new();
//! let mut writer = Writer::new(&mut file, UtcTime::new(2026, 12, 20, 6, 30, 0)?)?;
//! writer.write(&GpsEphemeris::from_si(&orbit)?.into())?;
//! assert!(String::from_utf8(file)?.contains("G05 2026 12 20 00 00 00"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod accuracy;
mod columns;
mod header;
mod label;
mod layout;
mod margin;
mod parameters;
mod read;
mod records;
mod usual_number;
mod write;

pub(crate) use header::{first_line_at, other_kind};
pub(crate) use read::Reader;
pub use write::Writer;
