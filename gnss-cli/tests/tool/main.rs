//! The `agnss` binary, run as a user runs it. Servers and receivers are the tests' own, on loopback
//! and on pseudo-terminals.

mod backup;
mod casic;
#[cfg(feature = "network")]
mod clocks;
#[cfg(all(feature = "network", target_os = "linux"))]
mod daemon;
mod documents;
#[cfg(feature = "network")]
mod download;
mod epo;
mod fixes;
#[cfg(feature = "network")]
mod https;
mod inject;
#[cfg(target_os = "linux")]
mod links;
mod mediatek;
mod nrf91;
#[cfg(feature = "network")]
mod ntrip;
#[cfg(feature = "network")]
mod online;
mod prediction;
mod procedures;
mod publish;
mod released;
#[cfg(feature = "network")]
mod server;
mod sky;
mod sky_check;
mod sources;
#[cfg(all(feature = "network", target_os = "linux"))]
mod state;
mod support;
mod troubled;
mod ublox;
#[cfg(all(feature = "network", target_os = "linux"))]
mod units;
#[cfg(all(feature = "network", target_os = "linux"))]
mod witnesses;
