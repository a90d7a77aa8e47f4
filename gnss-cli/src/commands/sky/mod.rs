//! `agnss sky`: what would be sent, and what is left out and why.

mod plot;

use std::path::Path;

use gnss_codec::assistance::targets::Teseo;
use gnss_codec::assistance::{Decision, Selection};

use super::Run;
use crate::args::Sky;
use crate::exit::{Done, Result, Stop};
use crate::output::{self, Output};
use crate::{json, sources};

pub(crate) fn run(args: &Sky, run: &Run) -> Result<Done> {
    let extension = args.output.as_deref().and_then(Path::extension).unwrap_or_default();
    if ["png", "jpg", "jpeg", "gif", "pdf"].iter().any(|other| extension.eq_ignore_ascii_case(other)) {
        return Err(Stop::Usage("the plot is drawn as SVG only: give -o a name that ends in .svg".into()));
    }
    let (assistance, done) = sources::load(&args.sources, &args.selection, &args.network, &run.clock)?;
    let mut selection = assistance.select_at(assistance.criteria().at);
    Teseo::default().pack(&mut selection);
    if let Some((path, position)) = args.output.as_deref().zip(args.selection.position) {
        // A plot of nothing must not replace a good one.
        if selection.require_records().is_ok() {
            let mut out = Output::open(Some(path))?;
            out.write(|out| plot::draw(&selection, &position, out))?;
            out.finish()?;
        }
    }
    if !args.output.as_deref().is_some_and(output::is_stdout) {
        output::report(|out| if run.json { lines(&selection, out) } else { table(&selection, out) })?;
    }
    selection.require_records()?;
    Ok(done)
}

fn lines(selection: &Selection, out: &mut Output) -> Result<()> {
    selection.decisions().iter().try_for_each(|decision| out.line(json::decision(decision, &selection.criteria().leap)))
}

fn table(selection: &Selection, out: &mut Output) -> Result<()> {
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
    let sent = selection.chosen().len();
    let predicted = selection.chosen().iter().filter(|decision| decision.entry.is_predicted()).count();
    let predicted = if predicted > 0 { format!(" ({predicted} predicted or derived)") } else { String::new() };
    out.line(format_args!("{sent} to send{predicted}, {} left out", selection.decisions().len() - sent))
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
