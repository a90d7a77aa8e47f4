//! Assisting a MediaTek or Airoha receiver: the time, the position, and a set of EPO records.
//!
//! The two differ only in their sentences. Nothing here needs a heap.
//!
//! ```no_run
//! use gnss_codec::{epo, mediatek};
//! use gnss_proto::{GpsTime, text::Text};
//! use gnss_transport::LineOptions;
//! use gnss_transport::epo::{EpoLine, Inject};
//! use gnss_transport::inject::{Clock, MessageSlot, Options};
//!
//! # let (file, now): (&[u8], _) = (&[], GpsTime::from_week(2450, 0));
//! let mut buffers = [[0; epo::MAX_SENTENCE_LEN]; 32];
//! let (mut slots, mut count) = ([MessageSlot::new(&[]); 32], 0);
//! for (record, buffer) in epo::set_at(file, now)?.zip(&mut buffers) {
//!     let mut sentence = Text::new(buffer);
//!     mediatek::write_epo(&record, &mut sentence);
//!     let length = sentence.needed();
//!     slots[count] = MessageSlot::new(&buffer[..length]);
//!     count += 1;
//! }
//! let mut inject = Inject::mediatek(&mut slots[..count], &Options::default(), Clock::new(now, 0));
//! let mut line = EpoLine::new(LineOptions::new(Some(9600)));
//! // The loop is that of `gnss_transport::inject`.
//! line.poll(&mut inject, 0, &mut |_event| {});
//! # Ok::<(), epo::Unusable>(())
//! ```

use gnss_codec::epo::MAX_SENTENCE_LEN;
use gnss_codec::sentence::Sentences;

use crate::receivers::{airoha, mediatek};
use crate::shared::acknowledged::{self, MessageSlot, wraps_injection};
use crate::shared::line::Line;
use crate::shared::options::{Clock, Options};

/// A line that can write an EPO sentence, which is longer than a plain [`Line`] allows.
pub type EpoLine = Line<Sentences, 256, MAX_SENTENCE_LEN>;

/// Sends the time, the position, and then EPO records. Each follows the answer to the last, unless answers are late.
///
/// A record that the receiver acknowledges is [accepted](crate::inject::Outcome::Accepted). It is
/// never verified, since no command is known that reads one back.
#[derive(Debug)]
pub struct Inject<'a, 'm>(acknowledged::Inject<'a, 'm>);

impl<'a, 'm> Inject<'a, 'm> {
    /// For a MediaTek receiver. Each slot holds one `$PMTK721`, from [`gnss_codec::mediatek::write_epo`].
    pub fn mediatek(slots: &'a mut [MessageSlot<'m>], options: &Options, clock: Clock) -> Self {
        Self(acknowledged::Inject::new(&mediatek::QUIRKS, slots, options, clock))
    }

    /// For an Airoha receiver. Each slot holds one `$PAIR471`, from [`gnss_codec::airoha::write_epo`].
    pub fn airoha(slots: &'a mut [MessageSlot<'m>], options: &Options, clock: Clock) -> Self {
        Self(acknowledged::Inject::new(&airoha::QUIRKS, slots, options, clock))
    }
}

wraps_injection!(Inject<'a, 'm>);
