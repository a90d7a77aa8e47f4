//! Which other processes have a port open, as far as Linux's `/proc` shows. Elsewhere none is found.

use std::fs::{self, Metadata};
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

use gnss_proto::text::Escaped;

use crate::{Error, ErrorKind};

/// How many holders a message names.
const MAX_NAMED: usize = 3;

struct Process {
    id: u32,
    /// Its program's name, in printable ASCII.
    name: String,
}

/// A port, as it appears among a process's open files.
struct Target {
    path: PathBuf,
    metadata: Metadata,
}

impl Process {
    fn all() -> impl Iterator<Item = Self> {
        fs::read_dir("/proc").into_iter().flatten().flatten().filter_map(|entry| {
            let id = entry.file_name().to_str()?.parse().ok()?;
            let name = fs::read(entry.path().join("comm")).ok()?;
            Some(Self { id, name: Escaped(name.trim_ascii_end()).to_string() })
        })
    }

    fn is_gpsd(&self) -> bool {
        self.name == "gpsd"
    }

    /// `None` if we may not see its files, as with another user's process.
    fn has_open(&self, target: &Target) -> Option<bool> {
        for entry in fs::read_dir(format!("/proc/{}/fd", self.id)).ok()?.flatten() {
            // The name comes first, since looking at a file on a dead network mount would hang.
            let is_named = fs::read_link(entry.path()).is_ok_and(|path| path == target.path);
            if is_named && fs::metadata(entry.path()).is_ok_and(|file| target.is(&file)) {
                return Some(true);
            }
        }
        Some(false)
    }

    fn label(&self) -> String {
        let which = if self.id == std::process::id() { "this process" } else { "process" };
        format!("{} ({which} {})", self.name, self.id)
    }
}

impl Target {
    fn of(path: &Path) -> Option<Self> {
        // Nearly every daemon has /dev/null open, and none holds it in any real sense.
        let path = fs::canonicalize(path).ok().filter(|path| path != Path::new("/dev/null"))?;
        Some(Self { metadata: fs::metadata(&path).ok()?, path })
    }

    fn is(&self, file: &Metadata) -> bool {
        (file.dev(), file.ino()) == (self.metadata.dev(), self.metadata.ino())
    }

    /// The processes with a lock on it. Any user may read this list.
    fn lockers(&self) -> Vec<u32> {
        let device = self.metadata.dev();
        // Linux's encoding of a device number.
        let (major, minor) = (device >> 8 & 0xFFF, device & 0xFF | device >> 12 & 0xF_FF00);
        let file = format!("{major:02x}:{minor:02x}:{}", self.metadata.ino());
        let locker = |line: &str| match line.split_whitespace().collect::<Vec<_>>()[..] {
            [_, "FLOCK", _, _, id, locked, ..] if locked == file => id.parse().ok(),
            _ => None,
        };
        fs::read_to_string("/proc/locks").unwrap_or_default().lines().filter_map(locker).collect()
    }

    fn holders(&self) -> Vec<Process> {
        let lockers = self.lockers();
        Process::all().filter(|process| lockers.contains(&process.id) || process.has_open(self) == Some(true)).collect()
    }
}

/// Fails if gpsd has the port open. It does not lock every kind of port, and would take the replies.
pub(super) fn refuse_if_gpsd_holds(path: &Path) -> Result<(), Error> {
    let Some(target) = Target::of(path) else { return Ok(()) };
    match Process::all().find(|process| process.is_gpsd() && process.has_open(&target) == Some(true)) {
        Some(gpsd) => Err(held_by(&[gpsd])),
        None => Ok(()),
    }
}

/// The error for a port that is locked.
pub(super) fn busy(path: &Path) -> Error {
    let target = Target::of(path);
    let holders = target.as_ref().map(Target::holders).unwrap_or_default();
    if !holders.is_empty() {
        return held_by(&holders);
    }
    let suspect = target.as_ref().and_then(hidden_gpsd);
    let advice = suspect.unwrap_or_else(|| format!("check for ModemManager, a terminal or gpsd; {USE_GPSD}"));
    Error::new(ErrorKind::Busy, format!("busy: another process holds the port; {advice}"))
}

/// Names the processes that may be taking the receiver's replies from a port that we have open.
pub(super) fn other_readers(path: &Path) -> Option<String> {
    let target = Target::of(path)?;
    let mut holders = target.holders();
    holders.retain(|process| process.id != std::process::id());
    if holders.is_empty() {
        return hidden_gpsd(&target);
    }
    Some(format!("the port is also open in {}, which may take the replies{}", labels(&holders), gpsd_advice(&holders)))
}

/// Whether another process is seen to have the port open.
pub(super) fn is_open_elsewhere(path: &Path) -> bool {
    Target::of(path).is_some_and(|target| target.holders().iter().any(|process| process.id != std::process::id()))
}

const USE_GPSD: &str = "to work through gpsd, give the port as gpsd://localhost";

/// Points to a running gpsd whose open files we may not see.
fn hidden_gpsd(target: &Target) -> Option<String> {
    let gpsd = Process::all().find(|process| process.is_gpsd() && process.has_open(target).is_none())?;
    Some(format!("{} is running and may have the port open; {USE_GPSD}", gpsd.label()))
}

fn held_by(holders: &[Process]) -> Error {
    Error::new(ErrorKind::Busy, format!("busy: the port is held by {}{}", labels(holders), gpsd_advice(holders)))
}

fn labels(holders: &[Process]) -> String {
    holders.iter().take(MAX_NAMED).map(Process::label).collect::<Vec<_>>().join(", ")
}

fn gpsd_advice(holders: &[Process]) -> String {
    if holders.iter().any(Process::is_gpsd) { format!("; {USE_GPSD}") } else { String::new() }
}
