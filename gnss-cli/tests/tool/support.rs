//! Running the tool.

use std::io::{BufRead, BufReader, Read, Write};
use std::path::Path;
use std::process::{Child, Command, Output, Stdio};
use std::sync::{Arc, Once};
use std::{env, fs, iter};

use flate2::Compression;
use flate2::write::GzEncoder;
use gnss_testkit::{Scratch, deadline, repository};
use serde_json::Value;
use signal_hook::consts::SIGINT;

/// The time of the sample data.
pub(crate) const AT: &str = "--at 2026-12-20T12:00:00Z";
pub(crate) const HERE: &str = "--position 48.1,11.6,520";
/// Few records on a fast line, since a pseudo-terminal runs in real time.
pub(crate) const BRIEF: &str = "--at 2026-12-20T12:00:00Z --position 48.1,11.6,520 --systems gps --baud 115200";

/// A folder to work in, which is also the home folder. `data` in it is the repository's.
pub(crate) struct Desk(Scratch);

impl Desk {
    pub(crate) fn new() -> Self {
        let name = std::thread::current().name().unwrap().replace(|c: char| !c.is_alphanumeric(), "-");
        let scratch = Scratch::new(&name);
        std::os::unix::fs::symlink(repository("data"), scratch.join("data")).unwrap();
        Self(scratch)
    }

    /// A shell line, with the tool on the path and nothing else of this machine's environment: no proxy.
    pub(crate) fn command(&self, line: &str) -> Command {
        let folder = Path::new(env!("CARGO_BIN_EXE_agnss")).parent().unwrap().to_owned();
        let path = env::join_paths(iter::once(folder).chain(env::split_paths(&env::var_os("PATH").unwrap()))).unwrap();
        let mut command = Command::new("sh");
        command.args(["-c", line]).current_dir(self.0.join("")).stdin(Stdio::null());
        command.env_clear().env("PATH", path).env("HOME", self.0.join(""));
        // So that `--online` fails unless the test gives a list of its own.
        command.env("AGNSS_SOURCE_LIST", "no-public-servers");
        command
    }

    pub(crate) fn run(&self, line: &str) -> Ran {
        Ran::new(line, deadline::output_of(&mut self.command(line)))
    }

    /// Starts one program, which then has the process's id.
    pub(crate) fn start(&self, line: &str) -> Running {
        let_children_be_interrupted();
        let mut command = self.command(&format!("exec {line}"));
        Running(Some(command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()), line.into())
    }

    /// A simulator and its port.
    pub(crate) fn simulator(&self, options: &str) -> (Running, String) {
        let mut running = self.start(&format!("agnss sim --json {options}"));
        let announced: Value = serde_json::from_str(&running.await_output("port")).unwrap();
        (running, announced["path"].as_str().unwrap().into())
    }

    pub(crate) fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::write(self.0.join(name), content).unwrap();
    }

    pub(crate) fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.0.join(name)).unwrap()
    }

    pub(crate) fn text(&self, name: &str) -> String {
        String::from_utf8(self.read(name)).unwrap()
    }

    pub(crate) fn list(&self, folder: &str) -> Vec<String> {
        let entries = fs::read_dir(self.0.join(folder)).into_iter().flatten();
        let mut names: Vec<_> = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }
}

/// A test run in the background of a shell has SIGINT ignored, and so would its children. A signal
/// that has a handler is back at its default in a child, so this installs one that acts as the default.
fn let_children_be_interrupted() {
    static ONCE: Once = Once::new();
    ONCE.call_once(|| _ = signal_hook::flag::register_conditional_default(SIGINT, Arc::new(true.into())).unwrap());
}

/// Killed when dropped.
pub(crate) struct Running(Option<Child>, String);

impl Running {
    fn child(&mut self) -> &mut Child {
        self.0.as_mut().unwrap()
    }

