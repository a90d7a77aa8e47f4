//! The satellites that one binary message lists.

use gnss_proto::Systems;

use crate::nmea::InView;

/// The bytes for each satellite, in both protocols.
pub(super) const ENTRY_LEN: usize = 12;

/// All the satellites that a receiver has in view, of one system or of all.
#[derive(Clone, Copy, Debug)]
pub struct SatelliteList<'a> {
    pub(super) systems: Systems,
    pub(super) entries: &'a [u8],
    pub(super) read_entry: fn(&[u8]) -> Listed,
}

/// One satellite of a [`SatelliteList`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Listed {
    /// The satellite, its angles and its signal.
    pub in_view: InView,
    /// Whether the fix uses it.
    pub is_used: bool,
}

impl<'a> SatelliteList<'a> {
    /// The systems that it speaks for: a satellite of these that is not listed is not in view.
    pub const fn systems(&self) -> Systems {
        self.systems
    }

    /// The satellites, in the message's order.
    pub fn iter(&self) -> impl Iterator<Item = Listed> + use<'a> {
        self.entries.chunks_exact(ENTRY_LEN).map(self.read_entry)
    }
}

/// Elevation and azimuth. An elevation out of range says that the receiver knows neither.
pub(super) fn angles(elevation_deg: i8, azimuth_deg: i16) -> (Option<i8>, Option<u16>) {
    match (elevation_deg, azimuth_deg) {
        (-90..=90, 0..=360) => (Some(elevation_deg), Some(azimuth_deg as u16 % 360)),
        (-90..=90, _) => (Some(elevation_deg), None),
        _ => (None, None),
    }
}
