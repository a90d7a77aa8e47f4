//! The set and the adapters, against the simulated receivers on virtual time.

mod adapters;
mod board;
#[path = "../../../gnss-transport/tests/sender/device.rs"]
#[allow(dead_code, reason = "it also serves the tests of the sender")]
mod device;
mod lies;
#[path = "../../../gnss-transport/tests/transport/models.rs"]
#[allow(dead_code, reason = "it also serves the tests of sessions")]
mod models;
mod port;
mod runs;
mod set;
mod sources;
#[path = "../../../gnss-transport/tests/transport/support.rs"]
#[allow(dead_code, reason = "it also serves the tests of sessions")]
mod support;
