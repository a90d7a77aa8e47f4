//! The report of an injection, in words and as JSON.

use gnss_codec::assistance::{Decision, Selection, Subject};
use gnss_proto::{Kind, System};
use gnss_transport::Injection;
use gnss_transport::inject::{Answer, ClockCheck, Engine, Outcome, RecordReport};
use gnss_transport::sky::{Cause, Sighting, SystemSky, Verdict};
use serde_json::{Value, json};

use crate::exit::Result;
use crate::json;
use crate::output::{Output, counted};

pub(super) fn print(Injection { report, records, selection, sky, .. }: &Injection, out: &mut Output) -> Result<()> {
    let is_unchecked = report.acknowledged && report.clock == ClockCheck::Unconfirmed;
    let clock =
        if report.time == Answer::NotSent || is_unchecked { String::new() } else { format!("; {}", report.clock) };
    let scale = if report.sent_gps_time { " as GPS time" } else { "" };
    out.line(format_args!("time      {}{scale}{clock}", report.time.name()))?;
    out.line(format_args!("position  {}", report.position.name()))?;
    if let Some(selection) = selection {
        print_selection(selection, out)?;
    }
    let about_no_satellite = |subject| records.iter().filter(|record| record.subject == subject).count();
    let further = tally([
        (about_no_satellite(Subject::Ionosphere), "ionosphere model"),
        (about_no_satellite(Subject::Utc), "UTC offset"),
        (about_no_satellite(Subject::Parameters), "message of health, ionosphere and UTC"),
        (about_no_satellite(Subject::Database), "entries of a saved database"),
        (records.iter().filter(|record| matches!(record.subject, Subject::Epo(_))).count(), "EPO records"),
        (
            records.iter().filter(|record| matches!(record.subject, Subject::Ano(_))).count(),
            "orbits predicted by u-blox",
        ),
    ]);
    if !further.is_empty() {
        out.line(format_args!("chosen    {further}"))?;
    }
    let unanswered = records.iter().filter(|record| report.acknowledged && record.outcome == Outcome::Sent).count();
    let others = tally([
        (unanswered, "unanswered"),
        (report.superseded, "superseded"),
        (report.refused, "refused"),
        (report.missing, "missing"),
        (report.different, "different"),
        (report.unsupported, "that this receiver cannot load"),
        (report.resent, "resent"),
    ]);
    let verified = match (report.read_back, report.acknowledged) {
        (true, _) => format!("{} verified", report.verified),
        (false, true) => format!("{} accepted", report.accepted),
        (false, false) => "not read back".into(),
    };
    let comma = if others.is_empty() { "" } else { ", " };
    out.line(format_args!("records   {} sent, {verified}{comma}{others}", report.sent))?;
    if let Some(held) = report.held {
        out.line(format_args!("held      it lists {held} of these orbits as assisted, without showing their content"))?;
    }
    print_sky(sky, out)
}

fn print_sky(sky: &[SystemSky], out: &mut Output) -> Result<()> {
    for (index, system) in sky.iter().enumerate() {
        out.line(format_args!("{:<10}{system}", if index == 0 { "sky" } else { "" }))?;
        for Sighting { sat, elevation_deg, azimuth_deg, expected, .. } in
            system.sightings.iter().filter(|one| !one.agrees())
        {
            let ours = format!("{:.0} and {:.0}", expected.elevation_deg, expected.azimuth_deg);
            out.line(format_args!(
                "{:12}{sat} at elevation {elevation_deg} and azimuth {azimuth_deg}, not {ours}",
                ""
            ))?;
        }
    }
    if sky.iter().any(|system| system.verdict == Verdict::Agrees) {
        out.line(format_args!("{:10}angles that agree may come from an almanac that the receiver had before", ""))?;
    }
    Ok(())
}

