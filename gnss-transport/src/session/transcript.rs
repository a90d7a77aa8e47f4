//! Keeping all that passes over a link.

use std::io;
use std::time::Duration;

use crate::link::{Link, Pacing};

/// A self-test's traffic is a few hundred kilobytes. A receiver that floods is not kept beyond this.
const MAX_BYTES: usize = 16 << 20;

/// The lines that were sent and received, in the order in which they ended.
#[derive(Clone, Debug, Default)]
pub(crate) struct Transcript {
    /// Whether it was sent, and the line without its end.
    pub(crate) lines: Vec<(bool, Vec<u8>)>,
    /// The unfinished line from the receiver, and the unfinished line to it.
    unfinished: [Vec<u8>; 2],
    size: usize,
}

impl Transcript {
    fn add(&mut self, sent: bool, bytes: &[u8]) {
        self.size += bytes.len();
        let line = &mut self.unfinished[usize::from(sent)];
        for &byte in bytes.iter().filter(|_| self.size <= MAX_BYTES) {
            if matches!(byte, b'\r' | b'\n' | b'$') && !line.is_empty() {
                self.lines.push((sent, std::mem::take(line)));
            }
            if !matches!(byte, b'\r' | b'\n') {
                line.push(byte);
            }
        }
    }

    /// Whether the receiver sent a line that contains `text`.
    pub(crate) fn has_received(&self, text: &str) -> bool {
        self.lines.iter().any(|(sent, line)| !sent && line.windows(text.len()).any(|part| part == text.as_bytes()))
    }
}

/// A link whose traffic is copied to a transcript, if there is one.
pub(super) struct Tapped<'a>(pub(super) &'a mut dyn Link, pub(super) &'a mut Option<Transcript>);

impl Tapped<'_> {
    fn copy(&mut self, sent: bool, bytes: &[u8], count: usize) -> usize {
        if let (Some(transcript), Some(bytes)) = (&mut self.1, bytes.get(..count)) {
            transcript.add(sent, bytes);
        }
        count
    }
}

impl Link for Tapped<'_> {
    fn read(&mut self, buffer: &mut [u8], timeout: Duration) -> io::Result<usize> {
        self.0.read(buffer, timeout).map(|count| self.copy(false, buffer, count))
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes).map(|count| self.copy(true, bytes, count))
    }

    fn baud(&self) -> Option<u32> {
        self.0.baud()
    }

    fn set_baud(&mut self, baud: u32) -> io::Result<()> {
        self.0.set_baud(baud)
    }

    fn pacing(&self) -> Pacing {
        self.0.pacing()
    }

    fn take_turn(&mut self) -> bool {
        self.0.take_turn()
    }

    fn adds_sentences(&self) -> bool {
        self.0.adds_sentences()
    }

    fn now_us(&self) -> u64 {
        self.0.now_us()
    }
}
