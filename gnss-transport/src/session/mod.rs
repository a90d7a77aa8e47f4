//! The blocking API: a thin loop over a link and the procedures.

mod assist;
mod control;
mod detect;
mod driver;
mod fix;
mod fix_test;
mod held;
mod load;
mod mediatek;
mod save;
mod sky;
mod transcript;

use std::fmt;
use std::ops::ControlFlow;
use std::time::{Duration, SystemTime};

pub use assist::Injection;
pub(crate) use assist::Ready;
pub use detect::Identity;
pub use fix::Fix;
pub use fix_test::{FixRun, FixStatistics, FixTest, Spread, TimedFix};
use gnss_proto::{GpsTime, LeapSeconds};
pub use save::Saved;
pub(crate) use sky::Reference;
pub(crate) use transcript::Transcript;

use self::driver::Driver;
use crate::link::Link;
use crate::shared::cancel::Canceller;
use crate::shared::family::Family;
use crate::shared::options::Clock;
use crate::{Error, ErrorKind, Event, LineOptions, Procedure, Receiver, Timeouts};

/// How to reach a receiver.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SessionOptions {
    /// The port's rate. `None` has it found, if the link can change its rate.
    pub baud: Option<u32>,
    /// The receiver's family. `None` has it found.
    pub receiver: Option<Receiver>,
    /// As in [`LineOptions::gap_us`].
    pub gap_us: u32,
    /// The deadlines.
    pub timeouts: Timeouts,
    /// The leap count; the built-in table by default.
    pub leap: LeapSeconds,
}

impl Default for SessionOptions {
    fn default() -> Self {
        let (gap_us, leap) = (LineOptions::MIN_GAP_US, LeapSeconds::BUILT_IN);
        Self { baud: None, receiver: None, gap_us, timeouts: Timeouts::default(), leap }
    }
}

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
    driver: Driver<L>,
    options: SessionOptions,
    identity: Option<Identity>,
    /// Something that is not recognised talks at the link's present rate.
    baud_is_known: bool,
    clock: Option<Clock>,
    pub(crate) injection: Injection,
}

impl Session {
    /// Opens a serial port, or any other link that [`link::open`](crate::link::open) has a name for.
    /// Nothing is sent to the receiver until the first call.
    pub fn open(path: impl AsRef<std::path::Path>, options: &SessionOptions) -> Result<Self, Error> {
        let canceller = Canceller::default();
        let mut session = Self::new(crate::link::open_for_session(path.as_ref(), options.baud, &canceller)?, options);
        session.driver.canceller = canceller;
        Ok(session)
    }
}

impl<L: Link> Session<L> {
    /// A session on any link. With [`SessionOptions::baud`] set, the link's rate is left as it is.
    pub fn new(link: L, options: &SessionOptions) -> Self {
        let pacing = link.pacing();
        let gap_us = options.gap_us.max(LineOptions::MIN_GAP_US).saturating_add(pacing.extra_gap_us);
        let line = LineOptions { baud: pacing.baud, gap_us, timeouts: options.timeouts };
        Self {
            driver: Driver::new(link, line, options.receiver),
            options: *options,
            identity: None,
            baud_is_known: false,
            clock: None,
            injection: Injection::default(),
        }
    }

    /// The link.
    pub fn link(&self) -> &L {
        &self.driver.link
    }

    /// The link, for use between calls.
    pub fn link_mut(&mut self) -> &mut L {
        &mut self.driver.link
    }

