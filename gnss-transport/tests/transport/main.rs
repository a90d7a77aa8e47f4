//! The procedures and links against the simulated receivers.

mod assisting;
#[allow(dead_code, reason = "it also serves the tests of other receivers")]
mod choices;
mod control;
mod detection;
mod diagnoses;
mod finished;
mod fixes;
mod honest_reports;
mod in_flight;
mod injection;
mod late_replies;
#[cfg(target_os = "linux")]
mod links;
mod mediatek;
mod models;
mod others;
mod pacing;
mod polled;
mod polled_host;
mod polled_parity;
#[cfg(unix)]
mod ports;
mod read_back;
mod reboots;
mod saving;
mod schedules;
mod self_test;
mod sky_check;
mod superseded;
#[allow(dead_code, reason = "it also serves the tests of other receivers")]
mod support;
