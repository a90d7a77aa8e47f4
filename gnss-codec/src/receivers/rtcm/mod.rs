//! RTCM 3 ephemerides: 1019, 1020, 1042, 1044, 1045 and 1046, read by the
//! [`Decoder`](crate::decoder::Decoder). Other messages pass through.
//!
//! The messages carry only part of a date. The rest comes from the ephemerides before them in the
//! stream or, failing those, from the decoder's reference time.
//!
//! ```
//! use gnss_codec::decoder::{Body, Decoder};
//! use gnss_proto::{GpsTime, LeapSeconds};
//!
//! let station = b"\xD3\x00\x13\x3E\xD7\xD3\x02\x02\x98\x0E\xDE\xEF\x34\xB4\xBD\x62\xAC\x09\x41\x98\x6F\x33\x36\x0B\x98";
//! let mut decoder: Decoder = Decoder::new(GpsTime::from_week(2450, 0), LeapSeconds::BUILT_IN);
//! assert_eq!(decoder.push(station), station.len());
//! let Body::Rtcm(message) = decoder.poll().unwrap()?.body else { panic!() };
//! assert_eq!(message.number, 1005);
//! # Ok::<(), gnss_codec::decoder::Problem>(())
//! ```

mod layout;

use crc::{CRC_24_LTE_A, Crc};
use gnss_proto::record::{BeidouEphemeris, GalileoEphemeris, GlonassEphemeris, GpsEphemeris, QZSS_PRN_OFFSET};
use gnss_proto::time::{BeidouTime, GalileoTime, GlonassTime};
use gnss_proto::{GpsTime, Invalid, Record, Sat};

use crate::shared::bits::read_msb;
use crate::shared::calendar::Calendar;
use crate::shared::framer::{Fault, FrameFormat, Header, Protocol, Scan};
use layout::Layout;

const PREAMBLE: u8 = 0xD3;
const HEADER_LEN: usize = 3;
const CRC_LEN: usize = 3;
/// CRC-24Q, which the catalogue of CRCs lists under its LTE name. Over a whole frame it is 0.
static CRC_24Q: Crc<u32> = Crc::<u32>::new(&CRC_24_LTE_A);
/// BeiDou's number before 1042 was assigned.
const BEIDOU_DRAFT: u16 = 63;
const CHANNEL_OFFSET: i32 = 7;
/// Encoders that get N4 wrong have been seen to give 0, 2 and 3. Cycle 5 began in 2012.
const FIRST_CREDIBLE_N4: u32 = 5;

pub(crate) const FRAMES: FrameFormat = FrameFormat {
    first_bytes: &[PREAMBLE],
    header: |bytes| match *bytes {
        [PREAMBLE, high @ 0..=3, low] => Some(Header::stating(low, high, HEADER_LEN + CRC_LEN)),
        [PREAMBLE, 0..=3] => Some(Header::Synced),
        _ => (bytes == [PREAMBLE]).then_some(Header::PartOfSync),
    },
    ends_text: |bytes| matches!(bytes, [PREAMBLE, 0..=3, ..]),
};

/// An RTCM 3 message. An ephemeris is in [`Message::record`](crate::decoder::Message::record).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Message<'a> {
    /// The message number; 0 for the empty frames that keep a connection alive.
    pub number: u16,
    /// From the number to the last byte before the CRC.
    pub payload: &'a [u8],
}

/// Looks at a window that begins with the preamble. With `last`, it cannot grow.
#[inline]
pub(crate) fn scan(window: &[u8], last: bool) -> Scan {
    let length = match *window {
        [_, 4..=255, ..] => return Scan::Noise(1),
        [_, high, low, ..] => HEADER_LEN + usize::from(u16::from_be_bytes([high, low])) + CRC_LEN,
        _ => usize::MAX,
    };
    // One random byte in 16,000 looks like a header, so a bad CRC is damage only under an assigned number.
    let is_assigned = || matches!(number(window), Some(1001..=1305 | 4001..=4095));
    match window.get(..length) {
        Some(frame) if CRC_24Q.checksum(frame) == 0 => Scan::Frame(Protocol::Rtcm, length),
        Some(frame) if frame.len() >= HEADER_LEN + 2 + CRC_LEN && is_assigned() => {
            Scan::Damaged(Protocol::Rtcm, Fault::Checksum, 1)
        }
        None if !last || is_assigned() => Scan::Incomplete(Protocol::Rtcm),
        _ => Scan::Noise(1),
    }
}

