//! One module for each command.

mod sim;

use gnss_proto::LeapSeconds;

use crate::args::{Command, Common};
use crate::clock::Clock;
use crate::exit::{Done, Result};

/// What every command is given.
pub(crate) struct Run {
    pub(crate) clock: Clock,
    pub(crate) json: bool,
}

impl Run {
    pub(crate) fn new(common: &Common) -> Self {
        Self { clock: Clock::new(common.at, common.leap_seconds.unwrap_or(LeapSeconds::BUILT_IN)), json: common.json }
    }
}

pub(crate) fn run(command: &Command, run: &Run) -> Result<Done> {
    match command {
        Command::Sim(args) => sim::run(args, run),
        _ => Err(crate::exit::Stop::failed("this command is not built yet")),
    }
}
