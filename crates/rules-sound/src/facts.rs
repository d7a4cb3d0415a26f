//! What is known of a real value: its exact value if it is a rational constant, and its range.

use egg::DidMerge;
use lang::{Op, Rational};
use numeric::{Range, Signs};
use smallvec::SmallVec;

use crate::fold::fold;

/// A cycle such as `a = a/2 + 1` could narrow a range without end. After this many
/// narrowings, only one that tells more of the sign is kept.
const MAX_NARROWINGS: u8 = 8;

/// What is known of an e-class, at every point where all the e-graph's roots are defined.
#[derive(Clone, Debug)]
pub struct Facts {
    constant: Option<Rational>,
    range: Range,
    narrowings: u8,
    fault: Option<Box<Fault>>,
}

/// Why nothing in an e-graph can be believed.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Fault {
    /// Some class can have no value, so there is no point at which all the roots are defined.
    #[error("the terms in the e-graph are nowhere all defined")]
    Undefined,
    /// Either the roots are nowhere all defined, or an equality was false.
    #[error("the e-graph merged two different constants, {0} and {1}")]
    Constants(Rational, Rational),
}

impl Facts {
    /// Nothing is known.
    pub const UNKNOWN: Self =
        Self { constant: None, range: Range::ALL, narrowings: 0, fault: None };

    pub fn of_number(number: Rational) -> Self {
        Self { range: Range::of(&number), constant: Some(number), ..Self::UNKNOWN }
    }

    /// A value known only to lie in `range`.
    pub fn within(range: Range) -> Self {
        let fault = range.is_empty().then(|| Box::new(Fault::Undefined));
        Self { range, fault, ..Self::UNKNOWN }
    }

    /// The facts of `op` where it is defined. `twins` says that its two arguments are one value.
    pub(crate) fn apply(op: Op, args: &[&Self], twins: bool) -> Self {
        if args.iter().any(|arg| arg.fault() == Some(&Fault::Undefined)) {
            return Self::within(Range::EMPTY);
        }
        let constants: Option<SmallVec<[_; 4]>> = args.iter().map(|arg| arg.constant()).collect();
        if let Some(value) = constants.and_then(|constants| fold(op, &constants)) {
            return Self::of_number(value);
        }
        let ranges: SmallVec<[Range; 4]> = args.iter().map(|arg| arg.range).collect();
        let square = twins && op == Op::Mul;
        Self::within(if square { ranges[0].powi(2) } else { Range::apply(op, &ranges) })
    }

    pub fn constant(&self) -> Option<&Rational> {
        self.constant.as_ref()
    }

    pub fn range(&self) -> Range {
        self.range
    }

    pub fn signs(&self) -> Signs {
        self.range.signs()
    }

    pub fn fault(&self) -> Option<&Fault> {
        self.fault.as_deref()
    }

    /// Takes in the facts of an equal value, as egg's `Analysis::merge` must.
    pub fn merge(&mut self, other: Self) -> DidMerge {
        if self.fault.is_some() {
            return DidMerge(false, other.fault.is_none());
        }
        let range = self.range.meet(other.range);
        self.fault = match (&self.constant, &other.constant) {
            _ if other.fault.is_some() => other.fault,
            (Some(a), Some(b)) if a != b => Some(Box::new(Fault::Constants(a.clone(), b.clone()))),
            _ => range.is_empty().then(|| Box::new(Fault::Undefined)),
        };
        if self.fault.is_some() {
            return DidMerge(true, true);
        }

        let gains = (
            self.constant.is_none() && other.constant.is_some(),
            self.constant.is_some() && other.constant.is_none(),
        );
        self.constant = self.constant.take().or(other.constant);
        self.narrowings = self.narrowings.max(other.narrowings);
        let patient = self.narrowings < MAX_NARROWINGS;
        let is_news = |old: Range| old != range && (patient || old.signs() != range.signs());
        let narrowed = is_news(self.range);
        if narrowed || gains.0 {
            self.range = range;
            self.narrowings = self.narrowings.saturating_add(1);
        }
        DidMerge(gains.0 || narrowed, gains.1 || is_news(other.range))
    }
}
