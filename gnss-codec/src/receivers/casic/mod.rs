//! CASIC's protocol, as far as assistance needs it: Quectel L76K, ATGM336H and other AT6558 modules.
//!
//! An [`Aid`] is one binary assistance message, which the receiver answers with an [`Ack`]. A
//! [`Command`] is a `$PCAS` sentence. A [`Download`] reads the frames that CASIC's server sends.
//! Nothing here needs a heap.
//!
//! ```
//! use gnss_codec::casic::{Ack, Aid, Id, MAX_AID_FRAME_LEN, Packet};
//! use gnss_proto::{GpsTime, text::Text};
//!
//! let mut buffer = [0; MAX_AID_FRAME_LEN];
//! let mut out = Text::new(&mut buffer);
//! Aid::initial(GpsTime::from_week(2450, 18), None).write(&mut out);
//! assert!(out.written().starts_with(b"\xBA\xCE\x38\x00\x0B\x01"));
//!
//! let reply = Packet::parse(b"\xBA\xCE\x04\x00\x05\x01\x0B\x01\x00\x00\x0F\x01\x05\x01").unwrap();
//! assert_eq!(Ack::parse(&reply), Some(Ack { id: Id::AID_INI, accepted: true }));
//! ```

mod aid;
mod command;
mod error;
mod frame;
mod initial;
mod layout;
mod message;

pub use aid::{Aid, MAX_AID_FRAME_LEN, has_id};
pub use command::{Command, is_banner, version};
pub use error::Error;
pub(crate) use frame::FRAMES;
pub use frame::{FRAME_OVERHEAD, Id, Mixed, Packet, SYNC, scan};
pub use initial::write_initial;
pub use message::{Ack, Download, Message};
