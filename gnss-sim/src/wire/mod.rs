//! A serial line between a host and a receiver, on virtual time: 8N1, so ten bits a byte.

mod inbound;
mod outbound;
mod padding;
mod queue;
mod reboots;

use crate::random::Random;
use crate::{Fault, Receiver};
use inbound::Inbound;
use outbound::Outbound;
use reboots::Reboots;

/// What has crossed a wire.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct WireStats {
    /// Bytes that the host wrote.
    pub bytes_from_host: u64,
    /// Bytes that the receiver sent.
    pub bytes_to_host: u64,
    /// When the host's first byte began.
    pub first_byte_us: Option<u64>,
    /// When the host's last byte ends.
    pub last_byte_us: Option<u64>,
    /// Ticks whose periodic output was dropped, because the output queue was full.
    pub ticks_dropped: u32,
    /// How many of its [`Fault::Reboot`]s and [`Fault::SilentReboot`]s have struck.
    pub reboots: u32,
    /// When the last of them struck.
    pub last_reboot_us: Option<u64>,
}

/// A receiver on a serial line. Times are microseconds since it was switched on; one that lies
/// before an earlier call's counts as that.
#[derive(Debug)]
pub struct Wire<R> {
    receiver: R,
    baud: u32,
    host_baud: u32,
    now_us: u64,
    inbound: Inbound,
    outbound: Outbound,
    received: Vec<u8>,
    stats: WireStats,
    random: Random,
    deaf: bool,
    /// The counts of the host's bytes at which these faults strike.
    mute_after: Option<u64>,
    unplug_after: Option<u64>,
    /// When they do.
    mute_us: Option<u64>,
    unplug_us: Option<u64>,
    reboots: Reboots,
}

impl<R: Receiver> Wire<R> {
    /// Both ends start at `baud`.
    pub fn new(receiver: R, baud: u32) -> Self {
        let baud = baud.max(1);
        Self {
            receiver,
            baud,
            host_baud: baud,
            now_us: 0,
            inbound: Inbound::default(),
            outbound: Outbound::new(baud),
            received: Vec::new(),
            stats: WireStats::default(),
            random: Random::default(),
            deaf: false,
            mute_after: None,
            unplug_after: None,
            mute_us: None,
            unplug_us: None,
            reboots: Reboots::default(),
        }
    }

    /// Seeds all that the wire and its receiver do at random.
    pub fn seed(&mut self, seed: u64) {
        self.random = Random::new(seed);
        self.outbound.random = Random::new(self.random.next());
        self.receiver.seed(self.random.next());
    }

    /// Gives the wire or its receiver a fault from now on; false if the receiver cannot have it.
    pub fn add_fault(&mut self, fault: Fault) -> bool {
        let after = |bytes: u32| Some(self.stats.bytes_from_host + u64::from(bytes));
        match fault {
            Fault::Mute | Fault::MuteAfter(0) => self.mute_us = Some(self.now_us),
            Fault::MuteAfter(bytes) => self.mute_after = after(bytes),
            Fault::Unplug(0) => self.unplug_us = Some(self.now_us),
            Fault::Unplug(bytes) => self.unplug_after = after(bytes),
            Fault::Deaf => self.deaf = true,
            Fault::Reboot(bytes) | Fault::SilentReboot(bytes) => {
                if !self.receiver.add_fault(fault) {
                    return false;
                }
                let (sent, now_us) = (self.stats.bytes_from_host, self.now_us);
                self.reboots.add(sent + u64::from(bytes), matches!(fault, Fault::SilentReboot(_)));
                self.reboots.set_times(|count| (count == sent).then_some(now_us));
            }
            _ => return self.outbound.add_fault(fault) || self.receiver.add_fault(fault),
        }
        true
    }

    /// The receiver's baud rate.
    pub fn baud(&self) -> u32 {
        self.baud
    }

    /// Changes the host's rate. At any but the receiver's, both ends read garbage.
    pub fn set_host_baud(&mut self, baud: u32) {
        self.host_baud = baud.max(1);
    }

    /// The host writes. As on a serial port this returns at once, and the bytes queue for the line.
    pub fn write(&mut self, now_us: u64, bytes: &[u8]) {
        self.write_between(now_us, now_us, bytes);
    }

    /// The host wrote at some time from `earliest_us` to `now_us`.
    #[doc(hidden)]
    pub fn write_between(&mut self, earliest_us: u64, now_us: u64, bytes: &[u8]) {
        self.advance(now_us);
        if bytes.is_empty() || self.is_unplugged() {
            return;
        }
        let start_us = self.now_us.max(self.stats.last_byte_us.unwrap_or(0));
        let (before, count, host_baud) = (self.stats.bytes_from_host, bytes.len() as u64, self.host_baud);
        let strikes = |after: Option<u64>| {
            let into = after?.checked_sub(before).filter(|&into| into <= count)?;
            Some(start_us + duration_us(into as usize, host_baud))
        };
        self.mute_us = self.mute_us.or(strikes(self.mute_after));
        self.unplug_us = self.unplug_us.or(strikes(self.unplug_after));
        self.reboots.set_times(|count| strikes(Some(count)));
        self.stats.bytes_from_host += count;
        self.stats.first_byte_us.get_or_insert(start_us);
        self.stats.last_byte_us = Some(start_us + duration_us(bytes.len(), host_baud));

        let written_us = (if earliest_us < now_us { earliest_us } else { self.now_us }, self.now_us);
        if host_baud == self.baud {
            self.inbound.push(written_us, bytes, host_baud, &self.receiver);
        } else {
            let garbage: Vec<_> = bytes.iter().map(|_| garbage(&mut self.random)).collect();
            self.inbound.push(written_us, &garbage, host_baud, &self.receiver);
        }
    }

