//! Waking a receiver that sleeps, and letting it sleep again afterwards.

use gnss_proto::text::Text;

use super::procedure::{Context, Next, SILENT_RETRY_MS};

/// Writes the command that holds a receiver awake or, given `false`, the one that releases it.
pub(crate) type WriteWake = fn(bool, &mut Text<'_>);

/// Holds a receiver awake for one procedure, if nothing at all comes from it at first.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Wake {
    write: Option<WriteWake>,
    /// When the command is next due, and [`Context::heard`] at the start.
    silence: Option<(u64, u32)>,
    is_held: bool,
    /// A reboot has ended the hold.
    is_hold_lost: bool,
}

impl Wake {
    /// Without `write` the receiver never sleeps, and there is nothing to do.
    pub(crate) const fn new(write: Option<WriteWake>) -> Self {
        Self { write, silence: None, is_held: false, is_hold_lost: false }
    }

    pub(crate) fn note_reboot(&mut self) {
        self.is_hold_lost = self.is_held;
    }

    /// `Send` if it wrote the command, and `Done` once the receiver has been heard.
    pub(crate) fn poll(&mut self, out: &mut Text<'_>, cx: &Context<'_>) -> Next {
        if let Some(write) = self.write.filter(|_| core::mem::take(&mut self.is_hold_lost)) {
            write(true, out);
            return Next::Send;
        }
        let again_us = cx.after_ms(SILENT_RETRY_MS);
        let (due_us, heard) = self.silence.get_or_insert((again_us, cx.heard));
        let Some(write) = self.write.filter(|_| *heard == cx.heard) else { return Next::Done };
        if cx.now_us < *due_us {
            return Next::WaitUntil(*due_us);
        }
        (*due_us, self.is_held) = (again_us, true);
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
