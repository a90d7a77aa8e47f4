//! A receiver that gpsd owns, reached through gpsd's client port while its other clients carry on.
//!
//! `?WATCH` has gpsd copy the receiver's packets to us, and `?DEVICE` with `hexdata` has it write
//! ours. We ask for nothing else, so gpsd keeps its baud rate and mode.
//!
//! The watch also has gpsd write RMC, GGA and GSV for binary packets. That shows us the fix of a
//! receiver whose protocol gpsd reads and we do not.

mod client;
mod json;
mod release;
mod stream;

use std::fmt::Write;
use std::time::{Duration, Instant};
use std::{io, thread};

use gnss_proto::text::Escaped;

use self::client::Client;
use self::release::Release;
use self::stream::Device;
pub(super) use self::stream::Stream;
use super::name::Server;
use super::turn::Turn;
use super::{DEFAULT_BAUD, Link, Pacing};
use crate::shared::cancel::Canceller;
use crate::{Error, ErrorKind};

/// gpsd 3.22 takes 512 hexadecimal digits in one request. Longer messages go in several.
const MAX_WRITE_LEN: usize = 255;
/// How long gpsd may take to find the receiver's baud rate and protocol.
const RECOGNITION_TIMEOUT: Duration = Duration::from_secs(15);
const RECOGNITION_POLL: Duration = Duration::from_millis(100);

#[derive(Debug)]
pub(super) struct Gpsd {
    client: Client,
    device: Device,
    turn: Turn,
    /// The caller's rate, for a device of which gpsd reports none.
    given_baud: Option<u32>,
    name: String,
}

