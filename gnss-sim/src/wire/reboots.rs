//! The reboots that have yet to strike.

#[derive(Clone, Copy, Debug)]
pub(super) struct Reboot {
    /// The count of the host's bytes at which it strikes.
    count: u64,
    /// When it strikes, which is known once the host has written that byte.
    time_us: Option<u64>,
    pub(super) is_silent: bool,
}

#[derive(Debug, Default)]
pub(super) struct Reboots(Vec<Reboot>);

impl Reboots {
    pub(super) fn add(&mut self, count: u64, is_silent: bool) {
        self.0.push(Reboot { count, time_us: None, is_silent });
    }

    /// `time_us` gives the time at which the host's bytes reach a count, if that is known.
    pub(super) fn set_times(&mut self, time_us: impl Fn(u64) -> Option<u64>) {
        self.0.iter_mut().for_each(|reboot| reboot.time_us = reboot.time_us.or_else(|| time_us(reboot.count)));
    }

    pub(super) fn next_us(&self) -> Option<u64> {
        self.0.iter().filter_map(|reboot| reboot.time_us).min()
    }

    /// Removes a reboot that is due.
    pub(super) fn take(&mut self, now_us: u64) -> Option<Reboot> {
        let index = self.0.iter().position(|reboot| reboot.time_us.is_some_and(|time_us| time_us <= now_us))?;
        Some(self.0.remove(index))
    }
}
