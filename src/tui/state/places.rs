//! The tabs and their panes.

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Tab {
    Live,
    Measure,
    Growth,
    Sweep,
    Methods,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Pane {
    Convergence,
    Moments,
    Chart,
    Sum,
    Measure,
    Shares,
    Growth,
    Sweep,
    SweepTable,
    Methods,
}

impl Tab {
    pub const ALL: [Self; 5] =
        [Self::Live, Self::Measure, Self::Growth, Self::Sweep, Self::Methods];

    /// A series without moments shows its growth in their place.
    pub fn panes(self, has_moments: bool) -> &'static [Pane] {
        match self {
            Self::Live if has_moments => {
                &[Pane::Convergence, Pane::Moments, Pane::Chart, Pane::Sum]
            }
            Self::Live => &[Pane::Convergence, Pane::Growth, Pane::Sum],
            Self::Measure if has_moments => &[Pane::Measure, Pane::Shares],
            Self::Measure => &[Pane::Measure],
            Self::Growth => &[Pane::Growth],
            Self::Sweep => &[Pane::Sweep, Pane::SweepTable],
            Self::Methods => &[Pane::Methods],
        }
    }
}
