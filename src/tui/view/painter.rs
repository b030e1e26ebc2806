//! The strokes that all panes share. Each clips itself, so no size can make a pane panic.

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Margin, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block, BorderType, Clear, Widget};

use super::theme;
use crate::tui::state::{Action, Mode, Pane, ScreenMap, State, Window};
use crate::tui::text;

pub struct Painter<'a> {
    pub state: &'a State,
    pub buffer: &'a mut Buffer,
    pub map: ScreenMap,
}

impl Painter<'_> {
    pub fn render(&mut self, widget: impl Widget, area: Rect) {
        widget.render(area.intersection(self.buffer.area), self.buffer);
    }

    /// Writes on one row of `area`.
    pub fn line<'a>(&mut self, area: Rect, row: usize, line: impl Into<Line<'a>>) {
        if row < usize::from(area.height) {
            let mut line = line.into();
            for span in &mut line.spans {
                span.content = self.state.look.spell(&span.content).into();
                // The line's own style would spill over the rest of the row.
                span.style = line.style.patch(span.style);
            }
            line.style = theme::PLAIN;
            self.render(line, Rect { y: area.y + row as u16, height: 1, ..area });
        }
    }

    /// Writes from column `x` of the screen over whatever is there, and returns the cells taken.
    pub fn put(&mut self, area: Rect, x: u16, span: Span) -> Rect {
        let width = Span::raw(self.state.look.spell(&span.content)).width().min(area.width.into());
        let cells = Rect { x, width: width as u16, height: 1, ..area }.intersection(area);
        self.render(Clear, cells);
        self.line(cells, 0, span);
        cells
    }

    /// Writes one row of a table.
    pub fn cells<const N: usize>(&mut self, columns: &[Rect; N], row: usize, cells: [Line; N]) {
        columns.iter().zip(cells).for_each(|(&column, cell)| self.line(column, row, cell));
    }

    pub fn wrap(&self, text: &str, width: u16) -> Vec<String> {
        text::wrap(&self.state.look.spell(text), width.into())
    }

    /// Writes from the top of `area`, and returns the part below.
    pub fn paragraph(&mut self, area: Rect, text: &str, style: Style) -> Rect {
        let lines = self.wrap(text, area.width);
        let rest = below(area, lines.len());
        for (row, line) in lines.into_iter().enumerate() {
            self.line(area, row, Span::styled(line, style));
        }
        rest
    }

    /// Writes in the middle of an otherwise empty area.
    pub fn message(&mut self, area: Rect, text: &str, style: Style) {
        let lines = self.wrap(text, area.width.min(90));
        let top = usize::from(area.height).saturating_sub(lines.len()) / 2;
        for (row, line) in lines.into_iter().enumerate() {
            self.line(area, top + row, Line::styled(line, style).centered());
        }
    }

    pub fn on_click(&mut self, area: Rect, action: Action) {
        self.map.targets.push((area, action));
    }

    /// Draws a titled box, and returns its inside.
    pub fn frame(&mut self, area: Rect, title: &str, focused: bool) -> Rect {
        let border = if focused { theme::PLAIN.fg(theme::ACCENT) } else { theme::FAINT };
        self.outline(area, border);
        let style = if focused { theme::SELECTED } else { theme::STRONG };
        self.put(edge(area, area.y), area.x + 1, Span::styled(format!(" {title} "), style));
        area.inner(Margin::new(2, 1))
    }

    pub fn outline(&mut self, area: Rect, style: Style) {
        self.render(Clear, area);
        self.render(Block::bordered().border_type(BorderType::Rounded).border_style(style), area);
    }

    /// A box in the middle of `area`, over the panes.
    pub fn dialog(&mut self, area: Rect, title: &str, width: u16, height: usize) -> Rect {
        let height = height.min(area.height.into()) as u16;
        let area = area.centered(Constraint::Length(width), Constraint::Length(height));
        self.frame(area, title, true)
    }

    /// Draws the box of `pane`, with `subtitle` after its name, and returns its inside.
    pub fn pane(&mut self, pane: Pane, area: Rect, subtitle: &str) -> Rect {
        let focused = self.state.focus == pane && matches!(self.state.mode, Mode::Browse);
        let inner = self.frame(area, title(pane), focused);
        let indent = title(pane).chars().count() as u16 + 3;
        if !subtitle.is_empty() {
            let subtitle = text::shorten(subtitle, area.width.saturating_sub(indent + 4).into());
            self.put(edge(area, area.y), area.x + indent, format!(" {subtitle} ").into());
        }
        self.on_click(area, Action::Focus(pane));
        inner
    }

    /// Writes into the bottom border of the box `area`, on the side where `line` is aligned.
    pub fn footnote(&mut self, area: Rect, mut line: Line) {
        line.spans.insert(0, " ".into());
        line.spans.push(" ".into());
        line.style = Style::reset().patch(line.style);
        self.line(edge(area, area.bottom().saturating_sub(1)), 0, line);
    }

    /// The rows of `pane` to show in `rows`: where the user scrolled to, or else from `first`.
    pub fn window(&mut self, pane: Pane, rows: Rect, total: usize, first: usize) -> Window {
        let first = self.state.scrolls.get(&pane).copied().unwrap_or(first);
        let window = Window::new(first, rows.height.into(), total);
        self.map.windows.insert(pane, window);
        self.scrollbar(rows, window);
        window
    }

    /// Marks the border to the right of `rows`.
    pub fn scrollbar(&mut self, rows: Rect, window: Window) {
        let Window { first, height, total } = window;
        if total > height {
            let length = (height * height / total).max(1);
            let top = first * height.saturating_sub(length) / (total - height);
            let border = Rect { x: rows.right() + 1, width: 1, ..rows };
            for row in top..top + length {
                self.line(border, row, Span::styled("┃", Style::reset().fg(theme::ACCENT)));
            }
        }
    }
}

