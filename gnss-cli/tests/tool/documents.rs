//! The command lines that the manual and the examples show.

use std::path::PathBuf;
use std::{fs, thread};

use gnss_testkit::repository;

use crate::support::{AT, Desk, HERE};

/// The `agnss` lines of a page's `sh` snippets, in order.
fn lines_of(page: &str) -> Vec<String> {
    let snippets = page.split("```sh\n").skip(1).map(|rest| rest.split("```").next().unwrap().replace("\\\n", ""));
    let snippets: String = snippets.collect();
    snippets
        .lines()
        .map(|line| line.trim_start_matches("$ "))
        .filter(|line| line.starts_with("agnss "))
        .map(Into::into)
        .collect()
}

/// Whether it needs hardware, a network or a program of the reader's, or runs until Ctrl-C.
fn cannot_run(line: &str) -> bool {
    let endless = (line.starts_with("agnss sim") && !line.contains(" -- "))
        || (line.contains(" monitor") && !line.contains("--duration"));
    endless
        || ["/dev/tty", "/dev/gnss", "/dev/serial", "://", " ./", "--online", "agnss sources"]
            .iter()
            .any(|sign| line.contains(sign))
}

/// A line must exit with 0, or as its comment says: `# exit 3`. Of one that cannot run, the options
/// are still checked.
fn run_page(page: PathBuf) -> usize {
    let desk = Desk::new();
    let lines = lines_of(&fs::read_to_string(page).unwrap());
    for line in &lines {
        if cannot_run(line) {
            let command = [" #", " |", " >", " &", " -- "]
                .iter()
                .fold(line.as_str(), |line, end| line.split(end).next().unwrap());
            desk.run(&format!("{command} --help")).exits(0);
        } else {
            desk.run(line).exits(line.split_once("# exit ").map_or(0, |(_, status)| status[..1].parse().unwrap()));
        }
    }
    lines.len()
}

#[test]
fn the_manuals_command_lines_work() {
    let docs = fs::read_dir(repository("docs")).unwrap().map(|entry| entry.unwrap().path());
    let pages =
        docs.chain([repository("README.md")]).filter(|path| path.is_file() && path.extension() == Some("md".as_ref()));
    let start = |page: PathBuf| {
        let name = format!("page {}", page.file_name().unwrap().to_string_lossy());
        thread::Builder::new().name(name).spawn(|| run_page(page)).unwrap()
    };
    let running: Vec<_> = pages.map(start).collect();
    assert!(running.into_iter().map(|page| page.join().unwrap()).sum::<usize>() >= 10);
}

#[test]
fn the_sky_plot_in_the_manual_is_current() {
    let plot = Desk::new().run(&format!("agnss sky {AT} {HERE} -o - data/sample.rnx")).exits(0).out;
    let path = repository("docs/sky.svg");
    if std::env::var_os("AGNSS_BLESS").is_some() {
        fs::write(&path, &plot).unwrap();
    }
    assert!(fs::read_to_string(path).unwrap() == plot, "docs/sky.svg is stale: run this test with AGNSS_BLESS=1");
}
