//! How a u-blox takes assistance, answers it, and lists what it then holds.

use gnss_codec::framer;
use gnss_codec::ublox::{Command, HeldOrbits, Id, Message, Mga, MgaAck, Origin, Packet, is_known_to_load};
use gnss_proto::text::Text;
use gnss_proto::{Kind, Sat};

use super::{DIALECT, reply, setting};
use crate::shared::acknowledged::{Inject, List, Quirks, ReplyStyle, Verdict, key};
use crate::shared::fence::Questions;
use crate::shared::options::{Clock, Options};
use crate::shared::outcome::Outcome;
use crate::shared::procedure::Context;

/// Added to the caller's accuracy for the time message's own bytes, which take 67 ms at 4800 baud.
const DELIVERY_MS: u32 = 100;
/// How SPG 5.10's database entry for QZSS begins. That firmware sometimes refuses it.
const QZSS_DATABASE_ENTRY: [u8; 3] = [3, 0, 5];

pub(super) static QUIRKS: Quirks = Quirks {
    dialect: &DIALECT,
    replies: ReplyStyle::NoneToTime,
    // u-blox's own library assumes an input buffer of 1000 bytes. The rest of that is kept for the
    // setting, the time and the position, which go outside the window.
    window_bytes: 1000 - (56 + 32 + 28),
    // That library also has a mode that waits for no answer, and leaves this gap.
    ahead_gap_ms: 10,
    needs_gap: false,
    // An answer repeats the class, the id and the first four bytes of the payload.
    key_of: |frame| key(frame.iter().skip(2).take(2).chain(frame.iter().skip(6).take(4))),
    answers_may_lack_key: false,
    fence: Questions::one(DIALECT.probe_name, &[|out| Command::PollVersion.write(out)]),
    time: ("UBX-MGA-INI", write_time),
    is_time_gps: false,
    position: Some(("UBX-MGA-INI", |position, accuracy_m, _, _, out| Mga::position(&position, accuracy_m).write(out))),
    position_limit_m: u32::MAX,
    setting: Some(&setting::COMMANDS),
    list: Some(List { shows: |frame| orbit(frame).is_some(), write_question: |out| Command::PollOrbits.write(out) }),
    hear,
};

fn write_time(options: &Options, clock: &Clock, cx: &Context<'_>, out: &mut Text<'_>) {
    // Bytes that are queued go first, but the wire may be faster than the line assumes.
    let queued_ms = u32::try_from(cx.idle_us.saturating_sub(cx.now_us).div_ceil(1000)).unwrap_or(u32::MAX);
    let accuracy_ms = options.time_accuracy_ms.saturating_add(DELIVERY_MS).saturating_add(queued_ms);
    Mga::time(clock.at(cx.now_us), &clock.leap, accuracy_ms).write(out);
}

fn orbit(frame: &[u8]) -> Option<(Sat, Kind)> {
    Packet::parse(frame)?.orbit()
}

fn hear(inject: &mut Inject<'_, '_>, input: &framer::Event<'_>, cx: &mut Context<'_>) -> bool {
    let Some(message) = reply(input) else { return false };
    match message {
        Message::MgaAck(ack) => hear_ack(inject, &ack, cx),
        Message::Orbits(list) if inject.awaits_list() => hear_list(inject, &list),
        Message::Version(version) => {
            inject.fence.hear_answer(cx);
            setting::hear(&mut inject.setting, input);
            for slot in inject.window.slots.iter_mut().filter(|slot| slot.sends() == 0) {
                if orbit(slot.bytes()).is_some_and(|(sat, _)| !version.systems().contains(sat.system())) {
                    slot.settle(Outcome::Unsupported);
                }
            }
        }
        _ => return setting::hear(&mut inject.setting, input),
    }
    true
}

fn hear_ack(inject: &mut Inject<'_, '_>, ack: &MgaAck, cx: &Context<'_>) {
    let orbit = Packet { id: ack.id, payload: &ack.start }.orbit();
    let is_optional = orbit
        .is_some_and(|(sat, _)| !is_known_to_load(sat) || !inject.setting.systems.contains(sat.system()))
        || (ack.id == Id::MGA_DBD && ack.start.starts_with(&QZSS_DATABASE_ENTRY));
    let verdict = match ack.refusal {
        None => Verdict::Accepted,
        Some(refusal) if refusal.is_temporary() => Verdict::NotReady,
        Some(_) if is_optional => Verdict::Unsupported,
        Some(_) => Verdict::Refused,
    };
    #[cfg(feature = "std")]
    if let (Some(refusal), Some((sat, kind))) = (ack.refusal, orbit) {
        log::debug!("the receiver refuses the {kind} of {sat}: {refusal}");
    }
    match (ack.id, ack.start[0]) {
        (Id::MGA_INI, Mga::TIME_TYPE) => inject.hear_time(verdict),
        (Id::MGA_INI, Mga::POSITION_TYPE) => inject.hear_position(verdict),
        _ => inject.hear_message(Some(key([ack.id.class, ack.id.id].iter().chain(&ack.start))), verdict, cx),
    }
}

/// It is not known whether every firmware lists assisted orbits at once, or those of a system
/// that is switched off. So an orbit is missing only if another of its system and kind is listed.
fn hear_list(inject: &mut Inject<'_, '_>, list: &HeldOrbits<'_>) {
    let is_assisted = |sat, kind| list.find(sat, kind).is_some_and(|stored| stored.origin == Origin::Assistance);
    let (mut held, mut resends) = (0, false);
    for slot in inject.window.slots.iter_mut().filter(|slot| slot.sends() > 0) {
        let Some((sat, kind)) = orbit(slot.bytes()) else { continue };
        let lists_others =
            || list.iter().any(|other| other.sat.system() == sat.system() && is_assisted(other.sat, kind));
        match list.find(sat, kind) {
            Some(stored) if stored.origin == Origin::Assistance => held += 1,
            Some(stored) if stored.origin == Origin::Broadcast && stored.life_s != Some(0) => {
                slot.settle(Outcome::Superseded);
            }
            None if slot.outcome() == Outcome::Accepted && lists_others() => {
                slot.settle(if is_known_to_load(sat) { Outcome::Missing } else { Outcome::Unsupported });
                resends |= is_known_to_load(sat) && slot.resend(inject.options.max_resends);
            }
            _ => {}
        }
    }
    inject.note_list(held, resends);
}