/// Reads a frame that [`scan`] found.
#[inline]
pub(crate) fn read<'a>(frame: &'a [u8], calendar: &mut Calendar) -> Result<(Message<'a>, Option<Record>), Invalid> {
    let payload = &frame[HEADER_LEN..frame.len() - CRC_LEN];
    let number = number(frame).filter(|_| payload.len() >= 2).unwrap_or(0);
    let read = |layout: Layout| {
        Invalid::check("length of the ephemeris", payload.len() as i64, layout.length as i64, 1023)
            .map(|()| layout.read(payload))
    };
    let is_draft = number == BEIDOU_DRAFT && payload.len() == layout::BEIDOU.length;
    let record = match if is_draft { 1042 } else { number } {
        1019 => Some(gps(GpsEphemeris::from_words(&read(layout::GPS)?), 0, calendar)),
        1044 => Some(gps(GpsEphemeris::from_words(&read(layout::QZSS)?), QZSS_PRN_OFFSET, calendar)),
        1020 => Some(glonass(GlonassEphemeris::from_words(&read(layout::GLONASS)?), payload, calendar)),
        1042 => Some(beidou(BeidouEphemeris::from_words(&read(layout::BEIDOU)?), calendar)),
        1045 => Some(galileo(GalileoEphemeris::from_words(&read(layout::GALILEO_FNAV)?), 1, calendar)),
        1046 => Some(galileo(GalileoEphemeris::from_words(&read(layout::GALILEO_INAV)?), 0, calendar)),
        _ => None,
    };
    Ok((Message { number, payload }, record))
}

#[inline]
fn number(frame: &[u8]) -> Option<u16> {
    Some(u16::from_be_bytes(*frame.get(HEADER_LEN..)?.first_chunk()?) >> 4)
}

/// Corrects `week` at the turn of the week, and gives the epoch to the calendar.
#[inline]
fn correct_week(sat: Sat, week: &mut u32, toe_s: u32, to_gps: impl Fn(u32, i64) -> GpsTime, calendar: &mut Calendar) {
    *week = calendar.week_of_toe(sat.system(), *week, toe_s, to_gps(*week, toe_s.into()));
    // Some receivers send an empty record for a satellite that they have not heard.
    if *week != 0 {
        calendar.note(sat, to_gps(*week, toe_s.into()));
    }
}

#[inline]
fn gps(mut record: GpsEphemeris, prn_offset: u32, calendar: &mut Calendar) -> Record {
    record.prn += prn_offset;
    // QZSS always sets this flag, so 1044 leaves it out.
    record.l2p_flag |= u32::from(prn_offset == QZSS_PRN_OFFSET);
    record.set_fit_flag(record.fit_interval != 0);
    record.week = calendar.gps_week(record.week);
    if record.sqrt_a != 0 {
        correct_week(record.sat(), &mut record.week, record.toe * 16, GpsTime::from_week, calendar);
    }
    record.into()
}

#[inline]
fn galileo(mut record: GalileoEphemeris, fnav: u32, calendar: &mut Calendar) -> Record {
    record.fnav = fnav;
    record.week = calendar.own_week(record.week, GalileoTime::from_week(0, 0).to_gps().week());
    correct_week(
        record.sat(),
        &mut record.week,
        record.toe * 60,
        |week, toe| GalileoTime::from_week(week, toe).to_gps(),
        calendar,
    );
    record.into()
}

#[inline]
fn beidou(mut record: BeidouEphemeris, calendar: &mut Calendar) -> Record {
    record.week = calendar.own_week(record.week, BeidouTime::from_week(0, 0).to_gps().week());
    correct_week(
        record.sat(),
        &mut record.week,
        record.toe * 8,
        |week, toe| BeidouTime::from_week(week, toe).to_gps(),
        calendar,
    );
    record.into()
}

fn glonass(mut record: GlonassEphemeris, payload: &[u8], calendar: &mut Calendar) -> Record {
    record.channel -= CHANNEL_OFFSET;
    record.bn <<= 2;
    if read_msb(payload, layout::GLONASS_CN_BIT, 2) == 0b01 {
        record.set_unhealthy_by_almanac();
    }
    record.set_packed_tk(record.tk);
    if read_msb(payload, layout::GLONASS_EXTRA_DATA_BIT, 1) == 1 {
        record.ln |= read_msb(payload, layout::GLONASS_SECOND_LN_BIT, 1);
    } else {
        (record.na, record.tau_c, record.n4, record.tau_gps) = (0, 0, 0, 0);
    }
    if !(1..=1461).contains(&record.nt) {
        (record.n4, record.nt, _) = calendar.undated_glonass_time(record.tb * 900).to_cycle();
        return record.into();
    }
    let (day, tk) = (record.nt, record.tk.into());
    let sent = match calendar.confirmed_glonass_time(day, tk) {
        None if record.n4 >= FIRST_CREDIBLE_N4 => GlonassTime::from_cycle(record.n4, day, tk),
        _ => calendar.glonass_time(day, tk),
    };
    // NT is the day of the frame, which at midnight need not be that of tb.
    if record.tk.abs_diff(record.tb * 900) > 23 * 3600 {
        (record.n4, record.nt, _) = sent.nearest_in_day(record.tb * 900).to_cycle();
    } else {
        record.n4 = sent.to_cycle().0;
    }
    calendar.note_doubtful(record.sat(), sent.to_gps(&calendar.leap));
    record.into()
}
