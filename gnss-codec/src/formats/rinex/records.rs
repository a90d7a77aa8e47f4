//! From the numbers of a RINEX record to broadcast integers.

use gnss_proto::record::accuracy::{sisa_index, ura_index};
use gnss_proto::record::{
    BeidouEphemeris, BeidouEphemerisSi, GalileoEphemeris, GalileoEphemerisSi, GlonassEphemeris, GlonassEphemerisSi,
    GpsEphemeris, GpsEphemerisSi, QZSS_PRN_OFFSET,
};
use gnss_proto::time::{BeidouTime, DAY_S, GalileoTime, GlonassTime, WEEK_S};
use gnss_proto::{GpsTime, InvalidValue, Record, System};

use super::columns::{Epoch, Id};
use super::layout::{BLANK, GALILEO_FNAV, Layout, UNKNOWN, Values};

const DATA_SOURCE: usize = 21;
pub(super) const ACCURACY: usize = 24;
pub(super) const MOSCOW_AHEAD_S: i64 = 3 * 3600;
/// RINEX's F_T for an unknown accuracy. It is read as 0, which ST's own host code sends: a receiver
/// might take the highest index for the worst accuracy.
const NO_ACCURACY: f64 = 15.0;
/// GLONASS health flags in which bit 1 says that Cn is given, and bit 0 that it is 0.
pub(super) const CN_UNHEALTHY: u32 = 0b10;
const FNAV_SOURCE: u32 = 1 << 1;
const FNAV_CLOCK: u32 = 1 << 8;

/// The layout of this record, given that of its system and the fields that have been read.
#[inline]
pub(super) fn exact_layout<'a>(id: Id, layout: &'a Layout, values: &Values) -> &'a Layout {
    if id.system == System::Galileo && is_fnav(values[DATA_SOURCE]) { &GALILEO_FNAV } else { layout }
}

/// The required fields of `values` are not blank. An incidental field that is out of range reads as blank.
#[inline]
pub(super) fn record(id: Id, epoch: Epoch, layout: &Layout, values: &Values) -> Result<Record, InvalidValue> {
    convert(id, epoch, values).or_else(|_| convert_tolerantly(id, epoch, layout, values))
}

/// Starts without the incidental fields, and puts back each that fits. The error cannot say which
/// is at fault, since the feature `no-error-texts` takes its field's name away.
#[cold]
fn convert_tolerantly(id: Id, epoch: Epoch, layout: &Layout, values: &Values) -> Result<Record, InvalidValue> {
    let mut kept: Values = std::array::from_fn(|index| if layout.is_incidental(index) { BLANK } else { values[index] });
    let mut record = convert(id, epoch, &kept)?;
    for index in (0..kept.len()).filter(|&index| layout.is_incidental(index)) {
        kept[index] = values[index];
        match convert(id, epoch, &kept) {
            Ok(fuller) => record = fuller,
            Err(_) => kept[index] = BLANK,
        }
    }
    Ok(record)
}

#[inline]
fn convert(id: Id, epoch: Epoch, values: &Values) -> Result<Record, InvalidValue> {
    match id.system {
        System::Glonass => glonass(id, epoch, values).map(Record::from),
        System::Galileo => galileo(id, epoch, values).map(Record::from),
        System::Beidou => beidou(id, epoch, values).map(Record::from),
        _ => gps(id, epoch, values).map(Record::from),
    }
}

/// The fields that the three Keplerian layouts share, and then `$rest`.
macro_rules! kepler {
    ($si:ident, $scale:ident, $epoch:expr, $values:expr, { $($rest:tt)+ }) => {{
        let [_, af0, af1, af2, _, crs, delta_n, m0, cuc, e, cus, sqrt_a, toe, cic, omega0, cis, ..] = *$values;
        let [.., i0, crc, omega, omega_dot, i_dot, _, week, _, _, _, _, _, _, _, _, _] = *$values;
        let toc = $scale::from_date($epoch.0, $epoch.1);
        let (week, toe) = time_of_ephemeris(toc.seconds(), toe, week, GpsTime::from_date($epoch.0, 0).week())?;
        let toc = toc.seconds_of_week().into();
        $si {
            week, toe, toc, sqrt_a, e, i0, omega0, omega, m0, delta_n, omega_dot, i_dot,
            crs, crc, cus, cuc, cis, cic, af0, af1, af2, $($rest)+
        }
    }};
}

