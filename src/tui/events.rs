//! One channel for all that wakes the event loop: input, signals, hang-up and the worker.

use std::io;
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread;
use std::time::Duration;

use crossterm::event::{self, Event as Input, MouseEventKind};
use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP};
use signal_hook::iterator::Signals;

/// A flood of input still gets a frame after this many events.
const LONGEST_BATCH: usize = 256;

pub enum Event {
    Input(Input),
    Signal(i32),
    /// A job has something new.
    Report,
}

pub struct Events {
    sender: Sender<Event>,
    receiver: Receiver<Event>,
}

impl Events {
    /// Comes before the terminal is set up, so that no signal can leave it in raw mode.
    pub fn catch_signals() -> io::Result<Self> {
        let (sender, receiver) = mpsc::channel();
        let events = Self { sender, receiver };
        let mut signals = Signals::new([SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP])?;
        events.listen("signals", move || signals.forever().next().map(Event::Signal))?;
        Ok(events)
    }

    pub fn read_terminal(&self) -> io::Result<()> {
        self.listen("input", || next_input().map(Event::Input))?;
        self.listen("hang-up", wait_for_hang_up)
    }

    pub fn sender(&self) -> Sender<Event> {
        self.sender.clone()
    }

    /// Sleeps until there is an event or the time is up, and returns the events that wait.
    pub fn wait(&self, timeout: Option<Duration>) -> Vec<Event> {
        let first = match timeout {
            Some(timeout) => self.receiver.recv_timeout(timeout).ok(),
            None => self.receiver.recv().ok(),
        };
        first.into_iter().chain(self.receiver.try_iter().take(LONGEST_BATCH)).collect()
    }

    /// Forwards the events of `source` from a thread. A source that ends counts as a hang-up.
    fn listen(
        &self,
        name: &str,
        mut source: impl FnMut() -> Option<Event> + Send + 'static,
    ) -> io::Result<()> {
        let sender = self.sender();
        let forward = move || {
            while source().is_some_and(|event| sender.send(event).is_ok()) {}
            let _ = sender.send(Event::Signal(SIGHUP));
        };
        thread::Builder::new().name(name.into()).spawn(forward).map(drop)
    }
}

/// Skips the pointer's motion, which would wake the loop for nothing.
fn next_input() -> Option<Input> {
    use MouseEventKind::{Drag, Moved, Up};
    loop {
        match event::read().ok()? {
            Input::Mouse(mouse) if matches!(mouse.kind, Moved | Drag(_) | Up(_)) => {}
            input => return Some(input),
        }
    }
}

/// Blocks until the terminal closes. SIGHUP reaches only some processes, and crossterm then
/// reads the end of the file for ever.
fn wait_for_hang_up() -> Option<Event> {
    let mut terminal = libc::pollfd { fd: libc::STDOUT_FILENO, events: 0, revents: 0 };
    // SAFETY: the pointer is to one valid `pollfd`, and the count is 1.
    while unsafe { libc::poll(&mut terminal, 1, -1) } < 1 {}
    if terminal.revents & libc::POLLNVAL == 0 {
        return None;
    }
    // This system cannot poll a terminal, so SIGHUP has to do.
    loop {
        thread::park();
    }
}
