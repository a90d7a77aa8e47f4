//! Where each field lies in the replies with orbits.
//!
//! The hexadecimal words of a reply make a stream of bits: the navigation message without its
//! parity.

use gnss_proto::record::{
    BeidouAlmanac, BeidouEphemeris, GlonassAlmanac, GlonassEphemeris, GpsEphemeris, Words, field_index,
};

use crate::shared::bit_layout::{self, Row};
use crate::shared::sentence::{FieldError, Fields};

/// The longest stream: ten pages of D2.
pub(super) type Stream = [u8; 90];

/// One hexadecimal field: its digits, and where in the stream its bytes go, the last printed first.
struct Word {
    digits: usize,
    places: &'static [u8],
}

/// GPS: 24 bits, as printed.
const IN_ORDER: &[Word] = &[Word { digits: 6, places: &[2, 1, 0] }];
/// GLONASS: a string of 72 bits, its low word first.
const STRING: &[Word] = &[
    Word { digits: 8, places: &[8, 7, 6, 5] },
    Word { digits: 8, places: &[4, 3, 2, 1] },
    Word { digits: 8, places: &[0] },
];
/// BeiDou: 32 bits, their bytes reversed.
const REVERSED: &[Word] = &[Word { digits: 8, places: &[0, 1, 2, 3] }];
/// BeiDou D2: a page of 72 bits.
const PAGE: &[Word] = &[
    Word { digits: 8, places: &[0, 1, 2, 3] },
    Word { digits: 8, places: &[4, 5, 6, 7] },
    Word { digits: 2, places: &[8] },
];

pub(super) struct Layout {
    group: &'static [Word],
    groups: usize,
    /// How negative numbers are written, if not in two's complement.
    sign_magnitude: bool,
    rows: &'static [Row],
}

impl Layout {
    /// Each hexadecimal field, with the byte of the stream at which its group begins.
    fn words(&self) -> impl Iterator<Item = (usize, &'static Word)> {
        let (group, size) = (self.group, self.group.iter().map(|word| word.places.len()).sum::<usize>());
        (0..self.groups).flat_map(move |at| group.iter().map(move |word| (at * size, word)))
    }

    pub(super) const fn word_count(&self) -> usize {
        self.group.len() * self.groups
    }

    /// Widths are checked, because a checksum misses two characters that were lost together.
    pub(super) fn read(&self, fields: &mut Fields<'_>) -> Result<(Stream, Words), FieldError> {
        const NAME: &str = "data word";
        let mut stream: Stream = [0; size_of::<Stream>()];
        for (start, word) in self.words() {
            let value = fields.optional_hex(NAME, word.digits..=word.digits)?.ok_or(FieldError::Missing(NAME))?;
            for (&place, byte) in word.places.iter().zip(value.to_le_bytes()) {
                stream[start + usize::from(place)] = byte;
            }
        }
        Ok((stream, bit_layout::read(self.rows, &stream, self.sign_magnitude)))
    }
}

macro_rules! layout {
    ($name:ident, $model:ident, $groups:literal x $group:ident, sign_magnitude: $sign_magnitude:literal, $rows:tt) => {
        pub(super) const $name: Layout = Layout {
            group: $group,
            groups: $groups,
            sign_magnitude: $sign_magnitude,
            rows: bit_layout::rows!($model, $rows),
        };
    };
}

// GPS's rows are those of `lnav`.
pub(super) const GPS_EPHEMERIS: Layout = Layout { group: IN_ORDER, groups: 24, sign_magnitude: false, rows: &[] };
pub(super) const GPS_ALMANAC: Layout = Layout { groups: 8, ..GPS_EPHEMERIS };

// Bits 80 to 9 of strings 1 to 5 (GLONASS ICD 5.1, table 4.6). `tk` is packed as it is broadcast.
layout! {
    GLONASS_EPHEMERIS, GlonassEphemeris, 5 x STRING, sign_magnitude: true, [
        p1: 2/2, tk: 4/12, vx: 16/24, ax: 40/5, x: 45/27,
        bn: 72/3, p2: 75/1, tb: 76/7, vy: 88/24, ay: 112/5, y: 117/27,
        p3: 144/1, gamma: 145/11, p: 157/2, ln: 159/1, vz: 160/24, az: 184/5, z: 189/27,
        tau: 216/22, delta_tau: 238/5, en: 243/5, p4: 262/1, ft: 263/4, nt: 270/11, slot: 281/5, m: 286/2,
        na: 288/11, tau_c: 299/32, n4: 332/5, tau_gps: 337/22,
    ]
}

/// Where string 5 repeats `ln`.
pub(super) const GLONASS_SECOND_LN_BIT: usize = 359;

