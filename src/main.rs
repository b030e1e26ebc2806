//! The `kempner` program: a command line and a dashboard over the library.

mod cli;

use std::process::ExitCode;

fn main() -> ExitCode {
    cli::run(|_start| Ok(ExitCode::SUCCESS))
}
