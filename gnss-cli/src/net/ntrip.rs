//! Listening to an NTRIP stream, version 1 or 2.

use std::io::Read;
use std::time::{Duration, Instant};

use gnss_assist::run::Cause;
use ureq::Error;
use ureq::http::Version;

use super::address::Address;
use super::client::{Client, PRODUCT, header, refusal};
use super::failure::{Failure, cut};
use crate::diagnostics::{Progress, printable};
use crate::output::counted;

pub(super) const USUAL_DEADLINE: Duration = Duration::from_secs(60);
/// Keeps a password off the command line, which other users can read.
const CREDENTIALS_VARIABLE: &str = "AGNSS_NTRIP_CREDENTIALS";

/// Listens until the download has enough, the stream ends or the deadline passes.
pub(super) fn collect(mut address: Address, client: &mut Client) -> Result<(), Failure> {
    let from_environment = || std::env::var(CREDENTIALS_VARIABLE).ok().map(String::into_bytes);
    address.credentials = address.credentials.take().or_else(from_environment);
    let progress = Progress::waiting(&client.download.url().to_string());
    // Most casters of version 1 answer version 2 in their own way. Others refuse it, hang up, or bend HTTP.
    client.retrying(|client| match attempt(&address, Version::HTTP_11, client, &progress) {
        Err(failure)
            if failure.may_need_version_1 && client.download.ephemerides() == 0 && Instant::now() < client.deadline =>
        {
            attempt(&address, Version::HTTP_10, client, &progress)
        }
        result => result,
    })
}

fn attempt(address: &Address, version: Version, client: &mut Client, progress: &Progress) -> Result<(), Failure> {
    let stream = open(address, version, client)?;
    let failure = match listen(stream, client, progress) {
        ending if client.download.ephemerides() > 0 => return ending,
        Ok(()) => Failure::new(Cause::Garbled, "the stream brought no RTCM 3 ephemeris: check the mountpoint"),
        // A stream that is wrongly said to come in chunks looks silent.
        Err(failure) => Failure { may_need_version_1: failure.cause != Cause::Refused, ..failure },
    };
    let hint = "if the mountpoint waits for a GGA sentence, give --position";
    Err(if client.gga.is_some() || failure.cause == Cause::Refused { failure } else { failure.with_hint(hint) })
}

fn open(address: &Address, version: Version, client: &mut Client) -> Result<impl Read + use<>, Failure> {
    let agent = format!("NTRIP {PRODUCT}");
    let headers = [("Ntrip-Version", "Ntrip/2.0"), ("User-Agent", &agent)];
    let headers = &headers[usize::from(version == Version::HTTP_10)..];
    let response = client.following(address, |client, address| client.get(address, version, headers))?;
    let is_table = header(&response, "Content-Type").is_some_and(|kind| kind.contains("sourcetable"));
    match response.status().as_u16() {
        200 if is_table => {
            let offers = offers(response.into_body().into_reader());
            Err(Failure::new(Cause::NotFound, format!("the caster has no such mountpoint{offers}")))
        }
        200 => Ok(response.into_body().into_reader()),
        404 => Err(Failure::status(404).of("the caster has no such mountpoint")),
        status => Err(Failure {
            may_need_version_1: matches!(status, 400 | 501 | 505),
            ..refusal(&response, client.download)
        }),
    }
}

/// The first few mountpoints of a source table that list a GPS ephemeris among their messages.
fn offers(table: impl Read) -> String {
    let mut text = Vec::new();
    // A table that is cut short still serves as a hint.
    let _ = table.take(1 << 20).read_to_end(&mut text);
    let text = String::from_utf8_lossy(&text);
    let streams = text.lines().filter(|line| line.contains("1019")).filter_map(|line| line.strip_prefix("STR;"));
    let names: Vec<_> =
        streams.filter_map(|line| line.split(';').next()).filter(|name| name.len() <= 100).take(8).collect();
    if names.is_empty() { String::new() } else { format!("; it has ephemerides on {}", names.join(", ")) }
}

fn listen(mut stream: impl Read, client: &mut Client, progress: &Progress) -> Result<(), Failure> {
    let (mut buffer, mut heard) = ([0; 4096], None::<Instant>);
    let (opened, name, download) =
        (Instant::now(), printable(&client.download.url().to_string()), &mut *client.download);
    while !download.has_enough() && Instant::now() < client.deadline {
        let may_wait = (heard.is_some() && download.ephemerides() > 0)
            || heard.unwrap_or(opened).elapsed() < client.options.net_timeout;
        match stream.read(&mut buffer).map_err(Error::from) {
            // A stream may end, but not within a frame.
            Ok(0) => return if download.is_cut() { Err(cut().into()) } else { Ok(()) },
            Ok(count) => download.body(&buffer[..count])?,
            Err(Error::Timeout(_)) if may_wait => continue,
            Err(Error::Timeout(_)) => return Err(Error::Timeout(ureq::Timeout::RecvBody).into()),
            Err(error) => return Err(error.into()),
        }
        heard = Some(Instant::now());
        progress.set_message(format!("{} from {name}", counted(download.ephemerides(), "ephemeris")));
    }
    Ok(())
}
