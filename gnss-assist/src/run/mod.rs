//! One run of "assist if needed": judge the time, fetch what is needed, assist the receiver, and keep what
//! the next run needs. It is all that `agnss inject` does but HTTP and printing.
//!
//! ```no_run
//! use gnss_assist::run::{Download, Run, RunOptions, SourceList, Task, Unfetched};
//! use gnss_assist::time::JudgedClock;
//! use gnss_assist::{LeapSeconds, Session, SessionOptions};
//!
//! # fn http_get(download: &mut Download) -> Result<u16, Unfetched> { Ok(404) }
//! let mut options = RunOptions::default();
//! options.list = Some(SourceList::load(None)?);
//! (options.state, options.if_needed) = (Some("/var/lib/agnss".into()), true);
//! let mut session = Session::open("/dev/ttyUSB0", &SessionOptions::default())?;
//! let mut run = Run::new(options, JudgedClock::system(LeapSeconds::BUILT_IN))?;
//! while let Some(task) = run.next_task()? {
//!     match task {
//!         Task::Fetch(mut download) => {
//!             let outcome = http_get(&mut download);
//!             run.fetched(download, outcome);
//!         }
//!         Task::Receiver => run.visit_blocking(&mut session),
//!     }
//! }
//! run.advice().iter().for_each(|advice| eprintln!("{advice}"));
//! run.finish()?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! A run waits for no server and no port, but it reads and writes files, and parses and predicts. That takes
//! some tenths of a second on a PC. Warnings go to the `log` crate.

mod ending;
mod inputs;
mod location;
mod options;
mod records;
mod visit;

pub use ending::{Advice, Completion};
use gnss_transport::{ErrorKind, Identity};
pub use location::{Location, Opened, log_summary};
pub use options::RunOptions;
pub use visit::{FixState, Visit};

use self::inputs::{Inputs, Loaded};
use self::records::Basis;
use self::visit::{Errand, Heard};
use crate::Error;
pub use crate::fetch::{Cause, Download, SourceList, Unfetched, Url};
use crate::fetch::{Fetcher, Remote};
use crate::kept::{Keeping, LastFix, State};
use crate::survey::Survey;
use crate::time::JudgedClock;

/// What the host is to do next.
#[derive(Debug)]
pub enum Task {
    /// Fetch this, and give it to [`Run::fetched`].
    Fetch(Box<Download>),
    /// Call [`Run::visit_blocking`] or [`Run::visit_polled`]. The port need be open only for such a task.
    Receiver,
}

/// One run. Make a new one each time: what lasts is in the state folder.
#[derive(Debug)]
pub struct Run {
    options: RunOptions,
    clock: JudgedClock,
    state: Option<State>,
    /// The corrections of the time that have been logged.
    logged: Vec<String>,

    inputs: Inputs,
    fetcher: Fetcher,
    basis: Option<Basis>,
    changes_by_data: u8,
    loaded: Option<Loaded>,
    /// The state's last fix, if the records were chosen for it.
    remembered: Option<LastFix>,

    errand: Option<Errand>,
    is_errand_running: bool,
    identity: Option<Identity>,
    heard: Option<Heard>,
    visit: Option<Visit>,
    /// Why the visit failed.
    failure: Option<Error>,
}

impl Run {
    /// Opens the state folder. A fault in that is logged, and only makes the run partial.
    pub fn new(options: RunOptions, mut clock: JudgedClock) -> Result<Self, Error> {
        options.forecast()?;
        if (options.note_only || options.metered) && options.state.is_none() {
            return Err(Error::Usage("a metered run, or one that only notes the fix, needs a state folder".into()));
        }
        let state = options.state.as_ref().map(|folder| State::open(folder, options.lock_wait));
        if let Some(memory) = state.as_ref().map(|state| &state.memory) {
            clock.recall(memory.last_run.as_ref().map(|run| (run.time, &*run.boot_id)), memory.has_passed);
        }
        let cache = || Keeping { folder: options.cache.clone(), ..Keeping::default() };
        let mut fetcher = Fetcher::new(state.as_ref().map_or_else(cache, State::keeping), options.settle);
        let mut inputs = Inputs::new(&options, state.as_ref(), &mut fetcher);
        if inputs.is_empty() && !options.inject.send_time && !options.if_possible && !options.note_only {
            return Err(Error::Usage("without a source and without the time, there is nothing to send".into()));
        }
        // A fix or a server may correct the time, and the sources are then read again.
        let may_be_corrected =
            options.if_needed || state.is_some() || clock.doubt().is_some() || inputs.remotes().count() > 0;
        if may_be_corrected && !options.note_only {
            inputs.copy_pipes(&fetcher)?;
        }
        Ok(Self {
            options,
            clock,
            state,
            logged: Vec::new(),
            inputs,
            fetcher,
            basis: None,
            changes_by_data: 0,
            loaded: None,
            remembered: None,
            errand: None,
            is_errand_running: false,
            identity: None,
            heard: None,
            visit: None,
            failure: None,
        })
    }

    /// The next task, or `None` if only [`Self::finish`] is left. It fails on wrong usage, such as an unknown
    /// placeholder, but not because a source or the receiver does.
    ///
    /// The sources come first, so that a slow network does not hold the port. The receiver comes first only if
    /// its answer decides what to fetch: on a metered link, or for `{receiver}`.
    pub fn next_task(&mut self) -> Result<Option<Task>, Error> {
        if self.errand.is_some() {
            return Ok(Some(Task::Receiver));
        }
        if matches!(&self.failure, Some(Error::Session(error)) if error.kind() == ErrorKind::Cancelled) {
            return Ok(None);
        }
        let RunOptions { metered, offline, note_only, receiver, .. } = self.options;
        let lacks_receiver = receiver.is_none() && !note_only && self.inputs.remotes().any(Remote::needs_receiver);
        if self.visit.is_none() && metered && !offline && self.wants_fix() {
            self.errand = Some(Errand::Fix);
        } else if lacks_receiver {
            self.errand = self.visit.is_none().then_some(Errand::Identify);
        } else {
            if let Some(download) = if note_only { None } else { self.next_download()? } {
                return Ok(Some(Task::Fetch(download)));
            }
            self.errand = if self.visit.is_none() { self.next_errand() } else { None };
        }
        Ok(self.errand.map(|_| Task::Receiver))
    }

    /// The time, as far as it has been judged.
    pub fn clock(&self) -> &JudgedClock {
        &self.clock
    }

    /// The accuracy that a receiver is told, unless the time is in doubt.
    pub fn time_accuracy_ms(&self) -> Option<u32> {
        self.clock.doubt().is_none().then(|| self.clock.accuracy_ms(self.options.inject.time_accuracy_ms))
    }

    /// The position that the records are chosen for: that of the options, or the state's last fix.
    pub fn position(&self) -> Option<gnss_proto::Position> {
        self.options.position.or(self.remembered.map(|fix| fix.position))
    }

    pub(crate) fn survey(&self) -> Option<&Survey> {
        Some(&self.loaded.as_ref()?.survey)
    }
}
