//! A shortcut for the form that nearly every number of a RINEX file has: `-1.234567890123E-04`.
//!
//! Knowing the column of each digit is twice as quick as the general reader, and gives the same bits.

use super::columns::WIDTH;

/// A double holds these exactly, as it does 13 digits. So one product or quotient is correctly rounded.
const POWERS_OF_TEN: [f64; 23] = [
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20,
    1e21, 1e22,
];

/// A 1 in each byte of a word.
const EACH: u64 = 0x0101_0101_0101_0101;

/// `None` for any other form, and for an exponent that needs a higher power of ten.
#[inline(always)]
pub(super) fn read(columns: &[u8; WIDTH]) -> Option<f64> {
    let [sign, whole @ b'0'..=b'9', b'.', .., b'E' | b'e' | b'D' | b'd', direction, _, _] = *columns else {
        return None;
    };
    let word_at = |start: usize| Some(u64::from_le_bytes(*columns[start..].first_chunk()?) ^ (EACH * b'0' as u64));
    let [first, second] = four_digits_twice(word_at(3)?)?;
    // The mask makes zeros of the exponent's letter and sign.
    let [third, exponent] = four_digits_twice(word_at(11)? & 0xFFFF_0000_FFFF_FFFF)?;
    let digits = (((i64::from(whole - b'0') * 10_000 + first) * 10_000 + second) * 10_000 + third) as f64;
    let exponent = factor(direction, b'+')? * exponent - 12;
    let power = POWERS_OF_TEN.get(exponent.unsigned_abs() as usize)?;
    Some(factor(sign, b' ')? as f64 * if exponent < 0 { digits / power } else { digits * power })
}

/// 1 for `plus`, and -1 for a minus. It has no branch on the sign, which the processor could not foresee.
#[inline]
fn factor(sign: u8, plus: u8) -> Option<i64> {
    Some(i64::from(sign == plus) - i64::from(sign == b'-')).filter(|&factor| factor != 0)
}

/// Joins the eight digits in the bytes of a word in pairs, and then in fours. `None` if a byte is above 9.
#[inline]
fn four_digits_twice(ones: u64) -> Option<[i64; 2]> {
    if (ones | ones.wrapping_add(EACH * (0x7F - 9))) & (EACH * 0x80) != 0 {
        return None;
    }
    let pairs = (ones * 10 + (ones >> 8)) & 0x00FF_00FF_00FF_00FF;
    let fours = pairs * 100 + (pairs >> 16);
    Some([fours as u16, (fours >> 32) as u16].map(i64::from))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::{Config, RngSeed};

    use super::read;

    fn by_the_standard_library(columns: &[u8]) -> Option<u64> {
        let text = std::str::from_utf8(columns).ok()?.trim_start().replace(['D', 'd'], "e");
        text.parse().ok().map(f64::to_bits)
    }

    proptest! {
        #![proptest_config(Config { cases: 5000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

        #[test]
        fn it_gives_the_standard_librarys_bits(text in r"[ -][0-9]\.[0-9]{12}[EeDd](\+[0-2][0-9]|-0[0-9]|-10)") {
            let columns = text.as_bytes().try_into().unwrap();
            prop_assert_eq!(read(columns).map(f64::to_bits), by_the_standard_library(columns));
        }
    }

    #[test]
    fn no_changed_byte_gives_another_number_than_the_standard_library() {
        for sound in [*b"-1.234567890123E-04", *b"-0.000000000000D+00"] {
            for (at, byte) in (0..sound.len()).flat_map(|at| (0..=255).map(move |byte| (at, byte))) {
                let mut columns = sound;
                columns[at] = byte;
                let bits = read(&columns).map(f64::to_bits);
                assert!(bits.is_none() || bits == by_the_standard_library(&columns), "{}", columns.escape_ascii());
            }
        }
    }
}
