//! Exact numbers from the ways people write them.

use rug::ops::Pow;
use rug::{Integer, Rational};

use crate::{Error, Result};

const MAX_EXPONENT: u32 = 100_000;

/// Reads `22.9`, `1e100`, `10^100`, `1/20` or `1_000` as an exact fraction.
///
/// # Errors
/// [`Error::Input`] for any other text, and [`Error::Limit`] for an exponent past 100,000.
///
/// ```
/// assert_eq!(kempner::parse_number("2.5e-1")?, kempner::Rational::from((1, 4)));
/// # Ok::<(), kempner::Error>(())
/// ```
pub fn parse_number(text: &str) -> Result<Rational> {
    let clean = text.trim().replace('_', "").replace('−', "-").to_ascii_lowercase();
    let (numerator, denominator) = clean.split_once('/').unwrap_or((&clean, "1"));
    match (scientific(numerator)?, scientific(denominator)?) {
        (Some(numerator), Some(denominator)) if denominator != 0 => Ok(numerator / denominator),
        _ => {
            let shown: String = text.chars().take(40).collect();
            Err(Error::Input(format!("{shown:?} is not a number; write it as 22.9, 1e9 or 1/20")))
        }
    }
}

fn scientific(text: &str) -> Result<Option<Rational>> {
    let text = text.trim();
    let (mantissa, exponent) = match text.strip_prefix("10^") {
        Some(exponent) => ("1", exponent),
        None => text.split_once('e').unwrap_or((text, "0")),
    };
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits = integer(&format!("{whole}{fraction}")).filter(|_| !fraction.contains(['+', '-']));
    let (Some(digits), Some(exponent)) = (digits, integer(exponent)) else {
        return Ok(None);
    };
    let exponent = exponent.to_i32().filter(|exponent| exponent.unsigned_abs() <= MAX_EXPONENT);
    let exponent = exponent
        .ok_or_else(|| Error::Limit(format!("an exponent can be {MAX_EXPONENT} at most")))?;
    Ok(Some(Rational::from(10).pow(exponent - fraction.len() as i32) * digits))
}

fn integer(text: &str) -> Option<Integer> {
    let digits = text.strip_prefix(['+', '-']).unwrap_or(text);
    digits.bytes().all(|byte| byte.is_ascii_digit()).then(|| text.parse().ok())?
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_each_form_exactly() {
        let cases = [
            ("22.9", (229, 10)),
            (" 1E3 ", (1000, 1)),
            ("10^3", (1000, 1)),
            ("1_000", (1000, 1)),
            ("-.5", (-1, 2)),
            ("1/20", (1, 20)),
        ];
        for (text, value) in cases {
            assert_eq!(parse_number(text), Ok(Rational::from(value)), "{text}");
        }
    }

    #[test]
    fn refuses_what_is_ambiguous_or_huge() {
        for text in ["", ".", "1,5", "1 2", "1/0", "1e", "e5", ".-5", "nan", "1.2.3"] {
            assert!(matches!(parse_number(text), Err(Error::Input(_))), "{text}");
        }
        assert!(matches!(parse_number("1e99999999999"), Err(Error::Limit(_))));
    }
}
