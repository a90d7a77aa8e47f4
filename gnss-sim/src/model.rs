//! What the tool needs to start any simulated receiver by its name.

use std::any::Any;

use gnss_proto::GpsTime;

use crate::{Receiver, Sky};

/// The tool's name for a receiver, its usual baud rate, and its constructor.
#[doc(hidden)]
pub type Model = (&'static str, u32, fn(Start) -> Box<dyn Device>);

/// A receiver of any model.
#[doc(hidden)]
pub trait Device: Receiver + Send {
    fn as_any(&self) -> &dyn Any;
}

impl<R: Receiver + Send + 'static> Device for R {
    fn as_any(&self) -> &dyn Any {
        self
    }
}

/// How a receiver is switched on. A model ignores what it cannot simulate.
#[doc(hidden)]
#[derive(Debug)]
pub struct Start {
    pub sky: Sky,
    pub now: GpsTime,
    pub speedup: u32,
    /// With a fix and the records of its sky, not cold and empty.
    pub tracking: bool,
}

impl Start {
    pub(crate) fn of<R: Device + 'static>(
        self,
        new: fn(Sky, GpsTime) -> R,
        speed_up: fn(R, u32) -> R,
        fix: fn(R) -> R,
    ) -> Box<dyn Device> {
        let receiver = speed_up(new(self.sky, self.now), self.speedup);
        Box::new(if self.tracking { fix(receiver) } else { receiver })
    }
}
