//! The bytes of a bundle. Saved files hold this layout, so a change needs a new [`VERSION`].

use crc::{Crc, NoTable};
use gnss_proto::{Kind, Sat};

use super::error::Error;
use super::label::Label;
use super::sky::Point;
use crate::receivers::teseo::{self, Packed};
use crate::shared::little_endian::{LittleEndian, get, put};

/// What a bundle of any version begins with.
pub const MAGIC: [u8; 4] = *b"\x89AGB";
/// The version that is written, and the latest that is read.
pub const VERSION: u32 = 1;

pub(crate) const HEADER_LEN: usize = 28;
pub(super) const RECORD_HEADER_LEN: usize = 13;
pub(super) const CHECKSUM_LEN: usize = 4;

/// zlib's CRC-32. A table would take 1 KiB of flash.
pub(super) const CRC: Crc<u32, NoTable> = Crc::<u32, NoTable>::new(&crc::CRC_32_ISO_HDLC);

/// A bundle whose checksum and structure are sound.
#[derive(Clone, Copy, Debug)]
pub struct Bundle<'a> {
    pub(super) receiver: [u8; 8],
    pub(super) valid_from_s: u32,
    pub(super) valid_until_s: u32,
    pub(super) records: &'a [u8],
}

impl<'a> Bundle<'a> {
    /// Checks that the bundle is whole, is for `receiver`, such as `teseo`, and is valid at this time.
    /// Bytes after its end, such as the rest of a flash page, are ignored.
    pub fn open(bytes: &'a [u8], receiver: &str, unix_s: u32) -> Result<Self, Error> {
        let bundle = Self::parse(bytes)?;
        if bundle.receiver() != receiver.as_bytes() {
            return Err(Error::OtherReceiver(bundle.receiver));
        }
        check_time(bundle.valid_from_s, bundle.valid_until_s, unix_s).map(|()| bundle)
    }

    /// Checks only that the bundle is whole, and of a version that is read.
    pub fn parse(bytes: &'a [u8]) -> Result<Self, Error> {
        let whole = bytes.get(..stated_len(bytes)?).ok_or(Error::Cut { found: bytes.len() })?;
        // Every version ends in this checksum, so damage to the version is not taken for a later one.
        let (covered, checksum) = whole.split_last_chunk::<CHECKSUM_LEN>().ok_or(Error::Damaged)?;
        if CRC.checksum(covered) != u32::from_le_bytes(*checksum) {
            return Err(Error::Damaged);
        }
        check_version(LittleEndian(covered).skip(MAGIC.len()).u32())?;
        let (header, records) = covered.split_first_chunk().ok_or(Error::Damaged)?;
        let Header { valid_from_s, valid_until_s, receiver, .. } = Header::read(header);
        let bundle = Self { receiver, valid_from_s, valid_until_s, records };
        let mut all = bundle.records();
        while all.next().is_some() {}
        if all.rest.is_empty() { Ok(bundle) } else { Err(Error::Damaged) }
    }

    /// The name of the kind of receiver that it is for, such as `teseo`.
    pub fn receiver(&self) -> &[u8] {
        unpadded(&self.receiver)
    }

    /// The first second at which it is valid.
    pub const fn valid_from_s(&self) -> u32 {
        self.valid_from_s
    }

    /// The first second at which it has expired.
    pub const fn valid_until_s(&self) -> u32 {
        self.valid_until_s
    }

    /// All its records, valid or not. A satellite may have several, for times that do not overlap.
    pub const fn records(&self) -> Records<'a> {
        Records { rest: self.records, base_s: self.valid_from_s }
    }

    #[cfg(feature = "std")]
    pub(super) fn to_bytes(self) -> Vec<u8> {
        let length = (HEADER_LEN + self.records.len() + CHECKSUM_LEN) as u32;
        let Self { receiver, valid_from_s, valid_until_s, .. } = self;
        let header = Header { magic: MAGIC, version: VERSION, length, valid_from_s, valid_until_s, receiver };
        let mut bytes = [&header.to_bytes(), self.records].concat();
        bytes.extend(CRC.checksum(&bytes).to_le_bytes());
        bytes
    }
}

