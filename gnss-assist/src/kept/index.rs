//! The small file beside a kept download: its checksum, its dates, and what a conditional request needs.

use gnss_proto::GpsTime;
use serde_json::{Value, json};

use super::memory::time_in;

const VERSION: u64 = 1;

/// A server's names for one version of a file.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Validators {
    pub(crate) etag: Option<String>,
    pub(crate) modified: Option<String>,
}

impl Validators {
    /// Leaves out what could not stand in a request's header.
    pub(crate) fn new(etag: Option<&str>, modified: Option<&str>) -> Self {
        let is_sound = |text: &&str| text.len() <= 256 && text.bytes().all(|byte| (b' '..=b'~').contains(&byte));
        Self { etag: etag.filter(is_sound).map(Into::into), modified: modified.filter(is_sound).map(Into::into) }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.etag.is_none() && self.modified.is_none()
    }
}

/// Describes one download.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Entry {
    pub(crate) checksum: String,
    /// The checksum of its address, with the date filled in. The address itself may hold a secret.
    pub(crate) address: String,
    pub(crate) validators: Validators,
    /// When it was downloaded. That completes its short dates, however much later it is read.
    pub(crate) received: Option<GpsTime>,
    pub(crate) checked: Option<Check>,
}

/// When its server last gave this content, or said that it had not changed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Check {
    pub(crate) time: GpsTime,
    /// `None` if this machine's clock was wrong then.
    pub(crate) boot_id: Option<String>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Index {
    pub(super) entries: Vec<Entry>,
    /// From when and until when the server is left alone.
    pub(super) pause: Option<(GpsTime, GpsTime)>,
}

/// `None` if it is damaged. A later version has nothing that this release can use.
pub(super) fn parse(bytes: &[u8]) -> Option<Index> {
    let index: Value = serde_json::from_slice(bytes).ok()?;
    if index["version"].as_u64()? > VERSION {
        return Some(Index::default());
    }
    let entry = |entry: &Value| {
        Some(Entry {
            checksum: entry["checksum"].as_str()?.into(),
            address: entry["address"].as_str()?.into(),
            validators: Validators::new(entry["etag"].as_str(), entry["modified"].as_str()),
            received: time_in(&entry["received_gps_time_s"]),
            checked: time_in(&entry["checked_gps_time_s"])
                .map(|time| Check { time, boot_id: entry["checked_boot_id"].as_str().map(Into::into) }),
        })
    };
    let pause = time_in(&index["pause_gps_time_s"][0]).zip(time_in(&index["pause_gps_time_s"][1]));
    Some(Index { entries: index["downloads"].as_array()?.iter().map(entry).collect::<Option<_>>()?, pause })
}

pub(super) fn to_text(Index { entries, pause }: &Index) -> String {
    let entry = |Entry { checksum, address, validators, received, checked }: &Entry| {
        json!({
            "checksum": checksum,
            "address": address,
            "etag": validators.etag,
            "modified": validators.modified,
            "received_gps_time_s": received.map(GpsTime::seconds),
            "checked_gps_time_s": checked.as_ref().map(|check| check.time.seconds()),
            "checked_boot_id": checked.as_ref().map(|check| &check.boot_id),
        })
    };
    let (downloads, pause): (Value, _) =
        (entries.iter().map(entry).collect(), pause.map(|(from, until)| [from.seconds(), until.seconds()]));
    format!("{}\n", json!({"version": VERSION, "downloads": downloads, "pause_gps_time_s": pause}))
}