    /// The next line of standard output that holds `text`.
    pub(crate) fn await_output(&mut self, text: &str) -> String {
        self.await_output_through(text).lines().last().unwrap().to_owned()
    }

    /// The same with the lines before it.
    pub(crate) fn await_output_through(&mut self, text: &str) -> String {
        read_through(&mut self.child().stdout, text)
    }

    pub(crate) fn await_log(&mut self, text: &str) {
        read_through(&mut self.child().stderr, text);
    }

    /// As Ctrl-C does.
    pub(crate) fn interrupt(self) -> Ran {
        self.signal("INT")
    }

    /// Sends the signal of this name, and waits for the program to end.
    pub(crate) fn signal(mut self, name: &str) -> Ran {
        let line = format!("kill -{name} {}", self.child().id());
        assert!(deadline::output_of(Command::new("sh").args(["-c", &line])).status.success());
        Ran::new(&self.1, deadline::finish(&self.1, self.0.take().unwrap()))
    }
}

/// The lines up to and with the first that holds `text`. Nothing beyond it is taken from the pipe.
fn read_through(pipe: &mut Option<impl Read + Send + 'static>, text: &str) -> String {
    let (mut reader, wanted) = (BufReader::with_capacity(1, pipe.take().unwrap()), text.to_owned());
    let (reader, lines) = deadline::within(&format!("a line with {text:?}"), move || {
        let (mut lines, mut last_start) = (String::new(), 0);
        while !lines[last_start..].contains(&wanted) {
            last_start = lines.len();
            assert!(reader.read_line(&mut lines).unwrap() > 0, "no line held {wanted:?}:\n{lines:.2000}");
        }
        (reader, lines)
    });
    *pipe = Some(reader.into_inner());
    lines
}

impl Drop for Running {
    fn drop(&mut self) {
        if let Some(child) = &mut self.0 {
            let _ = child.kill();
            let _ = child.wait();
        }
    }
}

#[derive(Debug)]
pub(crate) struct Ran {
    line: String,
    pub(crate) status: Option<i32>,
    pub(crate) log: String,
    pub(crate) out: String,
}

impl Ran {
    fn new(line: &str, output: Output) -> Self {
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Self { line: line.into(), status: output.status.code(), log: text(&output.stderr), out: text(&output.stdout) }
    }

    #[track_caller]
    pub(crate) fn exits(self, status: i32) -> Self {
        assert_eq!(self.status, Some(status), "{}\n{}{:.2000}", self.line, self.log, self.out);
        self
    }

    #[track_caller]
    pub(crate) fn says(self, text: &str) -> Self {
        assert!(self.log.contains(text), "{} did not say {text:?}:\n{}", self.line, self.log);
        self
    }

    #[track_caller]
    pub(crate) fn prints(self, text: &str) -> Self {
        assert!(self.out.contains(text), "{} did not print {text:?}:\n{:.2000}", self.line, self.out);
        self
    }

    #[track_caller]
    pub(crate) fn hides(self, text: &str) -> Self {
        assert!(!self.log.contains(text) && !self.out.contains(text), "{text:?} was shown: {self:?}");
        self
    }

    pub(crate) fn lines(&self) -> Vec<Value> {
        self.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    pub(crate) fn of_type(&self, name: &str) -> Vec<Value> {
        self.lines().into_iter().filter(|line| line["type"] == name).collect()
    }

    /// The only line.
    pub(crate) fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap()
    }

    /// What `agnss sim --json` said at its end.
    pub(crate) fn account(&self) -> Value {
        serde_json::from_str(self.log.lines().last().unwrap()).unwrap()
    }
}

pub(crate) fn sample() -> Vec<u8> {
    fs::read(repository("data/sample.rnx")).unwrap()
}

pub(crate) fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

pub(crate) fn sorted_lines(text: &str) -> Vec<&str> {
    let mut lines: Vec<_> = text.lines().collect();
    lines.sort_unstable();
    lines
}
