//! What the binary protocols of u-blox and CASIC share: a message is a class, an id and a payload.

/// Declares a protocol's `Id`, with a constant for each row, its `Packet` and its framing. The module must
/// have `SYNC`, `scan`, `FRAME_OVERHEAD` and `Packet::inside`, which takes a whole frame apart.
macro_rules! id_and_packet {
    ($protocol:ident, $prefix:literal; $($name:ident = $class:literal $id:literal $text:literal;)+) => {
        /// A message's class and id.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub struct Id {
            /// The group, such as 0x05 for ACK.
            pub class: u8,
            /// The message within the group.
            pub id: u8,
        }

        impl Id {
            $(#[doc = concat!($prefix, $text, ".")] pub const $name: Self = Self { class: $class, id: $id };)+

            /// Its name in the manuals, if it is one of the constants here.
            pub const fn name(self) -> Option<&'static str> {
                match self {
                    $(Self::$name => Some($text),)+
                    _ => None,
                }
            }
        }

        /// Its name, or class and id in hexadecimal, as in `02-13`.
        impl gnss_proto::text::Describe for Id {
            fn describe(&self, out: &mut gnss_proto::text::Text<'_>) {
                match self.name() {
                    Some(name) => out.str(name),
                    None => out.hex(self.class).byte(b'-').hex(self.id),
                };
            }
        }

        gnss_proto::describe_as_display!(Id);

        /// What a frame holds.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub struct Packet<'a> {
            /// Which message it is.
            pub id: Id,
            /// What lies between the header and the checksum.
            pub payload: &'a [u8],
        }

        impl<'a> Packet<'a> {
            /// Reads the frame at the start of `bytes`, if it is whole and its checksum matches.
            pub fn parse(bytes: &'a [u8]) -> Option<Self> {
                match scan(bytes, true) {
                    $crate::shared::framer::Scan::Frame(_, length) => Self::inside(bytes.get(..length)?),
                    _ => None,
                }
            }

            /// The content of a frame that a framer has checked, if it is of this protocol.
            pub fn from_frame(frame: &$crate::shared::framer::Frame<'a>) -> Option<Self> {
                Self::inside(frame.bytes).filter(|_| frame.protocol == $crate::shared::framer::Protocol::$protocol)
            }

            /// A frame's name, if it has one, and its class and id as one number.
            pub(crate) fn name_and_number(frame: &$crate::shared::framer::Frame<'a>) -> Option<(&'a [u8], u16)> {
                let id = Self::from_frame(frame)?.id;
                Some((id.name().unwrap_or_default().as_bytes(), u16::from_be_bytes([id.class, id.id])))
            }

            /// The length of its frame.
            pub const fn frame_len(&self) -> usize {
                self.payload.len() + FRAME_OVERHEAD
            }
        }

        /// What the receiver prints: its frames between `$` sentences.
        #[derive(Clone, Copy, Debug)]
        pub struct Mixed;

        impl $crate::shared::framer::Framing for Mixed {
            fn scan(window: &[u8], seen: usize, ended: bool) -> Scan {
                let scanner = |&byte: &u8| (byte == SYNC[0]).then_some(scan as _);
                $crate::shared::sentence::Sentences::scan_with_frames(window, seen, ended, scanner)
            }
        }
    };
}
pub(super) use id_and_packet;
