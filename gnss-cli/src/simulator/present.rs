//! The usual build, with the receivers of `gnss-sim`.

use std::path::Path;

use gnss_assist::time::JudgedClock;
use gnss_proto::{Position, Record};
pub(crate) use gnss_sim::Fault;
use gnss_sim::{Device, MODELS, Sky, Start, Wire};

use crate::args::{Setup, spelling};
use crate::exit::{Context, Result, Stop};
use crate::platform::SimulatorPort;

/// Fails in a build without the simulator. Call it before any download or other slow step.
pub(crate) fn require() -> Result<(), &'static str> {
    Ok(())
}

pub(crate) struct Simulator(SimulatorPort<Box<dyn Device>>);

impl Simulator {
    /// Without `orbits` its constellation is generated.
    pub(crate) fn start(
        setup: &Setup,
        position: Option<Position>,
        orbits: &[Record],
        clock: &JudgedClock,
    ) -> Result<Self> {
        let position = position.map_or_else(|| Position::new(48.1, 11.6, 520.0), Ok)?;
        let sky = if orbits.is_empty() { Sky::synthetic(position) } else { Sky::new(position, orbits.iter().copied()) };
        let name = spelling(&setup.receiver.unwrap_or_default());
        let model = MODELS.iter().find(|(known, ..)| *known == name);
        let &(_, usual_baud, make) = model.ok_or_else(|| Stop::Usage(format!("there is no simulated {name}")))?;
        let device =
            make(Start { sky, now: clock.now(), speedup: setup.speedup.unwrap_or(1), tracking: setup.tracking });
        let mut wire = Wire::new(device, setup.baud.unwrap_or(usual_baud));
        if let Some(fault) = setup.faults.iter().find(|&&fault| !wire.add_fault(fault)) {
            return Err(Stop::Usage(format!("a simulated {name} cannot have the fault {fault}")));
        }
        SimulatorPort::spawn(wire).map(Self).about("the simulator's port")
    }

    pub(crate) fn path(&self) -> &Path {
        self.0.path()
    }

    pub(crate) fn is_unplugged(&self) -> bool {
        self.0.with(|wire| wire.is_unplugged())
    }

    pub(crate) fn stop(self) -> Wire<Box<dyn Device>> {
        self.0.stop()
    }
}
