//! The descriptor of a family of receivers: all that the rest of the library knows about it.

use gnss_codec::decoder::Body;
use gnss_codec::epo;
use gnss_codec::framer::{self, Protocol, Scanner};
use gnss_proto::text::Text;

use super::acknowledged::Quirks;
#[cfg(feature = "std")]
use super::hosted::{Hosted, MakeOwnSlots, OrbitlessInjection};
use super::procedure::Retry;
use super::replies::Evidence;
use super::restart::{Restart, Start};
use super::traffic::Frames;
use super::wake::WriteWake;

pub(crate) struct Family {
    /// One lower-case word of up to 8 letters. It also names the family's bundles.
    pub(crate) name: &'static str,
    /// Its name in a message, and the article that goes before that.
    pub(crate) title: &'static str,
    pub(crate) article: &'static str,
    /// Its `agnss_receiver` in C. New ones count from 16, since 5 to 15 are known to be refused.
    pub(crate) number: u32,
    pub(crate) output: Output,
    /// `None` for a receiver that takes no commands.
    pub(crate) dialect: Option<&'static Dialect>,
    #[cfg_attr(not(feature = "std"), allow(dead_code, reason = "only a session restarts by family"))]
    pub(crate) restart: Option<fn(Start) -> Restart>,
    pub(crate) injection: Injection,
    /// What only a session and the tool need. Firmware does not link it.
    #[cfg(feature = "std")]
    pub(crate) hosted: Hosted,
}

/// What a decoded message shows of its sender. [`Evidence::Nothing`] if it may be chance.
pub(crate) type Shows = fn(&Body<'_>) -> Evidence;

/// What a receiver sends besides `$` sentences.
#[derive(Clone, Copy)]
pub(crate) enum Output {
    SentencesOnly,
    /// Binary frames, which a line finds by their first byte.
    Frames {
        first_byte: u8,
        scan: Scanner,
        /// The framing of a line that has only this family on it.
        alone: Frames,
    },
    /// Messages that only a decoder can find.
    Decoded {
        protocol: Protocol,
        shows: Shows,
    },
}

/// Writes the sentence that loads one EPO record.
pub(crate) type EpoWriter = fn(&epo::Record, &mut Text<'_>);

/// How a receiver is given assistance.
#[derive(Clone, Copy)]
pub(crate) enum Injection {
    /// Not over a line: it is only read, or has no line.
    None,
    /// By the procedure for all receivers that acknowledge each message.
    Acknowledged {
        quirks: &'static Quirks,
        /// Why a whole message from a host must not be sent to it, if it must not.
        objection: fn(&[u8]) -> Option<&'static str>,
        /// `Some` if it takes orbits from an EPO file alone.
        write_epo: Option<EpoWriter>,
    },
    /// It takes only the time and the position, so it has no target and no bundles.
    WithoutOrbits {
        #[cfg(feature = "std")]
        injection: OrbitlessInjection,
    },
    /// By a procedure of its own.
    Own {
        #[cfg(feature = "std")]
        slots: MakeOwnSlots,
    },
}

/// The objection to a message that holds the time or the position.
pub(crate) const STORED_TIME: &str = "a stored time or position, which must not be replayed";

/// How to ask one family of receivers who it is, and how to know its answer and its banner.
#[derive(Debug)]
pub(crate) struct Dialect {
    /// What errors call the question.
    pub(crate) probe_name: &'static str,
    /// The round of a search in which the question is first asked, from 1. The commonest receivers
    /// are asked in round 1, so that questions to the others do not delay finding them.
    pub(crate) first_round: u16,
    /// Writes the question for the try that is due. It must change nothing in any receiver.
    pub(crate) write_probe: fn(&Retry, &mut Text<'_>),
    pub(crate) recognise: for<'a> fn(&framer::Event<'a>) -> Option<Heard<'a>>,
    /// For a receiver that may be asleep.
    pub(crate) wake: Option<WriteWake>,
}

impl Dialect {
    pub(crate) fn is_banner(&self, input: &framer::Event<'_>) -> bool {
        (self.recognise)(input) == Some(Heard::Banner)
    }
}

/// What a piece of input is to the dialect that recognises it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Heard<'a> {
    /// One of our own commands. That proves no receiver: a wire that loops back repeats them too.
    Echo,
    /// Output that only this family has.
    Output,
    /// What it prints when it has booted.
    Banner,
    /// A complaint about another family's question. That proves the TX wire, so if the receiver then
    /// leaves its own question unanswered, the cause is the one given here.
    Complaint { if_unanswered: &'static str },
    /// The answer to the question, with the firmware's version if it gives that.
    Answer { version: &'a [u8] },
}
