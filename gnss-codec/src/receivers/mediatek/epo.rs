//! The sentences about EPO.

use gnss_proto::text::Text;

use super::{Error, Message, Outcome};
use crate::shared::epo::{Record, SET_DURATION_S, Stored};
use crate::shared::sentence::{self, Sentence};

/// A MediaTek sentence about [EPO](crate::epo), in either direction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum EpoMessage {
    /// `$PMTK721`: one record, for the module's RAM.
    Record(Record),
    /// `$PMTK001,721`: the answer to a record.
    Ack {
        /// How it ended.
        outcome: Outcome,
        /// The record's [id](Record::id). An MT3333 gives it, and an MT3339 does not.
        id: Option<u8>,
    },
    /// `$PMTK707`: the EPO in its flash memory, if there is any.
    Stored(Option<Stored>),
}

impl EpoMessage {
    /// `None` for a sentence that is not one of these.
    pub fn parse(sentence: &Sentence<'_>) -> Result<Option<Self>, Error> {
        let (address, mut fields) = sentence.split();
        Ok(match address {
            b"PMTK721" => Some(Self::Record(Record::read_fields(&mut fields, Record::id)?)),
            // Its second time is the start of the last set.
            b"PMTK707" => Some(Self::Stored(Stored::read(&mut fields, SET_DURATION_S)?)),
            b"PMTK001" => match Message::reply(sentence)? {
                Some(Message::Ack { command: 721, outcome }) => {
                    fields.nth(1);
                    let id = fields.optional_hex("satellite", 1..=8)?.and_then(|id| id.try_into().ok());
                    Some(Self::Ack { outcome, id: id.filter(|&id| id != 0) })
                }
                _ => None,
            },
            _ => None,
        })
    }
}

/// Appends the whole `$PMTK721` for `record`.
pub fn write_epo(record: &Record, out: &mut Text<'_>) {
    sentence::write(out, |out| record.write_fields(record.id(), out.str("PMTK721")));
}
