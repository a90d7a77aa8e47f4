//! The UBX frame: `B5 62`, class, id, a 16-bit length, the payload and two checksum bytes.

use gnss_proto::text::Text;

use crate::receivers::packet::id_and_packet;
use crate::shared::framer::{Fault, FrameFormat, Header, Protocol, Scan};

/// The two bytes that begin a frame.
pub const SYNC: [u8; 2] = [0xB5, 0x62];
/// The bytes of a frame that are not payload.
pub const FRAME_OVERHEAD: usize = 8;
/// The longest message, RXM-RAWX of 255 signals, has 8176 bytes.
const MAX_PAYLOAD_LEN: usize = 8176;

pub(crate) const FRAMES: FrameFormat = FrameFormat {
    first_bytes: &[SYNC[0]],
    header: |bytes| match *bytes {
        [0xB5, 0x62, _, _, low, high] => Some(Header::stating(low, high, FRAME_OVERHEAD)),
        [0xB5, 0x62, ..] => Some(Header::Synced),
        _ => (bytes == [0xB5]).then_some(Header::PartOfSync),
    },
    ends_text: |bytes| matches!(bytes, [0xB5, 0x62, ..=0x13, ..]),
};

id_and_packet! {
    Ublox, "UBX-";
    NAV_ORB = 0x01 0x34 "NAV-ORB";
    ACK_NAK = 0x05 0x00 "ACK-NAK";
    ACK_ACK = 0x05 0x01 "ACK-ACK";
    CFG_RST = 0x06 0x04 "CFG-RST";
    CFG_NAVX5 = 0x06 0x23 "CFG-NAVX5";
    CFG_VALSET = 0x06 0x8A "CFG-VALSET";
    CFG_VALGET = 0x06 0x8B "CFG-VALGET";
    MON_VER = 0x0A 0x04 "MON-VER";
    MGA_GPS = 0x13 0x00 "MGA-GPS";
    MGA_GAL = 0x13 0x02 "MGA-GAL";
    MGA_BDS = 0x13 0x03 "MGA-BDS";
    MGA_QZSS = 0x13 0x05 "MGA-QZSS";
    MGA_GLO = 0x13 0x06 "MGA-GLO";
    MGA_ANO = 0x13 0x20 "MGA-ANO";
    MGA_INI = 0x13 0x40 "MGA-INI";
    MGA_ACK = 0x13 0x60 "MGA-ACK";
    MGA_DBD = 0x13 0x80 "MGA-DBD";
}

impl<'a> Packet<'a> {
    /// Takes a whole frame apart, and checks nothing.
    #[doc(hidden)]
    pub fn inside(frame: &'a [u8]) -> Option<Self> {
        let [_, _, class, id, _, _, ref payload @ .., _, _] = *frame else { return None };
        Some(Self { id: Id { class, id }, payload })
    }

    /// Appends its frame. The payload must be shorter than 64 KiB.
    pub fn write(&self, out: &mut Text<'_>) {
        let [low, high] = (self.payload.len() as u16).to_le_bytes();
        let header = [self.id.class, self.id.id, low, high];
        let checked = || header.iter().chain(self.payload);
        for &byte in SYNC.iter().chain(checked()).chain(&checksum(checked())) {
            out.byte(byte);
        }
    }
}

/// The 8-bit Fletcher sum, from the class to the end of the payload.
fn checksum<'a>(bytes: impl IntoIterator<Item = &'a u8>) -> [u8; 2] {
    bytes.into_iter().fold([0, 0], |[a, b]: [u8; 2], &byte| {
        let a = a.wrapping_add(byte);
        [a, b.wrapping_add(a)]
    })
}

/// Whether u-blox uses this class. Chance gives the sync bytes once in 65,536, so only such a
/// frame is waited for, or counts as damage.
const fn is_class_in_use(class: u8) -> bool {
    matches!(class, 0x01..=0x06 | 0x09..=0x0D | 0x10 | 0x13 | 0x21 | 0x27..=0x29)
}

/// A damaged length would hold up all that follows until so many bytes had come. So the replies
/// that an injection waits for have limits of their own.
const fn max_payload_len(id: Id) -> usize {
    match id {
        Id::ACK_ACK | Id::ACK_NAK | Id::MGA_ACK => 8,
        Id::CFG_NAVX5 => 44,
        Id::MGA_DBD | Id::MON_VER | Id::CFG_VALGET => 1000,
        Id::NAV_ORB => 8 + 255 * 6,
        _ => MAX_PAYLOAD_LEN,
    }
}

/// Looks for a frame at the start of `window`. With `last`, the window cannot grow.
pub fn scan(window: &[u8], last: bool) -> Scan {
    let length = match *window {
        [0xB5, 0x62, class, _, low, high, ..] if is_class_in_use(class) => usize::from(u16::from_le_bytes([low, high])),
        [0xB5, 0x62, class, ..] if is_class_in_use(class) => return Scan::Incomplete(Protocol::Ublox),
        [0xB5] | [0xB5, 0x62] if !last => return Scan::Incomplete(Protocol::Ublox),
        _ => return Scan::Noise(1),
    };
    match window.get(..length + FRAME_OVERHEAD) {
        _ if length > max_payload_len(Id { class: window[2], id: window[3] }) => {
            Scan::Damaged(Protocol::Ublox, Fault::TooLong, 1)
        }
        Some(frame @ [_, _, checked @ .., a, b]) if checksum(checked) == [*a, *b] => {
            Scan::Frame(Protocol::Ublox, frame.len())
        }
        Some(_) => Scan::Damaged(Protocol::Ublox, Fault::Checksum, 1),
        None => Scan::Incomplete(Protocol::Ublox),
    }
}
