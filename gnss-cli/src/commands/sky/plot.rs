//! The sky plot, as SVG. Its only texts are numbers and the model's own names.

use std::f64::consts::TAU;
use std::io::{self, Write};

use gnss_assist::time::utc_seconds;
use gnss_codec::assistance::{Decision, Selection};
use gnss_proto::{Kind, LookAngles, Position, Sat, System};

type Point = (f64, f64);

const CENTRE: Point = (330.0, 330.0);
const HORIZON_RADIUS: f64 = 270.0;
/// The rim of the plot. A satellite below it is not drawn.
const LOWEST_DEG: f64 = -5.0;
const LABEL_SIZE: Point = (28.0, 13.0);
const MARKER_SIZE: Point = (13.0, 13.0);
const LEGEND_X: f64 = 676.0;
const RINGS_DEG: [f64; 3] = [0.0, 30.0, 60.0];

// The plot brings its own background, so that it reads the same on a light page and a dark one.
const BACKGROUND: &str = "#0f1724";
const SKY: &str = "#1b283e";
const GRID: &str = "#3b4a63";
const FAINT: &str = "#93a1b7";
const TEXT: &str = "#e8edf5";

/// A colour and an outline, so that colour alone never tells systems apart.
fn style(system: System) -> (&'static str, &'static str) {
    match system {
        System::Gps => ("#5cb8ff", "M-5.5 0a5.5 5.5 0 1 0 11 0a5.5 5.5 0 1 0-11 0z"),
        System::Glonass => ("#ff8a73", "M-5-5h10v10h-10z"),
        System::Galileo => ("#5fdba7", "M0-7l7 7l-7 7l-7-7z"),
        System::Beidou => ("#ffd45c", "M0-7l6.5 12h-13z"),
        _ => ("#d3a6ff", "M0 7l6.5-12h-13z"),
    }
}

struct Mark {
    sat: Sat,
    at: Point,
    sent: bool,
    predicted: bool,
}

