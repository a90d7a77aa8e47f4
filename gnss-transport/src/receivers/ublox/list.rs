//! Asking a u-blox which orbits it holds after an injection.

use gnss_codec::framer;
use gnss_codec::ublox::{Command, HeldOrbits, Origin, Reply, is_known_to_load};

use super::{orbit, reply, setting};
use crate::shared::acknowledged::{Inject, List};
use crate::shared::outcome::OutcomeCode;
use crate::shared::procedure::Context;

pub(super) static LIST: List = List {
    ask: |inject, out, cx| {
        Ok(inject.ask_for_list(|frame| orbit(frame).is_some(), |out| Command::PollOrbits.write(out), out, cx))
    },
    hear,
    is_only_proof: false,
};

fn hear(inject: &mut Inject<'_, '_>, input: &framer::Event<'_>, _: &mut Context<'_>) -> bool {
    match reply(input) {
        Some(Reply::Orbits(list)) if inject.awaits_list() => {
            hear_list(inject, &list);
            return true;
        }
        // A program that can afford the list also gets the words for a receiver that is too old.
        Some(version @ Reply::Version(_)) => _ = setting::hear(&mut inject.setting, &version, setting::too_old),
        _ => {}
    }
    false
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
                slot.settle(OutcomeCode::Superseded);
            }
            None if slot.outcome == OutcomeCode::Accepted && lists_others() => {
                slot.settle(if is_known_to_load(sat) { OutcomeCode::Missing } else { OutcomeCode::Unsupported });
                resends |= is_known_to_load(sat) && slot.resend(inject.plan.max_resends);
            }
            _ => {}
        }
    }
    inject.note_list(held, resends);
}
