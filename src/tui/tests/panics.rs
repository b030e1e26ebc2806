//! A panic on any thread restores the terminal. The program has no way to provoke one, so this
//! test runs its own binary in a pseudo-terminal, where it plays the program's part.

#[allow(dead_code, reason = "the tests of the binary use the rest")]
#[path = "../../../tests/terminal/pty.rs"]
mod pty;

use std::{env, thread};

use rayon::prelude::*;

use crate::tui::screen::Screen;
use crate::tui::worker::{Job, Worker};

const ROLE: &str = "KEMPNER_TEST_PANICS_ON";

fn panic_on(place: &str) {
    let _screen = Screen::open().unwrap();
    crossterm::event::read().unwrap();
    let fail = || -> kempner::Result<()> { panic!("a deliberate panic") };
    let mut job = Job::<()>::default();
    match place {
        "loop" => drop(fail()),
        "worker" => job
            .ensure(&Worker::new(|| ()), move |_| (0..8).into_par_iter().try_for_each(|_| fail())),
        _ => drop(thread::spawn(fail)),
    }
    loop {
        thread::park();
    }
}

#[test]
fn a_panic_on_any_thread_restores_the_terminal() {
    if let Ok(place) = env::var(ROLE) {
        return panic_on(&place);
    }
    for place in ["loop", "worker", "thread"] {
        let arguments = ["--nocapture", "a_panic_on_any_thread_restores_the_terminal"];
        let mut command = pty::command(env::current_exe().unwrap(), &arguments);
        command.env(ROLE, place);
        command.env("RUST_BACKTRACE", "0");
        let mut terminal = pty::Terminal::start(command);
        terminal.wait_until("alternate screen", |terminal| terminal.screen().alternate_screen());
        terminal.send(" ");
        assert_eq!(terminal.wait_for_exit().exit_code(), 101);
        assert!(terminal.is_restored());
        assert!(terminal.screen().contents().contains("a deliberate panic"));
    }
}
