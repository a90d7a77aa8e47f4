//! The file that holds a module's records while the self-test has cleared them.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use crate::exit::{Context, Result, Stop};
use crate::{output, platform};

pub(super) struct Backup {
    path: PathBuf,
    /// This run made the file. Any other file of that name may be the only copy of some module's records.
    is_ours: bool,
}

impl Backup {
    /// Fails unless the file can be made, and is not the one that `report` names. It leaves nothing behind.
    pub(super) fn check(path: PathBuf, report: Option<&Path>) -> Result<Self> {
        // Only while the file exists can the system tell whether another spelling leads to it.
        // A file that standard output is redirected to exists already, and is refused here.
        drop(create(&path).about(path.display())?);
        let is_report =
            report.is_some_and(|report| !output::is_stdout(report) && platform::is_same_file(report, &path));
        remove(&path).about(path.display())?;
        if is_report {
            let name = path.display();
            return Err(Stop::Usage(format!(
                "-o names {name}, which is the backup: the report would replace the records"
            )));
        }
        Ok(Self { path, is_ours: false })
    }

    pub(super) fn path(&self) -> &Path {
        &self.path
    }

    /// Whether this run has put records in the file.
    pub(super) fn is_written(&self) -> bool {
        self.is_ours
    }

    /// Returns once the records are on the disk. It fails if the file has appeared since the check.
    pub(super) fn write(&mut self, records: &[u8]) -> io::Result<()> {
        let mut file = create(&self.path)?;
        let written = file.write_all(records).and_then(|()| file.sync_all());
        drop(file);
        // The module still has its records, and half a file would only stop the next run.
        written.inspect_err(|_| _ = remove(&self.path))?;
        self.is_ours = true;
        // Some file systems cannot sync a folder.
        let _ = fs::canonicalize(&self.path).map(|file| file.parent().map(|folder| File::open(folder)?.sync_all()));
        Ok(())
    }

    /// For when the module is known to hold the records again.
    pub(super) fn discard(&self) -> io::Result<()> {
        if self.is_ours { remove(&self.path) } else { Ok(()) }
    }
}

/// Makes a new file, also at the end of symbolic links.
fn create(path: &Path) -> io::Result<File> {
    let mut target = path.to_owned();
    // The bound is Linux's. After it, `create_new` refuses the link.
    for _ in 0..40 {
        let Ok(next) = fs::read_link(&target) else { break };
        target.pop();
        target.push(next);
    }
    File::create_new(target).map_err(|error| match error.kind() {
        io::ErrorKind::AlreadyExists => io::Error::other("it exists already, and is not replaced"),
        _ => io::Error::other(format!("the backup cannot be written: {error}")),
    })
}

/// Removes the file itself, and leaves a symbolic link to it.
fn remove(path: &Path) -> io::Result<()> {
    match fs::canonicalize(path).and_then(fs::remove_file) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(()),
        result => result,
    }
}

#[cfg(test)]
mod tests {
    use gnss_testkit::Scratch;

    use super::*;

    #[test]
    fn a_backup_that_another_run_made_meanwhile_is_neither_replaced_nor_removed() {
        let scratch = Scratch::new("two-backups");
        let [mut first, mut second] = [(); 2].map(|()| Backup::check(scratch.join("kept"), None).ok().unwrap());
        first.write(b"first").unwrap();
        assert!(second.write(b"second").unwrap_err().to_string().contains("exists already"));
        second.discard().unwrap();
        assert_eq!(fs::read(scratch.join("kept")).unwrap(), b"first");
        first.discard().unwrap();
        assert!(!scratch.join("kept").exists());
    }
}
