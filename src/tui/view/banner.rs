//! The leading level's partial sum in large figures: heavy once proved, light until then.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::painter::Painter;
use super::theme;

pub const HEIGHT: u16 = 3;
const WIDTH: usize = 3;

/// The figures 0 to 9, side by side.
#[rustfmt::skip]
const HEAVY: [&str; 3] = [
    "┏━┓╺┓ ╺━┓╺━┓╻ ╻┏━╸┏━╸╺━┓┏━┓┏━┓",
    "┃ ┃ ┃ ┏━┛ ━┫┗━┫┗━┓┣━┓  ┃┣━┫┗━┫",
    "┗━┛╺┻╸┗━╸╺━┛  ╹╺━┛┗━┛  ╹┗━┛╺━┛",
];
#[rustfmt::skip]
const LIGHT: [&str; 3] = [
    "╭─╮╶╮ ╶─╮╶─╮╷ ╷╭─╴╭─╴╶─╮╭─╮╭─╮",
    "│ │ │ ╭─╯ ─┤╰─┤╰─╮├─╮  │├─┤╰─┤",
    "╰─╯╶┴╴╰─╴╶─╯  ╵╶─╯╰─╯  ╵╰─╯╶─╯",
];
const POINT: [&str; 3] = [" ", " ", "▪"];

pub fn draw(painter: &mut Painter, area: Rect, partial: &str, certified: usize) {
    let count = usize::from(area.width - 1) / WIDTH + usize::from(partial.contains('.'));
    // A whole part that is cut short would read as another number.
    if partial.find('.').unwrap_or(partial.len()) >= count {
        return;
    }
    for row in 0..HEAVY.len() {
        let figures = partial.chars().take(count).enumerate().map(|(at, sign)| {
            let (font, style) =
                if at < certified { (HEAVY, theme::PROVED) } else { (LIGHT, theme::FAINT) };
            let strokes =
                |digit| font[row].chars().skip(WIDTH * digit as usize).take(WIDTH).collect();
            Span::styled(sign.to_digit(10).map_or(POINT[row].to_owned(), strokes), style)
        });
        painter.line(area, row, figures.collect::<Line>().centered());
    }
}
