//! The downloads that are kept for one URL.
//!
//! `NAME` holds the last good download and nothing else. `NAME.earlier` holds an older one for as
//! long as it adds to that, as just after midnight. `NAME.json` is their index.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Read, Seek};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use gnss_transport::atomic;

use super::index::{self, Entry, Index};
use super::limits::MAX_DOWNLOAD_SIZE;
use super::{Checksum, Keeping, state};
use crate::time::Interval;

#[derive(Clone, Debug)]
pub(crate) struct Kept {
    pub(crate) file: Arc<File>,
    pub(crate) entry: Entry,
}

#[derive(Debug)]
pub(crate) struct Slot {
    /// Of the latest download and of the earlier one.
    paths: [PathBuf; 2],
    index: PathBuf,
    is_state: bool,
    is_read_only: bool,
    /// In the order of `paths`.
    pub(crate) kept: [Option<Kept>; 2],
    /// While its server is left alone.
    pub(crate) pause: Option<Interval>,
    /// A fault in the state makes a run partial. One in the cache, as on a read-only root, does not.
    pub(crate) has_fault: bool,
}

impl Slot {
    /// `None` if nothing is to be kept.
    pub(crate) fn open(name: &str, keeping: &Keeping) -> Option<Self> {
        let latest = keeping.folder.as_ref()?.join(name);
        let mut slot = Self {
            index: latest.with_extension("json"),
            paths: [latest.clone(), latest.with_extension("earlier")],
            is_state: keeping.is_state,
            is_read_only: keeping.is_read_only,
            kept: [None, None],
            pause: None,
            has_fault: false,
        };
        // The index is written first and read last, so it knows both files even while another run writes.
        let files = slot.paths.each_ref().map(|path| File::open(path).ok());
        let Index { entries, pause } = slot.read_index();
        slot.pause = pause.map(|(earliest, latest)| Interval { earliest, latest });
        for (place, file) in files.into_iter().enumerate() {
            let Some(file) = file else { continue };
            let sum = Checksum::of_file(&file).ok().map(|sum| sum.to_string());
            let entry = entries.iter().find(|entry| Some(&entry.checksum) == sum.as_ref()).cloned();
            // An earlier release writes to the cache without an index, so only the state can tell damage.
            let unlisted = sum.filter(|_| entries.is_empty() || !slot.is_state);
            match entry.or(unlisted.map(|checksum| Entry { checksum, ..Entry::default() })) {
                Some(entry) => slot.kept[place] = Some(Kept { file: file.into(), entry }),
                None => slot.damaged(&slot.paths[place].clone()),
            }
        }
        Some(slot)
    }

    fn read_index(&mut self) -> Index {
        let (Ok(file), mut bytes) = (File::open(&self.index), Vec::new()) else { return Index::default() };
        file.take(64 * 1024).read_to_end(&mut bytes).ok().and_then(|_| index::parse(&bytes)).unwrap_or_else(|| {
            self.damaged(&self.index.clone());
            Index::default()
        })
    }

    fn damaged(&mut self, path: &Path) {
        if self.is_state {
            state::set_aside(path, self.is_read_only);
            self.has_fault = true;
        }
    }

    /// Makes these the kept downloads. After a failure or a power cut, each file is the old one or the new.
    /// In a cache they have an index only if a conditional request needs one, or with `needs_dates`.
    pub(crate) fn keep(&mut self, latest: &Kept, earlier: Option<&Kept>, needs_dates: bool) {
        if self.is_read_only {
            return;
        }
        if let Err(error) = self.write([Some(latest), earlier], needs_dates) {
            log::warn!("the download is not kept: {}: {error}", self.paths[0].display());
            self.has_fault |= self.is_state;
        }
    }

    /// Notes that the server is to be left alone. That is a courtesy, so a failure to write it is no fault.
    pub(crate) fn keep_pause(&mut self, pause: Interval) {
        let entries = self.kept.iter().flatten().map(|kept| kept.entry.clone()).collect();
        if !self.is_read_only {
            _ = self.write_index(&Index { entries, pause: Some((pause.earliest, pause.latest)) });
        }
    }

    fn write_index(&self, index: &Index) -> io::Result<()> {
        self.index.parent().map_or(Ok(()), fs::create_dir_all)?;
        atomic::replace(&self.index, index::to_text(index).as_bytes())
    }

    fn write(&self, new: [Option<&Kept>; 2], needs_dates: bool) -> io::Result<()> {
        let old = self.kept.each_ref().map(Option::as_ref);
        if new.map(|kept| Some(&kept?.entry)) == old.map(|kept| Some(&kept?.entry)) {
            return Ok(());
        }
        for Kept { file, .. } in new.into_iter().flatten() {
            if self.is_state && file.metadata()?.len() > MAX_DOWNLOAD_SIZE {
                return Err(io::Error::other(format!("it is larger than {} MiB", MAX_DOWNLOAD_SIZE >> 20)));
            }
        }
        if let Some(folder) = self.index.parent() {
            fs::create_dir_all(folder)?;
            atomic::remove_unfinished(folder);
        }
        let entries: Vec<_> = new.into_iter().chain(old).flatten().map(|kept| kept.entry.clone()).collect();
        if self.is_state || needs_dates || entries.iter().any(|entry| !entry.validators.is_empty()) {
            self.write_index(&Index { entries, pause: None })?;
        }
        // Write `NAME.earlier` first, since its content may come from the `NAME` that is about to be replaced.
        for place in [1, 0] {
            let is_there = |new: &Kept| old[place].is_some_and(|old| old.entry.checksum == new.entry.checksum);
            if let Some(new) = new[place].filter(|new| !is_there(new)) {
                (&*new.file).rewind()?;
                atomic::replace(&self.paths[place], &*new.file)?;
            }
        }
        match new[1].map_or_else(|| fs::remove_file(&self.paths[1]), |_| Ok(())) {
            Err(error) if error.kind() == ErrorKind::NotFound => Ok(()),
            result => result,
        }
    }
}
