//! Whether a receiver has a fix

use gnss_transport::Fix;

use super::agnss_session;
use super::handle::state;
use crate::boundary::guard;
use crate::boundary::sized::{Report, growable};
use crate::status::agnss_status;
use crate::time::{agnss_position, to_unix_ms};

/// What a receiver says of its fix.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C)]
pub struct agnss_fix_report {
    /// The caller sets it to `sizeof` this struct.
    pub size: u32,
    /// Whether it has a position measured from satellites. If not, the members below are 0.
    pub has_fix: u32,
    /// The time of the fix as the receiver prints it, or 0 if it prints no date. That is up to two
    /// seconds before the call returns.
    pub unix_ms: i64,
    /// Where it is. The altitude is 0 if it prints none.
    pub position: agnss_position,
    /// Whether its reports advanced in real time. If not, it kept repeating one: check `unix_ms` before you trust that.
    pub is_live: u32,
}

growable!(agnss_fix_report);

/// Listens to any receiver that prints RMC, GGA, GNS or GLL, u-blox's NAV-PVT or CASIC's NAV-PV, or whose
/// fix gpsd reports. Having no fix is no error, and takes up to a second. A fix takes about three, or nine if
/// the host's clock shows another time, since its reports must advance in real time, or else repeat unchanged
/// for 4 s. Old output that was queued on the link gives no fix, or `AGNSS_ERROR_TIMEOUT`. Hearing none of these
/// messages gives that error too: the receiver may then have a fix or not. Nothing is sent, unless the baud
/// rate has to be found because the port's present one is wrong.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_session_fix(
    session: Option<&agnss_session>,
    report: *mut agnss_fix_report,
) -> agnss_status {
    guard(|| {
        // SAFETY: the caller guarantees that `report` is NULL or writable for as many bytes as its `size` says.
        let report = unsafe { Report::required(report, "report") }?;
        report.write(&agnss_fix_report::default());
        report.write(&agnss_fix_report::of(state(session)?.blocking()?.fix()?));
        Ok(())
    })
}

impl agnss_fix_report {
    pub(super) fn of(fix: Option<Fix>) -> Self {
        let Some(Fix { position, time, is_live, .. }) = fix else { return Self::default() };
        let position = agnss_position {
            latitude_deg: position.latitude_deg(),
            longitude_deg: position.longitude_deg(),
            altitude_m: position.altitude_m(),
        };
        Self { size: 0, has_fix: 1, unix_ms: time.map_or(0, to_unix_ms), position, is_live: is_live.into() }
    }
}
