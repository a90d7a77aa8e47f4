//! The sentences that list satellites.

use gnss_proto::{Invalid, System};

use super::Talker;
use super::reader::Reader;
use crate::shared::sentence::sat_id::SatId;
use crate::shared::sentence::{Decimal, FieldError};

/// Some receivers fill an unused place with 0.
#[cfg_attr(not(target_os = "none"), inline(always))]
fn read_number(reader: &mut Reader<'_>) -> Option<u16> {
    reader.uint("satellite", u16::MAX).filter(|&number| number != 0)
}

/// Whether a list that holds `count` has room for one more.
fn has_room(reader: &mut Reader<'_>, name: &'static str, count: usize, capacity: usize) -> bool {
    reader.checked(&Invalid::check(name, count as i64 + 1, 0, capacity as i64).map_err(FieldError::Invalid)).is_some()
}

/// From -360 to 360 degrees, to 0 to 359.
#[inline]
fn clockwise(degrees: i32) -> u16 {
    match degrees {
        ..0 => (degrees + 360) as u16,
        360 => 0,
        _ => degrees as u16,
    }
}

/// GSA: the satellites used, and the dilutions of precision. A receiver sends one for each system.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Gsa {
    /// Who sent it.
    pub talker: Talker,
    /// `A` if the receiver chooses between two and three dimensions, `M` if it was told.
    pub selection: Option<char>,
    /// 1 no fix, 2 two dimensions, 3 three.
    pub fix_type: Option<u8>,
    count: u8,
    used: [SatId; Self::CAPACITY],
    /// Position dilution of precision.
    pub pdop: Option<Decimal>,
    /// Horizontal dilution of precision.
    pub hdop: Option<Decimal>,
    /// Vertical dilution of precision.
    pub vdop: Option<Decimal>,
    /// From version 4.10: 1 GPS, 2 GLONASS, 3 Galileo, 4 BeiDou, 5 QZSS, 6 NavIC.
    pub system_id: Option<u8>,
}

impl Gsa {
    /// The most satellites in one sentence. The standard has 12 places; some receivers write more.
    pub const CAPACITY: usize = 24;

    pub(super) fn read(talker: Talker, reader: &mut Reader<'_>) -> Self {
        let (selection, fix_type) = (reader.letter("selection"), reader.byte("fix type"));
        // With more than 12 places, only its shape tells a system id from a dilution.
        let places = match reader.fields.remaining() {
            0..15 => {
                reader.fail(&FieldError::Missing("vdop"));
                0
            }
            15 => 12,
            count => count - 3 - usize::from(matches!((count, reader.fields.final_field()), (16, []) | (_, [_]))),
        };
        let (mut used, mut count) = ([SatId::NONE; Self::CAPACITY], 0);
        for _ in 0..places {
            if let Some(number) =
                read_number(reader).filter(|_| has_room(reader, "satellites used", count, Self::CAPACITY))
            {
                used[count].number = number;
                count += 1;
            }
        }
        let (pdop, hdop, vdop) = (reader.decimal("pdop"), reader.decimal("hdop"), reader.decimal("vdop"));
        let system_id = reader.hex_byte("system id");
        let system = match system_id {
            None | Some(0) => Some(talker.system()),
            Some(id) => {
                use System::*;
                [Gps, Glonass, Galileo, Beidou, Qzss, Navic].get(usize::from(id) - 1).copied().map(Some)
            }
        };
        if let Some(system) = system {
            used.iter_mut().take(count).for_each(|id| *id = SatId::new(system, id.number));
        }
        Self { talker, selection, fix_type, count: count as u8, used, pdop, hdop, vdop, system_id }
    }

    /// The satellites used in the fix.
    pub fn satellites(&self) -> &[SatId] {
        &self.used[..self.count.into()]
    }
}

/// A satellite in view.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct InView {
    /// Which one.
    pub id: SatId,
    /// Above the horizon.
    pub elevation_deg: Option<i8>,
    /// Clockwise from true north.
    pub azimuth_deg: Option<u16>,
    /// Carrier to noise density; `None` while it is not tracked.
    pub cn0_dbhz: Option<u8>,
}

/// GSV: one of a group of sentences that lists the satellites in view.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Gsv {
    /// Who sent it.
    pub talker: Talker,
    /// How many sentences the group has.
    pub sentences: u8,
    /// Which of them this is, from 1.
    pub sentence: u8,
    /// How many satellites the whole group lists.
    pub in_view: Option<u8>,
    count: u8,
    listed: [InView; Self::CAPACITY],
    /// From version 4.10: the signal, numbered within its system.
    pub signal_id: Option<u8>,
}

impl Gsv {
    /// The most satellites in one sentence.
    pub const CAPACITY: usize = 4;

    pub(super) fn read(talker: Talker, reader: &mut Reader<'_>) -> Self {
        const UNUSED: InView = InView { id: SatId::NONE, elevation_deg: None, azimuth_deg: None, cn0_dbhz: None };
        let (sentences, sentence) = (reader.required_byte("sentences"), reader.required_byte("sentence"));
        let in_view = reader.reaching("satellites in view").byte("satellites in view");
        let system = talker.system();
        let (mut listed, mut count) = ([UNUSED; Self::CAPACITY], 0);
        // A single field left over is the signal id. Two or three are a satellite cut short.
        while reader.fields.has_several() {
            let number = read_number(reader);
            let elevation_deg = reader.int("elevation", -99..=99).map(|value| value as i8);
            let azimuth_deg = reader.int("azimuth", -360..=360).map(clockwise);
            let cn0_dbhz = reader.reaching("C/N0").int("C/N0", 0..=255).map(|value| value as u8);
            if let Some(number) = number.filter(|_| has_room(reader, "satellites in a sentence", count, Self::CAPACITY))
            {
                listed[count] = InView { id: SatId::new(system, number), elevation_deg, azimuth_deg, cn0_dbhz };
                count += 1;
            }
        }
        let signal_id = reader.hex_byte("signal id");
        Self { talker, sentences, sentence, in_view, count: count as u8, listed, signal_id }
    }

    /// The satellites that this sentence lists.
    pub fn satellites(&self) -> &[InView] {
        &self.listed[..self.count.into()]
    }
}
