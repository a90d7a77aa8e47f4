//! u-blox's UBX protocol, as far as assistance needs it: M8, M9, M10 and F9.
//!
//! An [`Mga`] is one assistance message. A [`Command`] asks or sets something, and a [`Message`]
//! is anything read from a receiver or from an AssistNow download. Nothing here needs a heap.
//!
//! ```
//! use gnss_codec::ublox::{MAX_MGA_FRAME_LEN, Message, Mga, Packet};
//! use gnss_proto::parameters::GpsIonosphere;
//! use gnss_proto::text::Text;
//!
//! let ionosphere = GpsIonosphere { alpha: [9, -1, -1, 1], beta: [43, -2, -3, 3] };
//! let mut buffer = [0; MAX_MGA_FRAME_LEN];
//! let mut out = Text::new(&mut buffer);
//! Mga::from_ionosphere(&ionosphere).write(&mut out);
//! assert!(out.written().starts_with(b"\xB5\x62\x13\x00\x10\x00\x06"));
//!
//! let packet = Packet::parse(out.written()).unwrap();
//! assert_eq!(Message::parse(packet)?, Message::Ionosphere(ionosphere));
//! # Ok::<(), gnss_codec::ublox::Error>(())
//! ```

mod ano;
mod command;
mod error;
mod frame;
mod initial;
mod layout;
mod message;
mod mga;
mod orbit;
mod reply;
mod version;

pub use ano::Ano;
pub use command::{Clear, Command, Settings};
pub use error::Error;
pub(crate) use frame::FRAMES;
pub use frame::{FRAME_OVERHEAD, Id, Mixed, Packet, SYNC, scan};
pub use initial::{write_place, write_time};
pub use message::{Download, Message};
pub use mga::{MAX_MGA_FRAME_LEN, Mga};
#[cfg(feature = "std")]
pub(crate) use orbit::keeps_its_week;
pub(crate) use orbit::system_of;
pub use orbit::{has_id, is_known_to_load};
pub use reply::{Held, HeldOrbits, MgaAck, Origin, Refusal, Reply, Stored};
pub use version::Version;