/// The week and seconds of toe, from the epoch. Writers give the week of transmission, the week
/// modulo 1024 or the GPS week, so that field only confirms the date.
#[inline]
fn time_of_ephemeris(toc_s: i64, toe: f64, stated_week: f64, gps_week: u32) -> Result<(f64, f64), InvalidValue> {
    InvalidValue::check("toe", toe, 0.0, WEEK_S as f64)?;
    let after_toc_s = (toe as i64 - toc_s + WEEK_S / 2).rem_euclid(WEEK_S) - WEEK_S / 2;

    let toe_s = toc_s + after_toc_s;
    let week = toe_s.div_euclid(WEEK_S);
    let confirms = |week: i64| (stated_week as i32 as i64 - week + 1).rem_euclid(1024) <= 2;
    if or_zero(stated_week) != 0.0 && !confirms(week) && !confirms(gps_week.into()) {
        InvalidValue::check("week", stated_week, week as f64, week as f64)?;
    }
    Ok((week as f64, toe_s.rem_euclid(WEEK_S) as f64))
}

/// A field that may be blank or marked as unknown.
#[inline]
fn known(value: f64) -> Option<f64> {
    (value < UNKNOWN).then_some(value)
}

#[inline]
fn or_zero(value: f64) -> f64 {
    known(value).unwrap_or(0.0)
}

/// Picks groups of bits out of a field of flags.
#[inline]
fn flags(name: &'static str, value: f64, width: u32) -> Result<impl Fn(u32, u32) -> f64, InvalidValue> {
    InvalidValue::check(name, value, 0.0, f64::from((1 << width) - 1))?;
    let all = (value + 0.5) as u32;
    Ok(move |first: u32, count: u32| f64::from(all >> first & ((1 << count) - 1)))
}

fn gps(id: Id, epoch: Epoch, values: &Values) -> Result<GpsEphemeris, InvalidValue> {
    let [.., l2_codes, _, l2p_flag, accuracy, health, tgd, iodc, _, fit, _, _] = *values;
    let is_qzss = id.system == System::Qzss;
    let mut record = GpsEphemeris::from_si(&kepler!(GpsEphemerisSi, GpsTime, epoch, values, {
        prn: f64::from(id.number + if is_qzss { QZSS_PRN_OFFSET } else { 0 }),
        tgd,
        iode: values[4],
        iodc,
        ura: ura_index(accuracy).into(),
        health,
        l2_codes: or_zero(l2_codes),
        l2p_flag: or_zero(l2p_flag),
        fit_interval: fit_interval_s(or_zero(fit)),
    }))?;
    // QZSS files hold the broadcast flag in place of hours, and so do some of GPS.
    if record.fit_interval == 1 || (is_qzss && fit == 0.0) {
        record.set_fit_flag(record.fit_interval == 1);
    }
    Ok(record)
}

/// The field is in hours, but some writers give seconds. A fit longer than any that GPS has defined reads as
/// unknown, since it would keep the record valid for days.
fn fit_interval_s(field: f64) -> f64 {
    const LONGEST_S: f64 = 146.0 * 3600.0;
    let seconds = if field >= 3600.0 && field % 3600.0 == 0.0 { field } else { field * 3600.0 };
    if seconds > LONGEST_S { 0.0 } else { seconds }
}

/// The field is in metres, but some writers give the index. The scale ends at 6 m, so the two cannot
/// be confused. A whole number below 50 would claim under half a metre, and is more likely in metres.
fn sisa(field: f64) -> u32 {
    if (50.0..=125.0).contains(&field) && field.fract() == 0.0 { field as u32 } else { sisa_index(field) }
}

/// The bits for the clock decide, where a writer has set them.
#[inline]
fn is_fnav(data_source: f64) -> bool {
    let bits = (data_source + 0.5) as u32;
    bits & if bits < FNAV_CLOCK { FNAV_SOURCE } else { FNAV_CLOCK } != 0
}

