//! Writing a snapshot: what one receiver held, in the layout of a bundle.
//!
//! Flash is written from the front, before the length is known. So a snapshot states the greatest length,
//! and ends at a record without a message. Its spans count minutes, since almanacs outlast a bundle's 18 hours.

use core::ops::Range;

use crc::{Digest, NoTable};

use super::format::{CRC, Header, RecordHeader, VERSION};
use super::label::Label;
use crate::receivers::teseo::Raw;

pub(super) const MAGIC: [u8; 4] = *b"\x89AGS";
pub(super) const UNIT_S: u32 = 60;

/// It is valid from so long before it was made, in case the clock is set back a little.
const MARGIN_MIN: u16 = 10;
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

    /// Writes a Teseo's record. `valid_s` counts from the time of the snapshot.
    pub fn add_packed(&mut self, raw: &Raw<'_>, is_predicted: bool, valid_s: Range<i32>, sink: &mut dyn FnMut(&[u8])) {
        let label = Label::new(Some(raw.format.kind()), Some(raw.format.system()), 0, raw.id);
        let minute =
            |second: i32| (second.div_euclid(UNIT_S as i32) + i32::from(MARGIN_MIN)).clamp(0, LIFE_MIN.into()) as u16;
        self.add(label.with_flags(is_predicted, true), (minute(valid_s.start), minute(valid_s.end)), raw.bytes, sink);
    }

    /// Writes a whole message, which is not empty.
    pub fn add_message(&mut self, message: &[u8], sink: &mut dyn FnMut(&[u8])) {
        self.add(Label::NONE, (0, LIFE_MIN), message, sink);
    }

    /// Writes the end and the checksum.
    pub fn finish(mut self, sink: &mut dyn FnMut(&[u8])) {
        self.add(Label::NONE, (0, 0), &[], sink);
        sink(&self.0.finalize().to_le_bytes());
    }

    fn add(&mut self, label: Label, span: (u16, u16), message: &[u8], sink: &mut dyn FnMut(&[u8])) {
        let header = RecordHeader { label, span, points: 0, message_len: message.len() as u16 };
        self.put(&header.to_bytes(), sink);
        self.put(message, sink);
    }

    fn put(&mut self, bytes: &[u8], sink: &mut dyn FnMut(&[u8])) {
        self.0.update(bytes);
        sink(bytes);
    }
}
