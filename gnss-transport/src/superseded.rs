//! Released calls that have a successor. They send a host's own Teseo records the way that
//! [`Session::assist`] sends those that it has chosen.

use std::time::Duration;

use gnss_codec::written;
use gnss_proto::Record;
use gnss_proto::select::{Criteria, is_timely};

use crate::link::Link;
use crate::receivers::Receiver;
use crate::receivers::teseo::judge::Slot;
use crate::session::{Injection, Ready, Reference, Session};
use crate::shared::error::Error;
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
        self.send_slots(slots, options, |session, inject| match session.identify()?.receiver {
            Receiver::Teseo => session.run_with_sky_check(inject, &reference, options),
            _ => session.run(inject).map(drop),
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
            Some((slots, options)) => {
                self.send_slots(slots, options, |session, inject| session.wait_for_fix(start, Some(inject), timeout))
            }
            None => self.time_first_fix(start, None, &Options::default(), timeout),
        };
        Ok(fix?.time)
    }

    fn send_slots<T>(
        &mut self,
        slots: &mut [Slot],
        options: &Options,
        run: impl FnMut(&mut Self, &mut Ready<'_>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        // An earlier injection's outcomes must not pass for those of one that fails early.
        slots.iter_mut().for_each(|slot| slot.restart_as((Outcome::Unsent, 0)));
        self.injection = Injection { report: Report::unsent(slots.len(), options.verify), ..Injection::default() };
        let sentences: Vec<_> = match self.identify()?.receiver {
            Receiver::Teseo => slots.iter().map(|slot| written(|out| slot.packed().write(out))).collect(),
            Receiver::Mediatek => Vec::new(),
            _ => return Err(self.unsupported("be assisted with a Teseo's records")),
        };
        let messages: Vec<_> = sentences.iter().map(Vec::as_slice).collect();
        let (result, mut outcomes) = self.send(&messages, slots.len(), options, run)?;
        outcomes.resize(slots.len(), (Outcome::Unsupported, 0));
        slots.iter_mut().zip(outcomes).for_each(|(slot, outcome)| slot.restart_as(outcome));
        result
    }
}
