//! All that differs between the receivers that acknowledge.

use gnss_codec::framer;
use gnss_proto::Place;
use gnss_proto::text::Text;

use super::Inject;
use super::setting::SettingCommands;
use crate::shared::failure::Failure;
use crate::shared::fence::Questions;
use crate::shared::options::{Clock, Plan};
use crate::shared::procedure::{Context, Next};
use crate::shared::wake::WriteWake;

/// Writes the time, stamped as it is sent.
type WriteTime = fn(&Plan, &Clock, &Context<'_>, &mut Text<'_>);
/// Writes the position, given its accuracy in metres.
type WritePosition = fn(&Place, u32, &Clock, &Context<'_>, &mut Text<'_>);

type Hear = fn(&mut Inject<'_, '_>, &framer::Event<'_>, &mut Context<'_>) -> bool;

/// The part of a message that its answer repeats.
pub(crate) type Key = u64;

/// The limits and hooks of one family.
#[derive(Clone, Copy, Debug)]
pub struct Quirks {
    pub(crate) is_banner: fn(&framer::Event<'_>) -> bool,
    /// For a receiver that may be asleep.
    pub(crate) wake: Option<WriteWake>,
    pub(crate) replies: ReplyStyle,
    /// The bytes that its input buffer is documented to hold. One message always fits, so 0 stands for that.
    pub(crate) window_bytes: usize,
    /// The quiet between messages that go ahead of late answers.
    pub(crate) ahead_gap_ms: u32,
    /// The line's gap follows each message, even while answers come.
    pub(crate) needs_gap: bool,
    pub(crate) key_of: fn(&[u8]) -> Key,
    /// Some firmware's answers have no key, so they all look alike.
    pub(crate) answers_may_lack_key: bool,
    pub(crate) fence: Questions,
    /// With the name that errors give it.
    pub(crate) time: (&'static str, WriteTime),
    pub(crate) is_time_gps: bool,
    /// `None` if the time's message holds the position too.
    pub(crate) position: Option<(&'static str, WritePosition)>,
    /// A position that may be more wrong than this is not sent.
    pub(crate) position_limit_m: u32,
    /// For a receiver that acknowledges only while a setting is on.
    pub(crate) setting: Option<&'static SettingCommands>,
    pub(crate) list: Option<&'static List>,
    /// Passes a reply to the part of the injection that awaits it, and says whether it was one.
    pub(crate) hear: Hear,
}

/// Which answers can be counted on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ReplyStyle {
    /// Time and position are always answered. Each is repeated until it is, and nothing else is sent
    /// between the repeats.
    Dependable,
    /// Some firmware answers neither time nor position, so no other message waits for them.
    NoneToTime,
    /// Some links drop every acknowledgement, but pass the answer to the fence. So a fence soon follows an
    /// unanswered message, and it must be answered. If the time is never acknowledged, the rest is
    /// sent once with gaps, and only the receiver's clock shows that it has the time.
    MayBeDropped,
}

/// How to ask a receiver what it holds after the messages.
#[derive(Debug)]
pub(crate) struct List {
    /// The next step of the asking. Only a program that has the list links its code.
    pub(crate) ask: fn(&mut Inject<'_, '_>, &mut Text<'_>, &mut Context<'_>) -> Result<Next, Failure>,
    /// Sees each piece of input before [`Quirks::hear`] does, and says whether it was the list.
    pub(crate) hear: Hear,
    /// The receiver acknowledges no message, so this list is its only proof. Firmware's sender links only such
    /// lists, to save flash.
    pub(crate) is_only_proof: bool,
}

impl Quirks {
    pub(crate) const fn acknowledges(&self) -> bool {
        !matches!(self.list, Some(List { is_only_proof: true, .. }))
    }
}

/// What an answer says of its message.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Verdict {
    Accepted,
    /// It is sent again, up to the limit of resends.
    Refused,
    /// It is refused, which is no fault, since not every firmware takes it.
    Unsupported,
    /// It is refused for now. All sending pauses, and it is tried again for up to
    /// [`Timeouts::command_ms`](crate::Timeouts::command_ms).
    NotReady,
}

/// The key that is made of these bytes.
pub(crate) const fn key([a, b, c, d, e, f]: [u8; 6]) -> Key {
    Key::from_le_bytes([a, b, c, d, e, f, 0, 0])
}
