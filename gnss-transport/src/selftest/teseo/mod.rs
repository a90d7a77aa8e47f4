//! The self-test of a Teseo.

mod findings;
mod trials;

use gnss_codec::teseo::{Command, Packed};
use gnss_codec::written;

use super::Suite;
use crate::link::Link;
use crate::receivers::teseo::{DIALECT, write};
use crate::session::{Injection, Saved, Session};
use crate::shared::options::Options;
use crate::shared::plain::Plain;
use crate::{Error, ErrorKind, Restart, Start};

pub(super) fn suite<L: Link>() -> Suite<L> {
    Suite { trials: trials::all, clear, restore, judge: findings::judge }
}

fn clear<L: Link>(session: &mut Session<L>) -> Result<(), Error> {
    const EVERYTHING: Command = Command::ColdStart(Some(15));
    // The mask of a cold start is in ST's manuals only, so the records are cleared by name too.
    let clears = [Command::ClearEphemerides, Command::ClearAlmanacs].map(|command| written(|out| write(&command, out)));
    session.run(&mut Plain { messages: &clears.each_ref().map(Vec::as_slice), ..Plain::default() })?;
    session.run(&mut Restart::new(&DIALECT, Start::Cold, |_, out| write(&EVERYTHING, out)))
}

/// Every record goes back as it was, also one that selection would leave out.
fn restore<L: Link>(session: &mut Session<L>, saved: &Saved, options: &Options) -> Result<(), Error> {
    let (known, unknown): (Vec<_>, Vec<_>) = lines(saved).partition(|line| Packed::in_message(line).is_some());
    let report = session.drive(async |machine| {
        machine.injection = Injection::default();
        let mut slots = machine.slots(&known, 0).await?;
        let mut injection = slots.injection(options)?;
        let result = machine.run(&mut &mut *injection).await;
        machine.note_report(&*injection);
        result
    })?;
    let mut lost = report.total - report.verified - report.superseded;
    // An injection takes only the layouts that we know.
    if !unknown.is_empty() {
        session.run(&mut Plain { messages: &unknown, ..Plain::default() })?;
        let held = super::held_by(session)?;
        lost += unknown.iter().filter(|&&line| !held.iter().flat_map(lines).any(|held| held == line)).count();
    }
    if lost > 0 {
        let text = format!("{lost} of its {} records could not be restored", saved.messages());
        return Err(session.error(ErrorKind::Refused, text));
    }
    Ok(())
}

fn lines(saved: &Saved) -> impl Iterator<Item = &[u8]> {
    saved.bytes().split_inclusive(|&byte| byte == b'\n')
}
