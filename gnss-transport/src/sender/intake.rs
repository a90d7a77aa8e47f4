//! Taking a bundle in, and keeping the records that are wanted.

use gnss_codec::bundle::{self, LeftOut, Piece, Reader, Wanted};
use gnss_proto::Kind;

use super::error::Error;
use super::family::Family;
use super::store::Store;
use crate::shared::options::{Clock, Plan};

/// The records of a bundle that the sender has not kept, by the reason.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Tally {
    /// They were chosen, but the buffer was full.
    pub no_room: u32,
    /// They are stale, or not valid yet.
    pub untimely: u32,
    /// Their satellites are below the elevation asked for.
    pub below_horizon: u32,
    /// Their system or their kind was not asked for.
    pub not_wanted: u32,
}

/// The sender until its injection starts.
#[derive(Debug)]
pub(super) struct Intake<'a> {
    pub(super) plan: Plan,
    pub(super) clock: Clock,
    pub(super) wanted: Wanted,
    pub(super) reader: Reader,
    pub(super) store: Store<'a>,
    /// A bundle whose messages are not copied.
    pub(super) in_place: Option<&'a [u8]>,
    /// Why the bundle was refused, once it has been.
    pub(super) refusal: Option<Error>,
    /// Where the next byte of a message goes, if it is copied.
    cursor: Option<usize>,
    follows_ephemeris: bool,
    /// It has an ephemeris that is longer than any of this family.
    is_malformed: bool,
}

impl<'a> Intake<'a> {
    pub(super) fn new(plan: Plan, clock: Clock, wanted: Wanted, store: Store<'a>) -> Self {
        let reader = Reader::default();
        Self {
            plan,
            clock,
            wanted,
            reader,
            store,
            in_place: None,
            refusal: None,
            cursor: None,
            follows_ephemeris: false,
            is_malformed: false,
        }
    }

    /// Says whether the bundle has ended, and if so judges it.
    pub(super) fn add(&mut self, chunk: &[u8], family: &Family, tally: &mut Tally) -> bool {
        for &byte in chunk {
            match self.reader.push(byte, &self.wanted) {
                Piece::Nothing => {}
                Piece::End => {
                    self.judge(family, tally);
                    return true;
                }
                Piece::Message => {
                    if let Some(cursor) = &mut self.cursor {
                        self.store.put(*cursor, byte);
                        *cursor += 1;
                    }
                }
                Piece::Record { label, length, height } => {
                    let is_ephemeris = label.kind() == Some(Kind::Ephemeris);
                    if !(is_ephemeris && self.follows_ephemeris) {
                        self.store.begin_group();
                    }
                    (self.follows_ephemeris, self.cursor) = (is_ephemeris, None);
                    let room = if is_ephemeris { family.ephemeris_len } else { length.into() };
                    match height {
                        Ok(_) if usize::from(length) > room => self.is_malformed = true,
                        Ok(height) => {
                            let in_place = self.in_place.map(|_| self.reader.position());
                            let (start, has_lost) = self.store.keep(label, length, height, room, in_place);
                            self.cursor = start.filter(|_| in_place.is_none());
                            tally.no_room += u32::from(has_lost);
                        }
                        Err(LeftOut::Untimely) => tally.untimely += 1,
                        Err(LeftOut::BelowHorizon) => tally.below_horizon += 1,
                        Err(_) => tally.not_wanted += 1,
                    }
                }
            }
        }
        false
    }

    /// Refuses the bytes so far, unless they are a whole bundle that gives something to send.
    pub(super) fn judge(&mut self, family: &Family, tally: &Tally) {
        self.refusal = self.refusal.or(self.verdict(family, tally).err());
    }

    fn verdict(&self, family: &Family, tally: &Tally) -> Result<(), Error> {
        self.reader.verdict(family.padded_name, self.wanted.unix_s).map_err(Error::Bundle)?;
        match (self.store.count(), tally.no_room) {
            _ if self.is_malformed => Err(Error::Bundle(bundle::Error::Damaged)),
            (0, 0) => Err(Error::NoRecords),
            (0, _) => Err(Error::NoRoom),
            _ => Ok(()),
        }
    }
}