    /// Has `observer` called, on the calling thread, with the events of every later call. The line
    /// waits while it runs.
    pub fn set_observer(&mut self, observer: impl FnMut(Event<'_>) + Send + 'static) {
        self.driver.observer = Some(Box::new(observer));
    }

    /// A handle that cancels this session's calls.
    pub fn canceller(&self) -> Canceller {
        self.driver.canceller.clone()
    }

    /// Says what time it is now, in place of the system's clock. It runs on from there.
    pub fn set_time(&mut self, time: GpsTime) {
        self.clock = Some(Clock::new(time, self.driver.link.now_us()));
    }

    /// Overrides [`SessionOptions::leap`], as with the count that a selection was made for.
    pub fn set_leap_seconds(&mut self, leap: LeapSeconds) {
        self.options.leap = leap;
    }

    /// The time that would be sent now.
    pub fn time(&self) -> GpsTime {
        self.clock().at(self.driver.link.now_us())
    }

    /// How late the receiver's replies have been measured to come. The deadlines are longer by this.
    pub fn reply_delay(&self) -> Duration {
        Duration::from_millis(self.driver.line.traffic.replies.delay_ms.into())
    }

    /// Passes on the receiver's bytes as they come, and an empty slice at least every 50 ms, until
    /// `input` breaks or `duration` is over. A receiver that is not recognised is listened to all
    /// the same. Nothing is sent unless the baud rate has to be found.
    pub fn listen(
        &mut self,
        duration: Option<Duration>,
        mut input: impl FnMut(&[u8]) -> ControlFlow<()>,
    ) -> Result<(), Error> {
        if !self.baud_is_known && self.may_search_baud() {
            self.find_baud()?;
        }
        self.driver.listen(duration, &mut input)
    }

    /// Finds the rate at which the receiver talks, whether it is recognised or not.
    fn find_baud(&mut self) -> Result<(), Error> {
        let found = self.identify_briefly().map(drop);
        if self.baud_is_known { Ok(()) } else { found }
    }

    /// Whether the options leave the rate open, and the link can change it.
    fn may_search_baud(&mut self) -> bool {
        let link = &mut self.driver.link;
        self.options.baud.is_none() && link.baud().is_some_and(|baud| link.set_baud(baud).is_ok())
    }

    pub(crate) fn leap_seconds(&self) -> LeapSeconds {
        self.options.leap
    }

    /// Keeps other sessions on this host waiting from the first procedure of `calls` to their end.
    pub(crate) fn in_one_turn<T>(&mut self, calls: impl FnOnce(&mut Self) -> T) -> T {
        self.driver.keep_turn(true);
        let result = calls(self);
        self.driver.keep_turn(false);
        result
    }

    /// Keeps the traffic of the procedures from now on.
    pub(crate) fn begin_transcript(&mut self) {
        self.driver.transcript = Some(Transcript::default());
    }

    pub(crate) fn end_transcript(&mut self) -> Transcript {
        self.driver.transcript.take().unwrap_or_default()
    }

    fn clock(&self) -> Clock {
        let leap = self.options.leap;
        let clock = self.clock.unwrap_or_else(|| {
            let unix = SystemTime::now().duration_since(SystemTime::UNIX_EPOCH).unwrap_or_default();
            Clock::new(GpsTime::from_unix_micros(unix.as_micros() as i64, &leap), self.driver.link.now_us())
        });
        Clock { leap, ..clock }
    }

    pub(crate) fn run<P: Procedure>(&mut self, procedure: &mut P) -> Result<P::Output, Error> {
        self.driver.run(procedure, &mut |_| {})?;
        procedure.result().map_err(|failure| self.driver.explain(failure))
    }

    fn family(&mut self) -> Result<&'static Family, Error> {
        Ok(self.identify()?.receiver.family())
    }

    /// A part of the receiver's descriptor. Without that part, the error says that it cannot `wanted_to`.
    fn capability<T>(&mut self, wanted_to: &str, part: fn(&'static Family) -> Option<T>) -> Result<T, Error> {
        part(self.family()?).ok_or_else(|| self.unsupported(wanted_to))
    }

    fn require(&mut self, wanted: Receiver, wanted_to: &str) -> Result<(), Error> {
        if self.identify()?.receiver == wanted { Ok(()) } else { Err(self.unsupported(wanted_to)) }
    }

    pub(crate) fn error(&self, kind: ErrorKind, message: String) -> Error {
        self.driver.locate(Error::new(kind, message))
    }

    /// For a receiver that has been identified.
    pub(crate) fn unsupported(&self, wanted_to: &str) -> Error {
        let kind = self.identity.as_ref().map(|found| format!("{} {}", found.receiver.article(), found.receiver));
        self.error(ErrorKind::Unsupported, format!("{} receiver cannot {wanted_to}", kind.as_deref().unwrap_or("this")))
    }
}

impl<L: Link> fmt::Debug for Session<L> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = formatter.debug_struct("Session");
        fields.field("link", &self.driver.link.name()).field("identity", &self.identity).finish_non_exhaustive()
    }
}

fn millis(duration: Duration) -> u32 {
    duration.as_millis().try_into().unwrap_or(u32::MAX)
}
