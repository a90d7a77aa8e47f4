//! The `agnss` tool. It parses, calls the libraries and prints.

mod args;
mod commands;
mod diagnostics;
mod exit;
mod interrupt;
mod json;
#[cfg(test)]
mod manual;
#[cfg(feature = "network")]
mod net;
mod output;
mod platform;
mod receiver;
mod simulator;
mod sources;

use std::process::ExitCode;

fn main() -> ExitCode {
    let args::Cli { command, common } = args::parse();
    platform::enable_escape_sequences();
    diagnostics::init(common.quiet, common.verbose);
    exit::conclude(commands::run(&command, &commands::Run::new(&common)))
}
