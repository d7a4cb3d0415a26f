//! The code for a run of polynomial pieces. One path serves all of them, so that nothing branches
//! on the input; whatever they have in common becomes a literal.

use codegen::{Builder, Real, Word};
use lang::Op;
use numeric::Ball;

use crate::expansion::Expansion;
use crate::local::Power;
use crate::pair::Pair;
use crate::reduction::Argument;
use crate::span::{as_double, parts};

/// How much work goes into the rounding errors around the polynomial.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Care {
    Plain,
    /// The rounding of z is made up for in its power.
    Corrected,
    /// The factors are multiplied in pairs of doubles.
    Paired,
}

impl Care {
    /// About the most error in ULPs that a piece can have, should every rounding go the same way.
    /// With many factors, a check at random points sees only half of that.
    pub fn worst_case(self, row: &Expansion, argument_is_exact: bool) -> f64 {
        let library = if row.tilt == 0.0 && row.shape.log.is_none() { 0.0 } else { 1.6 };
        let inner = 1.5 * row.polynomial.sensitivity + library + 0.5;
        let factors = order(row).abs() + 2.0 * has_root(row) + library.min(1.0);
        let z_is_exact = argument_is_exact && as_double(&row.centre).is_some();
        match self {
            Self::Plain if !z_is_exact => inner + factors + f64::from(row.shape.halves.abs()) / 2.0,
            Self::Plain | Self::Corrected => inner + factors,
            Self::Paired => inner,
        }
    }
}

/// The place of `value` among the ascending `starts`, of which the first is not tested.
pub(crate) fn search(code: &mut Builder, value: &Real, starts: &[f64]) -> Word {
    if starts.len() <= 6 {
        let passed = starts[1..].iter().map(|start| value.at_least(*start).to_word());
        return code.bind_word("i", passed.fold(0.into(), |sum, passed| sum + passed));
    }
    let table = code.table("starts", starts.iter().map(|start| vec![*start]).collect());
    let (mut index, mut left) = (Word::from(0), starts.len() as u64);
    while left > 1 {
        let half = left / 2;
        let passed = value.at_least(table.load(&(&index + half), 0)).to_word();
        index = code.bind_word("i", index + passed * half);
        left -= half;
    }
    index
}

/// The pieces, and the index of the one that applies.
struct Rows<'a> {
    rows: &'a [&'a Expansion],
    index: Word,
}

impl Rows<'_> {
    /// One number for each column. Columns that vary between the pieces make a table.
    fn columns(
        &self,
        code: &mut Builder,
        name: &str,
        of: impl Fn(&Expansion) -> Vec<f64>,
    ) -> Vec<Real> {
        let rows: Vec<Vec<f64>> = self.rows.iter().map(|row| of(row)).collect();
        let varies = |column: &usize| rows.iter().any(|row| row[*column] != rows[0][*column]);
        let varying: Vec<usize> = (0..rows[0].len()).filter(varies).collect();
        let kept = |row: &Vec<f64>| varying.iter().map(|column| row[*column]).collect();
        let table = code.table(name, rows.iter().map(kept).collect());
        let column = |column: usize| match varying.binary_search(&column) {
            Ok(place) => table.load(&self.index, place),
            Err(_) => rows[0][column].into(),
        };
        (0..rows[0].len()).map(column).collect()
    }

    fn column(&self, code: &mut Builder, name: &str, of: impl Fn(&Expansion) -> f64) -> Real {
        let value = self.columns(code, &format!("{name}s"), |row| vec![of(row)]).remove(0);
        code.bind(name, value)
    }

    /// `then` for the pieces whose `key`, which `column` holds, reaches `least`; else `otherwise`.
    fn choose(&self, (column, key): Key, least: f64, otherwise: &Real, then: &Real) -> Real {
        match self.rows.iter().filter(|row| key(row) >= least).count() {
            0 => otherwise.clone(),
            count if count == self.rows.len() || (otherwise.is_zero() && then.is_zero()) => {
                then.clone()
            }
            _ => Real::pick(&column.at_least(least).to_word(), &[otherwise.clone(), then.clone()]),
        }
    }
}

type Key<'a> = (&'a Real, fn(&Expansion) -> f64);

