//! The calls that only a MediaTek receiver has.

use gnss_codec::mediatek::{AlmanacDay, Orbit, Output, Poll};
use gnss_proto::{Kind, Record, Sat, System};

use super::Session;
use crate::link::Link;
use crate::receivers::mediatek::{Polls, RawOutput};
use crate::{Error, ErrorKind, Receiver};

impl<L: Link> Session<L> {
    /// Switches an L76's standard sentences and its raw measurements on or off. If the baud rate
    /// cannot carry them, a [`Notice`](crate::Notice) says so.
    pub fn set_raw_output(&mut self, nmea: bool, raw: bool) -> Result<(), Error> {
        self.require(Receiver::Mediatek, "switch raw output")?;
        self.run(&mut RawOutput::set(Output { nmea, raw }, self.link().baud())).map(drop)
    }

    /// Whether an L76 puts out its standard sentences, and whether its raw measurements.
    pub fn raw_output(&mut self) -> Result<(bool, bool), Error> {
        self.require(Receiver::Mediatek, "switch raw output")?;
        self.run(&mut RawOutput::get()).map(|output| (output.nmea, output.raw))
    }

    /// Asks an L76 for one record of GPS, GLONASS or BeiDou; `None` if it holds none. A GLONASS
    /// almanac lacks its date, so for that an ephemeris is fetched too.
    pub fn poll_record(&mut self, sat: Sat, kind: Kind) -> Result<Option<Record>, Error> {
        self.require(Receiver::Mediatek, "be polled for one satellite")?;
        let unknown = || self.unsupported(&format!("be polled for {sat}"));
        let Some(orbit) = self.poll_orbit(Poll::new(sat, kind).ok_or_else(unknown)?)? else { return Ok(None) };
        let day = if (sat.system(), kind) == (System::Glonass, Kind::Almanac) { self.almanac_day()? } else { None };
        self.record_of(&orbit, day).map(Some)
    }

    /// Asks an L76 for a GPS ephemeris by `$PMTK668`, or a BeiDou one by `$PMTK669`; `None` if it
    /// holds none. Prefer [`Self::poll_record`]: these replies lack GPS's fit flag and L2 fields and
    /// BeiDou's second group delay, which are left 0, and the unit of BeiDou's first is in doubt.
    pub fn poll_parameters(&mut self, sat: Sat) -> Result<Option<Record>, Error> {
        self.require(Receiver::Mediatek, "be polled for one satellite")?;
        let unknown = || self.unsupported(&format!("be polled for the parameters of {sat}"));
        let orbit = self.poll_orbit(Poll::parameters(sat).ok_or_else(unknown)?)?;
        orbit.map(|orbit| self.record_of(&orbit, None)).transpose()
    }

    fn poll_orbit(&mut self, poll: Poll) -> Result<Option<Orbit>, Error> {
        let mut polls = Polls::one(poll);
        let result = self.run(&mut polls);
        polls.missed().next().map_or(result, |missed| Err(self.error(ErrorKind::Damaged, missed.to_string())))
    }

    /// The day of the GLONASS almanacs, from the first GLONASS ephemeris that has it.
    fn almanac_day(&mut self) -> Result<Option<AlmanacDay>, Error> {
        for poll in Poll::all().filter(|poll| (poll.sat().system(), poll.kind()) == (System::Glonass, Kind::Ephemeris))
        {
            match self.poll_orbit(poll).map(|orbit| orbit?.almanac_day()) {
                Ok(None) => {}
                Err(error) if error.kind() == ErrorKind::Damaged => {}
                found_or_failed => return found_or_failed,
            }
        }
        Ok(None)
    }

    fn record_of(&self, orbit: &Orbit, day: Option<AlmanacDay>) -> Result<Record, Error> {
        orbit.to_record(self.time(), day).map_err(|error| self.error(ErrorKind::Damaged, error.to_string()))
    }
}
