//! What a session needs of a u-blox: its target, its database, and the list of its orbits.

use gnss_codec::assistance::targets;
use gnss_codec::framer::{self, Frame};
use gnss_codec::ublox::{Command, Origin, Reply, Stored};
use gnss_proto::select::Criteria;
use gnss_proto::text::Text;
use gnss_proto::{Kind, Sat};

use super::{Dump, reply};
use crate::shared::event::Event;
use crate::shared::failure::Failure;
use crate::shared::hosted::{Choice, Hosted, Listing, Reader, Save};
use crate::shared::procedure::{Context, Ending, Logic, Next, Retry, procedure};

pub(super) const HOSTED: Hosted = Hosted {
    choices: &[Choice { name: "ublox", aliases: &["u-blox"], help: "u-blox M8, M9, M10 or F9" }],
    target: Some(|_| Box::new(targets::Ublox::default())),
    listing: Some(Listing { ask: |_| Box::<ListOrbits>::default(), real_records_in }),
    // Only the firmware knows what an entry of its database is about, so all of it is the key.
    save: Some(Save { reader: |_| Box::new(Dump::new()), key_len: <[u8]>::len, separator: b"", starts_over: true }),
    ..Hosted::DEFAULT
};

impl Reader for Dump {}

/// Polls UBX-NAV-ORB, and gives the answer as an [`Event::Record`].
#[derive(Default)]
struct ListOrbits {
    retry: Retry,
    is_answered: bool,
    ending: Ending,
}

procedure!(ListOrbits);

impl Logic for ListOrbits {
    fn hear(&mut self, input: &framer::Event<'_>, cx: &mut Context<'_>) -> bool {
        let (framer::Event::Frame(frame), Some(Reply::Orbits(_))) = (input, reply(input)) else { return false };
        self.is_answered = true;
        cx.emit(Event::Record(*frame));
        true
    }

    fn run(&mut self, out: &mut Text<'_>, cx: &mut Context<'_>) -> Result<Next, Failure> {
        if self.is_answered {
            return Ok(Next::Done);
        }
        let next = self.retry.every(cx.reply_ms(), cx.command_ms(), cx);
        if next == Some(Next::Send) {
            Command::PollOrbits.write(out);
        }
        next.ok_or(Failure::NoAnswer("UBX-NAV-ORB"))
    }
}

/// NAV-ORB does not show whether an orbit from a host was predicted, so such an orbit counts for as
/// long as it is known to be valid.
fn real_records_in(frame: &Frame<'_>, _: &Criteria) -> Vec<(Sat, Kind)> {
    let Some(Reply::Orbits(list)) = reply(&framer::Event::Frame(*frame)) else { return Vec::new() };
    let may_be_real = |stored: Stored| match stored.origin {
        Origin::Broadcast => stored.life_s != Some(0),
        Origin::Assistance => stored.life_s > Some(0),
        _ => false,
    };
    let stored = list
        .iter()
        .flat_map(|held| [(held.sat, Kind::Ephemeris, held.ephemeris), (held.sat, Kind::Almanac, held.almanac)]);
    stored.filter(|(_, _, stored)| stored.is_some_and(may_be_real)).map(|(sat, kind, _)| (sat, kind)).collect()
}
