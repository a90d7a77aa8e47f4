//! SEM almanacs of GPS (ICD-GPS-240, table 40-II). Angles are in semicircles.

use std::f64::consts::PI;

use gnss_proto::System;
use gnss_proto::record::{GpsAlmanac, GpsAlmanacSi};
use gnss_proto::time::full_week;

use super::{agl, yuma};
use crate::reading::text::{
    Excerpt, TextReader, is_filler, numbers, peek_own_line, prn_name, trimmed, whole_number, whole_numbers, words,
};
use crate::reading::{Flow, Input, Output, Place};

/// The count of satellites and a title.
pub(crate) fn is_first_line(line: &[u8]) -> bool {
    count_of(line).is_some()
}

fn count_of(line: &[u8]) -> Option<u32> {
    let mut words = words(line);
    let count = whole_number(words.next()?).filter(|count| (1..64).contains(count))?;
    let is_title = words.next()?.iter().any(u8::is_ascii_alphabetic);
    (is_title && line.len() < 256 && !line.contains(&b'$') && !line.contains(&0)).then_some(count)
}

/// The week and toa.
pub(crate) fn is_second_line(line: &[u8]) -> bool {
    whole_numbers(line).is_some_and(|[week, toa]| week < 10_000 && toa < 604_800)
}

/// What a line of a block holds.
#[derive(Clone, Copy)]
enum Line {
    Count(u32),
    Elements([f64; 3]),
    /// No whole number, in the place of one that no receiver needs.
    Unknown,
}

impl Line {
    fn read(line: &[u8]) -> Option<Self> {
        whole_numbers(line).map(|[count]| Self::Count(count)).or_else(|| numbers(line).map(Self::Elements))
    }
}

/// A block is PRN, SVN and URA; three lines of elements; health and configuration. Blank lines may
/// be lost or added, so blocks are told apart by that pattern.
#[derive(Default)]
pub(crate) struct Reader {
    /// The week and toa, once the header is read.
    epoch: Option<[u32; 2]>,
    /// Satellites that the header announces, less those seen.
    missing: u32,
    /// Lines that are not yet judged, each with its number.
    lines: Vec<(u64, Line)>,
    /// Whether lines are being dropped after a problem.
    is_skipping: bool,
}

const SYSTEM: Option<System> = Some(System::Gps);
const BLOCK_LINES: usize = 8;
/// The lines of SVN, URA and configuration, which no receiver needs.
const INCIDENTAL_LINES: [usize; 3] = [1, 2, 7];

impl TextReader for Reader {
    fn read(&mut self, input: &mut Input<'_>, out: &mut Output<'_>) -> Flow {
        let [week, toa] = match self.epoch {
            Some(epoch) => epoch,
            None => {
                self.missing = take(input, count_of).unwrap_or(0);
                let Some([week, toa]) = take(input, whole_numbers) else { return Ok(()) };
                *self.epoch.insert([full_week(week, 10, out.options.reference.week()), toa])
            }
        };
        while let Some(line) = self.read_line(peek_own_line(input)) {
            self.lines.push((input.line(), line));
            take(input, |_| Some(()));
            if self.lines.len() < BLOCK_LINES {
                continue;
            }
            if let Some(si) = block(&self.lines, week, toa, self.is_skipping) {
                if yuma::is_empty_orbit(&[si.sqrt_a, si.omega0, si.omega, si.m0]) {
                    out.skipped(yuma::EMPTY);
                } else {
                    out.outcome(SYSTEM, self.lines[0].0, GpsAlmanac::from_si(&si))?;
                }
                (self.missing, self.is_skipping) = (self.missing.saturating_sub(1), false);
                self.lines.clear();
            } else {
                self.report("the SEM record does not have its eight lines", out)?;
                self.lines.remove(0);
            }
        }
        let line = peek_own_line(input);
        let (at_end, what) = (line.is_empty(), format!("the SEM record breaks off at \"{}\"", Excerpt(line)));
        let begins_other_file = is_first_line(line) || agl::begins_record(line) || yuma::begins_record(line);
        if !self.lines.is_empty() {
            self.report(if at_end { "the SEM record is cut short" } else { &what }, out)?;
            self.lines.clear();
        } else if (at_end || begins_other_file) && self.missing > 0 && !self.is_skipping {
            out.damage(
                SYSTEM,
                Place::Line(input.line()),
                format_args!("the SEM file lacks {} of its satellites", self.missing),
            )?;
        }
        Ok(())
    }

    fn resumes_at(&self, line: &[u8]) -> bool {
        // Binary data after a whole file holds lines of one digit by chance.
        self.epoch.is_some() && self.missing > 0 && Line::read(line).is_some()
    }
}

impl Reader {
    fn read_line(&self, line: &[u8]) -> Option<Line> {
        let is_incidental = !self.is_skipping && INCIDENTAL_LINES.contains(&self.lines.len());
        let is_unknown = || line.ends_with(b"\n") && (is_filler(trimmed(line)) || numbers::<1>(line).is_some());
        Line::read(line).or_else(|| (is_incidental && is_unknown()).then_some(Line::Unknown))
    }

    /// Says once that the block at the front of `lines` is damaged.
    fn report(&mut self, what: &str, out: &mut Output<'_>) -> Flow {
        if std::mem::replace(&mut self.is_skipping, true) {
            return Ok(());
        }
        self.missing = self.missing.saturating_sub(1);
        match self.lines[0] {
            (line, Line::Count(prn)) => {
                out.damage(SYSTEM, Place::Line(line), format_args!("{}: {what}", prn_name(prn)))
            }
            (line, _) => out.damage(SYSTEM, Place::Line(line), what),
        }
    }
}

/// Consumes the next line, and gives what `read` makes of it.
fn take<T>(input: &mut Input<'_>, read: impl Fn(&[u8]) -> Option<T>) -> Option<T> {
    let line = peek_own_line(input);
    let (value, length) = (read(line), line.len());
    input.advance(length);
    value
}

fn block(lines: &[(u64, Line)], week: u32, toa: u32, follows_damage: bool) -> Option<GpsAlmanacSi> {
    use Line::{Count, Elements, Unknown};
    #[rustfmt::skip]
    let [
        (first, Count(prn)), (second, Count(_) | Unknown), (third, ura @ (Count(_) | Unknown)),
        (fourth, Elements([e, delta_i, omega_dot])), (_, Elements([sqrt_a, omega0, omega])), (_, Elements([m0, af0, af1])),
        (seventh, Count(health)), (eighth, Count(_) | Unknown),
    ] = *lines else { return None };
    // After damage the start of a block is in doubt, and a URA in its range is evidence for it.
    if follows_damage && !matches!(ura, Count(..=15)) {
        return None;
    }
    // Where a line is missing, a number of the block before or after must not take its place.
    let step = fourth - third;
    if second - first > step || third - second > step || eighth - seventh > step {
        return None;
    }
    let [prn, week, toa, health] = [prn, week, toa, health].map(f64::from);
    let [delta_i, omega_dot, omega0, omega, m0] = [delta_i, omega_dot, omega0, omega, m0].map(|angle| angle * PI);
    Some(GpsAlmanacSi { prn, week, toa, sqrt_a, e, delta_i, omega0, omega, m0, omega_dot, af0, af1, health })
}
