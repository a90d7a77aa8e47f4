//! A file that is replaced whole or not at all.
//!
//! ```
//! use std::io::Write;
//! use gnss_transport::atomic::Replacement;
//!
//! let path = std::env::temp_dir().join(format!("agnss-example-{}", std::process::id()));
//! let replacement = Replacement::begin(&path)?;
//! replacement.file().write_all(b"new")?;
//! assert!(!path.exists());
//! replacement.commit()?;
//! assert_eq!(std::fs::read(&path)?, b"new");
//! # std::fs::remove_file(&path)?;
//! # Ok::<(), std::io::Error>(())
//! ```

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU32, Ordering};

const TEMPORARY_PREFIX: &str = ".agnss-";

/// New content, kept beside its destination until it is committed. Dropping it leaves no trace. A process
/// that is killed leaves a hidden file, which [`remove_unfinished`] removes.
#[derive(Debug)]
pub struct Replacement {
    file: File,
    /// The temporary name and the final one, until the first is gone.
    names: Option<(PathBuf, PathBuf)>,
}

impl Replacement {
    /// Keeps the permissions of a file that is there, and replaces the target of a symbolic link.
    /// A device or a pipe cannot be replaced, and is written directly. A file that the path names
    /// by an open descriptor, as `/dev/stdout` does, is appended to.
    pub fn begin(path: impl AsRef<Path>) -> io::Result<Self> {
        let path = path.as_ref();
        let old = fs::metadata(path).ok();
        if old.as_ref().is_some_and(|old| !old.is_file()) {
            return Ok(Self { file: File::options().write(true).open(path)?, names: None });
        }
        let Some(destination) = resolve(path)? else {
            return Ok(Self { file: File::options().append(true).open(path)?, names: None });
        };
        let (file, temporary) = create_in(destination.parent().unwrap_or(Path::new("/")))?;
        let replacement = Self { file, names: Some((temporary, destination)) };
        if let Some(old) = old {
            // FAT has no permissions to keep.
            let _ = replacement.file.set_permissions(old.permissions());
        }
        Ok(replacement)
    }

    /// Where to write the content.
    pub fn file(&self) -> &File {
        &self.file
    }

    /// Puts the content on the disk, and only then gives it the name: power may fail at any time.
    pub fn commit(mut self) -> io::Result<()> {
        if let Some((temporary, destination)) = &self.names {
            self.file.sync_all()?;
            fs::rename(temporary, destination)?;
            // Some file systems cannot sync a folder, and the file is whole either way.
            let _ = destination.parent().map(|folder| File::open(folder)?.sync_all());
        }
        self.names = None;
        Ok(())
    }
}

impl Drop for Replacement {
    fn drop(&mut self) {
        if let Some((temporary, _)) = &self.names {
            let _ = fs::remove_file(temporary);
        }
    }
}

/// Follows symbolic links, also to a target that does not exist yet. `None` if they lead to an
/// open descriptor, whose holder would never see a new file of the same name.
fn resolve(path: &Path) -> io::Result<Option<PathBuf>> {
    let mut path = std::path::absolute(path)?;
    for _ in 0..40 {
        let folder = path.parent().and_then(|folder| fs::canonicalize(folder).ok()).unwrap_or_default();
        if folder == Path::new("/dev/fd") || folder.starts_with("/proc") && folder.ends_with("fd") {
            return Ok(None);
        }
        let Ok(target) = fs::read_link(&path) else { return Ok(Some(path)) };
        path.pop();
        path.push(target);
    }
    Err(io::Error::other("too many levels of symbolic links"))
}

/// Removes the temporary files in `folder` that were left by a kill or a power cut. Those that a
/// process is still writing stay.
pub fn remove_unfinished(folder: &Path) {
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        let name = entry.file_name().to_string_lossy().into_owned();
        let is_ours = name.starts_with(TEMPORARY_PREFIX) && (name.ends_with(".tmp") || name.ends_with(".part"));
        if is_ours && entry.file_type().is_ok_and(|kind| kind.is_file()) {
            if let Ok(Some(lock)) = open_locked(&entry.path(), File::options().read(true)) {
                // Windows removes no file that is held like this.
                let _lock = cfg!(unix).then_some(lock);
                let _ = fs::remove_file(entry.path());
            }
        }
    }
}

/// A file without a name, which leaves nothing behind however the process ends.
#[doc(hidden)]
pub fn nameless_file(folder: &Path) -> io::Result<File> {
    let (file, path) = create_in(folder)?;
    fs::remove_file(path).map(|()| file)
}

/// Gives `path` all of `content`, or leaves it as it was.
#[doc(hidden)]
pub fn replace(path: &Path, mut content: impl io::Read) -> io::Result<()> {
    let replacement = Replacement::begin(path)?;
    io::copy(&mut content, &mut replacement.file())?;
    replacement.commit()
}

/// Opens a file, and locks it until it is closed or the process ends. `None` if another has the lock.
#[doc(hidden)]
pub fn open_locked(path: &Path, options: &mut fs::OpenOptions) -> io::Result<Option<File>> {
    #[cfg(windows)]
    match std::os::windows::fs::OpenOptionsExt::share_mode(options, 0).open(path) {
        Err(error) if error.raw_os_error() == Some(windows_sys::Win32::Foundation::ERROR_SHARING_VIOLATION as i32) => {
            Ok(None)
        }
        result => result.map(Some),
    }
    #[cfg(not(windows))]
    options.open(path).and_then(|file| Ok(try_lock(&file)?.then_some(file)))
}

/// False if another open file has the lock.
#[cfg(unix)]
#[allow(unsafe_code, reason = "`File::try_lock` needs Rust 1.89")]
pub(crate) fn try_lock(file: &File) -> io::Result<bool> {
    // SAFETY: `flock` takes no pointer, and the descriptor is open.
    if unsafe { libc::flock(std::os::fd::AsRawFd::as_raw_fd(file), libc::LOCK_EX | libc::LOCK_NB) } == 0 {
        return Ok(true);
    }
    let error = io::Error::last_os_error();
    if error.kind() == io::ErrorKind::WouldBlock { Ok(false) } else { Err(error) }
}

/// On Windows, having the file open is enough to make [`open_locked`] fail.
#[cfg(not(unix))]
fn try_lock(_: &File) -> io::Result<bool> {
    Ok(true)
}

/// Creates and locks a hidden file. A process never uses a name twice, since [`remove_unfinished`] might
/// lock the first file of that name and then remove the second.
fn create_in(folder: &Path) -> io::Result<(File, PathBuf)> {
    static COUNT: AtomicU32 = AtomicU32::new(0);
    for _ in 0..1000 {
        let number = COUNT.fetch_add(1, Ordering::Relaxed);
        let path = folder.join(format!("{TEMPORARY_PREFIX}{}-{number}.tmp", std::process::id()));
        match File::create_new(&path) {
            // Before it is locked, another process may take it for a leftover. Some file systems have no locks.
            Ok(file) if try_lock(&file).unwrap_or(true) && path.exists() => return Ok((file, path)),
            Err(error) if error.kind() != io::ErrorKind::AlreadyExists => return Err(error),
            _ => {}
        }
    }
    Err(io::Error::other("every name for a temporary file is taken"))
}
