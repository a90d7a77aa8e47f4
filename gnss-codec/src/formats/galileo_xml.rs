//! The almanacs of the European GNSS Service Centre.
//!
//! Only the text of leaf elements matters, so the tags are scanned and no tree is built. That also
//! gives the whole records of a document that was cut off, and expands no entity.

use std::f64::consts::PI;

use gnss_proto::System;
use gnss_proto::record::{GalileoAlmanac, GalileoAlmanacSi};
use gnss_proto::time::{Date, GalileoTime, WEEK_S};

use super::yuma::{EMPTY, is_empty_orbit};
use crate::reading::text::{Excerpt, TextReader, number, whole_number};
use crate::reading::{Flow, Input, Output, Place};

const SYSTEM: Option<System> = Some(System::Galileo);
const ROOT: &[u8] = b"signalData";
const RECORD: &[u8] = b"svAlmanac";
#[rustfmt::skip]
const ELEMENTS: [&str; 16] = [
    "SVID", "aSqRoot", "ecc", "deltai", "omega0", "omegaDot", "w", "m0", "af0", "af1", "iod", "t0a", "wna",
    "statusE5a", "statusE5b", "statusE1B",
];
/// The elements that an E1 receiver does not need, each with its greatest value. If one is missing
/// or holds anything else, it reads as 0.
const INCIDENTAL: [(&str, f64); 3] = [("iod", 15.0), ("statusE5a", 3.0), ("statusE5b", 3.0)];
/// `wna` has two bits.
const WEEKS: i64 = 4;

/// Whether the line at `from..end` begins an XML document whose root is near and is the one wanted.
pub(crate) fn begins(input: &mut Input<'_>, from: usize, end: usize) -> bool {
    let start = input.window()[from..end].trim_ascii_start();
    if !start.starts_with(b"<?xml") && !start.starts_with(b"<signalData") {
        return false;
    }
    let start = &input.wait_for(from + 2048)[from..];
    let mut rest = &start[..start.len().min(2048)];
    while let Some(at) = memchr::memchr(b'<', rest) {
        let end: &[u8] = match &rest[at + 1..] {
            [b'!', b'-', b'-', ..] => b"-->",
            [b'!' | b'?', ..] => b">",
            tag => return name(tag) == ROOT,
        };
        rest = memchr::memmem::find(&rest[at..], end).map_or(&[], |length| &rest[at + length..]);
    }
    false
}

/// The name at the start of a tag, without its namespace.
fn name(tag: &[u8]) -> &[u8] {
    let end = tag.iter().position(|byte| byte.is_ascii_whitespace() || matches!(byte, b'>' | b'/'));
    let name = &tag[..end.unwrap_or(tag.len())];
    name.rsplit(|&byte| byte == b':').next().unwrap_or(name)
}

#[derive(Default)]
pub(crate) struct Reader {
    issued: Option<GalileoTime>,
    open: Option<Open>,
    done: bool,
}

/// The record being read.
struct Open {
    line: u64,
    values: [Option<f64>; ELEMENTS.len()],
    fault: Option<String>,
}

impl TextReader for Reader {
    fn read(&mut self, input: &mut Input<'_>, out: &mut Output<'_>) -> Flow {
        let mut in_comment = false;
        let mut has_begun = false;
        while !self.done {
            let length = input.find(b'>', 0);
            let Some(piece) = input.window()[..length].strip_suffix(b">") else { break };
            let (text, tag) = piece
                .iter()
                .position(|&byte| byte == b'<')
                .map_or((piece, &[][..]), |at| (&piece[..at], &piece[at + 1..]));
            let lines = memchr::memchr_iter(b'\n', piece).count();
            if in_comment || tag.starts_with(b"!--") {
                in_comment = !piece.ends_with(b"--");
            } else if let Some(closing) = tag.strip_prefix(b"/") {
                self.close(name(closing), text.trim_ascii(), out)?;
            } else if tag.starts_with(b"?xml") && has_begun {
                break;
            } else if name(tag) == RECORD || (name(tag) == b"SVID" && self.open.is_none()) {
                self.end_record(out)?;
                self.open =
                    Some(Open { line: input.line() + lines as u64, values: [None; ELEMENTS.len()], fault: None });
            }
            has_begun = true;
            input.advance_lines(length, lines);
        }
        if !std::mem::replace(&mut self.done, true) {
            let line = self.open.take().map_or(input.line(), |open| open.line);
            out.problem(Place::Line(line), "the XML document is cut short")?;
        }
        Ok(())
    }

