//! The fix and the satellites in a binary message.

use gnss_codec::framer::Frame;
use gnss_codec::navigation::{Listed, SatelliteList, Solution};
use serde_json::{Value, json};

use super::{present, text};

/// The members to add to the message's line. There are none for other messages.
pub(super) fn members(frame: &Frame<'_>) -> Value {
    if let Some(list) = SatelliteList::in_frame(frame) {
        return json!({"satellites": list.iter().map(satellite).collect::<Value>()});
    }
    let solution = Solution::in_frame(frame).unwrap_or_default();
    json!({
        "date": text(solution.time.map(|time| time.date())),
        "utc": text(solution.time),
        "fix": solution.has_fix,
        "latitude_deg": solution.coordinates.map(|place| place.latitude_deg()),
        "longitude_deg": solution.coordinates.map(|place| place.longitude_deg()),
        "altitude_m": solution.altitude_m,
        "ellipsoid_height_m": solution.ellipsoid_height_m,
        "speed_m_s": solution.speed_m_s,
    })
}

fn satellite(Listed { in_view, is_used, .. }: Listed) -> Value {
    present(json!({
        "number": in_view.id.number,
        "sat": text(in_view.id.sat),
        "elevation_deg": in_view.elevation_deg,
        "azimuth_deg": in_view.azimuth_deg,
        "cn0_dbhz": in_view.cn0_dbhz,
        "used": is_used,
    }))
}
