//! Room for a download or a pipe on its way. A small image's temporary folder may be missing or full.

use std::env;
use std::fs::{self, File};
use std::io::{self, Read, Seek, Write};
use std::path::{Path, PathBuf};

use gnss_transport::atomic::nameless_file;

/// A file without a name. It moves to a second folder if the temporary one fails.
#[derive(Debug)]
pub(crate) struct Spool {
    folder: PathBuf,
    second_folder: Option<PathBuf>,
    file: Option<File>,
    size: u64,
}

impl Spool {
    pub(crate) fn new(second_folder: Option<&Path>) -> Self {
        Self { folder: env::temp_dir(), second_folder: second_folder.map(Into::into), file: None, size: 0 }
    }

    pub(crate) fn size(&self) -> u64 {
        self.size
    }

    pub(crate) fn into_file(mut self) -> io::Result<File> {
        self.append(&[])?;
        self.file.ok_or_else(|| io::Error::other("it has no file"))
    }

    /// The error names the folder.
    pub(crate) fn append(&mut self, bytes: &[u8]) -> io::Result<()> {
        let no_room = |folder: &Path, error| format!("no room for the download in {}: {error}", folder.display());
        let Err(error) = self.write_here(bytes) else { return Ok(()) };
        let message = no_room(&self.folder, error);
        let Some(second) = self.second_folder.take() else { return Err(io::Error::other(message)) };
        log::debug!("{message}; using {}", second.display());
        let moved = self.move_to(&second).and_then(|()| self.write_here(bytes));
        moved.map_err(|error| io::Error::other(format!("{message}; {}", no_room(&second, error))))
    }

    fn write_here(&mut self, bytes: &[u8]) -> io::Result<()> {
        let file = match &mut self.file {
            Some(file) => file,
            none => none.insert(nameless_file(&self.folder)?),
        };
        file.write_all(bytes)?;
        self.size += bytes.len() as u64;
        Ok(())
    }

    fn move_to(&mut self, folder: &Path) -> io::Result<()> {
        fs::create_dir_all(folder)?;
        let mut moved = nameless_file(folder)?;
        if let Some(mut file) = self.file.as_ref() {
            file.rewind()?;
            io::copy(&mut file.take(self.size), &mut moved)?;
        }
        (self.file, self.folder) = (Some(moved), folder.into());
        Ok(())
    }
}

impl Write for Spool {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.append(bytes).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
