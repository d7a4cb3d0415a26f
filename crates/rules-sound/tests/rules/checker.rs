use lang::{Op, Rational, Term};
use rules_sound::{Rule, RulesError, Ruleset, Standing};

/// The shipped rules whose equality is only tested. `docs/rules.md` argues each.
const EQUALITY_TESTED: [&str; 0] = [];

#[test]
fn every_shipped_rule_has_its_domain_proved_and_no_counterexample() {
    let mut tested = Vec::new();
    for rule in Ruleset::shipped().rules() {
        match rule.check() {
            Standing::Proved => {}
            Standing::DomainProved => tested.push(rule.name.clone()),
            standing => tested.push(format!("{rule}: {}", standing.describe(rule))),
        }
    }
    assert_eq!(tested, EQUALITY_TESTED);
}

#[track_caller]
fn check(text: &str, expected: &str) {
    let rule = &Rule::read("test", &format!("rule: {text}")).unwrap()[0];
    assert_eq!(rule.check().describe(rule).to_string(), expected);
}

#[test]
fn the_classic_unsound_rules_are_refuted() {
    let hole =
        |at, left| format!("at {at} the left side is {left} and the right side is undefined");
    check("(/ ?a ?b) => (/ 1 (/ ?b ?a))", &hole("a = 0, b = 1", "0"));
    check(
        "(atan (tan ?a)) => ?a",
        "at a = 2 the left side is -1.141592654 and the right side is 2",
    );
    check("(asin (sin ?a)) => ?a", "at a = 2 the left side is 1.141592654 and the right side is 2");
    check("(sqrt (* ?a ?a)) => ?a", "at a = -1 the left side is 1 and the right side is -1");
    check("(* ?a 1) => (* (sqrt ?a) (sqrt ?a))", &hole("a = -1", "-1"));
    check("(log (* ?a ?b)) => (+ (log ?a) (log ?b))", &hole("a = -1, b = -1", "0"));
    check(
        "(pow (pow ?a ?b) ?c) => (pow ?a (* ?b ?c))",
        "at a = -1, b = 2, c = 1/2 the left side is 1 and the right side is -1",
    );
    check("(cbrt ?a) => (pow ?a 1/3)", &hole("a = -1", "-1"));
    check("(tanh (/ ?a 2)) => (/ (- (cosh ?a) 1) (sinh ?a))", &hole("a = 0", "0"));
    check("(cos ?a) => (/ (* (cos ?a) (- ?a 3)) (- ?a 3))", &hole("a = 3", "-0.9899924966"));
}

#[test]
fn both_directions_are_checked() {
    check(
        "(/ (* ?a ?a) ?a) <=> ?a",
        "with its sides exchanged, at a = 0 the left side is 0 and the right side is undefined",
    );
}

#[test]
fn added_rules_are_checked_first() {
    let add = |text: &str| Ruleset::shipped().with_added(&[text.to_owned()]);
    let more = add("triple: (* 3 ?a) => (+ ?a (+ ?a ?a))").unwrap();
    assert_eq!(more.rules().len(), Ruleset::shipped().rules().len() + 1);
    assert_ne!(more.hash(), Ruleset::shipped().hash());
    assert!(matches!(add("bad: (sqrt (* ?a ?a)) => ?a"), Err(RulesError::Unsound { .. })));
    assert!(matches!(add("add-zero: (+ 0 ?a) => ?a"), Err(RulesError::NameTaken { .. })));
}

/// The term with one sign, constant or comparison changed, in each way.
fn mutants(term: &Term) -> Vec<Term> {
    let args = || term.args().iter().cloned();
    let mut all = match (term.op(), term.number()) {
        (Some(Op::Add), _) => vec![Op::Sub.of(args())],
        (Some(Op::Sub), _) => vec![Op::Add.of(args())],
        (Some(Op::Neg), _) => args().collect(),
        (Some(Op::Gt | Op::Ne), _) => vec![Op::Ge.of(args())],
        (Some(Op::And), _) => args().collect(),
        (Some(Op::Pi | Op::E), _) => vec![Term::from(Rational::new(355, 113))],
        (_, Some(number)) => vec![(number + Rational::ONE).into()],
        _ => Vec::new(),
    };
    for (i, arg) in term.args().iter().enumerate() {
        all.extend(mutants(arg).into_iter().map(|mutant| {
            let mut args = term.args().to_vec();
            args[i] = mutant;
            term.with_args(&args)
        }));
    }
    all
}

#[test]
fn every_mutant_is_refuted_unless_it_is_proved() {
    let (mut refuted, mut survivors) = (0, Vec::new());
    for rule in Ruleset::shipped().rules() {
        let changed = |change: &dyn Fn(&mut Rule)| {
            let mut mutant = rule.clone();
            change(&mut mutant);
            mutant
        };
        let mut all =
            vec![changed(&|r| r.right = -&r.right), changed(&|r| r.guard = Term::truth())];
        all.extend(mutants(&rule.left).iter().map(|new| changed(&|r| r.left = new.clone())));
        all.extend(mutants(&rule.right).iter().map(|new| changed(&|r| r.right = new.clone())));
        all.extend(mutants(&rule.guard).iter().map(|new| changed(&|r| r.guard = new.clone())));
        for mutant in all.iter().filter(|mutant| *mutant != rule) {
            match mutant.check() {
                Standing::Refuted { .. } => refuted += 1,
                Standing::Proved => {}
                _ => survivors.push(mutant.to_string()),
            }
        }
    }
    assert_eq!(survivors, [""; 0]);
    assert!(refuted > 2 * Ruleset::shipped().rules().len(), "{refuted}");
}
