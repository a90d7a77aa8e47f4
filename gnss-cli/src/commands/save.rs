//! `agnss save`: a receiver's records, as its own messages.

use gnss_transport::Session;
use serde_json::{Value, json};

use super::Run;
use crate::args::Save;
use crate::exit::{Done, Result, Stop};
use crate::output::{self, Output, counted};
use crate::receiver::{Receiver, StandIn};

pub(crate) fn run(args: &Save, run: &Run) -> Result<Done> {
    let path = args.output.as_deref().filter(|path| !output::is_stdout(path));
    if run.json && path.is_none() {
        return Err(Stop::Usage("--json needs -o FILE, since the records would share standard output".into()));
    }
    let mut out = Output::open(path)?;
    let mut receiver = Receiver::open(&args.connection, StandIn { position: None, tracking: true }, &run.clock)?;
    receiver.identify()?;
    let saved = receiver.with_progress(Session::save)?;
    out.write(|out| out.write_all(saved.bytes()))?;
    out.finish()?;
    saved.missed_texts().iter().for_each(|missed| log::warn!("not saved: {missed}"));
    if run.json {
        let missed = saved.missed().iter().map(
            |missed| json!({"type": missed.kind.name(), "sat": missed.sat.to_string(), "reason": missed.reason.name()}),
        );
        let members =
            json!({"messages": saved.messages(), "bytes": saved.bytes().len(), "missed": missed.collect::<Value>()});
        output::report(|out| out.line(receiver.result("save", members)))?;
    } else {
        log::info!("saved {}{}", counted(saved.messages(), "message"), receiver.label());
    }
    Ok(Done::fully_if(saved.missed().is_empty()))
}
