//! From the host to the receiver: bytes become lines or binary messages, each with its timing.

use std::collections::VecDeque;

use gnss_codec::sentence::MAX_LEN;

use super::duration_us;
use crate::{Line, Receiver};

#[derive(Debug, Default)]
struct Timed {
    bytes: Vec<u8>,
    quiet_before_us: u64,
    start_us: u64,
    end_us: u64,
}

#[derive(Debug, Default)]
pub(super) struct Inbound {
    /// The soonest that the last byte can have ended.
    free_us: u64,
    partial: Option<Timed>,
    lines: VecDeque<Timed>,
    /// When the last reboot ends.
    pub(super) booted_us: u64,
}

impl Inbound {
    /// Queues bytes that were written between two times.
    ///
    /// The silence before a byte runs from the end of the last one to its write. It is computed from
    /// the earliest possible end and the latest possible write, so a busy simulator never understates it.
    pub(super) fn push(
        &mut self,
        (earliest_us, latest_us): (u64, u64),
        bytes: &[u8],
        baud: u32,
        receiver: &impl Receiver,
    ) {
        let first_us = self.free_us.max(earliest_us);
        // A message that a reboot left unfinished must not claim the bytes that come after the boot.
        self.partial.take_if(|line| line.start_us < self.booted_us && self.booted_us <= latest_us);
        for (count, &byte) in (1..).zip(bytes) {
            let line = self.partial.get_or_insert_with(|| Timed {
                quiet_before_us: latest_us.saturating_sub(self.free_us),
                start_us: self.free_us.max(latest_us),
                ..Timed::default()
            });
            self.free_us = first_us + duration_us(count, baud);
            line.end_us = self.free_us.max(latest_us);
            if line.bytes.len() == MAX_LEN {
                line.bytes.remove(0);
            }
            line.bytes.push(byte);
            if let Some(length) = receiver.message_length(&line.bytes) {
                line.bytes.truncate(length);
                self.lines.extend(self.partial.take());
            }
        }
    }

    pub(super) fn next_line_us(&self) -> Option<u64> {
        self.lines.front().map(|line| line.end_us)
    }

    /// Hands over the next line if it has arrived.
    pub(super) fn deliver(&mut self, now_us: u64, to: impl FnOnce(&Line<'_>)) -> bool {
        let Some(line) = self.lines.front().filter(|line| line.end_us <= now_us) else { return false };
        let Timed { quiet_before_us, start_us, .. } = *line;
        to(&Line { bytes: &line.bytes, quiet_before_us, start_us, end_us: now_us });
        self.lines.pop_front();
        true
    }
}
