//! The status as text: a screen for a terminal, or one line for a log.

use std::ops::RangeInclusive;

use super::status::{Name, Signal, Status};

const BAR_WIDTHS: RangeInclusive<usize> = 6..=26;
/// The strongest signal that an open sky gives.
const FULL_DBHZ: f64 = 52.0;
const COLUMN_HEAD: &str = "sat  el  az dB-Hz";
/// A column without its bar: the numbers, and the gap to the next.
const NUMBERS_WIDTH: usize = 17;

pub(super) fn line(status: &Status) -> String {
    format!("{}  {}  {}", time(status), fix(status), counts(status))
}

/// At most `height` lines of at most `width` characters, so that the screen never scrolls.
pub(super) fn screen(title: &str, status: &Status, width: usize, height: usize) -> Vec<String> {
    let mut lines = vec![
        title.into(),
        format!("time        {}", time(status)),
        format!("fix         {}", fix(status)),
        format!("satellites  {}", counts(status)),
        String::new(),
    ];
    let (satellites, room) = (status.satellites(), height.saturating_sub(lines.len() + 1).max(1));
    let columns = satellites.len().div_ceil(room).min(width / (NUMBERS_WIDTH + BAR_WIDTHS.start())).max(1);
    let bar_width = (width / columns).saturating_sub(NUMBERS_WIDTH).clamp(*BAR_WIDTHS.start(), *BAR_WIDTHS.end());
    let column_width = NUMBERS_WIDTH + bar_width;
    let mut cells: Vec<_> = satellites
        .iter()
        .map(|(name, signal)| cell(name, signal, status.is_used(name).unwrap_or(status.fix.is_some()), bar_width))
        .collect();
    if cells.len() > columns * room {
        let more = format!("and {} more", cells.len() - (columns * room - 1));
        cells.truncate(columns * room - 1);
        cells.push(more);
    }
    let rows = cells.len().div_ceil(columns);
    let row =
        |cells: &mut dyn Iterator<Item = &str>| cells.map(|cell| format!("{cell:<column_width$}")).collect::<String>();
    lines.push(row(&mut std::iter::repeat_n(COLUMN_HEAD, columns)));
    lines.extend((0..rows).map(|first| row(&mut cells[first..].iter().step_by(rows).map(String::as_str))));
    lines.truncate(height);
    lines.iter().map(|line| line.trim_end().chars().take(width).collect()).collect()
}

fn time(status: &Status) -> String {
    let date = status.date.map(|date| format!("{date} ")).unwrap_or_default();
    let behind =
        if status.weeks_behind > 0 { format!(" ({} weeks behind)", status.weeks_behind) } else { String::new() };
    status.hms.map_or("no time".into(), |(hour, minute, second)| {
        format!("{date}{hour:02}:{minute:02}:{second:02} UTC{behind}")
    })
}

fn fix(status: &Status) -> String {
    let Some(fix) = status.fix else { return if status.is_fix_reported { "no fix" } else { "fix unknown" }.into() };
    let parts = [
        Some(format!("{:.6}, {:.6}", fix.latitude_deg, fix.longitude_deg)),
        status.altitude_m.map(|altitude| format!("{altitude:.1} m")),
        status.speed_m_s.map(|speed| format!("{speed:.1} m/s")),
        status.hdop.map(|hdop| format!("HDOP {hdop:.1}")),
    ];
    parts.into_iter().flatten().collect::<Vec<_>>().join("  ")
}

fn counts(status: &Status) -> String {
    let satellites = status.satellites();
    let used: Option<usize> = satellites.keys().map(|name| status.is_used(name).map(usize::from)).sum();
    let used = used.map(|used| format!("{used} used of ")).unwrap_or_default();
    format!("{used}{} in view; {} messages, {} damaged", satellites.len(), status.messages, status.damaged)
}

/// The bar is solid if there is a fix, unless that is known not to use the satellite.
fn cell(name: &Name, signal: &Signal, used: bool, bar_width: usize) -> String {
    let name = name.map_or_else(|number| number.to_string(), |sat| sat.to_string());
    let [elevation, azimuth, cn0] = [signal.elevation_deg, signal.azimuth_deg, signal.cn0_dbhz]
        .map(|value| value.map_or("-".into(), |value| format!("{value:.0}")));
    let length = (signal.cn0_dbhz.unwrap_or(0.0) / FULL_DBHZ * bar_width as f64).round() as usize;
    let bar = if used { "#" } else { "-" }.repeat(length.min(bar_width));
    format!("{name:<3} {elevation:>3} {azimuth:>3} {cn0:>2} {bar}")
}

#[cfg(test)]
mod tests {
    use std::time::{Duration, Instant};

    use gnss_codec::nmea::Message;
    use gnss_codec::sentence::Sentence;

    use super::*;

    fn note(status: &mut Status, line: &str, now: Instant) {
        status.note_nmea(&Message::parse(&Sentence::parse(line.as_bytes()).unwrap()).unwrap().unwrap(), now);
    }

    #[test]
    fn a_crowded_sky_fits_any_terminal_and_says_what_is_hidden() {
        let (mut status, now) = (Status::default(), Instant::now());
        (1..=32).for_each(|prn| note(&mut status, &format!("$GPGSV,1,1,01,{prn},40,100,35"), now));
        for (width, height) in [(0, 0), (20, 3), (80, 24), (200, 12)] {
            let lines = screen("port", &status, width, height);
            assert!(lines.len() <= height && lines.iter().all(|line| line.len() <= width));
        }
        assert!(screen("port", &status, 80, 24).concat().contains("G32"));
        assert_eq!(screen("port", &status, 40, 17).last().unwrap(), "and 22 more");
    }

    #[test]
    fn a_satellite_shows_its_strongest_signal_until_it_is_no_longer_heard() {
        let (mut status, now) = (Status::default(), Instant::now());
        note(&mut status, "$GPGSV,1,1,01,12,40,100,39,1", now);
        note(&mut status, "$GPGSV,1,1,01,12,,,30,8", now);
        assert_eq!(screen("port", &status, 80, 24)[6..], [format!("G12  40 100 39 {}", "-".repeat(20))]);
        status.forget_old(now + Duration::from_secs(7));
        assert!(status.satellites().is_empty());
    }
}
