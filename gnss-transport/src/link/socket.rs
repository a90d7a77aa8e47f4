//! A TCP connection on which every wait has a deadline.

use std::io::{self, Read, Write};
use std::net::{IpAddr, SocketAddr, TcpStream, ToSocketAddrs};
use std::sync::mpsc;
use std::thread;
use std::time::{Duration, Instant};

use super::name::Server;
use super::turn::Turn;
use crate::{Error, ErrorKind};

/// For looking the host up and connecting to it.
const CONNECT_TIMEOUT: Duration = Duration::from_secs(10);

#[derive(Debug)]
pub(super) struct Socket {
    stream: TcpStream,
    local: SocketAddr,
    peer: SocketAddr,
}

impl Socket {
    /// `program` is what should be listening there, for the error's advice.
    pub(super) fn connect(server: Server<'_>, program: &str) -> Result<Self, Error> {
        let deadline = Instant::now() + CONNECT_TIMEOUT;
        let addresses = look_up(server)?;
        let mut failure = io::Error::from(io::ErrorKind::AddrNotAvailable);
        for (tried, address) in addresses.iter().enumerate() {
            // An address that stays silent must leave time for the others.
            let share = deadline.saturating_duration_since(Instant::now()) / (addresses.len() - tried) as u32;
            let connected = TcpStream::connect_timeout(address, share.max(Duration::from_millis(1)));
            match connected.and_then(|stream| Self::new(stream, *address)) {
                Ok(socket) => return Ok(socket),
                Err(error) => failure = error,
            }
        }
        let kind = match failure.kind() {
            io::ErrorKind::ConnectionRefused => ErrorKind::NotFound,
            io::ErrorKind::TimedOut => ErrorKind::TimedOut,
            _ => ErrorKind::Io,
        };
        let advice = format!("check that {program} is running there and listens on port {}", server.port);
        Err(Error::new(kind, format!("cannot connect ({failure}): {advice}")))
    }

    fn new(stream: TcpStream, address: SocketAddr) -> io::Result<Self> {
        // Nagle's algorithm would join messages that the receiver needs apart.
        stream.set_nodelay(true)?;
        // A server that has hung up already has no address, and the first read reports that.
        Ok(Self { local: stream.local_addr()?, peer: stream.peer_addr().unwrap_or(address), stream })
    }

    /// The claim on the receiver behind this connection. `device` is gpsd's path, or empty for a plain server.
    pub(super) fn turn(&self, device: &str) -> Turn {
        Turn::new(self.local, self.peer, device)
    }

    /// As [`Link::read`](super::Link::read).
    pub(super) fn read(&mut self, buffer: &mut [u8], timeout: Duration) -> io::Result<usize> {
        if buffer.is_empty() {
            return Ok(0);
        }
        self.stream.set_nonblocking(timeout.is_zero())?;
        self.stream.set_read_timeout(Some(timeout).filter(|timeout| !timeout.is_zero()))?;
        // Windows may lose bytes that arrive just as a read times out. A peek takes none, so it does the waiting.
        match self.stream.peek(&mut [0]).and_then(|_| self.stream.read(buffer)) {
            Ok(0) => Err(closed()),
            result => count_or_failure(result),
        }
    }

    /// As [`Link::write`](super::Link::write).
    pub(super) fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.stream.set_nonblocking(true)?;
        count_or_failure(self.stream.write(bytes))
    }
}

/// The system's resolver takes no deadline, so it runs on a thread that can be left behind.
fn look_up(Server { host, port }: Server<'_>) -> Result<Vec<SocketAddr>, Error> {
    if let Ok(address) = host.parse::<IpAddr>() {
        return Ok(vec![SocketAddr::new(address, port)]);
    }
    let (host, (sender, answer)) = (host.to_owned(), mpsc::channel());
    let failure = |kind, cause: String| Error::new(kind, format!("cannot look the host up: {cause}"));
    let resolver = thread::Builder::new()
        .spawn(move || drop(sender.send((host, port).to_socket_addrs())))
        .map_err(|error| failure(ErrorKind::Io, error.to_string()))?;
    let found = answer.recv_timeout(CONNECT_TIMEOUT).map_err(|_| failure(ErrorKind::TimedOut, "timed out".into()))?;
    let _ = resolver.join();
    found.map(Iterator::collect).map_err(|error| failure(ErrorKind::NotFound, error.to_string()))
}

/// Makes "try again" a count of 0.
fn count_or_failure(result: io::Result<usize>) -> io::Result<usize> {
    use io::ErrorKind::{BrokenPipe, ConnectionAborted, ConnectionReset, Interrupted, TimedOut, WouldBlock};
    result.or_else(|error| match error.kind() {
        Interrupted | TimedOut | WouldBlock => Ok(0),
        BrokenPipe | ConnectionAborted | ConnectionReset => Err(closed()),
        _ => Err(error),
    })
}

fn closed() -> io::Error {
    let message = "the server closed the connection: check that it is still running, and has no other client";
    Error::new(ErrorKind::Disconnected, message).into_io()
}
