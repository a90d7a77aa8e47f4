//! A receiver on an I2C bus, through Linux's i2c-dev.
//!
//! A Teseo and a u-blox both have their byte stream in register 0xFF, which is selected after a
//! reset. So plain reads and writes reach it, and no register is named.

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::Path;
use std::thread;
use std::time::{Duration, Instant};

use super::padding::{PADDING, PaddingFilter, Scope};
use super::{Link, port, sys};
use crate::{Error, ErrorKind};

/// Short, so that little padding is read and other chips get the bus often.
const READ_LEN: usize = 32;
/// The most that one read takes of a backlog, in several transfers.
const BACKLOG_LEN: usize = 1024;
/// The pause after a read that ends in padding. Reading on through padding has hung a Teseo's bus.
const REST: Duration = Duration::from_millis(20);
/// The most that i2c-dev takes in one transfer.
const MAX_WRITE_LEN: usize = 8192;
/// A receiver does not acknowledge while it restarts. After this long, it is taken to be absent.
/// That is just before a write times out by default, whose error does not name the address.
const ABSENT_AFTER: Duration = Duration::from_millis(1800);

/// Each read or write of `B` is one transfer on the bus.
#[derive(Debug)]
pub(super) struct I2c<B = File> {
    bus: B,
    address: u8,
    name: String,
    filter: PaddingFilter,
    next_read: Instant,
    /// When the present run of failed transfers began.
    failing_since: Option<Instant>,
}

impl I2c {
    pub(super) fn open(path: &Path, address: u8, name: String) -> Result<Self, Error> {
        let bus = port::open_device(path).map_err(|error| match error.kind() {
            ErrorKind::NotFound => {
                Error::new(error.kind(), "no such bus: check its number, and that i2c-dev is loaded")
            }
            ErrorKind::PermissionDenied => {
                Error::new(error.kind(), "permission denied: check that this user is in the bus's group, often i2c")
            }
            _ => error,
        })?;
        sys::set_i2c_address(&bus, address).map_err(|error| match error.raw_os_error() {
            Some(libc::EBUSY) => Error::new(
                ErrorKind::Busy,
                format!("busy: a kernel driver holds address {address:#04x}; if it made a /dev/gnssN, use that"),
            ),
            _ => Error::new(ErrorKind::InvalidArgument, format!("not an I2C bus ({error})")),
        })?;
        Ok(Self::new(bus, address, name))
    }
}

impl<B> I2c<B> {
    fn new(bus: B, address: u8, name: String) -> Self {
        let filter = PaddingFilter::new(Scope::OutsideFrames);
        Self { bus, address, name, filter, next_read: Instant::now(), failing_since: None }
    }

    /// Makes a transfer that was not acknowledged a count of 0, until that has gone on for too long.
    fn count_or_failure(&mut self, result: io::Result<usize>) -> io::Result<usize> {
        let Err(error) = result else {
            self.failing_since = None;
            return result;
        };
        // Bus drivers differ in which of these they give.
        let transient = [libc::ENXIO, libc::EREMOTEIO, libc::EIO, libc::ETIMEDOUT, libc::EAGAIN, libc::EINTR];
        if !error.raw_os_error().is_some_and(|code| transient.contains(&code)) {
            return Err(error);
        }
        if self.failing_since.get_or_insert_with(Instant::now).elapsed() < ABSENT_AFTER {
            return Ok(0);
        }
        Err(Error::new(ErrorKind::Disconnected, format!("{} ({error})", self.unacknowledged())).into_io())
    }

    fn unacknowledged(&self) -> String {
        let advice = "check the power, the wires and the address, which is 0x3a for a Teseo and 0x42 for a u-blox";
        format!("I2C address {:#04x} does not acknowledge: {advice}", self.address)
    }
}

impl<B: Read + Write> Link for I2c<B> {
    fn read(&mut self, buffer: &mut [u8], timeout: Duration) -> io::Result<usize> {
        let rest = self.next_read.saturating_duration_since(Instant::now());
        thread::sleep(rest.min(timeout));
        if rest > timeout || buffer.is_empty() {
            return Ok(0);
        }
        // A session drains old input without waiting, and takes a short read for the end of it.
        let length = buffer.len().min(if timeout.is_zero() { BACKLOG_LEN } else { READ_LEN });
        let mut count = 0;
        while count < length {
            let result = self.bus.read(&mut buffer[count..length.min(count + READ_LEN)]);
            let more = self.count_or_failure(result)?;
            count += more;
            if more == 0 || buffer[count - 1] == PADDING {
                self.next_read = Instant::now() + REST;
                break;
            }
        }
        Ok(self.filter.apply(&mut buffer[..count]))
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let length = match bytes.len() {
            0 => return Ok(0),
            1 => return Err(io::Error::new(io::ErrorKind::InvalidInput, "on I2C a lone byte would select a register")),
            length @ ..=MAX_WRITE_LEN => length,
            // Leaves at least two bytes for the next transfer.
            _ => MAX_WRITE_LEN - 1,
        };
        let result = self.bus.write(&bytes[..length]);
        self.count_or_failure(result)
    }

    fn baud(&self) -> Option<u32> {
        None
    }

