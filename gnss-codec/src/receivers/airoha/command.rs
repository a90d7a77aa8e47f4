//! Commands to an Airoha module.

use gnss_proto::text::Text;
use gnss_proto::{Invalid, Position, System, UtcTime};

use super::assistance::{self, PER_METRE};
use crate::shared::epo::Record;
use crate::shared::sentence::time_and_place::{PER_DEGREE, read_position, read_time};
use crate::shared::sentence::{self, FieldError, Fields};

/// A command to an Airoha module. Each is answered by `$PAIR001`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Command {
    /// `$PAIR004`: restarts, and keeps everything.
    HotStart,
    /// `$PAIR005`: drops the ephemerides.
    WarmStart,
    /// `$PAIR006`: also drops the time and the position. The settings stay.
    ColdStart,
    /// `$PAIR021`: asks for the version.
    GetVersion,
    /// `$PAIR051`: asks for the time between fixes.
    GetFixInterval,
    /// `$PAIR471`: one EPO record, for the module's RAM.
    Epo(Record),
    /// `$PAIR590`: the time, to within about 3 s. Fractions of a second are dropped.
    SetTime(UtcTime),
    /// `$PAIR600`: the position.
    SetPosition {
        /// Where the module is.
        position: Position,
        /// How far that may be wrong. It should be 30 km at most. The error of the height is given as 5 km at most.
        accuracy_m: u32,
    },
    /// `$PAIR382`: keeps the module from sleeping or, with `false`, allows that again.
    HoldAwake(bool),
}

impl Command {
    /// The number in its address, which `$PAIR001` repeats.
    pub const fn number(&self) -> u16 {
        match self {
            Self::HotStart => 4,
            Self::WarmStart => 5,
            Self::ColdStart => 6,
            Self::GetVersion => 21,
            Self::GetFixInterval => 51,
            Self::HoldAwake(_) => 382,
            Self::Epo(_) => 471,
            Self::SetTime(_) => 590,
            Self::SetPosition { .. } => 600,
        }
    }

    /// Appends the whole sentence. Fails for a time within a leap second.
    pub fn write(&self, out: &mut Text<'_>) -> Result<(), Invalid> {
        match *self {
            Self::Epo(record) => write_epo(&record, out),
            Self::SetTime(time) => {
                Invalid::check("second", time.hms().2.into(), 0, 59)?;
                assistance::write_time(time, out);
            }
            Self::SetPosition { position, accuracy_m } => {
                assistance::write_position(position.in_units(PER_DEGREE, PER_METRE), accuracy_m, out);
            }
            Self::HoldAwake(is_held) => assistance::write_hold_awake(is_held, out),
            Self::HotStart | Self::WarmStart | Self::ColdStart | Self::GetVersion | Self::GetFixInterval => {
                sentence::write(out, |out| _ = out.str("PAIR").padded(self.number().into(), 3));
            }
        }
        Ok(())
    }

    pub(super) fn read(number: u32, fields: &mut Fields<'_>) -> Result<Option<Self>, FieldError> {
        Ok(match number {
            382 if fields.remaining() == 1 => Some(Self::HoldAwake(fields.uint("lock", 0..=1)? == 1)),
            471 => Some(Self::Epo(read_epo(fields)?)),
            590 => Some(Self::SetTime(read_time::<FieldError>(fields)?)),
            600 => {
                let position = read_position(fields)?;
                let accuracy_m = fields.decimal("major axis")?.scaled(0).clamp(0, u32::MAX.into()) as u32;
                for name in ["minor axis", "bearing", "vertical error"] {
                    fields.decimal(name)?;
                }
                Some(Self::SetPosition { position, accuracy_m })
            }
            _ => [Self::HotStart, Self::WarmStart, Self::ColdStart, Self::GetVersion, Self::GetFixInterval]
                .into_iter()
                .find(|command| u32::from(command.number()) == number),
        })
    }
}

/// Appends the whole `$PAIR471` for `record`.
pub fn write_epo(record: &Record, out: &mut Text<'_>) {
    sentence::write(out, |out| record.write_fields(prn(record), out.str("PAIR471,").number(system(record).into())));
}

pub(super) fn read_epo(fields: &mut Fields<'_>) -> Result<Record, FieldError> {
    let (stated, record) = (fields.uint("system", 0..=3)?, Record::read_fields(fields, prn)?);
    Invalid::check("system", stated.into(), system(&record).into(), system(&record).into())?;
    Ok(record)
}

fn system(record: &Record) -> u8 {
    (record.sat().system() == System::Glonass).into()
}

/// Unlike MediaTek's id, it counts within the system.
fn prn(record: &Record) -> u8 {
    record.sat().number()
}
