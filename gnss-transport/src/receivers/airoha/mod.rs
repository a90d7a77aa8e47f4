//! An Airoha receiver: the LC76G, LC29H and L89 R2.0.

mod quirks;

use gnss_codec::airoha::{self, Command, Message};
#[cfg(feature = "std")]
use gnss_codec::assistance::targets;
use gnss_codec::framer;
use gnss_codec::sentence::Sentence;
use gnss_proto::text::Text;
pub(crate) use quirks::QUIRKS;

use crate::shared::family::{Dialect, Family, Heard, Injection, Output};
#[cfg(feature = "std")]
use crate::shared::hosted::{Choice, Hosted};
use crate::shared::procedure::sentence;
use crate::shared::restart::{Restart, Start};

pub(super) static FAMILY: Family = Family {
    name: "airoha",
    title: "Airoha",
    article: "an",
    number: 18,
    output: Output::SentencesOnly,
    dialect: Some(&DIALECT),
    restart: Some(Restart::airoha),
    injection: Injection::Acknowledged { quirks: &QUIRKS, objection, write_epo: Some(airoha::write_epo) },
    #[cfg(feature = "std")]
    hosted: Hosted {
        choices: &[Choice { name: "airoha", aliases: &["lc76g", "lc29h"], help: "Quectel LC76G, LC29H or L89 R2.0" }],
        target: Some(|_| Box::new(targets::Airoha::default())),
        ..Hosted::DEFAULT
    },
};

const DIALECT: Dialect = Dialect {
    probe_name: "PAIR021",
    first_round: 2,
    // Not every firmware may give its version, so every third question is a plainer one.
    write_probe: |retry, out| {
        write(if retry.tries % 3 == 0 { &Command::GetFixInterval } else { &Command::GetVersion }, out)
    },
    recognise,
    wake: QUIRKS.wake,
};

fn recognise<'a>(input: &framer::Event<'a>) -> Option<Heard<'a>> {
    if (QUIRKS.is_banner)(input) {
        return Some(Heard::Banner);
    }
    Some(match Message::parse(&sentence(input)?).ok()?? {
        Message::Command(_) => Heard::Echo,
        Message::Version(version) => Heard::Answer { version },
        Message::FixInterval(_) => Heard::Answer { version: &[] },
        _ => Heard::Output,
    })
}

fn objection(message: &[u8]) -> Option<&'static str> {
    let is_epo = Sentence::parse(message).is_ok_and(|sentence| airoha::assistance::is_epo(&sentence));
    (!is_epo).then_some("not an EPO record for an Airoha receiver")
}

impl Restart {
    /// By `$PAIR006`, `$PAIR005` or `$PAIR004`. The settings stay as they are.
    pub fn airoha(start: Start) -> Self {
        const RESTARTS: [Command; 3] = [Command::ColdStart, Command::WarmStart, Command::HotStart];
        Self::new(&DIALECT, start, |start, out| write(&RESTARTS[start as usize], out))
    }
}

/// Writes a command of ours. Only a leap second could fail it, and no time is stamped with one.
fn write(command: &Command, out: &mut Text<'_>) {
    let _ = command.write(out);
}
