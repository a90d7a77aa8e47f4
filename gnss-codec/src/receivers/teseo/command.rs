//! Commands to a Teseo, other than records.

use gnss_proto::text::Text;
use gnss_proto::{Invalid, Place, Position, UtcTime};

use super::Error;
use crate::shared::sentence::{self, FieldError, Fields, Sentence};

/// Each angle is rounded as a whole, to thousandths of a minute, so the minutes never read 60.
const PER_DEGREE: u32 = 60_000;

/// A command to a Teseo.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Command {
    /// `$PSTMINITGPS`: position and time. It fails unless it follows a cold start.
    InitGps(Position, UtcTime),
    /// `$PSTMINITTIME`. Fractions of a second are dropped.
    InitTime(UtcTime),
    /// `$PSTMDUMPEPHEMS`.
    DumpEphemerides,
    /// `$PSTMDUMPALMANAC`.
    DumpAlmanacs,
    /// `$PSTMCLREPHS`.
    ClearEphemerides,
    /// `$PSTMCLRALMS`.
    ClearAlmanacs,
    /// `$PSTMCOLD`, clearing 1 almanacs, 2 ephemerides, 4 position, 8 time; without a mask, 14.
    ColdStart(Option<u8>),
    /// `$PSTMWARM`.
    WarmStart,
    /// `$PSTMHOT`.
    HotStart,
    /// `$PSTMGPSSUSPEND`: stops the engine.
    SuspendEngine,
    /// `$PSTMGPSRESTART`: starts it again.
    RestartEngine,
    /// `$PSTMGETSWVER`, for one part of the firmware: 6 is the image, 255 all.
    GetVersion(Option<u8>),
    /// `$PSTMSAVEPAR`: stores the configuration.
    SaveParameters,
    /// `$PSTMSRR`: resets the module.
    Reset,
    /// `$PSTMCFGAGPS`: enables STAGPS or disables it, once saved and reset.
    ConfigureStagps(bool),
    /// `$PSTMSTAGPSONOFF`: starts STAGPS or suspends it.
    RunStagps(bool),
    /// `$PSTMSTAGPSINVALIDATE`, clearing 1 real ephemerides, 2 seeds, 4 polynomials.
    ClearStagps(u8),
    /// `$PSTMGETAGPSSTATUS`.
    GetStagpsStatus,
    /// `$PSTMGETPAR`, for one configuration item: 1000 plus its number gives the value now in use.
    GetParameter(u16),
}

/// The commands that take no argument, and those without their optional one.
const BARE: [Command; 13] = [
    Command::DumpEphemerides,
    Command::DumpAlmanacs,
    Command::ClearEphemerides,
    Command::ClearAlmanacs,
    Command::ColdStart(None),
    Command::WarmStart,
    Command::HotStart,
    Command::SuspendEngine,
    Command::RestartEngine,
    Command::GetVersion(None),
    Command::SaveParameters,
    Command::Reset,
    Command::GetStagpsStatus,
];

