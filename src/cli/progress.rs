//! The progress line, which appears on a terminal's standard error once work has taken a second.

use std::io::{self, IsTerminal};
use std::sync::LazyLock;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use indicatif::{
    HumanBytes, HumanCount, HumanDuration, ProgressBar, ProgressDrawTarget, ProgressStyle,
};
use kempner::Monitor;

const DELAY: Duration = Duration::from_secs(1);
const TICK: Duration = Duration::from_millis(100);
const BAR_STEPS: u64 = 1000;

/// There is one terminal, and whatever else writes to it has to step around this line.
static LINE: LazyLock<ProgressBar> = LazyLock::new(ProgressBar::hidden);
static WANTED: AtomicBool = AtomicBool::new(true);

/// What is known of the work at one moment.
pub struct Reading {
    pub fraction: Option<f64>,
    pub rows: Option<u64>,
    pub time_left: Option<Duration>,
    pub memory: Option<u64>,
}

impl Reading {
    pub fn of(monitor: &Monitor) -> Self {
        Self {
            fraction: Some(monitor.fraction()).filter(|&fraction| fraction > 0.0),
            rows: None,
            time_left: monitor.time_left(),
            memory: monitor.memory(),
        }
    }

    fn draw(&self) {
        let template = match self.fraction {
            Some(_) => "{spinner} [{bar:14}] {percent:>3}%  {wide_msg}",
            None => "{spinner} working  {wide_msg}",
        };
        if let Ok(style) = ProgressStyle::with_template(template) {
            LINE.set_style(style.progress_chars("=> ").tick_chars(r"-\|/ "));
        }
        let facts = [
            self.rows.map(|done| format!("row {}", HumanCount(done + 1))),
            self.time_left.map(|time| format!("{} left", HumanDuration(time.max(DELAY)))),
            self.memory.map(|bytes| format!("~{} of memory", HumanBytes(bytes))),
        ];
        LINE.update(|state| {
            state.set_len(BAR_STEPS);
            state.set_pos((self.fraction.unwrap_or(0.0) * BAR_STEPS as f64) as u64);
        });
        LINE.set_message(facts.into_iter().flatten().collect::<Vec<_>>().join(", "));
    }
}

/// Runs one computation, and shows how far its monitor has got.
pub fn watch<T>(work: impl FnOnce(&Monitor) -> T) -> T {
    let monitor = Monitor::default();
    show(|| Reading::of(&monitor), || work(&monitor))
}

/// Runs `work`, and meanwhile shows what `read` returns.
pub fn show<T>(read: impl Fn() -> Reading + Send, work: impl FnOnce() -> T) -> T {
    if !(WANTED.load(Relaxed) && io::stderr().is_terminal()) {
        return work();
    }
    thread::scope(|scope| {
        // The sender is dropped when the work ends, which wakes the painter at once.
        let (_working, ended) = mpsc::channel::<()>();
        let lasts = move |time| ended.recv_timeout(time) == Err(RecvTimeoutError::Timeout);
        // The work can do without a painter, if no thread is to be had.
        let _ = thread::Builder::new().spawn_scoped(scope, move || {
            if lasts(DELAY - TICK) {
                while lasts(TICK) {
                    read().draw();
                    if LINE.is_hidden() {
                        LINE.set_draw_target(ProgressDrawTarget::stderr());
                    }
                }
                LINE.finish_and_clear();
                LINE.set_draw_target(ProgressDrawTarget::hidden());
                LINE.reset();
            }
        });
        work()
    })
}

/// Keeps the line off a terminal that someone is typing rows into.
pub fn never() {
    WANTED.store(false, Relaxed);
}

/// Takes the line off the screen while `write` puts whole lines there.
pub fn aside<T>(write: impl FnOnce() -> T) -> T {
    LINE.suspend(write)
}
