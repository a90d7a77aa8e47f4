//! YUMA almanacs of GPS and QZSS. They are read by [`source`](crate::source), and written here.
//!
//! ```
//! use gnss_proto::record::{GpsAlmanac, GpsAlmanacSi};
//!
//! let almanac = GpsAlmanac::from_si(&GpsAlmanacSi { prn: 5.0, week: 2450.0, sqrt_a: 5153.7, ..Default::default() })?;
//! let mut file = Vec::new();
//! gnss_codec::yuma::write(&mut file, &almanac)?;
//! assert!(file.starts_with(b"******** Week 402 almanac for PRN-05 ********\n"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

use std::io::{self, ErrorKind, Write};

use gnss_proto::record::{GpsAlmanac, GpsAlmanacSi};
use gnss_proto::time::full_week;
use gnss_proto::{GpsTime, InvalidValue, Record};

use crate::reading::text::{
    Excerpt, Scientific, TextReader, number, peek_own_line, prn_name, trimmed, whole_number, words,
};
use crate::reading::{Flow, Input, Output, Place};

/// Each line's label as it is written, and the beginning by which its other spellings are known.
const LABELS: [(&str, &str); 13] = [
    ("ID", "id"),
    ("Health", "health"),
    ("Eccentricity", "ecc"),
    ("Time of Applicability(s)", "timeof"),
    ("Orbital Inclination(rad)", "orbital"),
    ("Rate of Right Ascen(r/s)", "rateof"),
    ("SQRT(A)  (m 1/2)", "sqrt"),
    ("Right Ascen at Week(rad)", "rightasc"),
    ("Argument of Perigee(rad)", "argument"),
    ("Mean Anom(rad)", "meananom"),
    ("Af0(s)", "af0"),
    ("Af1(s/s)", "af1"),
    ("week", "week"),
];
const WEEK: usize = LABELS.len() - 1;
/// From the square root of the semi-major axis to the mean anomaly.
const ORBIT: std::ops::Range<usize> = 6..10;

/// The kind of skipped record for which [`is_empty_orbit`] holds.
pub(super) const EMPTY: &str = "empty almanac";

/// Whether these elements are those of an almanac that only fills the place of an absent satellite.
pub(super) fn is_empty_orbit(elements: &[f64]) -> bool {
    elements.iter().all(|&element| element == 0.0)
}

/// Writes one satellite's block. The week is written modulo 1024, as the format has it. An
/// impossible record fails with [`ErrorKind::InvalidInput`], and nothing of it is written.
pub fn write(out: &mut impl Write, almanac: &GpsAlmanac) -> io::Result<()> {
    Record::from(*almanac).validate().map_err(|invalid| io::Error::new(ErrorKind::InvalidInput, invalid))?;
    let (si, week, (e, i)) = (almanac.si(), almanac.week % 1024, GpsAlmanac::reference(almanac.prn));
    let scientific = |value| Scientific { value, decimals: 9, exponent_digits: 3 }.to_string();
    let values = [
        format!("{:02}", almanac.prn),
        format!("{:03}", almanac.health),
        scientific(e + si.e),
        format!("{:.4}", si.toa),
        format!("{:.10}", i + si.delta_i),
        scientific(si.omega_dot),
        format!("{:.6}", si.sqrt_a),
        scientific(si.omega0),
        format!("{:.9}", si.omega),
        scientific(si.m0),
        scientific(si.af0),
        scientific(si.af1),
        week.to_string(),
    ];
    writeln!(out, "******** Week {week} almanac for PRN-{:02} ********", almanac.prn)?;
    for ((label, _), value) in LABELS.iter().zip(values) {
        writeln!(out, "{:27}{}{value}", format!("{label}:"), if value.starts_with('-') { "" } else { " " })?;
    }
    writeln!(out)
}

/// Where the banner of a block begins in `line`.
pub(crate) fn banner_at(line: &[u8]) -> Option<usize> {
    let at = memchr::memchr(b'*', line)?;
    let mut words = words(line[at..].strip_prefix(b"***")?).skip(1);
    (words.next()?.eq_ignore_ascii_case(b"week") && words.any(|word| word.eq_ignore_ascii_case(b"almanac")))
        .then_some(at)
}

