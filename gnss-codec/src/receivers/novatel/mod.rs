//! NovAtel's `ALMANAC` log in ASCII, abbreviated ASCII and binary, read by the
//! [`Decoder`](crate::decoder::Decoder). Other logs pass through. [`write_time`] and [`write_position`]
//! give a receiver what it needs to use its almanac.
//!
//! ```
//! use gnss_codec::decoder::Decoder;
//! use gnss_proto::{GpsTime, LeapSeconds};
//!
//! let log = b"<ALMANAC USB1 0 65.5 SATTIME 2209 494970.000 02000020 06de 16809\r\n<     1\r\n\
//!     <  1 2210 61440.0 1.189947e-02 -7.49745516e-09 2.7464570e+00 9.04911221e-01 5.43628036e-01 \
//!     3.62396240e-04 -7.27595761e-12 1.45857660e-04 2.6559901e+07 4.54861256e-02 3 0 0 TRUE\r\n";
//! let mut decoder: Decoder = Decoder::new(GpsTime::from_week(2209, 0), LeapSeconds::BUILT_IN);
//! assert_eq!(decoder.push(log), log.len());
//! assert_eq!(decoder.poll().unwrap()?.record, None); // the log, and then each satellite
//! assert_eq!(decoder.poll().unwrap()?.record.unwrap().sat().to_string(), "G01");
//! # Ok::<(), gnss_codec::decoder::Problem>(())
//! ```

mod almanac;
mod command;
mod scan;
mod text;

pub(crate) use almanac::Entries;
pub use command::{write_position, write_time};
pub use scan::crc32;
pub(crate) use scan::{FRAMES, scan};

use gnss_proto::GpsTime;

use crate::shared::content::ContentError;
use crate::shared::little_endian::LittleEndian;
use text::Tokens;

/// Asks a receiver for its almanac, once, on the port that the command comes in by.
pub const REQUEST_ALMANAC: &[u8] = b"log almanaca once\r\n";

/// The message id of `ALMANAC`.
const ALMANAC_ID: u16 = 73;
const ALMANAC_NAME: &[u8] = b"ALMANAC";
const RESPONSE_BIT: u8 = 0x80;
const TIME_UNKNOWN: u8 = 20;

/// The three forms of a log.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Encoding {
    /// `#NAMEA,...*crc`.
    Ascii,
    /// `<NAME ...`, which has no CRC.
    Abbreviated,
    /// `AA 44 12 ...`.
    Binary,
}

/// What a NovAtel receiver sends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Message<'a> {
    /// A log of any kind. An `ALMANAC` is followed by its satellites.
    Log(Log<'a>),
    /// One satellite of the log before it. Its orbit is in
    /// [`Message::record`](crate::decoder::Message::record).
    Almanac(Almanac),
    /// The answer to a command: `<OK`, or `<ERROR:` and a reason.
    #[non_exhaustive]
    Response {
        /// Whether the command was taken.
        ok: bool,
        /// All after the `<`, in printable ASCII.
        text: &'a [u8],
    },
}

/// The header of a log.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Log<'a> {
    /// Its form.
    pub encoding: Encoding,
    /// The message id: known in binary, and for `ALMANAC`.
    pub id: Option<u16>,
    /// The name, without the letter of its encoding: known in text, and for `ALMANAC`. Otherwise empty.
    pub name: &'a [u8],
    /// Its time stamp, if the receiver knew the time.
    pub time: Option<GpsTime>,
    /// For `ALMANAC`, how many satellites it announces: 0 until the receiver has heard an almanac.
    pub almanac_count: Option<u8>,
}

/// What an `ALMANAC` log says of a satellite beside its orbit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Almanac {
    /// Its place in the log, from 0.
    pub index: u8,
    /// How many satellites the log announces.
    pub count: u8,
    /// The code of the satellite's configuration.
    pub configuration: u8,
    /// The six health bits of page 25.
    pub summary_health: u8,
    /// Whether anti-spoofing is on.
    pub anti_spoof: bool,
}

/// Reads a frame that [`scan`] found. An almanac's satellites are still to be read.
pub(crate) fn read(frame: &[u8]) -> Result<(Message<'_>, Option<Entries>), ContentError> {
    let (mut log, body_start) = match frame {
        [b'<', text @ ..] if scan::is_response(text) => {
            return Ok((Message::Response { ok: text.starts_with(b"OK"), text }, None));
        }
        [b'<', ..] => text_header(frame, Encoding::Abbreviated)?,
        [b'#', ..] => text_header(frame, Encoding::Ascii)?,
        _ => binary_header(frame),
    };
    let entries = (log.name == ALMANAC_NAME).then(|| Entries::new(frame, log.encoding, body_start)).transpose()?;
    log.almanac_count = entries.as_ref().map(Entries::count);
    Ok((Message::Log(log), entries))
}

fn binary_header(frame: &[u8]) -> (Log<'_>, usize) {
    let mut fields = LittleEndian(frame);
    let (length, id, kind) = (fields.skip(3).u8(), fields.u16(), fields.u8());
    let (status, week, of_week_ms) = (fields.skip(6).u8(), fields.u16(), fields.u32());
    let time = GpsTime::from_week(week.into(), 0).plus_micros(i64::from(of_week_ms) * 1000);
    let name = if id == ALMANAC_ID && kind & RESPONSE_BIT == 0 { ALMANAC_NAME } else { &[] };
    let time = (status != TIME_UNKNOWN).then_some(time);
    (Log { encoding: Encoding::Binary, id: Some(id), name, time, almanac_count: None }, length.into())
}

fn text_header(frame: &[u8], encoding: Encoding) -> Result<(Log<'_>, usize), ContentError> {
    let mut tokens = Tokens::new(frame, 1);
    let name = tokens.word("name")?;
    // The scanner has seen the last letter of an ASCII log's name: A, or R for a response.
    let name = if encoding == Encoding::Ascii { name.strip_suffix(b"A").unwrap_or(name) } else { name };
    tokens.skip(&["port", "sequence", "idle time"])?;
    let is_known = tokens.word("time status")? != b"UNKNOWN";
    let week = tokens.uint("week", u16::MAX.into())?;
    let time = GpsTime::from_week(week, 0).plus_micros(tokens.decimal("seconds")?.scaled(6));
    tokens.skip(&["receiver status", "definition checksum", "software build"])?;
    let id = (name == ALMANAC_NAME).then_some(ALMANAC_ID);
    Ok((Log { encoding, id, name, time: is_known.then_some(time), almanac_count: None }, tokens.position()))
}
