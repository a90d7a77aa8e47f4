//! `agnss compare`: two sources, field by field.

use gnss_assist::time::utc_seconds;
use gnss_codec::assistance::Entry;
use gnss_codec::compare::{Comparison, Difference, Pair};
use gnss_codec::source::Item;
use serde_json::{Value, json};

use super::Run;
use crate::args::{Compare, Source};
use crate::exit::{Done, Result, Stop};
use crate::output::{self, counted};
use crate::sources;

pub(crate) fn run(args: &Compare, run: &Run) -> Result<Done> {
    let mut comparison = Comparison::new(*run.clock.leap());
    let mut read = |source: &Source, add: fn(&mut Comparison, Entry)| {
        sources::read(source, &args.network, &run.clock, |item| {
            match item {
                Item::Record(entry) if args.filter.systems.contains(entry.record().sat().system()) => {
                    add(&mut comparison, entry);
                }
                _ => {}
            }
            Ok(())
        })
    };
    let done = read(&args.first, Comparison::add_first)?.max(read(&args.second, Comparison::add_second)?);
    let report = comparison.report();
    let (pairs, only_a, only_b) = (report.pairs.len(), report.only_first, report.only_second);
    let differ = report.pairs.iter().filter(|pair| !pair.agrees()).count();
    output::report(|out| {
        for pair in &report.pairs {
            let epoch = utc_seconds(pair.epoch, run.clock.leap());
            if run.json {
                out.line(pair_json(pair, epoch.to_string()))?;
                continue;
            }
            for difference in &pair.differences {
                let note = if difference.incidental { " (incidental)" } else { "" };
                out.line(format_args!("{} {} {epoch}  {difference}{note}", pair.sat, pair.kind))?;
            }
        }
        let agree = pairs - differ;
        if run.json {
            out.line(json!({"type": "summary", "agree": agree, "differ": differ, "only_a": only_a, "only_b": only_b}))
        } else {
            let compared = counted(pairs, "record");
            out.line(format_args!(
                "{compared} compared: {agree} agree, {differ} differ; {only_a} only in A, {only_b} only in B"
            ))
        }
    })?;
    if pairs == 0 {
        return Err(Stop::failed("the sources have no record of the same satellite and epoch"));
    }
    if report.not_compared > 0 {
        log::warn!(
            "{}: {} not compared: too many versions of one epoch",
            args.first,
            counted(report.not_compared, "record")
        );
    }
    Ok(done.max(Done::fully_if(differ + report.not_compared == 0)))
}

fn pair_json(pair: &Pair, epoch: String) -> Value {
    let difference =
        |one: &Difference| json!({"field": one.field, "a": one.first, "b": one.second, "incidental": one.incidental});
    json!({
        "type": pair.kind.name(),
        "sat": pair.sat.to_string(),
        "epoch": epoch,
        "agree": pair.agrees(),
        "differences": pair.differences.iter().map(difference).collect::<Value>(),
    })
}
