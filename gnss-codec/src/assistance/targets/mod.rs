//! The [`Target`](super::Target) of each kind of receiver.

mod casic;
mod epo;
mod nrf91;
mod teseo;
mod ublox;
mod ublox6;

pub use casic::Casic;
pub use epo::{Airoha, Mediatek};
pub use nrf91::Nrf91;
pub use teseo::Teseo;
pub use ublox::Ublox;
pub use ublox6::Ublox6;
