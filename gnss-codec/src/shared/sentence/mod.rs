//! `$` sentences, whatever their dialect: framing, the checksum, and the one field scanner.

mod decimal;
mod error;
mod fields;
pub(crate) mod sat_id;
mod scan;
pub(crate) mod time_and_place;

pub use decimal::Decimal;
pub use error::FieldError;
pub use fields::Fields;
pub(crate) use fields::{NANOMINUTES_PER_DEGREE, parse_hex, parse_uint};
pub use scan::Sentences;

use gnss_proto::text::Text;

use crate::shared::framer::{Fault, Frame, Framing, Protocol, Scan};

/// The longest sentence read, in bytes.
pub const MAX_LEN: usize = 1024;

/// A sentence of printable ASCII whose checksum, if it has one, matches.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Sentence<'a> {
    /// From `$` to the checksum.
    text: &'a [u8],
}

impl<'a> Sentence<'a> {
    /// The sentence in a frame, if the frame is one.
    #[inline]
    pub fn from_frame(frame: &Frame<'a>) -> Option<Self> {
        (frame.protocol == Protocol::Sentence).then_some(Self { text: frame.bytes })
    }

    /// Reads one sentence, with or without its checksum and line end. Anything else is cut short.
    pub fn parse(line: &'a [u8]) -> Result<Self, Fault> {
        let mut text = line.trim_ascii();
        while text.starts_with(b"$$") {
            text = &text[1..];
        }
        if text.is_empty() {
            return Err(Fault::CutShort);
        }
        match Sentences::scan(text, 0, true) {
            Scan::Frame(_, length) if length == text.len() => Ok(Self { text }),
            Scan::Damaged(_, fault, _) => Err(fault),
            _ => Err(Fault::CutShort),
        }
    }

    /// All of it, from `$` to the checksum.
    pub fn text(&self) -> &'a [u8] {
        self.text
    }

    /// Whether it has a checksum. Commands may leave it out; a receiver's output does not.
    #[inline]
    pub fn has_checksum(&self) -> bool {
        matches!(self.text, [.., b'*', _, _])
    }

    /// The first field, such as `GPRMC`, and a scanner over the others.
    #[inline]
    pub fn split(&self) -> (&'a [u8], Fields<'a>) {
        let body = match self.text {
            [_, body @ .., b'*', _, _] | [_, body @ ..] => body,
            [] => &[],
        };
        Fields::after_address(body)
    }

    /// The first field, such as `GPRMC`.
    #[inline]
    pub fn address(&self) -> &'a [u8] {
        self.split().0
    }
}

/// Appends a whole sentence: `$`, what `body` writes, the checksum and CR LF.
pub fn write(out: &mut Text<'_>, body: impl FnOnce(&mut Text<'_>)) {
    let start = out.byte(b'$').needed();
    body(out);
    finish(out, start);
}

/// Appends a whole sentence whose fields are all in `body`.
#[doc(hidden)]
pub fn write_fixed(body: &str, out: &mut Text<'_>) {
    write(out, |out| _ = out.str(body));
}

fn finish(out: &mut Text<'_>, start: usize) {
    let sum = checksum(out.written().get(start..).unwrap_or_default());
    out.byte(b'*').hex(sum).str("\r\n");
}

#[inline]
fn checksum(body: &[u8]) -> u8 {
    body.iter().fold(0, |sum, byte| sum ^ byte)
}

/// Two hexadecimal digits of either case.
#[inline]
pub(crate) fn hex_byte(high: u8, low: u8) -> Option<u8> {
    Some((char::from(high).to_digit(16)? << 4 | char::from(low).to_digit(16)?) as u8)
}
