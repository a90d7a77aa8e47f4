//! Tells the protocols apart by how their messages begin.

use crate::framer::{Framing, Scan};
use crate::rtcm;
use crate::sentence::Sentences;

#[derive(Clone, Copy, Debug)]
pub(super) struct Scanner {
    capacity: usize,
}

impl Scanner {
    pub(super) const fn new(capacity: usize) -> Self {
        Self { capacity }
    }

    /// As [`Framing::scan`].
    #[inline]
    pub(super) fn scan(&mut self, window: &[u8], seen: usize, ended: bool) -> Scan {
        match window[0] {
            b'$' => Sentences::scan(window, seen, ended),
            rtcm::PREAMBLE => rtcm::scan(window, ended || window.len() == self.capacity),
            _ => Scan::Noise(1),
        }
    }
}