impl Gpsd {
    pub(super) fn connect(
        server: Server<'_>,
        wanted: Option<&str>,
        given_baud: Option<u32>,
        name: String,
        canceller: &Canceller,
    ) -> Result<Self, Error> {
        let mut client = Client::connect(server, canceller.clone())?;
        let device = choose(client.ask("?DEVICES")?, wanted, &name)?;
        let mut link = Self { turn: client.turn(&device), client, device, given_baud, name };
        // This also has gpsd open the device, if no other client has.
        let path = json::quoted(&link.device.path);
        link.ask(&format!(r#"?WATCH={{"enable":true,"raw":1,"nmea":true,"device":{path}}}"#))?;
        link.await_recognition()?;
        if let (Some(given), Some(reported)) = (given_baud, link.device.baud) {
            if given != reported {
                log::warn!("{}: gpsd runs the port at {reported} baud, so {given} is not used", link.name);
            }
        }
        Ok(link)
    }

    /// gpsd writes nothing to a device until it has recognised a packet from it.
    fn await_recognition(&mut self) -> Result<(), Error> {
        let deadline = Instant::now() + RECOGNITION_TIMEOUT;
        while self.device.driver.is_none() {
            if Instant::now() >= deadline {
                let (path, seconds) = (Escaped(self.device.path.as_bytes()), RECOGNITION_TIMEOUT.as_secs());
                let rate = self.how_to_set_the_rate();
                let message = format!(
                    "gpsd has not recognised a receiver on {path} in {seconds} s, and writes nothing until it has: \
                     check the receiver's power and wires, and {rate}"
                );
                return Err(Error::new(ErrorKind::NoAnswer, message));
            }
            thread::sleep(RECOGNITION_POLL);
            self.ask("?DEVICES")?;
        }
        Ok(())
    }

    /// gpsd's release, if it is known to be older than `needed`.
    fn release_before(&self, needed: Release) -> Option<Release> {
        self.client.release.filter(|&release| release < needed)
    }

    fn how_to_set_the_rate(&self) -> String {
        let needed = Release::SPEED_OPTION;
        match self.release_before(needed) {
            Some(old) => {
                format!("set the baud rate with stty before gpsd starts: -s came in {needed}, and this is {old}")
            }
            None => "give gpsd the baud rate with -s".into(),
        }
    }

    fn dropped_replies(&self) -> String {
        let (general, needed) = ("gpsd drops replies in a protocol that it does not know", Release::CASIC);
        match self.client.release {
            Some(release) if release >= needed => format!("{general}, such as NovAtel's"),
            Some(old) => format!("{general}, such as NovAtel's, or CASIC's before {needed} (this is {old})"),
            None => format!("{general}, such as NovAtel's, or CASIC's before {needed}"),
        }
    }

    /// Makes a request, and notes what the reply says of our device.
    fn ask(&mut self, request: &str) -> Result<(), Error> {
        if let Some(device) = self.client.ask(request)?.into_iter().find(|device| device.path == self.device.path) {
            self.device = device;
        }
        Ok(())
    }
}

/// The device that was named, or else the only receiver.
fn choose(mut devices: Vec<Device>, wanted: Option<&str>, name: &str) -> Result<Device, Error> {
    devices.retain(may_be_receiver);
    let paths: Vec<_> = devices.iter().map(|device| Escaped(device.path.as_bytes()).to_string()).collect();
    let list = paths.join(", ");
    let (kind, message) = match (wanted, &paths[..]) {
        (_, []) => {
            let advice = "name its port on gpsd's command line (DEVICES in /etc/default/gpsd), or use gpsdctl add";
            (ErrorKind::NotFound, format!("gpsd has no receiver: {advice}"))
        }
        (None, [_]) => return Ok(devices.remove(0)),
        (None, [first, ..]) => {
            let example = format!("{}/{}", name.trim_end_matches('/'), first.trim_start_matches('/'));
            (ErrorKind::InvalidArgument, format!("gpsd has several devices ({list}): name one, as in {example}"))
        }
        (Some(wanted), _) => {
            // A device such as tcp://modem:4001 has no slash in front.
            let is_wanted = |device: &Device| device.path.trim_start_matches('/') == wanted.trim_start_matches('/');
            match devices.into_iter().find(is_wanted) {
                Some(device) => return Ok(device),
                None => (ErrorKind::NotFound, format!("gpsd has no such device; it has {list}")),
            }
        }
    };
    Err(Error::new(kind, message))
}

/// gpsd also lists its pulse-per-second inputs and its sources of corrections.
fn may_be_receiver(device: &Device) -> bool {
    let is_other = ["/dev/pps", "ntrip://", "dgpsip://"].iter().any(|start| device.path.starts_with(start));
    !is_other && device.driver.as_deref() != Some("PPS")
}

impl Link for Gpsd {
    fn read(&mut self, buffer: &mut [u8], timeout: Duration) -> io::Result<usize> {
        self.client.read(buffer, timeout)
    }

    /// Returns once gpsd has written the bytes, so a delay in gpsd cannot shorten the next gap. After
    /// a cancel it may return sooner. The bytes still count as taken, since gpsd has the request.
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if let Some(old) = self.release_before(Release::HEXDATA) {
            let message = format!(
                "gpsd {old} cannot write to a receiver for its clients, which needs {} or later: \
                 update gpsd, or stop it and name the port itself",
                Release::HEXDATA
            );
            return Err(Error::new(ErrorKind::Unsupported, message).into_io());
        }
        let bytes = &bytes[..bytes.len().min(MAX_WRITE_LEN)];
        let mut hex = String::new();
        bytes.iter().for_each(|byte| _ = write!(hex, "{byte:02x}"));
        let request = format!(r#"?DEVICE={{"path":{},"hexdata":"{hex}"}}"#, json::quoted(&self.device.path));
        self.ask(&request).map_err(Error::into_io)?;
        Ok(bytes.len())
    }

    fn baud(&self) -> Option<u32> {
        self.device.baud.or(self.given_baud)
    }

    fn pacing(&self) -> Pacing {
        Pacing::new(self.baud().or(Some(DEFAULT_BAUD)))
    }

    fn advice(&self) -> Option<String> {
        let read_only = "a read-only gpsd (-b, --readonly) drops commands without saying so";
        Some(format!("{read_only}, and {}", self.dropped_replies()))
    }

    fn advice_once_answered(&self) -> Option<String> {
        Some(self.dropped_replies())
    }

    fn take_turn(&mut self) -> bool {
        self.turn.take(&self.name)
    }

    fn end_turn(&mut self) {
        self.turn.end();
    }

    fn adds_sentences(&self) -> bool {
        true
    }

    fn name(&self) -> &str {
        &self.name
    }
}
