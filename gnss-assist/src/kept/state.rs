//! The state folder.
//!
//! It holds `lock`, `state.json` and `downloads/`. Each file is replaced whole or not at all. No
//! fault here stops an injection: it is reported, and the run counts as done in part.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};
use std::thread;
use std::time::{Duration, Instant};

use gnss_transport::atomic::{self, Replacement};

use super::memory::{Memory, Unreadable};
use super::{Keeping, limits, private};

const MEMORY: &str = "state.json";

#[derive(Debug)]
pub(crate) struct State {
    folder: PathBuf,
    /// Without it nothing is written.
    lock: Option<File>,
    pub(crate) memory: Memory,
    /// What the file holds, if there is a sound one.
    saved: Option<Memory>,
    has_fault: bool,
}

impl State {
    /// Waits up to `wait` for another run to end. After that, the state is only read.
    pub(crate) fn open(folder: &Path, wait: Duration) -> Self {
        let mut state =
            Self { folder: folder.into(), lock: None, memory: Memory::default(), saved: None, has_fault: false };
        match private::create_folder(folder).and_then(|()| lock(&folder.join("lock"), wait)) {
            Ok(None) => log::warn!("{}: another run is using it, so this one keeps nothing", folder.display()),
            Ok(lock) => state.lock = lock,
            Err(error) => state.fault(folder, format_args!("{error}; this run keeps nothing")),
        }
        state.read_memory();
        if !state.is_read_only() {
            [folder, &state.downloads()].into_iter().for_each(atomic::remove_unfinished);
        }
        state
    }

    fn read_memory(&mut self) {
        let (path, mut bytes) = (self.folder.join(MEMORY), Vec::new());
        let read = File::open(&path).and_then(|file| file.take(64 * 1024).read_to_end(&mut bytes));
        match read.map(|_| Memory::parse(&bytes)) {
            Ok(Ok(memory)) => (self.saved, self.memory) = (Some(memory.clone()), memory),
            Ok(Err(Unreadable::Version(version))) => {
                self.fault(
                    &path,
                    format_args!("it is of version {version}, from a later agnss; the folder is left as it is"),
                );
                self.lock = None;
            }
            Err(error) if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) => {}
            Err(error) if error.kind() == ErrorKind::PermissionDenied => {
                self.fault(&path, error);
                self.lock = None;
            }
            Ok(Err(Unreadable::Damaged)) | Err(_) => {
                set_aside(&path, self.is_read_only());
                self.has_fault = true;
            }
        }
    }

    fn fault(&mut self, path: &Path, what: impl std::fmt::Display) {
        log::warn!("{}: {what}", path.display());
        self.has_fault = true;
    }

    pub(crate) fn is_read_only(&self) -> bool {
        self.lock.is_none()
    }

    pub(crate) fn downloads(&self) -> PathBuf {
        self.folder.join("downloads")
    }

    pub(crate) fn keeping(&self) -> Keeping {
        Keeping { folder: Some(self.downloads()), is_state: true, is_read_only: self.is_read_only() }
    }

    /// One name for each URL that has a kept download.
    pub(crate) fn download_names(&self) -> Vec<String> {
        limits::names(&self.downloads())
    }

    /// Saves the memory, and keeps the downloads within their limits. Those named in `in_use` are removed last.
    /// False if there was any fault.
    pub(crate) fn close(mut self, in_use: &[String]) -> bool {
        if !self.is_read_only() {
            limits::prune(&self.downloads(), in_use);
            let path = self.folder.join(MEMORY);
            let has_changed = self.saved.as_ref() != Some(&self.memory);
            if let Some(Err(error)) = has_changed.then(|| write_private(&path, &self.memory.to_text())) {
                self.fault(&path, format_args!("not saved: {error}"));
            }
        }
        !self.has_fault
    }
}

fn write_private(path: &Path, text: &str) -> io::Result<()> {
    let replacement = Replacement::begin(path)?;
    private::restrict(replacement.file());
    replacement.file().write_all(text.as_bytes())?;
    replacement.commit()
}

/// Reports a damaged file and renames it, in place of the last one of that name that was damaged.
pub(super) fn set_aside(path: &Path, is_read_only: bool) {
    let mut aside = path.as_os_str().to_owned();
    aside.push(".damaged");
    if !is_read_only && fs::rename(path, &aside).is_ok() {
        let _ = File::open(&aside).inspect(private::restrict);
        log::warn!("{} is damaged, and is set aside as {}", path.display(), Path::new(&aside).display());
    } else {
        log::warn!("{} is damaged, and is not used", path.display());
    }
}

/// `None` if another process still has it after `wait`. The lock ends with the file or the process,
/// so a crash leaves none behind.
fn lock(path: &Path, wait: Duration) -> io::Result<Option<File>> {
    let started = Instant::now();
    loop {
        match atomic::open_locked(path, File::options().create(true).append(true))? {
            None if started.elapsed() < wait => thread::sleep(Duration::from_millis(50)),
            lock => return Ok(lock.inspect(private::restrict)),
        }
    }
}
