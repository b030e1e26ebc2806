//! The baseline: the published method in C, on the same GMP and the same two threads.

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::process::{Measured, fastest};
use crate::{PROGRAM, THREADS};

pub struct Baseline(PathBuf);

impl Baseline {
    pub fn build() -> Self {
        let builds = Path::new(PROGRAM).with_file_name("build").read_dir().unwrap();
        let mut outputs = builds.map(|entry| entry.unwrap().path().join("out"));
        let gmp = outputs.find(|out| out.join("lib/libgmp.a").exists()).expect("GMP was built");
        let program = Path::new(env!("CARGO_TARGET_TMPDIR")).join("direct");
        let mut compiler = Command::new("cc");
        compiler.args(["-O2", "-fopenmp", "-I"]).arg(gmp.join("include"));
        compiler.arg(concat!(env!("CARGO_MANIFEST_DIR"), "/benches/speed/direct.c"));
        compiler.arg(gmp.join("lib/libgmp.a")).args(["-lm", "-o"]).arg(&program);
        assert!(
            compiler.status().unwrap().success(),
            "the baseline needs a C compiler with OpenMP"
        );
        Self(program)
    }

    /// The sum without `digit`, at its best level. A level is stopped once it cannot be the best.
    pub fn run(&self, digit: u32, decimals: usize) -> (u32, Measured) {
        let at_level = |level: u32, limit: f64| {
            let mut command = Command::new("timeout");
            command.arg(format!("{limit}")).arg(&self.0).env("OMP_NUM_THREADS", THREADS);
            command.args([digit.to_string(), decimals.to_string(), level.to_string()]);
            Some((level, fastest(&mut command)?))
        };
        let first = at_level(4, 3600.0).expect("the baseline runs");
        [3, 5].into_iter().fold(first, |best, level| {
            let rival = at_level(level, best.1.seconds);
            rival.filter(|rival| rival.1.seconds < best.1.seconds).unwrap_or(best)
        })
    }
}
