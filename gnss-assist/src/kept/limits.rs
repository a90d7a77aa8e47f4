//! The limits on the downloads in the state.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

/// A day's ephemerides of all systems take about 1 MiB, or 10 MiB without compression.
pub(super) const MAX_DOWNLOAD_SIZE: u64 = 16 << 20;
const MAX_TOTAL_SIZE: u64 = 4 * MAX_DOWNLOAD_SIZE;
/// The most URLs whose downloads are kept, unless one run names more. A script that puts the date into the URL
/// itself makes a new one daily.
const MAX_NAMES: usize = 8;

/// The files of one URL.
#[derive(Default)]
struct Group {
    paths: Vec<PathBuf>,
    size: u64,
    modified: Option<SystemTime>,
}

/// By the 16 hexadecimal digits before the first dot. A file of any other name is not ours.
fn groups(folder: &Path) -> BTreeMap<String, Group> {
    let mut groups = BTreeMap::<_, Group>::new();
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        let name = entry.file_name().to_string_lossy().split('.').next().unwrap_or_default().to_owned();
        let is_ours = name.len() == 16 && name.bytes().all(|byte| byte.is_ascii_hexdigit());
        let (Ok(metadata), true) = (entry.metadata(), is_ours) else { continue };
        let group = groups.entry(name).or_default();
        group.paths.push(entry.path());
        group.size += metadata.len();
        group.modified = group.modified.max(metadata.modified().ok());
    }
    groups
}

pub(super) fn names(folder: &Path) -> Vec<String> {
    groups(folder).into_keys().filter(|name| folder.join(name).exists()).collect()
}

/// Removes the oldest downloads that are over the limits, and those of `in_use` only for their size.
pub(super) fn prune(folder: &Path, in_use: &[String]) {
    let mut groups: Vec<_> = groups(folder).into_iter().map(|(name, group)| (in_use.contains(&name), group)).collect();
    groups.sort_by_key(|(is_in_use, group)| Reverse((*is_in_use, group.modified)));
    let (mut count, mut size) = (0, 0);
    for (is_in_use, group) in groups {
        if size + group.size <= MAX_TOTAL_SIZE && (is_in_use || count < MAX_NAMES) {
            (count, size) = (count + 1, size + group.size);
            continue;
        }
        let level = if is_in_use { log::Level::Warn } else { log::Level::Debug };
        for path in group.paths {
            log::log!(level, "{} is removed, to keep the state within its limits", path.display());
            let _ = fs::remove_file(path);
        }
    }
}
