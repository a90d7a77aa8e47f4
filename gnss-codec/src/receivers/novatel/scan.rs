//! Finds where a log ends.

use crc::{Algorithm, Crc};

use super::ALMANAC_NAME;
use super::text::{ELLIPSIS, Tokens};
use crate::shared::framer::{Fault, FrameFormat, Header, Protocol, Scan};
use crate::shared::sentence::hex_byte;

pub(super) const CRC_LEN: usize = 4;
/// `*` and eight digits.
pub(super) const TEXT_CRC_LEN: usize = 9;
const SYNC: [u8; 3] = [0xAA, 0x44, 0x12];
const HEADER_LEN: u8 = 28;
const HEADER_FIELDS: usize = 10;
const MAX_NAME_LEN: usize = 40;
const MAX_HEADER_LINE_LEN: usize = 256;
const NOVATEL: Protocol = Protocol::Novatel;

pub(crate) const FRAMES: FrameFormat = FrameFormat {
    first_bytes: &[SYNC[0], b'#', b'<'],
    header: |bytes| match *bytes {
        [0xAA, 0x44, 0x12, header, _, _, _, _, low, high] => {
            Some(Header::stating(low, high, header as usize + CRC_LEN))
        }
        // The short header, whose logs are not read.
        [0xAA, 0x44, 0x13, length] => Some(Header::stating(length, 0, 12 + CRC_LEN)),
        [0xAA, 0x44, 0x12 | 0x13, ..] => Some(Header::Synced),
        _ => matches!(bytes, [0xAA] | [0xAA, 0x44]).then_some(Header::PartOfSync),
    },
    ends_text: |bytes| bytes.starts_with(&SYNC),
};

/// Unlike zlib's, it starts from 0 and is not inverted.
static CRC: Crc<u32> = Crc::<u32>::new(&Algorithm { init: 0, xorout: 0, check: 0x2DFD_2D88, ..crc::CRC_32_ISO_HDLC });

/// The CRC of a binary log's header and body, or of what stands between `#` and `*`.
///
/// ```
/// assert_eq!(gnss_codec::novatel::crc32(b"123456789"), 0x2DFD_2D88);
/// ```
pub fn crc32(bytes: &[u8]) -> u32 {
    CRC.checksum(bytes)
}

/// As [`Framing::scan`](crate::framer::Framing::scan), for a window that begins with one of
/// the first bytes in [`FRAMES`] and can grow to `capacity`.
pub(crate) fn scan(window: &[u8], seen: usize, ended: bool, capacity: usize) -> Scan {
    let undecided = if ended || window.len() == capacity { Scan::Noise(1) } else { Scan::Incomplete(NOVATEL) };
    let scan = match window[0] {
        b'#' => ascii(window, seen),
        b'<' => abbreviated(window, seen, ended),
        _ => binary(window, capacity),
    };
    scan.unwrap_or(undecided)
}

/// The scanners of the three forms give `None` until enough bytes have come to tell that it is a log.
fn binary(window: &[u8], capacity: usize) -> Option<Scan> {
    if !SYNC.starts_with(&window[..window.len().min(SYNC.len())]) || *window.get(3)? < HEADER_LEN {
        return Some(Scan::Noise(1));
    }
    let [_, _, _, header, _, _, _, _, low, high, ..] = *window else { return Some(Scan::Incomplete(NOVATEL)) };
    let length = usize::from(header) + usize::from(u16::from_le_bytes([low, high])) + CRC_LEN;
    Some(match window.get(..length) {
        Some(frame) if crc32(frame) == 0 => Scan::Frame(NOVATEL, length),
        Some(_) => Scan::Damaged(NOVATEL, Fault::Checksum, 1),
        None if length > capacity => Scan::Damaged(NOVATEL, Fault::TooLong, 1),
        None => Scan::Incomplete(NOVATEL),
    })
}

/// The name after the first byte, and the two bytes after it.
fn name(window: &[u8]) -> Option<(&[u8], &[u8])> {
    let is_of_name = |byte: &u8| byte.is_ascii_uppercase() || byte.is_ascii_digit() || *byte == b'_';
    let length = window[1..].iter().take(MAX_NAME_LEN).take_while(|byte| is_of_name(byte)).count();
    let (name, after) = window[1..].split_at(length);
    (!after.is_empty()).then(|| (name, &after[..after.len().min(2)]))
}

/// Whether a byte can stand inside a line of a log, and cannot begin another message.
fn is_inner(byte: &u8) -> bool {
    matches!(byte, b' '..=b'}') && !matches!(byte, b'$' | b'#' | b'<')
}

fn is_line_end(byte: &u8) -> bool {
    matches!(byte, b'\r' | b'\n')
}

