//! A procedure that expects no reply, so that the line passes every message on as an event.

use gnss_proto::text::Text;

use super::failure::Failure;
use super::procedure::{Context, Ending, Logic, Next, procedure};

/// Sends each message once, with the line's gap after it. Then it waits for up to `limit_ms`, or until `is_over`.
#[derive(Default)]
pub(crate) struct Plain<'a> {
    pub(crate) messages: &'a [&'a [u8]],
    pub(crate) limit_ms: u32,
    pub(crate) is_over: Option<&'a dyn Fn() -> bool>,
    pub(crate) ending: Ending,
}

procedure!(Plain<'_>);

impl Logic for Plain<'_> {
    fn run(&mut self, out: &mut Text<'_>, cx: &mut Context<'_>) -> Result<Next, Failure> {
        if let [first, rest @ ..] = self.messages {
            first.iter().for_each(|&byte| _ = out.byte(byte));
            self.messages = rest;
            return Ok(Next::Send);
        }
        let until_us = self.ending.deadline_us(self.limit_ms, cx);
        let is_over = cx.now_us >= until_us || self.is_over.is_some_and(|is_over| is_over());
        Ok(if is_over { Next::Done } else { Next::WaitUntil(until_us) })
    }
}
