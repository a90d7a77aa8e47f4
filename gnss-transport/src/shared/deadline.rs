//! The time limit of a whole injection.

use super::failure::Failure;
use super::procedure::Context;

/// When an injection must end. Its time runs from the first check.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Deadline(Option<u64>);

impl Deadline {
    pub(crate) fn has_begun(&self) -> bool {
        self.0.is_some()
    }

    /// Gives the time at which `timeout_ms` is over, or fails if that has come.
    pub(crate) fn check(&mut self, timeout_ms: u32, cx: &Context<'_>) -> Result<u64, Failure> {
        let deadline_us = *self.0.get_or_insert(cx.after_ms(timeout_ms));
        if cx.now_us < deadline_us { Ok(deadline_us) } else { Err(Failure::TimedOut("the injection")) }
    }
}