    fn advice(&self) -> Option<String> {
        let other_reader = || "check that no other program reads the receiver, and that its I2C output is on".into();
        Some(self.failing_since.map_or_else(other_reader, |_| self.unacknowledged()))
    }

    fn advice_once_answered(&self) -> Option<String> {
        Some("check that no other program reads the receiver".into())
    }

    fn name(&self) -> &str {
        &self.name
    }
}

/// No bus is at hand, so these run on a stand-in that behaves as the manuals say.
#[cfg(test)]
mod tests {
    use std::collections::VecDeque;

    use gnss_codec::teseo::Packed;
    use gnss_proto::{GpsTime, Kind, Position};
    use gnss_sim::{Manners, Sky, Teseo, Wire};

    use super::*;
    use crate::inject::{Options, Slot};
    use crate::{Session, SessionOptions};

    const NOW: GpsTime = GpsTime::from_week(2450, 36_918);

    /// A simulated Teseo that pads its reads, often in mid-sentence, and misses some transfers.
    struct Bus {
        wire: Wire<Teseo>,
        started: Instant,
        unread: VecDeque<u8>,
        transfers: usize,
        /// Every so many transfers, one is not acknowledged.
        miss_every: usize,
    }

    impl Bus {
        /// Starts a transfer, and gives its time.
        fn acknowledge(&mut self) -> io::Result<u64> {
            self.transfers += 1;
            match self.transfers % self.miss_every {
                0 => Err(io::Error::from_raw_os_error(libc::EREMOTEIO)),
                _ => Ok(self.started.elapsed().as_micros() as u64),
            }
        }
    }

    impl Read for Bus {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            let now_us = self.acknowledge()?;
            self.unread.extend(self.wire.read(now_us));
            for (at, byte) in buffer.iter_mut().enumerate() {
                *byte = (at != 9).then(|| self.unread.pop_front()).flatten().unwrap_or(PADDING);
            }
            Ok(buffer.len())
        }
    }

    impl Write for Bus {
        fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
            assert!(bytes.len() > 1, "a lone byte selects a register");
            let now_us = self.acknowledge()?;
            self.wire.write(now_us, bytes);
            // A transfer returns once it is over, and the gap after a sentence counts from then.
            let delivered = Duration::from_micros(self.wire.stats().last_byte_us.unwrap_or(0));
            thread::sleep(delivered.saturating_sub(self.started.elapsed()));
            Ok(bytes.len())
        }

        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }

    fn link(miss_every: usize) -> I2c<Bus> {
        let wire = Wire::new(Teseo::new(Manners::St, NOW), 921_600);
        let bus = Bus { wire, started: Instant::now(), unread: VecDeque::new(), transfers: 0, miss_every };
        I2c::new(bus, 0x3A, "i2c".into())
    }

    #[test]
    fn an_injection_verifies_through_padding_and_missed_transfers() {
        let records = Sky::synthetic(Position::new(48.1, 11.6, 520.0).unwrap()).records(Kind::Ephemeris, NOW);
        let mut slots: Vec<Slot> =
            records[..4].iter().map(|record| Packed::from_record(record).unwrap().into()).collect();
        let mut session = Session::new(link(7), &SessionOptions::default());
        session.set_time(NOW);
        assert_eq!(session.inject(&mut slots, &Options::default()).unwrap().verified, 4);
    }

    #[test]
    fn an_absent_receiver_is_reported_by_its_address_and_is_not_polled_without_rest() {
        let mut session = Session::new(link(1), &SessionOptions::default());
        let error = session.listen(Some(ABSENT_AFTER * 20), |_| std::ops::ControlFlow::Continue(())).unwrap_err();
        assert!(error.to_string().starts_with("i2c: I2C address 0x3a does not acknowledge"), "{error}");
        let bus = &session.link().bus;
        assert!(bus.transfers as u128 <= 1 + bus.started.elapsed().as_millis() / REST.as_millis());
    }

    #[test]
    fn a_call_that_writes_names_the_address_too() {
        let error = Session::new(link(1), &SessionOptions::default()).identify().unwrap_err();
        assert!(error.to_string().contains("I2C address 0x3a does not acknowledge"), "{error}");
    }

    #[test]
    fn a_fix_that_waited_in_the_receiver_is_not_taken_for_a_present_one() {
        let mut link = link(usize::MAX);
        let old = b"$GNRMC,101500.000,A,4807.0000,N,01131.0000,E,0.0,0.0,060507,,,A*78\r\n\
                    $GNGGA,101500.000,4807.0000,N,01131.0000,E,1,08,1.0,520.0,M,47.0,M,,*43\r\n";
        link.bus.unread.extend(old.repeat(20));
        assert_eq!(Session::new(link, &SessionOptions::default()).fix().unwrap(), None);
    }

    #[test]
    fn no_transfer_is_a_lone_byte() {
        let mut link = link(usize::MAX);
        assert_eq!(link.write(b"$").unwrap_err().kind(), io::ErrorKind::InvalidInput);
        assert_eq!(link.write(&[b' '; MAX_WRITE_LEN + 1]).unwrap(), MAX_WRITE_LEN - 1);
    }
}
