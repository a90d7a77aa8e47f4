//! Predicts ephemerides for days ahead, and derives almanacs, from broadcast ephemerides alone.
//!
//! A [`Forecast`] is offered records, from one saved ephemeris to three days of a daily file. It
//! fits a force model and a clock to each satellite, integrates the orbit, and fits an ordinary
//! record to the result for any wanted time. It needs no other data, does no I/O and reads no clock.
//!
//! Give it to an assistance set, which offers it the records and asks it only where no real
//! record is valid:
//!
//! ```
//! use gnss_codec::{assistance::Assistance, source};
//! use gnss_predict::Forecast;
//! use gnss_proto::{GpsTime, select::Criteria};
//!
//! # let file = gnss_testkit::sample::RINEX2.as_bytes();
//! let next_day = GpsTime::from_week(2450, 86_400);
//! let mut assistance = Assistance::new(Criteria::new(next_day));
//! assistance.set_predictor(Forecast::new().with_ephemerides(3)?);
//! source::load(file, &mut assistance)?;
//! for decision in assistance.select_at(next_day).decisions() {
//!     println!("{}: {:?}, {:?}", decision.record().sat(), decision.prediction, decision.omitted);
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! A manoeuvre or a clock step after the data ends cannot be foreseen, and one such satellite can put
//! a fix kilometres out. docs/reference/prediction.md has the safeguards.

mod fit;
mod forecast;
mod group;
mod least_squares;
mod model;
mod output;
mod vector;

pub use forecast::Forecast;
