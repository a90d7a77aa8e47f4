//! The push decoder
//!
//! It reads NMEA, Teseo and MediaTek sentences, RTCM 3, NovAtel logs, and UniStar, UBX and CASIC
//! messages, mixed and in any chunking. It lives in the caller's memory and needs no heap. Push bytes;
//! the callback gets each message, and reads it with the function that its kind names.
//!
//! What a message leaves out is absent, never zero: NaN in a `double`, -1 in a signed integer and 0
//! in a `char`.

mod absent;

mod deliver;
mod fix;
mod from_nmea;
mod handle;
mod mediatek;
mod message;
mod nmea;
mod novatel;
mod parser;
mod results;
mod teseo;
mod unistar;

pub use fix::*;
pub use handle::*;
pub use mediatek::*;
pub use message::*;
pub use nmea::*;
pub use novatel::*;
pub use parser::*;
pub use results::*;
pub use teseo::*;
pub use unistar::*;