pub(crate) fn begins_record(line: &[u8]) -> bool {
    banner_at(trimmed(line)) == Some(0)
}

/// The index of a line's label, and its value.
fn labelled(line: &[u8]) -> Option<(usize, &[u8])> {
    let colon = line.iter().position(|&byte| byte == b':')?;
    let letters = line[..colon].iter().filter(|byte| byte.is_ascii_alphanumeric()).map(u8::to_ascii_lowercase);
    let index = LABELS.iter().position(|(_, key)| letters.clone().take(key.len()).eq(key.bytes()))?;
    Some((index, trimmed(&line[colon + 1..])))
}

/// Reads the blocks of one file.
pub(crate) struct Reader;

impl TextReader for Reader {
    fn read(&mut self, input: &mut Input<'_>, out: &mut Output<'_>) -> Flow {
        loop {
            let line = peek_own_line(input);
            if !begins_record(line) && !matches!(labelled(line), Some((0, _))) {
                return Ok(());
            }
            let (is_banner, length) = (begins_record(line), line.len());
            let banner_week = words(line).nth(2).and_then(whole_number).filter(|_| is_banner);
            let first = input.line();
            input.advance(if is_banner { length } else { 0 });
            let mut block = Block { values: [None; LABELS.len()], fault: None };
            block.read(input, banner_week);
            let name = block.values[0].map_or("a YUMA record".to_owned(), |prn| prn_name(prn as u32));
            let system = block.values[0].map(|prn| GpsAlmanac { prn: prn as u32, ..Default::default() }.sat().system());
            let missing = block.values.iter().position(Option::is_none).map(|index| LABELS[index].0);
            match (block.fault, missing) {
                (Some((line, what)), _) => out.damage(system, Place::Line(line), format_args!("{name}: {what}"))?,
                (_, Some(label)) => {
                    out.damage(system, Place::Line(first), format_args!("{name}: the line \"{label}\" is missing"))?
                }
                _ if is_empty_orbit(&block.values.map(Option::unwrap_or_default)[ORBIT]) => out.skipped(EMPTY),
                _ => out.outcome(
                    system,
                    first,
                    almanac(block.values.map(Option::unwrap_or_default), out.options.reference),
                )?,
            }
        }
    }

    fn resumes_at(&self, line: &[u8]) -> bool {
        // Binary data after the file holds the label by chance.
        begins_record(line) || matches!(labelled(line), Some((0, id)) if number(id).is_some())
    }
}

struct Block {
    values: [Option<f64>; LABELS.len()],
    fault: Option<(u64, String)>,
}

impl Block {
    /// Reads up to the week, or to a line that does not come later in a block than the last did.
    fn read(&mut self, input: &mut Input<'_>, banner_week: Option<u32>) {
        let mut next = 0;
        while next < LABELS.len() {
            let line = peek_own_line(input);
            let Some((index, text)) = labelled(line).filter(|&(index, _)| index >= next) else { return };
            let (value, length) = (number(text), line.len());
            // A week that has lost digits is still a number.
            let is_cut = index == WEEK
                && !line.ends_with(b"\n")
                && banner_week.map(|week| week % 1024) != whole_number(text).map(|week| week % 1024);
            let what = match value {
                _ if is_cut => Some("the week is cut short".to_owned()),
                None => Some(format!("{} is \"{}\", not a number", LABELS[index].0, Excerpt(text))),
                Some(_) => None,
            };
            self.fault = self.fault.take().or(what.map(|what| (input.line(), what)));
            self.values[index] = value;
            input.advance(length);
            next = index + 1;
        }
    }
}

fn almanac(values: [f64; LABELS.len()], reference: GpsTime) -> Result<GpsAlmanac, InvalidValue> {
    let [prn, health, e, toa, i, omega_dot, sqrt_a, omega0, omega, m0, af0, af1, week] = values;
    let (reference_e, reference_i) = GpsAlmanac::reference(prn as u32);
    let (e, delta_i) = (e - reference_e, i - reference_i);
    let si = GpsAlmanacSi { prn, week, toa, sqrt_a, e, delta_i, omega0, omega, m0, omega_dot, af0, af1, health };
    let almanac = GpsAlmanac::from_si(&si)?;
    Ok(GpsAlmanac { week: full_week(almanac.week, 10, reference.week()), ..almanac })
}
