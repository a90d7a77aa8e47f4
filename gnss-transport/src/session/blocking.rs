//! The session whose calls block. Each is a loop over one operation of the machine.

use std::fmt;
use std::ops::ControlFlow;
use std::panic::{self, AssertUnwindSafe};
use std::time::{Duration, SystemTime};

use gnss_codec::assistance::Assistance;
use gnss_proto::{GpsTime, LeapSeconds};

use super::exchange::Task;
use super::machine::Machine;
use super::pump::{self, Observer, Pump, READ_SIZE};
use super::transcript::{Tapped, Transcript};
use super::{Fix, Identity, Injection, Saved, SessionOptions};
use crate::link::Link;
use crate::shared::cancel::Canceller;
use crate::shared::options::{Clock, Options};
use crate::shared::report::Report;
use crate::{Error, ErrorKind, Event, Failure, Procedure, Receiver, Start};

/// A receiver on a link. Every call blocks, ends by a deadline and can be cancelled. Sessions
/// share nothing, so each may have its own thread.
///
/// ```no_run
/// use gnss_transport::inject::Options;
/// use gnss_transport::{Session, SessionOptions};
///
/// # fn assist(assistance: &gnss_codec::assistance::Assistance) -> Result<(), gnss_transport::Error> {
/// let mut options = Options::default();
/// options.position = assistance.criteria().position;
/// let mut session = Session::open("/dev/ttyUSB0", &SessionOptions::default())?;
/// let report = session.assist(Some(assistance), &options)?;
/// println!("{} of {} verified", report.verified, report.total);
/// # Ok(()) }
/// ```
pub struct Session<L = Box<dyn Link + Send>> {
    link: L,
    machine: Machine,
    observer: Option<Observer>,
    transcript: Option<Transcript>,
    /// The turn is not ended between calls.
    keeps_turn: bool,
}

impl Session {
    /// Opens a serial port, or any other link that [`link::open`](crate::link::open) has a name for.
    /// Nothing is sent to the receiver until the first call.
    pub fn open(path: impl AsRef<std::path::Path>, options: &SessionOptions) -> Result<Self, Error> {
        let canceller = Canceller::default();
        let mut session = Self::new(crate::link::open_for_session(path.as_ref(), options.baud, &canceller)?, options);
        session.machine.driver.canceller = canceller;
        Ok(session)
    }
}

impl<L: Link> Session<L> {
    /// A session on any link. With [`SessionOptions::baud`] set, the link's rate is left as it is.
    pub fn new(link: L, options: &SessionOptions) -> Self {
        let machine = Machine::new(options, link.pacing().extra_gap_us);
        Self { link, machine, observer: None, transcript: None, keeps_turn: false }
    }

    /// The link.
    pub fn link(&self) -> &L {
        &self.link
    }

    /// The link, for use between calls.
    pub fn link_mut(&mut self) -> &mut L {
        &mut self.link
    }

