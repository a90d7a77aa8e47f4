//! The command line. The doc comments here are the help, the manual page and the completions.

mod accuracy;
mod commands;
mod mediatek;
mod position;
mod prediction;
mod publish;
mod receiver;
mod selftest;
mod time;
mod unattended;
mod values;

use std::io::Write;
use std::path::PathBuf;
use std::time::Duration;

pub(crate) use accuracy::Accuracy;
use clap::{ArgAction, Args, Parser, ValueEnum};
pub(crate) use commands::*;
pub(crate) use gnss_assist::run::Location as Source;
use gnss_assist::run::Url;
use gnss_codec::teseo;
use gnss_proto::{LeapSeconds, Position, Systems};
use gnss_transport::inject::Options;
pub(crate) use mediatek::{Poll, Raw, Switch};
pub(crate) use prediction::Prediction;
pub(crate) use publish::Publish;
pub(crate) use receiver::{Connection, Model, Port, Setup};
pub(crate) use selftest::Selftest;
pub(crate) use time::At;
pub(crate) use unattended::Unattended;

use crate::diagnostics::printable;

pub(crate) const EXIT_STATUS: &str = "0: done. 1: failed, or cancelled. 2: wrong usage. \
    3: done in part, as when a record is refused or not verified, or a source is damaged.";

/// Get time, position, ephemerides and almanacs into a GNSS receiver, and read what it puts out
#[derive(Debug, Parser)]
#[command(name = "agnss", version, max_term_width = 110, after_help = format!("Exit status {EXIT_STATUS}"))]
pub(crate) struct Cli {
    #[command(subcommand)]
    pub(crate) command: Command,
    #[command(flatten)]
    pub(crate) common: Common,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Common options")]
pub(crate) struct Common {
    /// The time to take as now, in ISO 8601 (UTC without a zone); the clock runs on from there
    #[arg(long, global = true, value_name = "TIME", default_value = "now", value_parser = time::parse)]
    pub(crate) at: At,
    /// GPS time minus UTC, in place of the built-in table
    #[arg(long, global = true, value_name = "SECONDS", value_parser = values::leap_seconds)]
    pub(crate) leap_seconds: Option<LeapSeconds>,
    /// Print JSON, one object to a line
    #[arg(long, global = true)]
    pub(crate) json: bool,
    /// Print only errors on standard error
    #[arg(short, long, global = true)]
    pub(crate) quiet: bool,
    /// Say more on standard error, such as what is sent; twice shows the receiver's output too
    #[arg(short, long, global = true, action = ArgAction::Count)]
    pub(crate) verbose: u8,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Selection")]
pub(crate) struct Selection {
    /// Download orbits, ionosphere, UTC and almanacs from public servers; `agnss sources` lists them
    #[arg(long)]
    pub(crate) online: bool,
    #[command(flatten)]
    pub(crate) source_list: ListFile,
    /// Where the receiver is, in degrees and metres: 48.1,11.6,520 or 33.9S,70.6W
    ///
    /// Ephemerides are then chosen only for satellites in view, highest first.
    #[arg(long, value_name = "LAT,LON[,ALT]", allow_hyphen_values = true, value_parser = position::parse)]
    pub(crate) position: Option<Position>,
    /// The lowest elevation that counts as in view [default: -5]
    #[arg(long, value_name = "DEGREES", allow_negative_numbers = true)]
    #[arg(requires = "position", value_parser = values::elevation)]
    pub(crate) min_elevation: Option<f64>,
    #[command(flatten)]
    pub(crate) filter: Filter,
    #[command(flatten)]
    pub(crate) prediction: Prediction,
}

#[derive(Debug, Args)]
pub(crate) struct ListFile {
    /// The list of servers for --online [default: $AGNSS_SOURCE_LIST, or the built-in one]
    #[arg(long, value_name = "FILE", value_hint = clap::ValueHint::FilePath)]
    source_list: Option<PathBuf>,
}

impl ListFile {
    pub(crate) fn is_given(&self) -> bool {
        self.source_list.is_some()
    }

