//! Switching raw measurements and NMEA on and off.

use gnss_codec::framer;
use gnss_codec::mediatek::{Command, Message, Output, carries_raw_output};
use gnss_proto::text::Text;

use super::{message, write};
use crate::shared::procedure::{Context, Ending, Logic, Next, Retry, procedure};
use crate::{Event, Failure, Notice};

const NAME: &str = "PQRAW";

/// Sets what the module puts out, or asks for it. Either way the result is the setting in force.
#[derive(Clone, Debug, Default)]
pub struct RawOutput {
    wanted: Option<Output>,
    too_slow: Option<u32>,
    retry: Retry,
    answer: Option<Output>,
    ending: Ending,
}

impl RawOutput {
    /// Asks for the present setting.
    pub fn get() -> Self {
        Self::default()
    }

    /// Sets it, with a [`Notice::BaudTooLow`] if a line of this rate cannot carry it.
    pub fn set(output: Output, baud: Option<u32>) -> Self {
        let too_slow = baud.filter(|&baud| output.raw && !carries_raw_output(baud, output.nmea));
        Self { wanted: Some(output), too_slow, ..Self::default() }
    }
}

impl Logic for RawOutput {
    fn hear(&mut self, input: &framer::Event<'_>, _: &mut Context<'_>) -> bool {
        match (message(input).filter(|_| self.retry.tries > 0), self.wanted) {
            (Some(Message::SetOutputOk), Some(output)) | (Some(Message::Output(output)), None) => {
                self.answer = Some(output);
            }
            (Some(Message::SetOutputError), Some(_)) => self.ending.stop(Failure::Refused(NAME)),
            _ => return false,
        }
        true
    }

    fn run(&mut self, out: &mut Text<'_>, cx: &mut Context<'_>) -> Result<Next, Failure> {
        if let Some(baud) = self.too_slow.take() {
            cx.emit(Event::Notice(Notice::BaudTooLow(baud)));
        }
        match self.answer {
            Some(_) => Ok(Next::Done),
            None => {
                self.retry.ask(NAME, cx, || write(&self.wanted.map_or(Command::GetOutput, Command::SetOutput), out))
            }
        }
    }
}

procedure!(RawOutput, Output, |this| this.answer.ok_or(Failure::NoAnswer(NAME)));