pub(super) fn draw(selection: &Selection, position: &Position, out: &mut dyn Write) -> io::Result<()> {
    let marks = marks(selection.decisions());
    let time = utc_seconds(selection.criteria().at, &selection.criteria().leap);
    writeln!(
        out,
        r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 900 660" width="900" height="660" role="img" font-family="Helvetica, Arial, sans-serif" font-size="14" fill="{TEXT}">
<title>The sky at {time}</title>
<rect width="900" height="660" rx="12" fill="{BACKGROUND}"/>"#
    )?;
    grid(out)?;
    for (mark, label) in marks.iter().zip(place_labels(&marks)) {
        marker(mark.sat.system(), mark.at, mark.sent, out)?;
        if mark.predicted {
            prediction_ring(mark.at, out)?;
        }
        let colour = if mark.sent { style(mark.sat.system()).0 } else { FAINT };
        // The outline keeps the grid from striking through.
        let outline = format!(r#"stroke="{SKY}" stroke-width="4" stroke-linejoin="round" paint-order="stroke""#);
        text(label, &format!(r#"font-size="13" text-anchor="middle" fill="{colour}" {outline}"#), mark.sat, out)?;
    }
    let side =
        |degrees: f64, letters: [char; 2]| format!("{:.2}° {}", degrees.abs(), letters[usize::from(degrees < 0.0)]);
    let place =
        format!("{}, {}", side(position.latitude_deg(), ['N', 'S']), side(position.longitude_deg(), ['E', 'W']));
    text((LEGEND_X, 62.0), r#"font-size="20" font-weight="bold""#, "What is sent", out)?;
    text((LEGEND_X, 92.0), &format!(r#"fill="{FAINT}""#), time, out)?;
    text((LEGEND_X, 114.0), &format!(r#"fill="{FAINT}""#), place, out)?;
    legend(selection, out)?;
    writeln!(out, "</svg>")
}

/// One for each satellite: its ephemeris if it has one, since an almanac is sent wherever it stands.
fn marks(decisions: &[Decision]) -> Vec<Mark> {
    let mut seen: Vec<_> = decisions.iter().filter_map(|decision| Some((decision, decision.look?))).collect();
    seen.sort_by_key(|(decision, _)| (decision.record().sat(), decision.record().kind()));
    seen.dedup_by_key(|(decision, _)| decision.record().sat());
    seen.retain(|(_, look)| look.elevation_deg >= LOWEST_DEG);
    let mark = |(decision, look): (&Decision, LookAngles)| Mark {
        sat: decision.record().sat(),
        at: project(look.elevation_deg, look.azimuth_deg),
        sent: decision.omitted.is_none(),
        predicted: decision.entry.is_predicted(),
    };
    seen.into_iter().map(mark).collect()
}

fn radius(elevation_deg: f64) -> f64 {
    HORIZON_RADIUS * (90.0 - elevation_deg) / 90.0
}

/// North is up and east is right, as on a map.
fn project(elevation_deg: f64, azimuth_deg: f64) -> Point {
    let (sin, cos) = azimuth_deg.to_radians().sin_cos();
    (CENTRE.0 + radius(elevation_deg) * sin, CENTRE.1 - radius(elevation_deg) * cos)
}

fn ring_label(elevation_deg: f64) -> Point {
    (CENTRE.0 + 16.0, CENTRE.1 - radius(elevation_deg) + 11.0)
}

fn grid(out: &mut dyn Write) -> io::Result<()> {
    let mut circle = |elevation_deg, paint: &str| {
        writeln!(out, r#"<circle cx="{}" cy="{}" r="{:.0}" {paint}/>"#, CENTRE.0, CENTRE.1, radius(elevation_deg))
    };
    circle(LOWEST_DEG, r##"fill="#151f30""##)?;
    circle(0.0, &format!(r#"fill="{SKY}" stroke="{FAINT}""#))?;
    RINGS_DEG[1..].iter().try_for_each(|&ring| circle(ring, &format!(r#"fill="none" stroke="{GRID}""#)))?;
    for azimuth_deg in [0.0, 45.0, 90.0, 135.0] {
        let (from, to) = (project(0.0, azimuth_deg), project(0.0, azimuth_deg + 180.0));
        writeln!(out, r#"<path d="M{:.1} {:.1}L{:.1} {:.1}" stroke="{GRID}"/>"#, from.0, from.1, to.0, to.1)?;
    }
    for ring in RINGS_DEG {
        text(
            ring_label(ring),
            &format!(r#"font-size="11" text-anchor="middle" fill="{FAINT}""#),
            format!("{ring}°"),
            out,
        )?;
    }
    for (letter, azimuth_deg) in [('N', 0.0), ('E', 90.0), ('S', 180.0), ('W', 270.0)] {
        text(project(-13.5, azimuth_deg), r#"font-size="16" font-weight="bold" text-anchor="middle""#, letter, out)?;
    }
    Ok(())
}

/// Puts each label on the side of its marker where it covers least.
fn place_labels(marks: &[Mark]) -> Vec<Point> {
    let mut taken: Vec<_> = marks.iter().map(|mark| (mark.at, MARKER_SIZE)).collect();
    taken.extend(RINGS_DEG.map(|ring| (ring_label(ring), LABEL_SIZE)));
    let place = |mark: &Mark| {
        let sides = [0, 4, 2, 6, 1, 3, 5, 7].map(|eighth| {
            let (sin, cos) = (f64::from(eighth) * TAU / 8.0).sin_cos();
            (mark.at.0 + 23.0 * cos, mark.at.1 + 16.0 * sin)
        });
        let covered = |side: &Point| {
            let overlap = |apart: f64, sizes: f64| (sizes / 2.0 - apart.abs()).max(0.0);
            let area = |(at, size): &(Point, Point)| {
                overlap(at.0 - side.0, size.0 + LABEL_SIZE.0) * overlap(at.1 - side.1, size.1 + LABEL_SIZE.1)
            };
            taken.iter().map(area).sum::<f64>()
        };
        let best = sides.into_iter().min_by(|a, b| covered(a).total_cmp(&covered(b))).unwrap_or(mark.at);
        taken.push((best, LABEL_SIZE));
        best
    };
    marks.iter().map(place).collect()
}

fn legend(selection: &Selection, out: &mut dyn Write) -> io::Result<()> {
    let mut y = 122.0;
    for (kind, title) in [(Kind::Ephemeris, "Ephemerides"), (Kind::Almanac, "Almanacs")] {
        let of_kind = || selection.decisions().iter().filter(|decision| decision.record().kind() == kind);
        if of_kind().next().is_none() {
            continue;
        }
        y += 32.0;
        text((LEGEND_X, y), r#"font-weight="bold""#, title, out)?;
        for &system in System::ALL {
            let known = || of_kind().filter(|decision| decision.record().sat().system() == system);
            let (sent, known) = (known().filter(|decision| decision.omitted.is_none()).count(), known().count());
            if known > 0 {
                y += 24.0;
                marker(system, (LEGEND_X + 7.0, y), sent > 0, out)?;
                text((LEGEND_X + 24.0, y), "", system, out)?;
                text((LEGEND_X + 184.0, y), r#"text-anchor="end""#, format!("{sent} of {known}"), out)?;
            }
        }
        if let count @ 1.. =
            of_kind().filter(|decision| decision.entry.is_predicted() && decision.omitted.is_none()).count()
        {
            y += 24.0;
            prediction_ring((LEGEND_X + 7.0, y), out)?;
            text((LEGEND_X + 24.0, y), "", if kind == Kind::Ephemeris { "Predicted" } else { "Derived" }, out)?;
            text((LEGEND_X + 184.0, y), r#"text-anchor="end""#, count, out)?;
        }
        y += 4.0;
    }
    let left_out = selection.omission_counts();
    if !left_out.is_empty() {
        y += 32.0;
        text((LEGEND_X, y), r#"font-weight="bold""#, "Left out", out)?;
    }
    // The table has them all, should there be too many for the room above the notes.
    let rows = (1..).map(|row| y + 2.0 + 20.0 * f64::from(row)).take_while(|&y| y < 580.0);
    for ((reason, count), y) in left_out.into_iter().zip(rows) {
        text((LEGEND_X, y), "", reason.replace('-', " "), out)?;
        text((LEGEND_X + 184.0, y), r#"text-anchor="end""#, count, out)?;
    }
    let notes = ["Filled: sent. Hollow: left out.", "Rings: elevation. The rim is", "5° below the horizon."];
    let mut lines = notes.iter().zip([600.0, 618.0, 636.0]);
    lines.try_for_each(|(note, y)| text((LEGEND_X, y), &format!(r#"font-size="13" fill="{FAINT}""#), note, out))
}

fn marker(system: System, (x, y): Point, filled: bool, out: &mut dyn Write) -> io::Result<()> {
    let (colour, outline) = style(system);
    let (fill, stroke) = if filled { (colour, BACKGROUND) } else { ("none", colour) };
    writeln!(out, r#"<path transform="translate({x:.1} {y:.1})" d="{outline}" fill="{fill}" stroke="{stroke}"/>"#)
}

/// Goes round the marker of a record that no satellite broadcast.
fn prediction_ring((x, y): Point, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, r#"<circle cx="{x:.1}" cy="{y:.1}" r="9" fill="none" stroke="{TEXT}" stroke-dasharray="2.5 2.2"/>"#)
}

/// `y` is the middle of the line.
fn text((x, y): Point, attributes: &str, content: impl std::fmt::Display, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, r#"<text x="{x:.1}" y="{y:.1}" dy=".35em" {attributes}>{content}</text>"#)
}
