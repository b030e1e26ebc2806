//! The Measure pane: the mass of μ, bin by bin, on an interval that can be magnified.

use ratatui::layout::Rect;
use ratatui::text::Span;

use super::painter::Painter;
use super::plot::{Plot, Scale};
use super::{moments, status, theme};
use crate::tui::state::{Action, Pane, Study};
use crate::tui::text;

const CAPTION: &str = "The measure μ, whose moments are the u_m: each allowed word of l digits \
                       puts a mass 1/b^l at the point 0.word.";
/// The cells that the labels of the masses take, at most.
const MARGIN: u16 = 5;
const MOST_DECADES: f64 = 6.0;

pub fn draw(painter: &mut Painter, area: Rect, study: &Study) {
    let subtitle = [study.title(), moments::state_name(study)].join(" · ");
    let inner = painter.pane(Pane::Measure, area, subtitle.trim_end_matches(" · "));
    let Some(masses) = status::result(painter, inner, &study.measure) else { return };
    let picture = painter.paragraph(inner, CAPTION, theme::PLAIN);
    let base = study.subject.request.base;
    let start: String = study.interval.iter().copied().map(text::digit).collect();
    let place = if start.is_empty() { "[0, 1)".into() } else { format!("x = 0.{start}…") };
    painter
        .footnote(area, format!("{place} holds a mass of {}", amount(masses.iter().sum())).into());

    let bins = merged(masses, base as usize, 2 * usize::from(picture.width.saturating_sub(MARGIN)));
    let heights: Vec<f64> = bins.iter().map(|mass| mass.log10()).collect();
    let occupied = || heights.iter().copied().filter(|height| height.is_finite());
    let Some(top) = occupied().reduce(f64::max) else {
        return painter.message(picture, "No allowed word starts with these digits.", theme::FAINT);
    };
    let floor = (occupied().fold(top, f64::min) - 0.7).max(top - MOST_DECADES);
    let decades = (floor.ceil() as i32..=top.floor() as i32).map(|it| (f64::from(it), decade(it)));
    let title = format!("mass in each of {} bins, log scale", text::grouped(bins.len()));
    let y = Scale::real(&title, floor, top).with_ticks(decades.collect());
    let part = |digit: u32| f64::from(digit) / f64::from(base);
    let stem = if start.len() < 2 { format!(".{start}") } else { "…".into() };
    let label = |digit| format!("{stem}{}", text::digit(digit));
    let ticks =
        (0..base).step_by(base.div_ceil(60) as usize).map(|digit| (part(digit), label(digit)));
    let x = Scale::real("x", 0.0, 1.0).with_ticks(ticks.collect());
    let Some(plot) = Plot::new(painter, picture, x, y) else { return };

    // Each column of dots is as high as the bin under its middle.
    let dots = 2 * usize::from(plot.area.width);
    let under = |dot: usize, count: usize| (2 * dot + 1) * count / (2 * dots);
    let height = |dot, _| Some(heights[under(dot, bins.len())]);
    plot.fill(painter, height, theme::ACCENT);
    // The two dots of a cell share a colour, and a part starts with its tallest bin.
    let is_picked = |dot| under(dot | 1, base as usize) == study.picked_digit as usize;
    plot.fill(painter, |dot, x| height(dot, x).filter(|_| is_picked(dot)), theme::CONTRAST);
    for (column, dot) in plot.area.columns().zip((0..).step_by(2)) {
        painter.on_click(column, Action::PickDigit(under(dot, base as usize) as u32));
    }

    let picked = Span::styled(label(study.picked_digit), theme::SELECTED.fg(theme::CONTRAST));
    let axis = Rect { y: plot.area.bottom(), height: 1, ..plot.area };
    let x = plot.cell((part(study.picked_digit), floor)).x;
    painter.put(axis, x.min(axis.right().saturating_sub(picked.width() as u16)), picked);
}

/// At most `most` bins, each a whole digit's part of the interval if the base allows.
fn merged(masses: &[f64], base: usize, most: usize) -> Vec<f64> {
    let mut size = 1;
    while masses.len() / size > most.max(base) {
        size *= base;
    }
    size *= (masses.len() / size).div_ceil(most.max(1));
    masses.chunks(size.max(1)).map(|chunk| chunk.iter().sum()).collect()
}

fn decade(exponent: i32) -> String {
    if (-2..=3).contains(&exponent) {
        10_f64.powi(exponent).to_string()
    } else {
        format!("1e{exponent}")
    }
}

fn amount(mass: f64) -> String {
    text::cut_number(&format!("{mass:.2e}"), 8)
}
