//! The STAGPS switches.

use gnss_codec::framer;
use gnss_codec::teseo::{Command, Reply};
use gnss_proto::text::Text;

use super::ask;
use crate::shared::procedure::{Context, Ending, Logic, Next, Retry, procedure, sentence};
use crate::{Event, Failure, Notice, Restart};

/// A change to a Teseo's self-trained assistance.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stagps {
    /// Configures it on, saves that, resets the module and waits until it is back.
    Enable,
    /// The same, configuring it off.
    Disable,
    /// Starts its engine.
    Start,
    /// Suspends its engine.
    Suspend,
    /// Clears its database of real ephemerides.
    Clear,
}

/// Makes a change to STAGPS.
#[derive(Clone, Debug)]
pub struct StagpsChange {
    /// The commands that are still to be answered.
    commands: &'static [Command],
    retry: Retry,
    reset: Option<Restart>,
    ending: Ending,
}

impl StagpsChange {
    /// A change that has not begun.
    pub fn new(change: Stagps) -> Self {
        let commands: &[Command] = match change {
            Stagps::Enable => &[Command::ConfigureStagps(true), Command::SaveParameters],
            Stagps::Disable => &[Command::ConfigureStagps(false), Command::SaveParameters],
            Stagps::Start => &[Command::RunStagps(true)],
            Stagps::Suspend => &[Command::RunStagps(false)],
            Stagps::Clear => &[Command::ClearStagps(1)],
        };
        let reset = matches!(change, Stagps::Enable | Stagps::Disable).then(Restart::teseo_reset);
        Self { commands, retry: Retry::default(), reset, ending: Ending::default() }
    }
}

/// Whether `reply` says that `command` was carried out; `None` if it answers another.
fn verdict(command: &Command, reply: Reply) -> Option<bool> {
    match (command, reply) {
        (Command::ConfigureStagps(_), Reply::ConfigureStagpsOk)
        | (Command::SaveParameters, Reply::SaveParametersOk)
        | (Command::RunStagps(true), Reply::StagpsStarted)
        | (Command::RunStagps(false), Reply::StagpsSuspended)
        | (Command::ClearStagps(_), Reply::ClearStagpsOk(_)) => Some(true),
        (Command::ConfigureStagps(_), Reply::ConfigureStagpsError)
        | (Command::SaveParameters, Reply::SaveParametersError)
        | (Command::RunStagps(_), Reply::RunStagpsError)
        | (Command::ClearStagps(_), Reply::ClearStagpsError) => Some(false),
        _ => None,
    }
}

impl Logic for StagpsChange {
    fn hear(&mut self, input: &framer::Event<'_>, cx: &mut Context<'_>) -> bool {
        let [command, rest @ ..] = self.commands else {
            return self.reset.as_mut().is_some_and(|reset| reset.hear(input, cx));
        };
        let Some(sentence) = sentence(input).filter(|_| self.retry.tries > 0) else { return false };
        match Reply::parse(&sentence).ok().flatten().and_then(|reply| verdict(command, reply)) {
            Some(true) => (self.commands, self.retry) = (rest, Retry::default()),
            Some(false) if matches!(command, Command::RunStagps(_)) => {
                self.ending.stop(Failure::Refused("PSTMSTAGPSONOFF: check that STAGPS is enabled"));
            }
            Some(false) => self.ending.stop(Failure::Refused(command.address())),
            None => return false,
        }
        true
    }

    fn run(&mut self, out: &mut Text<'_>, cx: &mut Context<'_>) -> Result<Next, Failure> {
        match (self.commands.first(), &mut self.reset) {
            (Some(command), reset) => match (ask(command, &mut self.retry, out, cx), reset) {
                // Quectel's note gives no reply to this command.
                (Err(Failure::NoAnswer(_)), Some(reset)) if *command == Command::SaveParameters => {
                    self.commands = &[];
                    cx.emit(Event::Notice(Notice::SaveUnconfirmed));
                    reset.run(out, cx)
                }
                (next, _) => next,
            },
            (None, Some(reset)) => reset.run(out, cx),
            (None, None) => Ok(Next::Done),
        }
    }
}

procedure!(StagpsChange);
