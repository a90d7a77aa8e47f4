//! The families that can be saved. Each is reached only through its own pointers, so a program links
//! the one that it names.

use gnss_codec::bundle::SnapshotWriter;
use gnss_codec::framer::Frame;
use gnss_codec::sentence::Sentence;
use gnss_codec::teseo::Packed;
use gnss_proto::GpsTime;

use crate::receivers::teseo::Ids;
use crate::receivers::{teseo, ublox};
use crate::sender;
use crate::shared::procedure::Logic;
use crate::shared::traffic::Frames;

/// A Teseo's ephemerides and almanacs.
pub static TESEO: Family = Family {
    name: sender::TESEO.padded_name,
    frames: sender::TESEO.frames,
    starts_over: false,
    new: || Dump::Teseo(teseo::Dump::new()),
    find: |dump| if let Dump::Teseo(dump) = dump { Some(dump) } else { None },
    add: add_packed,
};

/// A u-blox's database, which only the same receiver can read.
pub static UBLOX: Family = Family {
    name: sender::UBLOX.padded_name,
    frames: sender::UBLOX.frames,
    starts_over: true,
    new: || Dump::Ublox(ublox::Dump::new()),
    find: |dump| if let Dump::Ublox(dump) = dump { Some(dump) } else { None },
    add: |frame, _, _, writer, sink| {
        writer.add_message(frame.bytes, sink);
        Added::Written
    },
};

/// A kind of receiver, for a [`Saver`](super::Saver).
#[derive(Debug)]
pub struct Family {
    pub(super) name: [u8; 8],
    pub(super) frames: Frames,
    /// A dump that is asked for again replaces the last, since its entries cannot be told apart.
    pub(super) starts_over: bool,
    pub(super) new: fn() -> Dump,
    pub(super) find: fn(&mut Dump) -> Option<&mut dyn Logic>,
    pub(super) add: Add,
}

/// Writes the record in a frame of the dump. It is given the time, and the ids so far of each kind.
type Add = fn(&Frame<'_>, GpsTime, &mut [Ids; 2], &mut SnapshotWriter, &mut dyn FnMut(&[u8])) -> Added;

#[derive(Debug)]
pub(super) enum Dump {
    Teseo(teseo::Dump),
    Ublox(ublox::Dump),
}

pub(super) enum Added {
    Written,
    /// It was written before.
    Repeated,
    /// It is stale or impossible, or the sender could not send it back.
    Skipped,
}

/// A dump that is asked for again repeats its records. Each has a checksum, so the first copy will do.
fn add_packed(
    frame: &Frame<'_>,
    now: GpsTime,
    ids: &mut [Ids; 2],
    writer: &mut SnapshotWriter,
    sink: &mut dyn FnMut(&[u8]),
) -> Added {
    let Some(packed) = &Sentence::from_frame(frame).as_ref().and_then(Packed::parse_quietly) else {
        return Added::Skipped;
    };
    if !ids[packed.kind() as usize].insert(packed.id()) {
        return Added::Repeated;
    }
    let Some((life_s, is_predicted)) = teseo::judge::remaining_life(packed, now) else { return Added::Skipped };
    writer.add_packed(&packed.raw(), is_predicted, life_s, sink);
    Added::Written
}
