//! Cutting a snapshot into the pages that flash takes.

/// An area of the firmware's flash. Each call says whether it succeeded.
pub trait Flash {
    /// Erases the area. The receiver has not yet been asked for its records, so this may take long.
    fn erase(&mut self) -> bool;

    /// Writes one whole page. Offsets rise from 0 after each erase. The receiver goes on sending
    /// meanwhile, so its bytes must be buffered.
    fn write(&mut self, offset: u32, page: &[u8]) -> bool;
}

/// What erased flash holds.
const BLANK: u8 = 0xFF;

#[derive(Debug)]
pub(super) struct Pages<'a> {
    page: &'a mut [u8],
    /// Bytes since the last erase.
    pub(super) length: usize,
    pub(super) has_failed: bool,
}

impl<'a> Pages<'a> {
    /// `page` is not empty.
    pub(super) fn new(page: &'a mut [u8]) -> Self {
        Self { page, length: 0, has_failed: false }
    }

    pub(super) fn erase(&mut self, flash: &mut dyn Flash) {
        (self.length, self.has_failed) = (0, self.has_failed || !flash.erase());
    }

    pub(super) fn put(&mut self, bytes: &[u8], flash: &mut dyn Flash) {
        for &byte in bytes {
            let at = self.length % self.page.len();
            self.page[at] = byte;
            self.length += 1;
            if at + 1 == self.page.len() {
                self.write(at + 1, flash);
            }
        }
    }

    /// Writes the last page, filled up with blanks.
    pub(super) fn flush(&mut self, flash: &mut dyn Flash) {
        let filled = self.length % self.page.len();
        if filled > 0 {
            self.page[filled..].fill(BLANK);
            self.write(filled, flash);
        }
    }

    fn write(&mut self, filled: usize, flash: &mut dyn Flash) {
        self.has_failed = self.has_failed || !flash.write((self.length - filled) as u32, self.page);
    }
}
