//! Simulated receivers, on virtual time or a pseudo-terminal. They follow the vendors' documents,
//! not any hardware, and their times to fix are invented.
//!
//! A [`Receiver`] answers lines and prints its periodic output. A [`Wire`] joins it to a host at a
//! baud rate and adds [`Fault`]s; the caller says what time it is. A [`Pty`] runs a wire in real
//! time behind a path that opens like a serial port.
//!
//! ```
//! use gnss_proto::GpsTime;
//! use gnss_sim::{Manners, Teseo, Wire};
//!
//! let mut wire = Wire::new(Teseo::new(Manners::Quectel, GpsTime::from_week(2450, 0)), 9600);
//! wire.write(0, b"$PSTMINITTIME,20,12,2026,00,00,00\r\n");
//! assert!(wire.read(30_000).is_empty()); // the command takes 36 ms at this rate
//! assert!(wire.read(100_000).starts_with(b"$PSTMINITTIMEOK"));
//! ```

mod airoha;
mod casic;
mod engine;
mod epo;
mod fault;
mod input;
mod l76;
mod model;
mod nmea;
mod novatel;
mod orbit;
mod packed;
mod printer;
#[cfg(unix)]
mod pty;
mod random;
mod receiver;
mod sky;
mod teseo;
mod ublox;
mod unistar;
mod wire;

pub use airoha::Airoha;
pub use casic::Casic;
pub use fault::{Fault, ParseFaultError};
pub use l76::L76;
pub use model::{Device, Model, Start};
pub use novatel::Novatel;
#[cfg(unix)]
pub use pty::Pty;
pub use receiver::{Line, Output, Receiver};
pub use sky::{Observation, Sky};
pub use teseo::{Manners, Stagps, Teseo, TeseoStats};
pub use ublox::Ublox;
pub use unistar::Unistar;
pub use wire::{Wire, WireStats};

/// Every simulated receiver.
#[doc(hidden)]
pub const MODELS: &[Model] = &[
    ("teseo", 9600, |start| Teseo::started(Manners::St, start)),
    ("l89", 9600, |start| Teseo::started(Manners::Quectel, start)),
    ("mediatek", 115_200, |start| Box::new(L76::new(start.sky, start.now).with_speedup(start.speedup))),
    ("novatel", 115_200, |start| Box::new(Novatel::new(start.sky, start.now))),
    ("unistar", 115_200, |start| Box::new(Unistar::new(start.sky, start.now))),
    ("ublox", 115_200, |start| start.of(Ublox::new, Ublox::with_speedup, Ublox::with_fix)),
    ("casic", 9600, |start| start.of(Casic::new, Casic::with_speedup, Casic::with_fix)),
    ("airoha", 115_200, |start| start.of(Airoha::new, Airoha::with_speedup, Airoha::with_fix)),
    ("ublox6", 9600, |start| start.of(Ublox::generation_6, Ublox::with_speedup, Ublox::with_fix)),
];
