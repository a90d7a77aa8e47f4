//! Making a family's injection for messages that are ready to send.

use super::machine::Machine;
use crate::Error;
use crate::shared::acknowledged::{Inject, MessageSlot, Quirks};
use crate::shared::family;
use crate::shared::hosted::{Injecting, OrbitlessInjection, Outcomes, OwnSlots};
use crate::shared::options::{Clock, Options};
use crate::shared::report::Report;
use crate::sky::Verdict;

/// The messages of one injection, in the form in which its procedure borrows them.
pub(crate) struct Slots<'m> {
    contents: Contents<'m>,
    clock: Clock,
}

enum Contents<'m> {
    Own(Box<dyn OwnSlots>),
    Acknowledged(&'static Quirks, Vec<MessageSlot<'m>>),
    /// So many records, for a receiver that takes orbits from EPO alone.
    NotEpo(&'static Quirks, usize),
    WithoutOrbits(OrbitlessInjection, usize),
}

impl Slots<'_> {
    pub(crate) fn injection(&mut self, options: &Options) -> Result<Box<dyn Injecting + '_>, Error> {
        Ok(match &mut self.contents {
            Contents::Own(slots) => slots.injection(options, self.clock)?,
            Contents::Acknowledged(quirks, slots) => Box::new(Inject::new(quirks, slots, options, self.clock)),
            Contents::NotEpo(quirks, records) => {
                Box::new(Inject::without_orbits(quirks, *records, options, self.clock))
            }
            Contents::WithoutOrbits(make, records) => make(*records, options, self.clock),
        })
    }
}

impl Injecting for Inject<'_, '_> {
    fn so_far(&self) -> (Report, Outcomes) {
        (self.report(), self.slots().iter().map(|slot| (slot.outcome(), slot.sends())).collect())
    }
}

impl Machine {
    /// Without `messages`, `records` are ones that the receiver cannot load.
    pub(crate) async fn slots<'m>(&mut self, messages: &[&'m [u8]], records: usize) -> Result<Slots<'m>, Error> {
        let contents = match self.family().await?.injection {
            family::Injection::Own { slots } => Contents::Own(slots(messages)?),
            family::Injection::Acknowledged { quirks, write_epo: Some(_), .. } if messages.is_empty() => {
                Contents::NotEpo(quirks, records)
            }
            family::Injection::Acknowledged { quirks, .. } => {
                Contents::Acknowledged(quirks, messages.iter().map(|bytes| MessageSlot::new(bytes)).collect())
            }
            family::Injection::WithoutOrbits { injection } => Contents::WithoutOrbits(injection, records),
            family::Injection::None => return Err(self.unsupported("be assisted")),
        };
        Ok(Slots { contents, clock: self.clock() })
    }

    /// Keeps the report of an injection that has ended in any way, and gives each message's outcome.
    pub(crate) fn note_report(&mut self, injection: &dyn Injecting) -> Outcomes {
        let ((report, outcomes), sky) = (injection.so_far(), &self.injection.sky);
        let sky_agrees = !sky.is_empty() && sky.iter().all(|system| system.verdict == Verdict::Agrees);
        self.injection.report = Report { sky_agrees, ..report };
        outcomes
    }
}
