//! The almanacs of the GLONASS information centre: `.agl` for GLONASS and `.agp` for GPS. Each
//! satellite has three lines: when it was received, then two of numbers. Angles are in semicircles.

use std::error::Error;
use std::f64::consts::PI;
use std::ops::Range;

use gnss_proto::record::{GlonassAlmanac, GlonassAlmanacSi, GpsAlmanac, GpsAlmanacSi};
use gnss_proto::time::{Date, GlonassTime, full_week};
use gnss_proto::{GpsTime, Record, System};

use super::yuma::{EMPTY, is_empty_orbit};
use crate::reading::text::{
    TextReader, is_filler, number, numbers, peek_own_line, stops_before_exponent, whole_number, words,
};
use crate::reading::{Flow, Input, Output, Place};

/// Day, month, year and second of the day, perhaps with a remark.
pub(crate) fn begins_record(line: &[u8]) -> bool {
    let mut words = words(line).map(whole_number);
    let fields = [(); 4].map(|()| words.next().flatten());
    matches!(fields, [Some(1..=31), Some(1..=12), Some(1980..=9999), Some(..=86_400)])
}

pub(crate) fn is_second_line(line: &[u8]) -> bool {
    Second::read(line).is_some()
}

enum Second {
    Glonass([f64; 10]),
    Gps([f64; 11]),
}

impl Second {
    fn read(line: &[u8]) -> Option<Self> {
        // No orbit depends on GLONASS's two time offsets, or on GPS's second of the day.
        numbers_or_fillers(line, 7..9).map(Self::Glonass).or_else(|| numbers_or_fillers(line, 7..8).map(Self::Gps))
    }

    fn satellite(&self) -> (System, u8) {
        match self {
            Self::Glonass([slot, ..]) => (System::Glonass, *slot as u8),
            Self::Gps([prn, ..]) => (System::Gps, *prn as u8),
        }
    }
}

/// The `N` numbers of a line. A filler reads as 0 in the `incidental` places.
fn numbers_or_fillers<const N: usize>(line: &[u8], incidental: Range<usize>) -> Option<[f64; N]> {
    let (mut words, mut values) = (words(line), [0.0; N]);
    for (index, value) in values.iter_mut().enumerate() {
        let word = words.next()?;
        *value = if incidental.contains(&index) && is_filler(word) { 0.0 } else { number(word)? };
    }
    words.next().is_none().then_some(values)
}

pub(crate) struct Reader;

impl TextReader for Reader {
    fn read(&mut self, input: &mut Input<'_>, out: &mut Output<'_>) -> Flow {
        loop {
            let line = peek_own_line(input);
            if !begins_record(line) {
                return Ok(());
            }
            let (length, first) = (line.len(), input.line());
            input.advance(length);

            let line = peek_own_line(input);
            let Some(second) = Second::read(line) else {
                out.problem(Place::Line(first), "the second line of the almanac record is missing or damaged")?;
                continue;
            };
            let length = line.len();
            input.advance(length);

            let (system, number) = second.satellite();
            let line = peek_own_line(input);
            let Some(third) = numbers(line).filter(|_| !stops_before_exponent(line)) else {
                let what = "the third line of the almanac record is missing or damaged";
                out.damage(Some(system), Place::Line(first), format_args!("{}{number:02}: {what}", system.letter()))?;
                continue;
            };
            let length = line.len();
            input.advance(length);
            match second {
                _ if is_empty_orbit(&third) => out.skipped(EMPTY),
                Second::Glonass(second) => out.outcome(Some(system), first, glonass(second, third))?,
                Second::Gps(second) => out.outcome(Some(system), first, gps(second, third))?,
            }
        }
    }

    fn resumes_at(&self, line: &[u8]) -> bool {
        begins_record(line)
    }
}

fn glonass(second: [f64; 10], third: [f64; 6]) -> Result<Record, Box<dyn Error>> {
    let [slot, channel, healthy, day, month, year, t_lambda, tau_c, _, tau] = second;
    let [lambda, delta_i, omega, e, delta_t, delta_t_dot] = third;
    let [lambda, delta_i, omega] = [lambda, delta_i, omega].map(|angle| angle * PI);
    let (n4, na, _) = GlonassTime::from_date(Date::new(year as u32, month as u32, day as u32)?, 0).to_cycle();
    #[rustfmt::skip]
    let si = GlonassAlmanacSi {
        slot, t_lambda, lambda, delta_i, e, omega, delta_t, delta_t_dot, tau,
        // The broadcast holds up to a second. The offset is incidental, so a greater one reads as unknown.
        tau_c: if tau_c.abs() < 1.0 { tau_c } else { 0.0 },
        // Older files have the broadcast H_n, where 25 to 31 stand for -7 to -1.
        channel: if channel > 24.0 { channel - 32.0 } else { channel },
        n4: n4.into(),
        na: na.into(),
        m: 0.0,
        health: if healthy == 1.0 { 0.0 } else { 1.0 },
    };
    Ok(GlonassAlmanac::from_si(&si)?.into())
}

fn gps(second: [f64; 11], third: [f64; 6]) -> Result<Record, Box<dyn Error>> {
    let [prn, health, week, toa, day, month, year, _, af0, af1, omega_dot] = second;
    let [omega0, i, omega, e, sqrt_a, m0] = third;
    let [omega_dot, omega0, i, omega, m0] = [omega_dot, omega0, i, omega, m0].map(|angle| angle * PI);
    let delta_i = i - GpsAlmanac::reference(prn as u32).1;
    // The date serves only to complete a week of 10 bits.
    let week = match week as u32 {
        full @ 1024.. => full,
        short => full_week(short, 10, GpsTime::from_date(Date::new(year as u32, month as u32, day as u32)?, 0).week()),
    };
    let week = week.into();
    let si = GpsAlmanacSi { prn, week, toa, sqrt_a, e, delta_i, omega0, omega, m0, omega_dot, af0, af1, health };
    Ok(GpsAlmanac::from_si(&si)?.into())
}
