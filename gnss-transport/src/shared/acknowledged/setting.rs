//! The setting that makes a receiver acknowledge: it is read, switched on in RAM, and put back.

use core::num::NonZeroU64;

use gnss_proto::Systems;
use gnss_proto::text::Text;

use crate::shared::event::{Event, Notice};
use crate::shared::failure::Failure;
use crate::shared::procedure::{Context, Next, Retry};

/// How many refusals of one request end it.
const MAX_REFUSALS: u8 = 3;

/// Which of a family's ways to configure it a firmware has. 0 is the newest.
pub(crate) type Form = usize;

/// What a write must repeat of the message that gave the setting's value, such as its version.
pub(crate) type Layout = [u8; 2];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Request {
    /// Asks for the setting in the newest form, and for the version. An answer to the first shows that
    /// the receiver takes assistance, so the long version reply is not waited for.
    Identify,
    Read(Form),
    /// Writes the setting, and reads it back. An acknowledgement would not do, since it does not say
    /// whether it answers the write or a read.
    Switch(Form, bool),
}

#[derive(Debug)]
pub(crate) struct SettingCommands {
    /// What errors call them.
    pub(crate) name: &'static str,
    pub(crate) write: fn(Request, Layout, &mut Text<'_>),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Setting {
    commands: Option<&'static SettingCommands>,
    /// The request that is not yet answered.
    request: Option<Request>,
    retry: Retry,
    refusals: u8,
    /// The setting was off, and a command to switch it on has been sent.
    to_switch_off: Option<Form>,
    /// That command has been sent since the receiver last booted.
    is_switched: bool,
    /// Until when answers from before the switch may come, unless it was confirmed. They would say "off".
    stale_until_us: Option<NonZeroU64>,
    layout: Layout,
    /// It could not be switched on.
    pub(super) stays_off: bool,
    /// Why this firmware takes no assistance.
    too_old: Option<&'static str>,
    /// The systems of the firmware, once it has given its version.
    pub(crate) systems: Systems,
}

impl Setting {
    /// Without `commands` the receiver always acknowledges, and there is nothing to do.
    pub(crate) fn new(commands: Option<&'static SettingCommands>) -> Self {
        Self {
            commands,
            request: commands.map(|_| Request::Identify),
            retry: Retry::default(),
            refusals: 0,
            to_switch_off: None,
            is_switched: false,
            stale_until_us: None,
            layout: Layout::default(),
            stays_off: false,
            too_old: None,
            systems: Systems::ALL,
        }
    }

    /// Reads the setting anew, since a reboot resets it. If it was found off before, it is still put back.
    pub(super) fn start_over(&mut self) {
        *self = Self { to_switch_off: self.to_switch_off, layout: self.layout, ..Self::new(self.commands) };
    }

    /// Whether assistance from now on is acknowledged, if any is. It need not wait for the switch to be
    /// confirmed, since the receiver reads its input in order.
    pub(super) fn is_open(&self) -> bool {
        self.request.is_none() || self.is_switched
    }

    /// Whether the version is being asked for. A fence asks for it too, so the two answers look alike.
    pub(super) fn asks_version(&self) -> bool {
        self.request == Some(Request::Identify)
    }

    /// `Done` once the receiver acknowledges, or will not. A setting that cannot be read is left alone.
    pub(crate) fn open(&mut self, out: &mut Text<'_>, cx: &mut Context<'_>) -> Result<Next, Failure> {
        if let Some(reason) = self.too_old {
            return Err(Failure::Unsupported(reason));
        }
        match self.ask(out, cx) {
            Err(Failure::NoAnswer(_) | Failure::Refused(_)) if self.request != Some(Request::Identify) => {
                (self.request, self.stays_off) = (None, true);
                cx.emit(Event::Notice(Notice::NoAcknowledgements));
                Ok(Next::Done)
            }
            other => other,
        }
    }

    /// `Done` once the setting is as it was found, or the wait for the receiver's confirmation has timed out.
    pub(crate) fn close(&mut self, out: &mut Text<'_>, cx: &mut Context<'_>) -> Next {
        let Some(form) = self.to_switch_off else { return Next::Done };
        self.stale_until_us.take_if(|until_us| cx.now_us >= until_us.get());
        if self.request != Some(Request::Switch(form, false)) {
            self.begin(Request::Switch(form, false));
        }
        self.ask(out, cx).unwrap_or_else(|_| {
            (self.request, self.to_switch_off) = (None, None);
            cx.emit(Event::Notice(Notice::SettingUnconfirmed));
            Next::Done
        })
    }

    fn begin(&mut self, request: Request) {
        (self.request, self.retry, self.refusals) = (Some(request), Retry::default(), 0);
    }

    fn ask(&mut self, out: &mut Text<'_>, cx: &Context<'_>) -> Result<Next, Failure> {
        let (Some(commands), Some(request)) = (self.commands, self.request) else { return Ok(Next::Done) };
        if self.refusals >= MAX_REFUSALS {
            return Err(Failure::Refused(commands.name));
        }
        let next = self.retry.poll(cx, commands.name)?;
        if next == Next::Send {
            (commands.write)(request, self.layout, out);
            if let Request::Switch(form, on) = request {
                if on {
                    self.stale_until_us = NonZeroU64::new(cx.after_ms(cx.reply_ms()));
                }
                (self.to_switch_off, self.is_switched) = (Some(form), true);
            }
        }
        Ok(next)
    }

    /// Takes what the version shows: the firmware's form, or why it takes no assistance. The first reason stands.
    pub(crate) fn hear_version(&mut self, form: Result<Form, &'static str>, systems: Systems) {
        self.systems = systems;
        match (form, self.request) {
            (Ok(form), Some(Request::Identify)) => self.begin(Request::Read(form)),
            (Err(reason), Some(Request::Identify)) => _ = self.too_old.get_or_insert(reason),
            _ => {}
        }
    }

    pub(crate) fn hear_value(&mut self, form: Form, layout: Layout, is_on: bool) {
        self.layout = layout;
        self.stale_until_us.take_if(|_| is_on);
        match (self.request, is_on) {
            (Some(Request::Identify), _) if form != 0 => {}
            (Some(Request::Identify), false) => self.begin(Request::Switch(form, true)),
            (Some(Request::Read(asked)), false) => self.begin(Request::Switch(asked, true)),
            (Some(Request::Identify | Request::Read(_) | Request::Switch(_, true)), true) => self.request = None,
            (Some(Request::Switch(_, false)), false) if self.stale_until_us.is_none() => {
                (self.request, self.to_switch_off) = (None, None)
            }
            _ => {}
        }
    }

    /// Takes the refusal of a command of this form.
    pub(crate) fn hear_refusal(&mut self, form: Form) {
        let may_be_stale = self.request == Some(Request::Switch(form, false)) && self.stale_until_us.is_some();
        if matches!(self.request, Some(Request::Read(asked) | Request::Switch(asked, _)) if asked == form)
            && !may_be_stale
        {
            (self.refusals, self.retry) = (self.refusals.saturating_add(1), Retry::default());
        }
    }
}
