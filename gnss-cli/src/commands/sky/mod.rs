//! `agnss sky`: what would be sent, and what is left out and why.

mod plot;

use std::path::Path;

use gnss_assist::Options;
use gnss_codec::assistance::{Batch, Decision, Subject};
use serde_json::json;

use super::{Run, encode};
use crate::args::Sky;
use crate::exit::{Done, Result, Stop};
use crate::output::{self, Output};
use crate::{json, sources};

pub(crate) fn run(args: &Sky, run: &Run) -> Result<Done> {
    let extension = args.output.as_deref().and_then(Path::extension).unwrap_or_default();
    if ["png", "jpg", "jpeg", "gif", "pdf"].iter().any(|other| extension.eq_ignore_ascii_case(other)) {
        return Err(Stop::Usage("the plot is drawn as SVG only: give -o a name that ends in .svg".into()));
    }
    // A receiver that takes no orbits is wrong usage, which is told before any download.
    encode::target(args.receiver, &Options::default())?;
    let gathered =
        sources::gather(&args.sources, &args.selection, &args.network, Some(args.receiver.into()), &run.clock)?;
    let (set, done) = sources::set_of(gathered)?;
    let batch = set.batch_at(args.receiver.into(), &Options::default(), set.criteria().at)?;
    if let Some((path, position)) = args.output.as_deref().zip(args.selection.position) {
        // A plot of nothing must not replace a good one.
        if batch.selection.require_records().is_ok() {
            let mut out = Output::open(Some(path))?;
            out.write(|out| plot::draw(&batch.selection, &position, out))?;
            out.finish()?;
        }
    }
    if !args.output.as_deref().is_some_and(output::is_stdout) {
        output::report(|out| if run.json { lines(&batch, out) } else { table(&batch, out) })?;
    }
    // A warning may say what this receiver needs instead.
    batch.require_content().inspect_err(|_| batch.warnings.iter().for_each(|warning| log::warn!("{warning}")))?;
    Ok(done)
}

/// What the messages carry that are no record, such as the ionosphere or EPO.
fn other_data(batch: &Batch) -> impl Iterator<Item = Subject> {
    batch
        .messages
        .iter()
        .map(|message| message.subject)
        .filter(|subject| !matches!(subject, Subject::Record(..) | Subject::Response))
}

fn lines(batch: &Batch, out: &mut Output) -> Result<()> {
    let leap = &batch.selection.criteria().leap;
    batch.selection.decisions().iter().try_for_each(|decision| out.line(json::decision(decision, leap)))?;
    other_data(batch).try_for_each(|subject| {
        let sat = subject.sat().map(|sat| sat.to_string());
        let predicted = batch.selection.is_predicted(subject).then_some(true);
        out.line(json::present(json!({"type": subject.name(), "sat": sat, "send": true, "predicted": predicted})))
    })
}

fn table(batch: &Batch, out: &mut Output) -> Result<()> {
    let selection = &batch.selection;
    out.line("sat  record     elevation  azimuth       age  decision")?;
    for decision @ Decision { entry, omitted, age_s, look, .. } in selection.decisions() {
        let angles = look.map(|look| [look.elevation_deg, look.azimuth_deg].map(|angle| format!("{angle:.1}")));
        let [elevation, azimuth] = angles.unwrap_or(["-".into(), "-".into()]);
        let verdict = omitted.map_or("send".into(), |reason| format!("left out, {reason}"));
        let (sat, kind, age) = (entry.record().sat(), entry.record().kind().name(), age(*age_s));
        out.line(format_args!(
            "{sat}  {kind:<9}  {elevation:>9}  {azimuth:>7}  {age:>8}  {verdict}{}",
            origin(decision)
        ))?;
    }
    for subject in other_data(batch) {
        let sat = subject.sat().map_or("-".into(), |sat| sat.to_string());
        let origin = if selection.is_predicted(subject) { "; predicted" } else { "" };
        out.line(format_args!("{sat:<3}  {:<10} {:>9}  {:>7}  {:>8}  send{origin}", subject.name(), "-", "-", "-"))?;
    }
    let sent = selection.chosen().len() + other_data(batch).count();
    let left_out = selection.decisions().len() - selection.chosen().len();
    let predicted = selection.chosen().iter().filter(|decision| decision.entry.is_predicted()).count()
        + other_data(batch).filter(|&subject| selection.is_predicted(subject)).count();
    let predicted = if predicted > 0 { format!(" ({predicted} predicted or derived)") } else { String::new() };
    out.line(format_args!("{sent} to send{predicted}, {left_out} left out"))
}

/// The note that marks a predicted or derived record in the table.
fn origin(decision: &Decision) -> String {
    match decision.prediction.map(|prediction| (age(prediction.ahead_s), prediction.accuracy_m)) {
        Some((ahead, Some(accuracy_m))) => format!("; predicted {ahead} ahead, accuracy {accuracy_m:.0} m"),
        Some((ahead, None)) => format!("; derived from an ephemeris {ahead} old"),
        None if decision.entry.is_predicted() => "; predicted".into(),
        None => String::new(),
    }
}

fn age(seconds: i64) -> String {
    match seconds.abs() {
        ..36_000 => format!("{} min", seconds / 60),
        36_000..172_800 => format!("{} h", seconds / 3600),
        _ => format!("{} days", seconds / 86_400),
    }
}
