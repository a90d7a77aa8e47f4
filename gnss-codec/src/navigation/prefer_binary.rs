//! Choosing between a receiver's binary report of its fix and the sentences beside it.

use super::Solution;
use crate::framer::{Frame, Protocol};

/// A little more than the second between two reports.
const BINARY_LIFE_US: u64 = 1_500_000;

/// Reads a stream's solutions. While binary reports of the fix keep coming, a sentence gives only its time.
///
/// gpsd writes sentences from binary reports, by its own idea of a valid fix and with its own geoid.
#[derive(Clone, Copy, Debug, Default)]
pub struct PreferBinary {
    binary_until_us: u64,
}

impl PreferBinary {
    /// As [`Solution::in_frame`], for a frame that arrived at `now_us`.
    pub fn read(&mut self, frame: &Frame<'_>, now_us: u64) -> Option<Solution> {
        let solution = Solution::in_frame(frame)?;
        if frame.protocol == Protocol::Sentence && now_us < self.binary_until_us {
            return Some(Solution { time: Some(solution.time?), ..Solution::default() });
        }
        if frame.protocol != Protocol::Sentence && solution.has_fix.is_some() {
            self.binary_until_us = now_us.saturating_add(BINARY_LIFE_US);
        }
        Some(solution)
    }
}