/// The first [`HEADER_LEN`] bytes.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Header {
    pub(super) magic: [u8; 4],
    pub(super) version: u32,
    pub(super) length: u32,
    pub(super) valid_from_s: u32,
    pub(super) valid_until_s: u32,
    pub(super) receiver: [u8; 8],
}

impl Header {
    pub(super) fn read(bytes: &[u8; HEADER_LEN]) -> Self {
        let word = |at| u32::from_le_bytes(get(bytes, at));
        Self {
            magic: get(bytes, 0),
            version: word(4),
            length: word(8),
            valid_from_s: word(12),
            valid_until_s: word(16),
            receiver: get(bytes, 20),
        }
    }

    pub(super) fn to_bytes(self) -> [u8; HEADER_LEN] {
        let mut bytes = [0; HEADER_LEN];
        put(&mut bytes, 0, self.magic);
        put(&mut bytes, 4, self.version.to_le_bytes());
        put(&mut bytes, 8, self.length.to_le_bytes());
        put(&mut bytes, 12, self.valid_from_s.to_le_bytes());
        put(&mut bytes, 16, self.valid_until_s.to_le_bytes());
        put(&mut bytes, 20, self.receiver);
        bytes
    }
}

pub(super) fn check_version(version: u32) -> Result<(), Error> {
    match version {
        VERSION => Ok(()),
        0 => Err(Error::Damaged),
        later => Err(Error::LaterVersion(later)),
    }
}

pub(super) fn check_time(valid_from_s: u32, valid_until_s: u32, unix_s: u32) -> Result<(), Error> {
    if unix_s < valid_from_s {
        Err(Error::NotYetValid { ahead_s: valid_from_s - unix_s })
    } else if unix_s >= valid_until_s {
        Err(Error::Expired { ago_s: unix_s - valid_until_s })
    } else {
        Ok(())
    }
}

/// The first [`RECORD_HEADER_LEN`] bytes of a record.
#[derive(Clone, Copy, Debug)]
pub(super) struct RecordHeader {
    pub(super) label: Label,
    /// The start and the end of its validity, after the start of the file's.
    pub(super) span: (u16, u16),
    pub(super) points: u8,
    pub(super) message_len: u16,
}

impl RecordHeader {
    pub(super) fn read(bytes: &[u8; RECORD_HEADER_LEN]) -> Self {
        let number = |at| u16::from_le_bytes(get(bytes, at));
        Self { label: Label(get(bytes, 0)), span: (number(6), number(8)), points: bytes[10], message_len: number(11) }
    }

    pub(super) fn to_bytes(self) -> [u8; RECORD_HEADER_LEN] {
        let mut bytes = [self.points; RECORD_HEADER_LEN];
        put(&mut bytes, 0, self.label.0);
        put(&mut bytes, 6, self.span.0.to_le_bytes());
        put(&mut bytes, 8, self.span.1.to_le_bytes());
        put(&mut bytes, 11, self.message_len.to_le_bytes());
        bytes
    }

    pub(super) fn track_len(&self) -> usize {
        usize::from(self.points) * size_of::<Point>()
    }

    /// The record in a file that is valid from `base_s`, and counts spans in units of `unit_s`. `None` if a time overflows.
    pub(super) fn record<'a>(
        &self,
        base_s: u32,
        unit_s: u32,
        track: &'a [u8],
        message: &'a [u8],
    ) -> Option<Record<'a>> {
        let time_s = |offset: u16| base_s.checked_add(u32::from(offset) * unit_s);
        Some(Record {
            label: self.label,
            valid_from_s: time_s(self.span.0)?,
            valid_until_s: time_s(self.span.1)?,
            track,
            message,
        })
    }
}

/// The length of the whole bundle that `start` is the beginning of.
pub(crate) fn stated_len(start: &[u8]) -> Result<usize, Error> {
    if start.iter().zip(&MAGIC).any(|(found, wanted)| found != wanted) {
        Err(Error::NotABundle)
    } else if start.len() < HEADER_LEN {
        Err(Error::Cut { found: start.len() })
    } else {
        Ok(LittleEndian(start).skip(8).u32() as usize)
    }
}

