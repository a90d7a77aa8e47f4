//! Passing a session's events, and the fixes in them, to the caller.

use gnss_assist::Solution;
use gnss_transport::Event;

use super::handle::Context;
use crate::decoder::agnss_fix;
use crate::inject::{Listener, agnss_fix_callback, agnss_link_options};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Observer {
    listener: Listener,
    on_fix: agnss_fix_callback,
    context: Context,
}

impl Observer {
    pub(super) fn of(options: &agnss_link_options) -> Self {
        Self { listener: options.listener(), on_fix: options.on_fix, context: Context(options.context) }
    }

    pub(crate) fn tell(&self, event: Event<'_>) {
        self.listener.tell(event);
        let (Event::Message(frame), Some(on_fix)) = (event, self.on_fix) else { return };
        if let Some(solution) = Solution::in_frame(&frame) {
            // SAFETY: the host registered this callback with this context, and guarantees that it may be called.
            unsafe { on_fix(self.context.get(), &agnss_fix { size: size_of::<agnss_fix>() as u32, ..solution.into() }) }
        }
    }
}
