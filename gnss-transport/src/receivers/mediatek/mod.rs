//! The procedures of an L76 or L96: raw output, polls, and time and position.
//!
//! ```
//! use gnss_codec::mediatek::Output;
//! use gnss_transport::mediatek::RawOutput;
//! use gnss_transport::{Line, LineOptions, Procedure, Step};
//!
//! let mut line: Line = Line::new(LineOptions::new(None));
//! let mut question = RawOutput::get();
//! assert!(matches!(line.poll(&mut question, 0, &mut |_| {}), Step::Write { bytes: b"$PQRAW,R*3B\r\n", .. }));
//! line.handle_written(13, 0);
//! line.handle_input(&mut question, b"$PQRAW,R,0,1*3A\r\n", 10_000, &mut |_| {});
//! assert_eq!(line.poll(&mut question, 20_000, &mut |_| {}), Step::Done);
//! assert_eq!(question.result(), Ok(Output { nmea: false, raw: true }));
//! ```

mod output;
mod polls;
mod quirks;
mod superseded;

#[cfg(feature = "std")]
use gnss_codec::assistance::targets;
use gnss_codec::framer;
use gnss_codec::mediatek::{self, Command, Message};
use gnss_codec::sentence::Sentence;
use gnss_proto::text::Text;
pub use output::RawOutput;
pub use polls::Polls;
pub(crate) use quirks::QUIRKS;
pub use superseded::Assist;

use crate::shared::family::{Dialect, Family, Heard, Injection, Output};
#[cfg(feature = "std")]
use crate::shared::hosted::{Choice, Hosted, Save};
pub use crate::shared::missed::{Missed, MissedReason};
use crate::shared::procedure::sentence;
use crate::shared::restart::{Restart, Start};

pub(super) static FAMILY: Family = Family {
    name: "mediatek",
    title: "MediaTek",
    article: "a",
    number: 2,
    output: Output::SentencesOnly,
    dialect: Some(&DIALECT),
    restart: Some(Restart::mediatek),
    injection: Injection::Acknowledged { quirks: &QUIRKS, objection, write_epo: Some(mediatek::write_epo) },
    #[cfg(feature = "std")]
    hosted: Hosted {
        choices: &[Choice { name: "mediatek", aliases: &["l76", "l96", "mtk"], help: "Quectel L76 or L96" }],
        target: Some(|_| Box::new(targets::Mediatek::default())),
        save: Some(Save::sentences(|_| Box::new(Polls::all()))),
        ..Hosted::DEFAULT
    },
};

const DIALECT: Dialect = Dialect {
    probe_name: "PMTK605",
    first_round: 1,
    write_probe: |_, out| write(&Command::GetVersion, out),
    recognise,
    wake: None,
};

fn recognise<'a>(input: &framer::Event<'a>) -> Option<Heard<'a>> {
    let (address, mut fields) = sentence(input)?.split();
    match address {
        b"PMTK605" => Some(Heard::Echo),
        b"PMTK705" => Some(Heard::Answer { version: fields.next().unwrap_or_default() }),
        _ if (QUIRKS.is_banner)(input) => Some(Heard::Banner),
        _ => address.starts_with(b"PMTK").then_some(Heard::Output),
    }
}

fn objection(message: &[u8]) -> Option<&'static str> {
    let is_epo = Sentence::parse(message).is_ok_and(|sentence| mediatek::assistance::is_epo(&sentence));
    (!is_epo).then_some("not an EPO record for a MediaTek receiver")
}

impl Restart {
    /// By `$PMTK103`, `$PMTK102` or `$PMTK101`.
    pub fn mediatek(start: Start) -> Self {
        const RESTARTS: [Command; 3] = [Command::ColdStart, Command::WarmStart, Command::HotStart];
        Self::new(&DIALECT, start, |start, out| write(&RESTARTS[start as usize], out))
    }
}

/// Writes a command of ours. Only a leap second could fail it, and no time is stamped with one.
fn write(command: &Command, out: &mut Text<'_>) {
    let _ = command.write(out);
}

fn message<'a>(input: &framer::Event<'a>) -> Option<Message<'a>> {
    Message::parse(&sentence(input)?).ok()?
}
