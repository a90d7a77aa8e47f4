//! The self-test: asking a module the questions that its documents leave open.
//!
//! It saves what the module holds, runs a list of trials, and restores the records. Each trial
//! clears the module and sends it a few records alone, so that the angles which it then shows can
//! come from nothing else. The module should be indoors, where it receives no records of its own.
//!
//! A further family of receivers adds a `Suite`, and a line in `suite_for`.

mod redact;
mod teseo;

use gnss_codec::assistance::{Assistance, Selection};
use gnss_proto::select::Criteria;
use gnss_proto::{Position, Record};

use crate::link::Link;
use crate::session::{Injection, Saved, Session, Transcript};
use crate::shared::options::Options;
use crate::{Error, ErrorKind, Receiver};

/// How long a trial waits for the module to show angles.
const SKY_WAIT_MS: u32 = 5000;

/// What a self-test found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SelfTest {
    /// The answer to each question. Those whose trials did not run are [`Answer::NotShown`].
    pub findings: Vec<Finding>,
    /// The options of the `agnss` tool that this module needs, such as `--time-scale gps`.
    pub options: Vec<String>,
    /// The lines sent (`> `) and received (`< `), without positions and angles.
    pub traffic: Vec<String>,
    /// Why the trials ended early, if they did.
    pub trials: Result<(), Error>,
    /// Whether the module holds again what it held before.
    pub restored: Result<(), Error>,
}

/// The answer to one question.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Finding {
    /// A fixed name for scripts, such as `glonass-signs`.
    pub name: String,
    /// What agnss assumes.
    pub assumption: String,
    /// What the module showed.
    pub answer: Answer,
    /// What the answer rests on.
    pub evidence: String,
}

/// What a module showed of an assumption.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Answer {
    /// It holds.
    Confirmed,
    /// It does not.
    Contradicted,
    /// The module gave no sign either way.
    NotShown,
}

impl Answer {
    /// In lower-case words.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Confirmed => "confirmed",
            Self::Contradicted => "contradicted",
            Self::NotShown => "not shown",
        }
    }
}

/// One injection into a cleared module.
struct Trial {
    name: String,
    records: Vec<Record>,
    options: Options,
}

/// What the trials gave.
struct Results {
    injections: Vec<(String, Injection)>,
    transcript: Transcript,
}

/// The self-test of one family of receivers.
struct Suite<L> {
    /// Its trials, made from the records at hand and the plain options.
    trials: fn(&Selection, &Options) -> Vec<Trial>,
    /// Makes the module forget its records, its time and its position.
    clear: fn(&mut Session<L>) -> Result<(), Error>,
    /// Gives a cleared module its saved records back, and makes sure that it holds them.
    restore: fn(&mut Session<L>, &Saved, &Options) -> Result<(), Error>,
    /// The findings, and the options that follow from them.
    judge: fn(&Results) -> (Vec<Finding>, Vec<String>),
}

fn suite_for<L: Link>(receiver: Receiver) -> Option<Suite<L>> {
    match receiver {
        Receiver::Teseo => Some(teseo::suite()),
        _ => None,
    }
}

/// Tests the module with the records of `assistance`, as seen from `position`.
///
/// `keep` is given what the module holds, if it holds anything, before that is cleared; it should
/// write it to a file. An error means that the module was not changed. Once it has been cleared,
/// the records are restored whatever ends the trials, a cancel included.
pub fn run<L: Link>(
    session: &mut Session<L>,
    assistance: &Assistance,
    position: Position,
    keep: impl FnOnce(&Saved) -> Result<(), Error>,
) -> Result<SelfTest, Error> {
    // Another session would take a trial's records for the module's own.
    session.in_one_turn(|session| run_in_turn(session, assistance, position, keep))
}

fn run_in_turn<L: Link>(
    session: &mut Session<L>,
    assistance: &Assistance,
    position: Position,
    keep: impl FnOnce(&Saved) -> Result<(), Error>,
) -> Result<SelfTest, Error> {
    let mut selection = assistance.select_at(session.time());
    // A disagreement might otherwise be the prediction's.
    selection.retain(|decision| !decision.entry.is_predicted());
    selection.require_records()?;
    let receiver = session.identify()?.receiver;
    let suite = suite_for(receiver).ok_or_else(|| session.unsupported("be self-tested"))?;
    let saved = held_by(session)?;
    saved.as_ref().map_or(Ok(()), keep)?;

    let options = Options { position: Some(position), sky_wait_ms: SKY_WAIT_MS, ..Options::default() };
    let mut injections = Vec::new();
    session.begin_transcript();
    let trials = run_trials(session, &suite, (suite.trials)(&selection, &options), &mut injections);
    let transcript = session.end_transcript();
    log::info!("restoring the receiver's records");
    let restore = |session: &mut Session<L>| {
        (suite.clear)(session)?;
        saved.as_ref().map_or(Ok(()), |saved| (suite.restore)(session, saved, &options))
    };
    let restored = match restore(session) {
        // The first cancel ends the test, and must not cost the records because it came late.
        Err(error) if error.kind() == ErrorKind::Cancelled && trials.is_ok() => restore(session),
        restored => restored,
    };
    let traffic = transcript.lines.iter().map(|(sent, line)| redact::line(*sent, line)).collect();
    let (findings, options) = (suite.judge)(&Results { injections, transcript });
    Ok(SelfTest { findings, options, traffic, trials, restored })
}

fn run_trials<L: Link>(
    session: &mut Session<L>,
    suite: &Suite<L>,
    trials: Vec<Trial>,
    injections: &mut Vec<(String, Injection)>,
) -> Result<(), Error> {
    let count = trials.len();
    for (index, Trial { name, records, options }) in trials.into_iter().enumerate() {
        log::info!("trial {} of {count}: {name}", index + 1);
        (suite.clear)(session)?;
        if index == 0 && held_by(session)?.is_some() {
            let text = "the receiver still holds records after it was cleared, so its sky would prove nothing";
            return Err(session.error(ErrorKind::Refused, text.into()));
        }
        // The set has no position. A misread orbit may be shown from anywhere, so all are sent. And sent
        // highest first, their order in the report would give the position away.
        let mut criteria = Criteria::new(session.time());
        criteria.leap = session.leap_seconds();
        let mut set = Assistance::new(criteria);
        records.iter().for_each(|&record| set.add(record));
        match session.assist((!records.is_empty()).then_some(&set), &options) {
            // Nothing was sent since the system is switched off, which is a finding.
            Err(error) if error.kind() != ErrorKind::NoData => return Err(error),
            _ => injections.push((name, session.last_injection().clone())),
        }
    }
    Ok(())
}

fn held_by<L: Link>(session: &mut Session<L>) -> Result<Option<Saved>, Error> {
    match session.save() {
        Err(error) if error.kind() == ErrorKind::NoData => Ok(None),
        saved => saved.map(Some),
    }
}
