//! Asking for one list of all that the receiver holds, after it has acknowledged the messages.

use gnss_proto::text::Text;

use super::Inject;
use crate::shared::event::Stage;
use crate::shared::polls::Polls;
use crate::shared::procedure::{Context, Next, Phase};

impl Inject<'_, '_> {
    /// `shows` says whether the list would show a message. If no list comes, the outcomes stay as the
    /// acknowledgements gave them.
    pub(crate) fn ask_for_list(
        &mut self,
        shows: fn(&[u8]) -> bool,
        write_question: fn(&mut Text<'_>),
        out: &mut Text<'_>,
        cx: &mut Context<'_>,
    ) -> Next {
        if self.listing.is_over || !self.window.slots.iter().any(|slot| shows(slot.bytes())) {
            return Next::Done;
        }
        let next = self.listing.retry.every(cx.reply_ms(), cx.command_ms(), cx).unwrap_or(Next::Done);
        if next == Next::Send {
            cx.progress(Stage::ReadingBack, 0, 0);
            write_question(out);
        }
        next
    }

    /// A receiver may also print its list unasked, before it has had all the messages.
    pub(crate) fn awaits_list(&self) -> bool {
        self.ending.phase == Phase::Running && !self.listing.is_over && self.listing.have_begun()
    }

    /// Takes the count of messages that the list shows. It is asked for again after `resends`.
    pub(crate) fn note_list(&mut self, held: usize, resends: bool) {
        (self.held, self.listing) = (Some(held), Polls::default());
        self.listing.is_over = !resends;
    }
}
