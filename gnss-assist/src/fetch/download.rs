//! One URL that the host fetches: the request, and the answer as it comes in.

use std::path::PathBuf;
use std::time::{Duration, SystemTime};
use std::{io, mem};

use gnss_codec::source;
use gnss_proto::GpsTime;
use gnss_proto::select::Criteria;
use gnss_transport::Uptime;

use super::stream::Collector;
use super::{Cause, Spool, Unfetched, Url, dates};
use crate::kept::{Checksum, Entry, Kept, Validators};
use crate::part::{Dating, Part};
use crate::time::ServerTime;

/// A GET that the host makes with its own HTTP client.
///
/// Request the [`url`](Self::url) with the [`conditions`](Self::conditions), and follow redirects. Pass each
/// [`header`](Self::header) and the [`body`](Self::body) as they come, and then give the download back to
/// [`Run::fetched`](crate::run::Run::fetched).
#[derive(Debug)]
pub struct Download {
    url: Url,
    pub(super) criteria: Criteria,
    /// The copy that serves if the server says that its file has not changed.
    kept: Option<Kept>,
    has_fallback: bool,
    spool_folder: Option<PathBuf>,
    asked: Uptime,
    head: Head,
    /// From the last answer that had a `Date`, if that was not the present one.
    earlier_time: Option<ServerTime>,
    body: Spool,
    /// The most that an earlier attempt brought.
    longest: Option<Spool>,
    stream: Option<Collector>,
    /// Why the body could not be taken.
    refusal: Option<Unfetched>,
}

/// The headers of one answer.
#[derive(Debug, Default)]
struct Head {
    date: Option<(SystemTime, Uptime)>,
    age: Duration,
    etag: Option<String>,
    modified: Option<String>,
    retry_after: Option<String>,
}

/// What a server sent.
#[derive(Clone, Debug)]
pub(crate) struct Transfer {
    pub(crate) content: Kept,
    pub(crate) dating: Dating,
    /// Why it is not all there.
    pub(crate) cut: Option<Unfetched>,
    /// The systems that a stream may have been about to bring.
    pub(crate) missed_systems: Vec<&'static str>,
}

/// What a download needs to know of its run.
#[derive(Clone, Debug)]
pub(super) struct Setting {
    pub(super) criteria: Criteria,
    pub(super) settle: Option<Duration>,
    pub(super) spool_folder: Option<PathBuf>,
}

impl Download {
    pub(super) fn new(url: Url, kept: Option<Kept>, has_fallback: bool, setting: Setting) -> Self {
        Self {
            stream: url.is_stream().then(|| Collector::new(setting.criteria, setting.settle)),
            url,
            criteria: setting.criteria,
            kept,
            has_fallback,
            body: Spool::new(setting.spool_folder.as_deref()),
            spool_folder: setting.spool_folder,
            asked: Uptime::now(),
            head: Head::default(),
            earlier_time: None,
            longest: None,
            refusal: None,
        }
    }

    /// What to fetch, with its placeholders filled in.
    pub fn url(&self) -> &Url {
        &self.url
    }

    /// The names and values of the headers that spare the download of a file that has not changed.
    pub fn conditions(&self) -> Vec<(&'static str, String)> {
        let Validators { etag, modified } =
            self.kept.as_ref().map(|kept| kept.entry.validators.clone()).unwrap_or_default();
        let etag = etag.map(|etag| ("If-None-Match", etag));
        etag.into_iter().chain(modified.map(|date| ("If-Modified-Since", date))).collect()
    }

    /// Whether another server is asked if this one fails. A second attempt is then not worth its wait.
    pub fn has_fallback(&self) -> bool {
        self.has_fallback
    }

    /// Call it as each request goes out, after a redirect or for another attempt too. It forgets the last
    /// answer, except for its `Date` and for the longest body, which serves if none is whole.
    pub fn begin_request(&mut self) {
        self.begin_answer();
        self.asked = Uptime::now();
    }

    /// The same for a client that shows only when each answer begins.
    #[doc(hidden)]
    pub fn begin_answer(&mut self) {
        (self.earlier_time, self.head) = (self.server_time(), Head::default());
        match &mut self.stream {
            Some(stream) => stream.reconnect(),
            None => self.set_body_aside(),
        }
    }

    /// Takes a header of the answer, also of one that is an error. Pass it at once, since `Date` tells the time.
    pub fn header(&mut self, name: &str, value: &str) {
        match name.trim().to_ascii_lowercase().as_str() {
            "date" => self.head.date = dates::date(value).map(|date| (date, Uptime::now())),
            "age" => self.head.age = dates::seconds(value).unwrap_or_default(),
            "etag" => self.head.etag = Some(value.trim().into()),
            "last-modified" => self.head.modified = Some(value.trim().into()),
            "retry-after" => self.head.retry_after = Some(value.into()),
            _ => {}
        }
    }

    /// The pause that the last answer asks for.
    pub fn retry_after(&self) -> Option<Duration> {
        let now = self.head.date.map_or_else(SystemTime::now, |(date, _)| date);
        dates::retry_after(self.head.retry_after.as_ref()?, now)
    }

