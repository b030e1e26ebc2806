//! What a terminal shows while a command runs.

use std::fs;
use std::io::{Read, Write};
use std::path::Path;

use portable_pty::{CommandBuilder, PtySize, native_pty_system};

/// Everything that the program writes to a terminal. Ctrl-C is typed once all of `awaited` showed.
fn on_a_terminal(arguments: &str, folder: &Path, awaited: &[&str]) -> String {
    let terminal = native_pty_system().openpty(PtySize::default()).unwrap();
    let mut command = CommandBuilder::new(env!("CARGO_BIN_EXE_kempner"));
    command.args(arguments.split(' '));
    command.cwd(folder);
    command.env("TERM", "xterm");
    let mut child = terminal.slave.spawn_command(command).unwrap();
    drop(terminal.slave);
    let mut screen = terminal.master.try_clone_reader().unwrap();
    let mut keyboard = terminal.master.take_writer().unwrap();
    let (mut shown, mut chunk) = (String::new(), [0; 4096]);
    while let Ok(length @ 1..) = screen.read(&mut chunk) {
        shown += &String::from_utf8_lossy(&chunk[..length]);
        if !awaited.is_empty() && awaited.iter().all(|words| shown.contains(words)) {
            let _ = keyboard.write_all(b"\x03");
        }
    }
    assert_eq!(child.wait().unwrap().success(), awaited.is_empty(), "{shown}");
    shown
}

#[test]
fn long_work_shows_its_progress_and_ctrl_c_leaves_the_old_file() {
    for arguments in ["sum no 9 -d 30000", "table -d 1500"] {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("old"), "precious").unwrap();
        let arguments = format!("{arguments} --threads 1 -o old");
        on_a_terminal(&arguments, folder.path(), &["%", " left", "iB of memory"]);
        assert_eq!(fs::read_to_string(folder.path().join("old")).unwrap(), "precious");
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
    }
}

#[test]
fn short_work_shows_the_result_alone() {
    assert_eq!(on_a_terminal("sum no 9 -d 3", Path::new("/"), &[]), "22.921\r\n");
}
