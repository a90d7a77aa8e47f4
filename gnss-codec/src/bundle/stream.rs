//! Reading a bundle or a snapshot in chunks of any size, without keeping it.

use crc::{Digest, NoTable};

use super::choice::{LeftOut, Wanted};
use super::error::Error;
use super::format::{CHECKSUM_LEN, CRC, HEADER_LEN, Header, MAGIC, RECORD_HEADER_LEN, RecordHeader};
use super::format::{check_time, check_version, unpadded};
use super::label::Label;
use super::sky::{Point, TRACK_STEP_S};
use super::snapshot;
use crate::shared::little_endian::get;

/// The CRC-32 of any bytes that are followed by their own CRC-32.
const CRC_RESIDUE: u32 = 0x2144_DF1C;
/// No span of a record reaches a later point of its track.
const TRACK_ROOM: usize = (u16::MAX as usize / TRACK_STEP_S as usize + 2) * size_of::<Point>();

/// What a byte of the file completes.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Piece {
    Nothing,
    /// The start of a record, whose message of `length` bytes follows. A record that is wanted has the
    /// height of its satellite, or 0 if that is not known.
    Record {
        label: Label,
        length: u16,
        height: Result<i32, LeftOut>,
    },
    /// The byte belongs to the message of the last record.
    Message,
    /// The file has ended, or is none. Ask [`Reader::verdict`].
    End,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Part {
    Header,
    /// A record's header and its track.
    Record,
    Message,
    /// The rest of a bundle whose records cannot be read. Its checksum tells why.
    Unread,
    Checksum,
    Ended,
    /// The first bytes are those of something else.
    Foreign,
}

/// Takes a file byte by byte. Nothing that it gives may be used until its verdict is good.
#[doc(hidden)]
#[derive(Clone)]
pub struct Reader {
    crc: Digest<'static, u32, NoTable>,
    header: Header,
    part: Part,
    is_sound: bool,
    /// Bytes so far, and where the present part began and ends.
    position: u32,
    start: u32,
    end: u32,
    /// The first bytes of the present part.
    kept: [u8; RECORD_HEADER_LEN + TRACK_ROOM],
}

impl core::fmt::Debug for Reader {
    fn fmt(&self, formatter: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        formatter
            .debug_struct("Reader")
            .field("part", &self.part)
            .field("position", &self.position)
            .finish_non_exhaustive()
    }
}

impl Default for Reader {
    fn default() -> Self {
        Self {
            crc: CRC.digest(),
            header: Header::default(),
            part: Part::Header,
            is_sound: true,
            position: 0,
            start: 0,
            end: HEADER_LEN as u32,
            kept: [0; RECORD_HEADER_LEN + TRACK_ROOM],
        }
    }
}

impl Reader {
    /// Bytes after the end are ignored.
    pub fn push(&mut self, byte: u8, wanted: &Wanted) -> Piece {
        let (part, index) = (self.part, (self.position - self.start) as usize);
        if part == Part::Header
            && MAGIC.get(index).is_some_and(|&magic| byte != magic && byte != snapshot::MAGIC[index])
        {
            self.part = Part::Foreign;
        }
        if matches!(self.part, Part::Ended | Part::Foreign) {
            return Piece::End;
        }
        self.crc.update(&[byte]);
        self.position += 1;
        if let Some(kept) = self.kept.get_mut(index) {
            *kept = byte;
        }
        if self.position == self.end {
            match part {
                Part::Header => self.read_header(),
                Part::Record => return self.read_record(index + 1, wanted),
                Part::Message | Part::Unread => self.begin_record(),
                _ => self.part = Part::Ended,
            }
        }
        match (part, self.part) {
            (Part::Message, _) => Piece::Message,
            (_, Part::Ended) => Piece::End,
            _ => Piece::Nothing,
        }
    }

    /// What [`Bundle::open`](super::Bundle::open) says of the bytes so far. `receiver` is padded with zeros.
    pub fn verdict(&self, receiver: [u8; 8], unix_s: u32) -> Result<(), Error> {
        match self.part {
            Part::Foreign => return Err(Error::NotABundle),
            Part::Ended => {}
            _ => return Err(Error::Cut { found: self.position as usize }),
        }
        // Only its own version tells where a snapshot's checksum is.
        if self.is_snapshot() || self.crc.clone().finalize() == CRC_RESIDUE {
            check_version(self.header.version)?;
        }
        if !self.is_sound || self.crc.clone().finalize() != CRC_RESIDUE {
            return Err(Error::Damaged);
        }
        if unpadded(&self.header.receiver) != unpadded(&receiver) {
            return Err(Error::OtherReceiver(self.header.receiver));
        }
        check_time(self.header.valid_from_s, self.header.valid_until_s, unix_s)
    }

    /// How many bytes it has taken.
    pub const fn position(&self) -> u32 {
        self.position
    }

    fn is_snapshot(&self) -> bool {
        self.header.magic == snapshot::MAGIC
    }

    /// The bytes that are left before the checksum.
    fn left(&self) -> u32 {
        self.header.length.saturating_sub(CHECKSUM_LEN as u32).saturating_sub(self.position)
    }

    fn begin(&mut self, part: Part, length: u32) {
        (self.part, self.start, self.end) = (part, self.position, self.position + length);
    }

    fn read_header(&mut self) {
        self.header = Header::read(&get(&self.kept, 0));
        let is_known = check_version(self.header.version).is_ok();
        if self.header.length < (HEADER_LEN + CHECKSUM_LEN) as u32 || !is_known && self.is_snapshot() {
            (self.part, self.is_sound) = (Part::Ended, false);
        } else {
            self.is_sound = is_known;
            self.begin_record();
        }
    }

    fn begin_record(&mut self) {
        let left = self.left();
        self.is_sound &= left == 0 || left >= RECORD_HEADER_LEN as u32;
        match left {
            0 => self.begin(Part::Checksum, CHECKSUM_LEN as u32),
            _ if self.is_sound => self.begin(Part::Record, RECORD_HEADER_LEN as u32),
            _ => self.begin(Part::Unread, left),
        }
    }

    /// Is called when a record's header is whole, and again when its track is. `length` bytes of it have come.
    fn read_record(&mut self, length: usize, wanted: &Wanted) -> Piece {
        let header = RecordHeader::read(&get(&self.kept, 0));
        let (track_left, message_len) = ((RECORD_HEADER_LEN + header.track_len() - length) as u32, header.message_len);
        let unit_s = if self.is_snapshot() { snapshot::UNIT_S } else { 1 };
        let track = &self.kept[RECORD_HEADER_LEN..][..header.track_len().min(TRACK_ROOM)];
        let record = header.record(self.header.valid_from_s, unit_s, track, &[]);
        let Some(record) = record.filter(|_| track_left + u32::from(message_len) <= self.left()) else {
            self.is_sound = false;
            self.begin_record();
            return Piece::Nothing;
        };
        if track_left > 0 {
            self.end += track_left;
            return Piece::Nothing;
        }
        let piece = Piece::Record { label: header.label, length: message_len, height: wanted.judge(&record) };
        match message_len {
            0 if self.is_snapshot() => {
                self.begin(Part::Checksum, CHECKSUM_LEN as u32);
                return Piece::Nothing;
            }
            0 => self.begin_record(),
            _ => self.begin(Part::Message, message_len.into()),
        }
        piece
    }
}
