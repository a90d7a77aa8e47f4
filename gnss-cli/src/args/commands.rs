//! Each command's own arguments.

use std::ffi::OsString;
use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, Subcommand, ValueEnum, ValueHint, value_parser};
use gnss_proto::Position;

use super::{
    Accuracy, Connection, Encoding, Filter, ListFile, Model, Network, Poll, Publish, Raw, Selection, Selftest, Setup,
    Source, Unattended, position, values,
};

pub(super) const SOURCE: &str = "A file, - for standard input, or an http://, https:// or ntrip:// URL; \
    the format is found from the content";

#[derive(Debug, Subcommand)]
pub(crate) enum Command {
    /// Send time, position, ephemerides and almanacs to a receiver, and report what it confirmed
    Inject(Inject),
    /// Write the messages that `inject` would send, without time and position
    Encode(Encode),
    /// Write bundles for a fleet: a small file for each half hour, which any web server can serve
    Publish(Publish),
    /// Show what a receiver would be sent, and what is left out and why
    Sky(Sky),
    /// Print the list of public servers that --online uses, in the form that --source-list reads
    Sources(ListFile),
    /// Print all that sources hold, as JSON Lines
    Decode(Decode),
    /// Write sources as RINEX 3 or YUMA
    Convert(Convert),
    /// Compare two sources field by field, for records of the same satellite and epoch
    Compare(Compare),
    /// Save a receiver's records as its own messages, which `inject` takes as a source
    Save(Save),
    /// Show a receiver's fix, satellites and signal levels as they change
    Monitor(Monitor),
    /// Ask an L76 for one satellite's ephemeris or almanac
    Poll(Poll),
    /// Show or switch an L76's output of raw measurements and of NMEA
    Raw(Raw),
    /// Restart a receiver
    Restart(Restart),
    /// Control a Teseo's self-trained orbit predictions (STAGPS)
    Stagps(Stagps),
    /// Measure the time to first fix and its error, with and without assistance
    Ttff(Ttff),
    /// Find out how a Teseo reads each kind of record; clears the module, and restores it
    Selftest(Selftest),
    /// Serve a simulated receiver on a pseudo-terminal
    Sim(Sim),
}

