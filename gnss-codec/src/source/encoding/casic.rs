//! How CASIC's server wraps its frames: three lines of text that state their length. Mirrors
//! serve the whole of that in base64.

use std::io::{self, BufRead, Cursor, ErrorKind, Read};

use base64::Engine;
use base64::engine::general_purpose::STANDARD_NO_PAD;

use super::Encoding;
use crate::reading::{Format, Input};

const TITLE: &[u8] = b"AGNSS data from CASIC";
const TITLE_IN_BASE64: &[u8] = b"QUdOU1MgZGF0YSBmcm9tIENBU0lD";

/// The wrapping that begins with these bytes, if any.
pub(super) fn wrapping(bytes: &[u8]) -> Option<Encoding> {
    if bytes.starts_with(TITLE) {
        return Some(Encoding::Wrapping(Some(Format::Casic), |input| Box::new(CasicDownload::new(input))));
    }
    bytes.starts_with(TITLE_IN_BASE64).then_some(Encoding::Wrapping(None, |input| Box::new(Base64::new(input))))
}

/// Gives the frames of a download, and fails as cut off if they are fewer than it states.
struct CasicDownload<'a, 'b> {
    input: &'a mut Input<'b>,
    /// The text is passed on as so many line ends, so that the frames keep their byte offsets.
    blanks: io::Take<io::Repeat>,
    /// The bytes of frames that are still to come.
    left: u64,
}

impl<'a, 'b> CasicDownload<'a, 'b> {
    /// Consumes the text. If it states no length, the frames are left to be read as any stream's.
    fn new(input: &'a mut Input<'b>) -> Self {
        let (start, mut left) = (input.offset(), 0);
        for name in [TITLE, b"DataLength:", b"Limitation:"] {
            let line = input.peek_line();
            let Some(value) = line.strip_prefix(name) else { break };
            if name == b"DataLength:" {
                left = String::from_utf8_lossy(value).trim().trim_end_matches('.').parse().unwrap_or(0);
            }
            let length = line.len();
            input.advance(length);
        }
        Self { blanks: io::repeat(b'\n').take(input.offset() - start), input, left }
    }
}

impl Read for CasicDownload<'_, '_> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        if self.blanks.limit() > 0 || self.left == 0 || out.is_empty() {
            return self.blanks.read(out);
        }
        let count = self.input.by_ref().take(self.left).read(out)?;
        self.left -= count as u64;
        if count == 0 { Err(ErrorKind::UnexpectedEof.into()) } else { Ok(count) }
    }
}

/// Decodes lines of base64, up to the padding or to a line that is something else.
struct Base64<'a, 'b> {
    input: &'a mut Input<'b>,
    /// Digits that are not yet decoded. Between lines there are three at most.
    digits: Vec<u8>,
    decoded: Cursor<Vec<u8>>,
    is_first_line: bool,
    has_ended: bool,
}

impl<'a, 'b> Base64<'a, 'b> {
    fn new(input: &'a mut Input<'b>) -> Self {
        Self { input, digits: Vec::new(), decoded: Cursor::default(), is_first_line: true, has_ended: false }
    }

    fn decode_line(&mut self) -> Vec<u8> {
        let line = self.input.peek_line();
        let count =
            line.iter().take_while(|&&byte| byte.is_ascii_alphanumeric() || matches!(byte, b'+' | b'/')).count();
        let padding = line[count..].iter().take_while(|&&byte| byte == b'=').count();
        let is_whole = line[count + padding..].trim_ascii().is_empty();
        self.has_ended = line.is_empty() || padding > 0 || !is_whole;
        // The title or the padding shows that a line is ours, whatever follows on it.
        if is_whole || self.is_first_line || (padding > 0 && (self.digits.len() + count + padding) % 4 == 0) {
            self.digits.extend(&line[..count]);
            let length = if is_whole { line.len() } else { count + padding };
            self.input.advance(length);
        }
        self.is_first_line = false;
        // Digits that make no whole byte are lost. The download then falls short of its stated length.
        let last = if self.has_ended { self.digits.len() % 4 } else { 0 };
        let rest = self.digits.split_off(self.digits.len() / 4 * 4);
        let mut decoded = STANDARD_NO_PAD.decode(&self.digits).unwrap_or_default();
        decoded.extend(STANDARD_NO_PAD.decode(&rest[..last]).unwrap_or_default());
        self.digits = rest;
        decoded
    }
}

impl Read for Base64<'_, '_> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        while self.decoded.fill_buf()?.is_empty() && !self.has_ended {
            self.decoded = Cursor::new(self.decode_line());
        }
        self.decoded.read(out)
    }
}
