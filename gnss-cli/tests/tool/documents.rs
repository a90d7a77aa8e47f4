//! The manual's command lines, links and picture. `tests/guides` runs the guides.

use std::path::PathBuf;
use std::{fs, thread};

use gnss_testkit::repository;

use crate::support::{AT, Desk, HERE};

/// The README, and every page of `docs`.
fn pages() -> Vec<PathBuf> {
    let folders = ["docs", "docs/guides", "docs/reference", "docs/reference/receivers"];
    let files =
        folders.iter().flat_map(|folder| fs::read_dir(repository(folder)).unwrap()).map(|it| it.unwrap().path());
    files.chain([repository("README.md")]).filter(|path| path.extension() == Some("md".as_ref())).collect()
}

/// The `agnss` lines of a page's snippets in this language, in order.
fn lines_of(page: &str, language: &str) -> Vec<String> {
    let fence = format!("```{language}\n");
    let snippets = page.split(&fence).skip(1).map(|rest| rest.split("```").next().unwrap().replace("\\\n", ""));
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
    // Of a guide, this takes only the lines that `tests/guides` cannot run.
    let language = if page.starts_with(repository("docs/guides")) { "shell" } else { "sh" };
    let lines = lines_of(&fs::read_to_string(page).unwrap(), language);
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
    let start = |page: PathBuf| {
        // A scratch folder is named after its thread, and two folders may have pages of one name.
        let name = format!("page {}", page.strip_prefix(repository("")).unwrap().display());
        thread::Builder::new().name(name).spawn(|| run_page(page)).unwrap()
    };
    let running: Vec<_> = pages().into_iter().map(start).collect();
    assert!(running.into_iter().map(|page| page.join().unwrap()).sum::<usize>() >= 10);
}

/// The anchors of a page's headings, as GitHub makes them.
fn anchors(page: &str) -> Vec<String> {
    let anchor = |heading: &str| {
        let words = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
        words.chars().filter(|&c| c.is_alphanumeric() || matches!(c, '-' | '_')).collect()
    };
    page.split("```").step_by(2).flat_map(str::lines).filter(|line| line.starts_with('#')).map(anchor).collect()
}

#[test]
fn every_link_in_the_manual_leads_to_a_file_and_a_heading() {
    let (mut count, mut broken) = (0, Vec::new());
    for page in pages() {
        let text = fs::read_to_string(&page).unwrap();
        let links = text.split("](").skip(1).map(|rest| rest.split(')').next().unwrap());
        for link in links.filter(|link| !link.starts_with("https://")) {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.parent().unwrap().join(file) };
            let has_anchor = || anchors(&fs::read_to_string(&target).unwrap()).iter().any(|it| it == anchor);
            count += 1;
            if !target.exists() || !(anchor.is_empty() || has_anchor()) {
                broken.push(format!("{}: {link}", page.display()));
            }
        }
    }
    assert!(count > 100 && broken.is_empty(), "{broken:#?}");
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
