//! The sentences of an injection, with no floating point and no errors to build, for firmware's sake.

use gnss_proto::text::Text;
use gnss_proto::{Place, UtcTime};

use super::Outcome;
use crate::shared::epo::Record;
use crate::shared::sentence::time_and_place::{self, PER_DEGREE};
use crate::shared::sentence::{self, Sentence, parse_hex};

/// Appends `$PMTK740`.
pub fn write_time(time: UtcTime, out: &mut Text<'_>) {
    sentence::write(out, |out| time_and_place::write_time(out.str("PMTK740"), time));
}

/// Appends `$PMTK741`.
pub fn write_place(place: &Place, time: UtcTime, out: &mut Text<'_>) {
    write_position(place.in_units(PER_DEGREE, 1), time, out);
}

pub(super) fn write_position(parts: [i32; 3], time: UtcTime, out: &mut Text<'_>) {
    sentence::write(out, |out| {
        time_and_place::write_position(out.str("PMTK741"), parts, 1);
        time_and_place::write_time(out, time);
    });
}

/// What a module says during an injection.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer {
    /// `$PMTK001`. `id` is that of an EPO record, if the module repeats it.
    Ack { command: u32, outcome: Outcome, id: Option<u8> },
    /// `$PMTK705`.
    Version,
    /// A line that it prints when it has booted.
    Banner,
}

impl Answer {
    /// `None` for any other sentence, and for one that is malformed.
    pub fn parse(sentence: &Sentence<'_>) -> Option<Self> {
        let (address, mut fields) = sentence.split();
        match address {
            b"PMTK001" => {
                let (command, outcome) = (fields.number()?, *Outcome::BY_FLAG.get(fields.number()? as usize)?);
                Some(Self::Ack { command, outcome, id: read_id(fields.next().unwrap_or_default()) })
            }
            b"PMTK705" => Some(Self::Version),
            b"PMTK011" => Some(Self::Banner),
            b"PMTK010" => (fields.number() == Some(1)).then_some(Self::Banner),
            _ => None,
        }
    }
}

/// Whether this is a sound `$PMTK721`.
pub fn is_epo(sentence: &Sentence<'_>) -> bool {
    let (address, mut fields) = sentence.split();
    address == b"PMTK721" && Record::read_fields(&mut fields, Record::id).is_ok()
}

/// The id of the record in a whole `$PMTK721`.
pub fn epo_id(sentence: &[u8]) -> Option<u8> {
    read_id(sentence.get("$PMTK721,".len()..)?.split(|&byte| byte == b',').next()?)
}

fn read_id(field: &[u8]) -> Option<u8> {
    parse_hex(field)?.try_into().ok().filter(|&id| id != 0)
}
