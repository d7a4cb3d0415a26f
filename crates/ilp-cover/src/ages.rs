//! The integer program with ages, on HiGHS.

use highs::{Col, HighsModelStatus, HighsSolutionStatus, Model, RowProblem, Sense};

use crate::Error;
use crate::choose::{Core, Problem};

/// Past this many facts for each unit of effort, the greedy core is kept.
const FACTS: usize = 200;
/// The same for nodes of branch and bound.
const NODES: usize = 200;
/// Powers of two break every tie, but more of them than this outgrow the solver's tolerances.
const POWERS: usize = 16;

pub(crate) fn solve(problem: &Problem, effort: usize) -> Result<Core, Error> {
    let fallback = || Core { members: problem.greedy(), is_best: false };
    if problem.facts.len() > FACTS * effort {
        return Ok(fallback());
    }
    let (program, core) = program(problem);
    let failed = |status| Error::Solver(format!("{status:?}"));
    let mut model = program.try_optimise(Sense::Minimise).map_err(failed)?;
    configure(&mut model, effort)?;
    let solved = model.try_solve().map_err(failed)?;
    let is_best = match solved.status() {
        HighsModelStatus::Optimal => true,
        HighsModelStatus::ReachedSolutionLimit => return Ok(fallback()),
        status => return Err(Error::Solver(format!("{status:?}"))),
    };
    if solved.primal_solution_status() != HighsSolutionStatus::Feasible {
        return Err(Error::Solver("it gave no solution".into()));
    }
    let solution = solved.get_solution();
    let chosen =
        |&k: &usize| core[k].is_some_and(|column| solution.columns()[column.index()] > 0.5);
    Ok(Core { members: (0..problem.count()).filter(chosen).collect(), is_best })
}

/// The program, and the column that says of each identity whether it is in the core.
fn program(problem: &Problem) -> (RowProblem, Vec<Option<Col>>) {
    let mut program = RowProblem::default();
    let mut core = vec![None; problem.count()];
    for (&k, cost) in problem.eligible.iter().zip(costs(problem)) {
        core[k] = Some(program.add_integer_column(cost, 0..=1));
    }
    let oldest = problem.count() as f64;
    let ages: Vec<_> = core.iter().map(|_| program.add_column(0.0, 1.0..=oldest)).collect();

    let mut ways: Vec<Vec<Col>> = core.iter().map(|&column| Vec::from_iter(column)).collect();
    // An identity is older than its parts, so a fact such as I ∘ I = I can never be used.
    for fact in problem.facts.iter().filter(|fact| !fact.parts.contains(&fact.goal)) {
        let used = program.add_integer_column(0.0, 0..=1);
        ways[fact.goal].push(used);
        for &part in &fact.parts {
            let row = [(ages[fact.goal], 1.0), (ages[part], -1.0), (used, -oldest)];
            program.add_row(1.0 - oldest.., row);
        }
    }
    let cuts = cuts(problem).into_iter().map(|cut| cut.iter().filter_map(|&k| core[k]).collect());
    for one_of in ways.into_iter().chain(cuts) {
        program.add_row(1.., one_of.into_iter().map(|column| (column, 1.0)));
    }
    (program, core)
}

/// Each weight outweighs all later ones together: size, conditions, x in s, then rank.
fn costs(problem: &Problem) -> Vec<f64> {
    let count = problem.eligible.len();
    let rank = |i: usize| if count <= POWERS { (1 << i) as f64 } else { (i + 1) as f64 };
    let mut costs: Vec<_> = (0..count).map(rank).collect();
    let flaws = |i: usize| problem.flaws[problem.eligible[i]];
    let tiers: [&dyn Fn(usize) -> bool; 3] =
        [&|i| flaws(i).s_uses_x, &|i| flaws(i).conditional, &|_| true];
    for applies in tiers {
        let weight = costs.iter().sum::<f64>() + 1.0;
        (0..count).filter(|&i| applies(i)).for_each(|i| costs[i] += weight);
    }
    costs
}

/// Sets of which every core holds a member: the complements of sets that do not cover everything.
/// The ages imply them, but only in integers, so without them the solver has to branch.
fn cuts(problem: &Problem) -> Vec<Vec<usize>> {
    let eligible = &problem.eligible;
    let mut cuts: Vec<Vec<usize>> = Vec::new();
    for start in 0..eligible.len() {
        let (mut inside, mut cut) = (Vec::new(), Vec::new());
        for &k in eligible[start..].iter().chain(&eligible[..start]) {
            let enough = problem.closure(inside.iter().copied().chain([k])).is_everything();
            if enough { cut.push(k) } else { inside.push(k) }
        }
        cut.sort_unstable();
        if !cuts.contains(&cut) {
            cuts.push(cut);
        }
    }
    cuts
}

/// One thread and a limit on nodes, not seconds, make the answer the same everywhere.
fn configure(model: &mut Model, effort: usize) -> Result<(), Error> {
    let nodes = i32::try_from(NODES * effort).unwrap_or(i32::MAX);
    let mut outcomes = vec![
        model.try_set_option("threads", 1),
        model.try_set_option("mip_max_nodes", nodes),
        model.try_set_option("mip_rel_gap", 0.0),
        model.try_set_option("mip_feasibility_tolerance", 1e-9),
    ];
    // On programs this small, these cost more than the whole search.
    for heuristic in ["feasibility_jump", "rens", "rins", "root_reduced_cost"] {
        outcomes.push(model.try_set_option(format!("mip_heuristic_run_{heuristic}"), false));
    }
    let refused = outcomes.iter().any(Result::is_err);
    if refused { Err(Error::Solver("it refused an option".into())) } else { Ok(()) }
}
