//! What is measured from outside: the drop-in from C, and the tool as a whole process.

use std::ffi::OsStr;
use std::path::Path;

use crate::measure::{DAY, Programs, corpus, medians};

pub(crate) fn convert(programs: &Programs) {
    let [ours, theirs] = medians(|| programs.run("convert", &[]));
    println!("  {ours:.1} ns a call, sprintf {theirs:.0} ns: {:.0} times", theirs / ours);
}

pub(crate) fn rinex(programs: &Programs) {
    let encode = |path: &Path| {
        let options =
            ["encode", "--quiet", "--at", "2023-01-01T12:10:00Z", "--position", "48.1,11.6,520"].map(OsStr::new);
        let command = [&["/dev/null".as_ref(), programs.tool.as_ref()], &options[..], &[path.as_ref()]].concat();
        programs.run("process", &command)
    };
    let day = corpus(DAY);
    let (one, ten) = (programs.keep("day.rnx", &day), programs.keep("ten.rnx", &day.repeat(10)));
    let packed = gnss_testkit::corpus(DAY).expect("the corpus");
    let [ours, kib, theirs, ten_ns, ten_kib, packed_ns] = medians(|| {
        let ([ours, kib], [ten_ns, ten_kib]) = (encode(&one), encode(&ten));
        [ours, kib, programs.run("rtklib", &["rinex".as_ref(), one.as_ref()])[0], ten_ns, ten_kib, encode(&packed)[0]]
    });
    let (ms, mib) = (ours / 1e6, kib / 1024.0);
    println!("  {ms:.1} ms in {mib:.1} MiB, readrnx {:.1} ms: {:.1} times", theirs / 1e6, theirs / ours);
    println!("  ten days joined: {:.1} times the time, {:.2} times the memory", ten_ns / ours, ten_kib / kib);
    println!("  the day from its gzip: {:.1} ms", packed_ns / 1e6);
}
