//! The records of any number of sources, with a place and a clock that runs.

use std::path::Path;
use std::sync::Arc;
use std::time::SystemTime;

use gnss_codec::assistance::{Assistance, Batch, Entry};
use gnss_codec::source;
use gnss_predict::Forecast;
use gnss_proto::select::{Criteria, Omitted};
use gnss_proto::{GpsTime, Invalid, LeapSeconds, Position, UtcTime};
use gnss_transport::inject::Options;
use gnss_transport::{Receiver, Uptime};

use crate::part::Dating;
use crate::time::gps_time;
use crate::{Error, Reading, Source};

/// So that memory stays bounded, however many sources are added.
const MAX_PROBLEMS: usize = 100;

/// What tells a set the time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Clock {
    /// The system's clock.
    System,
    /// It was the set's reference time at this moment. The time runs on from there, through a suspend too.
    Since(Uptime),
}

/// The counts and problems of all that was added to a set.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Tally {
    /// The sources.
    pub sources: u64,
    /// The ephemerides and almanacs, duplicates included.
    pub records: u64,
    /// Sound records of kinds that are not used, such as SBAS.
    pub skipped: u64,
    /// The damaged parts of all sources.
    pub problem_count: u64,
    /// The first 100 of them.
    pub problems: Vec<String>,
}

/// Records for any receiver, with the receiver's position and a clock.
///
/// A program may keep one set for months: add each fresh file, and set the position as it changes. Its
/// memory follows the number of satellites. A clone is cheap, and is not changed by changes to the original.
#[derive(Clone, Debug)]
pub struct Set {
    pub(crate) records: Arc<Assistance>,
    clock: Clock,
    pub(crate) sent_leap: Option<LeapSeconds>,
    source_time: Option<UtcTime>,
    tally: Tally,
}

impl Set {
    /// The reference time follows the clock in steps of this many seconds, so that results repeat.
    pub const CLOCK_STEP_S: f64 = 60.0;

    /// An empty set on the system's clock, for every system and no position.
    pub fn new() -> Result<Self, Error> {
        Ok(Self::with_criteria(Criteria::new(system_time(&LeapSeconds::BUILT_IN)?), Clock::System))
    }

    /// The same for a program that knows better than the system's clock what time it is now.
    pub fn at(now: UtcTime) -> Self {
        Self::with_criteria(Criteria::new(now.to_gps(&LeapSeconds::BUILT_IN)), Clock::Since(Uptime::now()))
    }

    /// An empty set for these systems, leap count, elevation mask, position and reference time.
    pub fn with_criteria(criteria: Criteria, clock: Clock) -> Self {
        Self {
            records: Arc::new(Assistance::new(criteria)),
            clock,
            sent_leap: None,
            source_time: None,
            tally: Tally::default(),
        }
    }

    /// Says what time it is now; `None` goes back to the system's clock. Records that were added under a
    /// time that was hours off may not have been kept, so add their sources again.
    pub fn set_time(&mut self, now: Option<UtcTime>) -> Result<(), Error> {
        let leap = self.criteria().leap;
        let (at, clock) = match now {
            Some(now) => (now.to_gps(&leap), Clock::Since(Uptime::now())),
            None => (system_time(&leap)?, Clock::System),
        };
        self.records_mut().set_time(at);
        self.clock = clock;
        Ok(())
    }

    /// Says where the receiver is. With a position, only the satellites in view are sent, highest first.
    pub fn set_position(&mut self, position: Option<Position>) {
        if position != self.criteria().position {
            self.records_mut().set_position(position);
        }
    }

    /// Vouches that the sources which are added from now on were made at this time; `None` takes that back. Without it,
    /// ephemerides that hold no week or day are refused unless their source has a date, since old ones would pass
    /// as fresh. A date in a source comes first.
    pub fn set_source_time(&mut self, made: Option<UtcTime>) {
        self.source_time = made;
    }

    pub(crate) fn source_time(&self) -> Option<GpsTime> {
        self.source_time.map(|made| made.to_gps(&self.criteria().leap))
    }

    /// Has the set predict ephemerides wherever no real one is valid, for `days` after each satellite's
    /// last: 1 to 7. With `derive_almanacs` it also makes an almanac for each satellite that has no real
    /// one; `days` may then be 0. Call this before anything is added.
    pub fn predict(&mut self, days: u32, derive_almanacs: bool) -> Result<(), Error> {
        if !self.is_untouched() {
            return Err(Error::PredictionTooLate);
        }
        let forecast = forecast(days, derive_almanacs)?;
        self.records_mut().set_predictor(forecast);
        Ok(())
    }

    /// Computes the predictions that are needed now or within a minute, if any are. That takes some tenths
    /// of a second on a PC, which an injection would otherwise spend while the port waits. Call it just
    /// before each injection, since records that were fresh at the last call may have expired. Clones
    /// share the result until records are added, so a thread may prepare a clone.
    pub fn prepare(&self) -> Result<(), Error> {
        let now = self.now()?;
        self.records.prepare_at(now);
        self.records.prepare_at(now.plus_seconds(60));
        Ok(())
    }

