//! `agnss selftest`: finds out how a Teseo reads each kind of record.

mod backup;

use std::io::{self, IsTerminal, Write};
use std::path::Path;

use gnss_transport::selftest::{self, Answer, Finding, SelfTest};
use gnss_transport::{Failure, Identity, Saved};
use serde_json::{Value, json};

use self::backup::Backup;
use super::Run;
use crate::args::Selftest;
use crate::exit::{Context, Done, Result, Stop};
use crate::output::{self, Output};
use crate::receiver::{Receiver, StandIn};
use crate::sources;

pub(crate) fn run(args: &Selftest, run: &Run) -> Result<Done> {
    let position = args.selection.position.ok_or_else(|| Stop::Usage("the self-test needs --position".into()))?;
    if args.selection.prediction.wanted().is_some() {
        return Err(Stop::Usage("the self-test needs real records, so it neither predicts nor derives any".into()));
    }
    let default_backup = || format!("agnss-selftest-{}.nmea", run.clock.now().seconds()).into();
    let mut backup = Backup::check(args.backup.clone().unwrap_or_else(default_backup), args.output.as_deref())?;
    let named = args.connection.receiver.map(Into::into);
    let gathered = sources::gather(&args.sources, &args.selection, &args.network, named, &run.clock)?;
    let (set, done, clock) = sources::set_to_send(gathered)?;
    let assistance = set.records();
    assistance.select_at(assistance.criteria().at).require_records()?;
    let report = args.output.as_deref().map(|path| Output::open(Some(path))).transpose()?;
    confirm(args.yes, backup.path())?;

    let mut receiver = Receiver::open(&args.connection, StandIn { position: Some(position), tracking: false }, &clock)?;
    set.give_time_to(&mut receiver.session)?;
    let identity = receiver.identify()?;
    let name = backup.path().display().to_string();
    let mut kept = Ok(());
    let keep = |saved: &Saved| {
        kept = backup.write(saved.bytes());
        // Without a backup the test is called off, before the module is cleared.
        if kept.is_ok() { Ok(()) } else { Err(Failure::Cancelled.into()) }
    };
    let test = receiver.with_progress(|session| selftest::run(session, assistance, position, keep));
    kept.about(&name)?;
    let test = test?;
    match (&test.restored, backup.is_written()) {
        (Ok(()), _) => backup.discard().about(&name)?,
        (Err(_), true) => log::error!(
            "the module's records are kept in {name}; to put them back, run `agnss restart cold`, then `agnss inject` with that file"
        ),
        (Err(_), false) => log::error!("the module may still hold a trial's records; run `agnss restart cold`"),
    }
    if let Some(mut out) = report {
        print(&receiver, &identity, &test, &mut out)?;
        out.line("\nTraffic, without positions and angles. The satellites listed show roughly the part of the world.")?;
        test.traffic.iter().try_for_each(|line| out.line(line))?;
        out.finish()?;
    }
    if !args.output.as_deref().is_some_and(output::is_stdout) {
        output::report(|out| {
            if run.json {
                out.line(to_json(&receiver, &identity, &test))
            } else {
                print(&receiver, &identity, &test, out)
            }
        })?;
    }
    test.trials.and(test.restored)?;
    Ok(done)
}

fn confirm(yes: bool, backup: &Path) -> Result<()> {
    let warning = format!(
        "The self-test clears the module's ephemerides, almanacs, time and position, and restarts it several times. \
         Its records are saved to {} first, and put back at the end.",
        backup.display()
    );
    if yes {
        log::info!("{warning}");
        return Ok(());
    }
    if !io::stdin().is_terminal() {
        return Err(Stop::Usage(format!("{warning} Give --yes to allow that.")));
    }
    write!(io::stderr(), "{}\nGo on? [y/N] ", crate::diagnostics::printable(&warning))?;
    let mut answer = String::new();
    io::stdin().read_line(&mut answer)?;
    if ["y", "yes"].contains(&answer.trim().to_lowercase().as_str()) { Ok(()) } else { Err(Stop::failed("cancelled")) }
}

fn print(receiver: &Receiver, identity: &Identity, test: &SelfTest, out: &mut Output) -> Result<()> {
    let version = if identity.version.is_empty() { "not given" } else { &identity.version };
    out.line(format_args!("Self-test by agnss {}{}", env!("CARGO_PKG_VERSION"), receiver.label()))?;
    out.line(format_args!("receiver  {}, firmware {version}\n", identity.receiver))?;
    let width = test.findings.iter().map(|finding| finding.assumption.len()).max().unwrap_or(0);
    for Finding { assumption, answer, evidence, .. } in &test.findings {
        out.line(format_args!("{assumption:<width$}  {:<12}  {evidence}", answer.name()))?;
    }
    let options = match (&test.options[..], &test.trials) {
        ([], Ok(())) if test.findings.iter().all(|finding| finding.answer == Answer::Confirmed) => {
            "none beyond the defaults".into()
        }
        ([], Ok(())) => "none found, but not every assumption is confirmed".into(),
        ([], Err(_)) => "not known, since the test ended early".into(),
        (options, _) => options.join(" "),
    };
    out.line(format_args!("\noptions   {options}"))?;
    out.line(format_args!("records   {}", if test.restored.is_ok() { "restored" } else { "NOT restored" }))
}

fn to_json(receiver: &Receiver, identity: &Identity, test: &SelfTest) -> Value {
    let finding = |Finding { name, assumption, answer, evidence, .. }: &Finding| json!({"name": name, "assumption": assumption, "answer": answer.name().replace(' ', "-"), "evidence": evidence});
    let members = json!({
        "receiver": identity.receiver.name(),
        "version": identity.version,
        "complete": test.trials.is_ok(),
        "restored": test.restored.is_ok(),
        "options": test.options,
        "findings": test.findings.iter().map(finding).collect::<Value>(),
    });
    receiver.result("selftest", members)
}
