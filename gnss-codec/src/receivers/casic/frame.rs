//! The CASIC frame: `BA CE`, a 16-bit length, class, id, a payload of 32-bit words and their sum.

use gnss_proto::text::Text;

use crate::receivers::packet::id_and_packet;
use crate::shared::framer::{Fault, FrameFormat, Header, Protocol, Scan};

/// The two bytes that begin a frame.
pub const SYNC: [u8; 2] = [0xBA, 0xCE];
/// The bytes of a frame that are not payload.
pub const FRAME_OVERHEAD: usize = 10;
const MAX_PAYLOAD_LEN: usize = 2048;
/// Chance gives the sync bytes once in 65,536, so a frame of a higher class is taken for noise.
const LAST_CLASS: u8 = 0x14;

pub(crate) const FRAMES: FrameFormat = FrameFormat {
    first_bytes: &[SYNC[0]],
    header: |bytes| match *bytes {
        [0xBA, 0xCE, low, high] => Some(Header::stating(low, high, FRAME_OVERHEAD)),
        [0xBA, 0xCE, ..] => Some(Header::Synced),
        _ => (bytes == [0xBA]).then_some(Header::PartOfSync),
    },
    ends_text: |bytes| matches!(bytes, [0xBA, 0xCE, _, 0, ..]),
};

id_and_packet! {
    Casic, "";
    ACK_NACK = 0x05 0x00 "ACK-NACK";
    ACK_ACK = 0x05 0x01 "ACK-ACK";
    MSG_BDSUTC = 0x08 0x00 "MSG-BDSUTC";
    MSG_BDSION = 0x08 0x01 "MSG-BDSION";
    MSG_BDSEPH = 0x08 0x02 "MSG-BDSEPH";
    MSG_GPSUTC = 0x08 0x05 "MSG-GPSUTC";
    MSG_GPSION = 0x08 0x06 "MSG-GPSION";
    MSG_GPSEPH = 0x08 0x07 "MSG-GPSEPH";
    AID_INI = 0x0B 0x01 "AID-INI";
}

impl Id {
    /// The bytes of its payload, if it is one of the constants here.
    pub(super) const fn payload_len(self) -> Option<usize> {
        Some(match self {
            Self::ACK_NACK | Self::ACK_ACK => 4,
            Self::MSG_BDSION | Self::MSG_GPSION => 16,
            Self::MSG_BDSUTC | Self::MSG_GPSUTC => 20,
            Self::AID_INI => 56,
            Self::MSG_GPSEPH => 72,
            Self::MSG_BDSEPH => 92,
            _ => return None,
        })
    }
}

impl<'a> Packet<'a> {
    pub(crate) fn inside(frame: &'a [u8]) -> Option<Self> {
        let [_, _, _, _, class, id, ref payload @ .., _, _, _, _] = *frame else { return None };
        Some(Self { id: Id { class, id }, payload })
    }

    /// Appends its frame. The payload must be whole 32-bit words, and 2 KiB at most.
    pub fn write(&self, out: &mut Text<'_>) {
        let [low, high] = (self.payload.len() as u16).to_le_bytes();
        let header = [low, high, self.id.class, self.id.id];
        let checksum = word_sum(&header).wrapping_add(word_sum(self.payload)).to_le_bytes();
        for &byte in SYNC.iter().chain(&header).chain(self.payload).chain(&checksum) {
            out.byte(byte);
        }
    }
}

/// The sum of little-endian 32-bit words. Both the frame's checksum and the inner one are such sums.
pub(super) fn word_sum(bytes: &[u8]) -> u32 {
    let words = bytes.chunks_exact(4).map(|word| u32::from_le_bytes([word[0], word[1], word[2], word[3]]));
    words.fold(0, u32::wrapping_add)
}

/// Looks for a frame at the start of `window`. With `last`, the window cannot grow.
pub fn scan(window: &[u8], last: bool) -> Scan {
    let (length, class) = match *window {
        [0xBA, 0xCE, low, high, class @ 1..=LAST_CLASS, ..] => (usize::from(u16::from_le_bytes([low, high])), class),
        [0xBA] if !last => return Scan::Incomplete(Protocol::Casic),
        [0xBA, 0xCE, ref rest @ ..] if rest.len() < 3 && !last => return Scan::Incomplete(Protocol::Casic),
        _ => return Scan::Noise(1),
    };
    // A damaged length would hold up all that follows until so many bytes had come. So the replies
    // that an injection waits for have a limit of their own.
    let max_length = if class == Id::ACK_ACK.class { 4 } else { MAX_PAYLOAD_LEN };
    match window.get(..length + FRAME_OVERHEAD) {
        _ if length > max_length => Scan::Damaged(Protocol::Casic, Fault::TooLong, 1),
        Some(frame @ [_, _, checked @ .., a, b, c, d])
            if length % 4 == 0 && word_sum(checked).to_le_bytes() == [*a, *b, *c, *d] =>
        {
            Scan::Frame(Protocol::Casic, frame.len())
        }
        Some(_) => Scan::Damaged(Protocol::Casic, Fault::Checksum, 1),
        None => Scan::Incomplete(Protocol::Casic),
    }
}
