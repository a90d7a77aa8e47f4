//! Finding the receiver and its baud rate.

use gnss_proto::text::Escaped;

use super::machine::Machine;
use crate::shared::plain::Plain;
use crate::shared::procedure::after_ms;
use crate::{Error, ErrorKind, Event, Probe, Progress, Receiver, Stage};

/// The likeliest first.
const BAUDS: [u32; 10] = [9600, 115_200, 38_400, 57_600, 19_200, 4800, 230_400, 460_800, 921_600, 14_400];
/// How long to listen to be sure of hearing a receiver, which prints once a second.
pub(super) const OUTPUT_PERIOD_MS: u32 = 1100;

/// What is at the other end of a link.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Identity {
    /// Its family.
    pub receiver: Receiver,
    /// The link's rate, if it has one.
    pub baud: Option<u32>,
    /// Its own words for its firmware, in printable ASCII; empty if it was not asked or gave none.
    pub version: String,
}

impl Machine {
    pub(crate) async fn identify(&mut self) -> Result<&Identity, Error> {
        // The delay of its replies is not known yet.
        self.identify_within(self.options.timeouts.command_ms.saturating_mul(2)).await
    }

    /// It does not wait for a very late answer.
    pub(super) async fn identify_briefly(&mut self) -> Result<&Identity, Error> {
        self.identify_within(self.options.timeouts.command_ms).await
    }

    /// Finds the rate at which the receiver talks, whether it is recognised or not.
    pub(super) async fn find_baud(&mut self) -> Result<(), Error> {
        let found = self.identify_briefly().await.map(drop);
        if self.baud_is_known { Ok(()) } else { found }
    }

    /// Whether the rate is still open, and the link can change it.
    pub(super) async fn may_search_baud(&mut self) -> bool {
        match self.driver.exchange.rate().baud {
            Some(baud) if self.options.baud.is_none() => self.driver.set_baud(baud).await,
            _ => false,
        }
    }

    /// A receiver that talks has `answer_ms` to answer.
    async fn identify_within(&mut self, answer_ms: u32) -> Result<&Identity, Error> {
        let identity = match self.identity.take() {
            Some(identity) => identity,
            None => self.detect(answer_ms).await?,
        };
        Ok(self.identity.insert(identity))
    }

    async fn detect(&mut self, answer_ms: u32) -> Result<Identity, Error> {
        let scans = self.may_search_baud().await;
        let (wanted, timeouts, exchange) = (self.options.receiver, self.options.timeouts, self.driver.exchange.clone());
        let first = exchange.rate().baud;
        if let (Some(receiver), false) = (wanted, scans) {
            return Ok(Identity { receiver, baud: first, version: String::new() });
        }
        // The deadline counts from a fresh poll, since selecting records may have taken seconds.
        self.run(&mut Plain::default()).await?;
        let mut bauds = vec![first];
        bauds.extend(BAUDS.map(Some).into_iter().filter(|&baud| scans && baud != first));
        let deadline_us = after_ms(exchange.now_us(), timeouts.detect_ms);
        let (mut noise, mut tried) = (Vec::new(), Vec::new());
        for (done, &baud) in bauds.iter().enumerate() {
            let left_ms = (deadline_us.saturating_sub(exchange.now_us()) / 1000) as u32;
            if done > 0 && (left_ms == 0 || !self.switch_to(baud).await) {
                continue;
            }
            exchange.emit(Event::Progress(Progress { stage: Stage::Detecting, done, total: bauds.len() }));
            let window_ms = if scans { OUTPUT_PERIOD_MS } else { timeouts.command_ms };
            let mut probe = Probe::new(wanted, window_ms.min(left_ms), answer_ms.min(left_ms));
            let found = self.run(&mut probe).await?;
            self.driver.cause_of_silence = probe.cause_of_silence();
            // A receiver that the caller named needs only its baud rate found.
            if let Some(receiver) = found.or(wanted.filter(|_| probe.baud_is_right())) {
                let (receiver, version) = (wanted.unwrap_or(receiver), Escaped(probe.version()).to_string());
                if found == Some(receiver) {
                    log::info!("found {} {receiver} receiver{}", receiver.article(), at_baud(baud));
                } else {
                    log::info!("heard a receiver{}, and took it for the {receiver} that was named", at_baud(baud));
                }
                return Ok(Identity { receiver, baud, version });
            }
            if probe.baud_is_right() {
                self.baud_is_known = true;
                let (at, heard) = (at_baud(baud), Escaped(probe.heard()));
                let text = format!("unrecognised receiver{at}: it answers no command of a known receiver");
                return Err(self.error(ErrorKind::Unrecognised, format!("{text}; check the TX wire; heard: {heard}")));
            }
            if probe.heard().len() > noise.len() {
                noise = probe.heard().to_vec();
            }
            tried.extend(baud.map(|baud| baud.to_string()));
        }
        if scans {
            self.switch_to(first).await;
        }
        let tried = if tried.is_empty() { String::new() } else { format!(" at {} baud", tried.join(", ")) };
        Err(if noise.is_empty() {
            let check = "check its power, the RX and TX wires, and that this is the right port";
            self.error(ErrorKind::NoAnswer, format!("the receiver is silent{tried}: {check}"))
        } else {
            let (check, heard) = ("check the baud rate and the signal levels", Escaped(&noise[..noise.len().min(32)]));
            self.error(ErrorKind::Unrecognised, format!("unrecognised receiver{tried}: {check}; heard: {heard}"))
        })
    }

    /// False if the port has no such rate.
    async fn switch_to(&mut self, baud: Option<u32>) -> bool {
        self.driver.forget_line();
        let Some(baud) = baud else { return true };
        self.driver.set_baud(baud).await
    }
}

fn at_baud(baud: Option<u32>) -> String {
    baud.map_or_else(String::new, |baud| format!(" at {baud} baud"))
}
