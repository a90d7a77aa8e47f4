//! The eight packed records, each described once. Packing, comparing and the structs of
//! `agnss_compat.h` all follow from these tables; signs and scales are those of the model's fields.
//!
//! A record is little-endian 32-bit words filled from bit 0, as gcc lays out the vendor's structs.

mod beidou;
mod galileo;
mod glonass;
mod gps;

use gnss_proto::names::{Name, Names};
use gnss_proto::record::same_name;
use gnss_proto::{Kind, System};

use crate::shared::bits::mask;

const NAMES: Names = gnss_proto::join_names!(
    gps::EPHEMERIS_NAMES,
    glonass::EPHEMERIS_NAMES,
    galileo::EPHEMERIS_NAMES,
    beidou::EPHEMERIS_NAMES,
    gps::ALMANAC_NAMES,
    glonass::ALMANAC_NAMES,
    galileo::ALMANAC_NAMES,
    beidou::ALMANAC_NAMES
);

/// One of the eight packed records.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Format {
    GpsEphemeris,
    GlonassEphemeris,
    GalileoEphemeris,
    BeidouEphemeris,
    GpsAlmanac,
    GlonassAlmanac,
    GalileoAlmanac,
    BeidouAlmanac,
}

impl Format {
    /// All eight.
    pub const ALL: &[Self] = &[
        Self::GpsEphemeris,
        Self::GlonassEphemeris,
        Self::GalileoEphemeris,
        Self::BeidouEphemeris,
        Self::GpsAlmanac,
        Self::GlonassAlmanac,
        Self::GalileoAlmanac,
        Self::BeidouAlmanac,
    ];

    pub(super) fn of(system: System, kind: Kind) -> Option<Self> {
        let ephemeris = match system {
            System::Gps => Self::GpsEphemeris,
            System::Glonass => Self::GlonassEphemeris,
            System::Galileo => Self::GalileoEphemeris,
            System::Beidou => Self::BeidouEphemeris,
            _ => return None,
        };
        Some(Self::ALL[ephemeris as usize + 4 * kind as usize])
    }

    /// Its system.
    #[inline]
    pub const fn system(self) -> System {
        [System::Gps, System::Glonass, System::Galileo, System::Beidou][self as usize % 4]
    }

    /// Ephemeris or almanac.
    #[inline]
    pub const fn kind(self) -> Kind {
        if (self as u8) < 4 { Kind::Ephemeris } else { Kind::Almanac }
    }

    /// Its size in bytes as sent. A GPS almanac is also read without its last 8, which are spare.
    #[inline]
    pub const fn size(self) -> usize {
        [64, 64, 68, 76, 40, 40, 40, 32][self as usize]
    }

    /// The members of the vendor's struct, in order.
    pub const fn members(self) -> &'static [Member] {
        match self {
            Self::GpsEphemeris => &gps::EPHEMERIS,
            Self::GlonassEphemeris => &glonass::EPHEMERIS,
            Self::GalileoEphemeris => &galileo::EPHEMERIS,
            Self::BeidouEphemeris => &beidou::EPHEMERIS,
            Self::GpsAlmanac => &gps::ALMANAC,
            Self::GlonassAlmanac => &glonass::ALMANAC,
            Self::GalileoAlmanac => &galileo::ALMANAC,
            Self::BeidouAlmanac => &beidou::ALMANAC,
        }
    }

    /// The bit that is clear in an empty slot.
    #[inline]
    pub(super) const fn available(self) -> Bits {
        (const { Self::in_every_format("available") })[self as usize]
    }

    /// The bit that is set for an unhealthy satellite.
    pub(super) const fn health(self) -> Bits {
        (const { Self::in_every_format("health") })[self as usize]
    }

    const fn in_every_format(name: &str) -> [Bits; 8] {
        let (mut places, mut index) = ([Bits::new(0, 0, 1); 8], 0);
        while index < places.len() {
            places[index] = Self::ALL[index].bits_of(name);
            index += 1;
        }
        places
    }

    /// The bit that marks an orbit which the receiver predicted, in the formats that have one.
    /// Quectel's structs call it reserved.
    pub(super) const fn predicted(self) -> Option<Bits> {
        match self {
            Self::GpsEphemeris => Some(const { Self::GpsEphemeris.bits_of("reserved7") }),
            Self::GlonassEphemeris => Some(const { Self::GlonassEphemeris.bits_of("reserved4") }),
            Self::BeidouEphemeris => Some(const { Self::BeidouEphemeris.bits_of("reserved3") }),
            _ => None,
        }
    }

    /// Where the member of this name lies. It is evaluated at compile time, so a wrong name stops the build.
    pub(super) const fn bits_of(self, name: &str) -> Bits {
        let mut index = 0;
        while !same_name(NAMES.get(self.members()[index].name), name) {
            index += 1;
        }
        self.members()[index].bits
    }
}

