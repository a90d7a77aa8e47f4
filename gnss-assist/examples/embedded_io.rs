//! An injection on a port of `embedded-io`: `embedded_io PORT FILE [TIME [LAT LON ALT]]`.

mod common;

use std::process::ExitCode;
use std::time::Duration;
use std::{io, thread};

use common::{Arguments, Outcome};
use embedded_io::{ErrorKind, ErrorType, Read, ReadReady, Write};
use gnss_assist::link::{self, Link};
use gnss_assist::{Finished, PolledSession, Report, SessionOptions, Set, Uptime, embedded};

/// The receiver's rate.
const BAUD: u32 = 115_200;

fn inject(arguments: Arguments) -> Outcome<Report> {
    let mut set = arguments.time.map_or_else(Set::new, |time| Ok(Set::at(time)))?;
    set.set_position(arguments.position);
    for problem in set.add_file(&arguments.file)?.problems {
        eprintln!("warning: {problem}");
    }
    let mut uart = Uart { port: link::open(&arguments.port, Some(BAUD))?, input: Vec::new() };
    let mut options = SessionOptions::default();
    options.baud = Some(BAUD);
    let (mut session, now_us) = (PolledSession::new(&options)?, || Uptime::now().as_micros());
    set.start_inject(&mut session, &set.options(), now_us())?;
    embedded::run(&mut session, &mut uart, now_us, |_deadline_us| pause(), &mut |_event| {})?;
    match session.result() {
        Some(Ok(Finished::Assisted(report))) => Ok(*report),
        Some(Err(error)) => Err(error.clone().into()),
        other => unreachable!("an injection gave {other:?}"),
    }
}

fn main() -> ExitCode {
    common::run(inject)
}

fn pause() {
    thread::sleep(Duration::from_millis(1));
}

/// Stands for the UART of a board's support crate, which has these traits already.
struct Uart {
    port: Box<dyn Link + Send>,
    input: Vec<u8>,
}

fn failed(error: io::Error) -> ErrorKind {
    eprintln!("{error}");
    ErrorKind::Other
}

impl ErrorType for Uart {
    type Error = ErrorKind;
}

impl ReadReady for Uart {
    fn read_ready(&mut self) -> Result<bool, ErrorKind> {
        let mut buffer = [0; 1024];
        let count = self.port.read(&mut buffer, Duration::ZERO).map_err(failed)?;
        self.input.extend(&buffer[..count]);
        Ok(!self.input.is_empty())
    }
}

impl Read for Uart {
    fn read(&mut self, buffer: &mut [u8]) -> Result<usize, ErrorKind> {
        while !self.read_ready()? {
            pause();
        }
        let count = buffer.len().min(self.input.len());
        buffer[..count].copy_from_slice(self.input.drain(..count).as_slice());
        Ok(count)
    }
}

impl Write for Uart {
    fn write(&mut self, bytes: &[u8]) -> Result<usize, ErrorKind> {
        loop {
            match self.port.write(bytes).map_err(failed)? {
                0 if !bytes.is_empty() => pause(),
                count => return Ok(count),
            }
        }
    }

    fn flush(&mut self) -> Result<(), ErrorKind> {
        Ok(())
    }
}
