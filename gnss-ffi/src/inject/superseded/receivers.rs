//! The Rust constants of the receivers that were released with one. The C header's constants, and the
//! numbers of later receivers, come from the list of receivers.

use gnss_transport::Receiver;

use crate::inject::agnss_receiver;

/// ST Teseo.
pub const AGNSS_RECEIVER_TESEO: agnss_receiver = Receiver::Teseo.number();
/// MediaTek.
pub const AGNSS_RECEIVER_MEDIATEK: agnss_receiver = Receiver::Mediatek.number();
/// NovAtel.
pub const AGNSS_RECEIVER_NOVATEL: agnss_receiver = Receiver::Novatel.number();
/// UniStar.
pub const AGNSS_RECEIVER_UNISTAR: agnss_receiver = Receiver::Unistar.number();
/// u-blox.
pub const AGNSS_RECEIVER_UBLOX: agnss_receiver = Receiver::Ublox.number();
/// CASIC.
pub const AGNSS_RECEIVER_CASIC: agnss_receiver = Receiver::Casic.number();
/// Airoha.
pub const AGNSS_RECEIVER_AIROHA: agnss_receiver = Receiver::Airoha.number();
