//! A receiver's input: where its messages end, and the buffer in which they wait.

use std::collections::VecDeque;

/// Invented, for the receivers whose makers give no size.
const DEFAULT_CAPACITY: usize = 512;

/// Messages wait here while the receiver works on them, one at a time.
#[derive(Debug)]
pub(crate) struct InputBuffer {
    capacity: usize,
    /// How long the receiver works on one message.
    pub(crate) message_us: u64,
    /// When the receiver will be done with each message, and that message's length.
    waiting: VecDeque<(u64, usize)>,
    pub(crate) overruns: u32,
}

impl Default for InputBuffer {
    fn default() -> Self {
        Self::new(DEFAULT_CAPACITY, 0)
    }
}

impl InputBuffer {
    pub(crate) fn new(capacity: usize, message_us: u64) -> Self {
        Self { capacity, message_us, waiting: VecDeque::new(), overruns: 0 }
    }

    /// When the receiver will be done with a message that arrives now; `None` if the message does not fit.
    pub(crate) fn admit(&mut self, now_us: u64, length: usize) -> Option<u64> {
        self.waiting.retain(|&(done_us, _)| done_us > now_us);
        if self.waiting.iter().map(|(_, length)| length).sum::<usize>() + length > self.capacity {
            self.overruns += 1;
            return None;
        }
        let done_us = self.waiting.back().map_or(now_us, |&(done_us, _)| done_us) + self.message_us;
        self.waiting.push_back((done_us, length));
        Some(done_us)
    }

    pub(crate) fn clear(&mut self) {
        self.waiting.clear();
    }
}

/// `bytes` without the sentence, whole or not, that they begin with.
pub(crate) fn after_sentence(bytes: &[u8]) -> &[u8] {
    if !bytes.starts_with(b"$") {
        return bytes;
    }
    &bytes[bytes.iter().take_while(|byte| matches!(byte, b' '..=b'~' | b'\r')).count()..]
}

/// [`crate::Receiver::message_length`] for a receiver that takes both sentences and binary frames. A
/// frame begins with `sync`, and `frame_length` gives its length once enough of its header has come.
///
/// A frame may follow an unfinished sentence, so that a stray `$` does not swallow the frames after it.
pub(crate) fn sentence_or_frame_length(
    bytes: &[u8],
    sync: [u8; 2],
    frame_length: fn(&[u8]) -> Option<usize>,
) -> Option<usize> {
    match after_sentence(bytes) {
        [] => None,
        [b'\n'] => Some(bytes.trim_ascii_end().len()),
        frame if frame == &sync[..1] || frame.starts_with(&sync) => {
            (frame.len() >= frame_length(frame)?).then_some(bytes.len())
        }
        _ => Some(bytes.len()),
    }
}
