//! What receivers and file formats have in common. Nothing here imports any one of them.

pub(crate) mod bits;
pub(crate) mod byte_layout;
pub(crate) mod calendar;
pub(crate) mod content;
pub mod epo;
pub mod framer;
pub(crate) mod little_endian;
pub(crate) mod number;
pub mod sentence;

/// The bytes of one message, as `write` writes it. No assistance message is longer than a sentence can be.
#[cfg(feature = "std")]
pub(crate) fn written(write: impl FnOnce(&mut gnss_proto::text::Text<'_>)) -> Vec<u8> {
    let mut buffer = [0; sentence::MAX_LEN];
    let mut text = gnss_proto::text::Text::new(&mut buffer);
    write(&mut text);
    text.written().to_vec()
}
