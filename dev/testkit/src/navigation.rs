//! Binary navigation messages, built at the offsets of their layouts. The fix is at 48.1 N, 11.6 E,
//! 567 m above the ellipsoid and 520 m above the sea, at 1.5 m/s, on 2026-12-20 at 12:00:00.

use gnss_codec::{casic, ublox, written};

/// The year in two bytes, then month, day, hour, minute and second.
const NOON: [u8; 7] = [0xEA, 0x07, 12, 20, 12, 0, 0];

/// `payload` with these bytes at these offsets.
pub fn with(mut payload: Vec<u8>, fields: &[(usize, &[u8])]) -> Vec<u8> {
    fields.iter().for_each(|(at, bytes)| payload[*at..][..bytes.len()].copy_from_slice(bytes));
    payload
}

/// A UBX frame.
pub fn ubx(class: u8, id: u8, payload: &[u8]) -> Vec<u8> {
    written(|out| ublox::Packet { id: ublox::Id { class, id }, payload }.write(out))
}

/// A CASIC frame of the class NAV.
pub fn casic_nav(id: u8, payload: &[u8]) -> Vec<u8> {
    written(|out| casic::Packet { id: casic::Id { class: 1, id }, payload }.write(out))
}

/// The payload of a UBX NAV-PVT with a fix.
pub fn pvt_payload() -> Vec<u8> {
    let place = [116_000_000, 481_000_000, 567_000, 520_000].map(i32::to_le_bytes).concat();
    with(vec![0; 92], &[(4, &NOON), (11, &[0x07]), (20, &[3, 0x01]), (24, &place), (60, &1500i32.to_le_bytes())])
}

/// A UBX NAV-PVT. One without a fix still holds the old position.
pub fn nav_pvt(has_fix: bool) -> Vec<u8> {
    ubx(1, 0x07, &with(pvt_payload(), &[(21, &[has_fix.into()])]))
}

/// A UBX NAV-SAT of satellites that are all used: each a gnssId, a number, an elevation and an azimuth.
pub fn nav_sat(satellites: &[(u8, u8, i8, i16)]) -> Vec<u8> {
    let entry = |&(gnss_id, number, elevation, azimuth): &(u8, u8, i8, i16)| {
        with(vec![0; 12], &[(0, &[gnss_id, number, 35, elevation as u8]), (4, &azimuth.to_le_bytes()), (8, &[0x08])])
    };
    let head = [0, 0, 0, 0, 1, satellites.len() as u8, 0, 0];
    ubx(1, 0x35, &head.into_iter().chain(satellites.iter().flat_map(entry)).collect::<Vec<_>>())
}

/// The payload of a CASIC NAV-PV with a fix.
pub fn pv_payload() -> Vec<u8> {
    let (place, heights) = ([11.6, 48.1].map(f64::to_le_bytes).concat(), [567.0, 47.0].map(f32::to_le_bytes).concat());
    with(vec![0; 80], &[(4, &[7, 7]), (16, &place), (32, &heights), (64, &1.5f32.to_le_bytes())])
}

/// The payload of a CASIC NAV-TIMEUTC with a valid time.
pub fn timeutc_payload() -> Vec<u8> {
    with(vec![0; 24], &[(14, &NOON), (21, &[0x07, 0, 2])])
}

/// A CASIC list, such as NAV-GPSINFO for `id` 0x20, of one satellite that is used.
pub fn nav_info(id: u8, number: u8, elevation: i8, azimuth: i16) -> Vec<u8> {
    let entry = [0, number, 0x01, 0, 35, elevation as u8];
    casic_nav(id, &with(vec![0; 20], &[(4, &[1]), (8, &entry), (14, &azimuth.to_le_bytes())]))
}

/// The frames in `bytes`, given to `each` in turn.
pub fn for_each_frame(bytes: &[u8], mut each: impl FnMut(&gnss_codec::framer::Frame<'_>)) {
    let (now, leap) = (crate::utc("2026-12-20T12:00:00Z"), gnss_proto::LeapSeconds::BUILT_IN);
    crate::push_all(&mut gnss_codec::decoder::Decoder::<8192>::new(now, leap), bytes.chunks(4096), |decoder| {
        while let Some(outcome) = decoder.poll() {
            outcome.iter().for_each(|message| each(&message.frame));
        }
    });
}

/// An MGA-ANO of one satellite and day. Its orbit is noise.
pub fn ano(gnss_id: u8, number: u8, (year, month, day): (u16, u8, u8)) -> Vec<u8> {
    let head = [0, 0, number, gnss_id, (year - 2000) as u8, month, day, 12];
    ubx(0x13, 0x20, &with((0..76).map(|at| number.wrapping_mul(at)).collect(), &[(0, &head)]))
}
