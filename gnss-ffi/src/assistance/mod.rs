//! The assistance set, and what it would send. These are not in the firmware library.

mod choice;
mod compare;
mod exclusive;
mod from_file;
mod plan;
mod set;
mod source;
mod state;
mod superseded;

pub use choice::*;
pub use compare::*;
pub use exclusive::*;
pub use from_file::*;
pub use plan::*;
pub(crate) use set::state;
pub use set::{
    agnss_assistance_new, agnss_assistance_options, agnss_assistance_options_default, agnss_assistance_prepare,
    agnss_assistance_problem, agnss_assistance_set_position, agnss_assistance_set_time, agnss_record_is_predicted,
};
pub use superseded::*;
