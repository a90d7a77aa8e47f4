//! Airoha modules, such as Quectel's LC76G, LC29H and L89 R2.0: the `$PAIR` sentences that find,
//! restart and assist them. They take orbits only as [EPO](crate::epo).
//!
//! ```
//! use gnss_codec::airoha::{Message, Outcome};
//! use gnss_codec::sentence::Sentence;
//!
//! let message = Message::parse(&Sentence::parse(b"$PAIR001,006,0*3D").unwrap())?;
//! assert_eq!(message, Some(Message::Ack { command: 6, outcome: Outcome::Done }));
//! # Ok::<(), gnss_codec::sentence::FieldError>(())
//! ```

#[doc(hidden)]
pub mod assistance;
mod command;

pub use command::{Command, write_epo};

use crate::shared::epo::Stored;
use crate::shared::sentence::{FieldError, Sentence, parse_uint};

/// How a command ended, with the result that `$PAIR001` gives it. MediaTek's numbers differ.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Outcome {
    /// It was carried out.
    Done = 0,
    /// It is being carried out, and another answer will follow.
    Working = 1,
    /// It failed.
    Failed = 2,
    /// The firmware does not have it.
    Unsupported = 3,
    /// A field is missing or out of range.
    Invalid = 4,
    /// The module is busy, so try again.
    Busy = 5,
}

impl Outcome {
    const BY_RESULT: [Self; 6] =
        [Self::Done, Self::Working, Self::Failed, Self::Unsupported, Self::Invalid, Self::Busy];
}

/// What a module asks its host for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Need {
    /// An EPO set.
    Epo,
    /// The time.
    Time,
    /// The position.
    Position,
}

/// An Airoha sentence, in either direction.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Message<'a> {
    /// A command, as a log of both directions holds it.
    Command(Command),
    /// `$PAIR001`. It names no satellite.
    Ack {
        /// The [`Command::number`] that it answers.
        command: u16,
        /// How that ended.
        outcome: Outcome,
    },
    /// `$PAIR010`: the module asks for assistance.
    Request(Need),
    /// `$PAIR021`: the name of the firmware release.
    Version(&'a [u8]),
    /// `$PAIR051`: the milliseconds between fixes.
    FixInterval(u32),
    /// A short `$PAIR471`, which comes with the answer to a record. Its fields vary with the firmware.
    EpoEcho,
    /// `$PAIR470`: one system's EPO in its flash memory, if there is any.
    StoredEpo(Option<Stored>),
    /// Another `$PAIR` sentence.
    Other,
}

impl<'a> Message<'a> {
    /// `None` for a sentence that does not begin with `$PAIR`.
    pub fn parse(sentence: &Sentence<'a>) -> Result<Option<Self>, FieldError> {
        let (address, mut fields) = sentence.split();
        let Some(name) = address.strip_prefix(b"PAIR") else { return Ok(None) };
        let Some(number) = parse_uint(name).filter(|_| name.len() == 3) else { return Ok(Some(Self::Other)) };
        Ok(Some(match (number, fields.remaining()) {
            (1, _) => Self::Ack {
                command: fields.uint("command", 0..=9999)? as u16,
                outcome: Outcome::BY_RESULT[fields.uint("result", 0..=5)? as usize],
            },
            (10, _) => [Need::Epo, Need::Time, Need::Position]
                .get(fields.uint("type", 0..=255)? as usize)
                .map_or(Self::Other, |&need| Self::Request(need)),
            (21, 1..) => Self::Version(fields.next().unwrap_or_default()),
            (51, 1..) => Self::FixInterval(fields.uint("interval", 0..=u32::MAX)?),
            (470, 2..) => {
                fields.next();
                Self::StoredEpo(Stored::read(&mut fields, 0)?)
            }
            (471, 1..=2) => Self::EpoEcho,
            _ => Command::read(number, &mut fields)?.map_or(Self::Other, Self::Command),
        }))
    }
}
