//! The simulators, seen from the host's end of the line.

mod airoha;
mod binary;
mod casic;
mod faults;
mod gsv;
mod host;
mod l76;
mod lag;
mod load;
mod novatel;
#[cfg(target_os = "linux")]
mod pty;
mod queue;
mod reboots;
mod rtklib;
mod sky;
mod teseo;
mod ublox;
mod ublox6;
mod unistar_novatel;
mod wire;
