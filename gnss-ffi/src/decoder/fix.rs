//! The fix in a message of any protocol

use core::slice;

use gnss_codec::decoder::Body;
use gnss_codec::framer::Protocol;
use gnss_codec::navigation::Solution;

use super::absent::{integer, real};
use super::message::{Content, agnss_message, get};
use crate::boundary::sized::growable;
use crate::status::agnss_status;
use crate::time::to_unix_ms;

/// What one message says of the receiver's fix. Without a fix there is no position, height or speed.
/// What it does not say is NaN, and -1 in `unix_ms`.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct agnss_fix {
    /// The caller of `agnss_message_fix` sets it to `sizeof` this struct.
    pub size: u32,
    /// 1 if the position was measured from satellites, 0 if not, and -1 if the message gives only the time.
    pub has_fix: i32,
    /// Date and time as the receiver has them, from RMC, NAV-PVT or NAV-TIMEUTC. Only a fix shows that
    /// they are right.
    pub unix_ms: i64,
    /// North is positive.
    pub latitude_deg: f64,
    /// East is positive.
    pub longitude_deg: f64,
    /// Above the ellipsoid, as the altitude of an `agnss_position` is.
    pub ellipsoid_height_m: f64,
    /// Above mean sea level.
    pub altitude_m: f64,
    /// Over the ground.
    pub speed_m_s: f64,
}

growable!(agnss_fix);

/// Reads RMC, GGA, GNS or GLL, a u-blox's NAV-PVT, or a CASIC's NAV-PV or NAV-TIMEUTC. The binary ones
/// are `AGNSS_MESSAGE_OTHER`, so call this for every message: one that says nothing of a fix is
/// `AGNSS_ERROR_ARGUMENT`. A parser needs the message's dialect, and for NAV-PVT a buffer of 100 bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_message_fix(message: Option<&agnss_message>, fix: *mut agnss_fix) -> agnss_status {
    let convert = |content: &Content<'_>| {
        let protocol = match content {
            Content::Body(Body::Nmea(sentence), _) => return Solution::in_sentence(sentence).map(Into::into),
            Content::Body(Body::Ublox(_), _) => Protocol::Ublox,
            Content::Body(Body::Casic(_), _) => Protocol::Casic,
            _ => return None,
        };
        // SAFETY: the caller guarantees that the callback is still running, so the message's bytes still exist.
        let frame = message.map(|message| unsafe { slice::from_raw_parts(message.bytes, message.length) })?;
        Solution::in_binary(protocol, frame).map(Into::into)
    };
    // SAFETY: the caller guarantees that `message` is NULL or the callback's, and `fix` NULL or valid.
    unsafe { get(message, fix, convert) }
}

impl From<Solution> for agnss_fix {
    fn from(solution: Solution) -> Self {
        Self {
            size: 0,
            has_fix: integer(solution.has_fix),
            unix_ms: if let Some(time) = solution.time { to_unix_ms(time) } else { -1 },
            latitude_deg: real(solution.coordinates.map(|place| place.latitude_deg())),
            longitude_deg: real(solution.coordinates.map(|place| place.longitude_deg())),
            ellipsoid_height_m: real(solution.ellipsoid_height_m),
            altitude_m: real(solution.altitude_m),
            speed_m_s: real(solution.speed_m_s),
        }
    }
}