fn galileo(id: Id, epoch: Epoch, values: &Values) -> Result<GalileoEphemeris, InvalidValue> {
    let [.., source, _, _, accuracy, health, bgd_e5a, bgd_e5b, _, _, _, _] = *values;
    let health = flags("health", health, 9)?;
    InvalidValue::check("data source", source, 0.0, 1023.0)?;
    GalileoEphemeris::from_si(&kepler!(GalileoEphemerisSi, GalileoTime, epoch, values, {
        prn: id.number.into(),
        bgd_e5a: or_zero(bgd_e5a),
        bgd_e5b: or_zero(bgd_e5b),
        iod_nav: values[4],
        sisa: sisa(accuracy).into(),
        e1b_dvs: health(0, 1),
        e1b_health: health(1, 2),
        e5a_dvs: health(3, 1),
        e5a_health: health(4, 2),
        e5b_dvs: health(6, 1),
        e5b_health: health(7, 2),
        fnav: u8::from(is_fnav(source)).into(),
    }))
}

fn beidou(id: Id, epoch: Epoch, values: &Values) -> Result<BeidouEphemeris, InvalidValue> {
    let [.., accuracy, health, tgd1, tgd2, _, aodc, _, _] = *values;
    BeidouEphemeris::from_si(&kepler!(BeidouEphemerisSi, BeidouTime, epoch, values, {
        prn: id.number.into(),
        tgd1,
        tgd2: or_zero(tgd2),
        aode: or_zero(values[4]),
        aodc: or_zero(aodc),
        ura: ura_index(accuracy).into(),
        // The broadcast has one bit, but some writers give a wider word, such as 4.
        health: health.min(1.0),
    }))
}

fn glonass(id: Id, (date, utc_s): Epoch, values: &Values) -> Result<GlonassEphemeris, InvalidValue> {
    let [_, bias, gamma, frame_s, x, vx, ax, health, y, vy, ay, channel, z, vz, az, age, ..] = *values;
    let [status, delta_tau, accuracy, health_flags] = [values[16], values[17], values[18], values[19]];
    InvalidValue::check("seconds from the quarter hour", ((utc_s + 450) % 900 - 450) as f64, -60.0, 60.0)?;
    let [x, y, z, vx, vy, vz, ax, ay, az] = [x, y, z, vx, vy, vz, ax, ay, az].map(|km| km * 1000.0);
    let status_bits = flags("status flags", or_zero(status), 9)?;
    let health_bits = flags("health flags", or_zero(health_flags), 3)?;
    InvalidValue::check("frame time", or_zero(frame_s), -WEEK_S as f64, 2.0 * WEEK_S as f64)?;
    let frame_s = known(frame_s).map_or(utc_s, |seconds| (seconds + 0.5).floor() as i32 as i64);
    #[rustfmt::skip]
    let mut record = GlonassEphemeris::from_si(&GlonassEphemerisSi {
        slot: id.number.into(),
        // Some writers took a negative byte for an unsigned one.
        channel: if channel > 127.0 { channel - 256.0 } else { channel },
        tk: (frame_s + MOSCOW_AHEAD_S).rem_euclid(DAY_S) as f64,
        x, y, z, vx, vy, vz, ax, ay, az, gamma,
        tau: -bias,
        delta_tau: or_zero(delta_tau),
        en: or_zero(age),
        // The field is the top bit of Bn, or all three.
        bn: if health == 0.0 { 0.0 } else { 4.0 },
        ln: health_bits(2, 1),
        ft: if accuracy == NO_ACCURACY { 0.0 } else { or_zero(accuracy) },
        p: status_bits(0, 2),
        p1: status_bits(2, 2),
        p2: status_bits(4, 1),
        p3: status_bits(5, 1),
        p4: status_bits(6, 1),
        m: status_bits(7, 2),
        ..Default::default()
    })?;
    record.set_epoch(GlonassTime::from_date(date, utc_s + MOSCOW_AHEAD_S));
    if health_bits(0, 2) == f64::from(CN_UNHEALTHY) {
        record.set_unhealthy_by_almanac();
    }
    if known(status).is_none() {
        record.p2 = record.tb & 1;
    }
    Ok(record)
}
