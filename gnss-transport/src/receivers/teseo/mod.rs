//! A Teseo's procedures of its own, other than injection: STAGPS, dumps and the enabled systems.
//!
//! ```
//! use gnss_transport::teseo::{Stagps, StagpsChange};
//! use gnss_transport::{Line, LineOptions, Procedure, Step};
//!
//! let mut line: Line = Line::new(LineOptions::new(None));
//! let mut start = StagpsChange::new(Stagps::Start);
//! let Step::Write { bytes, .. } = line.poll(&mut start, 0, &mut |_| {}) else { panic!() };
//! assert!(bytes.starts_with(b"$PSTMSTAGPSONOFF,1*"));
//! let count = bytes.len();
//! line.handle_written(count, 0);
//! line.handle_input(&mut start, b"$PSTMPOLSTARTED*08\r\n", 10_000, &mut |_| {});
//! assert_eq!(line.poll(&mut start, 20_000, &mut |_| {}), Step::Done);
//! assert_eq!(start.result(), Ok(()));
//! ```

/// Writes a command that has no arguments, and links no other.
macro_rules! write_bare {
    ($command:ident, $out:expr) => {
        gnss_codec::sentence::write_fixed(const { gnss_codec::teseo::Command::$command.address() }, $out)
    };
}

mod dump;
#[cfg(feature = "std")]
pub(crate) mod hosted;
mod ids;
pub(crate) mod inject;
pub(crate) mod judge;
mod stagps;
mod status;
mod systems;
mod watch;

pub use dump::Dump;
use gnss_codec::framer;
use gnss_codec::sentence::{Sentence, write_fixed};
use gnss_codec::teseo::Command;
use gnss_codec::teseo::assistance::Answer;
use gnss_proto::text::Text;
pub use stagps::{Stagps, StagpsChange};
pub use status::StagpsStatus;
pub use systems::EnabledSystems;

pub(crate) use self::ids::Ids;
use self::watch::DumpWatch;
use crate::shared::failure::Failure;
use crate::shared::family::{Dialect, Family, Heard, Injection, Output};
use crate::shared::fence::{Fence, Questions};
use crate::shared::procedure::{Context, Next, Retry, sentence};
use crate::shared::restart::{Restart, Start};

pub(super) static FAMILY: Family = Family {
    name: "teseo",
    title: "Teseo",
    article: "a",
    number: 1,
    output: Output::SentencesOnly,
    dialect: Some(&DIALECT),
    restart: Some(Restart::teseo),
    injection: Injection::Own {
        #[cfg(feature = "std")]
        slots: hosted::slots,
    },
    #[cfg(feature = "std")]
    hosted: hosted::HOSTED,
};

pub(crate) const DIALECT: Dialect = Dialect { probe_name: PROBE, first_round: 1, write_probe, recognise, wake: None };

const RESTARTS: [Command; 4] = [Command::ColdStart(None), Command::WarmStart, Command::HotStart, Command::Reset];

/// A question that changes nothing. For part 6 of the firmware, its answer is one line.
const PROBE: &str = Command::GetVersion(None).address();

/// Only ST's manual has [`PROBE`], so every other try asks a question from Quectel's.
const PROBES: Questions = Questions {
    name: PROBE,
    writers: &[|out| write_fixed("PSTMGETSWVER,6", out), |out| write_bare!(GetStagpsStatus, out)],
    is_prompt_when_silent: true,
};

impl Restart {
    /// By `$PSTMCOLD`, `$PSTMWARM` or `$PSTMHOT`.
    pub fn teseo(start: Start) -> Self {
        Self::new(&DIALECT, start, |start, out| write(&RESTARTS[start as usize], out))
    }

    /// By `$PSTMSRR`, which also loads the saved configuration.
    fn teseo_reset() -> Self {
        Self::new(&DIALECT, Start::Hot, |_, out| write(&Command::Reset, out))
    }
}

fn write_probe(retry: &Retry, out: &mut Text<'_>) {
    PROBES.writers[usize::from(retry.tries % 2 == 0)](out);
}

fn recognise<'a>(input: &framer::Event<'a>) -> Option<Heard<'a>> {
    let sentence = sentence(input)?;
    let (address, mut fields) = sentence.split();
    match Answer::parse(&sentence) {
        _ if is_banner(&sentence) => Some(Heard::Banner),
        Some(Answer::Version) => Some(Heard::Answer { version: fields.next().unwrap_or_default() }),
        Some(Answer::StagpsStatus) => Some(Heard::Answer { version: &[] }),
        Some(answer) if answer.is_echo() => Some(Heard::Echo),
        _ if RESTARTS.iter().any(|restart| restart.address().as_bytes() == address) => Some(Heard::Echo),
        _ => address.starts_with(b"PSTM").then_some(Heard::Output),
    }
}

/// Takes an answer to one of [`PROBES`].
fn hear_probe_answer(fence: &mut Fence, answer: Answer, cx: &Context<'_>) {
    fence.hear(usize::from(answer == Answer::StagpsStatus), cx);
}

/// Writes a command of ours. Its arguments are constants, or were checked when the procedure began.
pub(crate) fn write(command: &Command, out: &mut Text<'_>) {
    let _ = command.write(out);
}

/// Writes `command` whenever `retry` says so.
fn ask(command: &Command, retry: &mut Retry, out: &mut Text<'_>, cx: &Context<'_>) -> Result<Next, Failure> {
    retry.ask(command.address(), cx, || write(command, out))
}

/// Its `$PSTMVER` lines are no sign of a reboot, since they also answer a probe.
fn is_banner(sentence: &Sentence<'_>) -> bool {
    matches!(sentence.text(), [text @ .., _, _, _] if text.ends_with(b"ST Microelectronics"))
}
