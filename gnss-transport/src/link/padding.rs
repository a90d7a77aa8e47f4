//! The 0xFF that a receiver on I2C gives when it has nothing to send.
//!
//! It may turn up in the middle of a sentence. In a binary frame 0xFF is data, so the filter follows
//! each frame by the length in its header. It checks no checksum and holds no byte back.

use gnss_codec::frame_header;
use gnss_codec::framer::Header;

pub(super) const PADDING: u8 = 0xFF;
/// A header that claims more is taken for noise, which bounds the harm of a false one.
const MAX_FRAME_LEN: usize = 8192;
/// Every protocol states a frame's length within so many bytes.
const MAX_HEADER_LEN: usize = 10;

/// Which 0xFF bytes are removed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scope {
    /// For a link that is known to be I2C.
    OutsideFrames,
    /// For a link that may as well be a serial line, with a binary protocol that we do not know.
    InsideSentences,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum State {
    /// Before the first byte, which may be from the middle of a message.
    Start,
    BetweenMessages,
    Sentence,
    /// In bytes of no known kind, until a line or a frame begins.
    Noise,
    /// So many bytes of what may be a header have come.
    Header(usize),
    /// So many bytes of a frame are still to come.
    Body(usize),
}

#[derive(Clone, Debug)]
pub(crate) struct PaddingFilter {
    scope: Scope,
    state: State,
    header: [u8; MAX_HEADER_LEN],
}

impl PaddingFilter {
    pub(crate) fn new(scope: Scope) -> Self {
        Self { scope, state: State::Start, header: [0; MAX_HEADER_LEN] }
    }

    /// Removes the padding from the stream's next bytes. Returns how many are left, at the front.
    pub(crate) fn apply(&mut self, bytes: &mut [u8]) -> usize {
        let mut kept = 0;
        for at in 0..bytes.len() {
            if self.keeps(bytes[at]) {
                bytes[kept] = bytes[at];
                kept += 1;
            }
        }
        kept
    }

    fn keeps(&mut self, byte: u8) -> bool {
        let in_frame = match self.state {
            State::Header(count) => frame_header(&self.header[..count]) == Some(Header::Synced),
            state => matches!(state, State::Body(_)),
        };
        if byte == PADDING && !in_frame {
            if self.state == State::Start {
                self.state = State::BetweenMessages;
            }
            return self.scope == Scope::InsideSentences && self.state != State::Sentence;
        }
        self.state = match self.state {
            State::Body(1) => State::BetweenMessages,
            State::Body(left) => State::Body(left - 1),
            State::Header(count) => self.add_to_header(count, byte).unwrap_or_else(|| self.outside_frame(byte)),
            _ => self.outside_frame(byte),
        };
        true
    }

    fn outside_frame(&mut self, byte: u8) -> State {
        match (self.state, byte) {
            (_, b'\r' | b'\n') => State::BetweenMessages,
            (State::Start | State::BetweenMessages, b'$') | (State::Sentence, b' '..=b'~') => State::Sentence,
            // A header that begins as plain text counts only where a message can begin.
            (State::BetweenMessages, _) | (_, 0x80..) => self.add_to_header(0, byte).unwrap_or(State::Noise),
            _ => State::Noise,
        }
    }

    /// `None` if this is no frame after all.
    fn add_to_header(&mut self, count: usize, byte: u8) -> Option<State> {
        *self.header.get_mut(count)? = byte;
        let count = count + 1;
        match frame_header(&self.header[..count])? {
            Header::PartOfSync | Header::Synced => Some(State::Header(count)),
            Header::Length(length) if length == count => Some(State::BetweenMessages),
            Header::Length(length) if (count..=MAX_FRAME_LEN).contains(&length) => Some(State::Body(length - count)),
            Header::Length(_) => None,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn filtered(bytes: &[u8], chunk_len: usize) -> Vec<u8> {
        crate::link::fuzzing::remove_padding(bytes.chunks(chunk_len), false)
    }

    /// The checksums are 0xFF too, since a frame's last byte is the easiest to lose.
    fn frames() -> Vec<Vec<u8>> {
        let frame = |header: &[u8], rest: usize| [header, &vec![PADDING; rest]].concat();
        vec![
            frame(b"\xB5\x62\xFF\xFF\xFF\x01", 0x1FF + 2),
            frame(b"\xB5\x62\x0A\x04\x00\x00", 2),
            frame(b"\xBA\xCE\x04\x00\x05\x01", 4 + 4),
            frame(b"\xD3\x00\xFF", 255 + 3),
            frame(b"\xAA\x44\x12\x1C\xFF\x00\x00\xFF\x08\x00", 18 + 8 + 4),
            frame(b"\xAA\x44\x13\xFF", 8 + 255 + 4),
            frame(b"GE01A", 0x1A),
        ]
    }

    #[test]
    fn padding_is_dropped_in_a_sentence_and_kept_in_each_kind_of_frame() {
        for frame in frames() {
            let given =
                [b"\xFF$GP\xFF\xFFRMC,1*\xFF00\r\xFF\n\xFF", &frame[..], b"\xFF", &frame, b"\xFF$A\xFFB"].concat();
            let expected = [b"$GPRMC,1*00\r\n", &frame[..], &frame, b"$AB"].concat();
            for chunk_len in [1, 5, 32] {
                assert_eq!(filtered(&given, chunk_len), expected, "{:x?}", &frame[..3]);
            }
        }
    }

    #[test]
    fn a_frame_is_found_after_a_cut_sentence_or_a_false_start() {
        for start in [&b"$GPRM"[..], b"\xB5", b"\xAA\x44", b"\r\nGE0"] {
            let given = [start, &frames()[0]].concat();
            assert_eq!(filtered(&given, 32), given);
        }
    }

    #[test]
    fn the_end_of_a_sentence_and_an_absurd_length_begin_no_frame() {
        assert_eq!(filtered(b"12351\xFF9.000*00\r\n", 32), b"123519.000*00\r\n");
        assert_eq!(filtered(b"\xB5\x62\x01\x01\x00\xF0\xFF$A\xFFB", 32), b"\xB5\x62\x01\x01\x00\xF0$AB");
    }
}
