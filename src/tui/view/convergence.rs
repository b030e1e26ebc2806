//! The Convergence pane: each level's partial sum, with its proved digits, and the verdict.

use kempner::{Level, Step, Stop};
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::painter::{Painter, below, columns, gauge};
use super::{banner, status, theme};
use crate::tui::state::{Pane, State, Study};
use crate::tui::text;
use crate::tui::worker::{Run, Task};

/// How many of the first digits stay in view when the rest scrolls.
const LEAD: usize = 5;
/// The width of all columns but the digits and the bar, in a wide window.
const FIGURES: usize = 48;
/// The least room in which a level's digits can give way to the reason why it stopped.
const NOTE_ROOM: usize = 44;

pub fn draw(painter: &mut Painter, area: Rect, study: &Study) {
    let state = painter.state;
    let mut inner = painter.pane(Pane::Convergence, area, &study.title());
    if !study.subject.has_moments() {
        return explain_absence(painter, inner, study);
    }
    if study.levels_wait() {
        return painter.message(inner, "With so many states, the sum comes first.", theme::FAINT);
    }
    let Some(run) = status::result(painter, inner, &study.levels) else { return };
    let m = state.playback.m(run);
    if inner.height > banner::HEIGHT + 5 && !state.look.ascii {
        if let Some((_, step)) = run.leader(m) {
            banner::draw(painter, inner, &step.partial, certified(state, step));
        }
        inner = below(inner, usize::from(banner::HEIGHT) + 1);
    }

    let wide = |width| Some(if inner.width >= 100 { width } else { 0 });
    // Room that the digits cannot use goes to a bar for each level.
    let longest = run.leader(usize::MAX).map_or(0, |(_, step)| step.partial.len()).max(NOTE_ROOM);
    let spare = usize::from(inner.width).saturating_sub(longest + FIGURES) as u16;
    let bar = Some(if spare >= 8 { spare } else { 0 });
    let widths = [Some(1), Some(8), None, bar, Some(6), Some(9), wide(6), wide(8)];
    let columns = columns(inner, widths);
    let digits = if inner.width < 76 { " partial sum" } else { " partial sum: proved│not yet" };
    let titles = ["ℓ", "prefixes", digits, "", "proved", "width", "terms", "time"];
    let heading = |title| Line::styled(title, theme::FAINT);
    let headings =
        titles.map(|it| if it == digits { heading(it) } else { heading(it).right_aligned() });
    painter.cells(&columns, 0, headings);
    // A zoomed pane has room to set the levels apart.
    let pitch = if inner.height > 9 { 2 } else { 1 };
    for (level, row) in run.levels.levels.iter().zip(1..) {
        painter.cells(&columns, row * pitch, cells(state, study, level, m, &columns));
    }
    painter.footnote(area, transport(state, study, run, area.width).right_aligned());
    painter.footnote(area, verdict(run, m));
}

/// How many leading bytes may be shown as proved.
fn certified(state: &State, step: &Step) -> usize {
    if state.disagreement().is_some() { 0 } else { step.certified.min(step.partial.len()) }
}

fn cells(
    state: &State,
    study: &Study,
    level: &Level,
    m: usize,
    columns: &[Rect; 8],
) -> [Line<'static>; 8] {
    let room = usize::from(columns[2].width);
    let colour = Style::new().fg(theme::level_colour(level.level));
    let figure = |text: String| Line::raw(text).right_aligned();
    let mut cells: [Line; 8] = Default::default();
    cells[0] = Line::styled(level.level.to_string(), colour.bold());
    cells[1] = figure(match level.prefixes {
        count @ ..1_000_000 => text::grouped(count),
        count => text::power_of_ten((count as f64).log10()),
    });
    if let Stop::Skipped(reason) = &level.stop {
        cells[2] = Line::styled(text::shorten(&format!(" skipped: {reason}"), room), theme::FAINT);
    }
    let Some(step) = level.step_at(m) else { return cells };
    let finished = level.steps.last().is_some_and(|last| last.m == step.m);
    let out_of_terms = matches!(level.stop, Stop::Budget) && study.levels.progress().is_none();
    let note = if finished && out_of_terms && room >= NOTE_ROOM {
        format!("  stopped: budget of {}", text::counted(step.m + 1, "term"))
    } else {
        String::new()
    };
    let room = room.saturating_sub(note.len() + 1);
    cells[2] = digits(&step.partial, certified(state, step), room, colour);
    cells[2].push_span(Span::styled(note, theme::PLAIN.italic()));
    let part = step.decimals as f64 / study.subject.request.decimals.max(1) as f64;
    cells[3] = Line::from_iter(gauge(part, columns[3].width.into(), colour));
    cells[4] = figure(text::grouped(step.decimals));
    cells[5] = figure(text::power_of_ten(step.log10_width));
    cells[6] = figure(text::grouped(step.m + 1));
    cells[7] = figure(text::duration(level.elapsed)).style(theme::FAINT);
    cells
}

