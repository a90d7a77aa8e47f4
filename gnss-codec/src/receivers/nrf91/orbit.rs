//! The packed ephemeris and almanac. Each field is the broadcast integer, in the order of `nrf_modem_gnss.h`.

use gnss_proto::record::{GpsAlmanac, GpsEphemeris, QZSS_PRN_OFFSET};
use gnss_proto::time::full_week;
use gnss_proto::{GpsTime, Invalid, Kind, Record, System};

use crate::shared::byte_layout::layout;

// It has no week and no IODE. `fit_interval` holds the one-bit flag, not hours.
layout! {
    EPHEMERIS, 62, GpsEphemeris, [
        prn: 0 + 1, health: 1 + 1, iodc: 2 + 2, toc: 4 + 2, af2: 6 + 1, af1: 7 + 2, af0: 9 + 4, tgd: 13 + 1,
        ura: 14 + 1, fit_interval: 15 + 1, toe: 16 + 2, omega: 18 + 4, delta_n: 22 + 2, m0: 24 + 4,
        omega_dot: 28 + 4, e: 32 + 4, i_dot: 36 + 2, sqrt_a: 38 + 4, i0: 42 + 4, omega0: 46 + 4, crs: 50 + 2,
        cis: 52 + 2, cus: 54 + 2, crc: 56 + 2, cic: 58 + 2, cuc: 60 + 2,
    ]
}

// `week` is modulo 256. Byte 3 is an issue of data, which GPS does not broadcast; nRF Cloud sends 0 too.
layout! {
    ALMANAC, 31, GpsAlmanac, [
        prn: 0 + 1, week: 1 + 1, toa: 2 + 1, e: 4 + 2, delta_i: 6 + 2, omega_dot: 8 + 2, health: 10 + 1,
        sqrt_a: 11 + 4, omega0: 15 + 4, omega: 19 + 4, m0: 23 + 4, af0: 27 + 2, af1: 29 + 2,
    ]
}

/// `None` unless the record is of GPS or QZSS.
pub(super) fn write(record: &Record) -> Option<Vec<u8>> {
    let (layout, words) = match *record {
        Record::GpsEphemeris(r) => (&EPHEMERIS, GpsEphemeris { fit_interval: r.fit_flag().into(), ..r }.words()),
        Record::GpsAlmanac(r) => (&ALMANAC, r.words()),
        _ => return None,
    };
    let mut bytes = vec![0; layout.length];
    layout.write(&words, &mut bytes);
    Some(bytes)
}

/// `None` for a record that only holds a satellite's place.
pub(super) fn read(system: System, kind: Kind, bytes: &[u8], sent: GpsTime) -> Result<Option<Record>, Invalid> {
    let Some((&id, _)) = bytes.split_first().filter(|(_, rest)| rest.iter().any(|&byte| byte != 0)) else {
        return Ok(None);
    };
    let (first, last) = if system == System::Qzss { (QZSS_PRN_OFFSET + 1, QZSS_PRN_OFFSET + 10) } else { (1, 32) };
    Invalid::check("satellite", id.into(), first.into(), last.into())?;
    Ok(Some(match kind {
        Kind::Ephemeris => {
            let mut r = GpsEphemeris::from_words(&EPHEMERIS.read(bytes));
            (r.week, r.iode) = (sent.nearest_in_week(r.toe * 16).week(), r.iodc & 0xFF);
            r.set_fit_flag(r.fit_interval != 0);
            r.into()
        }
        Kind::Almanac => {
            let r = GpsAlmanac::from_words(&ALMANAC.read(bytes));
            GpsAlmanac { week: full_week(r.week, 8, sent.week()), ..r }.into()
        }
    }))
}
