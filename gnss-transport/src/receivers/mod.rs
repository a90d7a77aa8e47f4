//! The families of receivers: a module for each, and the one list of them.

pub(crate) mod airoha;
pub mod casic;
mod list;
pub mod mediatek;
mod novatel;
mod nrf91;
mod probe;
pub mod teseo;
pub mod ublox;
pub mod ublox6;
mod unistar;

pub use list::AnyDialect;
pub use novatel::NovatelAlmanac;
pub use probe::Probe;
pub use unistar::UnistarOrbits;

// A row's comment also goes into the C header. New rows go last, since the order numbers the variants.
list::receivers! {
    /// ST Teseo: Quectel L89 (not R2.0), L26-DR, L26-T and L26-P, Lantronix PNT and others.
    Teseo: teseo::FAMILY,
    /// MediaTek: Quectel L76 and L96.
    Mediatek: mediatek::FAMILY,
    /// NovAtel OEM.
    Novatel: novatel::FAMILY,
    /// UniStar SF-6908A.
    Unistar: unistar::FAMILY,
    /// u-blox M8, M9, M10 and F9.
    Ublox: ublox::FAMILY,
    /// CASIC: Quectel L76K, ATGM336H and other AT6558 modules.
    Casic: casic::FAMILY,
    /// Airoha: Quectel LC76G, LC29H and L89 R2.0.
    Airoha: airoha::FAMILY,
    /// u-blox 6 and 7, such as the NEO-6M and NEO-7M.
    Ublox6: ublox6::FAMILY,
    /// Nordic nRF91. It has no session: a plan or a published file is its assistance.
    Nrf91: nrf91::FAMILY,
}
