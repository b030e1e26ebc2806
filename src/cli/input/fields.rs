//! Splits a record of CSV.
//!
//! The `csv` crate reads on through a quote that is never closed, which would swallow the rows
//! that follow. This reports it, and also takes spaces around a quoted field.

pub const DELIMITERS: [char; 4] = [',', ';', '\t', '|'];

#[derive(Debug, PartialEq)]
pub enum Fault {
    /// The record may go on in the next line.
    OpenQuote,
    TextAfterQuote,
}

/// The fields, unquoted and trimmed.
pub fn split(record: &str, delimiter: char) -> Result<Vec<String>, Fault> {
    let is_padding = |c: char| c != delimiter && is_blank(c);
    let (mut fields, mut rest) = (Vec::new(), record);
    loop {
        rest = rest.trim_start_matches(is_padding);
        let field;
        (field, rest) = match rest.strip_prefix('"') {
            Some(inside) => unquote(inside)?,
            None => {
                let (field, rest) = rest.split_at(rest.find(delimiter).unwrap_or(rest.len()));
                (field.to_owned(), rest)
            }
        };
        fields.push(field.trim_matches(is_blank).to_owned());
        rest = rest.trim_start_matches(is_padding);
        if rest.is_empty() {
            return Ok(fields);
        }
        rest = rest.strip_prefix(delimiter).ok_or(Fault::TextAfterQuote)?;
    }
}

/// The text up to the closing quote, and what follows it.
fn unquote(mut inside: &str) -> Result<(String, &str), Fault> {
    let mut field = String::new();
    loop {
        let (text, rest) = inside.split_once('"').ok_or(Fault::OpenQuote)?;
        field.push_str(text);
        let Some(after_doubled) = rest.strip_prefix('"') else { return Ok((field, rest)) };
        field.push('"');
        inside = after_doubled;
    }
}

/// Space, including the kinds without width that come with pasted text.
pub fn is_blank(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{200b}' | '\u{feff}')
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quotes_hide_delimiters_and_double_themselves() {
        let fields = split(r#" "no 3,1" , no "42","say ""9""","#, ',').unwrap();
        assert_eq!(fields, ["no 3,1", r#"no "42""#, r#"say "9""#, ""]);
        assert_eq!(split("\t\"a\"\t", '\t').unwrap(), ["", "a", ""]);
        assert_eq!(split(r#""no 3,1"#, ','), Err(Fault::OpenQuote));
        assert_eq!(split(r#""no" 3,1"#, ','), Err(Fault::TextAfterQuote));
    }
}
