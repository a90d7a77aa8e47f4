//! A position in integers, for firmware that links no floating point.

use crate::Position;

const DEGREE: i32 = 10_000_000;

/// A valid position, to a centimetre.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Place {
    latitude_e7: i32,
    longitude_e7: i32,
    altitude_cm: i32,
}

impl Place {
    /// From millionths of a degree, north and east being positive, and from metres. `None` outside the
    /// ranges of a [`Position`].
    pub const fn new(latitude_udeg: i32, longitude_udeg: i32, altitude_m: i32) -> Option<Self> {
        let (-90_000_000..=90_000_000, -180_000_000..=180_000_000, -1500..=100_000) =
            (latitude_udeg, longitude_udeg, altitude_m)
        else {
            return None;
        };
        Some(Self { latitude_e7: latitude_udeg * 10, longitude_e7: longitude_udeg * 10, altitude_cm: altitude_m * 100 })
    }
}

// For the messages that hold a position.
#[doc(hidden)]
impl Place {
    /// Latitude and longitude in units of 10^-7 degrees, and altitude in centimetres.
    pub const fn parts(&self) -> [i32; 3] {
        [self.latitude_e7, self.longitude_e7, self.altitude_cm]
    }

    /// Latitude and longitude in so many parts of a degree, and altitude in so many parts of a metre.
    /// They are rounded, with halves away from zero.
    pub fn in_units(&self, per_degree: u32, per_metre: u32) -> [i32; 3] {
        let scaled = |value: i32, times: u32, over: u32| {
            let size = (u64::from(value.unsigned_abs()) * u64::from(times) + u64::from(over / 2)) / u64::from(over);
            size as i32 * value.signum()
        };
        let angle = |value| scaled(value, per_degree, DEGREE as u32);
        [angle(self.latitude_e7), angle(self.longitude_e7), scaled(self.altitude_cm, per_metre, 100)]
    }

    pub fn to_position(self) -> Position {
        let degrees = |value| f64::from(value) / f64::from(DEGREE);
        Position::known(degrees(self.latitude_e7), degrees(self.longitude_e7), f64::from(self.altitude_cm) / 100.0)
    }
}

impl From<Position> for Place {
    fn from(position: Position) -> Self {
        let [latitude_e7, longitude_e7, altitude_cm] = position.in_units(DEGREE as u32, 100);
        Self { latitude_e7, longitude_e7, altitude_cm }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_place_is_the_position_of_the_same_digits() {
        for (udeg, deg) in [(48_117_301, 48.117_301), (-1, -0.000_001), (-90_000_000, -90.0), (0, 0.0)] {
            let (place, position) =
                (Place::new(udeg, 2 * udeg, -1500).unwrap(), Position::new(deg, 2.0 * deg, -1500.0).unwrap());
            assert_eq!((Place::from(position), place.to_position()), (place, position));
            assert_eq!(place.in_units(60_000, 10), position.in_units(60_000, 10));
        }
        assert_eq!([Place::new(90_000_001, 0, 0), Place::new(0, i32::MIN, 0), Place::new(0, 0, 100_001)], [None; 3]);
    }
}
