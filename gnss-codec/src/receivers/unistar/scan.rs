//! Finds messages that have no sync byte, and a checksum of only eight bits.
//!
//! Plain text is full of what could be headers. So a message must also be followed by a line end
//! or the start of another, and one that the manual does not list must either come in step with
//! those before it or hold bytes that are not text.

use super::{HEADER_LEN, Size};
use crate::shared::framer::{Fault, FrameFormat, Header, Protocol, Scan};
use crate::shared::sentence::hex_byte;

const UNISTAR: Protocol = Protocol::Unistar;
/// What opens a Javad log file. It has no checksum.
const FILE_HEADER: &[u8] = b"JP055RLOGF";
/// After noise, a message of the manual is accepted with at most so many extra bytes or satellites.
const PLAUSIBLE: usize = 128;
/// After noise, any other message must have a byte that is not text among its first so many.
const SAMPLE_LEN: usize = 16;

pub(crate) const FRAMES: FrameFormat = FrameFormat {
    first_bytes: &[],
    header: |bytes| match header(bytes) {
        Some((_, stated)) => Some(Header::Length(HEADER_LEN + stated)),
        None => may_begin(bytes).then_some(Header::PartOfSync),
    },
    ends_text: |_| false,
};

/// The checksum of a message's id, length and body.
///
/// ```
/// assert_eq!(gnss_codec::unistar::checksum(b"~~005\xB8\x52\x86\x00"), 0x18);
/// ```
pub fn checksum(bytes: &[u8]) -> u8 {
    bytes.iter().fold(0u8, |sum, byte| sum.rotate_left(2) ^ byte).rotate_left(2)
}

/// Whether `bytes` begin with a header, as far as they go.
#[inline]
pub(crate) fn may_begin(bytes: &[u8]) -> bool {
    bytes.iter().take(HEADER_LEN).enumerate().all(|(at, byte)| match at {
        0 | 1 => matches!(byte, b'0'..=b'~'),
        _ => matches!(byte, b'0'..=b'9' | b'A'..=b'F'),
    })
}

/// The id and the stated length, if `bytes` begin with a whole header.
fn header(bytes: &[u8]) -> Option<([u8; 2], usize)> {
    let [first, second, high, middle, low] = *bytes.first_chunk().filter(|header| may_begin(*header))?;
    Some(([first, second], usize::from(hex_byte(b'0', high)?) << 8 | usize::from(hex_byte(middle, low)?)))
}

/// Whether `bytes` begin with the header of a message of the manual, with a likely length.
pub(crate) fn begins_listed(bytes: &[u8]) -> bool {
    header(bytes).is_some_and(|(id, stated)| match (Size::of(id), stated.checked_sub(1)) {
        (Some(Size::AtLeast(size)), Some(body)) => (size..=size + PLAUSIBLE).contains(&body),
        (Some(Size::Each(size)), Some(body)) => body % size == 0 && body / size <= PLAUSIBLE,
        _ => false,
    })
}

/// Whether the scanner is synchronised with the UniStar messages of a stream.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Sync {
    /// A UniStar message has been seen.
    has_begun: bool,
    /// No noise or damage has come since the last one.
    in_step: bool,
    /// Bytes may have gone missing, so what follows may be of another epoch.
    pub(super) gap: bool,
    /// An `SI` was damaged, so the last one may no longer hold.
    pub(super) index_lost: bool,
}

impl Sync {
    pub(crate) const fn new() -> Self {
        Self { has_begun: false, in_step: false, gap: false, index_lost: false }
    }

    /// Notes noise or damage of any protocol.
    #[inline]
    pub(crate) fn interrupt(&mut self) {
        self.gap |= core::mem::take(&mut self.in_step);
    }

    /// As [`Framing::scan`](crate::framer::Framing::scan), for a window that [`may_begin`] a
    /// message and can grow to `capacity`. `None` if it does not. `is_delimiter` knows the line ends and
    /// the first bytes of the other protocols.
    pub(crate) fn scan(
        &mut self,
        window: &[u8],
        ended: bool,
        capacity: usize,
        is_delimiter: impl Fn(u8) -> bool,
    ) -> Option<Scan> {
        let is_last = ended || window.len() == capacity;
        let wait = (!is_last).then_some(Scan::Incomplete(UNISTAR));
        let Some((id, stated)) = header(window) else { return wait };
        let (length, is_listed) = (HEADER_LEN + stated, begins_listed(window));
        if !is_listed && !self.in_step && !window.starts_with(FILE_HEADER) {
            let sample = &window[HEADER_LEN..window.len().min(length).min(HEADER_LEN + SAMPLE_LEN)];
            if sample.iter().all(|byte| matches!(byte, b' '..=b'~' | b'\r' | b'\n' | b'\t')) {
                return wait.filter(|_| sample.len() < stated.min(SAMPLE_LEN));
            }
        }

        let follows = window.get(length..).and_then(|rest| is_boundary(rest, is_last, is_delimiter));
        let fault = match follows {
            _ if length > capacity => Fault::TooLong,
            None if !is_last => return wait,
            Some(true) if is_intact(&window[..length]) => {
                (self.has_begun, self.in_step) = (true, true);
                return Some(Scan::Frame(UNISTAR, length));
            }
            Some(true) => Fault::Checksum,
            _ => Fault::CutShort,
        };
        // A word of text can pass for a header, but hardly one of the listed ones, nor of the right length.
        let is_message = if is_listed { self.has_begun } else { self.in_step && follows != Some(false) };
        if !is_message {
            return None;
        }
        self.in_step = false;
        self.gap |= fault != Fault::Checksum || matches!(&id, b"~~" | b"RT");
        self.index_lost |= &id == b"SI";
        Some(Scan::Damaged(UNISTAR, fault, 1))
    }
}

/// Whether a message can end before `rest`; `None` if more bytes must tell.
fn is_boundary(rest: &[u8], is_last: bool, is_delimiter: impl Fn(u8) -> bool) -> Option<bool> {
    match rest.first() {
        Some(&byte) if is_delimiter(byte) => Some(true),
        _ if !may_begin(rest) => Some(false),
        _ => (rest.len() >= HEADER_LEN || is_last).then_some(true),
    }
}

fn is_intact(frame: &[u8]) -> bool {
    match *frame {
        // Replies, errors and the file header have no checksum, and are text.
        [b'J', b'P', ..] | [b'R', b'E', ..] | [b'E', b'R', ..] => frame.is_ascii() && !frame.contains(&b'$'),
        [b'M', b'F', .., high, low] | [b'P', b'M', .., high, low] => {
            hex_byte(high, low) == Some(checksum(&frame[..frame.len() - 2]))
        }
        [ref covered @ .., sum] => covered.len() >= HEADER_LEN && checksum(covered) == sum,
        [] => false,
    }
}
