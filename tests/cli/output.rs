//! `-o`, and output that cannot be written.

use std::fs::{self, File, Permissions};
use std::io::{BufRead, BufReader};
use std::os::unix::fs::{PermissionsExt, symlink};
use std::path::Path;
use std::process::Stdio;

use tempfile::tempdir;

use crate::{NO_9, Run, answer, assert_refused, command, finish};

/// This would run for a very long time.
const ENDLESS: &str = "table -d 20000";

fn run_in(folder: &Path, arguments: &str) -> Run {
    let mut command = command(arguments);
    command.current_dir(folder);
    finish(command, b"")
}

#[test]
fn a_file_is_replaced_through_a_link_and_keeps_its_permissions() {
    let folder = tempdir().unwrap();
    let [file, link] = ["file", "link"].map(|name| folder.path().join(name));
    symlink("file", &link).unwrap();
    assert_eq!(run_in(folder.path(), "sum no 9 -d 1 -o link").stdout, "");
    assert_eq!(fs::read_to_string(&file).unwrap(), "22.9\n");

    fs::set_permissions(&file, Permissions::from_mode(0o640)).unwrap();
    assert_eq!(run_in(folder.path(), "sum no 9 -o link").code, Some(0));
    assert_eq!(fs::read_to_string(&file).unwrap(), format!("{NO_9}\n"));
    assert_eq!(file.metadata().unwrap().permissions().mode() & 0o777, 0o640);
    assert!(link.is_symlink() && fs::read_dir(&folder).unwrap().count() == 2);
}

#[test]
fn a_new_file_has_the_usual_permissions() {
    let folder = tempdir().unwrap();
    let usual = File::create(folder.path().join("usual")).unwrap().metadata().unwrap();
    run_in(folder.path(), "sum no 9 -o new");
    assert_eq!(folder.path().join("new").metadata().unwrap().permissions(), usual.permissions());
}

#[test]
fn a_failed_run_leaves_the_old_file_and_nothing_else() {
    let folder = tempdir().unwrap();
    fs::write(folder.path().join("old"), "precious").unwrap();
    for name in ["old", "new"] {
        assert_eq!(run_in(folder.path(), &format!("sum only 0-9 -o {name}")).code, Some(3));
    }
    assert_eq!(fs::read_to_string(folder.path().join("old")).unwrap(), "precious");
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
}

#[test]
fn a_path_that_cannot_be_written_fails_before_the_work() {
    let folder = tempdir().unwrap();
    symlink("loop", folder.path().join("loop")).unwrap();
    for path in ["missing/file", ".", "folder/", "loop", &"x".repeat(300)] {
        let run = run_in(folder.path(), &format!("{ENDLESS} -o {path}"));
        assert_refused(&run, 1, &format!("cannot write {path}: "));
    }
}

#[test]
fn devices_are_written_to_and_not_replaced() {
    assert_eq!(answer("sum no 9 -o /dev/stdout"), NO_9);
    assert_eq!(answer("sum no 9 -o -"), NO_9);
    let folder = tempdir().unwrap();
    let discarded = run_in(folder.path(), "sum no 9 -o /dev/null");
    assert_eq!((discarded.code, discarded.stdout.as_str()), (Some(0), ""));

    let log = folder.path().join("log");
    fs::write(&log, "earlier\n").unwrap();
    let append = || File::options().append(true).open(&log).unwrap();
    command("sum no 9 -d 1 -o /dev/stdout").stdout(append()).status().unwrap();
    command("sum no 9 -d 2 -o /dev/stderr").stderr(append()).status().unwrap();
    assert_eq!(fs::read_to_string(&log).unwrap(), "earlier\n22.9\n22.92\n");
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error() {
    for arguments in ["sum no 9", "table -d 5", "man"] {
        let full = File::options().write(true).open("/dev/full").unwrap();
        let output = command(arguments).stdout(full).output().unwrap();
        assert_eq!(output.status.code(), Some(1));
        assert_eq!(output.stderr, b"kempner: cannot write the output: no space left on device\n");
    }
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    for arguments in ["sum no 9", "--help", "man", "completions zsh"] {
        let (_, closed) = std::io::pipe().unwrap();
        let output = command(arguments).stdout(closed).output().unwrap();
        assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &b""[..]), "{arguments}");
    }
    let mut table = command("table -b 20 -d 300");
    let mut child = table.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let first = BufReader::new(child.stdout.take().unwrap()).lines().next().unwrap().unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(first.starts_with("1 ") && output.status.success() && output.stderr.is_empty());
}
