//! The header of a RINEX file.

use gnss_proto::System;

use super::columns::WIDTH;
use super::parameters::HeaderParameters;
use crate::reading::text::{Excerpt, number, whole_number, words};
use crate::reading::{Flow, Input, Output, Place};

pub(super) const FIRST_LABEL: &str = "RINEX VERSION / TYPE";
pub(super) const LAST_LABEL: &str = "END OF HEADER";
const LABEL_COLUMN: usize = 60;
/// The version ends in column 9, but `2` may stand in column 6.
const VERSION_COLUMN: usize = 5;
const TYPE_COLUMN: usize = 20;
/// BeiDou files may count leap seconds from the start of BeiDou Time.
const BEIDOU_BEHIND_S: i64 = 14;

/// How the lines of a file have been moved sideways.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Margin {
    /// So many blanks stand before each.
    Blanks(usize),
    /// Their leading blanks are gone.
    Trimmed,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Header {
    pub(super) major_version: u8,
    /// The system of version 2's records, which do not name it.
    pub(super) system: System,
    pub(super) margin: Margin,
    /// Blanks before the first field of a record's later lines.
    pub(super) indent: usize,
}

/// Where the first line of a RINEX file begins within `line`.
pub(crate) fn first_line_at(line: &[u8]) -> Option<usize> {
    let content = before(line, FIRST_LABEL)?;
    let at = content.len().saturating_sub(LABEL_COLUMN);
    Some(if content[..at].trim_ascii().is_empty() { 0 } else { at })
}

/// What to call the file with this first line, if it is of the RINEX family and is not read.
pub(crate) fn other_kind(line: &[u8]) -> Option<String> {
    if before(line, "CRINEX VERS   / TYPE").is_some() {
        return Some("a Hatanaka-compressed RINEX observation file, which holds no orbits".to_owned());
    }
    if before(line, "IONEX VERSION / TYPE").is_some() {
        return Some("an IONEX map of the ionosphere".to_owned());
    }
    first_line_at(line).filter(|&at| at == 0).and_then(|_| Header::from_first_line(line).err())
}

fn before<'a>(line: &'a [u8], label: &str) -> Option<&'a [u8]> {
    line.trim_ascii_end().strip_suffix(label.as_bytes())
}

impl Header {
    fn from_first_line(line: &[u8]) -> Result<Self, String> {
        let content = before(line, FIRST_LABEL).unwrap_or_default();
        let margin = match content.len().checked_sub(LABEL_COLUMN) {
            None if !content.starts_with(b" ") => Margin::Trimmed,
            blanks => Margin::Blanks(blanks.unwrap_or(0)),
        };
        let mut words = words(content);
        let (version, kind) = (words.next().unwrap_or_default(), words.next().unwrap_or_default());
        let named = content.trim_ascii_start().get(2 * TYPE_COLUMN - VERSION_COLUMN);
        let is_glonass = content.windows(7).any(|word| word == b"GLONASS");
        let system = match kind.first().map(u8::to_ascii_uppercase) {
            // In version 2 the system's column may hold a remark, where G may begin `GLONASS`.
            Some(b'N') if is_glonass => System::Glonass,
            Some(b'N') => named.and_then(|&letter| System::from_letter(letter.into())).unwrap_or(System::Gps),
            Some(b'G') => System::Glonass,
            Some(b'E' | b'L') => System::Galileo,
            Some(b'J') => System::Qzss,
            Some(b'H') => System::Sbas,
            Some(b'O') => return Err("a RINEX observation file, which holds no orbits".to_owned()),
            Some(b'M') => return Err("a RINEX meteorological file".to_owned()),
            Some(b'C') => return Err("a RINEX clock file".to_owned()),
            _ => return Err(format!("a RINEX file of the type \"{}\"", Excerpt(kind))),
        };
        match number(version).map(|version| version as u8) {
            Some(major_version @ 2..=4) => {
                // QZSS came to version 2 with a letter before its number.
                let indent = if major_version == 2 && system != System::Qzss { 3 } else { 4 };
                Ok(Self { major_version, system, margin, indent })
            }
            _ => Err(format!("RINEX of version \"{}\", where 2, 3 and 4 are read", Excerpt(version))),
        }
    }

    /// Whether a line without its line end stops where a field does, and has something in it.
    #[inline]
    pub(super) fn ends_with_field(&self, text: &[u8]) -> bool {
        let fields = text.len().wrapping_sub(self.indent);
        (1..=4).any(|count| fields == count * WIDTH) && (text[self.indent + 2] != b' ' || !text.trim_ascii().is_empty())
    }

    /// Reads from the first line on. A header that lacks its end stops at a line that
    /// `begins_record`, or at the next file.
    pub(super) fn read(
        input: &mut Input<'_>,
        out: &mut Output<'_>,
        parameters: &mut HeaderParameters,
        begins_record: impl Fn(&Self, &[u8]) -> bool,
    ) -> Flow<Option<Self>> {
        let first = input.line();
        let Ok(header) = Self::from_first_line(input.peek_line()) else { return Ok(None) };
        loop {
            let length = input.peek_line().len();
            input.advance(length);
            input.skip_blank_lines();
            let line = input.peek_line();
            let whole = line.ends_with(b"\n");
            if let Some(at) = memchr::memmem::find(line, LAST_LABEL.as_bytes()) {
                input.advance(at + LAST_LABEL.len());
                out.note_progress();
                return Ok(Some(header));
            }
            let is_record = before(line, "COMMENT").is_none() && begins_record(&header, line);
            if !whole || is_record || first_line_at(line).is_some() {
                out.problem(Place::Line(first), format_args!("the RINEX header has no {LAST_LABEL}"))?;
                return Ok(Some(header));
            }
            parameters.read_line(line);
            if let Some(count_s) = before(line, "LEAP SECONDS").and_then(leap_seconds) {
                out.leap_seconds(count_s)?;
            }
        }
    }
}

fn leap_seconds(content: &[u8]) -> Option<i64> {
    let count_s = i64::from(whole_number(words(content).next()?)?);
    let is_beidou = matches!(content.trim_ascii_end(), [.., b'B', b'D', b'S' | b'T']);
    Some(count_s + if is_beidou { BEIDOU_BEHIND_S } else { 0 })
}
