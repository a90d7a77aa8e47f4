//! Records that lie in a stream of bits, as satellites send them: most significant bit first.

use gnss_proto::record::{Field, MAX_FIELDS, Words, field_index};

use super::bits::{from_sign_magnitude, read_msb, sign_extend, write_msb};

/// Where one field lies.
pub(crate) struct Row {
    /// Its place among the model's words.
    index: u8,
    signed: bool,
    /// Offset and width.
    pieces: [(u16, u8); 2],
}

impl Row {
    pub(crate) const fn new(fields: &[Field], name: &str, pieces: &[(u16, u8)]) -> Self {
        let (index, low) = (field_index(fields, name), if pieces.len() > 1 { pieces[1] } else { (0, 0) });
        let row = Self { index: index as u8, signed: fields[index].is_signed(), pieces: [pieces[0], low] };
        assert!(!row.signed || row.width() == fields[index].bits() as u32);
        row
    }

    const fn width(&self) -> u32 {
        (self.pieces[0].1 + self.pieces[1].1) as u32
    }
}

/// The model's words. Negative numbers are in two's complement, unless they have a `sign_magnitude`.
pub(crate) fn read(rows: &[Row], stream: &[u8], sign_magnitude: bool) -> Words {
    let mut words = [0; MAX_FIELDS];
    for row in rows {
        let pieces = row.pieces.iter().filter(|(_, width)| *width > 0);
        let bits = pieces.fold(0u32, |high, &(offset, width)| {
            high.checked_shl(width.into()).unwrap_or(0) | read_msb(stream, offset.into(), width.into())
        });
        words[usize::from(row.index)] = match (row.signed, sign_magnitude) {
            (false, _) => bits,
            (true, false) => sign_extend(bits, row.width()) as u32,
            (true, true) => from_sign_magnitude(bits, row.width()) as u32,
        };
    }
    words
}

/// Writes the low bits of each of the model's words into a stream of zeros.
pub(crate) fn write(rows: &[Row], words: &Words, stream: &mut [u8]) {
    for &Row { index, pieces: [high, low], .. } in rows {
        let word = words[usize::from(index)];
        write_msb(stream, high.0.into(), high.1.into(), word >> low.1);
        write_msb(stream, low.0.into(), low.1.into(), word);
    }
}

/// The first bit that two rows claim.
#[cfg(test)]
pub(crate) fn shared_bit(rows: &[Row]) -> Option<u16> {
    let mut taken = std::collections::BTreeSet::new();
    let pieces = rows.iter().flat_map(|row| row.pieces);
    pieces.flat_map(|(offset, width)| offset..offset + u16::from(width)).find(|&bit| !taken.insert(bit))
}

/// The rows of a model. Each is `field: offset/width`, in two pieces if the broadcast splits it, high part first.
macro_rules! rows {
    ($model:ident, [$($field:ident: $($offset:literal/$width:literal)and+),+ $(,)?]) => {
        &[$($crate::shared::bit_layout::Row::new($model::FIELDS, stringify!($field), &[$(($offset, $width)),+])),+]
    };
}
pub(crate) use rows;
