//! The sources of a run. They are fetched first and read afterwards, since a server may correct the time
//! that they are read for.

use std::io::{self, Read};

use gnss_codec::source::Options;
use gnss_proto::GpsTime;

use super::{Download, Location, RunOptions, log_summary};
use crate::fetch::{Fetcher, Halt, Purpose, Remote, Spool};
use crate::kept::{Slot, State};
use crate::part::{Dating, Part, Parts};
use crate::survey::Survey;
use crate::{Error, Set, Source};

#[derive(Debug)]
pub(super) struct Inputs(Vec<Input>);

#[derive(Debug)]
struct Input {
    name: String,
    origin: Origin,
    files: Files,
}

#[derive(Debug)]
enum Origin {
    Local(Location),
    Remote(Remote),
    /// A download of the state, whose URL the run does not name.
    Kept,
}

#[derive(Debug)]
enum Files {
    /// A local source is opened each time that it is read.
    NotYet,
    Ready(Parts),
    Failed(String),
    NothingKept(String),
    /// The run does without this source.
    Missing,
}

/// The sources of a run, read for one time.
#[derive(Debug)]
pub(super) struct Loaded {
    pub(super) set: Set,
    pub(super) survey: Survey,
    pub(super) is_whole: bool,
    /// Why every source failed, if they did.
    pub(super) failure: Option<Error>,
    /// Some records came from a caster or a list.
    pub(super) must_not_be_thin: bool,
}

