//! Bit fields of up to 32 bits.

/// The low `width` bits, for a width of 1 to 32.
#[inline]
pub(crate) const fn mask(width: u32) -> u32 {
    u32::MAX >> (32 - width)
}

/// The low `width` bits as two's complement.
#[inline]
pub(crate) const fn sign_extend(word: u32, width: u32) -> i32 {
    (word << (32 - width)) as i32 >> (32 - width)
}

/// The low `width` bits as sign and magnitude, the top one being the sign.
#[inline]
pub(crate) const fn from_sign_magnitude(word: u32, width: u32) -> i32 {
    let magnitude = (word & mask(width) >> 1) as i32;
    if word >> (width - 1) & 1 == 1 { -magnitude } else { magnitude }
}

/// Reads `width` bits from bit `position` on, most significant first. Bits past the end are 0.
#[inline]
pub(crate) fn read_msb(bytes: &[u8], position: usize, width: u32) -> u32 {
    let rest = bytes.get(position / 8..).unwrap_or_default();
    let chunk = rest.first_chunk().copied().unwrap_or_else(|| core::array::from_fn(|i| *rest.get(i).unwrap_or(&0)));
    (u64::from_be_bytes(chunk) << (position % 8) >> (64 - width)) as u32
}

/// Sets the low `width` bits of `value` from bit `position` on, most significant first, in bits that are still 0.
pub(crate) fn write_msb(bytes: &mut [u8], position: usize, width: u32, value: u32) {
    for (at, shift) in (position..).zip((0..width).rev()) {
        bytes[at / 8] |= ((value >> shift & 1) as u8) << (7 - at % 8);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fields_cross_bytes_most_significant_bit_first() {
        let bytes = [0b1111_1101, 0b1000_0001, 0b1011_1111];
        assert_eq!(read_msb(&bytes, 6, 12), 0b0110_0000_0110);
        assert_eq!(read_msb(&bytes, 20, 8), 0xF0);
    }

    #[test]
    fn the_two_sign_forms_differ() {
        assert_eq!((sign_extend(0b10011, 5), from_sign_magnitude(0b10011, 5)), (-13, -3));
    }
}
