//! Telling when a receiver's output overloads its line.

use gnss_codec::framer::{Frame, Protocol};

use crate::Notice;

/// A receiver prints in bursts, once a second, so a shorter time says little.
const MIN_DURATION_US: u64 = 2_000_000;
const RATES: [u32; 5] = [19_200, 38_400, 115_200, 460_800, 921_600];

/// What came over the line while procedures ran, at one baud rate.
#[derive(Debug, Default)]
pub(super) struct Load {
    pub(super) duration_us: u64,
    pub(super) bytes: u64,
    /// The part that was no reply: in sentences, and in binary frames.
    sentence_bytes: u64,
    frame_bytes: u64,
    was_told: bool,
}

impl Load {
    pub(super) fn note_unasked(&mut self, frame: &Frame<'_>) {
        match frame.protocol {
            Protocol::Sentence => self.sentence_bytes += frame.bytes.len() as u64 + 2,
            _ => self.frame_bytes += frame.bytes.len() as u64,
        }
    }

    /// The notice, once, if the line has been full. A dump fills a line by itself, so a quarter must
    /// be the receiver's own output. No more is asked for, since a receiver drops that output to make
    /// room for its replies. `adds_sentences` is as in [`Link`](crate::link::Link).
    pub(super) fn notice(&mut self, baud: u32, adds_sentences: bool) -> Option<Notice> {
        let added = if adds_sentences && self.frame_bytes > 0 { self.sentence_bytes } else { 0 };
        let (all, own) = (self.bytes.saturating_sub(added), self.sentence_bytes + self.frame_bytes - added);
        let capacity = u64::from(baud) * self.duration_us / 10_000_000;
        let is_full = self.duration_us >= MIN_DURATION_US && all * 10 >= capacity * 9 && own * 4 >= capacity;
        // What the receiver would print with more room is not known, so the cure leaves a wide margin.
        let cure = RATES.into_iter().find(|&rate| rate / 3 >= baud).filter(|_| is_full && !self.was_told)?;
        self.was_told = true;
        Some(Notice::LineOverloaded(cure))
    }
}
