//! The Methods pane: the independent methods side by side, with their digits, terms and times.

use kempner::{Method, Sum, Verification};
use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::painter::{Painter, below, columns, gauge};
use super::{status, theme};
use crate::tui::state::{Pane, Study};
use crate::tui::text;

const CAPTION: &str = "A proof can have a bug, so each method finds the sum by its own route.";

pub fn draw(painter: &mut Painter, area: Rect, study: &Study) {
    let inner = painter.pane(Pane::Methods, area, &study.title());
    let Some(verification) = status::result(painter, inner, &study.methods) else { return };
    let rows = painter.paragraph(inner, CAPTION, theme::PLAIN);
    let sums: Vec<&Sum> = verification.rows.iter().filter_map(|(_, it)| it.as_ref().ok()).collect();
    let slowest =
        sums.iter().map(|sum| sum.elapsed.as_secs_f64()).fold(f64::MIN_POSITIVE, f64::max);
    let pitch = (usize::from(rows.height) / verification.rows.len().max(1)).clamp(2, 6);
    let style = if painter.state.disagreement().is_none() { theme::PROVED } else { theme::FAINT };

    for (at, (method, outcome)) in verification.rows.iter().enumerate() {
        let gap = usize::from(pitch > 2);
        let block = Rect { height: (pitch - gap) as u16, ..below(rows, at * pitch + gap) }
            .intersection(rows);
        let bar = if block.width > 100 { block.width / 5 } else { 0 };
        let [name, idea, terms, bar, time] =
            columns(block, [Some(9), None, Some(12), Some(bar), Some(7)]);
        let body = below(idea.union(time), 1);
        painter.line(
            name,
            0,
            Span::styled(method.name(), if outcome.is_ok() { theme::KEY } else { theme::FAINT }),
        );
        match outcome {
            Ok(sum) => {
                let route = text::shorten(route(*method), idea.width.into());
                painter.line(idea, 0, Span::styled(route, theme::FAINT));
                painter.line(terms, 0, Line::raw(text::counted(sum.terms, "term")).right_aligned());
                let part = sum.elapsed.as_secs_f64() / slowest;
                painter.line(bar, 0, Line::from_iter(gauge(part, bar.width.into(), theme::KEY)));
                painter.line(time, 0, Line::raw(text::duration(sum.elapsed)).right_aligned());
                let value = text::shorten(&sum.value, body.area() as usize);
                for (row, line) in text::lines_of(&value, body.width.into()).enumerate() {
                    painter.line(body, row, Span::styled(line, style));
                }
            }
            Err(error) => {
                let reason = text::printable(&format!("skipped: {error}"));
                painter.paragraph(idea.union(time), &reason, theme::FAINT);
            }
        }
    }
    painter.footnote(area, verdict(verification, &sums));
}

fn route(method: Method) -> &'static str {
    match method {
        Method::Moments => "Burnol's alternating series of moments",
        Method::Positive => "moments about 1, with positive terms",
        Method::Baillie => "power sums, length by length; no moments",
        Method::Fischer => "log b, less a series in zeta values",
        Method::Clausen => "Clausen's series, for one allowed digit",
        _ => "",
    }
}

fn verdict(verification: &Verification, sums: &[&Sum]) -> Line<'static> {
    match sums {
        _ if !verification.agree => Line::styled("✗ THE METHODS DISAGREE", theme::ALARM),
        [first, _, ..] => {
            let decimals = text::counted(first.decimals, "decimal");
            Line::styled(format!("✓ {} methods agree to {decimals}", sums.len()), theme::GOOD)
        }
        _ => Line::styled("No second method to compare with", theme::FAINT),
    }
}
