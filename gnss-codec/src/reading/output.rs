//! Passes items to the caller's sink, and keeps the summary.

use std::fmt::Display;
use std::ops::ControlFlow;

use gnss_proto::parameters::{GpsIonosphere, GpsUtc};
use gnss_proto::{GpsTime, Record, System};

use super::input::Limits;
use super::{Error, Format, Item, Options, Place, Problem, Summary};
use crate::assistance::Entry;
use crate::decoder::Message;
use crate::receivers::ublox::Ano;
use crate::shared::epo;

/// Bounds the memory for a file that names very many kinds of record.
const MAX_SKIPPED_KINDS: usize = 64;

/// The reading ends here: the sink said so, or the source has failed.
#[derive(Debug)]
pub(crate) struct Halt;

pub(crate) type Flow<T = ()> = Result<T, Halt>;

pub(crate) type Sink<'a> = &'a mut dyn FnMut(Item<'_>) -> ControlFlow<()>;

/// Where the readers of the formats put what they find.
pub(crate) struct Output<'a> {
    pub(crate) options: &'a Options,
    pub(crate) limits: &'a Limits,
    sink: Sink<'a>,
    summary: Summary,
    /// What to say if nothing in the source turns out to be known.
    unknown: Option<Error>,
    /// Problems found before any format was recognised. They are dropped if none is.
    early_problems: Vec<Problem>,
    after_problem: bool,
}

impl<'a> Output<'a> {
    pub(crate) fn new(options: &'a Options, limits: &'a Limits, sink: Sink<'a>) -> Self {
        let summary = Summary::default();
        Self { options, limits, sink, summary, unknown: None, early_problems: Vec::new(), after_problem: false }
    }

    #[inline]
    pub(crate) fn record(&mut self, record: impl Into<Record>) -> Flow {
        self.entry(record.into().into())
    }

    #[inline]
    pub(crate) fn entry(&mut self, entry: Entry) -> Flow {
        self.summary.records += 1;
        self.note_progress();
        self.give(Item::Record(entry))
    }

    pub(crate) fn message(&mut self, message: &Message<'_>) -> Flow {
        self.summary.messages += 1;
        self.note_progress();
        self.give(Item::Message(message))
    }

    pub(crate) fn leap_seconds(&mut self, count_s: i64) -> Flow {
        self.give(Item::LeapSeconds(count_s))
    }

    pub(crate) fn ionosphere(&mut self, model: GpsIonosphere, time: GpsTime) -> Flow {
        self.note_progress();
        self.give(Item::Ionosphere(model, time))
    }

    /// The model has no date of its own, so it is of use only with `time` or the caller's.
    pub(crate) fn ionosphere_if_dated(&mut self, model: GpsIonosphere, time: Option<GpsTime>) -> Flow {
        match time.or(self.options.source_time) {
            Some(time) => self.ionosphere(model, time)?,
            None => self.skipped("undated GPS ionosphere"),
        }
        Ok(())
    }

    pub(crate) fn ano(&mut self, ano: Ano) -> Flow {
        self.summary.ano_frames += 1;
        self.give(Item::Ano(ano))
    }

    pub(crate) fn utc(&mut self, utc: GpsUtc) -> Flow {
        self.note_progress();
        self.give(Item::Utc(utc))
    }

    pub(crate) fn epo(&mut self, record: epo::Record) -> Flow {
        self.summary.epo_records += 1;
        self.note_progress();
        self.give(Item::Epo(record))
    }

    pub(crate) fn count_database_entry(&mut self) {
        self.summary.database_entries += 1;
    }

    /// Counts sound records of a kind that is not used.
    pub(crate) fn skipped(&mut self, kind: &str) {
        self.note_progress();
        let skipped = &mut self.summary.skipped;
        if let Some(count) = skipped.get_mut(kind) {
            *count += 1;
        } else {
            let kind = if skipped.len() < MAX_SKIPPED_KINDS { kind } else { "other" };
            *skipped.entry(kind.to_owned()).or_default() += 1;
        }
    }

    /// Gives a record, or says on which line it went wrong.
    pub(crate) fn outcome(
        &mut self,
        system: Option<System>,
        line: u64,
        outcome: Result<impl Into<Record>, impl Display>,
    ) -> Flow {
        match outcome {
            Ok(record) => self.record(record),
            Err(error) => self.damage(system, Place::Line(line), error),
        }
    }

    /// Reports damage. `system` is given if no record of another system can have been lost to it.
    pub(crate) fn damage(&mut self, system: Option<System>, place: Place, message: impl Display) -> Flow {
        match system.filter(|&system| !self.options.systems.contains(system)) {
            Some(unwanted) => {
                self.skipped(&format!("damaged {unwanted}"));
                Ok(())
            }
            None => self.problem(place, message),
        }
    }

    #[cold]
    pub(crate) fn problem(&mut self, place: Place, message: impl Display) -> Flow {
        // After a failure, the record being read is cut short. Only the failure is reported.
        if self.limits.has_failed() {
            return Err(Halt);
        }
        self.after_problem = true;
        if self.is_recognised() {
            return self.give_problem(Problem { place, message: message.to_string() });
        }
        if self.early_problems.len() < Summary::MAX_PROBLEMS {
            self.early_problems.push(Problem { place, message: message.to_string() });
        } else {
            self.summary.problem_count += 1;
        }
        Ok(())
    }

    /// Whether nothing sound has come since the last problem.
    pub(crate) fn is_after_problem(&self) -> bool {
        self.after_problem
    }

    /// Notes that a part of the source is in this format.
    #[inline]
    pub(crate) fn found(&mut self, format: Format) -> Flow {
        if self.summary.formats.contains(&format) {
            return Ok(());
        }
        self.summary.formats.push(format);
        std::mem::take(&mut self.early_problems).into_iter().try_for_each(|problem| self.give_problem(problem))
    }

    pub(crate) fn is_recognised(&self) -> bool {
        !self.summary.formats.is_empty()
    }

    /// Keeps the first guess at what an unknown source is.
    pub(crate) fn guess(&mut self, error: impl FnOnce() -> Error) {
        if !self.is_recognised() {
            self.unknown.get_or_insert_with(error);
        }
    }

    pub(crate) fn fail(&mut self, error: Error) -> Halt {
        self.limits.fail(error);
        Halt
    }

    pub(crate) fn finish(self) -> Result<Summary, Error> {
        match (self.limits.take_failure(), self.unknown) {
            (Some(Error::NoData), Some(known @ Error::WrongKind(_))) if self.summary.formats.is_empty() => Err(known),
            (Some(failure), _) => Err(failure),
            _ if !self.summary.formats.is_empty() => Ok(self.summary),
            (None, Some(unknown)) => Err(unknown),
            (None, None) => Err(match self.early_problems.into_iter().next() {
                Some(problem) => Error::Corrupt(problem.message),
                None => Error::Empty,
            }),
        }
    }

    #[inline]
    pub(crate) fn note_progress(&mut self) {
        self.after_problem = false;
        self.limits.note_progress();
    }

    fn give_problem(&mut self, problem: Problem) -> Flow {
        self.summary.problem_count += 1;
        let flow = self.give(Item::Problem(&problem));
        if self.summary.problems.len() < Summary::MAX_PROBLEMS {
            self.summary.problems.push(problem);
        }
        flow
    }

    #[inline]
    fn give(&mut self, item: Item<'_>) -> Flow {
        self.summary.stopped = (self.sink)(item).is_break();
        if self.summary.stopped { Err(Halt) } else { Ok(()) }
    }
}