fn order(row: &Expansion) -> f64 {
    row.shape.halves.div_euclid(2).into()
}

fn has_root(row: &Expansion) -> f64 {
    row.shape.halves.rem_euclid(2).into()
}

fn power(row: &Expansion) -> f64 {
    match row.shape.power {
        Power::Root => 0.5,
        Power::First => 1.0,
        Power::Square => 2.0,
    }
}

/// The pieces must agree on whether they have a logarithm, and on whether v is a reciprocal.
pub(crate) fn write(
    code: &mut Builder,
    rows: &[&Expansion],
    index: Word,
    r: &Argument,
    care: Care,
) -> Real {
    let rows = Rows { rows, index };
    let (z, w) = distances(code, &rows, r, care);
    let v = variable(code, &rows, &w);
    let (first, rest) = polynomial(code, &rows, &v);

    // What rounding takes from z and from the exponent comes back as a relative correction.
    let tilt = rows.column(code, "tilt", |row| row.tilt);
    let exponent = Pair::from(tilt).times(&z, code, "exponent");
    let mut drift = exponent.low;
    if care == Care::Corrected {
        let degree = rows.column(code, "degree", |row| f64::from(row.shape.halves) / 2.0);
        drift = drift + degree * &z.low * &z.high / (&z.high * &z.high + f64::MIN_POSITIVE);
    }
    let rest = &rest + code.bind("drift", drift) * (&first + &rest);

    let paired = care == Care::Paired;
    let mut y = if paired {
        Pair::sum(code, "p", &first, &rest)
    } else {
        code.bind("p", first + rest).into()
    };
    let apply = |code: &mut Builder, y: &Pair, factor: Pair, op: Op| match (paired, op) {
        (true, Op::Mul) => y.times(&factor, code, "y"),
        (true, _) => y.over(&factor, code, "y"),
        (false, Op::Mul) => (&y.high * factor.high).into(),
        (false, _) => (&y.high / factor.high).into(),
    };
    let choose = |code: &mut Builder, key: Key, least: f64, otherwise: &Pair, then: &Pair| {
        let high = rows.choose(key, least, &otherwise.high, &then.high);
        Pair::bound(code, "factor", high, rows.choose(key, least, &otherwise.low, &then.low))
    };
    let one = Pair::from(Real::from(1.0));
    let root = z.abs(code, "size").sqrt(code, "root");
    let rooted = rows.column(code, "rooted", has_root);
    let factor = choose(code, (&rooted, has_root), 1.0, &one, &root);
    y = apply(code, &y, factor, Op::Mul);
    // One factor at a time, since a power of z can underflow where the result does not.
    let orders = rows.column(code, "order", order);
    let extreme =
        |sign: f64| rows.rows.iter().map(|row| sign * order(row)).fold(0.0, f64::max) as i32;
    for n in 1..=extreme(1.0) {
        let factor = choose(code, (&orders, order), n.into(), &one, &z);
        y = apply(code, &y, factor, Op::Mul);
    }
    for n in 0..extreme(-1.0) {
        let factor = choose(code, (&orders, order), (-n).into(), &z, &one);
        y = apply(code, &y, factor, Op::Div);
    }
    let growth = code.bind("growth", Real::call(Op::Exp, [&exponent.high]));
    y = apply(code, &y, growth.into(), Op::Mul);

    if rows.rows[0].shape.log.is_some() {
        let weight =
            |row: &Expansion| parts(row.shape.log.as_ref().unwrap_or(&Ball::ZERO), [None; 2]);
        let weight =
            rows.columns(code, "weights", |row| weight(row)[..1 + usize::from(paired)].to_vec());
        let weight =
            Pair { high: weight[0].clone(), low: weight.get(1).map_or(0.0.into(), Real::from) };
        let log =
            Pair::bound(code, "logarithm", Real::call(Op::Log, [&z.high.abs()]), &z.low / &z.high);
        let term = apply(code, &weight, log, Op::Mul);
        y = if paired { term.plus(&y, code, "y") } else { (term.high + y.high).into() };
    }
    let y = if y.low.is_zero() { y.high } else { y.low.is_finite().select(y.rounded(), &y.high) };
    y * rows.column(code, "scale", |row| row.scale)
}

