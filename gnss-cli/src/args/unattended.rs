//! The options of `inject` for a board that assists itself.

use std::path::PathBuf;

use clap::{Args, ValueHint};

#[derive(Debug, Args)]
#[command(next_help_heading = "Unattended")]
pub(crate) struct Unattended {
    /// Keep downloads, the time and the receiver's last fix in this folder, for the next run
    ///
    /// The last fix serves as --position when none is given.
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath, conflicts_with_all = ["cache_dir", "no_cache"])]
    pub(crate) state: Option<PathBuf>,
    /// Send nothing to a receiver that has a fix; downloads and the state are still refreshed
    #[arg(long)]
    pub(crate) if_needed: bool,
    /// Use no network: take what is kept for each URL or, without a source, all that --state keeps
    #[arg(long, conflicts_with = "no_cache")]
    pub(crate) offline: bool,
    /// Download only if what is kept would not last another hour
    ///
    /// With --predict and --if-needed, that is twice a day while the receiver has a fix.
    #[arg(long, requires = "state")]
    pub(crate) metered: bool,
    /// Exit with 0, and say what would help, if the time is in doubt or --offline finds nothing valid
    #[arg(long)]
    pub(crate) if_possible: bool,
    /// Only note the receiver's fix in --state, as at a shutdown; nothing is downloaded or sent
    #[arg(long, requires = "state")]
    pub(crate) note_only: bool,
    /// A remembered position that is older than this is not used
    #[arg(long, value_name = "HOURS", default_value = "72", requires = "state")]
    pub(crate) max_position_age: u32,
}
