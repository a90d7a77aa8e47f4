//! A simulated receiver behind a port, for `agnss sim` and `--port sim`. The two files offer the same names.

#[cfg_attr(not(feature = "no-simulator"), path = "present.rs")]
#[cfg_attr(feature = "no-simulator", path = "absent.rs")]
mod build;

pub(crate) use build::{Fault, Simulator, require};

/// `agnss sim` gives its command the port's path in this variable.
pub(crate) const PORT_VARIABLE: &str = "AGNSS_SIM_PORT";

/// Whether `agnss sim` runs this process and serves this port.
pub(crate) fn is_served(port: &str) -> bool {
    std::env::var_os(PORT_VARIABLE).is_some_and(|served| served == port)
}
