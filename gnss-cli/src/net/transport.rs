//! What is added to `ureq`'s connections: TLS by our own settings, and NTRIP's departures from HTTP.

use std::io::{self, ErrorKind, Read, Write};

use rustls::{ClientConnection, Stream};
use ureq::Error;
use ureq::unversioned::transport::time::Duration;
use ureq::unversioned::transport::{
    Buffers, ConnectionDetails, Connector, Either, LazyBuffers, NextTimeout, Transport, TransportAdapter,
};

use super::failure::cut;
use super::{caster, tls};

/// After its head, a read from an NTRIP stream times out so soon, and its reader decides how long to wait.
const STREAM_POLL: Duration = Duration::from_millis(100);
/// A caster that pauses for so many polls, before it has sent so many bytes, may be waiting for a GGA.
const GGA_AFTER_POLLS: u8 = 3;
const GGA_BEFORE_BYTES: usize = 1024;

/// Wraps the connection of one request.
#[derive(Debug)]
pub(super) struct Adapter {
    pub(super) tls: Option<tls::Settings>,
    /// `http://host` for a proxy that is asked for the whole URL.
    pub(super) target_prefix: String,
    pub(super) is_tunnelled: bool,
    pub(super) is_ntrip: bool,
    pub(super) gga: Option<String>,
}

impl<In: Transport> Connector<In> for Adapter {
    type Out = Either<In, Exchange>;

    fn connect(&self, details: &ConnectionDetails, inner: Option<In>) -> Result<Option<Self::Out>, Error> {
        // The connection to the proxy comes here first, before it is a tunnel.
        if self.is_tunnelled && details.config.proxy().is_none() {
            return Ok(inner.map(Either::A));
        }
        let tls = self.tls.clone().map(|(config, name)| ClientConnection::new(config, name)).transpose();
        let socket = TransportAdapter::new(inner.ok_or(Error::ConnectionFailed)?.boxed(), details.current_time.clone());
        Ok(Some(Either::B(Exchange {
            wire: Wire { socket, tls: tls.map_err(io::Error::other)? },
            buffers: LazyBuffers::new(details.config.input_buffer_size(), details.config.output_buffer_size()),
            target_prefix: self.target_prefix.clone(),
            is_ntrip: self.is_ntrip,
            is_streaming: false,
            gga: self.gga.clone(),
            received: 0,
            silent_polls: 0,
        })))
    }
}

#[derive(Debug)]
pub(super) struct Exchange {
    wire: Wire,
    buffers: LazyBuffers,
    target_prefix: String,
    is_ntrip: bool,
    is_streaming: bool,
    /// Until it has been sent.
    gga: Option<String>,
    received: usize,
    silent_polls: u8,
}

impl Transport for Exchange {
    fn buffers(&mut self) -> &mut dyn Buffers {
        &mut self.buffers
    }

    fn transmit_output(&mut self, amount: usize, timeout: NextTimeout) -> Result<(), Error> {
        let head = String::from_utf8_lossy(&self.buffers.output()[..amount]);
        let mut head = head.replacen("GET /", &format!("GET {}/", self.target_prefix), 1).into_bytes();
        caster::capitalise_names(&mut head);
        self.wire.socket.set_timeout(timeout);
        Ok(self.wire.send(&head)?)
    }

    fn await_input(&mut self, mut timeout: NextTimeout) -> Result<bool, Error> {
        timeout.after = if self.is_streaming { timeout.after.min(STREAM_POLL) } else { timeout.after };
        self.wire.socket.set_timeout(timeout);
        if self.silent_polls >= GGA_AFTER_POLLS && self.received < GGA_BEFORE_BYTES {
            self.gga.take().map_or(Ok(()), |gga| self.wire.send(gga.as_bytes()))?;
        }
        // A read that times out leaves this count raised.
        self.silent_polls = self.silent_polls.saturating_add(1);
        let room = self.buffers.input_append_buf();
        let result = if self.is_ntrip && !std::mem::replace(&mut self.is_streaming, true) {
            caster::read_head(&mut self.wire).and_then(|head| head.as_slice().read(room))
        } else {
            self.wire.read(room)
        };
        let count = match result {
            // TLS ended without close_notify. The frames of a stream show whether it was cut.
            Err(error) if error.kind() == ErrorKind::UnexpectedEof && self.is_ntrip => 0,
            // `ureq` would take either for the proper end of a body that has no stated length.
            Err(error) if matches!(error.kind(), ErrorKind::UnexpectedEof | ErrorKind::ConnectionReset) => {
                return Err(cut().into());
            }
            result => result?,
        };
        (self.received, self.silent_polls) = (self.received.saturating_add(count), 0);
        self.buffers.input_appended(count);
        Ok(count > 0)
    }

    fn is_open(&mut self) -> bool {
        false
    }
}

struct Wire {
    socket: TransportAdapter,
    tls: Option<ClientConnection>,
}

impl Wire {
    fn send(&mut self, bytes: &[u8]) -> io::Result<()> {
        match &mut self.tls {
            Some(tls) => Stream::new(tls, &mut self.socket).write_all(bytes),
            None => self.socket.write_all(bytes),
        }
    }
}

impl Read for Wire {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match &mut self.tls {
            Some(tls) => Stream::new(tls, &mut self.socket).read(buffer),
            None => self.socket.read(buffer),
        }
    }
}

impl std::fmt::Debug for Wire {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.socket.inner().fmt(formatter)
    }
}
