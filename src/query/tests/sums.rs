//! Whole sums.

use std::f64::consts::PI;

use proptest::prelude::*;

use super::float;
use crate::rule::testing::any_rule;
use crate::testing::seeded;
use crate::{Error, Method, Options, Series};

/// The paper's first upper bounds on Kempner's sum, at the levels 1 to 3.
#[test]
fn the_first_term_gives_the_papers_upper_bounds() {
    let series = Series::new("no 9", 10).unwrap();
    let levels = series.levels(false, None, &Options::new(20)).unwrap().levels;
    for (level, published) in levels.iter().zip(["27.18", "23.26", "22.95"]) {
        let upper: f64 = level.steps[0].upper.parse().unwrap();
        assert_eq!(format!("{upper:.2}"), published);
    }
}

#[test]
fn a_missing_top_digit_follows_the_expansion_in_large_bases() {
    let (zeta_2, zeta_3) = (PI * PI / 6.0, 1.202_056_903_159_594);
    for base in [20u32, 80, 320, 1280] {
        let b = f64::from(base);
        let expansion = b * b.ln() - zeta_2 / (2.0 * b) - (3.0 * zeta_2 + zeta_3) / (3.0 * b * b);
        let rest = (float(&format!("no [{}]", base - 1), base) - expansion) * b.powi(3);
        assert!((-4.0..-1.0).contains(&rest), "base {base}: {rest}");
    }
}

/// The small rules whose values are published.
#[test]
fn the_methods_agree_to_200_decimals() {
    for (rule, base, methods) in [
        ("no 9", 10, 4),
        ("only 1,3,5,7,9", 10, 4),
        ("only 0,2,4,6,8", 10, 4),
        ("no 3,1,4", 10, 4),
        ("no 0", 2, 5),
        ("no 0", 100, 4),
        ("no [10]", 11, 4),
        ("no 42", 10, 3),
        ("no 09", 10, 3),
        ("no 314", 10, 3),
        ("exactly 1 of 9", 10, 3),
        ("exactly 1 of 00", 10, 3),
        ("exactly 2 of 9 and no 3", 10, 3),
        ("exactly 1 of 1", 2, 3),
        ("exactly 3 of 1", 2, 3),
    ] {
        let found = Series::new(rule, base).unwrap().verify(&Options::new(200)).unwrap();
        let ran = found.rows.iter().filter(|(_, sum)| sum.is_ok()).count();
        assert_eq!((found.agree, ran), (true, methods), "{rule} in base {base}");
    }
}

proptest! {
    #![proptest_config(seeded(16))]

    #[test]
    fn the_methods_agree_on_random_rules((rule, base) in any_rule()) {
        let series = Series::new(&rule, base).unwrap();
        prop_assume!(series.converges().is_ok() && series.states() < Some(8));
        prop_assert!(series.verify(&Options::new(200)).unwrap().agree);
    }
}

#[test]
fn a_share_close_to_the_edge_is_refused_with_an_estimate() {
    let refusal = Series::new("share of 9 <= 0.099999", 10).unwrap().sum(30).unwrap_err();
    assert!(matches!(&refusal, Error::Limit(why) if why.contains("would take about")), "{refusal}");
}

#[test]
fn every_method_stops_when_cancelled() {
    let series = Series::new("only 7", 10).unwrap();
    for &method in Method::ALL {
        let options = Options { method, ..Options::new(300) };
        options.monitor.cancel();
        assert_eq!(series.sum_with(&options).unwrap_err(), Error::Cancelled, "{method}");
    }
}

#[test]
fn the_progress_ends_near_the_whole() {
    for rule in ["no 9", "exactly 1 of 42"] {
        let options = Options::new(2000);
        Series::new(rule, 10).unwrap().sum_with(&options).unwrap();
        assert!(options.monitor.fraction() > 0.8, "{rule}: {}", options.monitor.fraction());
    }
}
