//! Paces what is shown apart from what is computed.

use std::time::Duration;

use crate::tui::worker::Run;

/// How long a whole run plays at normal speed.
const SECONDS: f64 = 5.0;
/// The pace grows with m plus this, so the first terms, where the most happens, go slowest.
const HEAD_START: f64 = 8.0;
/// A shorter run plays at the pace of one this long, and ends sooner.
const FEWEST_TERMS: usize = 24;
const SPEEDS: [f64; 6] = [0.25, 0.5, 1.0, 2.0, 4.0, 8.0];

pub struct Playback {
    position: f64,
    pub playing: bool,
    speed: usize,
}

impl Default for Playback {
    fn default() -> Self {
        Self { position: 0.0, playing: true, speed: 2 }
    }
}

impl Playback {
    /// The last term that is shown.
    pub fn m(&self, run: &Run) -> usize {
        run.stops.get(self.stop(run)).copied().unwrap_or(0)
    }

    pub fn speed(&self) -> f64 {
        SPEEDS[self.speed]
    }

    pub fn is_at_end(&self, run: &Run) -> bool {
        self.position >= run.last_stop() as f64
    }

    /// It stays `playing` at the end, so that it goes on when a longer run arrives.
    pub fn is_moving(&self, run: &Run) -> bool {
        self.playing && !self.is_at_end(run)
    }

    pub fn restart(&mut self) {
        (self.position, self.playing) = (0.0, true);
    }

    pub fn advance(&mut self, run: &Run, elapsed: Duration) {
        if self.is_moving(run) {
            let terms = run.last_stop().max(FEWEST_TERMS) as f64;
            let part = elapsed.as_secs_f64() * self.speed() / SECONDS;
            let growth = (1.0 + terms / HEAD_START).powf(part);
            let position = (self.position + HEAD_START) * growth - HEAD_START;
            self.position = position.min(run.last_stop() as f64);
        }
    }

    pub fn toggle(&mut self, run: &Run) {
        if self.is_at_end(run) { self.restart() } else { self.playing = !self.playing }
    }

    /// Pauses. A jump to the end stays at the end, however long the run turns out to be.
    pub fn step(&mut self, run: Option<&Run>, by: isize) {
        self.playing = false;
        let target = run.and_then(|run| run.stops.get(self.stop(run).saturating_add_signed(by)));
        let beyond = if by > 0 { f64::INFINITY } else { 0.0 };
        self.position = target.map_or(beyond, |&m| m as f64);
    }

    pub fn change_speed(&mut self, by: isize) {
        self.speed = self.speed.saturating_add_signed(by).min(SPEEDS.len() - 1);
    }

    fn stop(&self, run: &Run) -> usize {
        run.stops.partition_point(|&m| m as f64 <= self.position).saturating_sub(1)
    }
}
