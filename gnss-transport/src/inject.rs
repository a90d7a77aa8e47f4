//! Assisting a Teseo: time and position, ephemerides, almanacs, and the proof by read-back.
//!
//! The machine is made for firmware too. With its [`Line`](crate::Line) it has under 1 KB of
//! state, since the records and their outcomes live in the caller's [`Slot`]s.
//!
//! ```
//! use gnss_codec::{sentence::Sentence, teseo::Packed};
//! use gnss_proto::GpsTime;
//! use gnss_transport::inject::{Clock, Inject, Options, Outcome, Slot};
//! use gnss_transport::{Line, LineOptions, Procedure, Step};
//!
//! let text = b"$PSTMALMANAC,12,32,0c1a06907c1a971160fd0800fa0da141ae9f0600d912e90075669700490f8000";
//! let mut slots = [Slot::new(Packed::parse(&Sentence::parse(text).unwrap())?.unwrap())];
//! let mut options = Options::default();
//! options.verify = false;
//!
//! let mut now_us = 0;
//! let mut inject = Inject::new(&mut slots, &options, Clock::new(GpsTime::from_week(2450, 18), now_us))?;
//! let mut line: Line = Line::new(LineOptions::new(Some(9600)));
//! let mut wire = Vec::new();
//! loop {
//!     match line.poll(&mut inject, now_us, &mut |_event| {}) {
//!         Step::Write { bytes, .. } => {
//!             wire.extend_from_slice(bytes);
//!             let count = bytes.len();
//!             line.handle_written(count, now_us);
//!         }
//!         Step::Wait { deadline_us } => {
//!             // A real host sleeps until then, or until the receiver sends something.
//!             now_us = deadline_us;
//!             line.handle_input(&mut inject, b"$PSTMINITTIMEOK*11\r\n", now_us, &mut |_event| {});
//!         }
//!         Step::Done => break,
//!     }
//! }
//! assert!(inject.result()?.is_complete());
//! assert!(wire.starts_with(b"$PSTMINITTIME,20,12,2026,00,00,00*"));
//! assert_eq!(slots[0].outcome(), Outcome::Sent);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub use crate::receivers::teseo::judge::{Duplicate, Inject, Slot, Untimely};
pub use crate::shared::acknowledged::MessageSlot;
#[doc(hidden)]
pub use crate::shared::acknowledged::{Inject as MessageInject, Quirks};
pub use crate::shared::options::{Clock, Options, TimeScale};
pub use crate::shared::outcome::Outcome;
#[cfg(feature = "std")]
pub use crate::shared::record_report::RecordReport;
pub use crate::shared::report::{Answer, ClockCheck, Engine, Proof, Report};
