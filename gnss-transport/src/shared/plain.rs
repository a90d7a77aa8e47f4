//! A procedure that expects no reply, so that the line passes every message on as an event.

use gnss_proto::text::Text;

use super::failure::Failure;
use super::procedure::{Context, Ending, Logic, Next, procedure};

/// Sends each message once, with the line's gap after it.
#[derive(Default)]
pub(crate) struct Plain<'a> {
    pub(crate) messages: &'a [&'a [u8]],
    pub(crate) ending: Ending,
}

procedure!(Plain<'_>);

impl Logic for Plain<'_> {
    fn run(&mut self, out: &mut Text<'_>, _: &mut Context<'_>) -> Result<Next, Failure> {
        let [first, rest @ ..] = self.messages else { return Ok(Next::Done) };
        first.iter().for_each(|&byte| _ = out.byte(byte));
        self.messages = rest;
        Ok(Next::Send)
    }
}
