//! Cuts a RINEX navigation file into records.

use std::fmt::Display;
use std::ops::RangeInclusive;

use gnss_proto::{InvalidValue, Record, System};

use super::accuracy::AccuracyUnit;
use super::columns::{self, Epoch, Id, WIDTH};
use super::header::{Header, Margin};
use super::label::Label;
use super::layout::{BLANK, Layout, MAX_LINES, PER_LINE, Values};
use super::margin::{Shifted, realigned, restore_blank_status};
use super::parameters::{HeaderParameters, ParameterRecord};
use super::records;
use crate::formats::{agl, sem};
use crate::reading::text::{Excerpt, TextReader, peek_own_line};
use crate::reading::{Flow, Input, Output, Place};

/// Eighty columns and LF.
const FULL_LINE: usize = 81;

#[derive(Default)]
pub(crate) struct Reader(Option<Body>);

impl TextReader for Reader {
    fn read(&mut self, input: &mut Input<'_>, out: &mut Output<'_>) -> Flow {
        if self.0.is_none() {
            let mut parameters = HeaderParameters::default();
            let header = Header::read(input, out, &mut parameters, is_sound_first_line)?;
            self.0 = header.map(|header| Body {
                header,
                parameters,
                accuracy: AccuracyUnit::default(),
                kind: String::new(),
            });
        }
        let Some(body) = &mut self.0 else { return Ok(()) };
        while body.read_record(input, out)? {}
        body.accuracy.release(out)?;
        body.parameters.release(out)
    }

    fn resumes_at(&self, line: &[u8]) -> bool {
        self.0.as_ref().is_some_and(|body| is_sound_first_line(&body.header, line))
    }
}

/// What is wrong with a record, and on which line.
type Fault = (u64, String);

struct Body {
    header: Header,
    parameters: HeaderParameters,
    accuracy: AccuracyUnit,
    /// The name of the kind being skipped; kept to reuse its allocation.
    kind: String,
}

impl Body {
    /// False if no record begins here.
    fn read_record(&mut self, input: &mut Input<'_>, out: &mut Output<'_>) -> Flow<bool> {
        let mut lines = Lines { input, header: &self.header, shifted: [0; 96], taken: 0 };
        let (line, length) = lines.peek();
        let mut parameters = None;
        let (id, outcome) = if self.header.major_version == 4 {
            let Some(label) = Label::read(line) else { return Ok(false) };
            let wanted = label.wanted(&mut self.kind);
            parameters = label.is_of_parameters().then(ParameterRecord::default);
            let first = lines.input.line();
            lines.input.advance(length);
            let id = Id::read(lines.peek().0, &self.header);
            let outcome = match (id, wanted) {
                (Some(id), Some((wanted, layout))) if id == wanted => lines.read_ephemeris(id, layout).map(Some),
                (_, Some((wanted, _))) => Err((first, format!("{wanted}: the record does not follow its label"))),
                (id, None) => lines.skip(&self.kind, id.is_some(), 2..=usize::MAX, parameters.as_mut()).map(|()| None),
            };
            (id.filter(|id| wanted.is_none_or(|(wanted, _)| wanted == *id)), outcome)
        } else {
            // In version 2, the first line of an almanac would pass for a damaged record.
            let is_own = |id: &Id| id.indent == 4 || !(agl::begins_record(line) || sem::is_first_line(line));
            let Some(id) = Id::read(line, &self.header).filter(is_own) else { return Ok(false) };
            let outcome = if let Some(layout) = Layout::of(id.system) {
                lines.read_ephemeris(id, layout).map(Some)
            } else {
                id.system.name().clone_into(&mut self.kind);
                let count = if id.system == System::Sbas { 4 } else { MAX_LINES };
                lines.skip(id, true, count..=count, None).map(|()| None)
            };
            (Some(id), outcome)
        };
        if let Ok(Some((record, _))) = &outcome {
            self.parameters.note(record, out);
        }
        match outcome {
            Ok(Some((Record::GpsEphemeris(record), field))) if self.header.major_version == 2 => {
                self.accuracy.pass(record, field, out)?;
            }
            Ok(Some((record, _))) => out.record(record)?,
            Ok(None) => match parameters {
                Some(record) => record.give(&self.kind, self.parameters.leap(), out)?,
                None => out.skipped(&self.kind),
            },
            Err((line, message)) => {
                while let Some((_, length)) = lines.peek_later_line() {
                    lines.advance(length);
                }
                let system = id.map(|id| id.system).filter(|&system| lines.held_one_record_of(system));
                out.damage(system, Place::Line(line), message)?;
            }
        }
        Ok(true)
    }
}

