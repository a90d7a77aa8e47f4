//! The replies with an ephemeris or an almanac.

use gnss_proto::record::{
    BeidouAlmanac, BeidouEphemeris, Field, GlonassAlmanac, GlonassEphemeris, GpsEphemeris, MAX_FIELDS, Words,
};
use gnss_proto::time::{BeidouTime, WEEK_S};
use gnss_proto::{GpsTime, Invalid, LeapSeconds, Record, System};

use super::layout::{self, Stream, subframe};
use super::poll::Query;
use super::raw::CHANNEL_OFFSET;
use super::{Error, Message, Poll};
use crate::shared::bits::read_msb;
use crate::shared::calendar::Calendar;
use crate::shared::lnav;
use crate::shared::sentence::{Decimal, FieldError, Fields};

/// The GPS week in which BeiDou time began.
const BEIDOU_FIRST_WEEK: u32 = BeidouTime::from_week(0, 0).to_gps().week();

/// What a GLONASS almanac lacks, and a GLONASS ephemeris from the same module tells.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct AlmanacDay {
    n4: u32,
    na: u32,
    tau_c: i32,
}

/// A reply with an ephemeris or an almanac, whose date may not be complete yet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Orbit {
    poll: Poll,
    record: Record,
    /// Whether the week is that of the epoch already. Otherwise it may be that of the transmission.
    dated: bool,
    ionosphere: Option<[i8; 8]>,
}

impl Orbit {
    /// The poll that it answers, which names the satellite.
    pub const fn poll(&self) -> Poll {
        self.poll
    }

    /// From `$PMTK493`: BeiDou's ionosphere coefficients, alpha 0 to 3 and beta 0 to 3, as broadcast.
    pub const fn ionosphere(&self) -> Option<[i8; 8]> {
        self.ionosphere
    }

    /// From `$PMTK477`: the day that the module's GLONASS almanacs refer to.
    pub const fn almanac_day(&self) -> Option<AlmanacDay> {
        match self.record {
            // Early in a cycle the almanac may still be that of the last one.
            Record::GlonassEphemeris(GlonassEphemeris { n4, nt, na: na @ 1.., tau_c, .. }) => {
                Some(AlmanacDay { n4: n4.saturating_sub((na > nt + 730) as u32), na, tau_c })
            }
            _ => None,
        }
    }

    /// The validated record. A 10-bit week is taken as near `now` as it can be. Only a GLONASS
    /// almanac needs `day`, which an [`Assembler`](super::Assembler) keeps.
    pub fn to_record(&self, now: GpsTime, day: Option<AlmanacDay>) -> Result<Record, Error> {
        self.date(&Calendar::new(now, LeapSeconds::BUILT_IN), day)
    }

    pub(super) fn date(&self, calendar: &Calendar, day: Option<AlmanacDay>) -> Result<Record, Error> {
        let mut record = self.record;
        match &mut record {
            Record::GpsEphemeris(r) => {
                let (week, toe_s) = (calendar.gps_week(r.week % 1024), r.toe * 16);
                r.week = calendar.week_of_toe(System::Gps, week, toe_s, GpsTime::from_week(week, toe_s.into()));
            }
            Record::BeidouEphemeris(r) if !self.dated => {
                let (mut week, toe_s) = (r.week, r.toe * 8);
                if self.poll.query.is_decimal() {
                    week = calendar.gps_week(week % 1024).saturating_sub(BEIDOU_FIRST_WEEK);
                }
                r.week = calendar.week_of_toe(
                    System::Beidou,
                    week,
                    toe_s,
                    BeidouTime::from_week(week, toe_s.into()).to_gps(),
                );
            }
            Record::GlonassAlmanac(r) => {
                let day = day.ok_or(Error::NoAlmanacDay(self.poll.sat()))?;
                (r.n4, r.na, r.tau_c) = (day.n4, day.na, day.tau_c);
            }
            _ => {}
        }
        record.validate()?;
        Ok(record)
    }

    fn new(poll: Poll, record: impl Into<Record>) -> Self {
        Self { poll, record: record.into(), dated: false, ionosphere: None }
    }
}

