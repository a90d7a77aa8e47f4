//! The arguments of `agnss publish`.

use std::path::PathBuf;

use clap::{Args, ValueHint, value_parser};

use super::commands::SOURCE;
use super::{Encoding, Model, Network, Selection, Source};

#[derive(Debug, Args)]
pub(crate) struct Publish {
    #[arg(value_name = "SOURCE", required_unless_present = "online", help = SOURCE, value_hint = ValueHint::FilePath)]
    pub(crate) sources: Vec<Source>,
    /// The folder for the bundles, which is made if it is missing
    #[arg(short, long, value_name = "FOLDER", value_hint = ValueHint::DirPath)]
    pub(crate) output: PathBuf,
    /// The kind of receiver to write for
    #[arg(long, value_name = "KIND", default_value = "teseo", ignore_case = true)]
    pub(crate) receiver: Model,
    /// Write the slots of so many hours to come [default: 2, or as far as predictions reach]
    #[arg(long, value_name = "HOURS", value_parser = value_parser!(u32).range(..=336))]
    pub(crate) ahead: Option<u32>,
    /// Remove this kind of receiver's bundles once their slot has been over for so long
    #[arg(long, value_name = "HOURS", default_value = "24", value_parser = value_parser!(u32).range(..=100_000))]
    pub(crate) keep: u32,
    #[command(flatten)]
    pub(crate) selection: Selection,
    #[command(flatten)]
    pub(crate) encoding: Encoding,
    #[command(flatten)]
    pub(crate) network: Network,
}
