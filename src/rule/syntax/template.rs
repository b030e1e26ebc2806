//! Rules with the letter k in place of a count, for sweeps.

use super::cursor::Cursor;
use super::pattern;

/// The template with `count` for each such k, or `None` if it has none. A k that is a digit, or is
/// in a pattern, stays. Other faults are left for the parser to report.
pub fn fill_template(template: &str, count: u64) -> Option<String> {
    let mut cursor = Cursor::new(template);
    let (mut filled, mut copied) = (String::new(), 0);
    while !cursor.is_done() {
        if cursor.keyword("digit sum") || cursor.comparison().is_some() {
            if cursor.peek_token().eq_ignore_ascii_case("k") {
                filled += &format!("{}{count}", &template[copied..cursor.at()]);
                copied = cursor.at() + 1;
            }
        } else if !(cursor.keyword("matches") && pattern::delimited(&mut cursor).is_ok()) {
            cursor.take(cursor.peek_token().len());
        }
    }
    (copied > 0).then(|| filled + &template[copied..])
}