/// `None` for a sentence that is no reply to a poll. Six replies share their poll's number.
pub(super) fn read_reply(number: u16, fields: &mut Fields<'_>) -> Result<Option<Message<'static>>, Error> {
    let Some(query) = Query::ALL.into_iter().find(|query| query.reply_number() == number) else { return Ok(None) };
    let count = fields.remaining();
    if count <= 1 && number == query as u16 {
        return Ok(None);
    }
    // Polls count in decimal, but most replies in hexadecimal.
    let number = if query.is_decimal() { fields.uint("satellite", 0..=255)? } else { hex(fields, "satellite")? };
    let poll = query.of(number)?;
    if query.is_decimal() && count == 2 {
        fields.uint("the mark of no data", 0..=0)?;
        return Ok(Some(Message::NoData(poll)));
    }
    let orbit = read_orbit(poll, fields).map_err(|error| match error {
        Error::Invalid(invalid) => invalid.of(poll.sat()).into(),
        error => error,
    })?;
    equal("the number of fields", count as u32, (count - fields.remaining()) as u32)?;
    Ok(Some(Message::Orbit(orbit)))
}

fn read_orbit(poll: Poll, fields: &mut Fields<'_>) -> Result<Orbit, Error> {
    let prn = poll.sat().number().into();
    Ok(match poll.query {
        Query::GpsEphemeris => Orbit::new(poll, lnav::read_ephemeris(prn, &layout::GPS_EPHEMERIS.read(fields)?.0)?),
        Query::GpsAlmanac => {
            let week = hex(fields, "week")?;
            Orbit::new(poll, lnav::read_almanac(prn, week, &layout::GPS_ALMANAC.read(fields)?.0)?)
        }
        Query::GlonassEphemeris => Orbit::new(poll, read_glonass_ephemeris(prn, fields)?),
        Query::GlonassAlmanac => {
            let (stream, words) = layout::GLONASS_ALMANAC.read(fields)?;
            let record = GlonassAlmanac::from_words(&words);
            equal("the strings' slot", record.slot, prn)?;
            let hn = read_msb(&stream, layout::GLONASS_CHANNEL_BIT, 5) as i32;
            let channel = if hn >= 25 { hn - 32 } else { hn };
            Orbit::new(poll, GlonassAlmanac { channel, health: record.health ^ 1, ..record })
        }
        Query::BeidouEphemeris => read_beidou_ephemeris(poll, fields)?,
        Query::BeidouAlmanac => {
            let week = hex(fields, "week")?;
            let (stream, words) = layout::BEIDOU_ALMANAC.read(fields)?;
            equal("preamble", read_msb(&stream, 0, 11), subframe::PREAMBLE)?;
            Orbit::new(poll, BeidouAlmanac { prn, week, ..BeidouAlmanac::from_words(&words) })
        }
        Query::GpsParameters => {
            let words = read_parameters(GpsEphemeris::FIELDS, &layout::GPS_PARAMETERS, fields)?;
            Orbit::new(poll, GpsEphemeris { prn, ..GpsEphemeris::from_words(&words) })
        }
        Query::BeidouParameters => {
            let words = read_parameters(BeidouEphemeris::FIELDS, &layout::BEIDOU_PARAMETERS, fields)?;
            Orbit::new(poll, BeidouEphemeris { prn, ..BeidouEphemeris::from_words(&words) })
        }
    })
}

fn read_glonass_ephemeris(slot: u32, fields: &mut Fields<'_>) -> Result<GlonassEphemeris, Error> {
    let (stream, words) = layout::GLONASS_EPHEMERIS.read(fields)?;
    let mut record = GlonassEphemeris::from_words(&words);
    record.set_packed_tk(record.tk);
    record.ln |= read_msb(&stream, layout::GLONASS_SECOND_LN_BIT, 1);
    let stored = GpsTime::from_week(0, hex(fields, "time")?.into());
    // Satellites before GLONASS-M send neither their slot nor the date.
    if record.slot != 0 {
        equal("the strings' slot", record.slot, slot)?;
    }
    if record.n4 == 0 || record.nt == 0 {
        Invalid::check("tb", record.tb.into(), 0, 95)?;
        record.set_epoch(stored.to_glonass(&LeapSeconds::BUILT_IN).nearest_in_day(record.tb * 900));
    }
    let channel = i64::from(hex(fields, "channel")?) - i64::from(CHANNEL_OFFSET);
    Invalid::check("channel", channel, -7, 13)?;
    Ok(GlonassEphemeris { slot, channel: channel as i32, ..record })
}

fn read_beidou_ephemeris(poll: Poll, fields: &mut Fields<'_>) -> Result<Orbit, Error> {
    let is_d2 = fields.remaining() > layout::BEIDOU_D1.word_count();
    let (stream, words) = if is_d2 { layout::BEIDOU_D2.read(fields)? } else { layout::BEIDOU_D1.read(fields)? };
    let mut record = BeidouEphemeris { prn: poll.sat().number().into(), ..BeidouEphemeris::from_words(&words) };
    // BeiDou has no issue of data; parts of two data sets show in their epochs.
    equal("toc", record.toc, record.toe)?;
    if !is_d2 {
        check_d1_headers(&stream)?;
        let sent = BeidouTime::from_week(record.week, read_msb(&stream, subframe::SECOND_OF_WEEK_BIT, 20).into());
        record.week = sent.nearest_in_week((record.toe * 8).min(WEEK_S as u32 - 1)).week();
    }
    let start = layout::BEIDOU_IONOSPHERE_BITS[usize::from(is_d2)];
    let ionosphere = Some(core::array::from_fn(|at| read_msb(&stream, start + 8 * at, 8) as i8));
    Ok(Orbit { dated: !is_d2, ionosphere, ..Orbit::new(poll, record) })
}

fn check_d1_headers(stream: &Stream) -> Result<(), Invalid> {
    (0..3).try_for_each(|at| {
        let start = at * subframe::BITS;
        equal("preamble", read_msb(stream, start, 11), subframe::PREAMBLE)?;
        equal("subframe id", read_msb(stream, start + subframe::ID_BIT, 3), at as u32 + 1)
    })
}

fn read_parameters(model: &[Field], order: &[u8], fields: &mut Fields<'_>) -> Result<Words, Error> {
    let mut words = [0; MAX_FIELDS];
    for &index in order {
        let field = &model[usize::from(index)];
        let value = fields.required(field.name(), |text| Decimal::parse(text).filter(|_| !text.contains(&b'.')))?;
        let (value, (min, max)) = (value.scaled(0), field.range());
        Invalid::check(field.name(), value, min, max)?;
        words[usize::from(index)] = value as u32;
    }
    Ok(words)
}

fn hex(fields: &mut Fields<'_>, name: &'static str) -> Result<u32, FieldError> {
    fields.optional_hex(name, 1..=8)?.ok_or(FieldError::Missing(name))
}

fn equal(name: &'static str, value: u32, wanted: u32) -> Result<(), Invalid> {
    Invalid::check(name, value.into(), wanted.into(), wanted.into())
}
