//! The steps of a state machine

use core::ffi::c_char;

use gnss_transport::Step;

use crate::boundary::EMPTY;

/// What the host is to do next.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct agnss_step {
    /// Poll again at this time, or sooner if input has come or there is room to write.
    pub deadline_us: u64,
    /// Bytes to write. They stay valid and unchanged until the next poll, so DMA may send them.
    pub data: *const c_char,
    /// How many; 0 if there is only waiting to do.
    pub length: usize,
    /// Whether it has ended.
    pub done: u32,
}

impl agnss_step {
    pub(crate) fn of(step: Step<'_>, now_us: u64) -> Self {
        let idle = Self { deadline_us: now_us, data: &EMPTY, length: 0, done: 0 };
        match step {
            Step::Write { bytes, deadline_us } => {
                Self { deadline_us, data: bytes.as_ptr().cast(), length: bytes.len(), done: 0 }
            }
            Step::Wait { deadline_us } => Self { deadline_us, ..idle },
            Step::Done => Self { done: 1, ..idle },
        }
    }
}
