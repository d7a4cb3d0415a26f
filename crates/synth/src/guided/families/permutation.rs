//! Swaps and cycles of the arguments. Only generators are offered, so nothing grows with n!.

use lang::Term;

use crate::guided::explorer::Explorer;
use crate::guided::fit::Shape;

/// Up to this many arguments, cycles of three and pairs of swaps are tried too.
const FEW: usize = 9;

pub(super) fn explore(explorer: &mut Explorer) {
    let used = explorer.used.clone();
    // Arguments that swap with each other form a class. Swapping with its first member decides.
    let mut classes: Vec<Vec<usize>> = Vec::new();
    for &variable in &used {
        let swaps = |class: &Vec<usize>| {
            explorer.fit(&moved(explorer, &[&[class[0], variable]]), Shape::Mobius).is_some()
        };
        match classes.iter().position(swaps) {
            Some(at) => classes[at].push(variable),
            None => classes.push(vec![variable]),
        }
    }
    for class in classes.iter().filter(|class| class.len() > 1) {
        // A swap and a full cycle generate every permutation of the class.
        let is_whole =
            class.len() > 3 && attempt(explorer, &[&class[..2]]) && attempt(explorer, &[class]);
        for pair in class.windows(2).filter(|_| !is_whole) {
            attempt(explorer, &[pair]);
        }
    }
    if used.len() > 2 && joins_orbits(explorer, &[&used]) {
        attempt(explorer, &[&used]);
    }
    if used.len() <= FEW {
        small_patterns(explorer, &used);
    }
    let leaders = leaders(explorer);
    explorer
        .findings
        .iter_mut()
        .zip(0..)
        .for_each(|(findings, i)| findings.is_image = leaders[i] != i);
}

fn small_patterns(explorer: &mut Explorer, used: &[usize]) {
    let pairs: Vec<[usize; 2]> = used
        .iter()
        .flat_map(|a| used.iter().filter(move |b| a < b).map(move |b| [*a, *b]))
        .collect();
    for (i, &[a, b]) in pairs.iter().enumerate() {
        let triples = used.iter().filter(|c| **c > b).map(|c| vec![vec![a, b, *c]]);
        let apart = pairs[i..].iter().filter(|pair| !pair.contains(&a) && !pair.contains(&b));
        for cycles in triples.chain(apart.map(|pair| vec![vec![a, b], pair.to_vec()])) {
            let cycles: Vec<&[usize]> = cycles.iter().map(Vec::as_slice).collect();
            if keeps_magnitude(explorer, &permutation(explorer, &cycles))
                && joins_orbits(explorer, &cycles)
            {
                attempt(explorer, &cycles);
            }
        }
        if joins_orbits(explorer, &[&[a, b]]) {
            let mut negated = moved(explorer, &[&[a, b]]);
            (negated[a], negated[b]) = (-&negated[a], -&negated[b]);
            explorer.attempt(&negated, Shape::Affine);
        }
    }
}

/// A one-point test of |f(t(x))| = |f(x)|, far cheaper than a fit.
fn keeps_magnitude(explorer: &Explorer, images: &[usize]) -> bool {
    explorer.samples.iter().take(2).all(|sample| {
        let point: Vec<f64> = images.iter().map(|image| sample.point[*image]).collect();
        (explorer.program.eval(&point).abs() - sample.value.abs()).abs()
            <= 1e-8 * sample.value.abs()
    })
}

fn permutation(explorer: &Explorer, cycles: &[&[usize]]) -> Vec<usize> {
    let mut images: Vec<usize> = (0..explorer.function.arity()).collect();
    for cycle in cycles {
        cycle.iter().zip(cycle.iter().cycle().skip(1)).for_each(|(from, to)| images[*from] = *to);
    }
    images
}

fn moved(explorer: &Explorer, cycles: &[&[usize]]) -> Vec<Term> {
    permutation(explorer, cycles).into_iter().map(Term::var).collect()
}

fn attempt(explorer: &mut Explorer, cycles: &[&[usize]]) -> bool {
    let before = explorer.candidates.len();
    let is_found = explorer.attempt(&moved(explorer, cycles), Shape::Mobius);
    // Only an unconditional identity carries every other one over to the images.
    if explorer.candidates.get(before).is_some_and(|new| new.identity.condition.is_true()) {
        explorer.permutations.push(permutation(explorer, cycles));
    }
    is_found
}

/// For each argument, the first one that the proved permutations can take it to.
fn leaders(explorer: &Explorer) -> Vec<usize> {
    let mut leaders: Vec<usize> = (0..explorer.function.arity()).collect();
    for (from, to) in explorer.permutations.iter().flat_map(|images| images.iter().enumerate()) {
        let (low, high) = (leaders[from].min(leaders[*to]), leaders[from].max(leaders[*to]));
        leaders.iter_mut().filter(|leader| **leader == high).for_each(|leader| *leader = low);
    }
    leaders
}

/// Whether a permutation takes an argument where none proved so far can, and so is new.
fn joins_orbits(explorer: &Explorer, cycles: &[&[usize]]) -> bool {
    let leaders = leaders(explorer);
    cycles.iter().any(|cycle| cycle.iter().any(|member| leaders[*member] != leaders[cycle[0]]))
}
