//! A packed record as bare bytes: enough to send it and to read it back, without the record model.

use gnss_proto::Kind;
use gnss_proto::text::Text;

use super::layout::{Bits, bits};
use super::{Format, id, vendor};
use crate::shared::sentence;

pub(super) const MAX_SIZE: usize = Format::BeidouEphemeris.size();
const SHORT_GPS_ALMANAC_SIZE: usize = 32;

/// A [`Packed`](super::Packed) whose bytes lie elsewhere.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Raw<'a> {
    pub format: Format,
    pub id: u16,
    pub bytes: &'a [u8],
}

impl Format {
    /// The format that goes with an id.
    pub(super) fn of_id(kind: Kind, id: u32) -> Option<Self> {
        Self::of(id::system_of(id)?, kind)
    }

    pub(super) fn has_size(self, size: usize) -> bool {
        size == self.size() || (self, size) == (Self::GpsAlmanac, SHORT_GPS_ALMANAC_SIZE)
    }
}

impl<'a> Raw<'a> {
    /// `None` if the id or the size is no format's.
    pub fn new(kind: Kind, id: u16, bytes: &'a [u8]) -> Option<Self> {
        let format = Format::of_id(kind, id.into()).filter(|format| format.has_size(bytes.len()))?;
        Some(Self { format, id, bytes })
    }

    /// Appends the whole sentence, with its checksum and CR LF.
    pub fn write(&self, out: &mut Text<'_>) {
        sentence::write(out, |out| vendor::write_body(self.format.kind(), self.id.into(), self.bytes, out));
    }

    /// Whether [`Packed::difference`](super::Packed::difference) would find none.
    pub fn is_same(&self, other: &[u8]) -> bool {
        let masks = &COMPARED[usize::from(FIRST_MASK[self.format as usize])..];
        self.bytes.iter().zip(other).zip(masks).all(|((ours, theirs), mask)| (ours ^ theirs) & mask == 0)
    }

    /// Whether `other` differs in more than one byte. Our own record with one byte of its epoch damaged
    /// would otherwise pass for a later one.
    pub fn differs_widely(&self, other: &[u8]) -> bool {
        self.bytes.iter().zip(other).filter(|(ours, theirs)| ours != theirs).count() > 1
    }

    /// Whether `other` has a later epoch, yet is near enough for both records to be valid at one moment.
    /// The receiver's own predictions do not count.
    pub fn is_followed_by(&self, other: &[u8]) -> bool {
        let Epoch { week, time, unit_s, max_lead_min } = &EPOCHS[self.format as usize];
        let lead = |bits: &Bits| bits.get(other) as i32 - bits.get(self.bytes) as i32;
        let lead_s = lead(week).clamp(-100, 100) * 604_800 + lead(time) * i32::from(*unit_s);
        let is_predicted = self.format.predicted().is_some_and(|bit| bit.get(other) != 0);
        (1..=i32::from(*max_lead_min) * 60).contains(&lead_s) && !is_predicted
    }
}

/// Where a format keeps its epoch.
struct Epoch {
    week: Bits,
    time: Bits,
    unit_s: u16,
    max_lead_min: u16,
}

static EPOCHS: [Epoch; 8] = {
    const fn at(week: Bits, time: Bits, unit_s: u16, max_lead_min: u16) -> Epoch {
        Epoch { week, time, unit_s, max_lead_min }
    }
    const ALMANAC_MIN: u16 = 45 * 24 * 60;
    [
        at(bits!(GpsEphemeris.week), bits!(GpsEphemeris.toe), 16, 240),
        at(bits!(GlonassEphemeris.week), bits!(GlonassEphemeris.toe), 16, 61),
        at(bits!(GalileoEphemeris.week), bits!(GalileoEphemeris.toe), 60, 250),
        at(bits!(BeidouEphemeris.week), bits!(BeidouEphemeris.toe), 8, 240),
        at(bits!(GpsAlmanac.week), bits!(GpsAlmanac.toa), 4096, ALMANAC_MIN),
        at(bits!(GlonassAlmanac.week), bits!(GlonassAlmanac.toa), 1, ALMANAC_MIN),
        at(bits!(GalileoAlmanac.week), bits!(GalileoAlmanac.toa), 1, ALMANAC_MIN),
        at(bits!(BeidouAlmanac.week), bits!(BeidouAlmanac.toa), 4096, ALMANAC_MIN),
    ]
};

/// Where each format begins in [`COMPARED`], and then where the last ends.
const FIRST_MASK: [u16; 9] = {
    let (mut starts, mut index) = ([0; 9], 0);
    while index < 8 {
        starts[index + 1] = starts[index] + Format::ALL[index].size() as u16;
        index += 1;
    }
    starts
};

/// For each byte of each format, the bits that a receiver gives back as it was sent them.
static COMPARED: [u8; FIRST_MASK[8] as usize] = {
    let (mut masks, mut index) = ([0; FIRST_MASK[8] as usize], 0);
    while index < 8 {
        let mut members = Format::ALL[index].members();
        while let [member, rest @ ..] = members {
            let mut bit = member.offset();
            while member.is_compared() && bit < member.offset() + member.width() as usize {
                masks[FIRST_MASK[index] as usize + bit / 8] |= 1 << (bit % 8);
                bit += 1;
            }
            members = rest;
        }
        index += 1;
    }
    masks
};
