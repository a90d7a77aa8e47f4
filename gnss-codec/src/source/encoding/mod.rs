//! Compression and encodings. Each has a reader that undoes it and stops at its end, so that another
//! file may follow.

mod casic;
mod compress;
mod gzip;
mod http;
mod utf16;
mod whitespace;

use std::io::Read;

pub(super) use compress::Compress;
pub(super) use gzip::Gzip;
pub(super) use http::{Chunks, read_response_head};
pub(super) use utf16::Utf16;
pub(super) use whitespace::{Whitespace, plain_text};

use crate::reading::{Format, Input};
use crate::receivers::{FRAME_FORMATS, is_first_byte};

#[derive(Clone, Copy, Debug)]
pub(super) enum Encoding {
    Gzip,
    /// The `.Z` of Unix `compress`.
    Compress,
    Utf16 {
        big_endian: bool,
    },
    /// Text with bare CR line ends or no-break spaces.
    Whitespace,
    /// What a vendor's server puts around its frames: the format that this shows, if any, and its reader.
    Wrapping(Option<Format>, for<'a> fn(&'a mut Input<'_>) -> Box<dyn Read + 'a>),
    /// The head of an HTTP or NTRIP response.
    Response,
    /// HTTP's chunked coding. An `endless` stream was not meant to reach a last chunk.
    Chunks {
        endless: bool,
    },
}

/// The encoding that begins with the line at `from..end` of the window.
pub(super) fn detect(input: &mut Input<'_>, from: usize, end: usize) -> Option<Encoding> {
    let is_first = input.offset() == 0 && from == 0;
    let line = &input.window()[from..end];
    // Signatures that binary data holds by chance count only at the very start.
    match line {
        _ if http::status(line).is_some() => Some(Encoding::Response),
        [0x1F, 0x9D, flags, ..] if is_first && flags & 0x60 == 0 => Some(Encoding::Compress),
        [0xFF, 0xFE, _, 0, ..] | [0xFF, 0xFE, b'\n'] if is_first => Some(Encoding::Utf16 { big_endian: false }),
        [0xFE, 0xFF, 0, ..] if is_first => Some(Encoding::Utf16 { big_endian: true }),
        _ if is_first && utf16::is_wide_text(line, false) => Some(Encoding::Utf16 { big_endian: false }),
        _ if is_first && utf16::is_wide_text(line, true) => Some(Encoding::Utf16 { big_endian: true }),
        _ if !is_first && gzip::begins(line) => gzip::has_usual_header(input, from).then_some(Encoding::Gzip),
        _ => by_signature(line)
            .or_else(|| (is_first && http::begins_chunks(input)).then_some(Encoding::Chunks { endless: true })),
    }
}

/// The encodings that can be told from chance anywhere in a source.
pub(super) fn by_signature(bytes: &[u8]) -> Option<Encoding> {
    match bytes {
        _ if gzip::begins(bytes) => Some(Encoding::Gzip),
        [0xFF, 0xFE, text @ ..] if utf16::is_wide_text(text, false) => Some(Encoding::Utf16 { big_endian: false }),
        [0xFE, 0xFF, text @ ..] if utf16::is_wide_text(text, true) => Some(Encoding::Utf16 { big_endian: true }),
        _ => casic::wrapping(bytes),
    }
}

/// Where binary data begins within text: an encoding, or a receiver's frame.
pub(super) fn binary_at(text: &[u8]) -> Option<usize> {
    let encoding = memchr::memchr3_iter(0x1F, 0xFE, 0xFF, text).find(|&at| by_signature(&text[at..]).is_some());
    let begins_frame =
        |&at: &usize| is_first_byte(text[at]) && FRAME_FORMATS.iter().any(|it| (it.ends_text)(&text[at..]));
    // Nearly every line is ASCII, which is quicker to tell.
    let frame = if text.is_ascii() { None } else { (0..text.len()).find(begins_frame) };
    encoding.into_iter().chain(frame).min()
}
