//! Finds where a file begins, and what it is, from its content.

use memchr::memmem;

use super::encoding::{self, Encoding};
use super::wrong_kind;
use crate::bundle;
use crate::formats::{agl, epo, galileo_xml, nrf91, rinex, sem, yuma};
use crate::reading::text::trimmed;
use crate::reading::{Format, Input};

/// Enough of a first line to know any file by. More is not looked at, since it may not have come yet.
pub(super) const HEAD: usize = 512;
const DOS_END_OF_FILE: u8 = 0x1A;
const BYTE_ORDER_MARK: &[u8] = b"\xEF\xBB\xBF";

/// What begins at some place in a source.
#[derive(Debug)]
pub(super) enum Start {
    Encoded(Encoding),
    Text(Format),
    Bundle,
    Epo,
    Nrf91,
    /// A file that is not read, and what to call it.
    WrongKind(String),
}

/// What begins in the first `length` bytes of the window, which hold one line at most, and how
/// far in. It waits for more only after a line that looks like the first of a file.
pub(super) fn find(input: &mut Input<'_>, length: usize) -> Option<(usize, Start)> {
    if epo::begins_line(input, length) {
        return Some((0, Start::Epo));
    }
    if nrf91::begins(input) {
        return Some((0, Start::Nrf91));
    }
    let line = &input.window()[..length];
    if line.trim_ascii().is_empty() {
        return None;
    }
    let marks = line.chunks(3).take_while(|&mark| mark == BYTE_ORDER_MARK).count() * 3;
    if let Some(start) = at(input, marks, length) {
        return Some((marks, start));
    }
    let from = marks + joined_file_at(&input.window()[marks..length])?;
    let from = from + if input.window()[from..length].starts_with(BYTE_ORDER_MARK) { 3 } else { 0 };
    Some((from, at(input, from, length)?))
}

/// What [`find`] would miss at the very start of a source: an EPO file's first bytes may look like anything.
pub(super) fn at_start(input: &mut Input<'_>) -> Option<Start> {
    Some(epo::begins_source(input)?.map_or_else(|kind| Start::WrongKind(kind.to_owned()), |()| Start::Epo))
}

fn at(input: &mut Input<'_>, from: usize, end: usize) -> Option<Start> {
    if input.window()[from..end].starts_with(&bundle::MAGIC) {
        return Some(Start::Bundle);
    }
    if let Some(encoding) = encoding::detect(input, from, end) {
        return Some(Start::Encoded(encoding));
    }
    let line = &input.window()[from..end];
    if begins_with_odd_whitespace(line) {
        return Some(Start::Encoded(Encoding::Whitespace));
    }
    if let Some(kind) = wrong_kind::certain(line) {
        return Some(Start::WrongKind(kind));
    }
    let format = if rinex::first_line_at(line) == Some(0) {
        Format::Rinex
    } else if yuma::begins_record(line) {
        Format::Yuma
    } else if galileo_xml::begins(input, from, end) {
        Format::GalileoXml
    } else if agl::begins_record(&input.window()[from..end]) && agl::is_second_line(line_after(input, end)) {
        Format::Agl
    } else if sem::is_first_line(&input.window()[from..end]) && sem::is_second_line(line_after(input, end)) {
        Format::Sem
    } else {
        return None;
    };
    Some(Start::Text(format))
}

/// Whether a text file begins near the start of this line, once its white space is made plain.
fn begins_with_odd_whitespace(line: &[u8]) -> bool {
    let Some(text) = encoding::plain_text(&line[..line.len().min(HEAD)]) else { return false };
    let lines: Vec<_> = text.split(|&byte| byte == b'\n').filter(|line| !line.trim_ascii().is_empty()).collect();
    lines.iter().any(|line| rinex::first_line_at(line).is_some() || yuma::begins_record(line))
        || lines.windows(2).any(|pair| {
            agl::begins_record(pair[0]) && agl::is_second_line(pair[1])
                || sem::is_first_line(pair[0]) && sem::is_second_line(pair[1])
        })
}

/// The first line from `from` on that is not blank, if it is near.
fn line_after<'a>(input: &'a mut Input<'_>, mut from: usize) -> &'a [u8] {
    for _ in 0..3 {
        match input.peek_line_at(from) {
            line if line.len() < 1024 && line.trim_ascii().is_empty() => from += line.len(),
            _ => break,
        }
    }
    input.peek_line_at(from)
}

/// Where another file begins within a line of a text file that had no last line end.
pub(super) fn joined_at(line: &[u8]) -> Option<usize> {
    let is_sentence =
        |&at: &usize| line.get(at + 1..at + 4).is_some_and(|name| name.iter().all(u8::is_ascii_uppercase));
    [
        joined_file_at(line),
        memchr::memchr_iter(b'$', line).find(is_sentence),
        encoding::binary_at(line),
        encoding::by_signature(line).map(|_| 0),
        begins_with_odd_whitespace(line).then_some(0),
        memchr::memchr(DOS_END_OF_FILE, line),
    ]
    .into_iter()
    .flatten()
    .min()
}

/// Only a file with a signature can be found in the middle of a line.
fn joined_file_at(line: &[u8]) -> Option<usize> {
    let has_signature =
        |&at: &usize| line[at..].starts_with(BYTE_ORDER_MARK) || encoding::by_signature(&line[at..]).is_some();
    let marked = memchr::memchr3_iter(0x1F, 0xEF, 0xFF, line).find(has_signature);
    let xml = memchr::memchr(b'<', line).and_then(|at| Some(at + memmem::find(&line[at..], b"<?xml")?));
    let banner = yuma::banner_at(line).filter(|&at| !trimmed(&line[..at]).is_empty());
    [marked, xml, banner, rinex::first_line_at(line)].into_iter().flatten().min()
}
