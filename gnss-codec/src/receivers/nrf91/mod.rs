//! The assistance format of nRF Cloud, which the firmware of a Nordic nRF91 hands to `nrf_cloud_agnss_process`.
//!
//! A response is a version byte and then groups: a type, a count, and so many packed records. It has no length and no
//! checksum. Its types are not the modem's own, which differ from 6 up. [`source`](crate::source) reads responses.

mod group;
mod orbit;
mod response;

pub(crate) use group::{Content, Group, Type, VERSION, begins};
pub use response::Response;
#[doc(hidden)]
pub use response::records_in;
