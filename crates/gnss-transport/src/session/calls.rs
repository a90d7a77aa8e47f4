//! One call for each procedure.

use std::time::Duration;

use super::Session;
use crate::inject::{Inject, Options, Report, Slot};
use crate::link::Link;
use crate::teseo::{self, Stagps};
use crate::{Error, Procedure, Receiver, Start};

impl<L: Link> Session<L> {
    /// Sends time and position, then the records, and reads them back. Records that failed are no
    /// error: see [`Report::is_complete`]. An L76 is sent time and position alone.
    ///
    /// The slots, and [`Self::last_report`], tell how far it came even if it fails.
    pub fn inject(&mut self, slots: &mut [Slot], options: &Options) -> Result<Report, Error> {
        self.forget(slots, options);
        match self.identify()?.receiver {
            Receiver::Teseo => {
                let mut inject = Inject::new(slots, options, self.clock())?;
                let result = self.run(&mut inject);
                self.report = inject.report();
                result
            }
            other => Err(self.unsupported(other, "be assisted")),
        }
    }

    /// The report of the last injection, whether it succeeded or not.
    pub fn last_report(&self) -> &Report {
        &self.report
    }

    /// Restarts a Teseo or an L76, and waits until it takes commands again.
    pub fn restart(&mut self, start: Start) -> Result<(), Error> {
        match self.identify()?.receiver {
            Receiver::Teseo => self.run(&mut teseo::Control::restart(start)),
            other => Err(self.unsupported(other, "be restarted")),
        }
    }

    /// Changes a Teseo's STAGPS.
    pub fn stagps(&mut self, change: Stagps) -> Result<(), Error> {
        self.require(Receiver::Teseo, "run STAGPS")?;
        self.run(&mut teseo::Control::stagps(change))
    }

    /// The status of STAGPS, which is 0 once its predictions are complete. With `wait`, it waits
    /// up to that long for 0.
    pub fn stagps_status(&mut self, wait: Option<Duration>) -> Result<u32, Error> {
        self.require(Receiver::Teseo, "run STAGPS")?;
        self.run(&mut teseo::StagpsStatus::new(wait.map(millis)))
    }

    fn run<P: Procedure>(&mut self, procedure: &mut P) -> Result<P::Output, Error> {
        self.driver.run(&mut self.line, procedure, &mut |_| {})
    }

    fn require(&mut self, wanted: Receiver, what: &str) -> Result<(), Error> {
        let receiver = self.identify()?.receiver;
        if receiver == wanted { Ok(()) } else { Err(self.unsupported(receiver, what)) }
    }

    /// An earlier injection's outcomes must not pass for those of one that fails early.
    fn forget(&mut self, slots: &mut [Slot], options: &Options) {
        slots.iter_mut().for_each(|slot| *slot = Slot::new(*slot.packed()));
        self.report = Report::count(slots, options.verify);
    }
}

fn millis(duration: Duration) -> u32 {
    duration.as_millis().try_into().unwrap_or(u32::MAX)
}