/// The lines of a file's body, without blank ones and in their proper columns.
struct Lines<'a, 'b> {
    input: &'a mut Input<'b>,
    header: &'a Header,
    shifted: Shifted,
    /// How many whole lines of the record have been consumed.
    taken: u64,
}

impl Lines<'_, '_> {
    fn advance(&mut self, length: usize) {
        let line = self.input.line();
        self.input.advance(length);
        self.taken += self.input.line() - line;
    }

    /// Whether the damaged lines just consumed were one record and no more. Too many lines have
    /// swallowed another record, and too few may be a file that was cut off.
    fn held_one_record_of(&mut self, system: System) -> bool {
        let (header, usual) =
            (self.header, if matches!(system, System::Glonass | System::Sbas) { 4..=5 } else { 8..=8 });
        usual.contains(&self.taken)
            || self.taken < *usual.start() && is_sound_first_line(header, self.input.peek_line())
    }

    /// The next line, which is empty where the file ends, and the bytes that it takes.
    #[inline(always)]
    fn peek(&mut self) -> (&[u8], usize) {
        // Nearly every line has 80 columns, and no branch in this search lets it be vectorised.
        let is_full = |line: &[u8; FULL_LINE]| {
            let [text @ .., b'\n'] = line else { return false };
            text[6] != b' ' && text[79] <= b'9' && !text.iter().fold(false, |found, &byte| found | (byte == b'\n'))
        };
        if self.header.margin == Margin::Blanks(0) && self.input.window().first_chunk().is_some_and(is_full) {
            return (&self.input.window()[..FULL_LINE], FULL_LINE);
        }
        self.peek_other()
    }

    fn peek_other(&mut self) -> (&[u8], usize) {
        if self.header.margin == Margin::Blanks(0) {
            let line = self.input.peek_line();
            let text = line.strip_suffix(b"\n").map(|text| text.strip_suffix(b"\r").unwrap_or(text));
            // A line that ends with a number or a blank, where a field does, begins no other file.
            if text.is_some_and(|text| self.header.ends_with_field(text) && text.last() <= Some(&b'9')) {
                let length = line.len();
                return (&self.input.window()[..length], length);
            }
        }
        let line = peek_own_line(self.input);
        (realigned(line, self.header, &mut self.shifted), line.len())
    }

    /// The next line, if it goes on with a record.
    #[inline(always)]
    fn peek_later_line(&mut self) -> Option<(&[u8], usize)> {
        Some(self.peek()).filter(|(line, _)| line.starts_with(b"   "))
    }

