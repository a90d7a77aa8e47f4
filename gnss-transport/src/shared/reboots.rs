//! Counting the reboots of a receiver during one injection.

use super::event::{Event, Notice};
use super::failure::Failure;
use super::procedure::{Context, Ending, Phase};

/// The time that a receiver gets to finish its banner, which may look like the answer to a fence.
pub(crate) const BANNER_MS: u32 = 500;
/// How often an injection starts again. A receiver that reboots more often has a fault, such as a weak supply.
const MAX_REBOOTS: u8 = 2;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Reboots(u8);

impl Reboots {
    /// Has the injection run on, even if it was about to end, or fails it after too many reboots.
    pub(crate) fn count(&mut self, ending: &mut Ending, cx: &mut Context<'_>) {
        if ending.failure.is_some() {
            return;
        }
        (ending.phase, self.0) = (Phase::Running, self.0 + 1);
        if self.0 > MAX_REBOOTS {
            ending.failure = Some(Failure::Rebooted);
        } else {
            cx.emit(Event::Notice(Notice::Rebooted));
        }
    }
}
