//! Asking how far STAGPS has come.

use gnss_codec::framer;
use gnss_codec::teseo::{Command, Reply};
use gnss_proto::text::Text;

use super::ask;
use crate::shared::procedure::{Context, Ending, Logic, Next, Retry, procedure, sentence};
use crate::{Failure, Stage};

const POLL_INTERVAL_MS: u32 = 1000;

/// Asks for the status of STAGPS, which is 0 once its predictions are complete.
#[derive(Clone, Debug, Default)]
pub struct StagpsStatus {
    wait_ms: Option<u32>,
    retry: Retry,
    status: Option<u32>,
    ask_again_us: u64,
    ending: Ending,
}

impl StagpsStatus {
    /// With `wait_ms`, asks once a second until the status is 0, and fails after that long.
    pub fn new(wait_ms: Option<u32>) -> Self {
        Self { wait_ms, ..Self::default() }
    }
}

impl Logic for StagpsStatus {
    fn hear(&mut self, input: &framer::Event<'_>, cx: &mut Context<'_>) -> bool {
        let Some(sentence) = sentence(input) else { return false };
        if let (Ok(Some(Reply::StagpsStatus(status))), 1..) = (Reply::parse(&sentence), self.retry.tries) {
            (self.status, self.ask_again_us) = (Some(status), cx.after_ms(POLL_INTERVAL_MS));
            return true;
        }
        sentence.address() == Command::GetStagpsStatus.address().as_bytes()
    }

    fn run(&mut self, out: &mut Text<'_>, cx: &mut Context<'_>) -> Result<Next, Failure> {
        let deadline_us = self.ending.deadline_us(self.wait_ms.unwrap_or(0), cx);
        if let Some(status) = self.status {
            if status == 0 || self.wait_ms.is_none() {
                return Ok(Next::Done);
            }
            if !cx.is_before(deadline_us) {
                return Err(Failure::TimedOut("STAGPS to complete its predictions"));
            }
            if cx.is_before(self.ask_again_us) {
                return Ok(Next::Wait);
            }
            (self.status, self.retry) = (None, Retry::default());
            cx.progress(Stage::Predicting, 0, 0);
        }
        ask(&Command::GetStagpsStatus, &mut self.retry, out, cx)
    }
}

procedure!(StagpsStatus, u32, |this| this.status.ok_or(Failure::NoAnswer(Command::GetStagpsStatus.address())));
