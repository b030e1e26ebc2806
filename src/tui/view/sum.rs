//! The Sum pane: the answer, which waits for neither the playback nor the slow levels.

use kempner::Sum;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::painter::Painter;
use super::{status, theme};
use crate::tui::state::{Pane, State, Study};
use crate::tui::text;
use crate::tui::worker::Task;

const OPENING: &str = "K = ";
const GROUP: usize = 10;
/// A longer whole part is set in groups too.
const LONGEST_WHOLE: usize = 24;

pub fn draw(painter: &mut Painter, area: Rect, study: &Study) {
    let state = painter.state;
    let decimals = text::counted(study.subject.request.decimals, "decimal");
    let trusted = study.sum.value().is_some() && state.disagreement().is_none();
    let subtitle =
        if trusted { format!("proved and rounded to {decimals}") } else { String::new() };
    let inner = painter.pane(Pane::Sum, area, &subtitle);
    if study.subject.divergence.is_some() {
        return painter.line(
            inner,
            0,
            vec![OPENING.into(), Span::styled("infinity", theme::STRONG)],
        );
    }
    let Some(sum) = status::result(painter, inner, &study.sum) else { return };
    painter.footnote(area, Line::styled(provenance(sum), theme::FAINT).right_aligned());

    let style = if trusted { theme::PROVED } else { theme::FAINT };
    let (value, room) = (sum.value.as_str(), usize::from(inner.width) - OPENING.len());
    if value.len() <= room {
        painter.line(inner, 0, vec![OPENING.into(), Span::styled(value, style)]);
    } else if inner.height == 1 {
        let (head, tail) = (&value[..room - GROUP - 1], &value[value.len() - GROUP..]);
        let gap = Span::styled("…", theme::FAINT);
        painter.line(
            inner,
            0,
            vec![OPENING.into(), Span::styled(head, style), gap, Span::styled(tail, style)],
        );
    } else {
        let sheet = Sheet::new(value, inner.width);
        for (row, index) in painter.window(Pane::Sum, inner, sheet.rows(), 0).rows().enumerate() {
            painter.line(inner, row, sheet.row(index, style));
        }
    }
}

/// The rows that would show all of the pane's content, in a box `width` wide.
pub fn rows_wanted(state: &State, width: u16) -> u16 {
    let Some(study) = state.shown().filter(|study| study.subject.divergence.is_none()) else {
        return 1;
    };
    let rows = match (study.sum.value(), study.sum.error()) {
        (Some(sum), _) if sum.value.len() + OPENING.len() + 4 > usize::from(width) => {
            Sheet::new(&sum.value, width - 4).rows()
        }
        (None, Some(error)) => text::wrap(&status::reason(error), (width - 4).min(90).into()).len(),
        _ => 1,
    };
    rows.min(u16::MAX.into()) as u16
}

fn provenance(sum: &Sum) -> String {
    let how = sum.level.map_or(sum.method.to_string(), |level| format!("ℓ = {level}"));
    format!("{how} · {} · {}", text::counted(sum.terms, "term"), text::duration(sum.elapsed))
}

/// A long value in groups of ten, with the place of its first digit before each later row.
struct Sheet<'a> {
    whole: &'a str,
    digits: &'a str,
    margin: usize,
    per_row: usize,
}

impl<'a> Sheet<'a> {
    fn new(value: &'a str, width: u16) -> Self {
        let point = value.find('.').filter(|&at| at < LONGEST_WHOLE);
        let (whole, digits) = value.split_at(point.map_or(0, |at| at + 1));
        let margin = (OPENING.len() + whole.len()).max(digits.len().to_string().len() + 1);
        let groups = (usize::from(width) + 1).saturating_sub(margin) / (GROUP + 1);
        let round = if groups >= 5 { groups - groups % 5 } else { groups.max(1) };
        Self { whole, digits, margin, per_row: GROUP * round }
    }

    fn rows(&self) -> usize {
        self.digits.len().div_ceil(self.per_row)
    }

    fn row(&self, index: usize, style: Style) -> Line<'a> {
        let (start, margin) = (index * self.per_row, self.margin);
        let mut line = Line::from(match index {
            0 => vec![
                format!("{OPENING:>0$}", margin - self.whole.len()).into(),
                Span::styled(self.whole, style),
            ],
            _ => vec![Span::styled(format!("{:>1$} ", start + 1, margin - 1), theme::FAINT)],
        });
        let end = self.digits.len().min(start + self.per_row);
        for at in (start..end).step_by(GROUP) {
            line.extend([Span::styled(&self.digits[at..end.min(at + GROUP)], style), " ".into()]);
        }
        line
    }
}
