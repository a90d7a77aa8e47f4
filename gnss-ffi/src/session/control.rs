//! Restarts and STAGPS

use std::mem::MaybeUninit;
use std::time::Duration;

use gnss_transport::Start;
use gnss_transport::teseo::Stagps;

use super::agnss_session;
use super::handle::state;
use crate::boundary::{Result, guard, put, within};
use crate::status::agnss_status;

/// What a receiver forgets when it restarts.
pub type agnss_start = u32;
/// Ephemerides, position and time. An L76 or a u-blox also forgets its almanacs.
pub const AGNSS_START_COLD: agnss_start = 1;
/// Ephemerides.
pub const AGNSS_START_WARM: agnss_start = 2;
/// Nothing.
pub const AGNSS_START_HOT: agnss_start = 3;

/// Restarts the receiver, and waits until it takes commands again. A NovAtel or a UniStar gives
/// `AGNSS_ERROR_UNSUPPORTED`.
#[unsafe(no_mangle)]
pub extern "C" fn agnss_session_restart(session: Option<&agnss_session>, start: agnss_start) -> agnss_status {
    guard(|| Ok(state(session)?.blocking()?.restart(start_of(start)?)?))
}

/// A change to STAGPS, the assistance that a Teseo predicts for itself.
pub type agnss_stagps_action = u32;
/// Configures it on, saves that, resets the module and waits until it is back.
pub const AGNSS_STAGPS_ENABLE: agnss_stagps_action = 1;
/// The same, configuring it off.
pub const AGNSS_STAGPS_DISABLE: agnss_stagps_action = 2;
/// Starts its engine.
pub const AGNSS_STAGPS_START: agnss_stagps_action = 3;
/// Suspends its engine.
pub const AGNSS_STAGPS_SUSPEND: agnss_stagps_action = 4;
/// Clears its database of real ephemerides.
pub const AGNSS_STAGPS_CLEAR: agnss_stagps_action = 5;

/// Changes a Teseo's STAGPS.
#[unsafe(no_mangle)]
pub extern "C" fn agnss_session_stagps(session: Option<&agnss_session>, action: agnss_stagps_action) -> agnss_status {
    const CHANGES: [Stagps; 5] = [Stagps::Enable, Stagps::Disable, Stagps::Start, Stagps::Suspend, Stagps::Clear];
    guard(|| Ok(state(session)?.blocking()?.stagps(numbered("action", action, &CHANGES)?)?))
}

/// The receiver's status of STAGPS, which is 0 once its predictions are complete. Unless `wait_ms`
/// is 0, it waits up to that long for them, or gives `AGNSS_ERROR_TIMEOUT`. `stagps_status` may be NULL.
#[unsafe(no_mangle)]
pub extern "C" fn agnss_session_stagps_status(
    session: Option<&agnss_session>,
    wait_ms: u32,
    stagps_status: Option<&mut MaybeUninit<u32>>,
) -> agnss_status {
    guard(|| {
        put(stagps_status, state(session)?.blocking()?.stagps_status(unless_zero(wait_ms))?);
        Ok(())
    })
}

pub(super) fn start_of(start: agnss_start) -> Result<Start> {
    numbered("start", start, &[Start::Cold, Start::Warm, Start::Hot])
}

pub(super) fn unless_zero(duration_ms: u32) -> Option<Duration> {
    (duration_ms != 0).then(|| Duration::from_millis(duration_ms.into()))
}

/// The choice that a constant, counted from 1, stands for.
fn numbered<T: Copy>(name: &'static str, number: u32, choices: &[T]) -> Result<T> {
    within(name, number, 1, choices.len() as u32)?;
    Ok(choices[number as usize - 1])
}