/// What fills a member.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    /// The model's field of this index, unchanged.
    Model(u8),
    /// Worked out from the model, in `convert`.
    Derived,
    /// The vendor says that it must be 0.
    Zeros,
    /// The vendor says that all its bits must be set.
    Ones,
    /// The vendor asks for 1, but a receiver may hold 0.
    SentAsOne,
    /// Sent as 0. A receiver may keep its own bookkeeping here.
    Spare,
}

/// A place in a record: the offset of its 32-bit word, then its first bit and width in that word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Bits {
    byte: u8,
    shift: u8,
    width: u8,
}

impl Bits {
    const fn new(word: u8, shift: u8, width: u8) -> Self {
        assert!(width >= 1 && shift + width <= 32);
        Self { byte: word * 4, shift, width }
    }

    pub(super) const fn width(self) -> u32 {
        self.width as u32
    }

    /// The member's bits; 0 if it lies past the end.
    #[inline]
    pub(super) fn get(self, record: &[u8]) -> u32 {
        let word =
            record.get(self.byte.into()..).and_then(<[u8]>::first_chunk).map_or(0, |&word| u32::from_le_bytes(word));
        word >> self.shift & mask(self.width())
    }

    /// Stores the low bits of `value` in a member that is still 0.
    pub(super) fn set(self, record: &mut [u8], value: u32) {
        if let Some(word) = record.get_mut(self.byte.into()..).and_then(<[u8]>::first_chunk_mut) {
            *word = (u32::from_le_bytes(*word) | (value & mask(self.width())) << self.shift).to_le_bytes();
        }
    }
}

/// A member of one of the vendor's structs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Member {
    name: Name,
    pub(super) bits: Bits,
    pub(super) role: Role,
}

impl core::fmt::Debug for Member {
    fn fmt(&self, formatter: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        write!(formatter, "Member {{ name: {:?}, bits: {:?}, role: {:?} }}", self.name(), self.bits, self.role)
    }
}

impl Member {
    /// The vendor's name for it.
    pub const fn name(&self) -> &'static str {
        NAMES.get(self.name)
    }

    /// Its first bit, counted from the start of the record.
    pub const fn offset(&self) -> usize {
        self.bits.byte as usize * 8 + self.bits.shift as usize
    }

    /// Its width in bits.
    pub const fn width(&self) -> u32 {
        self.bits.width()
    }

    /// Whether a receiver that holds the record that it was sent has the same bits here.
    pub(super) const fn is_compared(&self) -> bool {
        matches!(self.role, Role::Model(_) | Role::Derived | Role::Ones)
    }

    /// The value that the vendor demands, if it demands one.
    pub const fn required(&self) -> Option<u32> {
        match self.role {
            Role::Zeros => Some(0),
            Role::Ones | Role::SentAsOne => Some(mask(self.width())),
            _ => None,
        }
    }
}

/// A row is `word, first bit, width, the vendor's name: role`, where a role in brackets is a field
/// of the model.
macro_rules! layout {
    ($table:ident, $names:ident for $model:ty { $($word:literal, $bit:literal, $width:literal, $name:ident: $role:tt;)+ }) => {
        pub(super) const $names: &[&str] = &[$(stringify!($name)),+];
        pub(super) static $table: [super::Member; [$($word),+].len()] = [$(super::Member {
            name: super::NAMES.find(stringify!($name)),
            bits: super::Bits::new($word, $bit, $width),
            role: layout!(@role $model, $role),
        }),+];
    };
    (@role $model:ty, ($field:ident)) => {
        super::Role::Model(gnss_proto::record::field_index(<$model>::FIELDS, stringify!($field)) as u8)
    };
    (@role $model:ty, $role:ident) => {
        super::Role::$role
    };
}

use layout;

/// The place of a member, found at compile time so that it links no table.
macro_rules! bits {
    ($format:ident . $name:ident) => {
        const { $crate::receivers::teseo::Format::$format.bits_of(stringify!($name)) }
    };
}

pub(super) use bits;
