//! What to fetch, and what to make of the answers. Nothing here opens a connection.

mod candidate;
mod dates;
mod download;
mod failure;
mod fetcher;
mod list;
mod need;
mod placeholders;
mod remote;
mod retention;
mod spool;
mod stream;
mod url;

pub(crate) use candidate::Purpose;
pub use download::Download;
pub use failure::{Cause, Unfetched};
pub(crate) use fetcher::Fetcher;
pub use list::SourceList;
pub(crate) use remote::{Halt, Remote};
pub(crate) use spool::Spool;
pub use url::Url;
