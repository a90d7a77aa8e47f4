//! What the readers of text files share.

use std::fmt;

use gnss_proto::record::GpsAlmanac;
use gnss_proto::text::Escaped;

use super::input::MAX_LINE;
use super::{Flow, Input, Output};
pub(crate) use crate::shared::number::number;

/// Reads one text file of a source.
pub(crate) trait TextReader {
    /// Reads until the end, or until a line that is not of this file. That may be damage or the
    /// start of something else, which the caller finds out.
    fn read(&mut self, input: &mut Input<'_>, out: &mut Output<'_>) -> Flow;

    /// Whether the file goes on at this line, after lines that were not its own.
    fn resumes_at(&self, line: &[u8]) -> bool;
}

/// The next line that is not blank, without any other file that was joined to its end. Empty at
/// the end of the data, and at a line that is too long or begins another file.
pub(crate) fn peek_own_line<'a>(input: &'a mut Input<'_>) -> &'a [u8] {
    let joined_at = input.joined_at;
    loop {
        let line = input.peek_line();
        let length = if line.len() == MAX_LINE { 0 } else { joined_at(line).unwrap_or(line.len()) };
        if length == 0 || !line[..length].iter().all(is_blank) {
            return &input.window()[..length];
        }
        input.advance(length);
        input.skip_blank_lines();
    }
}

/// One to nine digits.
#[inline]
pub(crate) fn whole_number(text: &[u8]) -> Option<u32> {
    let digit = |sum: u32, byte: &u8| byte.is_ascii_digit().then(|| sum * 10 + u32::from(byte - b'0'));
    (1..=9).contains(&text.len()).then(|| text.iter().try_fold(0, digit))?
}

/// Whether a writer has put this word for a number that it lacks, as with `NaN`, `N/A` or Fortran's
/// asterisks. Having no digit, it cannot be the remains of a number.
pub(crate) fn is_filler(word: &[u8]) -> bool {
    word.iter().all(|byte| byte.is_ascii_graphic() && !byte.is_ascii_digit())
        && word.iter().any(|&byte| byte.is_ascii_alphabetic() || byte == b'*')
}

/// White space, which includes the bytes of a no-break space in UTF-8 and in Latin-1.
pub(crate) fn is_blank(byte: &u8) -> bool {
    byte.is_ascii_whitespace() || matches!(byte, 0xC2 | 0xA0)
}

/// `text` without white space at either end.
pub(crate) fn trimmed(text: &[u8]) -> &[u8] {
    let start = text.iter().take_while(|byte| is_blank(byte)).count();
    let end = text.iter().rposition(|byte| !is_blank(byte)).map_or(start, |last| last + 1);
    &text[start..end]
}

pub(crate) fn words(line: &[u8]) -> impl Iterator<Item = &[u8]> {
    line.split(is_blank).filter(|word| !word.is_empty())
}

/// The numbers on a line, if it holds exactly `N` and nothing else.
pub(crate) fn numbers<const N: usize>(line: &[u8]) -> Option<[f64; N]> {
    exactly(line, number)
}

/// The same for whole numbers.
pub(crate) fn whole_numbers<const N: usize>(line: &[u8]) -> Option<[u32; N]> {
    exactly(line, whole_number)
}

fn exactly<T: Copy + Default, const N: usize>(line: &[u8], parse: fn(&[u8]) -> Option<T>) -> Option<[T; N]> {
    let (mut words, mut values) = (words(line), [T::default(); N]);
    for value in &mut values {
        *value = parse(words.next()?)?;
    }
    words.next().is_none().then_some(values)
}

/// Whether the data stops within the last number of this line, which still reads as a number.
pub(crate) fn stops_before_exponent(line: &[u8]) -> bool {
    let whole = |sign| matches!(sign, Some(b'+' | b'-'));
    let back = |count| line.len().checked_sub(count).map(|at| line[at]);
    let three_digits = line.windows(5).any(|part| matches!(part, [b'E' | b'e', _, b'0', b'0'..=b'9', b'0'..=b'9']));
    !line.last().is_some_and(is_blank) && !whole(back(if three_digits { 4 } else { 3 }))
}

/// `G05` or `J01`.
pub(crate) fn prn_name(prn: u32) -> String {
    GpsAlmanac { prn, ..Default::default() }.sat().to_string()
}

/// The start of some text from a source, made safe to show.
pub(crate) struct Excerpt<'a>(pub(crate) &'a [u8]);

impl fmt::Display for Excerpt<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = self.0.trim_ascii();
        let shown = &text[..text.len().min(if text.is_ascii() { 40 } else { 16 })];
        write!(formatter, "{}{}", Escaped(shown), if shown.len() < text.len() { "..." } else { "" })
    }
}

/// A number as C prints it with `%E`, which the standard library cannot.
pub(crate) struct Scientific {
    pub(crate) value: f64,
    pub(crate) decimals: usize,
    pub(crate) exponent_digits: usize,
}

impl fmt::Display for Scientific {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Adding zero turns a negative zero positive.
        let plain = format!("{:.*E}", self.decimals, self.value + 0.0);
        let (digits, exponent) = plain.split_once('E').unwrap_or((&plain, "0"));
        let (sign, size) = exponent.strip_prefix('-').map_or(('+', exponent), |size| ('-', size));
        formatter.pad(&format!("{digits}E{sign}{size:0>width$}", width = self.exponent_digits))
    }
}
