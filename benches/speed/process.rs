//! Runs a program, and measures its time and its peak memory.

use std::io::{Read, Seek};
use std::process::Command;
use std::time::{Duration, Instant};

/// Runs are repeated until they have taken this long, and the fastest counts.
const REPEAT_FOR: Duration = Duration::from_secs(6);
const MOST_REPEATS: usize = 40;

pub struct Measured {
    pub output: String,
    pub seconds: f64,
    /// Processor time over elapsed time.
    pub cores: f64,
    pub mebibytes: f64,
}

/// The fastest of a few runs, or `None` if the first fails.
pub fn fastest(command: &mut Command) -> Option<Measured> {
    let started = Instant::now();
    let runs = (0..MOST_REPEATS).take_while(|_| started.elapsed() < REPEAT_FOR);
    runs.map_while(|_| once(command)).min_by(|a, b| a.seconds.total_cmp(&b.seconds))
}

/// The median run of each command. They take turns, since a shared machine's pace drifts.
pub fn in_turn<const N: usize>(mut commands: [Command; N], rounds: usize) -> [Measured; N] {
    let mut runs = [const { Vec::new() }; N];
    for _ in 0..rounds {
        for (runs, command) in runs.iter_mut().zip(&mut commands) {
            runs.push(once(command).expect("the command runs"));
        }
    }
    runs.map(|mut runs| {
        runs.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
        runs.swap_remove(rounds / 2)
    })
}

#[allow(clippy::zombie_processes, reason = "wait4 reaps it, and also gives its peak memory")]
fn once(command: &mut Command) -> Option<Measured> {
    let mut file = tempfile::tempfile().unwrap();
    let started = Instant::now();
    let child = command.stdout(file.try_clone().unwrap()).spawn().unwrap();
    let mut status = 0;
    // SAFETY: `rusage` is plain integers, for which zeros are valid, and both pointers are live.
    let usage = unsafe {
        let mut usage: libc::rusage = std::mem::zeroed();
        libc::wait4(child.id() as i32, &raw mut status, 0, &raw mut usage);
        usage
    };
    let seconds = started.elapsed().as_secs_f64();
    let mut output = String::new();
    file.rewind().unwrap();
    file.read_to_string(&mut output).unwrap();
    let busy = [usage.ru_utime, usage.ru_stime].map(|t| t.tv_sec as f64 + t.tv_usec as f64 / 1e6);
    let mebibytes = usage.ru_maxrss as f64 / 1024.0;
    (status == 0).then(|| Measured {
        output,
        seconds,
        cores: (busy[0] + busy[1]) / seconds,
        mebibytes,
    })
}
