//! Showing and rounding a `double` in little flash. The standard formatter takes 20 KiB.

use crate::text::{Describe, Text};

/// Shows a number to nine significant digits.
pub(crate) struct Real(pub(crate) f64);

impl Describe for Real {
    fn describe(&self, out: &mut Text<'_>) {
        if self.0 < 0.0 {
            out.byte(b'-');
        }
        if self.0 == 0.0 || !self.0.is_finite() {
            out.str(if self.0 == 0.0 {
                "0"
            } else if self.0.is_nan() {
                "not a number"
            } else {
                "infinity"
            });
            return;
        }
        let (mut number, exponent) = nine_digits(self.0.abs());
        let plain = (-1..9).contains(&exponent);
        let whole = if plain { exponent + 1 } else { 1 };
        let mut at = 0;
        while number != 0 || at < whole {
            if at == whole {
                out.str(if at == 0 { "0." } else { "." });
            }
            out.byte(b'0' + (number / 100_000_000) as u8);
            (number, at) = (number % 100_000_000 * 10, at + 1);
        }
        if !plain {
            out.byte(b'e').number(exponent.into());
        }
    }
}

/// The nearest integer to a value within 2^31 of zero, with halves away from zero. Unlike `round`, it
/// links no addition of doubles, which takes 700 bytes on a processor that has none. It counts quarters,
/// since the compiler would turn a doubling into such an addition.
pub(crate) fn rounded(value: f64) -> i32 {
    let size = (((value.abs() * 4.0) as u64).saturating_add(2) / 4) as i32;
    if value < 0.0 { -size } else { size }
}

/// The first nine digits of a finite, positive value, and the power of ten of the first.
fn nine_digits(mut value: f64) -> (u32, i32) {
    let mut exponent = 8;
    while value < 100_000_000.0 {
        (value, exponent) = (value * 10.0, exponent - 1);
    }
    while value >= 999_999_999.5 {
        (value, exponent) = (value * 0.1, exponent + 1);
    }
    (rounded(value) as u32, exponent)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn shown(value: f64) -> String {
        String::from_utf8(Text::new(&mut [0; 32]).put(&Real(value)).written().to_vec()).unwrap()
    }

    #[test]
    fn rounding_is_the_standard_librarys() {
        let near_halves = [0.0, 0.499_999_999_999_999_94, 0.5, 1.25, 2.5, 10_799_999.5, 999_999_999.499_999_9, 1.8e9];
        near_halves
            .into_iter()
            .flat_map(|value| [value, -value])
            .for_each(|value: f64| assert_eq!(rounded(value), value.round() as i32));
    }

    /// Every size of double, by steps that are no power of two or ten.
    fn values() -> impl Iterator<Item = f64> {
        (1..f64::MAX.to_bits()).step_by(0x0001_2345_6789_ABCD).map(f64::from_bits).flat_map(|size| [size, -size])
    }

    #[test]
    fn digits_are_those_of_the_standard_formatter() {
        for value in values() {
            assert_eq!(shown(value).parse::<f64>(), format!("{value:.8e}").parse());
        }
        let cases = [100_000.5, -1500.0, 0.25, -0.0, 2.5e-9, 1e300, 999_999_999.7, f64::NEG_INFINITY, f64::NAN];
        let texts = ["100000.5", "-1500", "0.25", "0", "2.5e-9", "1e300", "1e9", "-infinity", "not a number"];
        assert_eq!(cases.map(shown), texts);
    }
}
