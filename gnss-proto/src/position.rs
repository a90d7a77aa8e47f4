//! A place on the WGS 84 ellipsoid, and the sky as seen from it.

use libm::{atan2, hypot, sincos, sqrt};

use crate::InvalidValue;
use crate::real::rounded;

const SEMI_MAJOR_AXIS_M: f64 = 6_378_137.0;
const FLATTENING: f64 = 1.0 / 298.257_223_563;

/// A valid geodetic position.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Position {
    latitude_deg: f64,
    longitude_deg: f64,
    altitude_m: f64,
}

/// A direction in the sky.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LookAngles {
    /// Above the horizon, -90 to 90.
    pub elevation_deg: f64,
    /// Clockwise from north, 0 to 360.
    pub azimuth_deg: f64,
}

impl Position {
    /// North and east are positive. The altitude's range, -1500 to 100000, is what receivers accept.
    pub fn new(latitude_deg: f64, longitude_deg: f64, altitude_m: f64) -> Result<Self, InvalidValue> {
        InvalidValue::check("latitude", latitude_deg, -90.0, 90.0)?;
        InvalidValue::check("longitude", longitude_deg, -180.0, 180.0)?;
        InvalidValue::check("altitude", altitude_m, -1500.0, 100_000.0)?;
        Ok(Self::known(latitude_deg, longitude_deg, altitude_m))
    }

    pub(crate) const fn known(latitude_deg: f64, longitude_deg: f64, altitude_m: f64) -> Self {
        Self { latitude_deg, longitude_deg, altitude_m }
    }

    /// As [`Place::in_units`](crate::Place::in_units).
    #[doc(hidden)]
    pub fn in_units(&self, per_degree: u32, per_metre: u32) -> [i32; 3] {
        let scaled = |value: f64, times: u32| rounded(value * f64::from(times));
        [
            scaled(self.latitude_deg, per_degree),
            scaled(self.longitude_deg, per_degree),
            scaled(self.altitude_m, per_metre),
        ]
    }

    /// Degrees north.
    pub const fn latitude_deg(&self) -> f64 {
        self.latitude_deg
    }

    /// Degrees east.
    pub const fn longitude_deg(&self) -> f64 {
        self.longitude_deg
    }

    /// Metres above the ellipsoid.
    pub const fn altitude_m(&self) -> f64 {
        self.altitude_m
    }

    /// Earth-centred, Earth-fixed coordinates.
    pub fn ecef_m(&self) -> [f64; 3] {
        let (sin_lat, cos_lat) = sincos(self.latitude_deg.to_radians());
        let (sin_lon, cos_lon) = sincos(self.longitude_deg.to_radians());
        let e2 = FLATTENING * (2.0 - FLATTENING);
        let normal = SEMI_MAJOR_AXIS_M / sqrt(1.0 - e2 * sin_lat * sin_lat);
        let from_axis = (normal + self.altitude_m) * cos_lat;
        [from_axis * cos_lon, from_axis * sin_lon, (normal * (1.0 - e2) + self.altitude_m) * sin_lat]
    }

    /// Where an Earth-fixed point stands in the sky.
    pub fn look_at(&self, target_m: [f64; 3]) -> LookAngles {
        let here = self.ecef_m();
        let [x, y, z] = [0, 1, 2].map(|axis| target_m[axis] - here[axis]);
        let (sin_lat, cos_lat) = sincos(self.latitude_deg.to_radians());
        let (sin_lon, cos_lon) = sincos(self.longitude_deg.to_radians());
        let outward = cos_lon * x + sin_lon * y;
        let east = cos_lon * y - sin_lon * x;
        let north = cos_lat * z - sin_lat * outward;
        let up = cos_lat * outward + sin_lat * z;
        let azimuth_deg = atan2(east, north).to_degrees();
        LookAngles {
            elevation_deg: atan2(up, hypot(east, north)).to_degrees(),
            azimuth_deg: if azimuth_deg < 0.0 { azimuth_deg + 360.0 } else { azimuth_deg },
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_pole_lies_on_the_semi_minor_axis() {
        assert!((Position::new(90.0, 0.0, 0.0).unwrap().ecef_m()[2] - 6_356_752.314).abs() < 0.001);
    }

    #[test]
    fn directions_are_measured_from_the_local_horizon() {
        let here = Position::new(0.0, 90.0, 0.0).unwrap();
        let west_and_up = here.look_at([1000.0, SEMI_MAJOR_AXIS_M + 1000.0, 0.0]);
        assert!((west_and_up.elevation_deg - 45.0).abs() < 1e-6);
        assert!((west_and_up.azimuth_deg - 270.0).abs() < 1e-6);

        let here = Position::new(48.1, 11.6, 0.0).unwrap();
        let above = Position::new(48.1, 11.6, 9000.0).unwrap();
        assert!(here.look_at(above.ecef_m()).elevation_deg > 89.9999);
        assert!((here.look_at(Position::new(48.0, 11.6, 0.0).unwrap().ecef_m()).azimuth_deg - 180.0).abs() < 1e-6);
    }

    #[test]
    fn an_impossible_place_is_refused_by_name() {
        let error = Position::new(48.0, 11.0, -1501.0).unwrap_err();
        assert_eq!(error.to_string(), "altitude is -1501, allowed -1500 to 100000");
        assert_eq!(Position::new(f64::NAN, 0.0, 0.0).unwrap_err().field, "latitude");
    }
}
