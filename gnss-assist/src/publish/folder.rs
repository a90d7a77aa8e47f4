//! Replacing and removing the files of a served folder.

use std::collections::BTreeSet;
use std::path::Path;
use std::{fs, io};

use gnss_transport::atomic;

use super::form::Form;
use super::{Action, Change, Content};

/// An unchanged file keeps its date, so that caches and uploads see no change. `None` if the slot
/// has no new bundle, and no old one with orbits.
pub(super) fn store(
    path: &Path,
    bytes: Option<&[u8]>,
    content: &dyn Fn(&[u8]) -> Content,
    are_sources_whole: bool,
) -> io::Result<Option<(Action, Content)>> {
    let old_bytes = if path.is_file() { fs::read(path).unwrap_or_default() } else { Vec::new() };
    let (old, new) = (content(&old_bytes), content(bytes.unwrap_or_default()));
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
/// if it has such a name, is no link, and has the content of one. False if one could not be removed.
pub(super) fn prune(folder: &Path, form: Form<'_>, before_s: u32, changes: &mut Vec<Change>) -> io::Result<bool> {
    let mut old = BTreeSet::new();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let file_name = entry.file_name();
        let Some(name) = file_name.to_str().and_then(|text| form.name(0).parse_alike(text)) else { continue };
        let is_old = name.receiver() == form.receiver && name.slot_s() <= before_s;
        if is_old && entry.file_type().is_ok_and(|kind| kind.is_file()) && form.is_ours(&entry.path()) {
            old.insert(name.slot_s());
        }
    }
    let mut is_whole = true;
    for slot_s in old {
        let path = folder.join(form.name(slot_s).to_string());
        match fs::remove_file(&path) {
            Ok(()) => changes.push(Change { name: form.name(slot_s), action: Action::Removed, content: None }),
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
