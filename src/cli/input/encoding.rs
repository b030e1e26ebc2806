//! Tells how a file is encoded.

use encoding_rs::{Decoder, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

const NOT_TEXT: [(&[u8], &str); 5] = [
    (b"PK\x03\x04", "a workbook or a zip archive"),
    (b"\xd0\xcf\x11\xe0", "a workbook"),
    (b"\x1f\x8b", "compressed"),
    (b"\xff\xfe\0\0", "UTF-32"),
    (b"\0\0", "UTF-32 or not text"),
];

/// A decoder if a file that starts with these bytes is UTF-16, or what the file is if not text.
pub fn detect(start: &[u8]) -> Result<Option<Decoder>, &'static str> {
    if let Some((_, kind)) = NOT_TEXT.iter().find(|(magic, _)| start.starts_with(magic)) {
        return Err(kind);
    }
    let marked = Encoding::for_bom(start).map(|(encoding, _)| encoding);
    let encoding = marked.or_else(|| unmarked_utf16(start)).filter(|&encoding| encoding != UTF_8);
    Ok(encoding.map(Encoding::new_decoder_with_bom_removal))
}

/// Rules are mostly ASCII, and in UTF-16 every other byte of that is 0.
fn unmarked_utf16(start: &[u8]) -> Option<&'static Encoding> {
    let pairs = || start.chunks_exact(2);
    let little = pairs().filter(|pair| pair[0] != 0 && pair[1] == 0).count();
    let big = pairs().filter(|pair| pair[0] == 0 && pair[1] != 0).count();
    (little.max(big) * 3 > pairs().count()).then_some(if little > big {
        UTF_16LE
    } else {
        UTF_16BE
    })
}

/// A line in UTF-8, or else in a Windows code page. Those all have the same bytes for the dashes,
/// quotes and spaces that a rule may hold, and any other guess is a syntax error, not a wrong sum.
pub fn decode_line(bytes: Vec<u8>) -> String {
    String::from_utf8(bytes).unwrap_or_else(|error| {
        WINDOWS_1252.decode_without_bom_handling(error.as_bytes()).0.into_owned()
    })
}
