//! Where things were in the last frame, so that clicks and scrolling need no second layout.

use std::collections::HashMap;

use ratatui::layout::{Position, Rect};

use super::{Action, Pane};

#[derive(Default)]
pub struct ScreenMap {
    /// What a click does. Later entries lie on top.
    pub targets: Vec<(Rect, Action)>,
    pub windows: HashMap<Pane, Window>,
    pub help: Window,
    pub cursor: Option<Position>,
}

/// The visible rows of something that scrolls.
#[derive(Clone, Copy, Default)]
pub struct Window {
    pub first: usize,
    pub height: usize,
    pub total: usize,
}

impl ScreenMap {
    /// The targets under the pointer, the topmost first.
    pub fn at(&self, position: Position) -> impl Iterator<Item = Action> {
        let under = self.targets.iter().rev().filter(move |(area, _)| area.contains(position));
        under.map(|&(_, action)| action)
    }
}

impl Window {
    /// Starts as near to `first` as still fills it.
    pub fn new(first: usize, height: usize, total: usize) -> Self {
        Self { first: first.min(total.saturating_sub(height)), height, total }
    }

    pub fn rows(self) -> std::ops::Range<usize> {
        self.first..self.total.min(self.first + self.height)
    }

    pub fn scrolled(self, from: usize, by: isize) -> Self {
        Self::new(from.saturating_add_signed(by), self.height, self.total)
    }
}
