//! The arguments of `agnss selftest`.

use std::path::PathBuf;

use clap::{Args, ValueHint};

use super::{Connection, Network, Selection, Source};

#[derive(Debug, Args)]
#[command(mut_arg("position", |position| position.required(true)))]
pub(crate) struct Selftest {
    /// Today's ephemerides, and almanacs if you have them: a file, or an http://, https:// or ntrip:// URL
    #[arg(value_name = "SOURCE", required_unless_present = "online", value_hint = ValueHint::FilePath)]
    pub(crate) sources: Vec<Source>,
    /// Do not ask before clearing the module
    #[arg(short, long)]
    pub(crate) yes: bool,
    /// Write a report to attach to a bug: the firmware, the table, and the traffic without positions and angles
    #[arg(short, long, value_name = "FILE")]
    pub(crate) output: Option<PathBuf>,
    /// Where the module's records are kept until they are restored [default: agnss-selftest-TIME.nmea]
    #[arg(long, value_name = "FILE")]
    pub(crate) backup: Option<PathBuf>,
    #[command(flatten)]
    pub(crate) connection: Connection,
    #[command(flatten)]
    pub(crate) selection: Selection,
    #[command(flatten)]
    pub(crate) network: Network,
}
