//! A file or other bytes to read, with the name that its errors and problems carry.

use std::fmt;
use std::fs::File;
use std::io::Read;
use std::path::Path;

use gnss_codec::source::{self, Summary};
use gnss_transport::link::is_port;

use crate::Error;

/// Something to add to a [`Set`](crate::Set). Its format is found from its content.
pub struct Source<'a> {
    name: String,
    reader: Box<dyn Read + 'a>,
}

/// What was read of a source.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reading {
    /// Its formats and counts.
    pub summary: Summary,
    /// The first of its damaged parts, each with the source's name and the place. The sound records are used.
    pub problems: Vec<String>,
}

impl<'a> Source<'a> {
    /// Opens a file or a pipe. A URL and a serial port are refused.
    pub fn file(path: impl AsRef<Path>) -> Result<Self, Error> {
        let name = path.as_ref().display().to_string();
        match (File::open(path), url_scheme(&name)) {
            (Ok(file), _) if is_port(&name, &file) => Err(Error::Port(name)),
            (Ok(file), _) => Ok(Self::new(name, file)),
            (Err(_), Some(scheme)) => Err(Error::Url(scheme.to_owned())),
            (Err(error), None) => Err(Error::Open(name, error)),
        }
    }

    /// Any reader, such as a slice of bytes.
    pub fn new(name: impl Into<String>, reader: impl Read + 'a) -> Self {
        Self { name: name.into(), reader: Box::new(reader) }
    }

    /// Its bytes.
    pub fn into_reader(self) -> Box<dyn Read + 'a> {
        self.reader
    }

    /// Has `read` take its bytes, and puts the source's name before the error or each problem.
    pub fn read(self, read: impl FnOnce(&mut dyn Read) -> Result<Summary, source::Error>) -> Result<Reading, Error> {
        let Self { name, mut reader } = self;
        let summary = read(&mut reader).map_err(|error| Error::Read(name.clone(), error))?;
        let problems = summary.problems.iter().map(|problem| format!("{name}: {problem}")).collect();
        Ok(Reading { summary, problems })
    }
}

impl fmt::Debug for Source<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Source").field("name", &self.name).finish_non_exhaustive()
    }
}

fn url_scheme(name: &str) -> Option<&str> {
    let (scheme, _) = name.split_once("://")?;
    Some(scheme).filter(|scheme| scheme.len() > 1 && scheme.bytes().all(|byte| byte.is_ascii_alphanumeric()))
}