pub(super) fn unpadded(name: &[u8]) -> &[u8] {
    name.split(|&byte| byte == 0).next().unwrap_or_default()
}

/// The records of a bundle, in the order of the file.
#[derive(Clone, Debug)]
pub struct Records<'a> {
    rest: &'a [u8],
    base_s: u32,
}

impl<'a> Iterator for Records<'a> {
    type Item = Record<'a>;

    fn next(&mut self) -> Option<Record<'a>> {
        let (header, rest) = self.rest.split_first_chunk()?;
        let header = RecordHeader::read(header);
        let (track, rest) = rest.split_at_checked(header.track_len())?;
        let (message, rest) = rest.split_at_checked(header.message_len.into())?;
        let record = header.record(self.base_s, 1, track, message)?;
        self.rest = rest;
        Some(record)
    }
}

/// One message for the receiver, with the time during which it may be sent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Record<'a> {
    pub(super) label: Label,
    pub(super) valid_from_s: u32,
    pub(super) valid_until_s: u32,
    /// The satellite's positions, if it is an ephemeris.
    pub(super) track: &'a [u8],
    message: &'a [u8],
}

impl<'a> Record<'a> {
    /// `None` for other data, such as the model of the ionosphere.
    pub const fn kind(&self) -> Option<Kind> {
        self.label.kind()
    }

    /// Its satellite, if it is about one.
    pub fn sat(&self) -> Option<Sat> {
        self.label.sat()
    }

    /// Whether it was computed from older records, and not broadcast by the satellite.
    pub const fn is_predicted(&self) -> bool {
        self.label.is_predicted()
    }

    /// The first second at which it may be sent.
    pub const fn valid_from_s(&self) -> u32 {
        self.valid_from_s
    }

    /// The first second at which it is stale.
    pub const fn valid_until_s(&self) -> u32 {
        self.valid_until_s
    }

    /// The whole message as it goes on the wire. `None` for a Teseo's record: see [`Self::teseo`].
    pub const fn message(&self) -> Option<&'a [u8]> {
        if self.label.is_packed() { None } else { Some(self.message) }
    }

    /// A Teseo's record, which is stored packed since its sentence is over twice as long. `None`
    /// for another receiver's.
    pub fn teseo(&self) -> Option<Result<Packed, teseo::Error>> {
        let kind = self.kind().filter(|_| self.label.is_packed())?;
        Some(Packed::from_bytes(kind, self.label.receiver_id().into(), self.message))
    }
}

#[cfg(feature = "std")]
impl<'a> Record<'a> {
    /// A record that is never valid and has no track. `packed` is the content of a Teseo's message.
    pub(super) fn of(message: &'a crate::assistance::Message, packed: Option<&'a Packed>, predicted: bool) -> Self {
        use crate::assistance::Subject;
        let sat = message.subject.sat();
        let kind = if let Subject::Record(_, kind) = message.subject { Some(kind) } else { None };
        Self {
            label: Label::new(kind, sat.map(Sat::system), sat.map_or(0, Sat::number), message.receiver_id)
                .with_flags(predicted, packed.is_some()),
            valid_from_s: 0,
            valid_until_s: 0,
            track: &[],
            message: packed.map_or(&message.bytes, |packed| packed.bytes()),
        }
    }

    /// Appends it to the records of a bundle that is valid from `base_s`.
    pub(super) fn append(&self, base_s: u32, out: &mut Vec<u8>) {
        let offset_s = |time_s: u32| u16::try_from(time_s - base_s).expect("a bundle lasts a few hours");
        let header = RecordHeader {
            label: self.label,
            span: (offset_s(self.valid_from_s), offset_s(self.valid_until_s)),
            points: (self.track.len() / size_of::<Point>()) as u8,
            message_len: u16::try_from(self.message.len()).expect("a message has a few hundred bytes"),
        };
        out.extend(header.to_bytes());
        out.extend(self.track.iter().chain(self.message));
    }
}
