//! Requests that do not fit in memory.

use std::process::Command;

use crate::{Run, assert_refused, finish};

fn under_limit(decimals: &str) -> Run {
    let script = format!("ulimit -v 330000 && exec \"$0\" sum no 9 --threads 2 -d {decimals}");
    let mut shell = Command::new("sh");
    shell.args(["-c", &script, env!("CARGO_BIN_EXE_kempner")]);
    finish(shell, b"")
}

#[test]
fn what_does_not_fit_is_refused_with_decimals_that_do() {
    let refusal = under_limit("100000");
    assert_refused(&refusal, 2, "decimals would fit");
    let advice = refusal.stderr.rsplit("; ").next().unwrap().split(' ').next().unwrap();
    let run = under_limit(advice);
    assert_eq!(run.code, Some(0), "{}", run.stderr);
    assert_eq!(run.stdout.len(), advice.parse::<usize>().unwrap() + 4);
}
