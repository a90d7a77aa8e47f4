//! The `agnss` tool. It parses, calls the libraries and prints.
#![allow(dead_code, unused_imports, reason = "the other commands wait for the source readers")]

mod args;
mod clock;
mod commands;
mod diagnostics;
mod exit;
mod interrupt;
mod output;
mod simulator;
mod url;

use std::process::ExitCode;

fn main() -> ExitCode {
    let args::Cli { command, common } = args::parse();
    diagnostics::init(common.quiet, common.verbose);
    exit::conclude(commands::run(&command, &commands::Run::new(&common)))
}
