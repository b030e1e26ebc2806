//! Cutting numbers and sentences to fit.

use crate::tui::text::{cut_number, grouped, power_of_ten, shorten, wrap};

#[test]
fn numbers_are_cut_and_never_rounded() {
    let cases = [
        ("3.956043956", "3.956043"),
        ("0.09999999", "0.099999"),
        ("0.000123456789", "1.234e-4"),
        ("9.87654321e-1200", "9e-1200"),
        ("1.5e2", "1.5e2"),
        ("1.500e2", "150.0"),
        ("-0.018436089", "-0.01843"),
        ("23025850922.027", "2.302e10"),
        ("12345678.9", "12345678"),
        ("0.000", "0"),
    ];
    for (number, expected) in cases {
        assert_eq!(cut_number(number, 8), expected);
    }
}

#[test]
fn widths_far_below_any_float_are_written() {
    let written = [-13.62, -5000.0001, 0.0, f64::NEG_INFINITY].map(power_of_ten);
    assert_eq!(written, ["2.4e-14", "1.0e-5000", "1.0e0", "0"]);
}

#[test]
fn thousands_are_set_apart() {
    assert_eq!([0, 999, 1000, 1_234_567].map(grouped), ["0", "999", "1,000", "1,234,567"]);
}

#[test]
fn text_is_fitted_by_its_width_on_screen() {
    assert_eq!(shorten("世界世界", 6), "世界…");
    assert_eq!(wrap("no 9 and incomprehensible", 8), ["no 9 and", "incompr…"]);
}