// One satellite's two strings (table 4.11). `health` holds Cn, for which 1 is healthy. `channel`
// is read apart, since it is neither unsigned nor sign and magnitude.
layout! {
    GLONASS_ALMANAC, GlonassAlmanac, 2 x STRING, sign_magnitude: true, [
        health: 0/1, m: 1/2, slot: 3/5, tau: 8/10, lambda: 18/21, delta_i: 39/18, e: 57/15,
        omega: 72/16, t_lambda: 88/21, delta_t: 109/22, delta_t_dot: 131/7,
    ]
}

/// Where the almanac has Hn, of five bits.
pub(super) const GLONASS_CHANNEL_BIT: usize = 138;

// Subframes 1 to 3 (B1I ICD, section 5.2.3).
layout! {
    BEIDOU_D1, BeidouEphemeris, 21 x REVERSED, sign_magnitude: false, [
        health: 38/1, aodc: 39/5, ura: 44/4, week: 48/13, toc: 61/17, tgd1: 78/10, tgd2: 88/10, af2: 162/11,
        af0: 173/24, af1: 197/22, aode: 219/5,
        delta_n: 262/16, cuc: 278/18, m0: 296/32, e: 328/32, cus: 360/18, crc: 378/18, crs: 396/18, sqrt_a: 414/32,
        toe: 446/2 and 486/15, i0: 501/32, cic: 533/18, omega_dot: 551/24, cis: 575/18, i_dot: 593/14,
        omega0: 607/32, omega: 639/32,
    ]
}

// Pages 1 to 10 of subframe 1, each from after its page number (section 5.3.2).
layout! {
    BEIDOU_D2, BeidouEphemeris, 10 x PAGE, sign_magnitude: false, [
        health: 0/1, aodc: 1/5, ura: 6/4, week: 10/13, toc: 23/17, tgd1: 40/10, tgd2: 50/10, af0: 182/24,
        af1: 206/4 and 216/18, af2: 234/11, aode: 245/5, delta_n: 250/16, cuc: 266/14 and 288/4, m0: 292/32,
        cus: 324/18, e: 342/10 and 360/22, sqrt_a: 382/32, cic: 414/10 and 432/8, cis: 440/18, toe: 458/17,
        i0: 475/21 and 504/11, crc: 515/18, crs: 533/18, omega_dot: 551/19 and 576/5, omega0: 581/32,
        omega: 613/27 and 648/5, i_dot: 653/14,
    ]
}

// One page of subframe 4 or 5. Its page number is not the satellite's, and it has no health.
layout! {
    BEIDOU_ALMANAC, BeidouAlmanac, 7 x REVERSED, sign_magnitude: false, [
        sqrt_a: 46/24, af1: 70/11, af0: 81/11, omega0: 92/24, e: 116/17, delta_i: 133/16, toa: 149/8,
        omega_dot: 157/17, omega: 174/24, m0: 198/24,
    ]
}

/// A BeiDou subframe without its parity, and what begins it.
pub(super) mod subframe {
    pub(in crate::receivers::mediatek) const BITS: usize = 224;
    /// Of 11 bits.
    pub(in crate::receivers::mediatek) const PREAMBLE: u32 = 0x712;
    /// Of 3 bits.
    pub(in crate::receivers::mediatek) const ID_BIT: usize = 15;
    /// Of 20 bits.
    pub(in crate::receivers::mediatek) const SECOND_OF_WEEK_BIT: usize = 18;
}

/// Where the eight bytes of ionosphere coefficients begin, in D1 and in D2.
pub(super) const BEIDOU_IONOSPHERE_BITS: [usize; 2] = [98, 72];

/// The decimal fields of `$PMTK668` and `$PMTK669` after the satellite, as places among the model's words.
macro_rules! parameters {
    ($model:ident, $issue:ident, $clock_issue:ident, $delay:ident) => {
        parameters!($model: week, ura, i_dot, $issue, toc, af2, af1, af0, $clock_issue, crs, delta_n, m0, cuc, e, cus,
            sqrt_a, toe, cic, omega0, cis, i0, crc, omega, omega_dot, $delay, health)
    };
    ($model:ident: $($field:ident),+) => { [$(field_index($model::FIELDS, stringify!($field)) as u8),+] };
}

pub(super) const GPS_PARAMETERS: [u8; 26] = parameters!(GpsEphemeris, iode, iodc, tgd);
pub(super) const BEIDOU_PARAMETERS: [u8; 26] = parameters!(BeidouEphemeris, aode, aodc, tgd1);

#[cfg(test)]
mod tests {
    use super::*;

    /// The examples cannot show a misplaced field whose value is 0 either way.
    #[test]
    fn no_two_fields_share_a_bit() {
        for layout in [GLONASS_EPHEMERIS, GLONASS_ALMANAC, BEIDOU_D1, BEIDOU_D2, BEIDOU_ALMANAC] {
            assert_eq!(bit_layout::shared_bit(layout.rows), None);
        }
    }
}
