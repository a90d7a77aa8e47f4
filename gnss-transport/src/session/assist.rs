//! The one way from an assistance set into any receiver: identify, select, encode, run.

use gnss_codec::assistance::{Assistance, Batch, Selection};
use gnss_proto::Systems;
use gnss_proto::select::{Criteria, Omitted};

use super::Session;
use super::sky::Reference;
use crate::link::Link;
use crate::shared::acknowledged::{self, MessageSlot};
use crate::shared::error::{Error, ErrorKind};
use crate::shared::event::Notice;
use crate::shared::family::{self, Family};
use crate::shared::hosted::{Outcomes, Run, Sent};
use crate::shared::options::Options;
use crate::shared::outcome::Outcome;
use crate::shared::procedure::Procedure;
use crate::shared::record_report::RecordReport;
use crate::shared::report::{Answer, ClockCheck, Report};
use crate::shared::restart::Start;
use crate::sky::{SystemSky, Verdict};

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

/// An injection that is ready to run.
pub(crate) type Ready<'a> = &'a mut dyn Procedure<Output = Report>;

impl<L: Link> Session<L> {
    /// Assists whatever receiver is on the link. It finds out what that is and which systems it has
    /// switched on, selects the records that suit [`Self::time`], and runs that receiver's procedure:
    /// time and position first, then the records, then such proof as the receiver can give.
    /// Before it sends a prediction, it asks which real records the receiver holds, and spares those.
    ///
    /// Without `assistance` it sends time and position alone. It does so too if the set has nothing
    /// usable, but then fails with [`ErrorKind::NoData`]. Records that the receiver did not store
    /// are no error: see [`Report::is_complete`]. [`Self::last_injection`] has the details, and tells
    /// how far it came even if it fails.
    pub fn assist(&mut self, assistance: Option<&Assistance>, options: &Options) -> Result<Report, Error> {
        let empty = Assistance::new(Criteria::new(self.time()));
        let set = assistance.unwrap_or(&empty);
        let selection = set.select_at(self.time());
        let unusable = selection.require_records().err().filter(|_| !selection.decisions().is_empty());
        let batch = self.prepare(set, selection, options, None).map_err(|error| match unusable {
            Some(unusable) => Error::new(ErrorKind::NoData, format!("{unusable}; also, {error}")),
            None => error,
        })?;
        if assistance.is_some() {
            batch.log();
        }
        let reference = Reference::of(&batch, options);
        // The batch's warning says this too, and names the files that are needed.
        self.driver.explained = Some(Notice::CannotLoadOrbits);
        let report =
            self.send_batch(&batch, options, |session, inject| session.run_with_sky_check(inject, &reference, options));
        self.driver.explained = None;
        report?;
        if assistance.is_some() {
            batch.require_content()?;
        }
        Ok(self.injection.report)
    }

    /// The last injection, whether it succeeded or not.
    pub fn last_injection(&self) -> &Injection {
        &self.injection
    }

    /// The report of the last injection, whether it succeeded or not.
    pub fn last_report(&self) -> &Report {
        &self.injection.report
    }

    /// Identifies the receiver, and makes its messages. `restart` is the one that will come before them.
    pub(super) fn prepare(
        &mut self,
        assistance: &Assistance,
        mut selection: Selection,
        options: &Options,
        restart: Option<Start>,
    ) -> Result<Batch, Error> {
        // An earlier injection's outcomes must not pass for those of one that fails early.
        self.note_unsent(&selection, options);
        let family = self.family()?;
        if let family::Injection::WithoutOrbits { .. } = family.injection {
            let mut batch = Batch::new(selection, Vec::new());
            batch.warnings.extend((!assistance.is_empty()).then(|| TAKES_NO_ORBITS.to_owned()));
            return Ok(batch);
        }
        let target = self.capability("be assisted", |family| family.hosted.target)?;
        if !selection.chosen().is_empty() {
            let enabled = self.enabled_systems(family)?;
            selection.omit(|decision| {
                let is_off = !enabled.contains(decision.record().sat().system());
                (is_off && decision.omitted.is_none()).then_some(Omitted::SystemOff)
            });
        }
        self.spare_real_records(family, &mut selection, restart)?;
        let batch = target(options).encode(assistance, selection);
        self.note_unsent(&batch.selection, options);
        Ok(batch)
    }

