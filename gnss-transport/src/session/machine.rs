//! The session's state machine. It does no I/O: its operations, in the modules beside this one, wait
//! only for the calls of a host. [`Session`](super::Session) and [`PolledSession`](super::PolledSession) are its hosts.

use std::time::SystemTime;

use gnss_proto::GpsTime;

use super::driver::Driver;
use super::{Identity, Injection, SessionOptions};
use crate::shared::family::Family;
use crate::shared::options::Clock;
use crate::{Error, ErrorKind, LineOptions, Procedure};

pub(crate) struct Machine {
    pub(super) driver: Driver,
    pub(super) options: SessionOptions,
    pub(super) identity: Option<Identity>,
    /// Something that is not recognised talks at the link's present rate.
    pub(super) baud_is_known: bool,
    /// The time that the caller gave, in place of the system's clock.
    pub(super) stated_clock: Option<Clock>,
    pub(crate) injection: Injection,
}

impl Machine {
    /// `extra_gap_us` is as in [`Pacing`](crate::link::Pacing).
    pub(super) fn new(options: &SessionOptions, extra_gap_us: u32) -> Self {
        let gap_us = options.gap_us.max(LineOptions::MIN_GAP_US).saturating_add(extra_gap_us);
        Self {
            driver: Driver::new(LineOptions { baud: None, gap_us, timeouts: options.timeouts }, options.receiver),
            options: *options,
            identity: None,
            baud_is_known: false,
            stated_clock: None,
            injection: Injection::default(),
        }
    }

    /// The true time on the host's steady clock.
    pub(super) fn clock(&self) -> Clock {
        self.clock_from(self.driver.exchange.system_time())
    }

    /// The same, given the system's clock and the host's at one moment.
    pub(super) fn clock_from(&self, (system, now_us): (SystemTime, u64)) -> Clock {
        let leap = self.options.leap;
        let clock = self.stated_clock.unwrap_or_else(|| {
            let unix = system.duration_since(SystemTime::UNIX_EPOCH).unwrap_or_default();
            Clock::new(GpsTime::from_unix_micros(unix.as_micros() as i64, &leap), now_us)
        });
        Clock { leap, ..clock }
    }

    /// The time at the host's last call.
    pub(super) fn time(&self) -> GpsTime {
        self.clock().at(self.driver.exchange.now_us())
    }

    pub(crate) async fn run<P: Procedure + Send>(&mut self, procedure: &mut P) -> Result<P::Output, Error> {
        self.driver.run(procedure, &mut |_| {}).await?;
        procedure.result().map_err(|failure| self.driver.explain(failure))
    }

    pub(super) async fn family(&mut self) -> Result<&'static Family, Error> {
        Ok(self.identify().await?.receiver.family())
    }

    /// A part of the receiver's descriptor. Without that part, the error says that it cannot `wanted_to`.
    pub(super) async fn capability<T>(
        &mut self,
        wanted_to: &str,
        part: fn(&'static Family) -> Option<T>,
    ) -> Result<T, Error> {
        part(self.family().await?).ok_or_else(|| self.unsupported(wanted_to))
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
