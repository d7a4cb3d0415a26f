//! Terms through serde: a list of nodes that refer to earlier ones.

use rustc_hash::FxHashMap;
use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::{Kind, Op, Rational, Term};

#[derive(Serialize, Deserialize)]
enum Node {
    Number(String),
    Var(usize),
    Op(String, Vec<usize>),
}

impl Serialize for Term {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let order = self.postorder();
        let index: FxHashMap<&Term, usize> = order.iter().copied().zip(0..).collect();
        serializer.collect_seq(order.iter().map(|term| match term.kind() {
            Kind::Number(number) => Node::Number(number.to_string()),
            Kind::Var(i) => Node::Var(*i),
            Kind::Op(op) => {
                Node::Op(op.name().into(), term.args().iter().map(|a| index[a]).collect())
            }
        }))
    }
}

impl<'de> Deserialize<'de> for Term {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let mut terms: Vec<Term> = Vec::new();
        for node in Vec::<Node>::deserialize(deserializer)? {
            let term = match node {
                Node::Number(text) => {
                    text.parse::<dashu_ratio::RBig>().ok().map(|n| Rational::from(n).into())
                }
                Node::Var(i) => Some(Term::var(i)),
                Node::Op(name, args) => Op::named(&name, args.len()).and_then(|op| {
                    Some(op.of(
                        args.iter().map(|&i| terms.get(i).cloned()).collect::<Option<Vec<_>>>()?,
                    ))
                }),
            };
            terms.push(term.ok_or_else(|| D::Error::custom("a malformed term"))?);
        }
        terms.pop().ok_or_else(|| D::Error::custom("an empty term"))
    }
}
