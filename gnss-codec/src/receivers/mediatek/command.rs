//! Commands to a MediaTek module.

use gnss_proto::text::Text;
use gnss_proto::{Invalid, Position, UtcTime};

use super::poll::Query;
use super::{Error, Output, Poll, assistance, number_of};
use crate::shared::sentence::time_and_place::{PER_DEGREE, read_position, read_time};
use crate::shared::sentence::{self, Sentence};

/// A command to a MediaTek module.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Command {
    /// `$PQRAW,W`: chooses what the module puts out.
    SetOutput(Output),
    /// `$PQRAW,R`: asks for that choice.
    GetOutput,
    /// Asks for one record.
    Poll(Poll),
    /// `$PMTK101`: keeps everything. No restart is acknowledged; `$PMTK010,001` follows it.
    HotStart,
    /// `$PMTK102`: drops the ephemerides.
    WarmStart,
    /// `$PMTK103`: also drops the time, the position and the almanacs.
    ColdStart,
    /// `$PMTK605`, answered by `$PMTK705`.
    GetVersion,
    /// `$PMTK740`: the time, to within about 3 s. Fractions of a second are dropped.
    SetTime(UtcTime),
    /// `$PMTK741`: the position, to within about 30 km, and the time.
    SetPosition(Position, UtcTime),
}

impl Command {
    /// The number in its address, which `$PMTK001` repeats. `$PQRAW` has none.
    pub const fn number(&self) -> Option<u16> {
        Some(match self {
            Self::SetOutput(_) | Self::GetOutput => return None,
            Self::Poll(poll) => poll.number(),
            Self::HotStart => 101,
            Self::WarmStart => 102,
            Self::ColdStart => 103,
            Self::GetVersion => 605,
            Self::SetTime(_) => 740,
            Self::SetPosition(..) => 741,
        })
    }

    /// Appends the whole sentence. Fails for a time within a leap second.
    pub fn write(&self, out: &mut Text<'_>) -> Result<(), Invalid> {
        if let Self::SetTime(time) | Self::SetPosition(_, time) = self {
            Invalid::check("second", time.hms().2.into(), 0, 59)?;
        }
        match *self {
            Self::SetTime(time) => assistance::write_time(time, out),
            Self::SetPosition(position, time) => {
                assistance::write_position(position.in_units(PER_DEGREE, 1), time, out)
            }
            _ => self.write_other(out),
        }
        Ok(())
    }

    fn write_other(&self, out: &mut Text<'_>) {
        sentence::write(out, |out| {
            match self.number() {
                Some(number) => out.str("PMTK").padded(number.into(), 3),
                None => out.str("PQRAW"),
            };
            match *self {
                Self::SetOutput(Output { nmea, raw }) => {
                    out.str(",W,").number(nmea.into()).byte(b',').number(raw.into());
                }
                Self::GetOutput => _ = out.str(",R"),
                Self::Poll(poll) => _ = out.byte(b',').number(poll.sat().number().into()),
                _ => {}
            }
        });
    }

    /// Reads and validates a command; `None` for any other sentence, replies included.
    pub fn parse(sentence: &Sentence<'_>) -> Result<Option<Self>, Error> {
        let (address, mut fields) = sentence.split();
        let fields = &mut fields;
        if address == b"PQRAW" {
            return Ok(match (fields.next(), fields.clone().next()) {
                (Some(b"W"), Some(b"OK" | b"ERROR")) => None,
                (Some(b"W"), _) => Some(Self::SetOutput(Output::read(fields)?)),
                (Some(b"R"), None) => Some(Self::GetOutput),
                _ => None,
            });
        }
        Ok(match number_of(address) {
            Some(740) => Some(Self::SetTime(read_time::<Error>(fields)?)),
            Some(741) => Some(Self::SetPosition(read_position(fields)?, read_time::<Error>(fields)?)),
            Some(number) => match Query::ALL.into_iter().find(|&query| query as u16 == number) {
                Some(query) if fields.remaining() <= 1 => {
                    Some(Self::Poll(query.of(fields.uint("satellite", 0..=u32::MAX)?)?))
                }
                _ => [Self::HotStart, Self::WarmStart, Self::ColdStart, Self::GetVersion]
                    .into_iter()
                    .find(|command| command.number() == Some(number)),
            },
            None => None,
        })
    }
}