impl Inputs {
    pub(super) fn new(options: &RunOptions, state: Option<&State>, fetcher: &mut Fetcher) -> Self {
        let remote =
            |remote: Remote| Input { name: remote.name(), origin: Origin::Remote(remote), files: Files::NotYet };
        let named = options.sources.iter().map(|source| match source {
            Location::Url(url) => remote(Remote::of(url)),
            _ => Input { name: source.to_string(), origin: Origin::Local(source.clone()), files: Files::NotYet },
        });
        let listed = options.list.iter().flat_map(|list| Remote::all_in(list, options.systems)).map(remote);
        let mut inputs: Vec<_> = named.chain(listed).collect();
        if let Some(state) = state.filter(|_| options.offline && inputs.is_empty() && !options.note_only) {
            for name in state.download_names() {
                let slot = Slot::open(&name, &fetcher.keeping);
                fetcher.has_fault |= slot.as_ref().is_some_and(|slot| slot.has_fault);
                let parts = slot.iter().flat_map(|slot| slot.kept.iter().flatten()).map(Part::of_kept).collect();
                let (name, files) =
                    (state.downloads().join(name).display().to_string(), Parts { parts, is_whole: true });
                inputs.push(Input { name, origin: Origin::Kept, files: Files::Ready(files) });
            }
        }
        Self(inputs)
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Whether the run is offline, and every source is a URL of which nothing is kept.
    pub(super) fn is_nothing_kept(&self) -> bool {
        self.0.iter().all(|input| matches!(input.files, Files::NothingKept(_) | Files::Missing))
    }

    pub(super) fn remotes(&self) -> impl Iterator<Item = &Remote> {
        self.0.iter().filter_map(|input| if let Origin::Remote(remote) = &input.origin { Some(remote) } else { None })
    }

    /// False if a source is standard input or a pipe, and has not been copied.
    pub(super) fn can_be_read_again(&self) -> bool {
        let is_pipe = |input: &Input| matches!(&input.origin, Origin::Local(location) if location.is_pipe());
        !self.0.iter().any(|input| matches!(input.files, Files::NotYet) && is_pipe(input))
    }

    /// Copies standard input and pipes to files, so that they can be read twice.
    pub(super) fn copy_pipes(&mut self, fetcher: &Fetcher) -> Result<(), Error> {
        for Input { name, origin, files } in &mut self.0 {
            let Origin::Local(location) = origin else { continue };
            // If a pipe cannot be opened, the error is reported later, when the source is read.
            let Some(Ok(pipe)) = location.is_pipe().then(|| location.open_local()) else { continue };
            let mut spool = Spool::new(fetcher.keeping.folder.as_deref());
            // One byte over the limit for a source is enough to have it refused.
            let copied = io::copy(&mut pipe.take(Options::new(GpsTime::default()).max_bytes + 1), &mut spool);
            let file = copied.and_then(|_| spool.into_file()).map_err(|error| Error::Open(name.clone(), error))?;
            *files =
                Files::Ready(Parts { parts: vec![Part { file: file.into(), dating: Dating::AsRead }], is_whole: true });
        }
        Ok(())
    }

    /// Has the URLs gathered again, for another time.
    pub(super) fn forget_downloads(&mut self) {
        let remotes = self.0.iter_mut().filter(|input| matches!(input.origin, Origin::Remote(_)));
        remotes.for_each(|input| input.files = Files::NotYet);
    }

    /// The next download that is needed. It fails only on wrong usage: any other failure is told by [`Self::load`].
    pub(super) fn gather(
        &mut self,
        fetcher: &mut Fetcher,
        purpose: &Purpose<'_>,
    ) -> Result<Option<Box<Download>>, Error> {
        for input in &mut self.0 {
            let (Origin::Remote(remote), Files::NotYet) = (&mut input.origin, &input.files) else { continue };
            input.files = match remote.gather(fetcher, purpose) {
                Ok(parts) => Files::Ready(parts),
                Err(Halt::Fetch(download)) => return Ok(Some(download)),
                Err(Halt::Usage(error)) => return Err(error),
                Err(Halt::Failed(message)) => Files::Failed(message),
                Err(Halt::NothingKept(message)) => Files::NothingKept(message),
                Err(Halt::Missing) => Files::Missing,
            };
        }
        Ok(None)
    }

    /// Merges the sources into an empty set. A source that fails is logged and makes the run partial. The run fails
    /// only if all of them do. `rough_date` completes short week numbers.
    pub(super) fn load(&self, set: Set, rough_date: GpsTime, if_possible: bool) -> Loaded {
        let mut loaded =
            Loaded { set, survey: Survey::default(), is_whole: true, failure: None, must_not_be_thin: false };
        let is_excused = |input: &&Input| {
            matches!(input.files, Files::Missing) || (if_possible && matches!(input.files, Files::NothingKept(_)))
        };
        let inputs: Vec<_> = self.0.iter().filter(|input| !is_excused(input)).collect();
        let mut failures: Vec<_> = inputs.iter().filter_map(|input| loaded.add(input, rough_date).err()).collect();
        loaded.is_whole &= failures.is_empty();
        if failures.len() == inputs.len() {
            loaded.failure = failures.pop();
        } else if loaded.set.is_untouched() {
            loaded.failure = Some(Error::NoData("there is no ephemeris or almanac to send".into()));
        }
        failures.iter().for_each(|failure| log::error!("{failure}"));
        loaded
    }
}

impl Loaded {
    fn add(&mut self, Input { name, origin, files }: &Input, rough_date: GpsTime) -> Result<(), Error> {
        match (files, origin) {
            (Files::Failed(message) | Files::NothingKept(message), _) => Err(Error::NoData(message.clone())),
            (Files::Ready(Parts { parts, is_whole }), _) => {
                self.is_whole &= is_whole;
                self.must_not_be_thin |= matches!(origin, Origin::Remote(remote) if remote.must_not_be_thin());
                parts.iter().try_for_each(|part| {
                    let file = part.open().map_err(|error| Error::Open(name.clone(), error))?;
                    self.read(name, file, part.dating, rough_date)
                })
            }
            (Files::NotYet, Origin::Local(location)) => {
                self.read(name, location.open_local()?, Dating::AsRead, rough_date)
            }
            (Files::NotYet | Files::Missing, _) => Err(Error::Usage(format!("{name} has not been fetched"))),
        }
    }

    fn read(&mut self, name: &str, reader: impl Read, dating: Dating, rough_date: GpsTime) -> Result<(), Error> {
        let (mut criteria, mut survey) = (*self.set.criteria(), Survey::default());
        criteria.at = rough_date;
        let (source, options) = (Source::new(name, reader), dating.options(&criteria, self.set.source_time()));
        let summary =
            self.set.add_source_with(source, &options, &mut |item| dating.takes(item, &criteria, &mut survey))?.summary;
        if summary.records + summary.epo_records + summary.ano_frames + summary.database_entries == 0 {
            log::warn!("{name}: it holds no ephemeris or almanac");
        }
        self.survey.merge(&survey);
        self.is_whole &= log_summary(&name, &summary);
        Ok(())
    }
}
