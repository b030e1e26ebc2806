//! Runs the examples of the README and the manual.
//!
//! In a block marked `console`, a line that starts with `$ ` is a command, and the lines after it
//! are its standard output and then its standard error. There, `…` stands for any run of
//! characters, or for any lines if it is alone on its line.

#![cfg(feature = "terminal")]

use std::path::Path;
use std::process::{Command, Stdio};
use std::{env, fs};

struct Example<'a> {
    line: usize,
    command: &'a str,
    expected: Vec<&'a str>,
}

fn examples(page: &str) -> Vec<Example<'_>> {
    let (mut examples, mut inside) = (Vec::<Example>::new(), false);
    for (line, text) in (1..).zip(page.lines()) {
        if text.starts_with("```") {
            inside = text == "```console";
        } else if let Some(command) = text.strip_prefix("$ ").filter(|_| inside) {
            examples.push(Example { line, command, expected: Vec::new() });
        } else if inside {
            examples.last_mut().expect("a block starts with a command").expected.push(text);
        }
    }
    examples
}

fn line_matches(pattern: &str, line: &str) -> bool {
    let Some((head, tail)) = pattern.split_once('…') else { return pattern == line };
    line.strip_prefix(head).is_some_and(|rest| {
        (0..=rest.len()).filter_map(|at| rest.get(at..)).any(|rest| line_matches(tail, rest))
    })
}

fn lines_match(patterns: &[&str], lines: &[&str]) -> bool {
    match (patterns, lines) {
        (["…", rest @ ..], _) => (0..=lines.len()).any(|at| lines_match(rest, &lines[at..])),
        ([pattern, rest @ ..], [line, others @ ..]) => {
            line_matches(pattern, line) && lines_match(rest, others)
        }
        _ => patterns.is_empty() && lines.is_empty(),
    }
}

fn output_of(command: &str, folder: &Path) -> String {
    let binaries = Path::new(env!("CARGO_BIN_EXE_kempner")).parent().unwrap();
    let path = format!("{}:{}", binaries.display(), env::var("PATH").unwrap());
    let mut shell = Command::new("sh");
    shell.args(["-c", command]).current_dir(folder).env("PATH", path).stdin(Stdio::null());
    let output = shell.output().unwrap();
    String::from_utf8([output.stdout, output.stderr].concat()).unwrap()
}

#[test]
fn every_example_prints_what_is_shown() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let files = [root, &root.join("docs")].map(|folder| fs::read_dir(folder).unwrap());
    let paths = files.into_iter().flatten().map(|entry| entry.unwrap().path());
    let pages = paths.filter(|path| path.extension().is_some_and(|extension| extension == "md"));
    let (mut count, mut faults) = (0, String::new());
    for path in pages {
        let (page, folder) = (fs::read_to_string(&path).unwrap(), tempfile::tempdir().unwrap());
        for Example { line, command, mut expected } in examples(&page) {
            // A blank line may set one example apart from the next.
            while expected.pop_if(|last| last.is_empty()).is_some() {}
            let output = output_of(command, folder.path());
            if !lines_match(&expected, &output.lines().collect::<Vec<_>>()) {
                faults += &format!("\n{}:{line}\n$ {command}\n{output}", path.display());
            }
            count += 1;
        }
    }
    assert!(count > 0 && faults.is_empty(), "these examples print something else:{faults}");
}

#[test]
fn an_ellipsis_hides_nothing_but_its_own_place() {
    assert!(lines_match(&["22.9…48", "…", "end"], &["22.92048", "a", "b", "end"]));
    assert!(!lines_match(&["22.9…48"], &["22.92047"]));
    assert!(!lines_match(&["22.9…"], &["22.92", "more"]));
    assert!(!lines_match(&["…", "end"], &["end", "more"]));
}
