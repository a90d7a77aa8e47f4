//! `agnss sources`: the list that `--online` uses.

use std::fs;

use gnss_assist::run::SourceList;

use crate::args::ListFile;
use crate::diagnostics::printable;
use crate::exit::{Context, Done, Result};
use crate::output::Output;
use crate::sources::stop;

/// A user's own list is checked first.
pub(crate) fn run(list: &ListFile) -> Result<Done> {
    let path = list.path();
    SourceList::load(path.as_deref()).map_err(stop)?;
    let text = match &path {
        Some(path) => String::from_utf8_lossy(&fs::read(path).about(path.display())?).into_owned(),
        None => SourceList::BUILT_IN.into(),
    };
    let mut out = Output::stdout();
    text.lines().try_for_each(|line| out.line(printable(&line.replace('\t', " "))))?;
    out.finish().map(|()| Done::Fully)
}
