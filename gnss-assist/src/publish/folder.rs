//! Replacing and removing the files of a served folder.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::Path;

use gnss_codec::bundle::{self, Name};
use gnss_proto::Systems;
use gnss_transport::atomic;

use super::{Action, Change, Content};

/// An unchanged file keeps its date, so that caches and uploads see no change. `None` if the slot
/// has no new bundle, and no old one with orbits.
pub(super) fn store(
    path: &Path,
    bytes: Option<&[u8]>,
    systems: Systems,
    are_sources_whole: bool,
) -> io::Result<Option<(Action, Content)>> {
    let old_bytes = if path.is_file() { fs::read(path).unwrap_or_default() } else { Vec::new() };
    let (old, new) = (Content::of(&old_bytes, systems), Content::of(bytes.unwrap_or_default(), systems));
    if bytes == Some(&old_bytes) {
        return Ok(Some((Action::Unchanged, new)));
    }
    if old.is_better_than(&new, are_sources_whole) {
        log::warn!("{} is kept: it has {}, and the sources now give {}", path.display(), old.orbits(), new.orbits());
        return Ok(Some((Action::Kept, old)));
    }
    let Some(bytes) = bytes else { return Ok(None) };
    atomic::replace(path, bytes)?;
    Ok(Some((Action::Written, new)))
}

/// Removes this receiver's bundles whose slot began at `before_s` or earlier. A file is ours only
/// if it has such a name, is no link, and begins as a bundle does. False if one could not be removed.
pub(super) fn prune(
    folder: &Path,
    receiver: &'static str,
    before_s: u32,
    changes: &mut Vec<Change>,
) -> io::Result<bool> {
    let mut old = BTreeSet::new();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let file_name = entry.file_name();
        let Some(name) = file_name.to_str().and_then(Name::parse) else { continue };
        let is_old = name.receiver() == receiver && name.slot_s() <= before_s;
        if is_old && entry.file_type().is_ok_and(|kind| kind.is_file()) && begins_as_bundle(&entry.path()) {
            old.insert(name.slot_s());
        }
    }
    let mut is_whole = true;
    for slot_s in old {
        let path = folder.join(Name::new(receiver, slot_s).to_string());
        match fs::remove_file(&path) {
            Ok(()) => {
                changes.push(Change { name: Name::new(receiver, slot_s), action: Action::Removed, content: None })
            }
            // Another run has removed it.
            Err(error) if error.kind() == io::ErrorKind::NotFound => {}
            Err(error) => {
                log::warn!("{} is not removed: {error}", path.display());
                is_whole = false;
            }
        }
    }
    Ok(is_whole)
}

fn begins_as_bundle(path: &Path) -> bool {
    let mut start = [0; bundle::MAGIC.len()];
    File::open(path).and_then(|mut file| file.read_exact(&mut start)).is_ok() && start == bundle::MAGIC
}