impl Command {
    /// Its first field, by which its echo is known.
    pub const fn address(&self) -> &'static str {
        match self {
            Self::InitGps(..) => "PSTMINITGPS",
            Self::InitTime(_) => "PSTMINITTIME",
            Self::DumpEphemerides => "PSTMDUMPEPHEMS",
            Self::DumpAlmanacs => "PSTMDUMPALMANAC",
            Self::ClearEphemerides => "PSTMCLREPHS",
            Self::ClearAlmanacs => "PSTMCLRALMS",
            Self::ColdStart(_) => "PSTMCOLD",
            Self::WarmStart => "PSTMWARM",
            Self::HotStart => "PSTMHOT",
            Self::SuspendEngine => "PSTMGPSSUSPEND",
            Self::RestartEngine => "PSTMGPSRESTART",
            Self::GetVersion(_) => "PSTMGETSWVER",
            Self::SaveParameters => "PSTMSAVEPAR",
            Self::Reset => "PSTMSRR",
            Self::ConfigureStagps(_) => "PSTMCFGAGPS",
            Self::RunStagps(_) => "PSTMSTAGPSONOFF",
            Self::ClearStagps(_) => "PSTMSTAGPSINVALIDATE",
            Self::GetStagpsStatus => "PSTMGETAGPSSTATUS",
            Self::GetParameter(_) => "PSTMGETPAR",
        }
    }

    /// Checks the arguments against the vendor's ranges.
    pub fn validate(&self) -> Result<(), Invalid> {
        match *self {
            Self::InitGps(_, ref time) | Self::InitTime(ref time) => check_time(time),
            Self::ColdStart(Some(mask)) => Invalid::check("mask", mask.into(), 0, 15),
            Self::ClearStagps(mask) => Invalid::check("mask", mask.into(), 1, 7),
            _ => Ok(()),
        }
    }

    /// Validates it and appends the whole sentence.
    pub fn write(&self, out: &mut Text<'_>) -> Result<(), Invalid> {
        self.validate()?;
        let argument = match *self {
            Self::InitGps(ref position, ref time) => {
                write_init(Some(position.in_units(PER_DEGREE, 1)), time, out);
                return Ok(());
            }
            Self::InitTime(ref time) => {
                write_init(None, time, out);
                return Ok(());
            }
            Self::ColdStart(value) | Self::GetVersion(value) => value.map(i32::from),
            Self::ClearStagps(mask) => Some(mask.into()),
            Self::GetParameter(item) => Some(item.into()),
            Self::ConfigureStagps(on) | Self::RunStagps(on) => Some(on.into()),
            _ => None,
        };
        sentence::write(out, |out| {
            out.str(self.address());
            argument.into_iter().for_each(|value| write_field(out, value, 1));
        });
        Ok(())
    }

    /// Appends [`Self::InitGps`] or, without a place, [`Self::InitTime`]. It checks nothing, and links
    /// neither floating point nor the other commands.
    #[doc(hidden)]
    pub fn write_initial(place: Option<&Place>, time: &UtcTime, out: &mut Text<'_>) {
        write_init(place.map(|place| place.in_units(PER_DEGREE, 1)), time, out);
    }

    /// Reads and validates a command; `None` for any other sentence.
    pub fn parse(sentence: &Sentence<'_>) -> Result<Option<Self>, Error> {
        let (address, mut fields) = sentence.split();
        let command = match address {
            b"PSTMINITGPS" => Self::InitGps(read_position(&mut fields)?, read_time(&mut fields)?),
            b"PSTMINITTIME" => Self::InitTime(read_time(&mut fields)?),
            b"PSTMGETPAR" => Self::GetParameter(fields.uint("id", 0..=9999)? as u16),
            b"PSTMCFGAGPS" => Self::ConfigureStagps(fields.uint("en_agps", 0..=1)? == 1),
            b"PSTMSTAGPSONOFF" => Self::RunStagps(fields.uint("param", 0..=1)? == 1),
            b"PSTMSTAGPSINVALIDATE" => Self::ClearStagps(fields.uint("mask", 0..=255)? as u8),
            _ => {
                let mut argument =
                    |name| fields.optional_uint(name, 0..=255).map(|value| value.map(|value| value as u8));
                match BARE.iter().find(|command| command.address().as_bytes() == address) {
                    Some(Self::ColdStart(_)) => Self::ColdStart(argument("mask")?),
                    Some(Self::GetVersion(_)) => Self::GetVersion(argument("id")?),
                    Some(command) => *command,
                    None => return Ok(None),
                }
            }
        };
        command.validate()?;
        Ok(Some(command))
    }
}

fn check_time(time: &UtcTime) -> Result<(), Invalid> {
    Invalid::check("year", time.date().year().into(), 2018, 9999)?;
    Invalid::check("second", time.hms().2.into(), 0, 59)
}

fn write_field(out: &mut Text<'_>, value: i32, digits: usize) {
    out.byte(b',').padded(value.into(), digits);
}

fn write_init(position: Option<[i32; 3]>, time: &UtcTime, out: &mut Text<'_>) {
    sentence::write(out, |out| {
        out.str(if position.is_some() { "PSTMINITGPS" } else { "PSTMINITTIME" });
        if let Some([latitude, longitude, altitude]) = position {
            write_angle(out, latitude, 2, if latitude < 0 { b'S' } else { b'N' });
            write_angle(out, longitude, 3, if longitude < 0 { b'W' } else { b'E' });
            write_field(out, altitude, 4);
        }
        write_time(out, time);
    });
}

fn write_angle(out: &mut Text<'_>, thousandths: i32, degree_digits: usize, side: u8) {
    let size = thousandths.abs();
    write_field(out, size / 60_000 * 100 + size % 60_000 / 1000, degree_digits + 2);
    out.byte(b'.').padded((size % 1000).into(), 3).byte(b',').byte(side);
}

fn write_time(out: &mut Text<'_>, time: &UtcTime) {
    let (date, (hour, minute, second)) = (time.date(), time.hms());
    for value in [date.day().into(), date.month().into(), date.year(), hour.into(), minute.into(), second.into()] {
        write_field(out, value.into(), 2);
    }
}

fn read_position(fields: &mut Fields<'_>) -> Result<Position, Error> {
    let latitude = fields.latitude()?.ok_or(FieldError::Missing("latitude"))?;
    let longitude = fields.longitude()?.ok_or(FieldError::Missing("longitude"))?;
    let altitude = fields.decimal("altitude")?.scaled(0);
    Invalid::check("altitude", altitude, -1500, 100_000)?;
    Position::new(latitude, longitude, altitude as f64).map_err(|error| FieldError::Missing(error.field).into())
}

fn read_time(fields: &mut Fields<'_>) -> Result<UtcTime, Error> {
    let mut next = |name| fields.uint(name, 0..=u32::MAX);
    let (day, month, year) = (next("day")?, next("month")?, next("year")?);
    Ok(UtcTime::new(year, month, day, next("hour")?, next("minute")?, next("second")?)?)
}
