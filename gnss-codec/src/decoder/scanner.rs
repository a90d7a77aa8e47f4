//! Tells the protocols apart by how their messages begin.

use super::table::{Dialects, Window};
use crate::receivers::{is_first_byte, unistar};
use crate::shared::framer::{Fault, Framing, Scan};
use crate::shared::sentence::Sentences;

/// As [`Framing::scan`]. The messages of a dialect that is not among `dialects` are noise.
#[inline]
pub(super) fn scan(window: &Window<'_>, dialects: &Dialects, sync: &mut unistar::Sync) -> Scan {
    let Window { bytes, seen, ended, .. } = *window;
    let found = match bytes[0] {
        b'$' => Some(Sentences::scan(bytes, seen, ended)),
        byte if is_first_byte(byte) => {
            #[allow(clippy::manual_contains, reason = "`contains` would link memchr into firmware")]
            let dialect = dialects.framed.iter().flatten().find(|it| it.first_bytes.iter().any(|&first| first == byte));
            dialect.map(|dialect| (dialect.scan)(window))
        }
        _ => dialects.unistar.and_then(|dialect| (dialect.scan)(window, sync)),
    };
    let scan = found.unwrap_or_else(|| Scan::Noise(noise_length(bytes, dialects)));
    match scan {
        Scan::Frame(protocol, length)
            if runs_into_another(&bytes[..length], dialects) || ended && length == bytes.len() && may_be_cut(bytes) =>
        {
            sync.interrupt();
            Scan::Damaged(protocol, Fault::CutShort, 1)
        }
        Scan::Frame(..) | Scan::Incomplete(_) => scan,
        Scan::Noise(_) => {
            sync.interrupt();
            scan
        }
        // Skip one byte only, since a binary message may begin inside a damaged sentence.
        Scan::Damaged(protocol, fault, _) => {
            sync.interrupt();
            Scan::Damaged(protocol, fault, 1)
        }
    }
}

/// Whether a last sentence, which has no line end, may have lost part of its last field. A Teseo's
/// record states its size, and the vendor's sample writes it so.
fn may_be_cut(frame: &[u8]) -> bool {
    let states_size = frame.starts_with(b"$PSTMEPHEM,") || frame.starts_with(b"$PSTMALMANAC,");
    frame.starts_with(b"$") && !matches!(frame, [.., b'*', _, _]) && !states_size
}

/// Whether text with no checksum is a cut message, and then another that begins with text.
#[inline]
fn runs_into_another(frame: &[u8], dialects: &Dialects) -> bool {
    let begins_another = |at| match &frame[at..] {
        [b'<', b'A'..=b'Z', ..] => true,
        // In a Teseo's record, these are digits.
        [b'D' | b'E', b'C', ..] if frame.starts_with(b"$PSTM") => false,
        rest => dialects.unistar.is_some_and(|dialect| (dialect.begins_listed)(rest)),
    };
    match frame {
        [b'$', .., b'*', _, _] => false,
        [b'$' | b'<', ..] => (1..frame.len()).any(begins_another),
        _ => false,
    }
}

/// Whether a byte ends a line, or is one that a protocol begins with. UniStar has none of its own.
#[inline]
fn is_delimiter(byte: u8) -> bool {
    matches!(byte, b'$' | b'\r' | b'\n') || is_first_byte(byte)
}

/// The first byte, and those after it that begin nothing.
fn noise_length(window: &[u8], dialects: &Dialects) -> usize {
    let may_begin_message = |&at: &usize| {
        is_delimiter(window[at]) || dialects.unistar.is_some_and(|dialect| (dialect.may_begin)(&window[at..]))
    };
    (1..window.len()).find(may_begin_message).unwrap_or(window.len())
}

pub(super) fn scan_unistar(window: &Window<'_>, sync: &mut unistar::Sync) -> Option<Scan> {
    unistar::may_begin(window.bytes).then(|| sync.scan(window.bytes, window.ended, window.capacity, is_delimiter))?
}
