//! What a source holds, item by item and in sum.

use std::collections::BTreeMap;
use std::fmt;

use gnss_proto::parameters::{GpsIonosphere, GpsUtc};
use gnss_proto::{GpsTime, Sat};

use crate::assistance::Entry;
use crate::decoder::Message;
use crate::receivers::ublox::Ano;
use crate::shared::epo;
use crate::shared::framer::Protocol;

/// A format that is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// RINEX navigation data, versions 2 to 4.
    Rinex,
    /// A YUMA almanac of GPS or QZSS.
    Yuma,
    /// A SEM almanac of GPS.
    Sem,
    /// A GLONASS `.agl` almanac, or the `.agp` of GPS in the same layout.
    Agl,
    /// An almanac from the Galileo service centre.
    GalileoXml,
    /// `$` sentences: NMEA, Teseo or MediaTek.
    Sentences,
    /// RTCM 3.
    Rtcm,
    /// NovAtel logs.
    Novatel,
    /// UniStar (GREIS) messages.
    Unistar,
    /// u-blox UBX frames.
    Ublox,
    /// CASIC's binary frames.
    Casic,
    /// A bundle from `agnss publish`. The format of its messages follows it in [`Summary::formats`].
    Bundle,
    /// MediaTek's predicted orbits.
    Epo,
    /// A response of nRF Cloud, for a Nordic nRF91.
    Nrf91,
}

impl Format {
    pub(crate) const fn of(protocol: Protocol) -> Self {
        match protocol {
            Protocol::Sentence => Self::Sentences,
            Protocol::Rtcm => Self::Rtcm,
            Protocol::Novatel => Self::Novatel,
            Protocol::Unistar => Self::Unistar,
            Protocol::Ublox => Self::Ublox,
            Protocol::Casic => Self::Casic,
        }
    }

    /// A fixed name for scripts, such as `galileo-xml`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Rinex => "rinex",
            Self::Yuma => "yuma",
            Self::Sem => "sem",
            Self::Agl => "agl",
            Self::GalileoXml => "galileo-xml",
            Self::Sentences => "sentences",
            Self::Rtcm => "rtcm",
            Self::Novatel => "novatel",
            Self::Unistar => "unistar",
            Self::Ublox => "ubx",
            Self::Casic => "casic",
            Self::Bundle => "bundle",
            Self::Epo => "epo",
            Self::Nrf91 => "nrf91",
        }
    }
}

/// One thing found in a source.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
#[allow(clippy::large_enum_variant, reason = "an item is passed on, never stored")]
pub enum Item<'a> {
    /// An ephemeris or almanac. Its fields fit their widths, but it has not been validated.
    Record(Entry),
    /// A receiver's message that holds no record, or that also closed an epoch of measurements.
    Message(&'a Message<'a>),
    /// GPS time minus UTC, as a file's header states it.
    LeapSeconds(i64),
    /// Something that could not be read.
    Problem(&'a Problem),
    /// GPS's model of the ionosphere, and about when it was broadcast.
    Ionosphere(GpsIonosphere, GpsTime),
    /// GPS's offset from UTC. Its leap count is 0 if the source states none.
    Utc(GpsUtc),
    /// One record of an EPO file.
    Epo(epo::Record),
    /// One of u-blox's own predictions. It follows the [`Self::Message`] that it came in.
    Ano(Ano),
}

impl Item<'_> {
    /// The satellite, the start and the end of an orbit that is passed on unread.
    #[doc(hidden)]
    pub fn opaque_orbit(&self) -> Option<(Sat, GpsTime, GpsTime)> {
        match self {
            Self::Epo(record) => Some((record.sat(), record.start(), record.end())),
            Self::Ano(ano) => Some((ano.sat(), ano.start(), ano.end())),
            _ => None,
        }
    }
}

/// Where in a source something is, counted after decompression.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    /// On this line of text, from 1.
    Line(u64),
    /// After so many bytes.
    Byte(u64),
}

impl fmt::Display for Place {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Line(line) => write!(formatter, "line {line}"),
            Self::Byte(offset) => write!(formatter, "byte {offset}"),
        }
    }
}

/// A damaged part of a source. What lies around it is still read.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Problem {
    /// Where it is.
    pub place: Place,
    /// What is wrong, in printable ASCII, with the satellite and the field where they are known.
    pub message: String,
}

impl fmt::Display for Problem {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}: {}", self.place, self.message)
    }
}

/// What was read from a source.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Summary {
    /// The formats found, in the order of their first appearance.
    pub formats: Vec<Format>,
    /// Ephemerides and almanacs, duplicates included.
    pub records: u64,
    /// A receiver's other messages.
    pub messages: u64,
    /// Records that are not used, by kind: `SBAS`, `GPS CNAV`, `ION` and so on. Damaged records of
    /// a system that is not wanted are counted here too, as `damaged BeiDou` and the like.
    pub skipped: BTreeMap<String, u64>,
    /// How many problems there were. With any, the source was read only in part.
    pub problem_count: u64,
    /// The first [`Self::MAX_PROBLEMS`] of them.
    pub problems: Vec<Problem>,
    /// Whether the sink ended the reading.
    pub stopped: bool,
    /// The records of EPO files, which are not among [`Self::records`].
    pub epo_records: u64,
    /// The entries of a u-blox's saved database, which are also among [`Self::messages`].
    pub database_entries: u64,
    /// u-blox's own predictions, which are also among [`Self::messages`].
    pub ano_frames: u64,
}

impl Summary {
    /// No more problems than this are kept.
    pub const MAX_PROBLEMS: usize = 20;
}