fn print_selection(selection: &Selection, out: &mut Output) -> Result<()> {
    for kind in [Kind::Ephemeris, Kind::Almanac] {
        let of_kind = || selection.chosen().iter().map(Decision::record).filter(|record| record.kind() == kind);
        let by_system =
            |&system: &System| (of_kind().filter(|record| record.sat().system() == system).count(), system.name());
        if let count @ 1.. = of_kind().count() {
            let systems = tally(System::ALL.iter().map(by_system));
            out.line(format_args!("chosen    {}: {systems}", counted(count, kind.name())))?;
        }
        let predicted = selection.chosen().iter().filter(|one| one.entry.is_predicted() && one.record().kind() == kind);
        match (predicted.count(), kind) {
            (0, _) => {}
            (count, Kind::Ephemeris) => {
                out.line(format_args!("{:10}{count} of them predicted, so a first fix is provisional", ""))?
            }
            (count, Kind::Almanac) => out.line(format_args!("{:10}{count} of them derived from ephemerides", ""))?,
        }
    }
    let omitted = tally(selection.omission_counts().into_iter().map(|(name, count)| (count, name)));
    if omitted.is_empty() { Ok(()) } else { out.line(format_args!("left out  {omitted}")) }
}

/// `2 stale, 1 unhealthy`, without what did not occur.
fn tally<'a>(counts: impl IntoIterator<Item = (usize, &'a str)>) -> String {
    let parts = counts.into_iter().filter(|(count, _)| *count > 0).map(|(count, name)| format!("{count} {name}"));
    parts.collect::<Vec<_>>().join(", ")
}

pub(super) fn to_json(Injection { report, records, selection, sky, .. }: &Injection) -> Value {
    let record = |record: &RecordReport| {
        let field = if let Outcome::Different(difference) = record.outcome { Some(difference.member()) } else { None };
        json::present(json!({
            "type": record.subject.name(),
            "sat": record.subject.sat().map(|sat| sat.to_string()),
            "outcome": record.outcome.name(),
            "field": field,
            "sends": record.sends,
            "predicted": record.predicted.then_some(true),
        }))
    };
    let engine = match report.engine {
        Engine::Untouched => "untouched",
        Engine::Restarted => "restarted",
        _ => "unconfirmed",
    };
    json::present(json!({
        "time": report.time.name().replace(' ', "-"),
        "time_scale": if report.sent_gps_time { "gps" } else { "utc" },
        "position": report.position.name().replace(' ', "-"),
        "clock": report.clock.name(),
        "clock_error_s": report.clock.error_s(),
        "engine": engine,
        "read_back": report.read_back,
        "proof": report.proof().name(),
        "total": report.total,
        "sent": report.sent,
        "predicted": records.iter().filter(|record| record.predicted).count(),
        "verified": report.verified,
        "accepted": report.accepted,
        "held": report.held,
        "superseded": report.superseded,
        "refused": report.refused,
        "missing": report.missing,
        "different": report.different,
        "unsupported": report.unsupported,
        "resent": report.resent,
        "left_out": selection.as_ref().map(Selection::omission_counts).unwrap_or_default(),
        "sky": by_system(sky, |system| system.verdict.name().into()),
        "sky_details": by_system(sky, sky_details),
        "records": records.iter().map(record).collect::<Value>(),
    }))
}

/// An object with a member for each system, or `None` if no sky check was made.
fn by_system(sky: &[SystemSky], member: fn(&SystemSky) -> Value) -> Option<Value> {
    (!sky.is_empty()).then(|| sky.iter().map(|system| (system.system.name().to_lowercase(), member(system))).collect())
}

fn sky_details(sky: &SystemSky) -> Value {
    let rounded = |degrees: f64| (degrees * 10.0).round() / 10.0;
    let sighting = |sighting: &Sighting| {
        json!({
            "sat": sighting.sat.to_string(),
            "agrees": sighting.agrees(),
            "elevation_deg": sighting.elevation_deg,
            "azimuth_deg": sighting.azimuth_deg,
            "expected_elevation_deg": rounded(sighting.expected.elevation_deg),
            "expected_azimuth_deg": rounded(sighting.expected.azimuth_deg),
        })
    };
    let satellites: Value = sky.sightings.iter().map(sighting).collect();
    json::present(json!({"cause": sky.cause.map(Cause::name), "satellites": satellites}))
}
