//! Finds where a sentence ends.

use gnss_proto::IS_FIRMWARE;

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

    // Firmware would get one copy for each crate that calls it.
    #[cfg_attr(not(target_os = "none"), inline)]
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
    let skipped = if IS_FIRMWARE { 0 } else { usual_length(bytes) };
    bytes[skipped..].iter().position(ends_body).map_or(bytes.len(), |at| skipped + at)
}

/// Counts the bytes from `+` to `~`, eight at a time. It may stop up to seven bytes before the end.
#[inline]
fn usual_length(bytes: &[u8]) -> usize {
    const EACH: u64 = 0x0101_0101_0101_0101;
    let mut length = 0;
    while let Some(word) = bytes[length..].first_chunk().copied().map(u64::from_le_bytes) {
        // A byte's top bit gets set if the byte is below `+`, is 0x7F, or is not ASCII.
        match (word.wrapping_sub(EACH * b'+' as u64) | word.wrapping_add(EACH) | word) & (EACH * 0x80) {
            0 => length += 8,
            others => return length + others.trailing_zeros() as usize / 8,
        }
    }
    length
}

#[cfg(test)]
mod tests {
    #[test]
    fn any_byte_at_any_place_ends_the_body_only_if_it_must() {
        for (at, byte) in (0..20).flat_map(|at| (0..=255).map(move |byte| (at, byte))) {
            let mut body = *b"GPGSV,3,1,11,+03,~0,";
            body[at] = byte;
            let is_allowed = (byte == b' ' || byte.is_ascii_graphic()) && !b"$*".contains(&byte);
            assert_eq!(super::body_length(&body), if is_allowed { body.len() } else { at }, "{byte} at {at}");
        }
    }
}
