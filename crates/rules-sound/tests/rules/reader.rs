use proptest::prelude::*;
use rules_sound::{Rule, Ruleset};

#[track_caller]
fn check(text: &str, expected: &str) {
    let error = Rule::read("test", text).unwrap_err().to_string();
    assert!(error.starts_with(expected), "{error}");
}

#[test]
fn faults_are_named_with_their_line() {
    check("; a comment\r\n\r\n(+ ?a 0) => ?a", "line 3: expected `name: LEFT => RIGHT`");
    check("r: (+ ?a 0 => ?a", "line 1: a `(` is never closed");
    check("r: (+ ?a 0)) => ?a", "line 1: a `)` closes nothing");
    check("r: ?a => (+ ?a ?b)", "line 1: the right side has \"?b\", which the left side lacks");
    check("r: (* ?a 0) <=> 0", "line 1: the right side lacks \"?a\"");
    check("r: ?a => ?a if ?a", "line 1: the guard must be a condition");
    check("r: (< ?a 0) => ?a", "line 1: the left side must be a real formula");
    check("r: (sine ?a) => ?a", "line 1: in the left side:");
    check("r: (fabs ?a) => (if (< ?a 0) (- ?a) ?a)", "line 1: `if` cannot appear");
    check("r: ?a => ?a\nr: ?a => ?a", "line 2: an earlier rule is also named `r`");
    check("\u{1b}[2J: ?a => ?a", "line 1: a rule's name is made of");
    check("r: 1.23e8100 <=> 0x9p11000", "line 1: written out, the rule is over 2000 bytes");
    check(&format!("r: {}", "(".repeat(100_000)), "line 1: a rule may be at most");
}

#[test]
fn every_file_in_the_folder_is_shipped_and_prints_as_it_reads() {
    let mut count = 0;
    for file in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../../rulesets")).unwrap() {
        let path = file.unwrap().path();
        let group = path.file_stem().unwrap().to_str().unwrap();
        for rule in Rule::read(group, &std::fs::read_to_string(&path).unwrap()).unwrap() {
            assert_eq!(Ruleset::shipped().get(&rule.name), Some(&rule));
            assert_eq!(Rule::read(group, &rule.to_string()).unwrap(), [rule]);
            count += 1;
        }
    }
    assert_eq!(count, Ruleset::shipped().rules().len());
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_damaged_rule_is_refused_or_reads_back(pick: prop::sample::Index, edits: Vec<(prop::sample::Index, Option<char>)>) {
        let mut text: Vec<char> = pick.get(Ruleset::shipped().rules()).to_string().chars().collect();
        for (place, new) in edits.into_iter().take(3) {
            let at = place.index(text.len());
            text.splice(at..=at, new);
        }
        for rule in Rule::read("test", &String::from_iter(text)).unwrap_or_default() {
            prop_assert_eq!(Rule::read("test", &rule.to_string()).map(|rules| rules[0].to_string()), Ok(rule.to_string()));
        }
    }
}
