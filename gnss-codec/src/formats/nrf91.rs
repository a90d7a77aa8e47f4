//! Reads responses of nRF Cloud. Several may be joined, as a device asks for the ephemerides and the rest apart.
//!
//! An ephemeris holds no week. The time in its own response dates it or, failing that, the time in a neighbour.

use gnss_proto::{GpsTime, Kind};

use crate::reading::{Flow, Format, Input, Output, Place, VOUCH};
use crate::receivers::nrf91::{self, Content, Group, Type};

/// Ten whole responses. If no time has come by then, the records are treated as undated.
const MAX_HELD: usize = 1000;

/// The records that wait for a time.
type Held = Vec<(Place, Type, Vec<u8>)>;

/// Whether a response begins at the front of the window.
pub(crate) fn begins(input: &mut Input<'_>) -> bool {
    input.window().first() == Some(&nrf91::VERSION) && nrf91::begins(input.wait_for(1 + Group::HEAD_LEN))
}

/// Reads the responses at the front of the window, up to the first bytes that are no group.
pub(crate) fn read(input: &mut Input<'_>, out: &mut Output<'_>) -> Flow {
    out.found(Format::Nrf91)?;
    let (mut held, mut time, mut is_cut) = (Held::new(), None, false);
    while !is_cut && begins(input) {
        input.advance(1);
        while let Some(group) = Group::at(input.wait_for(Group::HEAD_LEN)) {
            let (start, window) = (input.offset(), input.wait_for(group.length()));
            let length = window.len().min(group.length());
            let offsets = (start + Group::HEAD_LEN as u64..).step_by(group.record_len);
            for (offset, record) in offsets.zip(window[Group::HEAD_LEN..length].chunks_exact(group.record_len)) {
                time = group.holds.time(record).or(time);
                held.push((Place::Byte(offset), group.holds, record.to_vec()));
            }
            input.advance(length);
            is_cut = length < group.length();
            if held.len() >= MAX_HELD {
                release(&mut held, time, out)?;
            }
        }
        if time.is_some() {
            release(&mut held, time, out)?;
        }
    }
    release(&mut held, time, out)?;
    if is_cut {
        out.problem(
            Place::Byte(input.offset()),
            "the response stops within a group, like a download that was cut off",
        )?;
    }
    Ok(())
}

fn release(held: &mut Held, time: Option<GpsTime>, out: &mut Output<'_>) -> Flow {
    let (time, mut has_refused) = (time.or(out.options.source_time), false);
    for (place, holds, bytes) in held.drain(..) {
        let system = if let Type::Orbits(system, _) = holds { Some(system) } else { None };
        match (holds.read(&bytes, time.unwrap_or(out.options.reference)), time) {
            (Ok(Content::Orbit(record)), None) if record.kind() == Kind::Ephemeris => {
                if !std::mem::replace(&mut has_refused, true) {
                    let what = "the ephemerides of this response hold no week, and it has no time";
                    out.damage(system, place, format_args!("{what}; {VOUCH}"))?;
                }
            }
            (Ok(Content::Orbit(record)), _) => out.record(record)?,
            (Ok(Content::Ionosphere(model)), _) => out.ionosphere_if_dated(model, time)?,
            (Ok(Content::Utc(utc)), _) => out.utc(utc)?,
            (Ok(Content::Skipped(name)), _) => out.skipped(name),
            (Err(invalid), _) => out.damage(system, place, invalid)?,
        }
    }
    Ok(())
}
