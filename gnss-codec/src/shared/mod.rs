//! What receivers and file formats have in common. Nothing here imports any one of them.

pub(crate) mod bit_layout;
pub(crate) mod bits;
pub(crate) mod byte_layout;
pub(crate) mod calendar;
pub(crate) mod content;
pub mod epo;
pub mod framer;
pub(crate) mod little_endian;
pub(crate) mod lnav;
pub(crate) mod number;
pub mod sentence;

/// The bytes that `write` writes. It is called twice: to measure them, and to fill them in.
#[cfg(feature = "std")]
pub fn written(write: impl Fn(&mut gnss_proto::text::Text<'_>)) -> Vec<u8> {
    let mut measure = gnss_proto::text::Text::new(&mut []);
    write(&mut measure);
    let mut bytes = vec![0; measure.needed()];
    write(&mut gnss_proto::text::Text::new(&mut bytes));
    bytes
}
