//! Reading out a u-blox's database.

use gnss_codec::framer::{self, Fault, Protocol};
use gnss_codec::ublox::{Command, Id, Reply};
use gnss_proto::names::for_errors;
use gnss_proto::text::Text;

use super::{packet, reply, setting};
use crate::shared::acknowledged::setting::Setting;
use crate::shared::event::{Event, Stage};
use crate::shared::failure::Failure;
use crate::shared::procedure::{Context, Ending, Logic, Next, procedure};

const MAX_TRIES: u8 = 4;

/// One answer to the poll, as far as it has come.
#[derive(Clone, Copy, Debug)]
struct Attempt {
    entries: u32,
    /// A hash of each entry's length and first four bytes, which name its kind and satellite.
    headers_hash: u32,
    /// What the closing acknowledgement says there were.
    stated: Option<u32>,
    damaged: bool,
    /// When it is over if nothing more comes.
    quiet_us: u64,
    deadline_us: u64,
}

/// Asks for the database (UBX-MGA-DBD), and gives each entry as an [`Event::Record`]. Its result
/// is their number. Only the same receiver can read them: send them to it by [`Inject`](super::Inject).
///
/// A dump that lacks an entry is asked for again. Each begins with a [`Stage::Saving`] progress of
/// 0, at which the entries so far are to be dropped.
#[derive(Clone, Debug)]
pub struct Dump {
    setting: Setting,
    tries: u8,
    attempt: Option<Attempt>,
    /// The `headers_hash` of the last dump, if it showed no damage but had no closing count.
    uncounted: Option<u32>,
    entries: Option<u32>,
    ending: Ending,
}

impl Default for Dump {
    fn default() -> Self {
        Self::new()
    }
}

impl Dump {
    /// A dump that has not begun.
    pub fn new() -> Self {
        let setting = Setting::new(Some(&setting::COMMANDS));
        Self { setting, tries: 0, attempt: None, uncounted: None, entries: None, ending: Ending::default() }
    }
}

impl Logic for Dump {
    fn hear(&mut self, input: &framer::Event<'_>, cx: &mut Context<'_>) -> bool {
        if super::is_banner(input) && self.tries > 0 && self.entries.is_none() {
            self.ending.stop(Failure::Rebooted);
        }
        let is_entry = packet(input).is_some_and(|packet| packet.id == Id::MGA_DBD && !packet.payload.is_empty());
        let attempt = self.attempt.as_mut().filter(|attempt| attempt.stated.is_none() && self.entries.is_none());
        match (attempt, input, reply(input)) {
            (Some(attempt), framer::Event::Frame(frame), _) if is_entry => {
                (attempt.entries, attempt.quiet_us) = (attempt.entries + 1, cx.after_ms(cx.reply_ms()));
                let start = frame.bytes.get(4..10).unwrap_or_default();
                attempt.headers_hash = start
                    .iter()
                    .fold(attempt.headers_hash, |hash, &byte| hash.wrapping_mul(31).wrapping_add(byte.into()));
                cx.emit(Event::Record(*frame));
                cx.progress(Stage::Saving, attempt.entries as usize, 0);
            }
            (Some(attempt), _, Some(Reply::MgaAck(ack))) if ack.id == Id::MGA_DBD => {
                attempt.stated = Some(u32::from_le_bytes(ack.start));
            }
            // A periodic message that is longer than the input buffer, such as NAV-SAT, says nothing of the dump.
            (Some(attempt), framer::Event::Damaged(damage), _)
                if damage.protocol == Protocol::Ublox && damage.fault != Fault::TooLong =>
            {
                (attempt.damaged, attempt.quiet_us) = (true, attempt.quiet_us.max(cx.after_ms(cx.reply_ms())));
            }
            (_, _, Some(reply)) => return setting::hear(&mut self.setting, &reply, setting::too_old),
            _ => return is_entry,
        }
        true
    }

    fn run(&mut self, out: &mut Text<'_>, cx: &mut Context<'_>) -> Result<Next, Failure> {
        match self.setting.open(out, cx)? {
            Next::Done => {}
            next => return Ok(next),
        }
        if let Some(Attempt { entries, headers_hash, stated, damaged, quiet_us, deadline_us }) = self.attempt {
            if !cx.is_before(deadline_us) {
                return Err(Failure::TimedOut(for_errors("the end of the database")));
            }
            if stated.is_none() && cx.is_before(quiet_us) {
                return Ok(Next::Wait);
            }
            // Without a count, two undamaged dumps of the same entries stand for a whole one.
            let uncounted = (stated.is_none() && !damaged && entries > 0).then_some(headers_hash);
            if stated == Some(entries) || (uncounted.is_some() && uncounted == self.uncounted) {
                self.entries = Some(entries);
                return Ok(Next::Done);
            }
            if self.tries == MAX_TRIES {
                let is_unanswered = entries == 0 && stated.is_none() && !damaged;
                return Err(if is_unanswered { Failure::NoAnswer("UBX-MGA-DBD") } else { Failure::BrokenDump });
            }
            (self.uncounted, self.attempt) = (uncounted, None);
            cx.progress(Stage::Saving, 0, 0);
            // On that event the saver erases its flash, which takes long. So ask in a step of its own.
            cx.wake_us.set(cx.now_us);
            return Ok(Next::Wait);
        }
        if self.tries == 0 {
            cx.progress(Stage::Saving, 0, 0);
        }
        // The first entry gets `command_ms`, not `reply_ms`: asking again too soon would mix two dumps.
        let (quiet_us, deadline_us) = (cx.after_ms(cx.command_ms()), cx.after_ms(cx.timeouts.dump_ms));
        self.attempt =
            Some(Attempt { entries: 0, headers_hash: 0, stated: None, damaged: false, quiet_us, deadline_us });
        self.tries += 1;
        Command::PollDatabase.write(out);
        Ok(Next::Send)
    }

    fn close(&mut self, out: &mut Text<'_>, cx: &mut Context<'_>) -> Next {
        self.setting.close(out, cx)
    }
}

procedure!(Dump, usize, |dump| Ok(dump.entries.unwrap_or(0) as usize));