    /// [`Self::send`] for the messages of `batch`. It keeps what became of each.
    pub(super) fn send_batch<T>(
        &mut self,
        batch: &Batch,
        options: &Options,
        run: impl FnMut(&mut Self, &mut Ready<'_>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let messages: Vec<_> = batch.messages.iter().map(|message| &message.bytes[..]).collect();
        let (result, outcomes) = self.send(&messages, batch.selection.chosen().len(), options, run)?;
        let report = |(message, outcome)| RecordReport::of(message, &batch.selection, outcome);
        self.injection.records = match messages[..] {
            [] => RecordReport::unsent(&batch.selection, Outcome::Unsupported),
            _ => batch.messages.iter().zip(outcomes).map(report).collect(),
        };
        log_faults(&self.injection);
        let Report { time, position, .. } = self.injection.report;
        if result.is_ok() && options.position.is_some() && time != Answer::NotSent && position == Answer::NotSent {
            let accuracy_km = options.position_accuracy_m.div_ceil(1000);
            log::warn!(
                "the position is not sent: it may be {accuracy_km} km off, which is more than this receiver allows"
            );
        }
        result
    }

    /// Makes the receiver's procedure for `messages`, and has `run` take it to its end. Gives the result
    /// of `run`, and each message's outcome. Without messages, `records` are ones that it cannot load.
    pub(crate) fn send<T>(
        &mut self,
        messages: &[&[u8]],
        records: usize,
        options: &Options,
        mut run: impl FnMut(&mut Self, &mut Ready<'_>) -> Result<T, Error>,
    ) -> Result<(Result<T, Error>, Outcomes), Error> {
        let (injection, clock, mut result) = (self.family()?.injection, self.clock(), None);
        let run_once: Run<'_> = &mut |mut inject| result = Some(run(self, &mut inject));
        let (report, outcomes) = match injection {
            family::Injection::Own { run: inject } => inject(messages, options, clock, run_once)?,
            family::Injection::Acknowledged { quirks, write_epo: Some(_), .. } if messages.is_empty() => {
                run_acknowledged(acknowledged::Inject::without_orbits(quirks, records, options, clock), run_once)
            }
            family::Injection::Acknowledged { quirks, .. } => {
                let mut slots: Vec<_> = messages.iter().map(|bytes| MessageSlot::new(bytes)).collect();
                run_acknowledged(acknowledged::Inject::new(quirks, &mut slots, options, clock), run_once)
            }
            family::Injection::WithoutOrbits { run: inject } => (inject(records, options, clock, run_once), Vec::new()),
            family::Injection::None => return Err(self.unsupported("be assisted")),
        };
        let sky = &self.injection.sky;
        let sky_agrees = !sky.is_empty() && sky.iter().all(|system| system.verdict == Verdict::Agrees);
        self.injection.report = Report { sky_agrees, ..report };
        Ok((result.expect("a procedure that was made has been run"), outcomes))
    }

    /// All systems, if the receiver does not say.
    fn enabled_systems(&mut self, family: &Family) -> Result<Systems, Error> {
        let Some(question) = family.hosted.enabled_systems else { return Ok(Systems::ALL) };
        Ok(self.run(&mut &mut *question())?.unwrap_or(Systems::ALL))
    }

    fn note_unsent(&mut self, selection: &Selection, options: &Options) {
        let records = RecordReport::unsent(selection, Outcome::Unsent);
        let report = Report::unsent(records.len(), options.verify);
        self.injection = Injection { report, records, selection: Some(selection.clone()), sky: Vec::new() };
    }
}

fn run_acknowledged(mut inject: acknowledged::Inject<'_, '_>, run: Run<'_>) -> Sent {
    run(&mut inject);
    (inject.report(), inject.slots().iter().map(|slot| (slot.outcome(), slot.sends())).collect())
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
