//! The function on the reduced range, as pieces, and the code that chooses among them.

use codegen::{Builder, Real};
use numeric::Ball;

use crate::expansion::Expansion;
use crate::formula::{Carry, Formula};
use crate::reduction::Argument;
use crate::span::Span;
use crate::table::{self, Care};

#[derive(Clone, Debug)]
pub(crate) struct Piece<'a> {
    pub span: Span,
    /// The exact start, if the piece before would be wrong even just past it.
    pub edge: Option<Ball>,
    pub body: Body<'a>,
}

#[derive(Clone, Debug)]
pub(crate) enum Body<'a> {
    /// NaN where the function is undefined.
    Constant(f64),
    Formula(&'a Formula),
    Expansion(Expansion),
}

impl Piece<'_> {
    pub fn expansion(&self) -> Option<&Expansion> {
        if let Body::Expansion(row) = &self.body { Some(row) } else { None }
    }

    /// Whether one stretch of code serves this piece and the next.
    fn shares_code(&self, next: &Self, r: &Argument) -> bool {
        let same = match (&self.body, &next.body) {
            (Body::Constant(a), Body::Constant(b)) => return a == b || (a.is_nan() && b.is_nan()),
            (Body::Formula(a), Body::Formula(b)) => std::ptr::eq(*a, *b),
            (Body::Expansion(a), Body::Expansion(b)) => a.is_like(b),
            _ => false,
        };
        same && (next.edge.is_none() || r.is_one_double())
    }
}

/// Writes pieces.
pub(crate) struct Kernel<'a> {
    pub r: &'a Argument,
    pub care: Care,
    /// The name of the function's argument, for comments.
    pub names: &'a [String],
    /// Turns the value on the reduced range into the result, and returns that.
    pub finish: &'a dyn Fn(&mut Builder, Real),
}

impl Kernel<'_> {
    pub fn write(&self, code: &mut Builder, pieces: &[Piece]) {
        let (mut runs, mut rest) = (Vec::new(), pieces);
        while let Some(alike) = rest.chunk_by(|a, b| a.shares_code(b, self.r)).next() {
            let (run, after) = rest.split_at(patched(rest).unwrap_or(alike.len()));
            runs.push(run);
            rest = after;
        }
        self.choose(code, &runs);
    }

    fn choose(&self, code: &mut Builder, runs: &[&[Piece]]) {
        let (lower, upper) = match runs {
            [run] => return self.run(code, run),
            _ => runs.split_at(if runs.len() <= 4 { 1 } else { runs.len() / 2 }),
        };
        let below = match &upper[0][0] {
            Piece { edge: Some(edge), .. } if !self.r.is_one_double() => {
                self.r.minus(edge).less(0.0)
            }
            first => self.r.rounded.less(first.span.lo),
        };
        code.when(below, |code| self.choose(code, lower));
        self.choose(code, upper);
    }

    fn run(&self, code: &mut Builder, run: &[Piece]) {
        let (spans, rows): (Vec<Span>, Vec<&Expansion>) =
            run.iter().filter_map(|piece| Some((piece.span, piece.expansion()?))).unzip();
        if !rows.is_empty() {
            code.comment(table::description(&rows));
            let (r, starts) =
                (&self.r.rounded, spans.iter().map(|span| span.lo).collect::<Vec<_>>());
            let index = table::search(code, r, &starts);
            let evaluate = |code: &mut Builder| {
                let y = table::write(code, &rows, index.clone(), self.r, self.care);
                (self.finish)(code, y);
            };
            if rows.len() == run.len() {
                return evaluate(code);
            }
            let ends = code.table("ends", spans.iter().map(|span| vec![span.hi]).collect());
            code.when(r.at_least(starts[0]) & r.at_most(ends.load(&index, 0)), evaluate);
        }
        let y = match run[0].body {
            Body::Constant(value) if value.is_nan() => {
                code.comment("The function is undefined here.");
                return code.give(f64::NAN);
            }
            Body::Constant(value) => {
                code.comment("Here the function rounds to a constant.");
                value.into()
            }
            Body::Formula(formula) => {
                let how = match formula.carry {
                    Carry::Nothing => "is accurate as it stands",
                    Carry::Arguments => "is accurate with each call's argument in two doubles",
                    Carry::Everything => "is accurate with every step in two doubles",
                };
                code.comment(format!("Here {} {how}.", formula.term.infix(self.names)));
                formula.write(code, &self.r.rounded)
            }
            Body::Expansion(_) => return,
        };
        (self.finish)(code, y);
    }
}

/// How many of the first pieces are one formula, broken by several patches that fit one table.
fn patched(pieces: &[Piece]) -> Option<usize> {
    let Body::Formula(formula) = pieces[0].body else { return None };
    let first = pieces.iter().find_map(Piece::expansion)?;
    let fits = |piece: &&Piece| match &piece.body {
        Body::Formula(other) => std::ptr::eq(formula, *other),
        Body::Expansion(row) => row.is_like(first),
        Body::Constant(_) => false,
    };
    let run = &pieces[..pieces.iter().take_while(fits).count()];
    (run.iter().filter(|piece| piece.expansion().is_none()).count() > 2).then_some(run.len())
}

/// An input whose value is given outright: a hole, a pole, or the point of a jump.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Exception {
    pub at: f64,
    pub value: f64,
}

/// The exceptions must be in order.
pub(crate) fn write_exceptions(
    code: &mut Builder,
    x: &Real,
    exceptions: &[Exception],
    finish: &dyn Fn(&mut Builder, Real),
) {
    let give = |code: &mut Builder, value: Real| match value.constant() {
        Some(value) if value.is_nan() => code.give(value),
        _ => finish(code, value),
    };
    let Some(first) = exceptions.first() else { return };
    let undefined = exceptions.iter().all(|exception| exception.value.is_nan());
    code.comment(match undefined {
        true => "Where the function is undefined.",
        false => "Points with a value of their own.",
    });
    if exceptions.len() <= 4 {
        for exception in exceptions {
            code.when(x.equals(exception.at), |code| give(code, exception.value.into()));
        }
        return;
    }
    let places: Vec<f64> = exceptions.iter().map(|exception| exception.at).collect();
    let row = |e: &Exception| if undefined { vec![e.at] } else { vec![e.at, e.value] };
    // Such points are mostly short numbers, and then few inputs need the search.
    let zeros = places.iter().map(|at| at.to_bits().trailing_zeros()).fold(52, u32::min);
    let look = |code: &mut Builder| {
        let index = table::search(code, x, &places);
        let points = code.table("points", exceptions.iter().map(row).collect());
        let value = if undefined { first.value.into() } else { points.load(&index, 1) };
        code.when(x.equals(points.load(&index, 0)), |code| give(code, value));
    };
    if zeros < 8 { look(code) } else { code.when((x.bits() & ((1 << zeros) - 1)).is_zero(), look) }
}
