//! The build with the `no-simulator` feature. These types have no values, so the compiler drops the code that uses them.

use std::path::Path;
use std::str::FromStr;

use gnss_assist::time::JudgedClock;
use gnss_proto::{Position, Record};
use gnss_sim::{Device, Wire};

use crate::args::Setup;
use crate::exit::{Result, Stop};

const REASON: &str = "this agnss was built without the simulator";

pub(crate) fn require() -> Result<(), &'static str> {
    Err(REASON)
}

#[derive(Clone, Debug)]
pub(crate) enum Fault {}

impl Fault {
    pub(crate) const HELP: &[(&str, &str)] = &[];
}

impl FromStr for Fault {
    type Err = &'static str;

    fn from_str(_: &str) -> Result<Self, Self::Err> {
        Err(REASON)
    }
}

pub(crate) enum Simulator {}

impl Simulator {
    pub(crate) fn start(_: &Setup, _: Option<Position>, _: &[Record], _: &JudgedClock) -> Result<Self> {
        Err(Stop::Usage(REASON.into()))
    }

    pub(crate) fn path(&self) -> &Path {
        match *self {}
    }

    pub(crate) fn is_unplugged(&self) -> bool {
        match *self {}
    }

    pub(crate) fn stop(self) -> Wire<Box<dyn Device>> {
        match self {}
    }
}
