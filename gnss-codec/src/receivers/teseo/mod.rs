//! ST Teseo modules, such as Quectel's L89 (not R2.0), L26-DR, L26-T and L26-P: the `$PSTM` sentences.
//!
//! ```
//! use gnss_codec::sentence::Sentence;
//! use gnss_codec::teseo::Message;
//!
//! let line = b"$PSTMALMANAC,12,32,0c1a06907c1a971160fd0800fa0da141ae9f0600d912e90075669700490f8000";
//! let Some(Message::Record(packed)) = Message::parse(&Sentence::parse(line).unwrap())? else { panic!() };
//! assert_eq!(packed.to_record()?.sat().to_string(), "G12");
//! # Ok::<(), gnss_codec::teseo::Error>(())
//! ```

#[doc(hidden)]
pub mod assistance;
mod command;
mod convert;
mod error;
mod id;
mod layout;
mod packed;
mod raw;
mod reply;
mod signs;
pub mod vendor;

pub use command::Command;
pub use error::Error;
pub use id::receiver_id;
pub use layout::{Format, Member};
pub use packed::{Difference, Packed};
#[doc(hidden)]
pub use raw::Raw;
pub use reply::Reply;
pub use signs::GlonassSigns;

use crate::shared::sentence::Sentence;

/// The longest sentence that this module writes, a BeiDou ephemeris with CR LF.
pub const MAX_SENTENCE_LEN: usize = 175;

/// A `$PSTM` sentence, in either direction.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Message<'a> {
    /// An ephemeris or almanac: sent, dumped or echoed, which look alike.
    Record(Packed),
    /// A command, or its echo.
    Command(Command),
    /// An answer to a command.
    Reply(Reply),
    /// `$PSTMVER`: the name and version of one part of the firmware.
    Version(&'a [u8]),
}

impl<'a> Message<'a> {
    /// `None` for a sentence that is not one of these.
    pub fn parse(sentence: &Sentence<'a>) -> Result<Option<Self>, Error> {
        if let (b"PSTMVER", mut fields) = sentence.split() {
            return Ok(Some(Self::Version(fields.required("version", Some)?)));
        }
        if let Some(packed) = Packed::parse(sentence)? {
            return Ok(Some(Self::Record(packed)));
        }
        if let Some(reply) = Reply::parse(sentence)? {
            return Ok(Some(Self::Reply(reply)));
        }
        Ok(Command::parse(sentence)?.map(Self::Command))
    }
}
