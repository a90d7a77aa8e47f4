//! What the satellite numbers in sentences mean.

use gnss_proto::{Sat, System};

/// A satellite as a sentence numbers it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SatId {
    /// The number as written.
    pub number: u16,
    /// The satellite, unless makers give this number different meanings.
    pub sat: Option<Sat>,
}

impl SatId {
    pub(crate) const NONE: Self = Self { number: 0, sat: None };

    /// `system` is the one that the sentence names, if any. `GP` also lists the others' satellites.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub(crate) fn new(system: Option<System>, number: u16) -> Self {
        use System::*;
        let (system, offset) = match (system, number) {
            (None | Some(Gps), 33..=64) => (Sbas, 13),
            (None | Some(Gps | Glonass), 65..=96) => (Glonass, 64),
            (None | Some(Gps), 193..=200) | (Some(Qzss), 193..=202) => (Qzss, 192),
            (None | Some(Gps | Galileo), 301..=336) => (Galileo, 300),
            (None | Some(Gps | Beidou), 401..=463) => (Beidou, 400),
            (Some(Galileo), 101..=136) => (Galileo, 100),
            (Some(Beidou), 201..=263) => (Beidou, 200),
            // A Teseo's default numbering (ST manual UM2791, table 102), and its record ids up to C37.
            (Some(Beidou), 141..=177) => (Beidou, 140),
            (Some(Qzss), 183..=192) => (Qzss, 182),
            (system, _) => (system.unwrap_or(Gps), 0),
        };
        Self { number, sat: Sat::new(system, (number - offset).into()).ok() }
    }
}
