//! The automata of well-known rules, and of the corners.

use super::{accepts, compile, members};
use crate::rule::{Automaton, MAX_BASE};

#[test]
fn known_rules_have_known_sizes() {
    let cases = [
        ("only 0", 0),
        ("no 9", 1),
        ("no 314159", 6),
        ("no 42424242424242424242", 20),
        ("no 00,11,22,33,44,55,66,77,88,99", 10),
        ("exactly 20 of 42", 42),
        ("at most 434 of 0", 435),
        ("digit sum 5", 5),
        ("matches /1.{9}$/", 1024),
        // Every vector of counts, but for those with no digit other than 0.
        ("at most 2 of each digit", 3usize.pow(10) - 3),
    ];
    for (text, states) in cases {
        assert_eq!(compile(text, 10).states(), states, "{text}");
    }
}

#[test]
fn a_large_base_has_few_classes() {
    let automaton = compile("exactly 2 of [65535][7] and no [100]-[199]", MAX_BASE);
    let expected = "[[0..7, 8..100, 200..65535], [7..8], [100..200], [65535..65536]]";
    assert_eq!(format!("{:?}", automaton.classes()), expected);
    assert!(accepts(&automaton, &[65_535, 7, 200, 65_535, 7]));
    assert!(!accepts(&automaton, &[65_535, 7, 199, 65_535, 7]));
    assert_eq!(members("no 0-[65533]", MAX_BASE, 3), "[65534] [65535] [65534][65534]");
}

#[test]
fn occurrences_overlap_and_there_is_no_leading_zero() {
    assert_eq!(members("exactly 2 of 00", 10, 2), "1000 2000");
    assert_eq!(members("exactly 2 of 4242", 10, 1), "424242");
    assert_eq!(members("exactly 1 of 09", 10, 2), "109 209");
}

#[test]
fn the_empty_word_has_no_digits() {
    let holding =
        ["no 0", "only 0", "at most 1 of 9", "at least 0 of 9", "digit sum 0", "matches /^0*$/"];
    let failing =
        ["exactly 1 of 0", "not no 9", "digit sum 1", "matches /0/", "exactly 1 of each digit"];
    assert!(holding.iter().all(|text| compile(text, 10).accepts_empty()));
    assert!(!failing.iter().any(|text| compile(text, 10).accepts_empty()));
}

#[test]
fn a_digit_set_is_known_however_it_is_written() {
    assert_eq!(compile("not matches /[2-9]/ and no 42", 10).digit_set(), Some(vec![0, 1]));
    assert_eq!(compile("matches /^1[0-8]*$/", 10).digit_set(), None);
    assert_eq!(compile("no 42", 10).digit_set(), None);
}

#[test]
fn divergence_is_explained_with_a_witness() {
    let why = |text, base| compile(text, base).divergence().unwrap();
    assert!(why("only 0-9", 10).ends_with("this is the harmonic series"));
    assert!(why("no 9 or at least 1 of 9", 10).ends_with("this is the harmonic series"));
    assert!(why("at least 2 of 00", 10).starts_with("every number that starts with 1000 is"));
    assert!(why("at least 1 of [77]", 100).contains("starts with [77] is"));
    assert!(why("matches /^42.*5$/", 10).starts_with("once a number starts with 42,"));
    assert!(why("at least 5000 of 7", 10).contains("777...777777777777 (5,000 digits)"));
}

#[test]
fn long_chains_need_no_deep_stack() {
    let automaton = compile("exactly 100000 of 0", 10);
    assert_eq!((automaton.states(), automaton.components().count()), (100_001, 100_001));
    let outline = |digits: Vec<u32>| (digits[0], digits.len(), digits[digits.len() - 1]);
    let found: Vec<_> = automaton.members().skip(8).take(3).map(outline).collect();
    assert_eq!(found, [(9, 100_001, 0), (1, 100_002, 1), (1, 100_002, 2)]);
}

#[test]
fn members_skip_empty_lengths_and_can_end() {
    assert_eq!(members("matches /^(123)+$/", 10, 3), "123 123123 123123123");
    assert_eq!(members("at most 1 of each digit", 3, 99), "1 2 10 12 20 21 102 120 201 210");
}

#[test]
fn a_machine_made_by_hand_is_kept_as_given() {
    // State 1 repeats state 0, and state 2 cannot be reached.
    let step = |state, digit| (digit != 3).then_some(u32::from(state == 0));
    let automaton = Automaton::from_fn(5, 3, step, |state| state < 2);
    assert_eq!(automaton.components().collect::<Vec<_>>(), [&[0, 1][..], &[2]]);
    assert_eq!([0, 1, 3].map(|digit| automaton.first(digit)), [None, Some(1), None]);
    assert_eq!(format!("{:?}", automaton.classes()), "[[0..3, 4..5], [3..4]]");
    assert!(automaton.accepts_empty() && !automaton.accepts(2));
}