    /// The bytes that have reached the host by `now_us` and were not read before.
    pub fn read(&mut self, now_us: u64) -> Vec<u8> {
        self.advance(now_us);
        std::mem::take(&mut self.received)
    }

    /// When it is next worth calling [`Self::read`]: a message ends, or the receiver acts. `None`
    /// if nothing will happen until the host writes.
    pub fn next_event_us(&self) -> Option<u64> {
        if !self.received.is_empty() {
            return Some(self.now_us);
        }
        let events = [self.next_action_us(), self.outbound.next_event_us(self.now_us), self.unplug_us];
        events.into_iter().flatten().min().filter(|_| !self.is_unplugged())
    }

    /// Whether [`Fault::Unplug`] has struck. A link should then fail its reads and writes.
    pub fn is_unplugged(&self) -> bool {
        self.unplug_us.is_some_and(|unplug_us| unplug_us <= self.now_us)
    }

    /// The latest time that it was told.
    pub fn now_us(&self) -> u64 {
        self.now_us
    }

    /// Lets time pass until the receiver has had all that the host wrote.
    pub fn settle(&mut self) {
        self.advance(self.stats.last_byte_us.unwrap_or(0));
    }

    /// What has crossed it.
    pub fn stats(&self) -> WireStats {
        self.stats
    }

    /// The receiver.
    pub fn receiver(&self) -> &R {
        &self.receiver
    }

    /// The receiver, to change.
    pub fn receiver_mut(&mut self) -> &mut R {
        &mut self.receiver
    }

    /// Gives up the receiver.
    pub fn into_receiver(self) -> R {
        self.receiver
    }

    fn next_action_us(&self) -> Option<u64> {
        let (reply_us, line_us) = (self.outbound.queue.next_reply_us(), self.inbound.next_line_us());
        let times = [reply_us, line_us, self.reboots.next_us(), self.receiver.next_tick_us()];
        times.into_iter().flatten().min().map(|time_us| time_us.max(self.now_us))
    }

    fn advance(&mut self, until_us: u64) {
        let until_us = until_us.max(self.now_us);
        if self.is_unplugged() {
            self.now_us = until_us;
            return;
        }
        let powered_until_us = self.unplug_us.map_or(until_us, |unplug_us| unplug_us.min(until_us));
        while let Some(time_us) = self.next_action_us().filter(|&time_us| time_us <= powered_until_us) {
            self.transmit(time_us);
            self.act();
        }
        self.transmit(powered_until_us);
        self.now_us = until_us;
    }

    /// Does the first of the things that are due now.
    fn act(&mut self) {
        let Self { receiver, inbound, outbound: Outbound { queue, .. }, deaf, now_us, .. } = self;
        if queue.take_replies(*now_us) {
            return;
        }
        let delivered = inbound.deliver(*now_us, |line| {
            if !*deaf {
                receiver.command(line, &mut queue.output);
            }
        });
        if delivered {
            queue.take_periodic();
        } else if let Some(reboot) = self.reboots.take(*now_us) {
            self.reboot(reboot.is_silent);
        } else {
            receiver.tick(*now_us, &mut queue.output);
            self.stats.ticks_dropped += u32::from(!queue.take_tick());
        }
    }

    fn reboot(&mut self, is_silent: bool) {
        self.outbound.clear();
        let booted_us = self.receiver.reboot(self.now_us, &mut self.outbound.queue.output);
        if is_silent {
            self.outbound.clear();
        }
        (self.inbound.booted_us, self.outbound.booted_us) = (booted_us, booted_us);
        self.stats.reboots += 1;
        self.stats.last_reboot_us = Some(self.now_us);
    }

    fn transmit(&mut self, until_us: u64) {
        let heard_until_us = self.mute_us.map_or(until_us, |mute_us| mute_us.clamp(self.now_us, until_us));
        let before = self.received.len();
        self.outbound.send(self.now_us, heard_until_us, &mut self.received);
        let heard = self.received.len();
        self.outbound.send(heard_until_us, until_us, &mut self.received);
        self.received.truncate(heard);
        self.now_us = until_us;

        let sent = (heard - before) as u64;
        if self.host_baud != self.baud {
            // A slower host makes one byte of several, and a faster one up to three of each.
            let seen =
                |sent: u64| sent * u64::from(self.host_baud).min(3 * u64::from(self.baud)) / u64::from(self.baud);
            let count = seen(self.stats.bytes_to_host + sent) - seen(self.stats.bytes_to_host);
            self.received.truncate(before);
            self.received.extend((0..count).map(|_| garbage(&mut self.random)));
        }
        self.stats.bytes_to_host += sent;
    }
}

fn duration_us(bytes: usize, baud: u32) -> u64 {
    (bytes as u64 * 10_000_000).div_ceil(baud.into())
}

/// A byte read at the wrong rate. It is never text, so that no line can form by chance.
fn garbage(random: &mut Random) -> u8 {
    [0x00, 0x80, 0x86, 0x98, 0x9E, 0xE0, 0xE6, 0xF8, 0xFE, 0xFF][random.below(10)]
}
