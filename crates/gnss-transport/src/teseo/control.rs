//! Restarts and the STAGPS switches: short scripts of commands.

use gnss_codec::framer;
use gnss_codec::teseo::{Command, Reply};
use gnss_proto::text::Text;

use super::{PROBE, ask, is_echo, is_version, write};
use crate::procedure::{Context, Logic, Next, Retry, after_ms, sentence};
use crate::{Failure, Procedure, Stage, Start};

/// The time that a receiver gets to go down, and to finish the banner with which it comes back.
const SETTLE_MS: u32 = 100;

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

#[derive(Clone, Copy, Debug)]
enum Action {
    /// A command that is repeated until it is answered.
    Ask(Command),
    /// A command that has no reply.
    Tell(Command),
    /// Probes until the receiver is back. Its banner looks like an answer, so this is done twice.
    Wake,
}

macro_rules! restart {
    ($first:expr $(, $more:expr)*; $command:expr) => {
        &[Action::Ask($first), $(Action::Ask($more),)* Action::Tell($command), Action::Wake, Action::Wake]
    };
}

/// A restart, or a change to STAGPS.
#[derive(Clone, Debug)]
pub struct Control {
    script: &'static [Action],
    retry: Retry,
    not_before_us: u64,
    pub(crate) restarted_us: Option<u64>,
    failure: Option<Failure>,
}

impl Control {
    /// Restarts the receiver, and waits until it takes commands again.
    pub fn restart(start: Start) -> Self {
        // The command has no reply, so first make sure that the receiver listens.
        Self::new(match start {
            Start::Cold => restart!(PROBE; Command::ColdStart(None)),
            Start::Warm => restart!(PROBE; Command::WarmStart),
            Start::Hot => restart!(PROBE; Command::HotStart),
        })
    }

    /// Changes STAGPS.
    pub fn stagps(change: Stagps) -> Self {
        Self::new(match change {
            Stagps::Enable => restart!(Command::ConfigureStagps(true), Command::SaveParameters; Command::Reset),
            Stagps::Disable => restart!(Command::ConfigureStagps(false), Command::SaveParameters; Command::Reset),
            Stagps::Start => &[Action::Ask(Command::RunStagps(true))],
            Stagps::Suspend => &[Action::Ask(Command::RunStagps(false))],
            Stagps::Clear => &[Action::Ask(Command::ClearStagps(1))],
        })
    }

    fn new(script: &'static [Action]) -> Self {
        Self { script, retry: Retry::default(), not_before_us: 0, restarted_us: None, failure: None }
    }

    fn run(&mut self, out: &mut Text<'_>, cx: &mut Context<'_>) -> Result<Next, Failure> {
        let Some(action) = self.script.first() else { return Ok(Next::Done) };
        match action {
            Action::Ask(command) => ask(command, &mut self.retry, cx.timeouts.command_ms, out, cx),
            Action::Tell(command) => {
                write(command, out);
                (self.restarted_us, self.not_before_us) = (Some(cx.now_us), cx.after_ms(SETTLE_MS));
                cx.progress(Stage::Restarting, 0, 0);
                self.next_action();
                Ok(Next::Send)
            }
            Action::Wake if cx.now_us < self.not_before_us => Ok(Next::WaitUntil(self.not_before_us)),
            Action::Wake => {
                let next = self.retry.poll_wake(cx);
                if next == Ok(Next::Send) {
                    write(&PROBE, out);
                }
                next
            }
        }
    }

    fn next_action(&mut self) {
        self.script = self.script.get(1..).unwrap_or_default();
        self.retry = Retry::default();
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

impl Logic for Control {
    fn hear(&mut self, input: &framer::Event<'_>, cx: &mut Context<'_>) -> bool {
        let Some(sentence) = sentence(input) else { return false };
        let (version, asked) = (is_version(sentence.address()), self.retry.tries > 0);
        let done = match self.script.first() {
            Some(Action::Wake) if version => {
                // A banner that never ends must not put off the probe for ever.
                let latest_us = after_ms(self.restarted_us.unwrap_or(0), cx.timeouts.restart_ms);
                self.not_before_us = cx.after_ms(SETTLE_MS).min(latest_us);
                asked
            }
            Some(Action::Ask(PROBE)) if version => asked,
            Some(Action::Ask(command)) if asked => {
                match Reply::parse(&sentence).ok().flatten().and_then(|reply| verdict(command, reply)) {
                    Some(true) => true,
                    Some(false) => {
                        self.stop(Failure::Refused(command.address()));
                        return true;
                    }
                    None => return sentence.address() == command.address().as_bytes() || is_echo(sentence.address()),
                }
            }
            _ => return is_echo(sentence.address()),
        };
        if done {
            self.next_action();
        }
        true
    }

    fn advance(&mut self, out: &mut Text<'_>, cx: &mut Context<'_>) -> Next {
        self.unless_failed(|this| this.run(out, cx))
    }

    fn failure(&mut self) -> &mut Option<Failure> {
        &mut self.failure
    }
}

impl Procedure for Control {
    type Output = ();

    fn result(&self) -> Result<(), Failure> {
        self.failure.map_or(Ok(()), Err)
    }
}
