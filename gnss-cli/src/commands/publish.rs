//! `agnss publish`: a folder of bundles, for any web server to serve.

use gnss_assist::publish::{Change, PublishOptions};
use gnss_codec::bundle::Name;
use gnss_proto::{GpsTime, LeapSeconds, UtcTime};
use serde_json::json;

use super::{Run, encode};
use crate::args::Publish;
use crate::exit::{Done, Result};
use crate::output::{self, counted};
use crate::sources;

pub(crate) fn run(args: &Publish, run: &Run) -> Result<Done> {
    let mut options = PublishOptions::default();
    (options.ahead_hours, options.keep_hours, options.encoding) = (args.ahead, args.keep, args.encoding.options());
    // A receiver that takes no orbits is wrong usage, which is told before any download.
    encode::target(args.receiver, &options.encoding)?;
    let receiver = args.receiver.into();
    let mut gathered = sources::gather(&args.sources, &args.selection, &args.network, Some(receiver), &run.clock)?;
    let (changes, completion) = gathered.publish(receiver, &args.output, &options).map_err(sources::stop)?;
    print(&changes, run.clock.leap(), run.json)?;
    Ok(completion.into())
}

fn slot_start(name: &Name<'_>, leap: &LeapSeconds) -> UtcTime {
    GpsTime::from_unix_micros(i64::from(name.slot_s()) * 1_000_000, leap).to_utc(leap)
}

fn print(changes: &[Change], leap: &LeapSeconds, as_json: bool) -> Result<()> {
    output::report(|out| {
        changes.iter().try_for_each(|Change { name, action, content, .. }| {
            let (slot, action) = (slot_start(name, leap), action.name());
            match content {
                _ if as_json => out.line(crate::json::present(json!({
                    "type": "bundle",
                    "name": name.to_string(),
                    "slot": slot.to_string(),
                    "action": action,
                    "bytes": content.map(|content| content.bytes),
                    "ephemerides": content.map(|content| content.ephemerides),
                    "predicted": content.map(|content| content.predicted),
                    "almanacs": content.map(|content| content.almanacs),
                    "epo": content.map(|content| content.epo),
                    "ano": content.map(|content| content.ano).filter(|&count| count > 0),
                }))),
                Some(content) => {
                    let almanacs = match content.epo {
                        0 => format!(", {}", counted(content.almanacs, "almanac")),
                        _ => String::new(),
                    };
                    out.line(format!(
                        "{name}  {slot}  {action}: {}{almanacs}, {} bytes",
                        content.orbits(),
                        content.bytes
                    ))
                }
                None => out.line(format!("{name}  {slot}  {action}")),
            }
        })
    })
}
