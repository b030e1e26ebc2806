//! Digits as text, in the notation of the rules.

/// The largest base whose digits all have a character.
pub(super) const LETTER_BASE: u32 = 36;

/// Writes digits with `0`-`9` and `a`-`z` up to base 36, and each as `[n]` in a larger base.
pub fn numeral(digits: &[u32], base: u32) -> String {
    let mut text = String::with_capacity(digits.len());
    for &digit in digits {
        match char::from_digit(digit, LETTER_BASE) {
            Some(character) if base <= LETTER_BASE => text.push(character),
            _ => text += &format!("[{digit}]"),
        }
    }
    text
}
