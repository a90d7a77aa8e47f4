//! The one way from an assistance set into any receiver: identify, select, encode, run.

use gnss_codec::assistance::{Assistance, Batch, Selection};
use gnss_proto::Systems;
use gnss_proto::select::{Criteria, Omitted};

use super::machine::Machine;
use super::sky::Reference;
use super::slots::Slots;
use crate::shared::error::Error;
use crate::shared::event::Notice;
use crate::shared::family::{self, Family};
use crate::shared::hosted::Injecting;
use crate::shared::options::Options;
use crate::shared::outcome::Outcome;
use crate::shared::record_report::RecordReport;
use crate::shared::report::{Answer, ClockCheck, Report};
use crate::shared::restart::Start;
use crate::sky::SystemSky;

const TAKES_NO_ORBITS: &str = "this receiver is sent the time and the position alone, so it needs no source";

/// All that is known of one injection.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Injection {
    /// Its counts, and what became of the time and the position.
    pub report: Report,
    /// What became of each record, in the order of sending.
    pub records: Vec<RecordReport>,
    /// Which records were chosen for this receiver, and why the others were not.
    pub selection: Option<Selection>,
    /// The [sky check](crate::sky) of each system sent. It is made if the injection verifies and has a position.
    pub sky: Vec<SystemSky>,
}

impl Machine {
    pub(super) async fn assist(&mut self, assistance: Option<&Assistance>, options: &Options) -> Result<Report, Error> {
        let empty = Assistance::new(Criteria::new(self.time()));
        let set = assistance.unwrap_or(&empty);
        let selection = set.select_for(self.time(), options.position);
        let unusable = selection.require_records().err().filter(|_| !selection.decisions().is_empty());
        let batch = self.prepare(set, selection, options, None).await;
        let batch = batch.map_err(|error| match unusable {
            Some(unusable) => error.behind(unusable.into()),
            None => error,
        })?;
        if assistance.is_some() {
            batch.log();
        }
        let mut slots = self.slots_for(&batch).await?;
        let mut injection = slots.injection(options)?;
        // The batch's warning says this too, and names the files that are needed.
        self.driver.explained = Some(Notice::CannotLoadOrbits);
        let result = self.run_with_sky_check(&mut *injection, &Reference::of(&batch, options), options).await;
        self.driver.explained = None;
        self.note_batch(&batch, &*injection, options, result.is_ok());
        result?;
        if assistance.is_some() {
            batch.require_content()?;
        }
        Ok(self.injection.report)
    }

    /// Identifies the receiver, and makes its messages. `restart` is the one that will come before them.
    pub(super) async fn prepare(
        &mut self,
        assistance: &Assistance,
        mut selection: Selection,
        options: &Options,
        restart: Option<Start>,
    ) -> Result<Batch, Error> {
        // An earlier injection's outcomes must not pass for those of one that fails early.
        self.note_unsent(&selection, options);
        let family = self.family().await?;
        if let family::Injection::WithoutOrbits { .. } = family.injection {
            let mut batch = Batch::new(selection, Vec::new());
            batch.warnings.extend((!assistance.is_empty()).then(|| TAKES_NO_ORBITS.to_owned()));
            return Ok(batch);
        }
        if let family::Injection::None = family.injection {
            return Err(self.unsupported("be assisted"));
        }
        let target = self.capability("be assisted", |family| family.hosted.target).await?;
        if !selection.chosen().is_empty() {
            let enabled = self.enabled_systems(family).await?;
            selection.omit(|decision| {
                let is_off = !enabled.contains(decision.record().sat().system());
                (is_off && decision.omitted.is_none()).then_some(Omitted::SystemOff)
            });
        }
        self.spare_real_records(family, &mut selection, restart).await?;
        let batch = target(options).encode(assistance, selection);
        self.note_unsent(&batch.selection, options);
        Ok(batch)
    }

    pub(super) async fn slots_for<'m>(&mut self, batch: &'m Batch) -> Result<Slots<'m>, Error> {
        let messages: Vec<_> = batch.messages.iter().map(|message| &message.bytes[..]).collect();
        self.slots(&messages, batch.selection.chosen().len()).await
    }

    /// Keeps what became of each message of `batch`, and logs what went wrong.
    pub(super) fn note_batch(&mut self, batch: &Batch, injection: &dyn Injecting, options: &Options, has_ended: bool) {
        let outcomes = self.note_report(injection);
        let report = |(message, outcome)| RecordReport::of(message, &batch.selection, outcome);
        self.injection.records = match batch.messages[..] {
            [] => RecordReport::unsent(&batch.selection, Outcome::Unsupported),
            _ => batch.messages.iter().zip(outcomes).map(report).collect(),
        };
        log_faults(&self.injection);
        let Report { time, position, .. } = self.injection.report;
        if has_ended && options.position.is_some() && time != Answer::NotSent && position == Answer::NotSent {
            let accuracy_km = options.position_accuracy_m.div_ceil(1000);
            log::warn!(
                "the position is not sent: it may be {accuracy_km} km off, which is more than this receiver allows"
            );
        }
    }

    /// All systems, if the receiver does not say.
    async fn enabled_systems(&mut self, family: &Family) -> Result<Systems, Error> {
        let Some(question) = family.hosted.enabled_systems else { return Ok(Systems::ALL) };
        Ok(self.run(&mut &mut *question()).await?.unwrap_or(Systems::ALL))
    }

    fn note_unsent(&mut self, selection: &Selection, options: &Options) {
        let records = RecordReport::unsent(selection, Outcome::Unsent);
        let report = Report::unsent(records.len(), options.verify);
        self.injection = Injection { report, records, selection: Some(selection.clone()), sky: Vec::new() };
    }
}

fn log_faults(Injection { report, records, .. }: &Injection) {
    for record in records {
        if matches!(record.outcome, Outcome::Refused | Outcome::Missing | Outcome::Different(_)) {
            log::warn!("{record}");
        } else if record.outcome == Outcome::Sent && report.accepted > 0 {
            log::warn!("{record}, and not acknowledged");
        }
    }
    if report.acknowledged && report.refused > 0 && report.time == Answer::NotSent {
        log::warn!("no time was sent, and a receiver that has none may refuse every record");
    }
    if report.held == Some(0) && report.accepted > 0 {
        log::warn!("the receiver accepted records, but lists none of their orbits; it may not have kept them");
    }
    if let ClockCheck::Off(_) = report.clock {
        log::warn!("{}", report.clock);
    }
    let has_shown_the_time = report.clock == ClockCheck::Confirmed || report.is_complete();
    if matches!(report.time, Answer::Refused | Answer::Unanswered) && !has_shown_the_time {
        log::warn!("the receiver may not have the time: {}", report.time.name());
    }
}
