//! From a set into a session, blocking or polled.

use std::sync::Arc;

use gnss_codec::assistance::Assistance;
use gnss_proto::{GpsTime, LeapSeconds};
use gnss_transport::inject::{Options, Report};
use gnss_transport::link::Link;
use gnss_transport::{Operation, PolledSession, Session};

use crate::{Error, Set};

impl Set {
    /// The default options, with the set's position as the one to send.
    pub fn options(&self) -> Options {
        let mut options = Options::default();
        options.position = self.criteria().position;
        options
    }

    /// Finds the receiver, and sends it the set's time and position, then the records that suit it.
    /// Records that it did not store are no error: see [`Report::is_complete`] and [`Session::assist`].
    pub fn inject(&self, session: &mut Session<impl Link>) -> Result<Report, Error> {
        self.inject_with(session, &self.options())
    }

    /// The same with other options; start them from [`Self::options`]. If the set has a position, the
    /// records are selected for the one that these send. A set without one sends every satellite.
    pub fn inject_with(&self, session: &mut Session<impl Link>, options: &Options) -> Result<Report, Error> {
        self.give_time_to(session)?;
        Ok(session.assist(self.records_to_send().as_deref(), options)?)
    }

    /// Starts the same injection on a polled session, whose steady clock reads `now_us`. The set may be
    /// changed or dropped meanwhile. If it predicts, [prepare](Self::prepare) it first, or a poll takes that long.
    pub fn start_inject(&self, session: &mut PolledSession, options: &Options, now_us: u64) -> Result<(), Error> {
        let (time, leap) = self.time_to_send()?;
        session.set_time(time, leap, now_us)?;
        Ok(session.start(Operation::Assist(self.records_to_send(), *options))?)
    }

    /// Sets a session's clock and leap count by the set's, for its other calls that take records.
    pub fn give_time_to(&self, session: &mut Session<impl Link>) -> Result<(), Error> {
        let (time, leap) = self.time_to_send()?;
        session.set_time(time);
        session.set_leap_seconds(leap);
        Ok(())
    }

    /// Has sessions send the time under another leap count than the set's.
    #[doc(hidden)]
    pub fn send_leap_seconds(&mut self, leap: LeapSeconds) {
        self.sent_leap = Some(leap);
    }

    fn time_to_send(&self) -> Result<(GpsTime, LeapSeconds), Error> {
        let (now, own) = (self.now()?, self.criteria().leap);
        // Under another leap count it is still the same time in UTC.
        Ok(self.sent_leap.map_or((now, own), |leap| (now.to_utc(&own).to_gps(&leap), leap)))
    }

    fn records_to_send(&self) -> Option<Arc<Assistance>> {
        (!self.is_untouched()).then(|| Arc::clone(&self.records))
    }
}
