//! A list of public servers, as text that a user can print and replace.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use super::Url;
use crate::Error;

const VERSION: &str = "1";
const MAX_SIZE: u64 = 64 * 1024;
const FORM: &str = "write orbits, ionosphere or almanacs, then the minutes between downloads, then a URL";

/// What a server of a list is asked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Content {
    /// Ephemerides or EPO.
    Orbits,
    /// With the offset from UTC, which comes in the same header.
    Ionosphere,
    Almanacs,
}

impl Content {
    pub(super) const ALL: [(Self, &str); 3] =
        [(Self::Orbits, "orbits"), (Self::Ionosphere, "ionosphere"), (Self::Almanacs, "almanacs")];
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Listed {
    pub(super) content: Content,
    pub(super) interval_s: i64,
    pub(super) url: Url,
}

/// Servers that stand in for each other, and how often each may be asked.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SourceList(pub(super) Vec<Listed>);

impl SourceList {
    /// The text of the built-in list. It explains its own format.
    pub const BUILT_IN: &str = include_str!("sources.txt");

    /// The list in this file or, without one, the built-in list.
    pub fn load(path: Option<&Path>) -> Result<Self, Error> {
        let Some(path) = path else { return Self::parse("the built-in list", Self::BUILT_IN) };
        let (name, mut bytes) = (path.display().to_string(), Vec::new());
        match File::open(path).and_then(|file| file.take(MAX_SIZE + 1).read_to_end(&mut bytes)) {
            Err(error) => Err(Error::Open(name, error)),
            Ok(size) if size as u64 > MAX_SIZE => {
                Err(Error::Usage(format!("{name}: it is too large for a list of sources")))
            }
            Ok(_) => Self::parse(&name, &String::from_utf8_lossy(&bytes)),
        }
    }

    /// Reads a list. An error gives `name` and the line, but none of its text, which may hold a password.
    pub fn parse(name: &str, text: &str) -> Result<Self, Error> {
        let mut servers = Vec::new();
        for (index, line) in text.trim_start_matches('\u{feff}').lines().enumerate() {
            let wrong = |why: &str| Error::Usage(format!("{name}: line {}: {why}", index + 1));
            match line.split_whitespace().take_while(|word| !word.starts_with('#')).collect::<Vec<_>>()[..] {
                [] | ["version", VERSION] => {}
                ["version", _] => return Err(wrong("this agnss reads only version 1")),
                [content, minutes, url] => servers.push(listed(content, minutes, url).ok_or_else(|| wrong(FORM))?),
                _ => return Err(wrong(FORM)),
            }
        }
        if servers.is_empty() { Err(Error::Usage(format!("{name}: it lists no server"))) } else { Ok(Self(servers)) }
    }
}

fn listed(content: &str, minutes: &str, url: &str) -> Option<Listed> {
    let (content, _) = Content::ALL.into_iter().find(|(_, name)| name.eq_ignore_ascii_case(content))?;
    Some(Listed { content, interval_s: i64::from(minutes.parse::<u32>().ok()?) * 60, url: Url::parse(url)? })
}
