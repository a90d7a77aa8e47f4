//! Released calls that have a successor. They send a host's own Teseo records the way that
//! [`Session::assist`] sends those that it has chosen.

use std::time::Duration;

use gnss_codec::written;
use gnss_proto::Record;
use gnss_proto::select::{Criteria, is_timely};

use crate::link::Link;
use crate::receivers::Receiver;
use crate::receivers::teseo::judge::Slot;
use crate::session::{Injection, Machine, Reference, Session};
use crate::shared::error::Error;
use crate::shared::hosted::Injecting;
use crate::shared::options::Options;
use crate::shared::outcome::Outcome;
use crate::shared::report::Report;
use crate::shared::restart::Start;

impl<L: Link> Session<L> {
    /// Sends a Teseo time and position, then exactly these records, and reads them back. An L76 is
    /// sent time and position alone. Superseded by [`Self::assist`], which serves every receiver.
    ///
    /// Records that failed are no error: see [`Report::is_complete`]. The slots, and
    /// [`Self::last_report`], tell how far it came even if it fails.
    pub fn inject(&mut self, slots: &mut [Slot], options: &Options) -> Result<Report, Error> {
        let criteria = Criteria::new(self.time());
        let orbits: Vec<_> = slots.iter().filter_map(|slot| slot.packed().to_record().ok()).collect();
        let is_current = |record: &&Record| is_timely(record, &criteria) && record.validate().is_ok();
        let reference = Reference {
            position: options.position,
            sent: orbits.iter().map(Record::sat).collect(),
            orbits: orbits.iter().filter(is_current).copied().collect(),
        };
        let glonass_signs = slots.iter().find_map(|slot| slot.packed().glonass_signs()).unwrap_or_default();
        let options = &Options { glonass_signs, ..*options };
        self.send_slots(slots, options, async |machine, mut inject| match machine.identify().await?.receiver {
            Receiver::Teseo => machine.run_with_sky_check(inject, &reference, options).await,
            _ => machine.run(&mut inject).await.map(drop),
        })?;
        Ok(*self.last_report())
    }

    /// Restarts the receiver, sends it `assistance`, if there is any, as [`Self::inject`] does, and
    /// gives the time from the restart to its first valid fix. Superseded by [`Self::time_first_fix`].
    pub fn first_fix(
        &mut self,
        start: Start,
        assistance: Option<(&mut [Slot], &Options)>,
        timeout: Duration,
    ) -> Result<Duration, Error> {
        let fix = match assistance {
            Some((slots, options)) => self.send_slots(slots, options, async |machine, inject| {
                machine.run_first_fix(start, Some(inject), timeout, &mut None).await
            }),
            None => self.time_first_fix(start, None, &Options::default(), timeout),
        };
        Ok(fix?.time)
    }

    fn send_slots<T>(
        &mut self,
        slots: &mut [Slot],
        options: &Options,
        run: impl AsyncFnOnce(&mut Machine, &mut dyn Injecting) -> Result<T, Error>,
    ) -> Result<T, Error> {
        self.drive(async |machine| {
            // An earlier injection's outcomes must not pass for those of one that fails early.
            slots.iter_mut().for_each(|slot| slot.restart_as((Outcome::Unsent, 0)));
            machine.injection =
                Injection { report: Report::unsent(slots.len(), options.verify), ..Injection::default() };
            let sentences: Vec<_> = match machine.identify().await?.receiver {
                Receiver::Teseo => slots.iter().map(|slot| written(|out| slot.packed().write(out))).collect(),
                Receiver::Mediatek => Vec::new(),
                _ => return Err(machine.unsupported("be assisted with a Teseo's records")),
            };
            let messages: Vec<_> = sentences.iter().map(Vec::as_slice).collect();
            let mut own_slots = machine.slots(&messages, slots.len()).await?;
            let mut injection = own_slots.injection(options)?;
            let result = run(machine, &mut *injection).await;
            let mut outcomes = machine.note_report(&*injection);
            outcomes.resize(slots.len(), (Outcome::Unsupported, 0));
            slots.iter_mut().zip(outcomes).for_each(|(slot, outcome)| slot.restart_as(outcome));
            result
        })
    }
}
