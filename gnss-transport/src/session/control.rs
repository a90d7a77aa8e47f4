//! Restarts, and a Teseo's STAGPS.

use std::time::Duration;

use super::machine::Machine;
use super::{Session, millis};
use crate::link::Link;
use crate::receivers::teseo::{self, Stagps};
use crate::{Error, Receiver, Restart, Start};

impl Machine {
    pub(super) async fn restart(&mut self, start: Start) -> Result<(), Error> {
        let mut restart = self.make_restart(start).await?;
        self.run(&mut restart).await
    }

    pub(super) async fn make_restart(&mut self, start: Start) -> Result<Restart, Error> {
        Ok(self.capability("be restarted", |family| family.restart).await?(start))
    }
}

impl<L: Link> Session<L> {
    /// Changes a Teseo's STAGPS.
    pub fn stagps(&mut self, change: Stagps) -> Result<(), Error> {
        self.require(Receiver::Teseo, "run STAGPS")?;
        self.run(&mut teseo::StagpsChange::new(change))
    }

    /// The status of STAGPS, which is 0 once its predictions are complete. With `wait`, it waits
    /// up to that long for 0.
    pub fn stagps_status(&mut self, wait: Option<Duration>) -> Result<u32, Error> {
        self.require(Receiver::Teseo, "run STAGPS")?;
        self.run(&mut teseo::StagpsStatus::new(wait.map(millis)))
    }
}