/// The digits on either side of the boundary, which stays in view.
fn digits(partial: &str, certified: usize, room: usize, boundary: Style) -> Line<'static> {
    let (proved, rest) = partial.split_at(certified);
    let lookahead = rest.len().min(room / 8);
    let mut line = Line::raw(" ");
    if proved.len() + 1 + lookahead <= room || room < 3 * LEAD {
        line.push_span(Span::styled(proved.to_owned(), theme::PROVED));
    } else {
        let tail = room - LEAD - 2 - lookahead;
        line.push_span(Span::styled(proved[..LEAD].to_owned(), theme::PROVED));
        line.push_span(Span::styled("…", theme::FAINT));
        line.push_span(Span::styled(proved[proved.len() - tail..].to_owned(), theme::PROVED));
    }
    line.push_span(Span::styled("│", boundary));
    let left = (room + 1).saturating_sub(line.width());
    line.push_span(Span::styled(rest[..left.min(rest.len())].to_owned(), theme::FAINT));
    line
}

fn verdict(run: &Run, m: usize) -> Line<'static> {
    let running = run.levels.levels.iter().filter(|level| level.step_at(m).is_some()).count();
    match ["two", "three", "four"].get(running.wrapping_sub(2)) {
        _ if !run.agree => Line::styled("✗ THE ENCLOSURES DO NOT OVERLAP", theme::ALARM),
        Some(count) => Line::styled(format!("✓ The {count} enclosures overlap"), theme::GOOD),
        None => Line::styled("No second level to compare with", theme::FAINT),
    }
}

/// Where the playback is.
fn transport(state: &State, study: &Study, run: &Run, width: u16) -> Line<'static> {
    let playback = &state.playback;
    let (m, last) = (playback.m(run), run.last_stop());
    let mut line = Line::default();
    if state.accelerate {
        line.push_span(Span::styled("accelerated ", theme::PLAIN.fg(theme::CONTRAST)));
    }
    line.push_span(match status::noticeable(&study.levels) {
        Some(progress) => status::spinner(state.look, progress),
        None if playback.is_at_end(run) => Span::styled("■ ", theme::KEY),
        None => Span::styled(if playback.playing { "▶ " } else { "‖ " }, theme::KEY),
    });
    line.push_span(format!("m = {m:<0$} ", last.to_string().len()));
    let room = usize::from(width).saturating_sub(line.width() + 46).min(40);
    line.extend(gauge(m as f64 / last.max(1) as f64, room, theme::KEY));
    line.push_span(format!(" {}×", playback.speed()));
    line
}

fn explain_absence(painter: &mut Painter, area: Rect, study: &Study) {
    let (headline, meaning) = match &study.subject.divergence {
        Some(error) => (
            text::sentence(error),
            "So there is no sum to settle on: the partial sums pass every bound, however slowly. \
             A sum is finite only when the rule's members grow ever rarer among longer numbers.",
        ),
        None => (
            "A share of the digits is beyond any finite automaton, so there are no moments or levels.".into(),
            "The sum below is proved another way: it adds up the members length by length, and \
             Chernoff's inequality bounds all that remains.",
        ),
    };
    let rest = painter.paragraph(area, &headline, theme::STRONG);
    painter.paragraph(rest, meaning, theme::PLAIN);
}
