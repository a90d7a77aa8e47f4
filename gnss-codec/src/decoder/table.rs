//! The table through which a decoder calls its dialects. A program links only those in its table.

use gnss_proto::Epoch;

use super::dialects::Known;
use super::{Cause, Message};
use crate::receivers::{FRAME_FORMATS, mediatek, novatel, unistar};
use crate::shared::calendar::Calendar;
use crate::shared::framer::{Protocol, Scan};

/// The unread bytes of a stream, with the other arguments of [`Framing::scan`](crate::framer::Framing::scan).
#[derive(Clone, Copy)]
pub(super) struct Window<'a> {
    pub(super) bytes: &'a [u8],
    pub(super) seen: usize,
    pub(super) ended: bool,
    /// How long it can grow.
    pub(super) capacity: usize,
}

impl Window<'_> {
    /// Whether no more bytes can be added to it.
    pub(super) fn is_last(&self) -> bool {
        self.ended || self.bytes.len() == self.capacity
    }
}

/// The large state of the dialects that join messages into epochs. Each is there if its dialect is.
pub(super) struct Joiners<'a> {
    pub(super) mediatek: Option<&'a mut mediatek::Assembler>,
    pub(super) unistar: Option<&'a mut unistar::Joiner>,
}

/// Fills in a message that so far has only its frame. It is done in place because a message is
/// large for a microcontroller's stack.
type Read = for<'a> fn(&mut Message<'a>, &mut Known, &mut Joiners<'a>) -> Result<(), Cause>;
type NextEntry = fn(&mut Message<'_>, &[u8], &mut novatel::Entries) -> Option<Result<(), Cause>>;

/// A dialect whose frames begin with a byte of their own.
#[derive(Clone, Copy, Debug)]
pub(super) struct Framed {
    pub(super) protocol: Protocol,
    pub(super) first_bytes: &'static [u8],
    pub(super) scan: fn(&Window<'_>) -> Scan,
    pub(super) read: Read,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Unistar {
    pub(super) scan: fn(&Window<'_>, &mut unistar::Sync) -> Option<Scan>,
    /// Its messages begin with no byte of their own, so these two look for them in noise and in cut text.
    pub(super) may_begin: fn(&[u8]) -> bool,
    pub(super) begins_listed: fn(&[u8]) -> bool,
    pub(super) read: Read,
    pub(super) flush: for<'a> fn(&'a mut unistar::Joiner, &Calendar) -> Option<&'a Epoch>,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Dialects {
    pub(super) nmea: Option<Read>,
    /// Takes the date from NMEA, for the dialects whose records carry only part of one.
    pub(super) note_date: Option<fn(&Message<'_>, &mut Calendar)>,
    pub(super) teseo: Option<Read>,
    pub(super) mediatek: Option<Read>,
    /// Room for every protocol that has frames but UniStar.
    pub(super) framed: [Option<&'static Framed>; FRAME_FORMATS.len() - 1],
    pub(super) next_novatel_entry: Option<NextEntry>,
    pub(super) unistar: Option<Unistar>,
}
