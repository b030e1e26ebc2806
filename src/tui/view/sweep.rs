//! The Sweep pane: the sum against a missing digit, a count or the base, beside the prediction.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::painter::{Painter, below};
use super::plot::{Plot, Scale};
use super::{status, theme};
use crate::tui::state::{Pane, Study};
use crate::tui::text;
use crate::tui::worker::{Axis, SweepRow};

pub fn draw(painter: &mut Painter, area: Rect, study: &Study) {
    let inner = painter.pane(Pane::Sweep, area, &study.title());
    let mut x = painter.put(inner, inner.x, Span::styled("vary ", theme::FAINT)).right();
    for axis in Axis::all_for(&study.subject) {
        let style = if axis == study.axis { theme::SELECTED } else { theme::PLAIN };
        x = painter.put(inner, x, Span::styled(format!(" {} ", name(axis)), style)).right();
    }
    let picture = painter.paragraph(below(inner, 1), &caption(study), theme::PLAIN);
    let Some(rows) = status::result(painter, picture, &study.sweep) else { return };

    let sums = curve(rows, |row| Some(&row.outcome.as_ref().ok()?.sum));
    let predicted = curve(rows, |row| Some(&row.outcome.as_ref().ok()?.prediction.as_ref()?.value));
    let Some((first, last)) = sums.first().zip(sums.last()) else {
        let error = rows.iter().find_map(|row| row.outcome.as_ref().err());
        return painter.message(
            picture,
            &error.map(status::reason).unwrap_or_default(),
            theme::PLAIN,
        );
    };
    let heights = || sums.iter().chain(&predicted).map(|&(_, height)| height);
    let (low, high) = (heights().fold(f64::MAX, f64::min), heights().fold(f64::MIN, f64::max));
    let x = Scale::whole(symbol(study.axis), first.0, last.0 + (last.0 - first.0) / 12.0);
    let y = Scale::real("sum", low - (high - low) / 12.0, high + (high - low) / 12.0);
    let Some(plot) = Plot::new(painter, picture, x, y) else { return };

    plot.dotted(painter, &predicted, theme::CONTRAST);
    plot.curve(painter, &sums, theme::ACCENT);
    let here = study.axis.position(&study.subject).map(|parameter| parameter as f64);
    if let Some(&point) = sums.iter().find(|point| Some(point.0) == here) {
        plot.mark(painter, point, Span::styled("●", theme::KEY));
    }
    let mut legend = Line::from(vec![Span::styled("⠒⠒⠒", theme::KEY), " sum".into()]);
    if let Some(prediction) =
        rows.iter().find_map(|row| row.outcome.as_ref().ok()?.prediction.as_ref())
    {
        legend.push_span(Span::styled("  ⠂⠂⠂ ", theme::PLAIN.fg(theme::CONTRAST)));
        legend.push_span(prediction.formula.clone());
    }
    painter.footnote(area, legend);
}

pub fn symbol(axis: Axis) -> &'static str {
    match axis {
        Axis::MissingDigit => "d",
        Axis::Count => "k",
        Axis::Base => "b",
    }
}

fn name(axis: Axis) -> &'static str {
    match axis {
        Axis::MissingDigit => "digit",
        Axis::Count => "count",
        Axis::Base => "base",
    }
}

fn caption(study: &Study) -> String {
    match (study.axis, &study.subject.count) {
        (Axis::Count, Some((rule, _))) => {
            format!("The sum of \"{}\" for each count k.", text::shorten(rule, 40))
        }
        (Axis::Base, _) => "The sum of the same rule in each base b.".into(),
        _ => "The sum of \"no d\" for each missing digit d. ".into(),
    }
}

fn curve(rows: &[SweepRow], height: impl Fn(&SweepRow) -> Option<&String>) -> Vec<(f64, f64)> {
    let point = |row: &SweepRow| Some((row.parameter as f64, height(row)?.parse::<f64>().ok()?));
    rows.iter().filter_map(point).filter(|(_, height)| height.is_finite()).collect()
}
