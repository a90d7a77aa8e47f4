//! `agnss publish`: a folder of bundles, for any web server to serve.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::Path;

use gnss_codec::assistance::{Assistance, Decision, Selection};
use gnss_codec::bundle::{self, Bundle, Name, SLOT_S};
use gnss_proto::select::is_timely;
use gnss_proto::{GpsTime, Kind, LeapSeconds, Systems, UtcTime};
use gnss_transport::Receiver;
use gnss_transport::atomic::Replacement;
use serde_json::json;

use super::{Run, encode};
use crate::args::Publish;
use crate::clock::unix_seconds;
use crate::exit::{Context, Done, Result, Stop};
use crate::output::{self, counted};
use crate::sources;

const HOUR_S: u32 = 3600;
/// Most broadcast ephemerides last so long, so the fleet is still served if some runs fail.
const DEFAULT_AHEAD_HOURS: u32 = 2;

/// What became of one file.
#[derive(Clone, Copy, PartialEq)]
enum Action {
    Written,
    Unchanged,
    /// The bundle that was there is better than the new one.
    Kept,
    Removed,
}

impl Action {
    fn name(self) -> &'static str {
        ["written", "unchanged", "kept", "removed"][self as usize]
    }
}

/// What a bundle holds, of the systems that are wanted.
#[derive(Clone, Copy, Default)]
struct Content {
    bytes: usize,
    /// Satellites that have an ephemeris.
    ephemerides: usize,
    /// Those that have a real one, and those that have a predicted one. Within a slot a satellite may have both.
    real: usize,
    predicted: usize,
    almanacs: usize,
    /// Satellites that have another kind of orbit, which is EPO.
    epo: usize,
}

impl Content {
    /// Nothing, if `bytes` are no sound bundle.
    fn of(bytes: &[u8], systems: Systems) -> Self {
        let Ok(bundle) = Bundle::parse(bytes) else { return Self::default() };
        let count = |counts: &dyn Fn(&bundle::Record<'_>) -> bool| {
            let sats = bundle.records().filter(counts).filter_map(|record| record.sat());
            sats.filter(|sat| systems.contains(sat.system())).collect::<BTreeSet<_>>().len()
        };
        Self {
            bytes: bytes.len(),
            ephemerides: count(&|record| record.kind() == Some(Kind::Ephemeris)),
            almanacs: count(&|record| record.kind() == Some(Kind::Almanac)),
            real: count(&|record| record.kind() == Some(Kind::Ephemeris) && !record.is_predicted()),
            predicted: count(&|record| record.kind() == Some(Kind::Ephemeris) && record.is_predicted()),
            epo: count(&|record| record.kind().is_none()),
        }
    }

    /// `31 ephemerides (5 predicted)`, or `32 EPO records`.
    fn orbits(&self) -> String {
        match (self.epo, self.predicted) {
            (0, 0) => counted(self.ephemerides, "ephemeris"),
            (0, predicted) => format!("{} ({predicted} predicted)", counted(self.ephemerides, "ephemeris")),
            (epo, _) => counted(epo, "EPO record"),
        }
    }

    /// Whether `new` shows that the sources have failed. A few satellites less is normal, and must
    /// be published, since that is how an unhealthy one is withdrawn.
    fn is_better_than(&self, new: &Self, sources: Done) -> bool {
        let is_failure = |old: usize, new: usize| (new == 0 && old > 0) || (sources != Done::Fully && 2 * new < old);
        is_failure(self.ephemerides, new.ephemerides)
            || is_failure(self.real, new.real)
            || (2 * new.real < self.real && new.predicted > self.predicted)
            || is_failure(self.epo, new.epo)
    }
}

type Changes<'a> = Vec<(Name<'a>, Action, Option<Content>)>;

pub(crate) fn run(args: &Publish, run: &Run) -> Result<Done> {
    let receiver = Receiver::from(args.receiver);
    let target = encode::target(args.receiver, &args.encoding.options())?;
    let (set, loaded) = sources::load_to_send(&args.sources, &args.selection, &args.network, &mut { run.clock })?;
    let (assistance, criteria) = (set.records(), set.criteria());
    let is_outdated = are_ephemerides_outdated(&encode::batch_now(&*target, assistance)?.selection);

    let unix_s =
        |time| u32::try_from(unix_seconds(time, &criteria.leap)).map_err(|_| Stop::failed("bundles end in 2106"));
    let (now_s, last_s) = (unix_s(criteria.at)?, unix_s(last_time(args, assistance))?);
    if last_s > now_s + DEFAULT_AHEAD_HOURS * HOUR_S && goes_on_after_now(assistance) {
        log::warn!(
            "the sources go on long after the reference time, and only some of their later records are used; \
             publish each period of an archive with its own --at"
        );
    }
    let mut changes = Changes::new();
    for slot_s in (Name::new(receiver.name(), now_s).slot_s()..=last_s).step_by(SLOT_S as usize) {
        let name = Name::new(receiver.name(), slot_s);
        let (bytes, path) = (bundle::write(name, &*target, assistance), args.output.join(name.to_string()));
        if bytes.is_some() {
            fs::create_dir_all(&args.output).about(args.output.display())?;
        }
        let stored = store(&path, bytes.as_deref(), criteria.systems, loaded).about(path.display())?;
        changes.extend(stored.map(|(action, content)| (name, action, Some(content))));
    }
    if changes.is_empty() {
        return Err(Stop::failed(encode::cannot(args.receiver, "load any record of these sources from a bundle")));
    }
    let before_s = now_s.saturating_sub(args.keep * HOUR_S + SLOT_S);
    let pruned = if is_outdated {
        log::warn!("no ephemeris suits the time, so no bundle is removed: check the sources and the clock");
        Done::InPart
    } else {
        prune(&args.output, receiver.name(), before_s, &mut changes).about(args.output.display())?
    };
    print(&changes, &criteria.leap, run.json)?;
    Ok(loaded.max(pruned).max(Done::fully_if(changes.iter().all(|&(_, action, _)| action != Action::Kept))))
}

