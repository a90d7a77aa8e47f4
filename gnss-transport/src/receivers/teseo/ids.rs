//! A set of a Teseo's satellite ids.

/// The ids of all systems differ modulo this number, so a set of so many bits holds them.
const BITS: usize = 200;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Ids {
    bits: [u8; BITS / 8],
    has_any: bool,
}

impl Ids {
    /// Says whether the id is new.
    pub(crate) fn insert(&mut self, id: u16) -> bool {
        let index = usize::from(id) % BITS;
        let (byte, bit) = (&mut self.bits[index / 8], 1 << (index % 8));
        let is_new = *byte & bit == 0;
        (*byte, self.has_any) = (*byte | bit, true);
        is_new
    }

    pub(crate) fn is_empty(&self) -> bool {
        !self.has_any
    }
}
