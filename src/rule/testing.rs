//! Random rules for property tests, each with a meaning that is worked out without an automaton.

use proptest::prelude::*;

use super::numeral;

/// A small rule and its base, from 2 to 12. Most converge; some diverge or have no member.
pub fn any_rule() -> impl Strategy<Value = (String, u32)> {
    any_model().prop_map(|(model, base)| (model.text(base), base))
}

/// A small rule for this base, which is at most 36.
pub fn rule_in(base: u32) -> impl Strategy<Value = String> {
    model_in(base).prop_map(move |model| model.text(base))
}

pub fn any_model() -> impl Strategy<Value = (Model, u32)> {
    prop_oneof![3 => 2..=4u32, 2 => 5..=12u32].prop_flat_map(|base| (model_in(base), Just(base)))
}

/// The digits of `number`; none for 0.
pub fn digits_of(mut number: u32, base: u32) -> Vec<u32> {
    let mut digits = Vec::new();
    while number > 0 {
        digits.insert(0, number % base);
        number /= base;
    }
    digits
}

/// A rule, kept apart from the syntax tree so that the parser is tested too.
#[derive(Clone, Debug)]
pub enum Model {
    No(Vec<Vec<u32>>),
    Only(Vec<u32>),
    Occurrences(&'static str, usize, Vec<u32>),
    EachDigit(&'static str, usize),
    DigitSum(&'static str, usize),
    /// Digits, with `None` for any digit, and whether they are tied to the start and to the end.
    Matches(bool, Vec<Option<u32>>, bool),
    Not(Box<Model>),
    And(Box<Model>, Box<Model>),
    Or(Box<Model>, Box<Model>),
}

fn model_in(base: u32) -> impl Strategy<Value = Model> {
    use prop::collection::vec;
    // Words of few different digits often overlap themselves, or start with 0.
    let word = move || prop_oneof![2 => vec(0..base, 1..=2), 1 => vec(0..2u32, 2..=4)];
    let comparison =
        || prop::sample::select(&["exactly", "exactly", "at most", "at most", "at least"][..]);
    let each_digit_bound = if base <= 4 { 2usize } else { 0 };
    let leaf = prop_oneof![
        6 => vec(word(), 1..=3).prop_map(Model::No),
        4 => vec(0..base, 1..=base as usize).prop_map(Model::Only),
        8 => (comparison(), 0..=3usize, word()).prop_map(|(how, k, w)| Model::Occurrences(how, k, w)),
        1 => (comparison(), 0..=each_digit_bound).prop_map(|(how, k)| Model::EachDigit(how, k)),
        2 => (comparison(), 0..=6usize).prop_map(|(how, k)| Model::DigitSum(how, k)),
        2 => (any::<bool>(), vec(prop::option::weighted(0.7, 0..base), 0..=3), any::<bool>())
            .prop_map(|(start, digits, end)| Model::Matches(start, digits, end)),
    ];
    leaf.prop_recursive(2, 4, 2, |inner| {
        let part = || inner.clone().prop_map(Box::new);
        prop_oneof![
            1 => part().prop_map(Model::Not),
            4 => (part(), part()).prop_map(|(left, right)| Model::And(left, right)),
            2 => (part(), part()).prop_map(|(left, right)| Model::Or(left, right)),
        ]
    })
}

impl Model {
    pub fn text(&self, base: u32) -> String {
        // Beyond base 10, brackets keep a word like 10 from being ambiguous.
        let word = |digits: &[u32]| numeral(digits, if base <= 10 { base } else { u32::MAX });
        let list = |items: Vec<String>| items.join(",");
        let inner = |model: &Self| match model {
            Self::Or(..) => format!("({})", model.text(base)),
            _ => model.text(base),
        };
        match self {
            Self::No(words) => format!("no {}", list(words.iter().map(|w| word(w)).collect())),
            Self::Only(digits) => {
                format!("only {}", list(digits.iter().map(u32::to_string).collect()))
            }
            Self::Occurrences(how, count, digits) => format!("{how} {count} of {}", word(digits)),
            Self::EachDigit(how, count) => format!("{how} {count} of each digit"),
            Self::DigitSum("exactly", sum) => format!("digit sum {sum}"),
            Self::DigitSum(how, sum) => format!("digit sum {how} {sum}"),
            Self::Matches(start, digits, end) => {
                let character =
                    |digit: &Option<u32>| digit.map_or(".".into(), |d| numeral(&[d], base));
                let body: String = digits.iter().map(character).collect();
                format!(
                    "matches /{}{body}{}/",
                    "^".repeat((*start).into()),
                    "$".repeat((*end).into())
                )
            }
            Self::Not(model) if matches!(**model, Self::And(..)) => {
                format!("not ({})", inner(model))
            }
            Self::Not(model) => format!("not {}", inner(model)),
            Self::And(left, right) => format!("{} and {}", inner(left), inner(right)),
            Self::Or(left, right) => format!("{} or {}", left.text(base), right.text(base)),
        }
    }

    pub fn holds(&self, digits: &[u32], base: u32) -> bool {
        let occurrences =
            |word: &[u32]| digits.windows(word.len()).filter(|at| *at == word).count();
        let compare = |how: &str, total: usize, bound: usize| match how {
            "exactly" => total == bound,
            "at most" => total <= bound,
            _ => total >= bound,
        };
        match self {
            Self::No(words) => words.iter().all(|word| occurrences(word) == 0),
            Self::Only(allowed) => digits.iter().all(|digit| allowed.contains(digit)),
            Self::Occurrences(how, count, word) => compare(how, occurrences(word), *count),
            Self::EachDigit(how, count) => {
                (0..base).all(|d| compare(how, occurrences(&[d]), *count))
            }
            Self::DigitSum(how, sum) => compare(how, digits.iter().sum::<u32>() as usize, *sum),
            Self::Matches(start, pattern, end) => (pattern.len()..=digits.len()).any(|stop| {
                let from = stop - pattern.len();
                let fits =
                    |(wanted, digit): (&Option<u32>, &u32)| wanted.is_none_or(|w| w == *digit);
                (!start || from == 0)
                    && (!end || stop == digits.len())
                    && pattern.iter().zip(&digits[from..]).all(fits)
            }),
            Self::Not(model) => !model.holds(digits, base),
            Self::And(left, right) => left.holds(digits, base) && right.holds(digits, base),
            Self::Or(left, right) => left.holds(digits, base) || right.holds(digits, base),
        }
    }
}
