//! The link to a receiver

use core::ffi::c_void;

use gnss_transport::LineOptions;

use super::{Listener, agnss_event_callback, agnss_fix_callback};
use crate::boundary::sized;
use crate::boundary::{Result, guard, within};
use crate::status::agnss_status;

/// A family of receivers that speak one dialect.
pub type agnss_receiver = u32;
/// Not known yet.
pub const AGNSS_RECEIVER_DETECT: agnss_receiver = 0;

/// How a session or an injector talks to its receiver.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct agnss_link_options {
    /// Set by `agnss_link_options_default`.
    pub size: u32,
    /// The wire's rate, from which follows when a written byte has left. 0 by default: it is then found
    /// if the session can set it. Otherwise the link is taken to have delivered what it took, as I2C has.
    pub baud: u32,
    /// By default a session finds it out. An injector talks to a Teseo only, and a message injector
    /// must be told.
    pub receiver: agnss_receiver,
    /// The quiet after each message; 20000 by default, which is also the least. Add the tick of a coarse
    /// clock. Records go without it to a receiver that acknowledges them.
    pub gap_us: u32,
    /// For a reply, before the command is repeated; also the silence that ends a dump. 2000.
    pub reply_timeout_ms: u32,
    /// For a command with all its repeats; 6000.
    pub command_timeout_ms: u32,
    /// For the link to take another byte; 2000.
    pub write_timeout_ms: u32,
    /// For one dump; 90000. All the polls of an L76's save may take six times this.
    pub dump_timeout_ms: u32,
    /// For the receiver to answer again after a restart; 10000.
    pub restart_timeout_ms: u32,
    /// For finding the receiver and its baud rate; 12000.
    pub detect_timeout_ms: u32,
    /// Gets progress, notices, and the receiver's other sentences; NULL by default.
    pub on_event: agnss_event_callback,
    /// For `on_event` and `on_fix`. It must last as long as the session or injector.
    pub context: *mut c_void,
    /// Gets the receiver's reports of its fix while a session reads; NULL by default. An injector never calls it.
    pub on_fix: agnss_fix_callback,
}

sized::options!(
    agnss_link_options: size, baud, receiver, gap_us, reply_timeout_ms, command_timeout_ms, write_timeout_ms,
    dump_timeout_ms, restart_timeout_ms, detect_timeout_ms, on_event, context, on_fix
);

/// Fills in the defaults. `size` is `sizeof *options`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_link_options_default(options: *mut agnss_link_options, size: usize) -> agnss_status {
    // SAFETY: the caller guarantees that `options` is NULL or writable for `size` bytes.
    guard(|| unsafe { sized::write_default(options, size) })
}

impl Default for agnss_link_options {
    fn default() -> Self {
        let LineOptions { gap_us, timeouts, .. } = LineOptions::new(None);
        Self {
            size: size_of::<Self>() as u32,
            baud: 0,
            receiver: AGNSS_RECEIVER_DETECT,
            gap_us,
            reply_timeout_ms: timeouts.reply_ms,
            command_timeout_ms: timeouts.command_ms,
            write_timeout_ms: timeouts.write_ms,
            dump_timeout_ms: timeouts.dump_ms,
            restart_timeout_ms: timeouts.restart_ms,
            detect_timeout_ms: timeouts.detect_ms,
            on_event: None,
            context: core::ptr::null_mut(),
            on_fix: None,
        }
    }
}

#[inline(never)]
pub(super) fn check_timeout(name: &'static str, given_ms: u32) -> Result {
    within(name, given_ms, 1, u32::MAX)
}

impl agnss_link_options {
    pub(crate) fn line(&self) -> Result<LineOptions> {
        let mut line = LineOptions::new(Some(self.baud).filter(|&baud| baud != 0));
        within("gap_us", self.gap_us, LineOptions::MIN_GAP_US, u32::MAX)?;
        check_timeout("reply_timeout_ms", self.reply_timeout_ms)?;
        check_timeout("command_timeout_ms", self.command_timeout_ms)?;
        check_timeout("write_timeout_ms", self.write_timeout_ms)?;
        check_timeout("dump_timeout_ms", self.dump_timeout_ms)?;
        check_timeout("restart_timeout_ms", self.restart_timeout_ms)?;
        check_timeout("detect_timeout_ms", self.detect_timeout_ms)?;
        line.gap_us = self.gap_us;
        let timeouts = &mut line.timeouts;
        (timeouts.reply_ms, timeouts.command_ms) = (self.reply_timeout_ms, self.command_timeout_ms);
        (timeouts.write_ms, timeouts.dump_ms) = (self.write_timeout_ms, self.dump_timeout_ms);
        (timeouts.restart_ms, timeouts.detect_ms) = (self.restart_timeout_ms, self.detect_timeout_ms);
        Ok(line)
    }

    pub(crate) fn listener(&self) -> Listener {
        Listener { callback: self.on_event, context: self.context }
    }
}

#[cfg(feature = "std")]
pub(crate) fn receiver_of(number: agnss_receiver) -> Result<gnss_transport::Receiver> {
    gnss_transport::Receiver::from_number(number).ok_or_else(|| {
        let message = format!("receiver is {number}, which is no AGNSS_RECEIVER_ constant of a family");
        crate::boundary::Failure::displayed(crate::status::AGNSS_ERROR_ARGUMENT, message)
    })
}
