//! Waking a receiver that sleeps, and letting it sleep again afterwards.

use gnss_proto::text::Text;

use super::procedure::{Context, Next, SILENT_RETRY_MS};

/// Writes the command that holds a receiver awake or, given `false`, the one that releases it.
pub(crate) type WriteWake = fn(bool, &mut Text<'_>);

/// A receiver that is awake prints something each second, so one that is silent for longer is taken to sleep.
const ASLEEP_AFTER_MS: u32 = 1500;

/// Holds a receiver awake for one procedure, if it is silent at first or falls silent, as after a reboot.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Wake {
    write: Option<WriteWake>,
    /// When the command is next due, unless [`Context::heard`] changes from `heard`. 0 before the first poll.
    due_us: u64,
    heard: u32,
    is_held: bool,
}

impl Wake {
    /// Without `write` the receiver never sleeps, and there is nothing to do.
    pub(crate) const fn new(write: Option<WriteWake>) -> Self {
        Self { write, due_us: 0, heard: 0, is_held: false }
    }

    pub(crate) fn is_held(&self) -> bool {
        self.is_held
    }

    /// `Send` if it wrote the command.
    pub(crate) fn poll(&mut self, out: &mut Text<'_>, cx: &Context<'_>) -> Next {
        let Some(write) = self.write else { return Next::Done };
        let again_us = cx.after_ms(SILENT_RETRY_MS);
        if self.due_us == 0 {
            self.due_us = again_us;
        } else if self.heard != cx.heard {
            self.due_us = cx.after_ms(ASLEEP_AFTER_MS);
        }
        self.heard = cx.heard;
        if cx.is_before(self.due_us) {
            return Next::Wait;
        }
        (self.due_us, self.is_held) = (again_us, true);
        write(true, out);
        Next::Send
    }

    /// Releases a receiver that was held. Its answer is not awaited, since it may fall asleep first.
    pub(crate) fn close(&mut self, out: &mut Text<'_>) -> Next {
        let Some(write) = self.write.filter(|_| core::mem::take(&mut self.is_held)) else { return Next::Done };
        write(false, out);
        Next::Send
    }
}
