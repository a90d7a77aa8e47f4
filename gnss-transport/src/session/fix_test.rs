//! The cold and warm start tests: how soon the first fix comes, and how far off it is.

use std::time::Duration;

use gnss_codec::assistance::{Assistance, Selection};
use gnss_codec::nmea::Coordinates;
use gnss_proto::{GpsTime, Kind, Position};

use super::machine::Machine;
use super::{Injection, Session, millis};
use crate::link::Link;
use crate::shared::error::{Error, ErrorKind};
use crate::shared::failure::Failure;
use crate::shared::first_fix::{FirstFix, NO_FIX_REPORT};
use crate::shared::options::Options;
use crate::shared::procedure::Procedure;
use crate::shared::report::Report;
use crate::shared::restart::{Restart, Start};

/// A receiver's first fix after a restart.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct TimedFix {
    /// From the restart command to the message that showed it.
    pub time: Duration,
    /// The position in that message, if it had one.
    pub position: Option<Coordinates>,
}

impl TimedFix {
    /// Its horizontal distance from `known`.
    pub fn error_m(&self, known: &Position) -> Option<f64> {
        let shown = self.position?;
        let shown = Position::new(shown.latitude_deg(), shown.longitude_deg(), known.altitude_m()).ok()?;
        Some(shown.ecef_m().iter().zip(known.ecef_m()).map(|(a, b)| (a - b).powi(2)).sum::<f64>().sqrt())
    }
}

/// How to test a receiver's first fix.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct FixTest {
    /// The restart before each run; cold by default.
    pub start: Start,
    /// How many runs of each kind, assisted and unassisted; 5 by default.
    pub runs: u16,
    /// How long one run may take; 5 minutes by default.
    pub timeout: Duration,
    /// Where the antenna truly is, for the error of each fix.
    pub known_position: Option<Position>,
}

impl Default for FixTest {
    fn default() -> Self {
        Self { start: Start::Cold, runs: 5, timeout: Duration::from_secs(300), known_position: None }
    }
}

impl FixTest {
    /// Fails if `assistance` has nothing for this test at its reference time. The test finds that
    /// out too, but this needs no receiver.
    pub fn check(&self, assistance: &Assistance) -> Result<(), Error> {
        select_for(self.start, assistance, assistance.criteria().at, None).map(drop)
    }
}

/// The records that help after `start`. For a cold start, an empty set stands for time and position alone.
/// Whether data such as EPO is of use is known only once the receiver is.
fn select_for(
    start: Start,
    assistance: &Assistance,
    at: GpsTime,
    position: Option<Position>,
) -> Result<Selection, Error> {
    let mut selection = assistance.select_for(at, position);
    let needs_records = !assistance.has_receiver_data();
    if needs_records && !assistance.is_empty() {
        selection.require_records()?;
    }
    if start != Start::Cold {
        selection.retain(|decision| decision.record().kind() == Kind::Ephemeris);
    }
    if needs_records && start != Start::Cold {
        let text = "a warm or hot start is assisted with ephemerides, and the sources have none that is usable";
        selection.require_records().map_err(|_| Error::new(ErrorKind::NoData, text))?;
    }
    Ok(selection)
}

/// One run of a [`FixTest`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct FixRun {
    /// What came of the assistance; `None` in an unassisted run.
    pub assistance: Option<Report>,
    /// `None` if no fix came in time.
    pub fix: Option<TimedFix>,
    /// The fix's horizontal distance from [`FixTest::known_position`].
    pub error_m: Option<f64>,
}

impl FixRun {
    /// Whether a fix came, and the receiver turned down none of its assistance. A receiver that acknowledges must
    /// have accepted some of what it was sent; records that its firmware cannot load are no fault.
    pub fn is_complete(&self) -> bool {
        let was_taken = |report: Report| match report.accepted + report.superseded {
            _ if report.refused > 0 => false,
            0 => report.unsupported == 0 && (report.sent == 0 || !report.acknowledged),
            _ => report.acknowledged || report.unsupported == 0,
        };
        self.fix.is_some() && self.assistance.is_none_or(was_taken)
    }
}

/// The spread of one figure over some runs.
///
/// A run without the figure ranks last, so that leaving it out cannot flatter the others. A
/// statistic that falls on such a run is `None`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Spread {
    /// The least.
    pub min: Option<f64>,
    /// The median.
    pub median: Option<f64>,
    /// The 95th percentile, by nearest rank.
    pub p95: Option<f64>,
}

impl Spread {
    fn of(figures: impl Iterator<Item = Option<f64>> + Clone) -> Self {
        let count = figures.clone().count().max(1);
        let mut sorted: Vec<_> = figures.flatten().collect();
        sorted.sort_by(f64::total_cmp);
        let at = |index: usize| sorted.get(index).copied();
        let median = at((count - 1) / 2).zip(at(count / 2)).map(|(lower, upper)| (lower + upper) / 2.0);
        Self { min: at(0), median, p95: at((count * 95).div_ceil(100) - 1) }
    }
}

/// The statistics of the assisted runs, or of the unassisted ones.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct FixStatistics {
    /// How many runs there were.
    pub runs: usize,
    /// How many of them got a fix.
    pub fixes: usize,
    /// Seconds to the first fix.
    pub time_s: Spread,
    /// Its horizontal error in metres.
    pub error_m: Spread,
}

