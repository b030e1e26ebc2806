//! Runs the real program.

use std::process::Command;

pub struct Run {
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

/// The program with these arguments, which are split at spaces: a rule needs no quotes.
pub fn command(arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_kempner"));
    command.args(arguments.split_whitespace()).env_remove("COLUMNS").env("NO_COLOR", "1");
    command
}

pub fn finish(command: Command, input: &[u8]) -> Run {
    let output = assert_cmd::Command::from_std(command).write_stdin(input).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Run { code: output.status.code(), stdout: text(output.stdout), stderr: text(output.stderr) }
}

/// The output of a run that has to succeed in silence, without its last newline.
pub fn answer(arguments: &str) -> String {
    let run = finish(command(arguments), b"");
    assert_eq!((run.code, run.stderr.as_str()), (Some(0), ""), "kempner {arguments}");
    run.stdout.strip_suffix('\n').expect("the output ends with a newline").to_owned()
}
