//! Finds where a sentence ends.

use super::{MAX_LEN, checksum, hex_byte};
use crate::shared::framer::{Fault, Framing, Protocol, Scan, Scanner};

/// The shortest address. A `$` in binary data is seldom followed by so many capitals.
const MIN_ADDRESS: usize = 3;

/// Frames `$` sentences and nothing else.
///
/// A sentence ends at its checksum or, if it has none, at the end of the line.
#[derive(Clone, Copy, Debug)]
pub struct Sentences;

impl Sentences {
    /// As [`Framing::scan`], among binary frames. `scanner` gives what scans those that begin with a byte.
    #[doc(hidden)]
    #[inline]
    pub fn scan_with_frames(window: &[u8], seen: usize, ended: bool, scanner: impl Fn(&u8) -> Option<Scanner>) -> Scan {
        if let Some(scan_frame) = window.first().and_then(&scanner) {
            return scan_frame(window, ended);
        }
        // A frame may begin inside noise. A sentence ends at any byte that is not text.
        if window.first() == Some(&b'$') {
            Self::scan(window, seen, ended)
        } else {
            noise(window, |byte| scanner(byte).is_some())
        }
    }
}

/// The bytes up to the next sentence, line end or frame.
#[inline]
fn noise(window: &[u8], begins_frame: impl Fn(&u8) -> bool) -> Scan {
    let length = window.iter().position(|byte| matches!(byte, b'$' | b'\r' | b'\n') || begins_frame(byte));
    Scan::Noise(length.unwrap_or(window.len()).max(1))
}

impl Framing for Sentences {
    const HAS_LENGTHS: bool = false;

    #[inline]
    fn scan(window: &[u8], seen: usize, ended: bool) -> Scan {
        const SENTENCE: Protocol = Protocol::Sentence;
        let [b'$', rest @ ..] = window else { return noise(window, |_| false) };
        if !rest.iter().take(MIN_ADDRESS).all(|byte| byte.is_ascii_uppercase() || byte.is_ascii_digit()) {
            return Scan::Noise(1);
        }
        if rest.len() < MIN_ADDRESS {
            return Scan::Incomplete(SENTENCE);
        }
        // The `*` may have been seen already, without its digits.
        let limited = &window[..window.len().min(MAX_LEN)];
        let from = seen.saturating_sub(2).clamp(1, limited.len());
        let end = from + body_length(&limited[from..]);
        let damaged = |fault| Scan::Damaged(SENTENCE, fault, 1);
        match limited[end..] {
            [b'*', high, low, ..] => match hex_byte(high, low) {
                Some(sum) if sum == checksum(&window[1..end]) => Scan::Frame(SENTENCE, end + 3),
                Some(_) => Scan::Damaged(SENTENCE, Fault::Checksum, end),
                None => damaged(Fault::CutShort),
            },
            [b'\r' | b'\n', ..] => Scan::Frame(SENTENCE, end),
            [] | [b'*', ..] if window.len() >= MAX_LEN => damaged(Fault::TooLong),
            [] if ended => Scan::Frame(SENTENCE, end),
            [] | [b'*', ..] => Scan::Incomplete(SENTENCE),
            _ => damaged(Fault::CutShort),
        }
    }
}

/// Counts the bytes that may stand between `$` and `*`.
#[inline]
fn body_length(bytes: &[u8]) -> usize {
    let ends_body = |byte: &u8| !matches!(byte, b' '..=b'~') || matches!(byte, b'$' | b'*');
    bytes.iter().position(ends_body).unwrap_or(bytes.len())
}
