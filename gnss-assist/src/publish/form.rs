//! The file of one slot: a bundle, or the receiver's own format if its firmware needs no code of ours.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use gnss_codec::assistance::{Assistance, Target};
use gnss_codec::bundle::{self, Name, SLOT_S};
use gnss_proto::select::{Omitted, window_s};
use gnss_proto::{GpsTime, LeapSeconds, Systems};

use super::Content;

/// More than any file in a receiver's own format has.
const MAX_OWN_LEN: u64 = 64 << 10;

#[derive(Clone, Copy)]
pub(super) struct Form<'a> {
    pub(super) receiver: &'static str,
    pub(super) target: &'a dyn Target,
}

impl Form<'_> {
    pub(super) fn name(self, unix_s: u32) -> Name<'static> {
        let name = Name::new(self.receiver, unix_s);
        self.target.own_file().map_or(name, |own| name.with_extension(own.extension))
    }

    /// `None` if there is nothing to send.
    pub(super) fn write(self, name: Name<'_>, assistance: &Assistance) -> Option<Vec<u8>> {
        if self.target.own_file().is_none() {
            return bundle::write(name, self.target, assistance);
        }
        // Such a file cannot say when each record may be used, so each must be valid for the whole slot.
        let half_s = i64::from(SLOT_S / 2);
        let mut selection = assistance.select_at(start_of(name, &assistance.criteria().leap).plus_seconds(half_s));
        selection.omit(|one| {
            let (min_s, max_s) = window_s(one.record());
            match one.age_s {
                _ if one.omitted.is_some() => None,
                age_s if age_s + half_s > max_s => Some(Omitted::Stale { age_s: age_s + half_s }),
                age_s if age_s - half_s < min_s => Some(Omitted::Early { ahead_s: half_s - age_s }),
                _ => None,
            }
        });
        self.target.encode(assistance, selection).messages.pop().map(|message| message.bytes)
    }

    /// Nothing, if `bytes` are no sound file of this form.
    pub(super) fn content(self, name: Name<'_>, bytes: &[u8], systems: Systems) -> Content {
        let Some(own) = self.target.own_file() else { return Content::of(bytes, systems) };
        let records = (own.records)(bytes, start_of(name, &LeapSeconds::BUILT_IN));
        records.map_or_else(Content::default, |records| Content::of_records(&records, bytes.len(), systems))
    }

    /// Whether the file begins as a bundle does, or is one whole file in the receiver's own format.
    pub(super) fn is_ours(self, path: &Path) -> bool {
        let (own, mut bytes) = (self.target.own_file(), Vec::new());
        let length = if own.is_some() { MAX_OWN_LEN } else { bundle::MAGIC.len() as u64 };
        File::open(path).and_then(|file| file.take(length).read_to_end(&mut bytes)).is_ok()
            && own.map_or(bytes == bundle::MAGIC, |own| (own.records)(&bytes, GpsTime::default()).is_some())
    }
}

fn start_of(name: Name<'_>, leap: &LeapSeconds) -> GpsTime {
    GpsTime::from_unix_micros(i64::from(name.slot_s()) * 1_000_000, leap)
}