/// The argument less the centre, and less the origin. Where the parts cancel they do so exactly.
fn distances(code: &mut Builder, rows: &Rows, r: &Argument, care: Care) -> (Pair, Real) {
    let used = if care == Care::Plain && r.is_one_double() { 2 } else { 3 };
    let centre = rows.columns(code, "centres", |row| r.split(&row.centre)[..used].to_vec());
    let [first, mut second, mut third] =
        [0, 1, 2].map(|i| &r.parts[i] - centre.get(i).map_or(0.0.into(), Real::from));
    let has_origins = rows.rows.iter().any(|row| row.origin.is_some());
    if has_origins {
        (second, third) = (code.bind("d1", second), code.bind("d2", third));
    }
    let z = if care == Care::Plain {
        code.bind("z", first + &second + &third).into()
    } else {
        let exact = care == Care::Paired;
        let lead =
            if exact { Pair::sum(code, "lead", &r.parts[0], &-&centre[0]) } else { first.into() };
        let sum = Pair::sum(code, "sum", &lead.high, &second);
        Pair::ordered_sum(code, "z", &sum.high, &(sum.low + lead.low + &third))
    };
    let origin = rows.column(code, "origin", |row| row.origin.unwrap_or(row.centre.to_f64()));
    let w = if has_origins { &r.parts[0] - origin + second + third } else { z.high.clone() };
    (z, w)
}

fn variable(code: &mut Builder, rows: &Rows, z: &Real) -> Real {
    let w = z * rows.column(code, "stretch", |row| row.stretch);
    let w = code.bind("w", if rows.rows[0].shape.reciprocal { Real::from(1.0) / w } else { w });
    let powers = rows.column(code, "power", power);
    let upper = rows.choose((&powers, power), 2.0, &w, &(&w * &w));
    let v = rows.choose((&powers, power), 1.0, &Real::call(Op::Sqrt, [&w.abs()]), &upper);
    code.bind("v", v)
}

/// The constant term, and the rest. The higher terms go in groups of four that do not wait on
/// each other (Estrin).
fn polynomial(code: &mut Builder, rows: &Rows, v: &Real) -> (Real, Real) {
    let length = rows.rows.iter().map(|row| row.polynomial.coefficients.len()).fold(2, usize::max);
    let c = rows.columns(code, "c", |row| {
        let mut all = row.polynomial.coefficients.clone();
        all.resize(length, 0.0);
        all.push(row.polynomial.constant_low);
        all
    });
    let v2 = code.bind("v2", v * v);
    let v4 = code.bind("v4", &v2 * &v2);
    let mut higher = Real::from(0.0);
    for group in c[2..length].chunks(4).rev() {
        let [a, b, c, d] = [0, 1, 2, 3].map(|i| group.get(i).map_or(0.0.into(), Real::from));
        higher = code.bind("q", (a + v * b) + &v2 * (c + v * d) + &v4 * higher);
    }
    let rest = code.bind("rest", &c[length] + v * (&c[1] + v * higher));
    (code.bind("c0", c[0].clone()), rest)
}

pub(crate) fn description(rows: &[&Expansion]) -> String {
    let any = |test: fn(&Expansion) -> bool| rows.iter().any(|row| test(row));
    let degree = rows.iter().map(|row| row.polynomial.coefficients.len() - 1).max().unwrap_or(0);
    let polynomial = match (rows.len(), degree) {
        (1, 0) => "A constant".to_owned(),
        (1, _) => format!("A minimax polynomial of degree {degree}"),
        (count, _) => format!("One of {count} minimax polynomials of degree up to {degree}"),
    };
    let notes = [
        (any(|row| row.shape.halves != 0), ", times a power of the distance from a zero or a pole"),
        (any(|row| row.tilt != 0.0), ", times an exponential"),
        (any(|row| row.shape.log.is_some()), ", plus a logarithm"),
    ];
    let notes: String = notes.iter().filter(|note| note.0).map(|note| note.1).collect();
    format!(
        "{}{notes}.",
        if rows[0].shape.reciprocal && degree > 0 {
            polynomial + " about infinity"
        } else {
            polynomial
        }
    )
}
