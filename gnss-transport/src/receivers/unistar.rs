//! Listening to a UniStar for its orbits. Its manual has no commands.

use gnss_codec::decoder::{Body, Decoder};
use gnss_codec::framer::{self, Protocol};
use gnss_codec::unistar::Message;
use gnss_proto::text::Text;
use gnss_proto::{GpsTime, LeapSeconds};

use crate::shared::family::{Family, Injection, Output};
#[cfg(feature = "std")]
use crate::shared::hosted::{Choice, Hosted, Reader, Save};
use crate::shared::mixed;
use crate::shared::procedure::{Context, Ending, Logic, Next, after_ms, procedure};
use crate::shared::replies::Evidence;
use crate::{Event, Failure, Stage};

pub(super) static FAMILY: Family = Family {
    name: "unistar",
    title: "UniStar",
    article: "a",
    number: 4,
    output: Output::Decoded {
        protocol: Protocol::Unistar,
        // Text may look like a message of an unlisted id.
        shows: |body| match body {
            Body::Unistar(Message::Other { .. }) => Evidence::Nothing,
            _ => Evidence::Output,
        },
    },
    dialect: None,
    restart: None,
    injection: Injection::None,
    #[cfg(feature = "std")]
    hosted: Hosted {
        choices: &[Choice { name: "unistar", aliases: &[], help: "UniStar SF-6908A" }],
        // The key is the id, the length, and the first byte of the body.
        save: Some(Save { key_len: |_| 6, ..Save::sentences(|now| Box::new(UnistarOrbits::new(now))) }),
        ..Hosted::DEFAULT
    },
};

#[cfg(feature = "std")]
impl Reader for UnistarOrbits {}

/// Gives each valid ephemeris and almanac that a UniStar sends as an [`Event::Record`].
///
/// It ends when they have begun to repeat and none has been new for
/// [`Timeouts::command_ms`](crate::Timeouts::command_ms), or else after
/// [`Timeouts::dump_ms`](crate::Timeouts::dump_ms).
#[derive(Clone, Debug)]
pub struct UnistarOrbits {
    decoder: Decoder,
    /// A bit for each satellite number, by kind and system.
    seen: [[u64; 8]; 2],
    count: usize,
    /// A record has come for the second time.
    repeats: bool,
    heard_us: u64,
    last_new_record_us: u64,
    ending: Ending,
}

impl UnistarOrbits {
    /// `now` completes dates until the receiver has given its own.
    pub fn new(now: GpsTime) -> Self {
        let (decoder, seen) = (Decoder::new(now, LeapSeconds::BUILT_IN), Default::default());
        Self { decoder, seen, count: 0, repeats: false, heard_us: 0, last_new_record_us: 0, ending: Ending::default() }
    }
}

impl Logic for UnistarOrbits {
    fn hear_bytes(&mut self, bytes: &[u8], cx: &mut Context<'_>) {
        let is_ours = |protocol| protocol == Protocol::Unistar;
        mixed::decode(&mut self.decoder, bytes, is_ours, |outcome| {
            let Some(message) = outcome.ok().filter(|message| !message.frame.bytes.is_empty()) else { return };
            let Some(record) = message.record.filter(|record| record.validate().is_ok()) else {
                return cx.emit(Event::Message(message.frame));
            };
            let seen = &mut self.seen[record.kind() as usize][record.sat().system() as usize % 8];
            let bit = 1 << (record.sat().number() % 64);
            if *seen & bit == 0 {
                (*seen, self.count, self.last_new_record_us) = (*seen | bit, self.count + 1, cx.now_us);
                cx.progress(Stage::Saving, self.count, 0);
            } else {
                self.repeats = true;
            }
            cx.emit(Event::Record(message.frame));
        });
    }

    fn hear(&mut self, _: &framer::Event<'_>, cx: &mut Context<'_>) -> bool {
        self.heard_us = cx.now_us;
        false
    }

    fn run(&mut self, _: &mut Text<'_>, cx: &mut Context<'_>) -> Result<Next, Failure> {
        let quiet_ms = cx.timeouts.command_ms;
        // Having lost the receiver half-way must not pass for having heard all.
        let mute_us = after_ms(self.heard_us, quiet_ms).max(self.ending.deadline_us(quiet_ms, cx));
        if !cx.is_before(mute_us) {
            return Err(Failure::Mute);
        }
        let complete = self.repeats && self.heard_us >= after_ms(self.last_new_record_us, quiet_ms);
        let limit_us = self.ending.deadline_us(cx.timeouts.dump_ms, cx);
        Ok(if complete || !cx.is_before(limit_us) { Next::Done } else { Next::Wait })
    }
}

procedure!(UnistarOrbits);
