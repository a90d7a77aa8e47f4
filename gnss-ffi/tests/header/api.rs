//! `agnss.h` and the headers that it includes. cbindgen writes each declaration, but sorts them by kind;
//! here they are put back in the order of the sources and of `topics.rs`, so that each header reads as a manual.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use gnss_transport::Receiver;

use crate::topics::{OTHER_FILES, Section, TOPICS, Topic};

const PRIMER: &str = include_str!("primer.h");

/// Each header's name and text.
pub(crate) fn generate() -> BTreeMap<String, String> {
    let src = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let sections = || TOPICS.iter().flat_map(|topic| topic.sections);
    let files = sections().filter_map(|section| if let Section::File(file) = section { Some(file) } else { None });
    let read = |file| fs::read_to_string(src.join(file)).unwrap_or_else(|error| panic!("{file}: {error}"));
    let sources: BTreeMap<_, _> = files.chain(OTHER_FILES).map(|&file| (file, read(file))).collect();
    let names: Vec<_> = sources.values().flat_map(|source| exported_names(source)).collect();
    let picked = |patterns: &'static str| patterns.split(' ').flat_map(|pattern| matching(pattern, &names));
    let all_picked: Vec<_> = sections()
        .flat_map(
            |section| if let Section::Picked(_, patterns) = section { picked(patterns).collect() } else { vec![] },
        )
        .collect();

    let mut declarations = declarations(&src, names.iter().copied());
    let mut write = |section: &Section| match section {
        Section::Picked(title, patterns) => heading(title) + &items(picked(patterns), &mut declarations),
        Section::File(file) => {
            let comment = sources[file].lines().map_while(|line| line.strip_prefix("//!")).map(str::trim_start);
            let own = exported_names(&sources[file]).filter(|name| !all_picked.contains(name));
            heading(&comment.collect::<Vec<_>>().join("\n")) + &items(own, &mut declarations)
        }
    };
    let header = |topic| (file_name(topic), wrap(topic, &topic.sections.iter().map(&mut write).collect::<String>()));
    let mut headers: BTreeMap<_, _> = TOPICS.iter().map(header).collect();
    assert!(declarations.is_empty(), "give a place in topics.rs to {:?}", declarations.keys());

    let include = |topic: &Topic| format!("/* {}. */\n#include \"{}\"\n", topic.summary, file_name(topic));
    let primer = PRIMER.replace("@INCLUDES@", &TOPICS.iter().map(include).collect::<String>());
    headers.insert("agnss.h".into(), primer.replace("@VERSION@", env!("CARGO_PKG_VERSION")));
    headers
}

fn file_name(topic: &Topic) -> String {
    format!("agnss_{}.h", topic.name)
}

fn matching<'a>(pattern: &str, names: &[&'a str]) -> Vec<&'a str> {
    let matches = |name: &&str| pattern.strip_suffix('*').map_or(*name == pattern, |prefix| name.starts_with(prefix));
    let found: Vec<_> = names.iter().copied().filter(matches).collect();
    assert!(!found.is_empty(), "nothing is named {pattern}");
    found
}

/// A header that can be included by itself.
fn wrap(topic: &Topic, body: &str) -> String {
    let (summary, guard) = (topic.summary, format!("AGNSS_{}_H", topic.name.to_uppercase()));
    let includes = match topic.needs {
        [] => "#include <stddef.h>\n#include <stdint.h>\n".to_owned(),
        needs => needs.iter().map(|name| format!("#include \"agnss_{name}.h\"\n")).collect(),
    };
    format!(
        "/* {summary}.\n * agnss.h includes this file, and gives the conventions. Generated from gnss-ffi; do not edit.\n \
         * SPDX-License-Identifier: MIT OR Apache-2.0 */\n#ifndef {guard}\n#define {guard}\n\n{includes}\n\
         #ifdef __cplusplus\nextern \"C\" {{\n#endif\n{body}\n#ifdef __cplusplus\n}}\n#endif\n\n#endif\n"
    )
}

