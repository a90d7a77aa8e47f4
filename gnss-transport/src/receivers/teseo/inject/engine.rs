//! Suspending the engine, and making sure that it runs again.

use gnss_proto::text::Text;

use crate::shared::procedure::{Context, Next, Retry};
use crate::shared::report::Engine;
use crate::{Event, Notice};

#[derive(Debug, Default)]
pub(super) struct Suspension {
    pub(super) state: Engine,
    /// The command to suspend it is still to be sent.
    to_suspend: bool,
    /// The receiver acknowledged the suspension, so any later output shows that the engine runs again.
    acknowledged: bool,
    given_up: bool,
    restart: Retry,
}

impl Suspension {
    pub(super) fn new(wanted: bool) -> Self {
        Self { to_suspend: wanted, ..Self::default() }
    }

    /// Whether it wrote the command.
    pub(super) fn suspend(&mut self, out: &mut Text<'_>) -> bool {
        let due = core::mem::take(&mut self.to_suspend);
        if due {
            write_bare!(SuspendEngine, out);
            (self.state, self.acknowledged) = (Engine::Unconfirmed, false);
        }
        due
    }

    /// A receiver that `has_rebooted` runs again, whatever it acknowledged before.
    pub(super) fn start_over(&mut self, has_rebooted: bool) {
        self.to_suspend |= self.state != Engine::Untouched && (has_rebooted || !self.acknowledged);
        self.restart.tries = 0;
    }

    /// The command has no reply, so it is repeated until its echo or the engine's output is heard.
    pub(super) fn resume(&mut self, out: &mut Text<'_>, cx: &mut Context<'_>) -> Next {
        if self.state != Engine::Unconfirmed || self.given_up {
            return Next::Done;
        }
        let next = self.restart.every(cx.reply_ms(), cx.command_ms(), cx).unwrap_or(Next::Done);
        match next {
            Next::Send => write_bare!(RestartEngine, out),
            Next::Done => {
                self.given_up = true;
                cx.emit(Event::Notice(Notice::EngineUnconfirmed));
            }
            Next::Wait => {}
        }
        next
    }

    pub(super) fn hear_reply(&mut self) {
        self.acknowledged = true;
    }

    pub(super) fn hear_output(&mut self) {
        if self.acknowledged {
            self.hear_restart_echo();
        }
    }

    pub(super) fn hear_restart_echo(&mut self) {
        if self.restart.tries > 0 {
            self.state = Engine::Restarted;
        }
    }
}
