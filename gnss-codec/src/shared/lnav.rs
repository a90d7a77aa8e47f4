//! GPS's navigation message, LNAV: words 3 to 10 of each subframe, as three bytes each, without their parity.

use gnss_proto::Invalid;
use gnss_proto::record::{GpsAlmanac, GpsEphemeris};

use super::bit_layout::{self, Row, rows};
use super::bits::{read_msb, write_msb};

/// Subframes 1 to 3.
pub(crate) const EPHEMERIS_LEN: usize = 72;
/// One page of subframe 4 or 5.
pub(crate) const ALMANAC_LEN: usize = 24;

/// IS-GPS-200, figure 20-1. `fit_interval` holds the flag.
const EPHEMERIS: &[Row] = rows!(GpsEphemeris, [
    week: 0/10, l2_codes: 10/2, ura: 12/4, health: 16/6, iodc: 22/2 and 120/8, l2p_flag: 24/1, tgd: 112/8,
    toc: 128/16, af2: 144/8, af1: 152/16, af0: 168/22,
    iode: 192/8, crs: 200/16, delta_n: 216/16, m0: 232/32, cuc: 264/16, e: 280/32, cus: 312/16, sqrt_a: 328/32,
    toe: 360/16, fit_interval: 376/1,
    cic: 384/16, omega0: 400/32, cis: 432/16, i0: 448/32, crc: 480/16, omega: 496/32, omega_dot: 528/24,
    i_dot: 560/14,
]);
/// Where subframe 3 repeats the IODE.
const SECOND_IODE_BIT: usize = 552;

const ALMANAC: &[Row] = rows!(GpsAlmanac, [
    prn: 2/6, e: 8/16, toa: 24/8, delta_i: 32/16, omega_dot: 48/16, health: 64/8, sqrt_a: 72/24, omega0: 96/24,
    omega: 120/24, m0: 144/24, af0: 168/8 and 187/3, af1: 176/11,
]);
/// The first two bits of a page.
const DATA_ID: u32 = 0b01;

/// Its week is the ten bits of the week in which it was sent. Fails if the subframes straddle a change of data set.
pub(crate) fn read_ephemeris(prn: u32, stream: &[u8]) -> Result<GpsEphemeris, Invalid> {
    let mut record = GpsEphemeris { prn, ..GpsEphemeris::from_words(&bit_layout::read(EPHEMERIS, stream, false)) };
    record.set_fit_flag(record.fit_interval == 1);
    let iode = record.iode.into();
    Invalid::check("iode of subframe 3", read_msb(stream, SECOND_IODE_BIT, 8).into(), iode, iode)?;
    Invalid::check("the low byte of iodc", (record.iodc & 255).into(), iode, iode)?;
    Ok(record)
}

/// The reserved bits, the age of the correction table, and the two bits that steer each subframe's parity are 0.
pub(crate) fn write_ephemeris(record: &GpsEphemeris) -> [u8; EPHEMERIS_LEN] {
    let (mut stream, fit_interval) = ([0; EPHEMERIS_LEN], record.fit_flag().into());
    bit_layout::write(EPHEMERIS, &GpsEphemeris { fit_interval, ..*record }.words(), &mut stream);
    write_msb(&mut stream, SECOND_IODE_BIT, 8, record.iode);
    stream
}

/// A page holds no week. Fails if it is another satellite's.
pub(crate) fn read_almanac(prn: u32, week: u32, stream: &[u8]) -> Result<GpsAlmanac, Invalid> {
    let record = GpsAlmanac { week, ..GpsAlmanac::from_words(&bit_layout::read(ALMANAC, stream, false)) };
    Invalid::check("the page's satellite", record.prn.into(), prn.into(), prn.into())?;
    Ok(record)
}

pub(crate) fn write_almanac(record: &GpsAlmanac) -> [u8; ALMANAC_LEN] {
    let mut stream = [0; ALMANAC_LEN];
    bit_layout::write(ALMANAC, &record.words(), &mut stream);
    write_msb(&mut stream, 0, 2, DATA_ID);
    stream
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Real records cannot show a misplaced field whose value is 0 either way.
    #[test]
    fn no_two_fields_share_a_bit() {
        assert_eq!([EPHEMERIS, ALMANAC].map(bit_layout::shared_bit), [None; 2]);
    }
}
