//! One compiled series, with every result about it. Dropping it cancels all its work.

use std::sync::Arc;

use kempner::{Moment, Sum, Verification};

use crate::tui::text;
use crate::tui::worker::{Axis, Job, Run, Subject, SweepRow, Task};

const LONGEST_TITLE: usize = 200;
/// With more states, a second computation would take memory and time that the sum needs.
const MANY_STATES: usize = 20_000;

pub struct Study {
    pub subject: Arc<Subject>,

    pub sum: Job<Sum>,
    pub levels: Job<Run>,
    pub moments: Job<Vec<Moment>>,
    pub measure: Job<Vec<f64>>,
    pub shares: Job<Vec<f64>>,
    pub growth: Job<Vec<(f64, f64)>>,
    pub sweep: Job<Vec<SweepRow>>,
    pub methods: Job<Verification>,

    /// The state of the automaton whose moments and measure are shown.
    pub state: usize,
    /// How many rows `moments` was asked for.
    pub moment_rows: usize,
    /// The leading digits of the interval that the measure shows, and the digit picked after them.
    pub interval: Vec<u32>,
    pub picked_digit: u32,
    /// The point of the growth curve that is read out, once the user has moved it.
    pub growth_cursor: Option<usize>,
    pub axis: Axis,
}

impl Study {
    pub fn new(subject: Subject) -> Self {
        let first_digit = subject.digits.iter().flatten().copied().find(|&digit| digit > 0);
        Self {
            sum: Job::default(),
            levels: Job::default(),
            moments: Job::default(),
            measure: Job::default(),
            shares: Job::default(),
            growth: Job::default(),
            sweep: Job::default(),
            methods: Job::default(),
            state: 0,
            moment_rows: 0,
            interval: Vec::new(),
            picked_digit: first_digit.unwrap_or(1),
            growth_cursor: None,
            axis: Axis::all_for(&subject).first().copied().unwrap_or(Axis::Base),
            subject: Arc::new(subject),
        }
    }

    /// Names the series, so that no result can be taken for another's.
    pub fn title(&self) -> String {
        let request = &self.subject.request;
        let mut title = text::shorten(request.rule.trim(), LONGEST_TITLE);
        if request.base != 10 {
            title += &format!(" in base {}", request.base);
        }
        if let Some(shift) = request.shift {
            title += &format!(", shifted by {shift}");
        }
        title
    }

    pub fn levels_wait(&self) -> bool {
        self.subject.states > Some(MANY_STATES) && self.sum.value().is_none()
    }

    /// The sum, precise enough for a chart.
    pub fn approximate_sum(&self) -> Option<f64> {
        let best_step = || Some(&self.levels.value()?.leader(usize::MAX)?.1.partial);
        let sum = self.sum.value().filter(|sum| sum.decimals >= 6).map(|sum| &sum.value);
        text::cut_number(sum.or_else(best_step)?, 24).parse().ok()
    }

    /// At first, the point where the curve passes nine tenths of its height.
    pub fn growth_index(&self) -> Option<usize> {
        let points = self.growth.value()?;
        let &(_, top) = points.last()?;
        self.growth_cursor.or_else(|| points.iter().position(|&(_, sum)| sum >= 0.9 * top))
    }

    pub fn tasks(&self) -> [&dyn Task; 8] {
        let Self { sum, levels, moments, measure, shares, growth, sweep, methods, .. } = self;
        [sum, levels, moments, measure, shares, growth, sweep, methods]
    }

    pub fn for_each_task(&mut self, act: impl Fn(&mut dyn Task)) {
        let Self { sum, levels, moments, measure, shares, growth, sweep, methods, .. } = self;
        let tasks: [&mut dyn Task; 8] =
            [sum, levels, moments, measure, shares, growth, sweep, methods];
        tasks.into_iter().for_each(act);
    }
}
