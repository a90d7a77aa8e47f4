//! Ephemerides and almanacs. Each is declared once, as a table, in its system's module.

pub mod accuracy;
mod beidou;
mod field;
mod galileo;
mod glonass;
mod gps;
mod limits;

pub use beidou::{BeidouAlmanac, BeidouAlmanacSi, BeidouEphemeris, BeidouEphemerisSi};
pub use field::{Field, field_index, same_name};
pub use galileo::{GalileoAlmanac, GalileoAlmanacSi, GalileoEphemeris, GalileoEphemerisSi};
pub use glonass::{GlonassAlmanac, GlonassAlmanacSi, GlonassEphemeris, GlonassEphemerisSi};
pub use gps::{GpsAlmanac, GpsAlmanacSi, GpsEphemeris, GpsEphemerisSi, QZSS_PRN_OFFSET};

use crate::names::Names;
use crate::text::{Describe, Text};
use crate::time::{BeidouTime, GalileoTime};
use crate::{GpsTime, Invalid, LeapSeconds, Sat};

/// No record has more fields than this.
pub const MAX_FIELDS: usize = 34;

/// A record's members in the order of its table, for code that works from tables.
pub type Words = [u32; MAX_FIELDS];

/// What a record is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Kind {
    /// A precise orbit, good for hours.
    Ephemeris,
    /// A coarse orbit, good for months.
    Almanac,
}

impl Kind {
    /// `ephemeris` or `almanac`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Ephemeris => "ephemeris",
            Self::Almanac => "almanac",
        }
    }
}

impl Describe for Kind {
    fn describe(&self, out: &mut Text<'_>) {
        out.str(self.name());
    }
}

crate::describe_as_display!(Kind);

macro_rules! any_record {
    ($($name:ident: $kind:ident),+) => {
        /// Any ephemeris or almanac. It may hold anything until [`Record::validate`] has passed it.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Record {
            $(#[doc = concat!("A [`", stringify!($name), "`].")] $name($name),)+
        }

        const NAMES: Names = crate::join_names!($($name::NAMES),+);

        $(impl From<$name> for Record {
            fn from(record: $name) -> Self {
                Self::$name(record)
            }
        })+

        impl Record {
            /// Ephemeris or almanac.
            pub const fn kind(&self) -> Kind {
                match self { $(Self::$name(_) => Kind::$kind,)+ }
            }

            /// The satellite.
            pub const fn sat(&self) -> Sat {
                match self { $(Self::$name(record) => record.sat(),)+ }
            }

            /// Whether the record says that an L1 receiver may use the satellite.
            pub const fn is_healthy(&self) -> bool {
                match self { $(Self::$name(record) => record.is_healthy(),)+ }
            }

            /// The table of its fields.
            pub const fn fields(&self) -> &'static [Field] {
                match self { $(Self::$name(_) => $name::FIELDS,)+ }
            }

            /// Its members in the order of that table, signed ones in two's complement.
            pub fn as_words(&self) -> &[u32] {
                match self { $(Self::$name(record) => bytemuck::must_cast_slice(core::slice::from_ref(record)),)+ }
            }

            /// The same, to be changed.
            pub fn as_words_mut(&mut self) -> &mut [u32] {
                match self { $(Self::$name(record) => bytemuck::must_cast_slice_mut(core::slice::from_mut(record)),)+ }
            }
        }
    };
}

any_record!(
    GpsEphemeris: Ephemeris,
    GlonassEphemeris: Ephemeris,
    GalileoEphemeris: Ephemeris,
    BeidouEphemeris: Ephemeris,
    GpsAlmanac: Almanac,
    GlonassAlmanac: Almanac,
    GalileoAlmanac: Almanac,
    BeidouAlmanac: Almanac
);

impl Record {
    /// A copy of [`Self::as_words`], filled up with zeros.
    pub fn words(&self) -> Words {
        let (mut words, members) = ([0; MAX_FIELDS], self.as_words());
        words[..members.len()].copy_from_slice(members);
        words
    }

    /// Each field with its broadcast integer. [`Field::scale`] turns that into SI.
    pub fn values(&self) -> impl Iterator<Item = (&'static Field, i64)> + use<> {
        self.fields().iter().zip(self.words()).map(|(field, word)| (field, field.value(word)))
    }

    /// The reference time of the orbit. Only GLONASS needs the leap count.
    pub fn epoch(&self, leap: &LeapSeconds) -> GpsTime {
        let seconds = |count: u32, unit: i64| i64::from(count) * unit;
        match self {
            Self::GpsEphemeris(r) => GpsTime::from_week(r.week, seconds(r.toe, 16)),
            Self::GpsAlmanac(r) => GpsTime::from_week(r.week, seconds(r.toa, 4096)),
            Self::GlonassEphemeris(r) => r.epoch().to_gps(leap),
            Self::GlonassAlmanac(r) => r.epoch().to_gps(leap),
            Self::GalileoEphemeris(r) => GalileoTime::from_week(r.week, seconds(r.toe, 60)).to_gps(),
            Self::GalileoAlmanac(r) => GalileoTime::from_week(r.week, seconds(r.toa, 600)).to_gps(),
            Self::BeidouEphemeris(r) => BeidouTime::from_week(r.week, seconds(r.toe, 8)).to_gps(),
            Self::BeidouAlmanac(r) => BeidouTime::from_week(r.week, seconds(r.toa, 4096)).to_gps(),
        }
    }

    /// Checks that every field fits its width, that the satellite and the times exist, and that
    /// the orbit is one that the system flies.
    pub fn validate(&self) -> Result<(), Invalid> {
        limits::check(self).map_err(|invalid| invalid.of(self.sat()))
    }
}

impl AsRef<Record> for Record {
    fn as_ref(&self) -> &Record {
        self
    }
}
