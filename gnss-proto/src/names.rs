//! Names in tables, in three bytes each.
//!
//! Firmware links hundreds of rows, and a `&str` in each would be most of their size. So the names of a set of
//! tables are joined into one string at compile time, and a row says where its name lies.

/// Whether errors name their field. The feature `no-error-texts` says no.
pub const HAS_ERROR_TEXTS: bool = !cfg!(feature = "no-error-texts");

/// A name that only an error shows, so that a build without error texts does not link it.
#[inline(always)]
pub const fn for_errors(name: &'static str) -> &'static str {
    if HAS_ERROR_TEXTS { name } else { "" }
}

/// Joined names, which are all ASCII. [`join_names!`](crate::join_names) makes them.
#[derive(Clone, Copy, Debug)]
pub struct Names(&'static [u8]);

/// Where a name lies in its [`Names`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Name {
    /// As bytes, so that a row needs no padding.
    start: [u8; 2],
    length: u8,
}

impl Names {
    pub const fn new(joined: &'static [u8]) -> Self {
        assert!(joined.is_ascii());
        Self(joined)
    }

    /// In a constant, a name that is not there stops the build.
    pub const fn find(self, name: &str) -> Name {
        let start = position(self.0, name.as_bytes()).expect("the name is joined");
        Name { start: (start as u16).to_le_bytes(), length: name.len() as u8 }
    }

    #[allow(unsafe_code)]
    pub const fn get(self, name: Name) -> &'static str {
        let Some((_, rest)) = self.0.split_at_checked(u16::from_le_bytes(name.start) as usize) else { return "" };
        let Some((text, _)) = rest.split_at_checked(name.length as usize) else { return "" };
        // SAFETY: `new` has checked that all the bytes are ASCII.
        unsafe { core::str::from_utf8_unchecked(text) }
    }
}

/// The names of all tables, and how many bytes they take. A name that is part of an earlier one takes none.
pub const fn join(mut tables: &[&[&str]]) -> ([u8; 2048], usize) {
    let (mut joined, mut length) = ([0; 2048], 0);
    while let [first, later @ ..] = tables {
        let mut names = *first;
        while let [name, rest @ ..] = names {
            let mut bytes = name.as_bytes();
            if position(joined.split_at(length).0, bytes).is_none() {
                while let [byte, following @ ..] = bytes {
                    (joined[length], length, bytes) = (*byte, length + 1, following);
                }
            }
            names = rest;
        }
        tables = later;
    }
    (joined, length)
}

const fn position(text: &[u8], name: &[u8]) -> Option<usize> {
    let (mut start, mut matched) = (0, 0);
    while matched < name.len() {
        if start + name.len() > text.len() {
            return None;
        }
        (start, matched) = if text[start + matched] == name[matched] { (start, matched + 1) } else { (start + 1, 0) };
    }
    Some(start)
}

/// The [`Names`] of these lists of names.
#[doc(hidden)]
#[macro_export]
macro_rules! join_names {
    ($($table:expr),+) => {{
        const JOINED: ([u8; 2048], usize) = $crate::names::join(&[$($table),+]);
        static BYTES: [u8; JOINED.1] = *JOINED.0.first_chunk().unwrap();
        $crate::names::Names::new(&BYTES)
    }};
}
