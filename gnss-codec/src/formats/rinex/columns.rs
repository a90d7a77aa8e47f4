//! The fixed columns of a record's lines. A minus sign may touch the number before it, and a blank
//! field keeps its place, so lines cannot be split at blanks.

use gnss_proto::time::Date;
use gnss_proto::{Invalid, System};

use super::header::Header;
use super::layout::{BLANK, Tolerance};
use super::usual_number;
use crate::reading::text::{is_filler, number, whole_number, words};

pub(super) const WIDTH: usize = 19;

/// Reads fields from `text` until either runs out. Fails with the index of one that is no number,
/// which is `N` if there is text after the last.
pub(super) fn read_fields<const N: usize>(text: &[u8], values: &mut [f64; N]) -> Result<(), usize> {
    let mut rest = text;
    for (index, value) in values.iter_mut().enumerate() {
        let Some((columns, after)) = rest.split_first_chunk() else {
            // A number ends in its last column. A number that ends earlier was cut short.
            return if rest.trim_ascii().is_empty() { Ok(()) } else { Err(index) };
        };
        let any_number = || match columns.trim_ascii_start() {
            [] => Some(BLANK),
            text => number(text),
        };
        *value = usual_number::read(columns).or_else(any_number).ok_or(index)?;
        rest = after;
    }
    if rest.trim_ascii().is_empty() { Ok(()) } else { Err(N) }
}

/// Reads a line again on which [`read_fields`] has failed, and gives blanks for the fields that
/// `tolerance` excuses.
///
/// A byte too many in a needed field can leave a wrong number there, and show only in the fields after it. So
/// garbled digits are excused only if the line keeps its columns, or has no needed field and is not cut off.
#[cold]
pub(super) fn read_fields_tolerantly<const N: usize>(
    text: &[u8],
    values: &mut [f64; N],
    tolerance: Tolerance,
) -> Result<(), usize> {
    let (mut pieces, mut garbled) = (text.trim_ascii_end().chunks(WIDTH), None);
    let mut fault = None;
    values.fill(BLANK);
    for (index, (value, columns)) in values.iter_mut().zip(&mut pieces).enumerate() {
        let is_aligned = columns.get(WIDTH - 1).is_some_and(|last| !last.is_ascii_whitespace());
        match (columns.trim_ascii(), number(columns.trim_ascii_start())) {
            ([], _) => {}
            (_, Some(number)) if is_aligned => *value = number,
            (word, _) if tolerance.optional >> index & 1 == 1 && is_filler(word) => {}
            _ if tolerance.incidental >> index & 1 == 1 && is_aligned => garbled = garbled.or(Some(index)),
            _ => fault = fault.or(garbled).or(Some(index)),
        }
    }
    match fault.or(pieces.next().map(|_| garbled.unwrap_or(N))) {
        Some(_) if tolerance.incidental.trailing_ones() as usize >= N && text.ends_with(b"\n") => values.fill(BLANK),
        Some(index) => return Err(index),
        None => {}
    }
    Ok(())
}

/// The satellite that a record's first line names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Id {
    pub(super) system: System,
    pub(super) number: u32,
    /// The column of the epoch, which is where fields begin in the record's later lines.
    pub(super) indent: usize,
}

impl Id {
    /// `G01 `, `G 1 `, or in version 2 ` 1 `; each before a year.
    #[inline]
    pub(super) fn read(line: &[u8], header: &Header) -> Option<Self> {
        let (system, rest, indent) = match line {
            [letter @ b'A'..=b'Z', rest @ ..] => (System::from_letter((*letter).into())?, rest, 4),
            _ if header.major_version == 2 => (header.system, line, 3),
            _ => return None,
        };
        let [tens @ (b' ' | b'0'..=b'9'), ones @ b'0'..=b'9', b' ', b' ' | b'0'..=b'9', b'0'..=b'9', ..] = *rest else {
            return None;
        };
        Some(Self { system, number: u32::from((tens & 15) * 10 + (ones & 15)), indent })
    }
}

impl std::fmt::Display for Id {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "{}{:02}", self.system.letter(), self.number)
    }
}

/// A date and seconds of the day, on the clock of the record's system.
pub(super) type Epoch = (Date, i64);

/// Reads `2023 01 01 00 00 00` or `05  4  2  2  0  0.0`; `None` if it is neither.
#[inline]
pub(super) fn read_epoch(columns: &[u8; WIDTH]) -> Option<Result<Epoch, Invalid>> {
    let [year, month, day, hour, minute, second] = epoch_in_columns(columns).or_else(|| epoch_in_words(columns))?;
    let year = match year {
        ..80 => year + 2000,
        80..100 => year + 1900,
        _ => year,
    };
    Some(Date::new(year, month, day).and_then(|date| {
        Invalid::check("hour", hour.into(), 0, 23)?;
        Invalid::check("minute", minute.into(), 0, 59)?;
        // A writer that rounds late gives 60.
        Invalid::check("second", second.into(), 0, 60)?;
        Ok((date, (hour * 3600 + minute * 60 + second).into()))
    }))
}

/// The parts of an epoch that has every digit in its column, as version 3 asks.
#[inline]
fn epoch_in_columns(columns: &[u8; WIDTH]) -> Option<[u32; 6]> {
    let after_blank = |at: usize| whole_number(columns[at..at + 3].strip_prefix(b" ")?);
    Some([
        whole_number(&columns[..4])?,
        after_blank(4)?,
        after_blank(7)?,
        after_blank(10)?,
        after_blank(13)?,
        after_blank(16)?,
    ])
}

fn epoch_in_words(columns: &[u8; WIDTH]) -> Option<[u32; 6]> {
    let (mut words, mut parts) = (words(columns), [0; 6]);
    for part in &mut parts[..5] {
        *part = whole_number(words.next()?)?;
    }
    parts[5] = number(words.next()?).filter(|second| *second >= 0.0)?.round() as u32;
    words.next().is_none().then_some(parts)
}
