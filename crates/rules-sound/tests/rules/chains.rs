use algebra::{Claim, Proof, Rewrite};
use rules_sound::{BrokenChain, Limits, Ruleset};

use crate::term;

fn claim(left: &str, right: &str, condition: &str) -> Claim {
    Claim { left: term(left), right: term(right), condition: term(condition) }
}

fn replay(claim: &Claim, steps: &[(&str, bool, &str)]) -> Result<(), BrokenChain> {
    let step = |&(rule, backward, result): &(&str, bool, &str)| Rewrite {
        rule: rule.to_owned(),
        backward,
        result: term(result),
    };
    Ruleset::shipped().replay(claim, &steps.iter().map(step).collect::<Vec<_>>()).map(drop)
}

#[test]
fn derived_chains_replay_and_altered_ones_do_not() {
    let rules = Ruleset::shipped();
    for (left, right) in [
        ("tan(x) - sin(x)", "-(tan(-x) - sin(-x))"),
        ("(1 + 2)*x", "x*(6/2)"),
        ("abs(exp(x))", "exp(x)"),
    ] {
        let claim = claim(left, right, "0 < 1");
        let Some(Proof::Rewrites(chain)) = rules.derive(&claim, Limits::default()) else {
            panic!("{left}")
        };
        assert!(rules.replay(&claim, &chain).is_ok());
        let changes: [fn(&mut Rewrite); 3] =
            [|s| s.backward ^= true, |s| s.rule = "erf-zero".into(), |s| s.result = -&s.result];
        for (i, change) in (0..chain.len()).flat_map(|i| changes.map(|change| (i, change))) {
            let mut altered = chain.clone();
            change(&mut altered[i]);
            assert!(rules.replay(&claim, &altered).is_err(), "{left}, step {i}");
        }
    }
}

#[test]
fn a_backward_step_needs_its_result_defined() {
    let steps = [("cancel-factor", true, "y*x/x")];
    assert_eq!(replay(&claim("y", "y*x/x", "0 < 1"), &steps), Err(BrokenChain::Domain(1)));
    assert_eq!(replay(&claim("y", "y*x/x", "x > 0"), &steps), Ok(()));
    assert_eq!(Ruleset::shipped().derive(&claim("y", "y*x/x", "0 < 1"), Limits::default()), None);
}

#[test]
fn a_guard_must_follow_from_the_hypotheses() {
    let steps = [("abs-nonnegative", false, "x")];
    assert_eq!(replay(&claim("abs(x)", "x", "0 < 1"), &steps), Err(BrokenChain::Guard(1)));
    assert_eq!(replay(&claim("abs(x)", "x", "x > 1"), &steps), Ok(()));
    assert_eq!(replay(&claim("abs(x)", "-x", "x > 1"), &steps), Err(BrokenChain::WrongEnd));
}
