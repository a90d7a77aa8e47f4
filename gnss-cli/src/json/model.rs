//! Records, decisions and measurements, whatever their dialect.

use gnss_codec::assistance::{Decision, Entry};
use gnss_proto::record::Field;
use gnss_proto::{Epoch, LeapSeconds, Measurement, Record};
use serde_json::{Value, json};

use super::{join, present, seconds_of_week, text};

fn heading(record: &Record, leap: &LeapSeconds) -> Value {
    let epoch = record.epoch(leap).to_utc(leap);
    json!({"type": record.kind().name(), "sat": record.sat().to_string(), "epoch": epoch.to_string()})
}

pub(crate) fn entry(entry: &Entry, leap: &LeapSeconds) -> Value {
    let record = entry.record();
    let si =
        |field: &Field, value: i64| if field.is_count() { json!(value) } else { json!(value as f64 * field.scale()) };
    let mut line = join(
        heading(record, leap),
        json!({
            "healthy": record.is_healthy(),
            "invalid": text(record.validate().err()),
            "receiver_id": entry.packed().map(|packed| packed.id()),
            "glonass_signs": entry.packed().and_then(|packed| packed.glonass_signs()).map(|signs| signs.name()),
            "predicted": entry.is_predicted().then_some(true),
        }),
    );
    line["si"] = record.values().map(|(field, value)| (field.name(), si(field, value))).collect();
    line["raw"] = record.values().map(|(field, value)| (field.name(), value)).collect();
    line
}

pub(crate) fn decision(decision: &Decision, leap: &LeapSeconds) -> Value {
    let rounded = |value: f64| (value * 100.0).round() / 100.0;
    let members = json!({
        "send": decision.omitted.is_none(),
        "reason": decision.omitted.map(|reason| reason.name()),
        "detail": text(decision.omitted),
        "age_s": decision.age_s,
        "predicted": decision.entry.is_predicted().then_some(true),
        "ahead_s": decision.prediction.map(|prediction| prediction.ahead_s),
        "accuracy_m": decision.prediction.and_then(|prediction| prediction.accuracy_m).map(rounded),
        "elevation_deg": decision.look.map(|look| rounded(look.elevation_deg)),
        "azimuth_deg": decision.look.map(|look| rounded(look.azimuth_deg)),
    });
    join(heading(decision.record(), leap), members)
}

pub(super) fn epoch(epoch: &Epoch) -> Value {
    json!({
        "type": "epoch",
        "gps_week": epoch.time.week(),
        "gps_seconds": seconds_of_week(epoch.time),
        "measurements": epoch.measurements().iter().map(measurement).collect::<Value>(),
    })
}

fn measurement(measured: &Measurement) -> Value {
    present(json!({
        "sat": measured.sat.to_string(),
        "channel": measured.channel,
        "pseudorange_m": measured.pseudorange_m,
        "phase_cycles": measured.phase_cycles,
        "doppler_hz": measured.doppler_hz,
        "cn0_dbhz": measured.cn0_dbhz,
        "elevation_deg": measured.elevation_deg,
        "azimuth_deg": measured.azimuth_deg,
        "lost_lock": measured.lost_lock,
    }))
}