    /// Has `observer` called, on the calling thread, with the events of every later call. The line
    /// waits while it runs.
    pub fn set_observer(&mut self, observer: impl FnMut(Event<'_>) + Send + 'static) {
        self.observer = Some(Box::new(observer));
    }

    /// A handle that cancels this session's calls.
    pub fn canceller(&self) -> Canceller {
        self.machine.driver.canceller.clone()
    }

    /// Says what time it is now, in place of the system's clock. It runs on from there.
    pub fn set_time(&mut self, time: GpsTime) {
        self.machine.stated_clock = Some(Clock::new(time, self.link.now_us()));
    }

    /// Overrides [`SessionOptions::leap`], as with the count that a selection was made for.
    pub fn set_leap_seconds(&mut self, leap: LeapSeconds) {
        self.machine.options.leap = leap;
    }

    /// The time that would be sent now.
    pub fn time(&self) -> GpsTime {
        let now_us = self.link.now_us();
        self.machine.clock_from((SystemTime::now(), now_us)).at(now_us)
    }

    /// How late the receiver's replies have been measured to come. The deadlines are longer by this.
    #[doc(hidden)]
    pub fn reply_delay(&self) -> Duration {
        Duration::from_millis(self.machine.driver.line.traffic.replies.delay_ms.into())
    }

    /// Finds the receiver and its baud rate, as far as the options leave them open. Every call
    /// does this first; the answer is kept.
    pub fn identify(&mut self) -> Result<&Identity, Error> {
        let identity = self.drive(async |machine| machine.identify().await.cloned())?;
        Ok(self.machine.identity.insert(identity))
    }

    /// [`Self::identify`] for a caller that can do without the answer. It does not wait for a very late one.
    #[doc(hidden)]
    pub fn identify_briefly(&mut self) -> Result<&Identity, Error> {
        self.drive(async |machine| machine.identify_briefly().await.map(drop))?;
        self.identify()
    }

    /// Assists whatever receiver is on the link. It finds out what that is and which systems it has
    /// switched on, [selects](Assistance::select_for) the records that suit [`Self::time`] and the position
    /// that is sent, and runs that receiver's procedure: time and position first, then the records, then
    /// such proof as the receiver can give. Before it sends a prediction, it asks which real records the
    /// receiver holds, and spares those.
    ///
    /// Without `assistance` it sends time and position alone. It does so too if the set has nothing
    /// usable, but then fails with [`ErrorKind::NoData`]. Records that the receiver did not store
    /// are no error: see [`Report::is_complete`]. [`Self::last_injection`] has the details, and tells
    /// how far it came even if it fails.
    pub fn assist(&mut self, assistance: Option<&Assistance>, options: &Options) -> Result<Report, Error> {
        self.drive(async |machine| machine.assist(assistance, options).await)
    }

    /// The last injection, whether it succeeded or not.
    pub fn last_injection(&self) -> &Injection {
        &self.machine.injection
    }

    /// The report of the last injection, whether it succeeded or not.
    pub fn last_report(&self) -> &Report {
        &self.machine.injection.report
    }

    /// Restarts the receiver, and waits until it takes commands again.
    pub fn restart(&mut self, start: Start) -> Result<(), Error> {
        self.drive(async |machine| machine.restart(start).await)
    }

    /// Reads out all the ephemerides and almanacs that the receiver holds. An empty or broken dump
    /// is an error, so it can never replace a good file. If an L76 fails to give single records,
    /// the rest is kept: see [`Saved::missed`].
    pub fn save(&mut self) -> Result<Saved, Error> {
        self.drive(Machine::save)
    }

    /// The receiver's present fix, or `None` if it says that it has none. It works with any receiver
    /// that prints a [`Solution`](gnss_codec::navigation::Solution) or whose fix gpsd reports. "No fix" takes
    /// up to a second. A fix takes about three, or nine if its time is not [`Self::time`], since its reports must be seen to advance in real time: see
    /// [`Fix::is_live`]. It fails with [`ErrorKind::TimedOut`] if no report comes within
    /// [`Timeouts::reply_ms`](crate::Timeouts::reply_ms), or only old ones: the receiver may then have a fix or not.
    ///
    /// Nothing is sent, unless the baud rate has to be found because the port's present one is wrong.
    pub fn fix(&mut self) -> Result<Option<Fix>, Error> {
        self.drive(Machine::fix)
    }

    /// Passes on the receiver's bytes as they come, and an empty slice at least every 50 ms, until
    /// `input` breaks or `duration` is over. A receiver that is not recognised is listened to all
    /// the same. Nothing is sent unless the baud rate has to be found.
    pub fn listen(
        &mut self,
        duration: Option<Duration>,
        mut input: impl FnMut(&[u8]) -> ControlFlow<()>,
    ) -> Result<(), Error> {
        self.drive(async |machine| {
            if !machine.baud_is_known && machine.may_search_baud().await { machine.find_baud().await } else { Ok(()) }
        })?;
        let Self { link, machine: Machine { driver, .. }, observer, .. } = self;
        let duration_us = duration.and_then(|duration| u64::try_from(duration.as_micros()).ok());
        let deadline_us = link.now_us().saturating_add(duration_us.unwrap_or(u64::MAX));
        let mut buffer = [0; READ_SIZE];
        while !driver.canceller.reset() {
            let bytes = pump::read(link, &mut buffer, deadline_us).map_err(|error| error.at(link.name()))?;
            driver
                .overhear(bytes, link.now_us(), &mut |event| observer.iter_mut().for_each(|observer| observer(event)));
            if input(bytes).is_break() || link.now_us() >= deadline_us {
                return Ok(());
            }
        }
        Err(Error::from(Failure::Cancelled).at(link.name()))
    }

    /// Runs an operation of the machine to its end.
    pub(crate) fn drive<T>(
        &mut self,
        operation: impl AsyncFnOnce(&mut Machine) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let Self { link, machine, observer, transcript, keeps_turn } = self;
        link.name().clone_into(&mut machine.driver.link_name);
        let (exchange, mut result) = (machine.driver.exchange.clone(), None);
        let pump = Pump {
            link: &mut Tapped(link, transcript),
            exchange: exchange.clone(),
            canceller: machine.driver.canceller.clone(),
            observer,
            turn_limit_ms: machine.options.timeouts.dump_ms,
            panic: None,
        };
        let operation = Box::pin(async { result = Some(operation(machine).await) });
        let outcome = panic::catch_unwind(AssertUnwindSafe(|| pump.run(Task::new(operation, exchange))));
        *keeps_turn &= outcome.is_ok();
        if !*keeps_turn {
            link.end_turn();
        }
        outcome.unwrap_or_else(|payload| panic::resume_unwind(payload));
        result.expect("the operation has ended").map_err(|error| error.with_advice_of(link))
    }

    pub(crate) fn leap_seconds(&self) -> LeapSeconds {
        self.machine.options.leap
    }

    /// Keeps other sessions on this host waiting from the first procedure of `calls` to their end.
    pub(crate) fn in_one_turn<T>(&mut self, calls: impl FnOnce(&mut Self) -> T) -> T {
        self.keeps_turn = true;
        let result = calls(self);
        self.keeps_turn = false;
        self.link.end_turn();
        result
    }

    /// Keeps the traffic of the procedures from now on.
    pub(crate) fn begin_transcript(&mut self) {
        self.transcript = Some(Transcript::default());
    }

    pub(crate) fn end_transcript(&mut self) -> Transcript {
        self.transcript.take().unwrap_or_default()
    }

    pub(crate) fn run<P: Procedure + Send>(&mut self, procedure: &mut P) -> Result<P::Output, Error> {
        self.drive(async |machine| machine.run(procedure).await)
    }

    pub(super) fn require(&mut self, wanted: Receiver, wanted_to: &str) -> Result<(), Error> {
        if self.identify()?.receiver == wanted { Ok(()) } else { Err(self.unsupported(wanted_to)) }
    }

    pub(crate) fn error(&self, kind: ErrorKind, message: String) -> Error {
        self.machine.error(kind, message)
    }

    /// For a receiver that has been identified.
    pub(crate) fn unsupported(&self, wanted_to: &str) -> Error {
        self.machine.unsupported(wanted_to)
    }
}

impl<L: Link> fmt::Debug for Session<L> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = formatter.debug_struct("Session");
        fields.field("link", &self.link.name()).field("identity", &self.machine.identity).finish_non_exhaustive()
    }
}