/// Takes the declarations of these names. Constants follow their type, and each other, without an empty line.
fn items<'a>(names: impl Iterator<Item = &'a str>, declarations: &mut BTreeMap<String, String>) -> String {
    let (mut text, mut after_constants_type) = (String::new(), false);
    for name in names {
        let declaration = declarations.remove(name).unwrap_or_else(|| panic!("{name} is left out, or placed twice"));
        let is_constant = name.starts_with("AGNSS_");
        if !(is_constant && after_constants_type) {
            text.push('\n');
        }
        after_constants_type = is_constant || declaration.contains("\ntypedef ") && !declaration.contains('{');
        text = text + &declaration + "\n";
        if name == "AGNSS_RECEIVER_DETECT" {
            text.extend(Receiver::ALL.iter().copied().map(receiver_constant));
        }
    }
    text
}

fn receiver_constant(receiver: Receiver) -> String {
    let (modules, name, number) = (receiver.modules(), receiver.name().to_uppercase(), receiver.number());
    format!("/** {modules} */\n#define AGNSS_RECEIVER_{name} {number}\n")
}

/// The names that a file's public items have in C, in order.
fn exported_names(source: &str) -> impl Iterator<Item = &str> {
    let items = source.lines().filter(|line| line.starts_with("pub ") && !line.starts_with("pub use"));
    items.filter_map(first_c_name)
}

fn first_c_name(line: &str) -> Option<&str> {
    line.split(|c: char| !c.is_ascii_alphanumeric() && c != '_').find(|word| word.to_lowercase().starts_with("agnss_"))
}

/// The comment's first line in a rule, then its text.
fn heading(comment: &str) -> String {
    let mut lines = comment.lines();
    let title = format!("\n/* ---- {} ", lines.next().expect("a section begins with its title"));
    let text: String = lines.map(|line| format!("\n * {line}").trim_end().to_owned()).collect();
    if text.is_empty() { format!("{title:-<108} */\n") } else { format!("{title:-<111}{text}\n */\n") }
}

/// What cbindgen writes, by the name declared.
fn declarations<'a>(src: &Path, names: impl Iterator<Item = &'a str>) -> BTreeMap<String, String> {
    let mut config = cbindgen::Config {
        language: cbindgen::Language::C,
        style: cbindgen::Style::Both,
        no_includes: true,
        usize_is_size_t: true,
        line_length: 120,
        tab_width: 4,
        ..Default::default()
    };
    config.export.include = names.map(str::to_owned).collect();
    let mut text = Vec::new();
    cbindgen::Builder::new().with_config(config).with_src(src.join("lib.rs")).generate().unwrap().write(&mut text);
    let text = String::from_utf8(text).unwrap();
    text.split("\n\n").map(str::trim).filter(|block| !block.is_empty()).map(named).collect()
}

fn named(block: &str) -> (String, String) {
    let code = block.split_once("*/\n").map_or(block, |(_, code)| code).lines().next().unwrap();
    let name = match code.split_once('(') {
        _ if code.starts_with('#') => first_c_name(code),
        Some((_, pointer)) if code.starts_with("typedef") => first_c_name(pointer),
        Some((function, _)) => function.rsplit([' ', '*']).next(),
        None => code.trim_end_matches([' ', '{', ';']).rsplit(' ').next(),
    };
    (name.unwrap_or_else(|| panic!("no name in {code}")).to_owned(), tidy(block))
}

/// Types go by their typedefs. A session is shared in Rust, so that it can be cancelled, but every
/// call changes it.
const RESPELLED: [(&str, &str); 3] =
    [("struct agnss_", "agnss_"), ("union agnss_", "agnss_"), ("const agnss_session *", "agnss_session *")];

/// Respells a declaration, and puts a comment's opening and closing on the lines of its text.
fn tidy(block: &str) -> String {
    let (mut tidied, mut is_opened) = (Vec::<String>::new(), false);
    for line in block.lines() {
        match (line.trim(), tidied.last_mut()) {
            ("*/", Some(last)) => *last += " */",
            (text, Some(last)) if is_opened => *last += &text[1..],
            _ if line.starts_with("typedef struct") || line.starts_with("typedef union") => tidied.push(line.into()),
            _ => tidied.push(RESPELLED.iter().fold(line.to_string(), |line, (from, to)| line.replace(from, to))),
        }
        is_opened = line.trim() == "/**";
    }
    tidied.join("\n")
}
