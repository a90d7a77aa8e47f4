//! Where data goes: standard output, or the file of `-o`.

use std::fmt::Display;
use std::fs::{self, File};
use std::io::{self, BufWriter, Seek, Write};
use std::path::{Path, PathBuf};

use gnss_transport::atomic::{nameless_file, replace};

use crate::exit::{Context, Result, Stop};

/// Buffered output. A regular file is left as it was until [`Output::finish`].
pub(crate) struct Output {
    writer: BufWriter<Box<dyn Write>>,
    /// The content so far, and where it belongs.
    pending: Option<(File, PathBuf)>,
    name: String,
}

impl Output {
    pub(crate) fn stdout() -> Self {
        Self::new(Box::new(io::stdout()), None, "standard output".into())
    }

    /// Standard output if there is no path.
    pub(crate) fn open(path: Option<&Path>) -> Result<Self> {
        let Some(path) = path.filter(|path| !is_stdout(path)) else { return Ok(Self::stdout()) };
        let name = path.display().to_string();
        // A device or a pipe is written to, never renamed over.
        if fs::metadata(path).is_ok_and(|old| !old.is_file()) {
            return Ok(Self::new(Box::new(File::options().write(true).open(path).about(&name)?), None, name));
        }
        let target = fs::canonicalize(path).unwrap_or(path.into());
        let file = nameless_file(target.parent().unwrap_or(path)).about(&name)?;
        Ok(Self::new(Box::new(file.try_clone().about(&name)?), Some((file, path.into())), name))
    }

    fn new(sink: Box<dyn Write>, pending: Option<(File, PathBuf)>, name: String) -> Self {
        Self { writer: BufWriter::with_capacity(32 * 1024, sink), pending, name }
    }

    /// Calls `write`. A closed pipe gives [`Stop::OutputClosed`], and any other error names the output.
    pub(crate) fn write<T>(&mut self, write: impl FnOnce(&mut dyn Write) -> io::Result<T>) -> Result<T> {
        match write(&mut self.writer) {
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Err(Stop::OutputClosed),
            result => result.about(&self.name),
        }
    }

    pub(crate) fn line(&mut self, text: impl Display) -> Result<()> {
        self.write(|out| writeln!(out, "{text}"))
    }

    pub(crate) fn flush(&mut self) -> Result<()> {
        self.write(|out| out.flush())
    }

    pub(crate) fn finish(mut self) -> Result<()> {
        self.flush()?;
        self.pending
            .map_or(Ok(()), |(mut content, path)| content.rewind().and_then(|()| replace(&path, content)))
            .about(&self.name)
    }
}

pub(crate) fn is_stdout(path: &Path) -> bool {
    ["-", "/dev/stdout"].iter().any(|name| path == Path::new(name))
}

/// Prints the report of finished work. A closed pipe is ignored, so that the work decides the exit status.
pub(crate) fn report(print: impl FnOnce(&mut Output) -> Result<()>) -> Result<()> {
    let mut out = Output::stdout();
    match print(&mut out).and_then(|()| out.finish()) {
        Err(Stop::OutputClosed) => Ok(()),
        result => result,
    }
}

/// `1 ephemeris`, `2 almanacs`.
pub(crate) fn counted(count: usize, noun: &str) -> String {
    match (count, noun) {
        (1, _) => format!("1 {noun}"),
        (_, "ephemeris") => format!("{count} ephemerides"),
        _ => format!("{count} {noun}s"),
    }
}
