//! `agnss decode`: all that sources hold, as JSON Lines.

use gnss_codec::source::Item;
use serde_json::json;

use super::Run;
use crate::args::{Decode, Source};
use crate::exit::{Done, Result};
use crate::output::Output;
use crate::{json, sources};

pub(crate) fn run(args: &Decode, run: &Run) -> Result<Done> {
    let mut out = Output::stdout();
    let done = sources::each(&args.sources, |source| {
        // A pipe or a device may be live, and its reader wants each line as it comes.
        let live = !matches!(source, Source::File(path) if path.is_file());
        sources::read(source, &args.network, &run.clock, |item| {
            match item {
                Item::Record(entry) => out.line(json::entry(&entry, run.clock.leap()))?,
                Item::Message(message) => {
                    // Its record, if it has one, follows as an item of its own.
                    let mut lines = json::message(message, run.clock.leap()).skip(message.record.iter().count());
                    lines.try_for_each(|line| out.line(line))?;
                }
                Item::LeapSeconds(count_s) => out.line(json!({"type": "leap-seconds", "leap_s": count_s}))?,
                Item::Ionosphere(model, time) => out.line(json::ionosphere(&model, time, run.clock.leap()))?,
                Item::Utc(utc) => out.line(json::utc(&utc, run.clock.leap()))?,
                Item::Epo(record) => out.line(json::epo(&record, run.clock.leap()))?,
                Item::Problem(problem) => out.line(json::problem(problem))?,
                _ => {}
            }
            if live { out.flush() } else { Ok(()) }
        })
    });
    out.finish().and(done)
}
