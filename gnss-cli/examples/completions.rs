//! Writes the tool's completions for bash, zsh and fish into a folder: `completions FOLDER`. `make completions` runs it.
//!
//! It is a program of its own because a tool that is built for another machine cannot run here. The tool has no library,
//! so its command line is compiled in.
#![allow(dead_code, unused_imports, reason = "only the command line's definition is used")]

#[path = "../src/args/mod.rs"]
mod args;
#[path = "../src/diagnostics.rs"]
mod diagnostics;

/// What `args` needs of the tool's simulator.
mod simulator {
    pub(crate) use gnss_sim::Fault;

    pub(crate) fn require() -> Result<(), &'static str> {
        Ok(())
    }
}

use std::{env, fs, io};

use clap::CommandFactory;
use clap_complete::Shell;

fn main() -> io::Result<()> {
    let folder = env::args_os().nth(1).ok_or_else(|| io::Error::other("usage: completions FOLDER"))?;
    fs::create_dir_all(&folder)?;
    for shell in [Shell::Bash, Shell::Zsh, Shell::Fish] {
        clap_complete::generate_to(shell, &mut args::Cli::command(), "agnss", &folder)?;
    }
    Ok(())
}
