//! The fields of a time and of a position, as MediaTek's and Airoha's commands both have them.

use gnss_proto::text::Text;
use gnss_proto::{Invalid, Position, UtcTime};

use super::{Decimal, FieldError, Fields};

/// The parts of a degree in which a position is written.
pub(crate) const PER_DEGREE: u32 = 1_000_000;

/// Takes signed millionths of a degree, and the altitude in so many parts of a metre: 1 or 10.
pub(crate) fn write_position(out: &mut Text<'_>, [latitude, longitude, altitude]: [i32; 3], per_metre: u32) {
    for (value, one) in [(latitude, PER_DEGREE), (longitude, PER_DEGREE), (altitude, per_metre)] {
        let size = value.unsigned_abs();
        out.str(if value < 0 { ",-" } else { "," }).number((size / one).into());
        if one > 1 {
            out.byte(b'.').padded((size % one).into(), if one == PER_DEGREE { 6 } else { 1 });
        }
    }
}

pub(crate) fn write_time(out: &mut Text<'_>, time: UtcTime) {
    let (date, (hour, minute, second)) = (time.date(), time.hms());
    out.byte(b',').number(date.year().into());
    for value in [date.month(), date.day(), hour, minute, second] {
        out.byte(b',').padded(value.into(), 2);
    }
}

pub(crate) fn read_position(fields: &mut Fields<'_>) -> Result<Position, FieldError> {
    let mut next = |name, min: f64, max: f64| {
        fields.required(name, |text| Some(Decimal::parse(text)?.to_f64()).filter(|value| (min..=max).contains(value)))
    };
    let (latitude, longitude) = (next("latitude", -90.0, 90.0)?, next("longitude", -180.0, 180.0)?);
    Position::new(latitude, longitude, next("altitude", -1500.0, 100_000.0)?)
        .map_err(|error| FieldError::Missing(error.field))
}

pub(crate) fn read_time<E: From<FieldError> + From<Invalid>>(fields: &mut Fields<'_>) -> Result<UtcTime, E> {
    let mut next = |name| fields.uint(name, 0..=u32::MAX);
    Ok(UtcTime::new(next("year")?, next("month")?, next("day")?, next("hour")?, next("minute")?, next("second")?)?)
}