    pub(crate) fn path(&self) -> Option<PathBuf> {
        let from_environment = || std::env::var_os("AGNSS_SOURCE_LIST").filter(|path| !path.is_empty());
        self.source_list.clone().or_else(|| from_environment().map(PathBuf::from))
    }
}

#[derive(Debug, Args)]
pub(crate) struct Filter {
    /// The systems wanted, by name or RINEX letter: gps,galileo or GE
    #[arg(long, value_name = "LIST", default_value = "all", value_parser = values::systems)]
    pub(crate) systems: Systems,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Encoding")]
pub(crate) struct Encoding {
    /// How the signed numbers of GLONASS records are written for a Teseo
    #[arg(long, value_name = "FORM", default_value = "magnitude")]
    glonass_signs: GlonassSigns,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum GlonassSigns {
    /// Sign and magnitude, as in a real module's dump
    Magnitude,
    /// Two's complement, as ST's host code writes them
    Complement,
}

impl Encoding {
    /// The default options of an injection, with these choices.
    pub(crate) fn options(&self) -> Options {
        let mut options = Options::default();
        options.glonass_signs = match self.glonass_signs {
            GlonassSigns::Magnitude => teseo::GlonassSigns::Magnitude,
            GlonassSigns::Complement => teseo::GlonassSigns::Complement,
        };
        options
    }
}

// A build without the network takes these too, so that one script serves both builds.
#[derive(Debug, Args)]
#[command(next_help_heading = "Network")]
#[cfg_attr(not(feature = "network"), allow(dead_code))]
pub(crate) struct Network {
    /// How long a server may stay silent
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = values::seconds)]
    pub(crate) net_timeout: Duration,
    /// How long one URL may take in all [default: 300, or 60 for NTRIP]
    #[arg(long, value_name = "SECONDS", value_parser = values::seconds)]
    pub(crate) net_deadline: Option<Duration>,
    /// How often to try again after a timeout, a cut connection or a busy server
    #[arg(long, value_name = "COUNT", default_value = "2")]
    pub(crate) net_retries: u8,
    /// Leave an NTRIP stream once it has brought no new satellite for so long [default: 10, but not while it has brought too few]
    #[arg(long, value_name = "SECONDS", value_parser = values::seconds)]
    pub(crate) settle: Option<Duration>,
    /// Where the last good download is kept [default: $XDG_CACHE_HOME/agnss, or ~/.cache/agnss]
    #[arg(long, value_name = "FOLDER", value_hint = clap::ValueHint::DirPath)]
    pub(crate) cache_dir: Option<PathBuf>,
    /// Neither keep a download nor use a kept one
    #[arg(long, conflicts_with = "cache_dir")]
    pub(crate) no_cache: bool,
    /// When a source that has no date was made, or `now`; without this, its ephemerides are refused
    ///
    /// u-blox's messages without a time message and nRF Cloud's without its time hold no week, and some GLONASS
    /// records no day. Old ones would pass as fresh. A date in the source itself comes first.
    #[arg(long, value_name = "TIME", value_parser = time::parse, help_heading = "Sources")]
    pub(crate) source_time: Option<At>,
}

/// Exits after help or wrong usage.
pub(crate) fn parse() -> Cli {
    Cli::try_parse().unwrap_or_else(|error| {
        if !error.use_stderr() {
            error.exit();
        }
        // The message quotes arguments, which may hold a password or control characters.
        for line in redact(&error.to_string()).lines() {
            let _ = writeln!(std::io::stderr(), "{}", printable(line));
        }
        std::process::exit(error.exit_code())
    })
}

/// Takes the secrets of the command line's URLs out of a message that may quote any argument.
fn redact(message: &str) -> String {
    std::env::args_os().fold(message.into(), |message, argument| {
        let argument = argument.to_string_lossy();
        let Some(((_, typed), url)) = argument.split_once("://").zip(Url::parse(&argument)) else { return message };
        let shown = url.to_string();
        message.replace(&format!("://{typed}"), &shown[url.scheme.len()..])
    })
}

/// A value as it is typed.
pub(crate) fn spelling(value: &impl clap::ValueEnum) -> String {
    value.to_possible_value().map(|value| value.get_name().into()).unwrap_or_default()
}
