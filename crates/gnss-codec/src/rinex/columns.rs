//! The fixed columns of a record's lines. A minus sign may touch the number before it, and a blank
//! field keeps its place, so lines cannot be split at blanks.

use gnss_proto::time::Date;
use gnss_proto::{Invalid, System};

use super::header::Header;
use super::layout::BLANK;
use crate::source::text::{number, whole_number, words};

pub(super) const WIDTH: usize = 19;

/// Every power of ten that a double holds exactly.
const POWERS: [f64; 23] = [
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20,
    1e21, 1e22,
];

/// Reads fields from `text` until either runs out. Fails with the index of one that is no number,
/// which is `values.len()` if there is text after the last.
#[inline]
pub(super) fn read_fields(text: &[u8], values: &mut [f64]) -> Result<(), usize> {
    let mut rest = text;
    for (index, value) in values.iter_mut().enumerate() {
        let Some((columns, after)) = rest.split_first_chunk() else {
            // A number ends in its last column. One that does not has lost its end.
            return if rest.trim_ascii().is_empty() { Ok(()) } else { Err(index) };
        };
        *value = usual_number(columns).or_else(|| unusual_field(columns)).ok_or(index)?;
        rest = after;
    }
    if rest.trim_ascii().is_empty() { Ok(()) } else { Err(values.len()) }
}

/// The form that nearly all fields have: `-1.234567890123e-04` or ` -.123456789012D+01`. The
/// thirteen digits are taken exactly. The result is the nearest double, or for a value below 1e-10
/// one next to it.
#[inline]
fn usual_number(columns: &[u8; WIDTH]) -> Option<f64> {
    let [sign, unit, b'.', a, b, c, d, ref low @ .., letter, exponent_sign, tens, ones] = *columns else { return None };
    let (sign, unit) = if unit < b'0' && sign == b' ' { (unit, b'0') } else { (sign, unit) };
    let high = u64::from_le_bytes([b'0', b'0', b'0', unit, a, b, c, d]);
    let low = u64::from_le_bytes(*low);
    let (tens, ones) = (tens.wrapping_sub(b'0'), ones.wrapping_sub(b'0'));
    // `&` in place of `&&`: signs are random, and a branch on each would be mispredicted.
    let well_formed = (not_digits(high) | not_digits(low) == 0)
        & ((sign == b' ') | (sign == b'-'))
        & (letter | 0x21 == b'e')
        & ((exponent_sign == b'+') | (exponent_sign == b'-'))
        & (tens < 10)
        & (ones < 10);
    if !well_formed {
        return None;
    }
    let exponent = i32::from(tens * 10 + ones) * (i32::from(b',') - i32::from(exponent_sign));
    let digits = (eight_digits(high) * 100_000_000 + eight_digits(low)) as i64 as f64;
    let size = match usize::try_from(12 - exponent).ok()? {
        places @ ..=22 => digits / POWERS[places],
        places => digits / POWERS[22] / POWERS.get(places - 22)?,
    };
    Some(f64::from_bits(size.to_bits() | u64::from(sign == b'-') << 63))
}

const EACH_BYTE: u64 = u64::MAX / 255;

/// Not zero if any of eight bytes is no digit.
#[inline]
fn not_digits(bytes: u64) -> u64 {
    (bytes.wrapping_add(0x46 * EACH_BYTE) | bytes.wrapping_sub(0x30 * EACH_BYTE)) & (0x80 * EACH_BYTE)
}

/// Joins neighbouring digits, then pairs, then fours.
#[inline]
fn eight_digits(bytes: u64) -> u64 {
    let pairs = (bytes & (0x0F * EACH_BYTE)).wrapping_mul(10 << 8 | 1) >> 8;
    let fours = (pairs & 0x00FF_00FF_00FF_00FF).wrapping_mul(100 << 16 | 1) >> 16;
    (fours & 0x0000_FFFF_0000_FFFF).wrapping_mul(10_000 << 32 | 1) >> 32
}

#[inline(never)]
fn unusual_field(columns: &[u8; WIDTH]) -> Option<f64> {
    if *columns == [b' '; WIDTH] {
        return Some(BLANK);
    }
    match columns.trim_ascii_start() {
        [] => Some(BLANK),
        text => number(text),
    }
}

/// The satellite that a record's first line names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Id {
    pub(super) system: System,
    pub(super) number: u32,
    /// The column of the epoch, which is where fields begin in the record's later lines.
    pub(super) indent: usize,
}

