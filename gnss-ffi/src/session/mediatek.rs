//! The L76's raw data

use std::mem::MaybeUninit;

use gnss_proto::{Kind, Sat};

use super::agnss_session;
use super::handle::state;
use crate::boundary::{Failure, Result, guard, put, required};
use crate::record::agnss_record;
use crate::sat::{agnss_sat, system_of};
use crate::status::{AGNSS_ERROR_NO_DATA, AGNSS_ERROR_SAT_ID, agnss_status};

/// Turns an L76's NMEA output and its raw measurements on or off. Below 115200 baud, raw output
/// brings `AGNSS_NOTICE_BAUD_TOO_LOW`.
#[unsafe(no_mangle)]
pub extern "C" fn agnss_session_set_raw_output(session: Option<&agnss_session>, nmea: u32, raw: u32) -> agnss_status {
    guard(|| Ok(state(session)?.blocking()?.set_raw_output(nmea != 0, raw != 0)?))
}

/// Asks which of the two are on. Either output may be NULL.
#[unsafe(no_mangle)]
pub extern "C" fn agnss_session_raw_output(
    session: Option<&agnss_session>,
    nmea: Option<&mut MaybeUninit<u32>>,
    raw: Option<&mut MaybeUninit<u32>>,
) -> agnss_status {
    guard(|| {
        let (nmea_is_on, raw_is_on) = state(session)?.blocking()?.raw_output()?;
        put(nmea, nmea_is_on.into());
        put(raw, raw_is_on.into());
        Ok(())
    })
}

/// Asks an L76 for one satellite's ephemeris. If it holds none, that is `AGNSS_ERROR_NO_DATA`.
#[unsafe(no_mangle)]
pub extern "C" fn agnss_session_poll_ephemeris(
    session: Option<&agnss_session>,
    sat: agnss_sat,
    record: Option<&mut MaybeUninit<agnss_record>>,
) -> agnss_status {
    guard(|| poll(session, sat, Form::Broadcast(Kind::Ephemeris), record))
}

/// The same for its almanac.
#[unsafe(no_mangle)]
pub extern "C" fn agnss_session_poll_almanac(
    session: Option<&agnss_session>,
    sat: agnss_sat,
    record: Option<&mut MaybeUninit<agnss_record>>,
) -> agnss_status {
    guard(|| poll(session, sat, Form::Broadcast(Kind::Almanac), record))
}

/// Asks for a GPS ephemeris by `$PMTK668`, or a BeiDou one by `$PMTK669`. Prefer
/// `agnss_session_poll_ephemeris`: these replies lack GPS's fit flag and L2 fields and BeiDou's second
/// group delay, which are left 0, and the unit of BeiDou's first is in doubt.
#[unsafe(no_mangle)]
pub extern "C" fn agnss_session_poll_parameters(
    session: Option<&agnss_session>,
    sat: agnss_sat,
    record: Option<&mut MaybeUninit<agnss_record>>,
) -> agnss_status {
    guard(|| poll(session, sat, Form::Parameters, record))
}

/// The form in which a record is asked for.
enum Form {
    Broadcast(Kind),
    Parameters,
}

fn poll(
    session: Option<&agnss_session>,
    sat: agnss_sat,
    form: Form,
    record: Option<&mut MaybeUninit<agnss_record>>,
) -> Result {
    let (mut state, record) = (state(session)?, required(record, "record")?);
    let sat = Sat::new(system_of(sat.system)?, sat.number.into())
        .map_err(|invalid| Failure::described(AGNSS_ERROR_SAT_ID, &invalid))?;
    let (kind, held) = match form {
        Form::Broadcast(kind) => (kind, state.blocking()?.poll_record(sat, kind)?),
        Form::Parameters => (Kind::Ephemeris, state.blocking()?.poll_parameters(sat)?),
    };
    let nothing = || Failure::displayed(AGNSS_ERROR_NO_DATA, format_args!("the receiver holds no {kind} for {sat}"));
    record.write((&held.ok_or_else(nothing)?).into());
    Ok(())
}