#[derive(Debug, Args)]
pub(crate) struct Inject {
    #[arg(value_name = "SOURCE", value_hint = ValueHint::FilePath)]
    #[arg(help = format!("{SOURCE}. Without one or --online, only time and position are sent"))]
    pub(crate) sources: Vec<Source>,
    /// Do not check what the receiver holds: no read-back, list of orbits or sky check
    #[arg(long)]
    pub(crate) no_verify: bool,
    /// Send neither time nor position. If the host's clock is in doubt, the newest records are sent
    #[arg(long)]
    pub(crate) no_time: bool,
    /// The scale on which a Teseo is sent the time
    #[arg(long, value_name = "SCALE", default_value = "auto")]
    pub(crate) time_scale: TimeScale,
    /// How often a record that failed is sent again
    #[arg(long, value_name = "COUNT", default_value = "2", value_parser = value_parser!(u8).range(..=10))]
    pub(crate) resends: u8,
    /// Suspend the receiver's engine meanwhile; it is restarted on every way out
    #[arg(long)]
    pub(crate) suspend_engine: bool,
    /// How long the injection may take
    #[arg(long, value_name = "SECONDS", default_value = "300", value_parser = values::seconds)]
    pub(crate) timeout: Duration,
    #[command(flatten)]
    pub(crate) connection: Connection,
    #[command(flatten)]
    pub(crate) selection: Selection,
    #[command(flatten)]
    pub(crate) encoding: Encoding,
    #[command(flatten)]
    pub(crate) accuracy: Accuracy,
    #[command(flatten)]
    pub(crate) network: Network,
    #[command(flatten)]
    pub(crate) unattended: Unattended,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub(crate) enum TimeScale {
    /// UTC, and then GPS time if the receiver's clock turns out behind by the leap count
    Auto,
    /// UTC
    Utc,
    /// GPS time
    Gps,
}

#[derive(Debug, Args)]
pub(crate) struct Encode {
    #[arg(value_name = "SOURCE", required_unless_present = "online", help = SOURCE, value_hint = ValueHint::FilePath)]
    pub(crate) sources: Vec<Source>,
    /// Write to this file, which is replaced whole or not at all
    #[arg(short, long, value_name = "FILE")]
    pub(crate) output: Option<PathBuf>,
    /// The kind of receiver to write for
    #[arg(long, value_name = "KIND", default_value = "teseo", ignore_case = true)]
    pub(crate) receiver: Model,
    #[command(flatten)]
    pub(crate) selection: Selection,
    #[command(flatten)]
    pub(crate) encoding: Encoding,
    #[command(flatten)]
    pub(crate) network: Network,
}

#[derive(Debug, Args)]
pub(crate) struct Sky {
    #[arg(value_name = "SOURCE", required_unless_present = "online", help = SOURCE, value_hint = ValueHint::FilePath)]
    pub(crate) sources: Vec<Source>,
    /// Also draw the sky plot, as SVG, to this file
    #[arg(short, long, value_name = "FILE", requires = "position")]
    pub(crate) output: Option<PathBuf>,
    /// The kind of receiver to choose for
    #[arg(long, value_name = "KIND", default_value = "teseo", ignore_case = true)]
    pub(crate) receiver: Model,
    #[command(flatten)]
    pub(crate) selection: Selection,
    #[command(flatten)]
    pub(crate) network: Network,
}

#[derive(Debug, Args)]
pub(crate) struct Decode {
    #[arg(value_name = "SOURCE", required = true, help = SOURCE, value_hint = ValueHint::FilePath)]
    pub(crate) sources: Vec<Source>,
    #[command(flatten)]
    pub(crate) network: Network,
}

#[derive(Debug, Args)]
pub(crate) struct Convert {
    #[arg(value_name = "SOURCE", required = true, help = SOURCE, value_hint = ValueHint::FilePath)]
    pub(crate) sources: Vec<Source>,
    /// The format to write
    #[arg(long, value_name = "FORMAT")]
    pub(crate) to: Target,
    /// Write to this file, which is replaced whole or not at all
    #[arg(short, long, value_name = "FILE")]
    pub(crate) output: Option<PathBuf>,
    #[command(flatten)]
    pub(crate) filter: Filter,
    #[command(flatten)]
    pub(crate) network: Network,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub(crate) enum Target {
    /// Every ephemeris, once
    RinexNav,
    /// Raw measurements
    RinexObs,
    /// The newest almanac of each GPS and QZSS satellite
    Yuma,
}

#[derive(Debug, Args)]
pub(crate) struct Compare {
    /// A source, such as a receiver's dump; it is held in memory
    #[arg(value_name = "A", value_hint = ValueHint::FilePath)]
    pub(crate) first: Source,
    /// The source to compare it with
    #[arg(value_name = "B", value_hint = ValueHint::FilePath)]
    pub(crate) second: Source,
    #[command(flatten)]
    pub(crate) filter: Filter,
    #[command(flatten)]
    pub(crate) network: Network,
}

#[derive(Debug, Args)]
pub(crate) struct Save {
    /// Write to this file; an empty or broken dump leaves it as it was
    #[arg(short, long, value_name = "FILE")]
    pub(crate) output: Option<PathBuf>,
    #[command(flatten)]
    pub(crate) connection: Connection,
}

#[derive(Debug, Args)]
pub(crate) struct Monitor {
    /// Append the receiver's bytes to this file as they come
    #[arg(long, value_name = "FILE")]
    pub(crate) record: Option<PathBuf>,
    /// Stop after so long [default: at Ctrl-C]
    #[arg(long, value_name = "SECONDS", value_parser = values::seconds)]
    pub(crate) duration: Option<Duration>,
    /// Have an L76 put out raw measurements meanwhile
    #[arg(long)]
    pub(crate) raw: bool,
    /// With --raw: switch the standard sentences off meanwhile, which leaves the line to the measurements
    #[arg(long, requires = "raw")]
    pub(crate) no_nmea: bool,
    #[command(flatten)]
    pub(crate) connection: Connection,
}

#[derive(Debug, Args)]
pub(crate) struct Restart {
    /// What the receiver forgets
    pub(crate) start: Start,
    #[command(flatten)]
    pub(crate) connection: Connection,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum Start {
    /// Ephemerides, position and time
    Cold,
    /// Ephemerides
    Warm,
    /// Nothing
    Hot,
}

#[derive(Debug, Args)]
pub(crate) struct Stagps {
    /// What to do
    pub(crate) action: StagpsAction,
    /// With `status`: wait until the predictions are complete
    #[arg(long)]
    pub(crate) wait: bool,
    /// How long to wait for them
    #[arg(long, value_name = "SECONDS", default_value = "600", requires = "wait", value_parser = values::seconds)]
    pub(crate) timeout: Duration,
    #[command(flatten)]
    pub(crate) connection: Connection,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum StagpsAction {
    /// Configure it on, save that and reset the module
    Enable,
    /// Configure it off, save that and reset the module
    Disable,
    /// Start its engine
    Start,
    /// Suspend its engine
    Suspend,
    /// Clear its database
    Clear,
    /// Say whether its predictions are complete
    Status,
}

#[derive(Debug, Args)]
pub(crate) struct Ttff {
    #[arg(value_name = "SOURCE", value_hint = ValueHint::FilePath)]
    #[arg(help = format!("{SOURCE}. Without one or --online, all runs are unassisted"))]
    pub(crate) sources: Vec<Source>,
    /// The restart before each run
    #[arg(long, value_name = "START", default_value = "cold")]
    pub(crate) start: TimedStart,
    /// How many runs of each kind
    #[arg(long, value_name = "COUNT", default_value = "5", value_parser = value_parser!(u16).range(1..))]
    pub(crate) runs: u16,
    /// How long one run may take
    #[arg(long, value_name = "SECONDS", default_value = "300", value_parser = values::seconds)]
    pub(crate) timeout: Duration,
    /// Where the antenna truly is, for the error of each first fix [default: --position]
    #[arg(long, value_name = "LAT,LON[,ALT]", allow_hyphen_values = true, value_parser = position::parse)]
    pub(crate) known_position: Option<Position>,
    #[command(flatten)]
    pub(crate) connection: Connection,
    #[command(flatten)]
    pub(crate) selection: Selection,
    #[command(flatten)]
    pub(crate) encoding: Encoding,
    #[command(flatten)]
    pub(crate) accuracy: Accuracy,
    #[command(flatten)]
    pub(crate) network: Network,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum TimedStart {
    /// Assisted with time, position, ephemerides and almanacs
    Cold,
    /// Assisted with ephemerides
    Warm,
}

#[derive(Debug, Args)]
pub(crate) struct Sim {
    #[command(flatten)]
    pub(crate) setup: Setup,
    /// Where it stands [default: 48.1,11.6,520]
    #[arg(long, value_name = "LAT,LON[,ALT]", allow_hyphen_values = true, value_parser = position::parse)]
    pub(crate) position: Option<Position>,
    /// Take its satellites' orbits from this source; may be repeated [default: generated orbits]
    #[arg(long, value_name = "SOURCE", value_hint = ValueHint::FilePath)]
    pub(crate) orbits: Vec<Source>,
    /// Run this with {} replaced by the port's path, and exit with its status
    #[arg(last = true, value_name = "COMMAND")]
    pub(crate) command: Vec<OsString>,
    #[command(flatten)]
    pub(crate) network: Network,
}