    /// Adds a file: RINEX, RTCM 3, a public almanac, a bundle, an EPO file, a download from u-blox,
    /// CASIC or nRF Cloud, or a receiver's output, compressed or not. Damage is no error: see [`Reading::problems`].
    /// After an error the set has the records that it had.
    pub fn add_file(&mut self, path: impl AsRef<Path>) -> Result<Reading, Error> {
        self.add_source(Source::file(path)?)
    }

    /// The same for any source.
    pub fn add_source(&mut self, source: Source<'_>) -> Result<Reading, Error> {
        self.follow_clock()?;
        self.add_source_with(source, &Dating::AsRead.options(self.criteria(), self.source_time()), &mut |_| true)
    }

    /// The same with other options for the reader, and for the items that `takes` lets through. The reference
    /// time stays, so that all sources of one run are read for one time.
    pub(crate) fn add_source_with(
        &mut self,
        source: Source<'_>,
        options: &source::Options,
        takes: &mut dyn FnMut(&source::Item<'_>) -> bool,
    ) -> Result<Reading, Error> {
        let reading = source.read(|reader| source::load_filtered(reader, options, self.records_mut(), takes))?;
        let (tally, summary) = (&mut self.tally, &reading.summary);
        tally.sources += 1;
        tally.records += summary.records;
        tally.skipped += summary.skipped.values().sum::<u64>();
        tally.problem_count += summary.problem_count;
        tally.problems.extend(reading.problems.iter().take(MAX_PROBLEMS - tally.problems.len()).cloned());
        Ok(reading)
    }

    /// Validates one record and adds it.
    pub fn add(&mut self, entry: impl Into<Entry>) -> Result<(), Error> {
        let entry = entry.into();
        entry.record().validate()?;
        self.follow_clock()?;
        self.records_mut().add(entry);
        self.tally.records += 1;
        Ok(())
    }

    /// What a receiver of this kind would be sent now: its messages, and why each other record is left
    /// out. A session may leave out more, such as a system that the receiver has switched off.
    pub fn batch_for(&self, receiver: Receiver, options: &Options) -> Result<Batch, Error> {
        let (now, at) = (self.now()?, self.criteria().at);
        self.batch_at(receiver, options, if now.seconds_since(at).abs() < Self::CLOCK_STEP_S { at } else { now })
    }

    /// The same for another time.
    pub fn batch_at(&self, receiver: Receiver, options: &Options, at: GpsTime) -> Result<Batch, Error> {
        let target = receiver.target(options).ok_or(Error::TakesNoOrbits(receiver))?;
        let mut batch = target.encode(&self.records, self.records.select_for(at, options.position));
        // A target that takes only EPO leaves the records chosen, for a session to report as unsupported.
        if batch.messages.is_empty() {
            batch.selection.omit(|decision| decision.omitted.is_none().then_some(Omitted::NotForReceiver));
        }
        Ok(batch)
    }

    /// This moment on the set's clock.
    pub fn now(&self) -> Result<GpsTime, Error> {
        match self.clock {
            Clock::System => system_time(&self.criteria().leap),
            Clock::Since(then) => Ok(self.criteria().at.plus_micros(then.elapsed().as_micros() as i64)),
        }
    }

    /// What the records are wanted for.
    pub fn criteria(&self) -> &Criteria {
        self.records.criteria()
    }

    /// The records, for the calls of `gnss-codec` and `gnss-transport`.
    pub fn records(&self) -> &Assistance {
        &self.records
    }

    /// The counts and problems of all that was added.
    pub fn tally(&self) -> &Tally {
        &self.tally
    }

    /// Whether nothing was ever added. Such a set sends the time and the position alone.
    pub fn is_untouched(&self) -> bool {
        self.tally.sources == 0 && self.tally.records == 0
    }

    /// Corrects the reference time, from which the set's clock still runs on.
    pub(crate) fn move_start(&mut self, start: UtcTime) {
        let at = start.to_gps(&self.criteria().leap);
        if at != self.criteria().at {
            self.records_mut().set_time(at);
        }
    }

    fn records_mut(&mut self) -> &mut Assistance {
        Arc::make_mut(&mut self.records)
    }

    /// Brings the reference time up to the clock. That time dates a source, and decides which of its records are kept.
    fn follow_clock(&mut self) -> Result<(), Error> {
        let now = self.now()?;
        if now.seconds_since(self.criteria().at).abs() >= Self::CLOCK_STEP_S {
            if let Clock::Since(then) = &mut self.clock {
                *then = Uptime::now();
            }
            self.records_mut().set_time(now);
        }
        Ok(())
    }
}

/// The predictor that [`Set::predict`] gives a set.
pub(crate) fn forecast(days: u32, derive_almanacs: bool) -> Result<Forecast, Invalid> {
    let forecast = if derive_almanacs { Forecast::new().with_almanacs() } else { Forecast::new() };
    if days == 0 && derive_almanacs { Ok(forecast) } else { forecast.with_ephemerides(days) }
}

/// The system's clock, unless it is before 1980.
#[doc(hidden)]
pub fn system_time(leap: &LeapSeconds) -> Result<GpsTime, Error> {
    Some(gps_time(SystemTime::now(), leap)).filter(|time| time.micros() >= 0).ok_or(Error::ClockNotSet)
}
