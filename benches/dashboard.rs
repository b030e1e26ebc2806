//! How the dashboard responds under load and at rest, measured through a pseudo-terminal.

#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../tests/terminal/pty.rs"]
mod pty;

use std::time::{Duration, Instant};

use pty::Terminal;

const PROGRAM: &str = env!("CARGO_BIN_EXE_kempner");
/// How long the sum runs before each measurement, so that it holds its memory.
const WARM_UP: Duration = Duration::from_secs(4);
const IDLE: Duration = Duration::from_secs(3);
const KEYS: usize = 100;

fn main() {
    println!("| Dashboard | Measured | Target | Met |\n|---|---|---|---|");
    let at_rest_holds = resident_mebibytes(&at_rest());
    let mut terminal = computing();
    let latencies = key_latencies(&mut terminal);
    row(&format!("Slowest of {KEYS} keys, during 100,000 decimals"), latencies[KEYS - 1], 50);
    row("Median key", latencies[KEYS / 2], 50);

    terminal.send("\rno 42\t\t50");
    terminal.wait_for("Decimals 50");
    let (before, entered) = (resident_mebibytes(&terminal), Instant::now());
    terminal.send("\r");
    terminal.wait_for("K = 228.446304159");
    row("A new rule shows its sum", entered.elapsed(), 500);
    let after = at_rest_holds + (before - at_rest_holds) / 10;
    terminal.wait_until("freed memory", |it| resident_mebibytes(it) <= after);
    row(
        &format!("The old memory is freed, from {before} to under {after} MiB"),
        entered.elapsed(),
        500,
    );

    let mut terminal = computing();
    row("`q` exits, during 100,000 decimals", time_to_exit(&mut terminal, |it| it.send("q")), 500);

    let mut terminal = at_rest();
    let before = terminal.processor_time();
    watch(&mut terminal, IDLE);
    let percent = 100.0 * (terminal.processor_time() - before).div_duration_f64(IDLE);
    println!("| Processor use when idle | {percent:.1}% | 1% | {} |", verdict(percent < 1.0));
    row("Exit after the terminal closes", time_to_exit(&mut terminal, Terminal::close), 1000);
}

fn computing() -> Terminal {
    let mut terminal = Terminal::start(pty::command(PROGRAM, &["-d", "100000"]));
    watch(&mut terminal, WARM_UP);
    terminal.wait_for("needs about");
    terminal
}

fn at_rest() -> Terminal {
    let mut terminal = Terminal::start(pty::command(PROGRAM, &[]));
    terminal.wait_for("K = 22.92");
    terminal.send("\x1b[F");
    terminal.wait_for("stopped: budget");
    watch(&mut terminal, Duration::from_millis(200));
    terminal
}

fn watch(terminal: &mut Terminal, time: Duration) {
    let started = Instant::now();
    terminal.wait_until("end of the wait", |_| started.elapsed() > time);
}

/// From each key to the frame that shows it, sorted. The key opens and closes the help.
fn key_latencies(terminal: &mut Terminal) -> Vec<Duration> {
    let mut press = |count: usize| {
        watch(terminal, Duration::from_millis(15));
        let pressed = Instant::now();
        terminal.send("?");
        terminal.wait_for(if count.is_multiple_of(2) { "esc close" } else { "q quit" });
        pressed.elapsed()
    };
    let mut latencies: Vec<_> = (0..KEYS).map(&mut press).collect();
    latencies.sort();
    latencies
}

fn time_to_exit(terminal: &mut Terminal, cause: impl Fn(&mut Terminal)) -> Duration {
    let started = Instant::now();
    cause(terminal);
    terminal.wait_for_exit();
    started.elapsed()
}

fn resident_mebibytes(terminal: &Terminal) -> u64 {
    let status = std::fs::read_to_string(format!("/proc/{}/status", terminal.pid()));
    let kibibytes = status.ok().and_then(|text| {
        text.split("VmRSS:").nth(1)?.split_whitespace().next()?.parse::<u64>().ok()
    });
    kibibytes.map_or(u64::MAX, |size| size / 1024)
}

fn row(what: &str, time: Duration, target: u64) {
    let met = verdict(time <= Duration::from_millis(target));
    println!("| {what} | {:.1} ms | {target} ms | {met} |", time.as_secs_f64() * 1e3);
}

fn verdict(met: bool) -> &'static str {
    if met { "yes" } else { "NO" }
}
