//! AID-INI, the time and the position. It holds doubles, which firmware writes without floating point.

use gnss_proto::text::Text;
use gnss_proto::{GpsTime, Place};

use super::frame::{Id, Packet};
use crate::shared::little_endian::put;

// The flags.
const POSITION_IS_VALID: u8 = 0x01;
pub(super) const TIME_IS_VALID: u8 = 0x02;
const POSITION_IS_GEODETIC: u8 = 0x20;

/// Appends the frame of [`Aid::initial`](super::Aid::initial).
#[doc(hidden)]
pub fn write_initial(time: GpsTime, place: Option<&Place>, out: &mut Text<'_>) {
    let doubles = place.map(Place::parts).map(|[latitude, longitude, altitude]| {
        [double(latitude.into(), 10_000_000), double(longitude.into(), 10_000_000), double(altitude.into(), 100)]
    });
    Packet { id: Id::AID_INI, payload: &payload(time, doubles) }.write(out);
}

/// `position` has the bits of three doubles: degrees north, degrees east and metres.
pub(super) fn payload(time: GpsTime, position: Option<[u64; 3]>) -> [u8; 56] {
    const WEEK_US: u64 = 604_800_000_000;
    let (mut payload, micros) = ([0; 56], time.micros().max(0) as u64);
    put(&mut payload, 24, double((micros % WEEK_US) as i64, 1_000_000).to_le_bytes());
    put(&mut payload, 52, ((micros / WEEK_US) as u16).to_le_bytes());
    payload[55] = TIME_IS_VALID;
    if let Some([latitude, longitude, altitude]) = position {
        put(&mut payload, 0, latitude.to_le_bytes());
        put(&mut payload, 8, longitude.to_le_bytes());
        put(&mut payload, 16, altitude.to_le_bytes());
        payload[55] |= POSITION_IS_VALID | POSITION_IS_GEODETIC;
    }
    payload
}

/// The bits of the IEEE 754 double that is nearest to `value / unit`, for a `unit` below 2^31.
fn double(value: i64, unit: u32) -> u64 {
    if value == 0 {
        return 0;
    }
    // Two divisions give the first 64 bits of the quotient.
    let (size, unit) = (value.unsigned_abs(), u64::from(unit));
    let first_shift = size.leading_zeros();
    let (high, remainder) = ((size << first_shift) / unit, (size << first_shift) % unit);
    let second_shift = high.leading_zeros();
    let digits = (high << second_shift) | ((remainder << second_shift) / unit);
    // The leading 1 of the rounded 53 bits adds one to the exponent.
    let exponent = u64::from(1023 + 62 - first_shift - second_shift);
    (u64::from(value < 0) << 63) | ((exponent << 52) + (digits >> 10).div_ceil(2))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: proptest::test_runner::RngSeed::Fixed(1), cases: 20_000, failure_persistence: None, ..Default::default() })]

        #[test]
        fn a_double_has_the_bits_that_the_processors_division_gives(value: i64, shift in 23..64u32, unit in 0..3usize) {
            let (value, unit) = (value >> shift, [100, 1_000_000, 10_000_000][unit]);
            prop_assert_eq!(super::double(value, unit), (value as f64 / f64::from(unit)).to_bits());
        }
    }
}