fn ascii(window: &[u8], seen: usize) -> Option<Scan> {
    let name = match name(window)? {
        ([_, _, .., b'A' | b'R'], [b',']) => return None,
        (name @ [_, _, .., b'A' | b'R'], [b',', b'A'..=b'Z']) => name,
        _ => return Some(Scan::Noise(1)),
    };
    // Only an almanac is looked for over several lines. It has no blanks of its own.
    let may_wrap = name.strip_suffix(b"A") == Some(ALMANAC_NAME);
    let goes_on = |byte: &u8| *byte != b'*' && (is_inner(byte) || may_wrap && is_line_end(byte));
    let from = seen.saturating_sub(TEXT_CRC_LEN).max(1);
    let end = from + window[from..].iter().take_while(|byte| goes_on(byte)).count();
    let digits = match &window[end..] {
        [] => return Some(Scan::Incomplete(NOVATEL)),
        [b'*', digits @ ..] if digits.iter().take(8).all(u8::is_ascii_hexdigit) => digits.get(..8),
        _ => return Some(Scan::Damaged(NOVATEL, Fault::CutShort, 1)),
    };
    let Some(digits) = digits else { return Some(Scan::Incomplete(NOVATEL)) };
    let stated = digits.chunks(2).fold(0, |sum, pair| sum << 8 | u32::from(hex_byte(pair[0], pair[1]).unwrap_or(0)));
    let lines = || window[1..end].split(is_line_end).map(|line| if may_wrap { line.trim_ascii() } else { line });
    let mut digest = CRC.digest();
    lines().for_each(|line| digest.update(line));
    // A log that a person has shortened, as the manual does, cannot match its CRC.
    // The missing satellites are reported later.
    Some(if digest.finalize() == stated || lines().any(|line| line == ELLIPSIS) {
        Scan::Frame(NOVATEL, end + TEXT_CRC_LEN)
    } else {
        Scan::Damaged(NOVATEL, Fault::Checksum, 1)
    })
}

pub(super) fn is_response(line: &[u8]) -> bool {
    line.trim_ascii_end() == b"OK" || line.starts_with(b"ERROR:")
}

/// A header line, and the lines after it that begin with `<` and a blank.
fn abbreviated(window: &[u8], seen: usize, ended: bool) -> Option<Scan> {
    let line_end = |start: usize| {
        let end = start + 1 + window[start + 1..].iter().take_while(|byte| is_inner(byte)).count();
        (end < window.len() || ended).then_some(end)
    };
    if window.get(1).is_some_and(|byte| !byte.is_ascii_uppercase()) {
        return Some(Scan::Noise(1));
    }
    let mut end = match line_end(0) {
        Some(end) if end <= MAX_HEADER_LINE_LEN => end,
        None if window.len() <= MAX_HEADER_LINE_LEN => return None,
        _ => return Some(Scan::Noise(1)),
    };
    // Without a CRC, only its end shows that a line is whole.
    let is_whole = |end: usize| window.get(end).is_none_or(is_line_end);
    let header = &window[1..end];
    if is_response(header) && is_whole(end) {
        return Some(Scan::Frame(NOVATEL, end));
    }
    let is_almanac = name(window).is_some_and(|(name, _)| name == ALMANAC_NAME);
    let mut fields = header.split(|&byte| byte == b' ').filter(|field| !field.is_empty());
    let has_week = fields.nth(5).is_some_and(|week| week.iter().all(u8::is_ascii_digit));
    if !is_whole(end) || !has_week || fields.count() != HEADER_FIELDS - 6 {
        return Some(if is_almanac { Scan::Damaged(NOVATEL, Fault::CutShort, 1) } else { Scan::Noise(1) });
    }
    // Wait for the end of the line.
    let is_in_line = |from: usize| from > end && window[from..].iter().all(is_inner);
    if !ended && seen.checked_sub(2).is_some_and(is_in_line) {
        return Some(Scan::Incomplete(NOVATEL));
    }
    // An almanac's count tells its end, so that a live reader need not wait for what comes next.
    let (mut lines, mut last_line) = (0, None);
    while Some(lines) != last_line {
        let start = end + window[end..].iter().take_while(|byte| is_line_end(byte)).count();
        end = match window[start..] {
            [] | [b'<'] if !ended => return Some(Scan::Incomplete(NOVATEL)),
            [b'<', b' ', ..] => match line_end(start) {
                Some(end) if is_whole(end) => end,
                Some(_) => break,
                None => return Some(Scan::Incomplete(NOVATEL)),
            },
            _ => break,
        };
        if is_almanac && lines == 0 {
            last_line = Tokens::new(&window[..end], start).uint("count", 255).ok().map(|count| count + 1);
        }
        lines += 1;
    }
    Some(Scan::Frame(NOVATEL, end))
}
