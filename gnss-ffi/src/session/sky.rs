//! The sky check
//!
//! With a position and `verify`, `agnss_session_inject` also compares the elevations and azimuths in
//! the receiver's GSV sentences with ours. That finds a wrong sign or id, which neither a read-back nor
//! an acknowledgement can. It never changes the status of the injection, since a receiver may be slow
//! to refresh its angles.

use std::ffi::c_char;

use gnss_proto::text::Escaped;
use gnss_transport::sky::{Cause, Sighting, SystemSky, Verdict};

use super::agnss_session;
use super::handle::{State, state};
use crate::boundary::sized::{Report, growable};
use crate::boundary::{Failure, Result, c_text, guard, item};
use crate::sat::{agnss_sat, agnss_system, system_of};
use crate::status::{AGNSS_ERROR_NO_DATA, agnss_status};

/// What the receiver's angles say about one system.
pub type agnss_sky_verdict = u32;
/// It gave no angles that could be compared. That is no fault.
pub const AGNSS_SKY_NOT_SHOWN: agnss_sky_verdict = 0;
/// It puts the satellites where we do, though perhaps by an almanac that it had before.
pub const AGNSS_SKY_AGREES: agnss_sky_verdict = 1;
/// It puts them elsewhere.
pub const AGNSS_SKY_DISAGREES: agnss_sky_verdict = 2;

/// The sky check of one system.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct agnss_sky_report {
    /// The caller sets it to `sizeof` this struct.
    pub size: u32,
    /// What its angles say.
    pub verdict: agnss_sky_verdict,
    /// How many satellites were compared.
    pub satellites: u32,
    /// Unless it agrees, the likely cause as a fixed name, such as "glonass-signs".
    pub cause: [c_char; 24],
    /// In words, with what to try.
    pub text: [c_char; 196],
}

/// One satellite, where the receiver puts it and where we do.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct agnss_sighting {
    /// The caller sets it to `sizeof` this struct.
    pub size: u32,
    /// The satellite.
    pub sat: agnss_sat,
    /// Whether the two directions are within 2.5 degrees.
    pub agrees: u16,
    /// The receiver's elevation, in whole degrees.
    pub elevation_deg: f64,
    /// The receiver's azimuth, in whole degrees.
    pub azimuth_deg: f64,
    /// Our elevation.
    pub expected_elevation_deg: f64,
    /// Our azimuth.
    pub expected_azimuth_deg: f64,
}

growable!(agnss_sky_report, agnss_sighting);

/// The sky check of one system in the session's last injection. It is `AGNSS_ERROR_NO_DATA` if the
/// system was not sent, or no check was made.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_session_sky(
    session: Option<&agnss_session>,
    system: agnss_system,
    report: *mut agnss_sky_report,
) -> agnss_status {
    guard(|| {
        // SAFETY: the caller guarantees that `report` is NULL or writable for its `size`.
        let (state, report) = (state(session)?, unsafe { Report::required(report, "report") }?);
        report.write(&sky_of(&state, system)?.into());
        Ok(())
    })
}

/// One of the satellites behind that check. `index` is below the report's `satellites`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_session_sighting(
    session: Option<&agnss_session>,
    system: agnss_system,
    index: usize,
    sighting: *mut agnss_sighting,
) -> agnss_status {
    guard(|| {
        // SAFETY: the caller guarantees that `sighting` is NULL or writable for its `size`.
        let (state, sighting) = (state(session)?, unsafe { Report::required(sighting, "sighting") }?);
        sighting.write(&item(&sky_of(&state, system)?.sightings, index)?.into());
        Ok(())
    })
}

fn sky_of(state: &State, letter: agnss_system) -> Result<&SystemSky> {
    let system = system_of(letter)?;
    let sky = state.last_injection()?.sky.iter().find(|sky| sky.system == system);
    let name = system.name();
    sky.ok_or_else(|| {
        Failure::displayed(AGNSS_ERROR_NO_DATA, format_args!("the last injection made no sky check of {name}"))
    })
}

impl From<&SystemSky> for agnss_sky_report {
    fn from(sky: &SystemSky) -> Self {
        Self {
            size: 0,
            verdict: match sky.verdict {
                Verdict::Agrees => AGNSS_SKY_AGREES,
                Verdict::Disagrees => AGNSS_SKY_DISAGREES,
                _ => AGNSS_SKY_NOT_SHOWN,
            },
            satellites: sky.sightings.len() as u32,
            cause: c_text(&Escaped(sky.cause.map_or("", Cause::name).as_bytes())),
            text: c_text(&Escaped(sky.to_string().as_bytes())),
        }
    }
}

impl From<&Sighting> for agnss_sighting {
    fn from(sighting: &Sighting) -> Self {
        Self {
            size: 0,
            sat: sighting.sat.into(),
            agrees: sighting.agrees().into(),
            elevation_deg: sighting.elevation_deg.into(),
            azimuth_deg: sighting.azimuth_deg.into(),
            expected_elevation_deg: sighting.expected.elevation_deg,
            expected_azimuth_deg: sighting.expected.azimuth_deg,
        }
    }
}
