//! Axes with round ticks, and braille drawing between them. Ratatui's chart spaces its labels
//! evenly instead of putting them where their values lie.

use ratatui::layout::{Position, Rect};
use ratatui::style::Color;
use ratatui::text::{Line, Span};
use ratatui::widgets::canvas::{self, Canvas, Context};

use super::painter::Painter;
use super::theme;

type Point = (f64, f64);

pub struct Scale {
    title: String,
    low: f64,
    high: f64,
    ticks: Ticks,
}

enum Ticks {
    /// Multiples of a round step, which is no less than this.
    Round(f64),
    Given(Vec<(f64, String)>),
}

impl Scale {
    pub fn real(title: &str, low: f64, high: f64) -> Self {
        let is_flat = high - low <= 1e-9 * high.abs();
        let (low, high) = if is_flat { (low, low + high.abs().max(1.0)) } else { (low, high) };
        Self { title: title.into(), low, high, ticks: Ticks::Round(0.0) }
    }

    pub fn whole(title: &str, low: f64, high: f64) -> Self {
        Self { ticks: Ticks::Round(1.0), ..Self::real(title, low, high) }
    }

    pub fn with_ticks(self, ticks: Vec<(f64, String)>) -> Self {
        Self { ticks: Ticks::Given(ticks), ..self }
    }

    fn ticks(&self, most: u16) -> Vec<(f64, String)> {
        let least = match &self.ticks {
            Ticks::Given(ticks) => return ticks.clone(),
            Ticks::Round(least) => least.max((self.high - self.low) / f64::from(most.max(2))),
        };
        let power = 10_f64.powf(least.log10().floor());
        let step = [1.0, 2.0, 5.0].map(|it| it * power).into_iter().find(|&step| step >= least);
        let step = step.unwrap_or(10.0 * power);
        let multiples =
            (0..=most.max(2)).map(|it| ((self.low / step).ceil() + f64::from(it)) * step + 0.0);
        let within = multiples.filter(|&value| value <= self.high + step * 1e-9);
        within.map(|value| (value, tick_label(value, step))).collect()
    }

    /// The cell in which `value` lies, of `cells` that have `dots` dots each.
    fn cell(&self, value: f64, cells: u16, dots: u16) -> u16 {
        let part = ((value - self.low) / (self.high - self.low)).clamp(0.0, 1.0);
        (part * f64::from(cells * dots - 1)).round() as u16 / dots
    }
}

fn tick_label(value: f64, step: f64) -> String {
    let exponent = |number: f64| (number.abs().log10() + 1e-9).floor();
    if value == 0.0 {
        "0".into()
    } else if (-4.0..5.0).contains(&exponent(value)) {
        format!("{value:.0$}", -exponent(step).min(0.0) as usize)
    } else {
        format!("{value:.0$e}", (exponent(value) - exponent(step)) as usize)
    }
}

/// The height at `x` of the straight lines between `points`.
pub fn height_at(points: &[Point], x: f64) -> Option<f64> {
    let pair = points.windows(2).find(|pair| (pair[0].0..=pair[1].0).contains(&x))?;
    let ((x1, y1), (x2, y2)) = (pair[0], pair[1]);
    Some(y1 + (y2 - y1) * (x - x1) / (x2 - x1))
}

pub struct Plot {
    /// The cells between the axes.
    pub area: Rect,
    x: Scale,
    y: Scale,
}

impl Plot {
    /// Draws the axes, with the title of `y` on a row of its own. Nothing if there is no room.
    pub fn new(painter: &mut Painter, area: Rect, x: Scale, y: Scale) -> Option<Self> {
        let title = u16::from(!y.title.is_empty());
        let height = area.height.checked_sub(title + 1).filter(|&rows| rows > 0)?;
        let y_ticks = y.ticks(height / 2);
        let margin = y_ticks.iter().map(|(_, label)| label.len() as u16).max().unwrap_or(0) + 1;
        let width = area.width.checked_sub(margin).filter(|&columns| columns > 4)?;
        let plot = Self { area: Rect::new(area.x + margin, area.y + title, width, height), x, y };

        painter.line(area, 0, Span::styled(plot.y.title.as_str(), theme::FAINT));
        let gutter = Rect { x: area.x, width: margin, ..plot.area };
        for row in 0..height {
            let tick =
                y_ticks.iter().find(|(value, _)| plot.cell((0.0, *value)).y == gutter.y + row);
            let label = tick.map_or("│".into(), |(_, label)| format!("{label}┤"));
            painter.line(gutter, row.into(), Line::styled(label, theme::FAINT).right_aligned());
        }
        plot.draw_x_axis(painter);
        Some(plot)
    }

