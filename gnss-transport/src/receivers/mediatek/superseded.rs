//! Released items that have a successor.

use core::panic::UnwindSafe;

use super::QUIRKS;
use crate::receivers::teseo::judge::Slot;
use crate::shared::acknowledged::{Inject, wraps_injection};
use crate::shared::options::{Clock, Options};
use crate::shared::outcome::Outcome;
use crate::shared::report::Report;

/// Sends an L76 the time and the position alone. Superseded by [`epo::Inject`](crate::epo::Inject), which
/// also sends orbits.
#[derive(Debug)]
pub struct Assist(Inject<'static, 'static>);

impl Assist {
    /// Marks all of `slots` as [`Outcome::Unsupported`].
    pub fn new(slots: &mut [Slot], options: &Options, clock: Clock) -> Self {
        slots.iter_mut().for_each(|slot| slot.restart_as((Outcome::Unsupported, 0)));
        Self(Inject::without_orbits(&QUIRKS, slots.len(), options, clock))
    }

    /// What has happened so far; also after a failure.
    pub fn report(&self) -> Report {
        self.0.report()
    }
}

wraps_injection!(procedure Assist);

impl Clone for Assist {
    fn clone(&self) -> Self {
        Self(self.0.copy_without_slots())
    }
}

// It borrows no slots.
impl UnwindSafe for Assist {}