/// `area` without its first rows.
pub fn below(area: Rect, rows: usize) -> Rect {
    let rows = rows.min(area.height.into()) as u16;
    Rect { y: area.y + rows, height: area.height - rows, ..area }
}

/// Splits `area` into columns, one cell apart. The one without a width takes what is left.
pub fn columns<const N: usize>(area: Rect, widths: [Option<u16>; N]) -> [Rect; N] {
    let spaced = |width| if width > 0 { width + 1 } else { 0 };
    let widths =
        widths.map(|it| it.map_or(Constraint::Fill(1), |it| Constraint::Length(spaced(it))));
    let columns: [Rect; N] =
        Layout::horizontal(widths).areas(Rect { width: area.width + 1, ..area });
    columns.map(|column| Rect { width: column.width.saturating_sub(1), ..column })
}

/// A bar filled to `fraction`, on a faint track.
pub fn gauge(fraction: f64, width: usize, style: Style) -> [Span<'static>; 2] {
    let filled = ((fraction * width as f64).round() as usize).min(width);
    [
        Span::styled("━".repeat(filled), style),
        Span::styled("─".repeat(width - filled), theme::FAINT),
    ]
}

/// Row `y` of a box, between its corners.
fn edge(area: Rect, y: u16) -> Rect {
    Rect { x: area.x + 1, y, width: area.width.saturating_sub(2), height: 1 }
}

fn title(pane: Pane) -> &'static str {
    match pane {
        Pane::Convergence => "Convergence",
        Pane::Moments => "Moments",
        Pane::Chart => "Proved decimals",
        Pane::Sum => "Sum",
        Pane::Measure => "Measure",
        Pane::Shares => "Share of K",
        Pane::Growth => "Growth",
        Pane::Sweep => "Sweep",
        Pane::SweepTable => "Values",
        Pane::Methods => "Methods",
    }
}
