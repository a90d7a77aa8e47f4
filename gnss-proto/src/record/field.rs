//! One row of a record's table: a name, a width, a sign and a scale.

use core::f64::consts::PI;

use super::NAMES;
use crate::InvalidValue;
use crate::names::{Name, for_errors};

/// The unit of a field. Its scale is this unit times a power of two.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Unit {
    /// A number, an index or flags.
    Count,
    /// Already SI: metres, seconds, radians or a ratio of them.
    Si,
    Semicircles,
    Kilometres,
    TenthNanoseconds,
    Minutes,
    TenMinutes,
    QuarterHours,
    Hours,
}

/// A field of a broadcast record.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Field {
    pub(super) name: Name,
    pub(super) bits: u8,
    pub(super) signed: bool,
    pub(super) exponent: i8,
    pub(super) unit: Unit,
}

impl core::fmt::Debug for Field {
    fn fmt(&self, formatter: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        let Self { bits, signed, exponent, unit, .. } = self;
        write!(
            formatter,
            "Field {{ name: {:?}, bits: {bits}, signed: {signed}, exponent: {exponent}, unit: {unit:?} }}",
            self.name()
        )
    }
}

impl Field {
    /// The struct member's name.
    pub const fn name(&self) -> &'static str {
        NAMES.get(self.name)
    }

    /// Its width.
    pub const fn bits(&self) -> u8 {
        self.bits
    }

    /// Whether it can be negative.
    pub const fn is_signed(&self) -> bool {
        self.signed
    }

    /// Whether it is a number, an index or flags, and not a physical quantity.
    pub const fn is_count(&self) -> bool {
        matches!(self.unit, Unit::Count)
    }

    /// The least and greatest integer that it holds.
    pub const fn range(&self) -> (i64, i64) {
        let all = (u32::MAX >> (32 - self.bits)) as i64;
        if self.signed { (-(all >> 1) - 1, all >> 1) } else { (0, all) }
    }

    /// Whether a word's [value](Self::value) is within [the range](Self::range).
    #[inline]
    pub(super) const fn holds(&self, word: u32) -> bool {
        let from_least = word.wrapping_add((self.signed as u32) << (self.bits - 1));
        from_least as u64 >> self.bits == 0
    }

    /// The SI value of one unit.
    #[inline]
    pub const fn scale(&self) -> f64 {
        let power_of_two = f64::from_bits(((1023 + self.exponent as i64) as u64) << 52);
        power_of_two
            * match self.unit {
                Unit::Count | Unit::Si => 1.0,
                Unit::Semicircles => PI,
                Unit::Kilometres => 1000.0,
                Unit::TenthNanoseconds => 1e-10,
                Unit::Minutes => 60.0,
                Unit::TenMinutes => 600.0,
                Unit::QuarterHours => 900.0,
                Unit::Hours => 3600.0,
            }
    }

    /// The integer that a 32-bit word of this field stands for.
    #[inline]
    pub const fn value(&self, word: u32) -> i64 {
        if self.signed { word as i32 as i64 } else { word as i64 }
    }

    /// Rounds an SI value to the nearest integer. An angle that spans the circle may be up to a
    /// turn out, since writers give both 0 to 2 pi and -pi to pi.
    // Inlined, the table's row is a constant and most of this folds away. That would cost firmware flash.
    #[cfg_attr(target_os = "none", inline)]
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub(super) fn quantise(&self, value: f64) -> Result<u32, InvalidValue> {
        let (min, max) = self.range();
        let units = value / self.scale();
        let mut rounded = (units + 0.5f64.copysign(units)) as i64;
        if self.unit == Unit::Semicircles && self.bits as i8 - 1 == -self.exponent {
            let turn = max - min + 1;
            if rounded > max {
                rounded -= turn;
            } else if rounded < min {
                rounded += turn;
            }
        }
        if value.is_nan() || rounded < min || rounded > max {
            let (min, max) = (min as f64 * self.scale(), max as f64 * self.scale());
            return Err(InvalidValue { sat: None, field: for_errors(self.name()), value, min, max });
        }
        Ok(rounded as u32)
    }
}

/// Where `name` stands in `fields`, for tables that are built at compile time.
///
/// # Panics
///
/// If there is no such field, which in a constant stops the build.
#[doc(hidden)]
pub const fn field_index(fields: &[Field], name: &str) -> usize {
    let mut index = 0;
    while !same_name(NAMES.get(fields[index].name), name) {
        index += 1;
    }
    index
}

