//! Reading the receivers whose messages a line cannot frame.

use gnss_codec::decoder::{Decoder, Message, Problem};
use gnss_codec::framer::Protocol;

/// Gives `each` the messages that `bytes` complete, and their problems, if `is_wanted` holds for their protocol.
pub(crate) fn decode(
    decoder: &mut Decoder,
    mut bytes: &[u8],
    is_wanted: fn(Protocol) -> bool,
    mut each: impl FnMut(Result<&Message<'_>, &Problem>),
) {
    while !bytes.is_empty() {
        bytes = &bytes[decoder.push(bytes)..];
        while let Some(outcome) = decoder.poll() {
            if is_wanted(outcome.as_ref().map_or_else(|problem| problem.protocol, |message| message.frame.protocol)) {
                #[cfg(feature = "std")]
                if let Some(message) = outcome.as_ref().ok().filter(|message| !message.frame.bytes.is_empty()) {
                    log::trace!("< {}", gnss_proto::text::Escaped(message.frame.bytes));
                }
                each(outcome.as_ref());
            }
        }
    }
}
