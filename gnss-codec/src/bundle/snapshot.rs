//! Writing a snapshot: what one receiver held, in the layout of a bundle.
//!
//! Flash is written from the front, before the length is known. So a snapshot states the greatest length,
//! and ends at a record without a message. Its spans count minutes, since almanacs outlast a bundle's 18 hours.

use crc::{Digest, NoTable};
use gnss_proto::Kind;

use super::format::{CRC, Header, RecordHeader, VERSION};
use super::label::Label;
use crate::receivers::teseo::Raw;

pub(super) const MAGIC: [u8; 4] = *b"\x89AGS";
pub(super) const UNIT_S: u32 = 60;

/// It is valid from so long before it was made, in case the clock is set back a little.
const MARGIN_MIN: u16 = 10;
/// No ephemeris that was valid when it was saved is valid later than this.
const EPHEMERIS_LIFE_MIN: u16 = 250;
/// About 45 days.
const LIFE_MIN: u16 = u16::MAX;

/// Gives the bytes of a snapshot to a sink, in order.
#[doc(hidden)]
#[derive(Clone)]
pub struct SnapshotWriter(Digest<'static, u32, NoTable>);

impl core::fmt::Debug for SnapshotWriter {
    fn fmt(&self, formatter: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        formatter.write_str("SnapshotWriter")
    }
}

impl SnapshotWriter {
    /// Writes the header. `receiver` is padded with zeros.
    pub fn begin(receiver: [u8; 8], unix_s: u32, sink: &mut dyn FnMut(&[u8])) -> Self {
        let life_s = u32::from(LIFE_MIN) * UNIT_S;
        let valid_from_s = unix_s.saturating_sub(u32::from(MARGIN_MIN) * UNIT_S).min(u32::MAX - life_s);
        let valid_until_s = valid_from_s + life_s;
        let header = Header { magic: MAGIC, version: VERSION, length: u32::MAX, valid_from_s, valid_until_s, receiver };
        let mut writer = Self(CRC.digest());
        writer.put(&header.to_bytes(), sink);
        writer
    }

    /// Writes a Teseo's record.
    pub fn add_packed(&mut self, raw: &Raw<'_>, sink: &mut dyn FnMut(&[u8])) {
        let kind = raw.format.kind();
        let label = Label::new(Some(kind), Some(raw.format.system()), 0, raw.id).with_flags(false, true);
        self.add(
            label,
            if kind == Kind::Ephemeris { MARGIN_MIN + EPHEMERIS_LIFE_MIN } else { LIFE_MIN },
            raw.bytes,
            sink,
        );
    }

    /// Writes a whole message, which is not empty.
    pub fn add_message(&mut self, message: &[u8], sink: &mut dyn FnMut(&[u8])) {
        self.add(Label::NONE, LIFE_MIN, message, sink);
    }

    /// Writes the end and the checksum.
    pub fn finish(mut self, sink: &mut dyn FnMut(&[u8])) {
        self.add(Label::NONE, 0, &[], sink);
        sink(&self.0.finalize().to_le_bytes());
    }

    fn add(&mut self, label: Label, life_min: u16, message: &[u8], sink: &mut dyn FnMut(&[u8])) {
        let header = RecordHeader { label, span: (0, life_min), points: 0, message_len: message.len() as u16 };
        self.put(&header.to_bytes(), sink);
        self.put(message, sink);
    }

    fn put(&mut self, bytes: &[u8], sink: &mut dyn FnMut(&[u8])) {
        self.0.update(bytes);
        sink(bytes);
    }
}