    /// Gives the record and its accuracy field as written.
    fn read_ephemeris(&mut self, id: Id, layout: &Layout) -> Result<(Record, f64), Fault> {
        let mut values: Values = [BLANK; PER_LINE * MAX_LINES];
        let mut numbers = [0; MAX_LINES];
        let fault = |line, what: &dyn Display| (line, format!("{id}: {what}"));
        let unreadable = |text: &[u8], row: usize, column: usize| match text.get(id.indent + column * WIDTH..) {
            Some(rest) if column < PER_LINE => {
                let field = Excerpt(&rest[..rest.len().min(WIDTH)]);
                format!("{} is \"{field}\", not a number of {WIDTH} columns", layout.name(row * PER_LINE + column))
            }
            _ => "the line has more than its four fields".to_owned(),
        };

        let (line, length) = self.peek();
        let mut clock = [BLANK; 3];
        let epoch = read_first_line(line, id, &mut clock).map_err(|error| match error {
            FirstLine::Epoch(what) => what,
            FirstLine::Field(column) => unreadable(line, 0, column),
        });
        values[1..PER_LINE].copy_from_slice(&clock);
        numbers[0] = self.input.line();
        self.advance(length);
        let epoch = epoch.map_err(|what| fault(numbers[0], &what))?;

        let mut count = 1;
        while let Some((line, length)) = self.peek_later_line() {
            let text = line.get(id.indent..).filter(|_| line[id.indent - 1] == b' ');
            let mut spare = [BLANK; PER_LINE];
            let row = values[count * PER_LINE..].first_chunk_mut().unwrap_or(&mut spare);
            let mut read = if let Some(text) = text { columns::read_fields(text, row) } else { Err(0) };
            if let (Err(_), Some(text)) = (read, text) {
                let tolerance = records::exact_layout(id, layout, &values).tolerance(count * PER_LINE);
                let row = values[count * PER_LINE..].first_chunk_mut().unwrap_or(&mut spare);
                read = columns::read_fields_tolerantly(text, row, tolerance);
            }
            match read {
                Err(_) if count == layout.max_lines() => break,
                Ok(()) if count == layout.max_lines() => {
                    return Err(fault(numbers[0], &format_args!("the record has more than its {count} lines")));
                }
                Err(column) => {
                    let what = unreadable(line, count, column);
                    return Err(fault(self.input.line(), &what));
                }
                Ok(()) => {}
            }
            numbers[count] = self.input.line();
            self.advance(length);
            count += 1;
        }
        if count < layout.min_lines {
            return Err(cut_short(numbers[0], id, count, layout.min_lines));
        }

        if self.header.margin == Margin::Trimmed && id.system == System::Glonass {
            restore_blank_status(&mut values);
        }
        let layout = records::exact_layout(id, layout, &values);
        let blanks = values.iter().rev().fold(0, |blanks, value| blanks << 1 | u32::from(value.is_nan()));
        if blanks & layout.required != 0 {
            let index = (blanks & layout.required).trailing_zeros() as usize;
            return Err(fault(numbers[index / PER_LINE], &format_args!("{} is blank", layout.name(index))));
        }
        let record = records::record(id, epoch, layout, &values).map_err(|mut error: InvalidValue| {
            error.sat = None;
            fault(numbers[layout.index(error.field).map_or(0, |index| (index / PER_LINE).min(count - 1))], &error)
        })?;
        Ok((record, values[records::ACCURACY]))
    }

    /// Passes a record that holds no orbit, and gives its lines to `keep`. A cut in it is noticed.
    fn skip(
        &mut self,
        name: impl Display,
        has_id: bool,
        lines: RangeInclusive<usize>,
        mut keep: Option<&mut ParameterRecord>,
    ) -> Result<(), Fault> {
        let (first, header, mut count) = (self.input.line(), self.header, 0);
        while let Some((line, length)) = if has_id && count == 0 { Some(self.peek()) } else { self.peek_later_line() } {
            let is_whole = line.ends_with(b"\n") || header.ends_with_field(line.trim_ascii_end());
            if let Some(record) = &mut keep {
                record.push(line);
            }
            self.advance(length);
            if !is_whole {
                return Err((self.input.line(), format!("{name}: the line is cut short")));
            }
            count += 1;
            if count == *lines.end() {
                break;
            }
        }
        if count < *lines.start() { Err(cut_short(first, name, count, *lines.start())) } else { Ok(()) }
    }
}

#[cold]
fn cut_short(line: u64, name: impl Display, count: usize, wanted: usize) -> Fault {
    (line, format!("{name}: the record has only {count} of its {wanted} lines"))
}

enum FirstLine {
    Epoch(String),
    Field(usize),
}

#[inline]
fn read_first_line(line: &[u8], id: Id, clock: &mut [f64; 3]) -> Result<Epoch, FirstLine> {
    let text = &line[id.indent..];
    let malformed = || FirstLine::Epoch(format!("the epoch is \"{}\"", Excerpt(&text[..text.len().min(WIDTH)])));
    let (epoch, fields) = text.split_first_chunk().ok_or_else(malformed)?;
    let epoch = columns::read_epoch(epoch).ok_or_else(malformed)?;
    columns::read_fields(fields, clock)
        .or_else(|index| {
            columns::read_fields_tolerantly(fields, clock, Layout::of(id.system).ok_or(index)?.tolerance(1))
        })
        .map_err(|index| FirstLine::Field(index + 1))?;
    epoch.map_err(|invalid| FirstLine::Epoch(invalid.to_string()))
}

fn is_sound_first_line(header: &Header, line: &[u8]) -> bool {
    let mut shifted = [0; 96];
    let line = realigned(line, header, &mut shifted);
    match header.major_version {
        4 => Label::read(line).is_some(),
        _ => Id::read(line, header).is_some_and(|id| read_first_line(line, id, &mut [BLANK; 3]).is_ok()),
    }
}
