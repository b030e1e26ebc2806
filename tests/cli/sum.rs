use crate::{NO_9, answer, assert_refused, command, csv, exact, finish, json, run};

#[test]
fn the_digits_depend_on_neither_level_nor_threads_nor_method() {
    let levels = (1..=4).map(|level| format!("--level {level}"));
    let threads = [1, 2, 7].map(|threads| format!("--threads {threads}"));
    let methods = ["moments", "positive", "baillie", "Fischer"].map(|m| format!("--method {m}"));
    for option in levels.chain(threads).chain(methods) {
        assert_eq!(answer(&format!("sum no 9 {option}")), NO_9, "{option}");
    }
    assert_eq!(answer("sum only 7 --method clausen"), answer("sum only 7"));
}

/// The ending is that of J.-F. Burnol's value to 99,998 decimals, cut after 5,000.
#[test]
fn five_thousand_decimals_end_as_published() {
    let value = answer("sum no 9 -d 5000 --truncate");
    assert_eq!((value.len(), &value[4973..]), (5003, "828576255315844995346013908720"));
}

#[test]
fn a_rule_may_be_quoted_or_not_and_options_may_stand_anywhere() {
    let mut quoted = command("sum");
    quoted.arg("no 9");
    assert_eq!(finish(quoted, b"").stdout, format!("{NO_9}\n"));
    for arguments in ["sum no -d 3 9", "-d 3 sum no 9", "sum --digits=3 NO 9", "sum -d3 -- no 9"] {
        assert_eq!(answer(arguments), "22.921");
    }
    assert_eq!(answer("sum no 9 -d 1e2"), answer("sum no 9 -d 10^2"));
}

#[test]
fn rounding_and_exact_values() {
    for (arguments, value) in [
        ("no 9 -d 3 --truncate", "22.920"),
        ("no 9 -d 0", "23"),
        ("only 0 -d 3", "0.000"),
        ("exactly 1 of 1 -b 2 -d 3", "2.000"),
        ("exactly 1 of 1 -b 2 -d 3 --truncate", "2.000"),
        ("matches /^8$/ -d 2", "0.12"),
    ] {
        assert_eq!(answer(&format!("sum {arguments}")), value);
    }
}

#[test]
fn rules_that_are_hard_to_sum() {
    assert_eq!(
        answer("sum no 42424242424242424242 -d 5 --truncate"),
        "232584352827681382219.89695"
    );
    assert_eq!(answer("sum share of 9 <= 0"), NO_9);
    assert_eq!(answer("sum share of 9 <= 1/20 -d 12"), "47.469281984085");
    let counts = "sum exactly 2 of 00 and exactly 1 of 35 -d 20";
    assert_eq!(answer(counts), answer(&format!("{counts} --method baillie")));
}

#[test]
fn json_and_csv_have_the_promised_fields() {
    let fields = [
        "rule", "base", "decimals", "value", "lower", "upper", "method", "level", "terms",
        "seconds",
    ];
    let sum = json("sum no 9 -d 20 --level 2");
    assert!(sum.as_object().unwrap().keys().eq(fields));
    assert_eq!(sum["value"], "22.92067661926415034816");
    assert!(sum["rule"] == "no 9" && sum["base"] == 10 && sum["decimals"] == 20);
    assert!(sum["method"] == "moments" && sum["level"] == 2 && sum["seconds"].is_number());
    let finer = json("sum no 9 -d 200");
    assert!(exact(&sum["lower"]) <= exact(&finer["lower"]));
    assert!(exact(&finer["upper"]) <= exact(&sum["upper"]));

    let rows = csv("sum no 3,1,4 -d 5");
    assert_eq!(rows[0], fields);
    assert_eq!(rows[1][..4], ["no 3,1,4", "10", "5", "3.76995"]);
    assert_eq!(json("sum no 9 --shift 3")["shift"], 3);
}

#[test]
fn a_bfile_is_truncated_and_starts_at_the_offset() {
    let bfile = |rule| answer(&format!("sum {rule} --format bfile"));
    assert_eq!(bfile("no 9 -d 3"), "2 2\n3 2\n4 9\n5 2\n6 0");
    assert_eq!(bfile("matches /^1$/ -d 1"), "1 1\n2 0");
    assert_eq!(bfile("matches /^6$/ -d 2"), "0 1\n1 6");
    assert_eq!(bfile("matches /^150$/ -d 5"), "-2 6\n-1 6\n0 6");
    assert_eq!(bfile("only 0 -d 1"), "1 0\n2 0");
    assert_refused(&run("sum matches /^150$/ -d 2 --format bfile"), 2, "more --digits");
}