impl FixStatistics {
    /// Of those of `runs` that were assisted, or of those that were not.
    pub fn of(runs: &[FixRun], assisted: bool) -> Self {
        let runs = runs.iter().filter(|run| run.assistance.is_some() == assisted);
        Self {
            runs: runs.clone().count(),
            fixes: runs.clone().filter(|run| run.fix.is_some()).count(),
            time_s: Spread::of(runs.clone().map(|run| Some(run.fix?.time.as_secs_f64()))),
            error_m: Spread::of(runs.map(|run| run.error_m)),
        }
    }
}

impl<L: Link> Session<L> {
    /// Restarts the receiver, assists it as [`Self::assist`] does if there is `assistance`, and waits
    /// for its first valid fix. See [`FirstFix`].
    ///
    /// Only a cold start is sent time, position and almanacs, since the others keep theirs. A set
    /// with nothing to send is an error, or an unassisted run would pass for an assisted one.
    pub fn time_first_fix(
        &mut self,
        start: Start,
        assistance: Option<&Assistance>,
        options: &Options,
        timeout: Duration,
    ) -> Result<TimedFix, Error> {
        self.drive(async |machine| machine.timed_start(start, assistance, options, timeout, &mut None).await)
    }

    /// Runs the test, and gives `each` every run as it ends. With `assistance`, assisted and
    /// unassisted runs take turns, so that both see the same sky. A run that gets no fix in time is
    /// no error, unless the receiver never reported whether it had one.
    pub fn test_first_fix(
        &mut self,
        test: &FixTest,
        assistance: Option<&Assistance>,
        options: &Options,
        mut each: impl FnMut(FixRun),
    ) -> Result<(), Error> {
        // A read-back would hold up the very sentences that tell of the fix.
        let options = Options { verify: false, ..*options };
        let kinds = assistance.map(Some).into_iter().chain([None]);
        for assistance in (0..test.runs).flat_map(|_| kinds.clone()) {
            let mut failure = None;
            let result = self.drive(async |machine| {
                machine.timed_start(test.start, assistance, &options, test.timeout, &mut failure).await
            });
            let fix = match result {
                Ok(fix) => Some(fix),
                Err(error) if error.kind() == ErrorKind::TimedOut && failure != Some(NO_FIX_REPORT) => {
                    log::warn!("{error}");
                    None
                }
                Err(error) => return Err(error),
            };
            let error_m = fix.zip(test.known_position).and_then(|(fix, known)| fix.error_m(&known));
            each(FixRun { assistance: assistance.map(|_| *self.last_report()), fix, error_m });
        }
        Ok(())
    }
}

impl Machine {
    /// One run. `failure` gets the reason if the run itself fails.
    async fn timed_start(
        &mut self,
        start: Start,
        assistance: Option<&Assistance>,
        options: &Options,
        timeout: Duration,
        failure: &mut Option<Failure>,
    ) -> Result<TimedFix, Error> {
        // An earlier injection's outcomes must not pass for those of a run that sends nothing.
        self.injection = Injection::default();
        let Some(assistance) = assistance else {
            return self.run_first_fix(start, None::<Restart>, timeout, failure).await;
        };
        let selection = select_for(start, assistance, self.time(), options.position)?;
        let mut options = *options;
        if start != Start::Cold {
            (options.send_time, options.position) = (false, None);
        }
        let batch = self.prepare(assistance, selection, &options, Some(start)).await?;
        if !assistance.is_empty() {
            batch.require_content()?;
        }
        let mut slots = self.slots_for(&batch).await?;
        let mut injection = slots.injection(&options)?;
        let result = self.run_first_fix(start, Some(&mut *injection), timeout, failure).await;
        self.note_batch(&batch, &*injection, &options, result.is_ok());
        result
    }

    pub(crate) async fn run_first_fix(
        &mut self,
        start: Start,
        assistance: Option<impl Procedure + Send>,
        timeout: Duration,
        failure: &mut Option<Failure>,
    ) -> Result<TimedFix, Error> {
        let mut first_fix = FirstFix::new(self.make_restart(start).await?, assistance, millis(timeout));
        let time_us = self.run(&mut first_fix).await.inspect_err(|_| *failure = first_fix.result().err())?;
        Ok(TimedFix { time: Duration::from_micros(time_us), position: first_fix.position() })
    }
}

#[cfg(test)]
mod tests {
    use super::Spread;

    #[test]
    fn a_run_without_a_fix_ranks_last() {
        let figures = |runs: &[Option<f64>]| {
            let Spread { min, median, p95 } = Spread::of(runs.iter().copied());
            [min, median, p95]
        };
        assert_eq!(figures(&[Some(9.0), Some(1.0), Some(2.0), Some(4.0)]), [Some(1.0), Some(3.0), Some(9.0)]);
        assert_eq!(figures(&[None, Some(1.0), Some(2.0)]), [Some(1.0), Some(2.0), None]);
        let forty: Vec<_> = (1..=40).map(|seconds| Some(f64::from(seconds))).collect();
        assert_eq!(figures(&forty), [Some(1.0), Some(20.5), Some(38.0)]);
        assert_eq!(figures(&[]), [None; 3]);
    }
}