impl Id {
    /// `G01 `, `G 1 `, or in version 2 ` 1 `; each before a year.
    #[inline]
    pub(super) fn read(line: &[u8], header: &Header) -> Option<Self> {
        let (system, rest, indent) = match line {
            [letter @ b'A'..=b'Z', rest @ ..] => (System::from_letter((*letter).into())?, rest, 4),
            _ if header.major_version == 2 => (header.system, line, 3),
            _ => return None,
        };
        let [tens @ (b' ' | b'0'..=b'9'), ones @ b'0'..=b'9', b' ', b' ' | b'0'..=b'9', b'0'..=b'9', ..] = *rest else {
            return None;
        };
        Some(Self { system, number: u32::from((tens & 15) * 10 + (ones & 15)), indent })
    }
}

impl std::fmt::Display for Id {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "{}{:02}", self.system.letter(), self.number)
    }
}

/// A date and seconds of the day, on the clock of the record's system.
pub(super) type Epoch = (Date, i64);

/// Reads `2023 01 01 00 00 00` or `05  4  2  2  0  0.0`; `None` if it is neither.
#[inline]
pub(super) fn read_epoch(columns: &[u8; WIDTH]) -> Option<Result<Epoch, Invalid>> {
    let [year, month, day, hour, minute, second] = usual_epoch(columns).or_else(|| unusual_epoch(columns))?;
    let year = match year {
        ..80 => year + 2000,
        80..100 => year + 1900,
        _ => year,
    };
    Some(Date::new(year, month, day).and_then(|date| {
        Invalid::check("hour", hour.into(), 0, 23)?;
        Invalid::check("minute", minute.into(), 0, 59)?;
        // A writer that rounds late gives 60.
        Invalid::check("second", second.into(), 0, 60)?;
        Ok((date, (hour * 3600 + minute * 60 + second).into()))
    }))
}

#[inline]
fn usual_epoch(columns: &[u8; WIDTH]) -> Option<[u32; 6]> {
    let [a, b, c, d, b' ', e, f, b' ', g, h, b' ', i, j, b' ', k, l, b' ', m, n] = *columns else { return None };
    let date = u64::from_le_bytes([a, b, c, d, e, f, g, h]);
    let time = u64::from_le_bytes([b'0', b'0', i, j, k, l, m, n]);
    (not_digits(date) | not_digits(time) == 0).then(|| {
        let (date, time) = (eight_digits(date) as u32, eight_digits(time) as u32);
        [date / 10_000, date / 100 % 100, date % 100, time / 10_000, time / 100 % 100, time % 100]
    })
}

fn unusual_epoch(columns: &[u8; WIDTH]) -> Option<[u32; 6]> {
    let (mut words, mut parts) = (words(columns), [0; 6]);
    for part in &mut parts[..5] {
        *part = whole_number(words.next()?)?;
    }
    parts[5] = number(words.next()?).filter(|second| *second >= 0.0)?.round() as u32;
    words.next().is_none().then_some(parts)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::{Config, RngSeed};

    use super::*;

    proptest! {
        #![proptest_config(Config { cases: 2000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

        #[test]
        fn the_usual_form_reads_as_the_standard_library_reads_it(
            text in r"([ -][0-9]| [ -])\.[0-9]{12}[EeDd](\+0[0-9]|-[0-2][0-9])",
        ) {
            let fast = usual_number(text.as_bytes().try_into().unwrap()).unwrap();
            let exact: f64 = text.trim().replace(['D', 'd'], "e").parse().unwrap();
            let allowed = u64::from(exact.abs() < 1e-10);
            prop_assert!(fast.to_bits().abs_diff(exact.to_bits()) <= allowed, "{fast:e} for {exact:e}");
        }
    }

    #[test]
    fn no_changed_byte_passes_the_fast_path_with_another_meaning() {
        for sample in [b"-1.234567890123e-04", b" -.123456789012D+01"] {
            for (at, byte) in (0..WIDTH).flat_map(|at| (0..=255).map(move |byte| (at, byte))) {
                let mut columns = *sample;
                columns[at] = byte;
                if let Some(fast) = usual_number(&columns) {
                    let slow = unusual_field(&columns).expect("only numbers pass");
                    assert!(fast.to_bits().abs_diff(slow.to_bits()) <= 1, "{}", columns.escape_ascii());
                }
            }
        }
    }
}