    /// Takes the next bytes of the body, or of a caster's stream. After an error, end the transfer.
    pub fn body(&mut self, bytes: &[u8]) -> Result<(), Unfetched> {
        let taken = Self::check_size(self.body.size() + bytes.len() as u64).and_then(|()| {
            let appended = match &mut self.stream {
                Some(stream) => stream.push(bytes, &mut self.body),
                None => self.body.append(bytes),
            };
            appended.map_err(local_failure)
        });
        taken.inspect_err(|refusal| self.refusal = Some(refusal.clone()))
    }

    /// Fails for a body that is larger than any source may be.
    #[doc(hidden)]
    pub fn check_size(size: u64) -> Result<(), Unfetched> {
        let max_size = source::Options::new(GpsTime::default()).max_bytes;
        let why = || format!("the file is larger than {} MiB, the limit for a source", max_size >> 20);
        if size > max_size { Err(Unfetched::new(Cause::Refused, why())) } else { Ok(()) }
    }

    /// Whether to leave a caster's stream, since it has stopped bringing new satellites. Leave it after a
    /// minute or so in any case. It is false for a file.
    pub fn has_enough(&self) -> bool {
        self.stream.as_ref().is_some_and(Collector::has_enough)
    }

    /// How many different ephemerides a caster's stream has brought.
    #[doc(hidden)]
    pub fn ephemerides(&self) -> usize {
        self.stream.as_ref().map_or(0, Collector::count)
    }

    /// For a caster's stream that has ended: whether that was within a frame.
    #[doc(hidden)]
    pub fn is_cut(&mut self) -> bool {
        self.stream.as_mut().is_some_and(Collector::is_cut)
    }

    pub(crate) fn server_time(&self) -> Option<ServerTime> {
        let time = |(date, heard)| ServerTime { date, age: self.head.age, asked: self.asked, heard };
        self.head.date.map(time).or(self.earlier_time)
    }

    /// `outcome` is the status of an answer that came whole.
    pub(crate) fn finish(mut self, outcome: Result<u16, Unfetched>) -> Result<Transfer, Unfetched> {
        let cut = match (self.refusal.take().map_or(outcome, Err), self.kept.take()) {
            (Ok(304), Some(kept)) => {
                log::debug!("{} has not changed", self.url);
                return Ok(Transfer::of_kept(kept));
            }
            (Ok(200 | 203), _) => None,
            (Ok(status), _) => return Err(Unfetched::status(status)),
            (Err(failure), _) => Some(failure),
        };
        let mut validators = Validators::new(self.head.etag.as_deref(), self.head.modified.as_deref());
        if let Some(failure) = &cut {
            self.set_body_aside();
            let longest = self.longest.take().filter(|_| failure.cause != Cause::Refused || self.stream.is_some());
            (self.body, validators) = (longest.ok_or_else(|| failure.clone())?, Validators::default());
        }
        let damaged = self.stream.as_ref().map(|stream| stream.damaged).filter(|&count| count > 0);
        let damage = |count| format!("{count} damaged {}", if count == 1 { "frame" } else { "frames" });
        let file = self.body.into_file().map_err(local_failure)?;
        let checksum = Checksum::of_file(&file).map_err(local_failure)?.to_string();
        let entry = Entry { checksum, address: self.url.file_name(), validators, ..Entry::default() };
        Ok(Transfer {
            content: Kept { file: file.into(), entry },
            dating: if self.stream.is_some() { Dating::Live } else { Dating::AsRead },
            cut: cut.or(damaged.map(|count| Unfetched::new(Cause::Garbled, damage(count)))),
            missed_systems: self.stream.as_ref().map(Collector::missed_systems).unwrap_or_default(),
        })
    }

    fn set_body_aside(&mut self) {
        let body = mem::replace(&mut self.body, Spool::new(self.spool_folder.as_deref()));
        if body.size() > self.longest.as_ref().map_or(0, Spool::size) {
            self.longest = Some(body);
        }
    }
}

fn local_failure(error: io::Error) -> Unfetched {
    Unfetched::new(Cause::Refused, error)
}

impl Transfer {
    pub(super) fn of_kept(kept: Kept) -> Self {
        Self { dating: Part::of_kept(&kept).dating, content: kept, cut: None, missed_systems: Vec::new() }
    }

    pub(crate) fn part(&self) -> Part {
        Part { file: self.content.file.clone(), dating: self.dating }
    }

    /// Logs what it lacks. False if it was cut off.
    pub(crate) fn report(&self, url: &Url) -> bool {
        if let Some(failure) = &self.cut {
            log::warn!("{url}: {failure}; using what came");
        }
        if !self.missed_systems.is_empty() {
            let systems = self.missed_systems.join(", ");
            log::warn!(
                "{url}: it had not begun to repeat, and brought no {systems}; a longer settle time may bring more"
            );
        }
        self.cut.is_none()
    }
}
