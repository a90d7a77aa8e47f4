//! TXT sentences that stand in for the output of a real module that no model prints.

use std::sync::LazyLock;

use crate::receiver::sentence;

/// The length of a TXT sentence without text, and NMEA's limit.
const SHORTEST: usize = 21;
const LONGEST: usize = 82;

/// A sentence of each length. They are made once, since seeded tests print millions.
static SENTENCES: LazyLock<Vec<Vec<u8>>> = LazyLock::new(|| {
    (0..=LONGEST - SHORTEST).map(|length| sentence(&format!("GPTXT,01,01,02,{}", "X".repeat(length)))).collect()
});

#[derive(Debug, Default)]
pub(super) struct Padding {
    /// Bytes that were too few for a sentence. They are added to the next tick's, so the average is exact.
    carried: usize,
}

impl Padding {
    /// How many bytes to print in a tick that is `missing` bytes short of the load.
    pub(super) fn take(&mut self, missing: usize) -> usize {
        if missing == 0 {
            return 0;
        }
        let bytes = self.carried + missing;
        self.carried = if bytes < SHORTEST { bytes } else { 0 };
        bytes - self.carried
    }

    /// Sentences of so many bytes in all, as [`Self::take`] gave them.
    pub(super) fn sentences(bytes: usize) -> impl Iterator<Item = &'static [u8]> {
        let count = bytes.div_ceil(LONGEST);
        (0..count).map(move |index| &SENTENCES[(bytes + index) / count - SHORTEST][..])
    }
}