    /// The labels stand in the line itself, which saves a row.
    fn draw_x_axis(&self, painter: &mut Painter) {
        let axis = Rect::new(self.area.x - 1, self.area.bottom(), self.area.width + 1, 1);
        let rule = format!("╰{}", "─".repeat(self.area.width.into()));
        painter.line(axis, 0, Span::styled(rule, theme::FAINT));
        let mut end = axis.right();
        if !self.x.title.is_empty() {
            let title = Span::raw(format!(" {}", self.x.title));
            end = painter.put(axis, end.saturating_sub(title.width() as u16).max(axis.x), title).x;
        }
        let mut free = self.area.x;
        for (value, label) in self.x.ticks(self.area.width / 7) {
            let (x, width) = (self.cell((value, 0.0)).x, label.chars().count() as u16);
            if x >= free && x + width <= end {
                free = painter.put(axis, x, Span::styled(label, theme::FAINT)).right() + 1;
            }
        }
    }

    pub fn cell(&self, (x, y): Point) -> Position {
        let (column, row) =
            (self.x.cell(x, self.area.width, 2), self.y.cell(y, self.area.height, 4));
        Position::new(self.area.x + column, self.area.bottom() - 1 - row)
    }

    pub fn curve(&self, painter: &mut Painter, points: &[Point], colour: Color) {
        self.segments(painter, points.windows(2).map(|pair| [pair[0], pair[1]]), colour);
    }

    /// A dotted curve, which differs from a solid one without colour too.
    pub fn dotted(&self, painter: &mut Painter, points: &[Point], colour: Color) {
        let dots = self.across().step_by(3).filter_map(|x| Some((x, height_at(points, x)?)));
        self.segments(painter, dots.map(|dot| [dot, dot]), colour);
    }

    /// Fills each column of dots up to the `height` at its number and its x.
    pub fn fill(
        &self,
        painter: &mut Painter,
        height: impl Fn(usize, f64) -> Option<f64>,
        colour: Color,
    ) {
        let tops = self.across().enumerate().filter_map(|(dot, x)| Some((x, height(dot, x)?)));
        let strokes = tops.filter(|&(_, y)| y > self.y.low).map(|(x, y)| [(x, self.y.low), (x, y)]);
        self.segments(painter, strokes, colour);
    }

    /// The x of each column of dots.
    fn across(&self) -> impl Iterator<Item = f64> {
        let (last, Scale { low, high, .. }) = (2 * self.area.width - 1, &self.x);
        (0..=last).map(move |dot| low + (high - low) * (f64::from(dot) / f64::from(last)))
    }

    fn segments(
        &self,
        painter: &mut Painter,
        ends: impl Iterator<Item = [Point; 2]>,
        colour: Color,
    ) {
        let finite = |ends: &[Point; 2]| ends.iter().all(|(x, y)| x.is_finite() && y.is_finite());
        let line =
            |[(x1, y1), (x2, y2)]: [Point; 2]| canvas::Line { x1, y1, x2, y2, color: colour };
        let lines: Vec<_> = ends.filter(finite).map(line).collect();
        let canvas = Canvas::default()
            .x_bounds([self.x.low, self.x.high])
            .y_bounds([self.y.low, self.y.high])
            .paint(|context: &mut Context| lines.iter().for_each(|line| context.draw(line)));
        painter.render(canvas, self.area);
    }

    /// Writes `span` at `point`, moved left if it would not fit.
    pub fn mark(&self, painter: &mut Painter, point: Point, span: Span) {
        let Position { x, y } = self.cell(point);
        let x = x.min(self.area.right().saturating_sub(span.width() as u16)).max(self.area.x);
        painter.put(Rect { y, height: 1, ..self.area }, x, span);
    }
}