/// `==` for constants, where the standard library has none.
#[doc(hidden)]
pub const fn same_name(a: &str, b: &str) -> bool {
    same(a.as_bytes(), b.as_bytes())
}

const fn same(a: &[u8], b: &[u8]) -> bool {
    match (a, b) {
        ([], []) => true,
        ([first, a @ ..], [second, b @ ..]) => *first == *second && same(a, b),
        _ => false,
    }
}

/// Declares a record from its table: the struct of integers, its SI view and the conversions.
/// A row is `name: type, width, power of two, unit`; the first is the satellite's number.
macro_rules! record {
    (
        $(#[$doc:meta])*
        $name:ident, $si:ident {
            $($(#[$field_doc:meta])* $field:ident: $type:ident, $bits:literal, $exponent:literal, $unit:ident;)+
        }
    ) => {
        $(#[$doc])*
        ///
        /// Members are broadcast integers; each says its scale. [`Self::si`] gives SI values.
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, bytemuck::NoUninit, bytemuck::AnyBitPattern)]
        #[repr(C)]
        pub struct $name {
            $(
                $(#[$field_doc])*
                #[doc = ""]
                #[doc = concat!($bits, " bits; scale 2^", $exponent, " (", stringify!($unit), ").")]
                pub $field: $type,
            )+
        }

        #[doc = concat!("[`", stringify!($name), "`] in metres, seconds and radians.")]
        #[derive(Clone, Copy, Debug, Default, PartialEq)]
        pub struct $si {
            $($(#[$field_doc])* pub $field: f64,)+
        }

        impl $name {
            pub(super) const NAMES: &[&str] = &[$(stringify!($field)),+];

            /// The table of its fields, in the order of the members.
            pub const FIELDS: &[$crate::record::Field] = {
                static TABLE: [$crate::record::Field; [$($bits),+].len()] =
                    [$(record!(@field $field $type $bits $exponent $unit)),+];
                &TABLE
            };

            /// Rounds SI values to the nearest broadcast integers. Fails if one does not fit.
            #[allow(clippy::unnecessary_cast)]
            pub fn from_si(si: &$si) -> Result<Self, $crate::InvalidValue> {
                let quantise = || {
                    Ok(Self {
                        $($field: const { record!(@field $field $type $bits $exponent $unit) }
                            .quantise(si.$field)? as $type,)+
                    })
                };
                quantise().map_err(|error| {
                    let [number, ..] = [$(si.$field),+];
                    let sat = Self::from_words(&[number as u32; $crate::record::MAX_FIELDS]).sat();
                    $crate::InvalidValue { sat: Some(sat), ..error }
                })
            }

            /// The same record in SI units.
            pub fn si(&self) -> $si {
                $si {
                    $($field: f64::from(self.$field)
                        * const { record!(@field $field $type $bits $exponent $unit).scale() },)+
                }
            }

            /// The members in the order of [`Self::FIELDS`], signed ones in two's complement.
            pub fn words(&self) -> $crate::record::Words {
                $crate::record::Record::from(*self).words()
            }

            /// The reverse of [`Self::words`].
            #[allow(clippy::unnecessary_cast)]
            pub const fn from_words(words: &$crate::record::Words) -> Self {
                let [$($field,)+ ..] = *words;
                Self { $($field: $field as $type,)+ }
            }
        }
    };
    (@field $field:ident $type:ident $bits:literal $exponent:literal $unit:ident) => {
        $crate::record::Field {
            name: $crate::record::NAMES.find(stringify!($field)),
            bits: $bits,
            signed: $type::MIN != 0,
            exponent: $exponent,
            unit: $crate::record::field::Unit::$unit,
        }
    };
}

pub(super) use record;

#[cfg(test)]
mod tests {
    use crate::record::{BeidouEphemeris, GlonassEphemeris, GpsEphemeris};

    #[test]
    fn a_field_holds_the_words_of_its_range_and_no_others() {
        for field in [GpsEphemeris::FIELDS, GlonassEphemeris::FIELDS, BeidouEphemeris::FIELDS].concat() {
            let (min, max) = field.range();
            for word in [min - 1, min, -1, 0, max, max + 1, i32::MIN.into(), i32::MAX.into()].map(|value| value as u32)
            {
                assert_eq!(field.holds(word), (min..=max).contains(&field.value(word)), "{field:?}: {word}");
            }
        }
    }
}
