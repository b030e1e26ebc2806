//! Aligned columns for a person to read. A column that has had no content takes no room.

use unicode_width::UnicodeWidthStr;

use super::{Cell, Column};

const GAP: &str = "  ";
/// One very long rule should not push every later row off the screen.
const WIDEST_INPUT: usize = 60;

pub fn widen(columns: &mut [Column], row: &[Cell]) {
    for (column, cell) in columns.iter_mut().zip(row) {
        let most = if matches!(cell, Cell::Input(_)) { WIDEST_INPUT } else { usize::MAX };
        column.width = column.width.max(cell.plain().width().min(most));
    }
}

pub fn header(columns: &mut [Column]) -> String {
    let name = |column: &Column| Cell::text((column.width > 0).then_some(column.name));
    let names: Vec<Cell> = columns.iter().map(name).collect();
    widen(columns, &names);
    line(columns, &names)
}

pub fn line(columns: &[Column], row: &[Cell]) -> String {
    // The last cell moves up over empty ones: it is the reason why they are empty.
    let filled = |cell: &Cell| !matches!(cell, Cell::Empty);
    let last = row.len().saturating_sub(1);
    let gap = row[..last].iter().rposition(filled).map_or(0, |at| at + 1)..last;
    let mut line = String::new();
    for (at, (column, cell)) in columns.iter().zip(row).enumerate() {
        if column.width == 0 || gap.contains(&at) {
            continue;
        }
        let text = cell.plain();
        let padding = " ".repeat(column.width.saturating_sub(text.width()));
        let parts = if column.flush_right { [&padding, &text] } else { [&text, &padding] };
        line.extend([parts[0], parts[1], GAP]);
    }
    line.truncate(line.trim_end().len());
    line + "\n"
}
