//! The committed headers are what the sources generate. `AGNSS_BLESS=1` rewrites them.

mod api;
mod compat;
mod topics;

use std::collections::BTreeSet;
use std::path::Path;
use std::{env, fs};

fn check(name: &str, generated: &str) {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../include").join(name);
    let committed = fs::read_to_string(&path).unwrap_or_default();
    if committed == generated {
        return;
    }
    if env::var_os("AGNSS_BLESS").is_some_and(|value| value == "1") {
        return fs::write(path, generated).unwrap();
    }
    let line = committed.lines().zip(generated.lines()).take_while(|(old, new)| old == new).count() + 1;
    panic!("include/{name} is stale from line {line}; run AGNSS_BLESS=1 cargo test -p gnss-ffi --test header");
}

#[test]
fn the_headers_follow_the_crate() {
    let headers = api::generate();
    headers.iter().for_each(|(name, text)| check(name, text));
    let committed = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("../include")).unwrap();
    for name in committed.map(|entry| entry.unwrap().file_name().into_string().unwrap()) {
        assert!(
            headers.contains_key(&name) || ["agnss.hpp", "agnss_compat.h"].contains(&&*name),
            "{name} is left over"
        );
    }
}

/// The names of the form `agnss_...(` in a text: the functions that it declares or calls.
fn functions(text: &str) -> BTreeSet<&str> {
    let before_brackets =
        text.split('(').filter_map(|part| part.rsplit(|c: char| !c.is_alphanumeric() && c != '_').next());
    before_brackets.filter(|name| name.starts_with("agnss_")).collect()
}

#[test]
fn the_main_job_takes_few_functions_and_one_short_header() {
    let header = &api::generate()["agnss_session.h"];
    assert!(header.lines().count() < 600, "{} lines", header.lines().count());
    for (example, most_functions) in [("inject.c", 8), ("poll.c", 12)] {
        let source =
            fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join("../examples").join(example)).unwrap();
        let called = functions(&source);
        assert!((5..=most_functions).contains(&called.len()), "{example} calls {called:?}");
        assert!(called.is_subset(&functions(header)), "{example} calls {called:?}");
        assert!(source.lines().count() < 100, "{example}");
    }
}

#[test]
fn each_superseded_call_names_a_successor_that_is_not_superseded() {
    let mut headers = api::generate();
    let superseded = headers.remove("agnss_superseded.h").unwrap();
    let current: BTreeSet<_> = headers.values().flat_map(|text| functions(text)).collect();
    let declarations: Vec<_> = superseded.split("\n\n").filter(|block| block.ends_with(");")).collect();
    assert!(declarations.len() > 20);
    for declaration in declarations {
        let successor = declaration.split_once("Superseded by `").and_then(|(_, rest)| rest.split('`').next());
        assert!(successor.is_some_and(|name| current.contains(name)), "{declaration}");
    }
}

#[test]
fn agnss_compat_h_follows_the_layout_tables() {
    check("agnss_compat.h", &compat::generate());
}

#[test]
fn the_version_macros_follow_the_package() {
    use agnss::version::*;
    assert_eq!(format!("{AGNSS_VERSION_MAJOR}.{AGNSS_VERSION_MINOR}.{AGNSS_VERSION_PATCH}"), env!("CARGO_PKG_VERSION"));
}