/// Whether the sources have ephemerides, but none for now. If the clock is the cause, the bundles that
/// look old are the present ones.
fn are_ephemerides_outdated(selection: &Selection) -> bool {
    let systems = selection.criteria().systems;
    let is_wanted =
        |one: &Decision| one.record().kind() == Kind::Ephemeris && systems.contains(one.record().sat().system());
    let is_untimely = |one: &Decision| !is_timely(one.record(), selection.criteria());
    let mut ephemerides = selection.decisions().iter().filter(|one| is_wanted(one)).peekable();
    ephemerides.peek().is_some() && ephemerides.all(is_untimely)
}

/// Whether the sources are an archive, with real ephemerides that are not on the air yet. A set keeps
/// only some of those, so the later slots would have gaps.
fn goes_on_after_now(assistance: &Assistance) -> bool {
    let after = |hours: u32| assistance.criteria().at.plus_seconds((hours * HOUR_S).into());
    assistance.select_at(after(8)).decisions().iter().any(|one| {
        let is_real_ephemeris = one.record().kind() == Kind::Ephemeris && !one.entry.is_predicted();
        is_real_ephemeris && one.record().epoch(&assistance.criteria().leap) > after(4)
    })
}

/// A time in the last slot that is written.
fn last_time(args: &Publish, assistance: &Assistance) -> GpsTime {
    let after = |hours: u32| assistance.criteria().at.plus_seconds((hours * HOUR_S).into());
    let usual = after(DEFAULT_AHEAD_HOURS);
    args.ahead.map_or_else(|| assistance.predicted_until().map_or(usual, |until| until.max(usual)), after)
}

/// An unchanged file keeps its date, so that caches and uploads see no change. `None` if the slot
/// has no new bundle, and no old one with orbits.
fn store(path: &Path, bytes: Option<&[u8]>, systems: Systems, loaded: Done) -> io::Result<Option<(Action, Content)>> {
    let old_bytes = if path.is_file() { fs::read(path).unwrap_or_default() } else { Vec::new() };
    let (old, new) = (Content::of(&old_bytes, systems), Content::of(bytes.unwrap_or_default(), systems));
    if bytes == Some(&old_bytes) {
        return Ok(Some((Action::Unchanged, new)));
    }
    if old.is_better_than(&new, loaded) {
        log::warn!("{} is kept: it has {}, and the sources now give {}", path.display(), old.orbits(), new.orbits());
        return Ok(Some((Action::Kept, old)));
    }
    let Some(bytes) = bytes else { return Ok(None) };
    let replacement = Replacement::begin(path)?;
    replacement.file().write_all(bytes)?;
    replacement.commit()?;
    Ok(Some((Action::Written, new)))
}

/// Removes this receiver's bundles whose slot began at `before_s` or earlier. A file is ours only
/// if it has such a name, is no link, and begins as a bundle does.
fn prune<'a>(folder: &Path, receiver: &'a str, before_s: u32, changes: &mut Changes<'a>) -> io::Result<Done> {
    let mut old = Vec::new();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let file_name = entry.file_name();
        let Some(name) = file_name.to_str().and_then(Name::parse) else { continue };
        let is_old = name.receiver() == receiver && name.slot_s() <= before_s;
        if is_old && entry.file_type().is_ok_and(|kind| kind.is_file()) && begins_as_bundle(&entry.path()) {
            old.push((name.slot_s(), entry.path()));
        }
    }
    old.sort();
    let mut done = Done::Fully;
    for (slot_s, path) in old {
        match fs::remove_file(&path) {
            Ok(()) => changes.push((Name::new(receiver, slot_s), Action::Removed, None)),
            // Another run has removed it.
            Err(error) if error.kind() == io::ErrorKind::NotFound => {}
            Err(error) => {
                log::warn!("{} is not removed: {error}", path.display());
                done = Done::InPart;
            }
        }
    }
    Ok(done)
}

fn begins_as_bundle(path: &Path) -> bool {
    let mut start = [0; bundle::MAGIC.len()];
    File::open(path).and_then(|mut file| file.read_exact(&mut start)).is_ok() && start == bundle::MAGIC
}

fn slot_start(name: &Name<'_>, leap: &LeapSeconds) -> UtcTime {
    GpsTime::from_unix_micros(i64::from(name.slot_s()) * 1_000_000, leap).to_utc(leap)
}

fn print(changes: &Changes<'_>, leap: &LeapSeconds, as_json: bool) -> Result<()> {
    output::report(|out| {
        changes.iter().try_for_each(|(name, action, content)| {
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
