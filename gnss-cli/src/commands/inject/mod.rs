//! `agnss inject`: the main job. The library's run decides; this fetches, opens the port and prints.

mod report;
#[cfg(test)]
mod tests;

use std::time::Duration;

use gnss_assist::Error;
use gnss_assist::run::{FixState, Run, RunOptions, Task, Visit};
use gnss_assist::time::{JudgedClock, Origin, utc_seconds};
use gnss_transport::Injection;
use gnss_transport::inject::{self, Answer};
use serde_json::{Value, json};

use crate::args::{Inject, TimeScale};
use crate::exit::{Done, Result, Stop};
use crate::output::{self, Output};
use crate::receiver::{Receiver, StandIn};
use crate::{json, sources};

/// How long a run that may download waits for another to leave the state.
const LOCK_WAIT: Duration = Duration::from_secs(60);
/// A run that only notes the fix must not hold up a shutdown.
const NOTE_LOCK_WAIT: Duration = Duration::from_secs(5);

pub(crate) fn run(args: &Inject, common: &super::Run) -> Result<Done> {
    let mut run = Run::new(options(args, &common.clock)?, common.clock.clone()).map_err(sources::stop)?;
    let (mut receiver, mut opening) = (None::<Receiver>, None);
    while let Some(task) = run.next_task().map_err(sources::stop)? {
        match task {
            Task::Fetch(download) => {
                // A slow network must not hold the port.
                receiver = None;
                sources::fetch(&mut run, download, &args.selection, &args.network);
            }
            Task::Receiver => match visit(&mut run, &mut receiver, args) {
                Ok(receiver) => opening = Some((receiver.result("inject", json!({})), receiver.label())),
                Err(Stop::Failed(message)) => run.give_up_receiver(Error::Unreachable(message)),
                Err(stop) => return Err(stop),
            },
        }
    }
    drop(receiver);
    sources::advise(&run);
    let (is_complete, completion) = (run.is_complete(), run.finish());
    if let Some((opening, label)) =
        opening.filter(|_| completion.is_ok() || !matches!(run.visit(), Some(Visit::Abandoned)))
    {
        output::report(|out| match common.json {
            true => out.line(json::join(opening, to_json(&run, is_complete))),
            false => print(&run, args, label, out),
        })?;
    }
    match completion {
        Err(error @ Error::TimeInDoubt(_)) => Err(Stop::Failed(format!(
            "{error}: set the clock, give the time with --at, or send the newest records alone with --no-time"
        ))),
        completion => Ok(completion.map_err(sources::stop)?.into()),
    }
}

/// Opens the port if it is not open, and does the run's task on it.
fn visit<'r>(run: &mut Run, receiver: &'r mut Option<Receiver>, args: &Inject) -> Result<&'r Receiver> {
    let receiver = match receiver {
        Some(receiver) => receiver,
        None => receiver.insert(Receiver::open(
            &args.connection,
            StandIn { position: run.position(), tracking: false },
            run.clock(),
        )?),
    };
    receiver.with_progress(|session| run.visit_blocking(session));
    if let Some(Visit::Injected(identity, _)) = run.visit() {
        receiver.note_identity(identity);
    }
    Ok(receiver)
}

fn options(args: &Inject, clock: &JudgedClock) -> Result<RunOptions> {
    let (mut options, unattended) =
        (sources::options(&args.sources, &args.selection, &args.network, clock)?, &args.unattended);
    (options.state, options.receiver) = (unattended.state.clone(), args.connection.receiver.map(Into::into));
    (options.if_needed, options.if_possible) = (unattended.if_needed, unattended.if_possible);
    (options.offline, options.metered, options.note_only) =
        (unattended.offline, unattended.metered, unattended.note_only);
    options.lock_wait = match (unattended.note_only, unattended.offline) {
        (true, _) => NOTE_LOCK_WAIT,
        (_, true) => Duration::ZERO,
        _ => LOCK_WAIT,
    };
    options.max_position_age = Duration::from_secs(u64::from(unattended.max_position_age) * 3600);
    options.remembered_accuracy_m = args.accuracy.position_accuracy;
    let inject = &mut options.inject;
    *inject = args.encoding.options();
    args.accuracy.apply(inject);
    (inject.send_time, inject.verify) = (!args.no_time, !args.no_verify);
    (inject.max_resends, inject.suspend_engine) = (args.resends, args.suspend_engine);
    inject.timeout_ms = args.timeout.as_millis().try_into().unwrap_or(u32::MAX);
    inject.time_scale = match args.time_scale {
        TimeScale::Auto => inject::TimeScale::Auto,
        TimeScale::Utc => inject::TimeScale::Utc,
        TimeScale::Gps => inject::TimeScale::Gps,
    };
    Ok(options)
}

fn print(run: &Run, args: &Inject, label: &str, out: &mut Output) -> Result<()> {
    let Some(Visit::Injected(identity, injection)) = run.visit() else {
        let what = match run.fix_state() {
            Some(FixState::Yes) if args.unattended.note_only => "has a fix to note",
            _ if args.unattended.note_only => "has no fix to note",
            Some(FixState::Yes) if args.unattended.if_needed => "has a fix, so nothing is sent",
            _ => "is sent nothing",
        };
        return out.line(format_args!("receiver  {what}{label}"));
    };
    let baud = identity.baud.map(|baud| format!(" at {baud} baud")).unwrap_or_default();
    out.line(format_args!("receiver  {}{baud}{label}", identity.receiver))?;
    if injection.report.time != Answer::NotSent {
        let clock = run.clock();
        let origin = if clock.origin() == Origin::Stated { "--at".into() } else { clock.origin().to_string() };
        out.line(format_args!("clock     {}, from {origin}", utc_seconds(clock.start(), clock.leap())))?;
    }
    report::print(injection, out)
}

fn to_json(run: &Run, is_complete: bool) -> Value {
    let fix = run.fix_state().map(|state| match state {
        FixState::Yes => "yes",
        FixState::No => "no",
        _ => "unknown",
    });
    let time_source = time_source(run.clock());
    let Some(Visit::Injected(identity, injection)) = run.visit() else {
        let is_needed = matches!(run.visit(), Some(Visit::Abandoned));
        let members = json!({"fix": fix, "complete": is_complete, "needed": is_needed, "time_source": time_source});
        return json::join(json::present(members), report::to_json(&Injection::default()));
    };
    let members = json!({
        "fix": fix,
        "complete": is_complete,
        "needed": true,
        "receiver": identity.receiver.name(),
        "baud": identity.baud,
        "time_source": time_source,
        "time_accuracy_s": run.time_accuracy_ms().map(|ms| f64::from(ms) / 1000.0),
        "position_remembered": run.has_remembered_position().then_some(true),
    });
    json::join(json::present(members), report::to_json(injection))
}

fn time_source(clock: &JudgedClock) -> Option<&'static str> {
    clock.doubt().is_none().then(|| match clock.origin() {
        Origin::Stated => "at",
        Origin::Server => "server",
        Origin::Receiver => "receiver",
        _ => "host",
    })
}
