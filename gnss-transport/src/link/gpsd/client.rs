//! Requests to gpsd and its replies, with the receiver's output kept aside meanwhile.

use std::io;
use std::time::{Duration, Instant};

use gnss_proto::text::Escaped;

use super::release::Release;
use super::stream::{Device, Reply, Stream};
use crate::link::name::Server;
use crate::link::socket::Socket;
use crate::link::turn::Turn;
use crate::shared::cancel::{CANCEL_CHECK, Canceller};
use crate::{Error, ErrorKind};

/// gpsd serves no client while it opens and probes a device, which takes it over 4 s.
const REPLY_TIMEOUT: Duration = Duration::from_secs(10);
/// The most output that is kept for a caller who writes and never reads.
const MAX_OUTPUT_LEN: usize = 1024 * 1024;

#[derive(Debug)]
pub(super) struct Client {
    socket: Socket,
    stream: Stream,
    /// How many `VERSION` replies are still to come: one as a greeting, and one for each request.
    versions_due: usize,
    /// `None` if gpsd names its release in a form that we cannot read.
    pub(super) release: Option<Release>,
    /// The session's. It is only read here: the session acts on the cancel.
    canceller: Canceller,
}

impl Client {
    /// Connects, and waits for gpsd's greeting. A server of another kind is sent nothing.
    pub(super) fn connect(server: Server<'_>, canceller: Canceller) -> Result<Self, Error> {
        let socket = Socket::connect(server, "gpsd")?;
        let mut client = Self { socket, stream: Stream::default(), versions_due: 1, release: None, canceller };
        client.await_replies(true)?;
        Ok(client)
    }

    /// The claim on one of gpsd's devices.
    pub(super) fn turn(&self, device: &Device) -> Turn {
        self.socket.turn(&device.path)
    }

    /// Sends one request and waits until gpsd has carried it out, or until a cancel. Returns the
    /// devices in its reply.
    pub(super) fn ask(&mut self, request: &str) -> Result<Vec<Device>, Error> {
        // What gpsd replies depends on its release, so the reply to `?VERSION;` marks the end.
        let line = format!("{request};?VERSION;\n");
        // gpsd needs a request in one piece. There is room for it unless gpsd has stopped reading.
        if self.socket.write(line.as_bytes()).map_err(|error| Error::from_io(&error))? < line.len() {
            return Err(Error::new(ErrorKind::TimedOut, "gpsd takes no more requests"));
        }
        self.versions_due += 1;
        self.await_replies(false)
    }

    /// Reads the receiver's output, as [`Link::read`](crate::link::Link::read) does.
    pub(super) fn read(&mut self, buffer: &mut [u8], timeout: Duration) -> io::Result<usize> {
        if self.stream.output.is_empty() {
            self.receive(timeout)?;
            // These come too late for their request, or were not asked for.
            let versions = self.stream.replies.drain(..).filter(|reply| matches!(reply, Reply::Version(_))).count();
            self.versions_due = self.versions_due.saturating_sub(versions);
        }
        io::Read::read(&mut self.stream.output, buffer)
    }

    fn await_replies(&mut self, greeting: bool) -> Result<Vec<Device>, Error> {
        let started = Instant::now();
        let mut result = Ok(Vec::new());
        while self.versions_due > 0 {
            match self.stream.replies.pop_front() {
                Some(Reply::Version(release)) => (self.versions_due, self.release) = (self.versions_due - 1, release),
                Some(Reply::Devices(devices)) => result = result.and(Ok(devices)),
                Some(Reply::Error(message)) => {
                    // gpsd drops the rest of a line that it cannot parse, and `?VERSION;` with it.
                    self.versions_due -= usize::from(message.starts_with("Unrecognized request"));
                    result = result.and(Err(refusal(&message)));
                }
                None if greeting && !self.stream.output.is_empty() => return Err(not_gpsd()),
                // A gpsd that is only a little late is waited for, so that the next gap is kept.
                None if self.canceller.is_pending() && started.elapsed() >= CANCEL_CHECK => break,
                None if started.elapsed() >= REPLY_TIMEOUT => {
                    let message = format!("no reply from gpsd in {} s", REPLY_TIMEOUT.as_secs());
                    return result.and(Err(Error::new(ErrorKind::TimedOut, message)));
                }
                None => self.receive(CANCEL_CHECK).map_err(|error| Error::from_io(&error))?,
            }
        }
        result
    }

    fn receive(&mut self, timeout: Duration) -> io::Result<()> {
        if self.stream.output.len() > MAX_OUTPUT_LEN {
            return Err(io::Error::other("more than 1 MiB of the receiver's output is unread"));
        }
        let mut buffer = [0; 8192];
        let count = self.socket.read(&mut buffer, timeout)?;
        self.stream.push(&buffer[..count]).map_err(|_| not_gpsd().into_io())
    }
}

fn not_gpsd() -> Error {
    Error::new(ErrorKind::Io, "the server is not gpsd: for a plain serial server, write tcp:// in place of gpsd://")
}

fn refusal(message: &str) -> Error {
    let (kind, advice) = match message {
        // Later releases say so; 3.22 drops the bytes in silence.
        _ if message.contains("read-only") => (ErrorKind::PermissionDenied, ": start gpsd without -b (--readonly)"),
        _ if message.starts_with("Can't assign") || message.starts_with("Can't open") => {
            (ErrorKind::NotFound, ": check that the receiver is plugged in, and that gpsd's user may open it")
        }
        _ if message.starts_with("Type of") => (ErrorKind::Io, ": it has lost the receiver, and is searching again"),
        _ if message.starts_with("Invalid DEVICE") => (ErrorKind::Io, ": writing needs gpsd 3.18 or later"),
        _ => (ErrorKind::Io, ""),
    };
    let excerpt = &message.as_bytes()[..message.len().min(200)];
    Error::new(kind, format!("gpsd says \"{}\"{advice}", Escaped(excerpt)))
}
