//! UBX-AID, the assistance of a u-blox 6 or 7: GPS only, in the frames of [`ublox`](crate::ublox).
//!
//! An [`Aid`] is one message for the receiver. The receiver acknowledges none, but gives each back when it is
//! polled. The [`Decoder`](crate::decoder::Decoder) reads these messages. Nothing here needs a heap.
//!
//! ```
//! use gnss_codec::ublox6::{Aid, MAX_AID_FRAME_LEN};
//! use gnss_proto::parameters::{GpsIonosphere, Parameters};
//! use gnss_proto::text::Text;
//!
//! let ionosphere = GpsIonosphere { alpha: [9, -1, -1, 1], beta: [43, -2, -3, 3] };
//! let mut buffer = [0; MAX_AID_FRAME_LEN];
//! let mut out = Text::new(&mut buffer);
//! Aid::from_parameters(None, &Parameters::new(Some(ionosphere), None))?.write(&mut out);
//! assert!(out.written().starts_with(b"\xB5\x62\x0B\x02\x48\x00"));
//! # Ok::<(), gnss_codec::ublox::Error>(())
//! ```

mod aid;
mod held;
mod initial;
mod orbit;
mod parameters;

pub use aid::{AID_ALM, AID_EPH, AID_HUI, AID_INI, Aid, MAX_AID_FRAME_LEN};
#[doc(hidden)]
pub use held::{Held, compare, holds_data, satellite_of, write_poll};
#[doc(hidden)]
pub use initial::{read_time, write_initial};
pub(crate) use orbit::read_orbit;
pub use orbit::to_record;
pub(crate) use parameters::read_parameters;
