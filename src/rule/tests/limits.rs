//! Rules at and past the limits.

use std::thread;
use std::time::Duration;

use super::{compile, members, try_compile};
use crate::rule::{MAX_BASE, Rule};
use crate::{Error, Monitor};

fn assert_refused(text: &str, base: u32, named: &str) {
    match try_compile(text, base).map(|automaton| automaton.states()) {
        Err(Error::Limit(message)) => assert!(message.contains(named), "{message}"),
        other => panic!("{other:?}"),
    }
}

#[test]
fn the_base_is_checked() {
    for base in [0, 1, MAX_BASE + 1] {
        assert!(matches!(Rule::parse("no 0", base), Err(Error::Input(_))), "{base}");
    }
}

#[test]
fn length_and_depth_are_bounded() {
    let padded = |length: usize| format!("no 9{}", " ".repeat(length - 4));
    assert_eq!(compile(&padded(65_536), 10).states(), 1);
    assert_refused(&padded(65_537), 10, "65,536");
    let nested = |depth| format!("{}no 9{}", "(".repeat(depth), ")".repeat(depth));
    assert_eq!(compile(&nested(64), 10).states(), 1);
    assert_refused(&nested(65), 10, "64 deep");
    assert_refused(&"not ".repeat(16_000), 10, "64 deep");
    assert_eq!(compile(&["no 9"; 7_000].join(" and "), 10).states(), 1);
}

#[test]
fn a_count_that_is_too_large_names_one_that_fits() {
    for (text, base, named) in [
        ("at most 4 of each digit", 10, "2,000,000 states; a count of up to 3 would"),
        ("exactly 2000000 of 9", 10, "up to 1,999,999 would"),
        ("at least 18446744073709551615 of 42", 10, "up to 999,999 would"),
        ("exactly 18446744073709551616 of 9", 10, "states"),
        ("at most 18446744073709551615 of each digit and no 42", 10, "states"),
        ("exactly 1 of each digit", MAX_BASE, "smaller base"),
        ("digit sum 50000", MAX_BASE, "32,000,000 transitions"),
    ] {
        assert_refused(text, base, named);
    }
}

#[test]
fn products_and_patterns_stop_at_the_limit() {
    assert_refused("at most 1 of each digit and no [1][2]", 50, "transitions");
    assert_refused("matches /1.{40}$/ and no 9", 10, "250,000 states");
    assert_refused("matches /((1{999}){999}){999}/", 10, "250,000 states");
    assert_refused("matches /(.?){20000}[0123456789acegikmoqsuwy]{20000}/", 36, "steps");
}

#[test]
fn other_conditions_keep_large_counts_within_the_limit() {
    assert_eq!(compile("at most 5 of each digit and only 1,2,3", 1000).states(), 6 * 6 * 6 - 1);
    assert_eq!(members("at most 9 of each digit and digit sum 2", 10, 4), "2 11 20 101");
    assert_eq!(compile("at most 5000 of 1 and at most 5000 of 2 and digit sum 3", 10).states(), 3);
    assert_eq!(compile("digit sum 50000 and only 0,10000", MAX_BASE).states(), 5);
}

#[test]
fn cancellation_stops_the_work() {
    for text in ["at most 3 of each digit", "matches /(.?){20000}.{20000}/"] {
        let (rule, monitor) = (Rule::parse(text, 10).unwrap(), Monitor::default());
        let outcome = thread::scope(|scope| {
            let work = scope.spawn(|| rule.compile(&monitor).map(drop));
            thread::sleep(Duration::from_millis(10));
            monitor.cancel();
            work.join().unwrap()
        });
        assert_eq!(outcome, Err(Error::Cancelled), "{text}");
    }
}
