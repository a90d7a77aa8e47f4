//! One module for each command.

mod compare;
mod control;
mod convert;
mod decode;
mod encode;
mod inject;
mod mediatek;
mod monitor;
mod publish;
mod save;
mod selftest;
mod sim;
mod sky;
mod sources;
mod ttff;

use gnss_assist::time::{Doubt, JudgedClock};
use gnss_proto::LeapSeconds;

use crate::args::{At, Command, Common};
use crate::exit::{Done, Result};

/// What every command is given.
pub(crate) struct Run {
    pub(crate) clock: JudgedClock,
    pub(crate) json: bool,
}

impl Run {
    pub(crate) fn new(common: &Common) -> Self {
        let leap = common.leap_seconds.unwrap_or(LeapSeconds::BUILT_IN);
        let clock = match common.at {
            At::Utc(time) => JudgedClock::stated(time.to_gps(&leap), leap),
            At::Now => JudgedClock::system(leap),
        };
        if let Some(doubt @ Doubt::NotSet) = clock.doubt() {
            log::warn!("{doubt}: set it, or give the time with --at");
        }
        Self { clock, json: common.json }
    }
}

pub(crate) fn run(command: &Command, run: &Run) -> Result<Done> {
    match command {
        Command::Inject(args) => inject::run(args, run),
        Command::Encode(args) => encode::run(args, run),
        Command::Publish(args) => publish::run(args, run),
        Command::Sky(args) => sky::run(args, run),
        Command::Sources(list) => sources::run(list),
        Command::Decode(args) => decode::run(args, run),
        Command::Convert(args) => convert::run(args, run),
        Command::Compare(args) => compare::run(args, run),
        Command::Save(args) => save::run(args, run),
        Command::Monitor(args) => monitor::run(args, run),
        Command::Poll(args) => mediatek::poll(args, run),
        Command::Raw(args) => mediatek::raw(args, run),
        Command::Restart(args) => control::restart(args, run),
        Command::Stagps(args) => control::stagps(args, run),
        Command::Ttff(args) => ttff::run(args, run),
        Command::Selftest(args) => selftest::run(args, run),
        Command::Sim(args) => sim::run(args, run),
    }
}
