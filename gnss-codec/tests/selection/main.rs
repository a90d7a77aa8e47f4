//! False and doubtful records, on real days. docs/evidence.md explains the sweep.

mod almanacs;
mod day;
mod faults;
mod field_cases;
mod judge;
mod released;
mod sweep;

use std::collections::BTreeMap;
use std::ops::ControlFlow;

use gnss_codec::assistance::{Assistance, Entry};
use gnss_codec::source::{self, Item, Options};
use gnss_proto::select::{Criteria, Omitted};
use gnss_proto::{GpsTime, LeapSeconds, Record, Sat};

const LEAP: &LeapSeconds = &LeapSeconds::BUILT_IN;
const HOUR_S: i64 = 3600;

/// For each satellite, the best record and why it is left out.
type Decisions = BTreeMap<Sat, (Record, Option<Omitted>)>;

fn read(bytes: &[u8], at: GpsTime) -> Vec<Record> {
    let mut records = Vec::new();
    let _ = source::read(bytes, &Options::new(at), |item| {
        if let Item::Record(entry) = item {
            records.push(*entry.record());
        }
        ControlFlow::Continue(())
    });
    records
}

/// A record that only lacks an id in a Teseo has passed the selection, and counts as sent.
fn decide(records: impl IntoIterator<Item = impl Into<Entry>>, at: GpsTime) -> Decisions {
    let mut set = Assistance::new(Criteria::new(at));
    records.into_iter().for_each(|record| set.add(record));
    decisions(&set, at)
}

fn decisions(set: &Assistance, at: GpsTime) -> Decisions {
    let is_selection = |reason: &Omitted| !matches!(reason, Omitted::NoReceiverId | Omitted::ReceiverIdTaken);
    let plan = set.plan_at(at);
    plan.choices()
        .iter()
        .map(|choice| (choice.record.sat(), (choice.record, choice.outcome.err().filter(is_selection))))
        .collect()
}

fn sent(decisions: &Decisions, sat: Sat) -> Option<Record> {
    decisions.get(&sat).filter(|(_, reason)| reason.is_none()).map(|(record, _)| *record)
}

/// Whether to try every half hour and every seed. CI asks for that, and a release build is fast enough for it.
fn is_thorough() -> bool {
    !cfg!(debug_assertions) || std::env::var_os("AGNSS_THOROUGH").is_some()
}
