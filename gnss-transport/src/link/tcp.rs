//! A serial line behind a TCP server that passes bytes on unchanged: ser2net, socat or a modem.

use std::io;
use std::time::Duration;

use super::name::Server;
use super::socket::Socket;
use super::turn::Turn;
use super::{DEFAULT_BAUD, Link, Pacing};
use crate::Error;

/// Allows for one packet being delayed more than the next, on a local network.
const EXTRA_GAP_US: u32 = 10_000;
/// How many of the server's first bytes are kept, to tell what kind of server it is.
const GREETING_LEN: usize = 18;

#[derive(Debug)]
pub(super) struct Tcp {
    socket: Socket,
    turn: Turn,
    baud: Option<u32>,
    name: String,
    greeting: Vec<u8>,
}

impl Tcp {
    pub(super) fn connect(server: Server<'_>, baud: Option<u32>, name: String) -> Result<Self, Error> {
        let socket = Socket::connect(server, "the serial server")?;
        Ok(Self { turn: socket.turn(""), socket, baud, name, greeting: Vec::new() })
    }
}

impl Link for Tcp {
    fn read(&mut self, buffer: &mut [u8], timeout: Duration) -> io::Result<usize> {
        let count = self.socket.read(buffer, timeout)?;
        self.greeting.extend(buffer[..count].iter().take(GREETING_LEN - self.greeting.len()));
        Ok(count)
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.socket.write(bytes)
    }

    fn baud(&self) -> Option<u32> {
        self.baud
    }

    fn pacing(&self) -> Pacing {
        Pacing { baud: self.baud.or(Some(DEFAULT_BAUD)), extra_gap_us: EXTRA_GAP_US }
    }

    fn advice(&self) -> Option<String> {
        let advice = match self.greeting[..] {
            // Telnet's IAC, then WILL, WON'T, DO or DON'T.
            [0xFF, 0xFB..=0xFE, ..] => "the server speaks telnet, which alters binary data: set it to raw TCP",
            _ if self.greeting == br#"{"class":"VERSION""# => "the server is gpsd: write gpsd:// in place of tcp://",
            _ => "the wire's baud rate is set on the server, and must be the receiver's",
        };
        Some(advice.into())
    }

    fn take_turn(&mut self) -> bool {
        self.turn.take(&self.name)
    }

    fn end_turn(&mut self) {
        self.turn.end();
    }

    fn name(&self) -> &str {
        &self.name
    }
}
