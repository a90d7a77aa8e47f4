//! `agnss inject`: the main job.

mod preparation;
mod report;
#[cfg(test)]
mod tests;

use gnss_transport::inject::{self, Answer, Options};
use gnss_transport::link::Link;
use gnss_transport::{ErrorKind, Identity, Injection, Session};
use serde_json::{Value, json};

use self::preparation::{FixState, Preparation};
use super::Run;
use crate::args::{Inject, TimeScale, remembered_accuracy_m};
use crate::clock::{Clock, utc_seconds};
use crate::exit::{Done, Result, Stop};
use crate::json;
use crate::output::{self, Output};
use crate::receiver::{Receiver, StandIn};

/// What happened while the port was open.
enum Visit {
    /// With `--if-needed`, the receiver has a fix.
    NotNeeded,
    /// `injection` says how far it came, even if `result` is an error.
    Injected { identity: Identity, injection: Box<Injection>, result: Result<bool, gnss_assist::Error> },
}

/// The sources are dealt with before the port is opened, and the state after it is closed.
pub(crate) fn run(args: &Inject, run: &Run) -> Result<Done> {
    let mut preparation = Preparation::new(args, run.clock)?;
    let stand_in = StandIn { position: preparation.position, tracking: false };
    let visited = Receiver::open(&args.connection, stand_in, &preparation.clock).and_then(|mut receiver| {
        let visit = receiver.with_progress(|session| visit(session, &mut preparation, args))?;
        if let Visit::Injected { .. } = visit {
            receiver.identify()?;
        }
        Ok((visit, receiver.result("inject", json!({})), receiver.label()))
    });
    // With `--if-needed`, a fix may have corrected the time. The downloads are then fetched again for it.
    preparation.refresh()?;
    let (clock, failure) = (preparation.clock, preparation.failure().map(Stop::failed));
    let has_position_from_state = preparation.position_age_s().is_some();
    let fix = json!({"fix": preparation.fix_state.map(FixState::name)});
    let done = preparation.finish();

    let result = visited.and_then(|(visit, opening, label)| {
        let has_failed = failure.is_some();
        output::report(|out| match run.json {
            true => out.line(json::join(
                json::join(opening, fix),
                to_json(&visit, &clock, has_position_from_state, has_failed),
            )),
            false => print(&visit, &clock, label, out),
        })?;
        match visit {
            Visit::NotNeeded => Ok(None),
            Visit::Injected { result, .. } => Ok(Some(result?)),
        }
    });
    match (result, failure) {
        (Ok(Some(_)), Some(failure)) => Err(failure),
        (result, failure) => {
            if let Some(Stop::Failed(message)) = failure {
                log::error!("{message}");
            }
            Ok(done.max(Done::fully_if(result?.unwrap_or(true))))
        }
    }
}

fn visit<L: Link>(session: &mut Session<L>, preparation: &mut Preparation, args: &Inject) -> Result<Visit> {
    if preparation.wants_fix() {
        match session.fix() {
            Ok(Some(fix)) => {
                preparation.fix_state = Some(FixState::Yes);
                preparation.note(&fix);
                if args.unattended.if_needed {
                    return Ok(Visit::NotNeeded);
                }
                preparation.refresh()?;
            }
            Ok(None) => preparation.fix_state = Some(FixState::No),
            Err(error) if error.kind() == ErrorKind::TimedOut => {
                preparation.fix_state = Some(FixState::Unknown);
                log::warn!("cannot tell whether the receiver has a fix, so it is treated as having none: {error}");
            }
            Err(error) => return Err(error.into()),
        }
    }
    preparation.require_time()?;
    if args.no_time && preparation.assistance().is_none() {
        return Err(Stop::failed("without records, --no-time leaves nothing to send"));
    }
    let identity = session.identify()?.clone();
    let mut options = options(args, &preparation.clock, preparation.position_age_s());
    options.position = preparation.position.filter(|_| !args.no_time);
    let result = preparation.set().inject_with(session, &options).map(|report| report.is_complete());
    Ok(Visit::Injected { identity, injection: session.last_injection().clone().into(), result })
}

fn print(visit: &Visit, clock: &Clock, label: &str, out: &mut Output) -> Result<()> {
    let Visit::Injected { identity, injection, .. } = visit else {
        return out.line(format_args!("receiver  has a fix, so nothing is sent{label}"));
    };
    let baud = identity.baud.map(|baud| format!(" at {baud} baud")).unwrap_or_default();
    out.line(format_args!("receiver  {}{baud}{label}", identity.receiver))?;
    if injection.report.time != Answer::NotSent {
        let start = utc_seconds(clock.criteria().at, &clock.leap);
        out.line(format_args!("clock     {start}, from {}", clock.origin().words()))?;
    }
    report::print(injection, out)
}

fn to_json(visit: &Visit, clock: &Clock, has_position_from_state: bool, has_failed: bool) -> Value {
    let time_source = clock.doubt().is_none().then(|| clock.origin().name());
    let Visit::Injected { identity, injection, result } = visit else {
        let members = json!({"complete": !has_failed, "needed": false, "time_source": time_source});
        return json::join(json::present(members), report::to_json(&Injection::default()));
    };
    let members = json!({
        "complete": matches!(result, Ok(true)) && !has_failed,
        "needed": true,
        "receiver": identity.receiver.name(),
        "baud": identity.baud,
        "time_source": time_source,
        "position_remembered": has_position_from_state.then_some(true),
    });
    json::join(json::present(members), report::to_json(injection))
}

fn options(args: &Inject, clock: &Clock, position_age_s: Option<f64>) -> Options {
    let mut options = args.encoding.options();
    if let Some(age_s) = position_age_s {
        options.position_accuracy_m = remembered_accuracy_m(age_s);
    }
    args.accuracy.apply(clock, &mut options);
    options.send_time = !args.no_time;
    options.verify = !args.no_verify;
    options.max_resends = args.resends;
    options.suspend_engine = args.suspend_engine;
    options.timeout_ms = args.timeout.as_millis().try_into().unwrap_or(u32::MAX);
    options.time_scale = match args.time_scale {
        TimeScale::Auto => inject::TimeScale::Auto,
        TimeScale::Utc => inject::TimeScale::Utc,
        TimeScale::Gps => inject::TimeScale::Gps,
    };
    options
}
