//! Packed little-endian fields, read in order.

/// Fields past the end are 0, so check the length first.
pub(crate) struct LittleEndian<'a>(pub(crate) &'a [u8]);

macro_rules! fields {
    ($($type:ident),+) => {$(
        pub(crate) fn $type(&mut self) -> $type {
            let (field, rest) = self.0.split_first_chunk().unwrap_or((&[0; size_of::<$type>()], &[]));
            self.0 = rest;
            $type::from_le_bytes(*field)
        }
    )+};
}

impl LittleEndian<'_> {
    fields!(u8, i8, u16, i16, u32, i32, f32, f64);

    /// Passes over so many bytes.
    pub(crate) fn skip(&mut self, count: usize) -> &mut Self {
        self.0 = self.0.get(count..).unwrap_or_default();
        self
    }
}

/// Writes a field at a fixed place in a payload.
#[inline(always)]
pub(crate) fn put<const N: usize>(payload: &mut [u8], offset: usize, field: [u8; N]) {
    payload[offset..offset + N].copy_from_slice(&field);
}

/// Reads a field at a fixed place.
#[inline(always)]
pub(crate) fn get<const N: usize>(bytes: &[u8], offset: usize) -> [u8; N] {
    let mut field = [0; N];
    field.copy_from_slice(&bytes[offset..offset + N]);
    field
}
