//! MediaTek modules, Quectel's L76 and L96 among them: `$PMTK` and `$PQRAW` sentences, raw
//! measurements and the orbits that a module holds. Those can be read out; only [EPO](crate::epo) can be loaded.
//!
//! ```
//! use gnss_codec::mediatek::{Assembled, Assembler, Command, Message, Poll};
//! use gnss_codec::sentence::Sentence;
//! use gnss_proto::text::Text;
//! use gnss_proto::{GpsTime, Kind, Sat, System};
//!
//! let poll = Poll::new(Sat::new(System::Gps, 1)?, Kind::Almanac).unwrap();
//! let mut buffer = [0; gnss_codec::mediatek::MAX_SENTENCE_LEN];
//! let mut text = Text::new(&mut buffer);
//! Command::Poll(poll).write(&mut text)?;
//! assert_eq!(text.written(), b"$PMTK474,1*28\r\n");
//!
//! let line = b"$PMTK711,01,0835,414F51,4E1846,FD4E00,A10CA9,9BD650,1F1676,C3F101,D1FFA1*45";
//! let message = Message::parse(&Sentence::parse(line).unwrap())?.unwrap();
//! assert!(poll.is_answered_by(&message));
//! let mut assembler = Assembler::new();
//! let Some(Assembled::Record(record)) = assembler.push(&message, GpsTime::from_week(2101, 0))? else { panic!() };
//! assert_eq!(record.sat().to_string(), "G01");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod assembler;
#[doc(hidden)]
pub mod assistance;
mod command;
mod epo;
mod error;
mod layout;
mod orbit;
mod poll;
mod raw;

pub use assembler::{Assembled, Assembler};
pub use command::Command;
pub use epo::{EpoMessage, write_epo};
pub use error::Error;
pub use orbit::{AlmanacDay, Orbit};
pub use poll::Poll;
pub use raw::{Channel, Group, Velocity, carries_raw_output};

use crate::shared::sentence::{Fields, Sentence};

/// The longest sentence that a module sends or takes, with CR LF.
pub const MAX_SENTENCE_LEN: usize = 255;

/// What a module puts out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Output {
    /// The standard sentences.
    pub nmea: bool,
    /// `$PMTKCHL`, `$PMTKGRP` and `$PMTKVNED`.
    pub raw: bool,
}

impl Output {
    fn read(fields: &mut Fields<'_>) -> Result<Self, Error> {
        Ok(Self { nmea: fields.uint("EnNMEA", 0..=1)? == 1, raw: fields.uint("EnRAW", 0..=1)? == 1 })
    }
}

/// How a command ended, with the flag that `$PMTK001` gives it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Outcome {
    /// The command was malformed.
    Invalid = 0,
    /// The firmware does not have it.
    Unsupported = 1,
    /// It failed. After a poll: the module does not hold that record.
    Failed = 2,
    /// It was carried out.
    Done = 3,
}

impl Outcome {
    const BY_FLAG: [Self; 4] = [Self::Invalid, Self::Unsupported, Self::Failed, Self::Done];
}

/// A MediaTek sentence, in either direction.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Message<'a> {
    /// A command, as a log of both directions holds it.
    Command(Command),
    /// `$PMTK001`. It names no satellite, so keep one poll in flight at a time.
    Ack {
        /// The [`Command::number`] that it answers.
        command: u16,
        /// How that ended.
        outcome: Outcome,
    },
    /// `$PMTK010`: 1 started, 2 ready for aiding, 3 back in normal mode.
    System(u16),
    /// `$PMTK705`: the name of the firmware release.
    Version(&'a [u8]),
    /// `$PQRAW,W,OK`.
    SetOutputOk,
    /// `$PQRAW,W,ERROR`.
    SetOutputError,
    /// `$PQRAW,R` with the present setting.
    Output(Output),
    /// `$PMTKCHL`: what was measured of one satellite.
    Channel(Channel),
    /// `$PMTKGRP`: the time of the measurements.
    Group(Group),
    /// `$PMTKVNED`.
    Velocity(Velocity),
    /// An ephemeris or almanac.
    Orbit(Orbit),
    /// `$PMTK668,n,0` or `$PMTK669,n,0`: the module does not hold that record.
    NoData(Poll),
}

impl<'a> Message<'a> {
    /// `None` for a sentence that is not one of these.
    pub fn parse(sentence: &Sentence<'a>) -> Result<Option<Self>, Error> {
        let (address, mut fields) = sentence.split();
        let fields = &mut fields;
        let reply = match address {
            b"PMTK001" | b"PMTK010" | b"PMTK705" => Self::reply(sentence)?,
            b"PMTKCHL" => Some(Self::Channel(Channel::read(fields)?)),
            b"PMTKGRP" => Some(Self::Group(Group::read(fields)?)),
            b"PMTKVNED" => Some(Self::Velocity(Velocity::read(fields)?)),
            b"PQRAW" => match (fields.next(), fields.clone().next()) {
                (Some(b"W"), Some(b"OK")) => Some(Self::SetOutputOk),
                (Some(b"W"), Some(b"ERROR")) => Some(Self::SetOutputError),
                (Some(b"R"), Some(_)) => Some(Self::Output(Output::read(fields)?)),
                _ => None,
            },
            _ => match number_of(address) {
                Some(number) => orbit::read_reply(number, fields)?,
                None => return Ok(None),
            },
        };
        if reply.is_some() {
            return Ok(reply);
        }
        match Command::parse(sentence) {
            // A command that the module will refuse is no damage to the log that holds it.
            Err(_) if sentence.has_checksum() => Ok(None),
            command => Ok(command?.map(Self::Command)),
        }
    }

    /// [`Self::parse`] for the replies that hold no orbit or measurement.
    fn reply(sentence: &Sentence<'a>) -> Result<Option<Self>, Error> {
        let (address, mut fields) = sentence.split();
        Ok(match address {
            b"PMTK001" => Some(Self::Ack {
                command: fields.uint("command", 0..=999)? as u16,
                outcome: Outcome::BY_FLAG[fields.uint("flag", 0..=3)? as usize],
            }),
            b"PMTK010" => Some(Self::System(fields.uint("message", 0..=999)? as u16)),
            b"PMTK705" => Some(Self::Version(fields.required("release", Some)?)),
            _ => None,
        })
    }
}

/// The three digits of `PMTKnnn`.
fn number_of(address: &[u8]) -> Option<u16> {
    let digits: &[u8; 3] = address.strip_prefix(b"PMTK")?.try_into().ok()?;
    digits.iter().try_fold(0, |number, &digit| Some(number * 10 + char::from(digit).to_digit(10)? as u16))
}
