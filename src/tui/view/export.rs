//! The two questions of an export.

use ratatui::layout::Rect;
use ratatui::text::Span;
use tui_input::Input;

use super::painter::{Painter, below};
use super::{series, theme};
use crate::tui::text;

const WIDTH: u16 = 58;

pub fn ask_name(painter: &mut Painter, area: Rect, name: &Input, error: Option<&str>) {
    let inner = painter.dialog(area, "Export", WIDTH, 5);
    painter.line(inner, 0, "Write this pane's table, as CSV, to the file");
    series::text_input(painter, below(inner, 1), name, true, theme::STRONG, None);
    painter.line(inner, 2, Span::styled(error.unwrap_or_default(), theme::ERROR));
}

pub fn ask_to_replace(painter: &mut Painter, area: Rect, name: &Input) {
    let inner = painter.dialog(area, "Export", WIDTH, 5);
    painter.line(
        inner,
        0,
        Span::styled(text::shorten(name.value(), inner.width.into()), theme::STRONG),
    );
    painter.line(inner, 1, Span::styled("exists already. Replace it? y or n", theme::ERROR));
}