    fn resumes_at(&self, _: &[u8]) -> bool {
        false
    }
}

impl Reader {
    fn close(&mut self, name: &[u8], text: &[u8], out: &mut Output<'_>) -> Flow {
        match name {
            RECORD => self.end_record(out)?,
            ROOT => {
                self.done = true;
                self.end_record(out)?;
            }
            b"issueDate" => self.issued = issue_date(text),
            _ => {
                if let Some((open, index)) =
                    self.open.as_mut().zip(ELEMENTS.iter().position(|known| known.as_bytes() == name))
                {
                    let element = ELEMENTS[index];
                    let is_repeated =
                        std::mem::replace(&mut open.values[index], value(element, number(text))).is_some();
                    if open.values[index].is_none() {
                        open.fault = Some(format!("<{element}> is \"{}\", not a number", Excerpt(text)));
                    } else if is_repeated {
                        open.fault = Some(format!("<{element}> comes twice"));
                    }
                }
            }
        }
        Ok(())
    }

    fn end_record(&mut self, out: &mut Output<'_>) -> Flow {
        let Some(Open { line, values, fault }) = self.open.take() else { return Ok(()) };
        let values: [_; ELEMENTS.len()] = std::array::from_fn(|index| value(ELEMENTS[index], values[index]));
        let missing = values.iter().position(Option::is_none).map(|index| format!("<{}> is missing", ELEMENTS[index]));
        // Four weeks are too few for the reference time to stand in: an old file would pass as new.
        let undated = self.issued.is_none().then(|| "the document has no <issueDate> to complete its week".to_owned());
        if let Some(what) = fault.or(missing).or(undated) {
            let name = values[0].map_or(RECORD.escape_ascii().to_string(), |svid| format!("E{:02}", svid as u8));
            return out.damage(SYSTEM, Place::Line(line), format_args!("{name}: {what}"));
        }
        let [
            prn,
            delta_sqrt_a,
            e,
            delta_i,
            omega0,
            omega_dot,
            omega,
            m0,
            af0,
            af1,
            iod,
            toa,
            week,
            e5a_health,
            e5b_health,
            e1b_health,
        ] = values.map(Option::unwrap_or_default);
        if is_empty_orbit(&[e, omega0, omega, m0]) {
            out.skipped(EMPTY);
            return Ok(());
        }
        let [delta_i, omega0, omega_dot, omega, m0] = [delta_i, omega0, omega_dot, omega, m0].map(|angle| angle * PI);
        #[rustfmt::skip]
        let si = GalileoAlmanacSi {
            prn, week, toa, delta_sqrt_a, e, delta_i, omega0, omega, m0, omega_dot, af0, af1, iod,
            e1b_health, e5a_health, e5b_health,
        };
        let issued_s = self.issued.unwrap_or_default().seconds();
        out.outcome(
            SYSTEM,
            line,
            GalileoAlmanac::from_si(&si).map(|almanac| {
                let behind_s = issued_s - i64::from(almanac.week) * WEEK_S - toa as i64;
                let cycles = (behind_s + WEEKS * WEEK_S / 2).div_euclid(WEEKS * WEEK_S);
                GalileoAlmanac { week: (i64::from(almanac.week) + cycles * WEEKS).max(0) as u32, ..almanac }
            }),
        )
    }
}

/// An element's value, given the number that it holds.
fn value(element: &str, number: Option<f64>) -> Option<f64> {
    let Some((_, max)) = INCIDENTAL.iter().find(|(name, _)| *name == element) else { return number };
    number.filter(|number| (0.0..=*max).contains(number)).or(Some(0.0))
}

/// The day of `2022-01-04T09:39:18.0Z`.
fn issue_date(text: &[u8]) -> Option<GalileoTime> {
    let mut parts = text.split(|byte| matches!(byte, b'-' | b'T')).map(whole_number);
    Some(GalileoTime::from_date(Date::new(parts.next()??, parts.next()??, parts.next()??).ok()?, 0))
}
