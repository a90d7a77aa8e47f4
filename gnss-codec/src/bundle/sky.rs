//! How high a satellite stands, to about a degree, in 32-bit integers.
//!
//! A bundle gives each ephemeris a track: the satellite's Earth-fixed position once an hour. Between
//! two points it is taken to move in a straight line, and the Earth is taken to be a sphere.

use gnss_proto::{Invalid, Place};

/// Earth-fixed x, y and z in units of [`UNIT_KM`].
pub(super) type Point = [i8; 3];
/// The highest orbit, QZSS's, just fits a [`Point`].
pub(super) const UNIT_KM: i32 = 360;
/// The time between two points of a track.
pub(super) const TRACK_STEP_S: u32 = 3600;

/// Positions are computed in so many parts of [`UNIT_KM`].
const PARTS: i32 = 16;
const EARTH_RADIUS: i32 = 6371 * PARTS / UNIT_KM;
/// A sine of 1.
const ONE: i32 = 1 << 10;
/// The height of a satellite that is straight overhead.
const ZENITH: i32 = 8 * 8 * ONE;
/// Angles are computed in tenths of a degree.
const HALF_TURN: i32 = 1800;

/// Where a device is. It need only be right to about 100 km, and altitude does not matter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Observer {
    /// The direction of the zenith, with a length of [`ONE`].
    up: [i32; 3],
}

impl Observer {
    /// From millionths of a degree. North and east are positive.
    pub fn new(latitude_udeg: i32, longitude_udeg: i32) -> Result<Self, Invalid> {
        Invalid::check("latitude_udeg", latitude_udeg.into(), -90_000_000, 90_000_000)?;
        Invalid::check("longitude_udeg", longitude_udeg.into(), -180_000_000, 180_000_000)?;
        Ok(Self::of_tenths(latitude_udeg / 100_000, longitude_udeg / 100_000))
    }

    /// From a place, whose altitude plays no part.
    #[doc(hidden)]
    pub fn at(place: &Place) -> Self {
        let [latitude, longitude, _] = place.parts();
        Self::of_tenths(latitude / 1_000_000, longitude / 1_000_000)
    }

    fn of_tenths(latitude: i32, longitude: i32) -> Self {
        let from_axis = cosine(latitude);
        Self { up: [from_axis * cosine(longitude) / ONE, from_axis * sine(longitude) / ONE, sine(latitude)] }
    }

    /// A number that grows with the elevation, `elapsed_s` into a track; `None` if the track does not
    /// reach so far. It is the square of the sine, with the sine's sign, which needs no square root.
    pub(super) fn height(&self, track: &[u8], elapsed_s: u32) -> Option<i32> {
        let index = (elapsed_s / TRACK_STEP_S) as usize;
        let (before, after) = track.get(3 * index..)?.first_chunk::<6>()?.split_at(3);
        let (step_s, into_s) = (TRACK_STEP_S as i32, (elapsed_s % TRACK_STEP_S) as i32);
        let (mut upward, mut range_squared) = (0, 0);
        for ((&before, &after), up) in before.iter().zip(after).zip(self.up) {
            let weighted = i32::from(before as i8) * (step_s - into_s) + i32::from(after as i8) * into_s;
            let sight = weighted * PARTS / step_s - EARTH_RADIUS * up / ONE;
            upward += sight * up;
            range_squared += sight * sight;
        }
        signed_square(upward / (ONE / 8)).checked_div(range_squared / ONE)
    }
}

/// What [`Observer::height`] gives at this elevation.
pub(super) fn height_of(elevation_deg: i8) -> i32 {
    signed_square(sine(i32::from(elevation_deg).clamp(-90, 90) * 10)) / (ONE * ONE / ZENITH)
}

fn signed_square(value: i32) -> i32 {
    value * value.abs()
}

/// Bhaskara's approximation, which is right to 0.002, for an angle within half a turn of 0.
fn sine(angle: i32) -> i32 {
    let product = (angle.abs() * (HALF_TURN - angle.abs())) as u32;
    let size = 4 * ONE as u32 * product / (5 * (HALF_TURN as u32 / 2).pow(2) - product);
    size as i32 * angle.signum()
}

fn cosine(angle: i32) -> i32 {
    sine(HALF_TURN / 2 - angle.abs())
}
