//! The pane that shows how much of K each leading digit gives.

use ratatui::layout::Rect;
use ratatui::text::Line;

use super::painter::{Painter, columns, gauge};
use super::{status, theme};
use crate::tui::state::{Pane, Study};

pub fn draw(painter: &mut Painter, area: Rect, study: &Study) {
    let inner = painter.pane(Pane::Shares, area, "");
    let Some(shares) = status::result(painter, inner, &study.shares) else { return };
    let rows = painter.paragraph(inner, "By the first digit of n", theme::PLAIN);
    let total: f64 = shares.iter().sum();
    if total <= 0.0 {
        return painter.message(rows, "Nothing: K is 0.", theme::FAINT);
    }
    let largest = shares.iter().copied().fold(0.0, f64::max);
    let digits = shares.len().saturating_sub(1);
    let columns = columns(rows, [Some(digits.to_string().len() as u16), None, Some(5)]);
    let pitch = (usize::from(rows.height).saturating_sub(1) / digits.max(1)).clamp(1, 3);
    let gap = usize::from(digits < usize::from(rows.height));
    for (row, index) in painter.window(Pane::Shares, rows, digits, 0).rows().enumerate() {
        let (digit, share) = (index + 1, shares[index + 1]);
        let picked = study.interval.first().unwrap_or(&study.picked_digit) == &(digit as u32);
        let colour = theme::PLAIN.fg(if picked { theme::CONTRAST } else { theme::ACCENT });
        let percent = 100.0 * share / total;
        let cells = [
            Line::raw(digit.to_string()).right_aligned(),
            Line::from_iter(gauge(share / largest, columns[1].width.into(), colour)),
            Line::raw(format!("{percent:.0$}%", usize::from(percent < 99.95))).right_aligned(),
        ];
        painter.cells(&columns, gap + row * pitch, cells);
    }
}
