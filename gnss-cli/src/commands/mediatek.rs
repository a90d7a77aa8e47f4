//! `agnss poll` and `agnss raw`, which only an L76 has.

use gnss_codec::mediatek;
use gnss_proto::Kind;
use serde_json::json;

use super::Run;
use crate::args::{Poll, Raw, Switch};
use crate::exit::{Done, Result, Stop};
use crate::receiver::{Receiver, StandIn};
use crate::{json, output};

pub(crate) fn poll(args: &Poll, run: &Run) -> Result<Done> {
    let (sat, kind) = (args.sat, if args.almanac { Kind::Almanac } else { Kind::Ephemeris });
    if mediatek::Poll::new(sat, kind).is_none() {
        return Err(Stop::Usage(format!(
            "an L76 cannot be polled for {sat}: give G01 to G32, R01 to R24 or C01 to C63"
        )));
    }
    if args.parameters && mediatek::Poll::parameters(sat).is_none() {
        return Err(Stop::Usage(format!("--parameters is for GPS and BeiDou, not for {sat}")));
    }
    let mut receiver = Receiver::open(&args.connection, StandIn { position: None, tracking: true }, &run.clock)?;
    receiver.identify()?;
    let record = receiver
        .with_progress(
            |session| if args.parameters { session.poll_parameters(sat) } else { session.poll_record(sat, kind) },
        )?
        .ok_or_else(|| Stop::failed(format_args!("the receiver holds no {kind} for {sat}")))?;
    let leap = run.clock.leap();
    output::report(|out| {
        if run.json {
            return out.line(receiver.result(kind.name(), json::entry(&record.into(), leap)));
        }
        let health = if record.is_healthy() { "healthy" } else { "unhealthy" };
        out.line(format_args!("{sat} {kind} of {}, {health}{}", record.epoch(leap).to_utc(leap), receiver.label()))?;
        out.line(format_args!("{:16} {:>12}  {}", "field", "as broadcast", "in SI units"))?;
        record.values().try_for_each(|(field, value)| {
            let si = if field.is_count() { String::new() } else { format!("  {:.12e}", value as f64 * field.scale()) };
            out.line(format_args!("{:16} {value:12}{si}", field.name()))
        })
    })?;
    Ok(Done::Fully)
}

pub(crate) fn raw(args: &Raw, run: &Run) -> Result<Done> {
    let mut receiver = Receiver::open(&args.connection, StandIn::default(), &run.clock)?;
    receiver.identify()?;
    let (mut nmea, mut raw) = receiver.with_progress(|session| session.raw_output())?;
    if args.nmea.is_some() || args.state.is_some() {
        nmea = args.nmea.map_or(nmea, |state| state == Switch::On);
        raw = args.state.map_or(raw, |state| state == Switch::On);
        receiver.with_progress(|session| session.set_raw_output(nmea, raw))?;
    }
    let word = |on| if on { "on" } else { "off" };
    output::report(|out| {
        if run.json {
            out.line(receiver.result("raw", json!({"raw": raw, "nmea": nmea})))
        } else {
            out.line(format_args!("raw measurements {}, NMEA {}{}", word(raw), word(nmea), receiver.label()))
        }
    })?;
    Ok(Done::Fully)
}
