//! The [`Target`](super::Target) of each kind of receiver.

mod casic;
mod epo;
mod teseo;
mod ublox;
mod ublox6;

pub use casic::Casic;
pub use epo::{Airoha, Mediatek};
pub use teseo::Teseo;
pub use ublox::Ublox;
pub use ublox6::Ublox6;
