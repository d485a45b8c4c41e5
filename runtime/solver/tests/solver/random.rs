//! Seeded random models against brute force. `TERCET_SEEDS` says how many to try.

use std::collections::BTreeSet;

use fastrand::Rng;
use tercet_solver::{
    Branching, INF, LIMIT, Objective, Order, Range, SUP, Search, Selection, Solver, Stop, Strategy, Var, normalize,
};

use crate::models::{KINDS, Maker, Model};

fn for_each_seed(test: impl Fn(&mut Rng) + std::panic::RefUnwindSafe) {
    let count = std::env::var("TERCET_SEEDS").map_or(2000, |text| text.parse().expect("a number of seeds"));
    for seed in 0..count {
        assert!(std::panic::catch_unwind(|| test(&mut Rng::with_seed(seed))).is_ok(), "seed {seed}");
    }
}

fn random_model(rng: &mut Rng) -> Model {
    let kinds: Vec<u32> = (0..rng.usize(1..=3)).map(|_| rng.u32(..KINDS)).collect();
    let mut maker = Maker::new(rng, true);
    kinds.into_iter().for_each(|kind| maker.add(kind));
    maker.model
}

fn random_strategy(rng: &mut Rng) -> Strategy {
    use Selection::{Constrained, FirstFail, Leftmost, Max, Min};
    Strategy {
        selection: [Leftmost, FirstFail, Constrained, Min, Max][rng.usize(..5)],
        order: [Order::Up, Order::Down][rng.usize(..2)],
        branching: [Branching::Step, Branching::Enum, Branching::Bisect][rng.usize(..3)],
    }
}

fn as_ranges(values: impl IntoIterator<Item = i64>) -> Vec<Range> {
    let mut ranges = values.into_iter().map(|value| (value, value)).collect();
    normalize(&mut ranges);
    ranges
}

/// A solver with the model's variables and nothing else. It gives up on bounds that creep across a huge range.
fn solver_for(model: &Model) -> (Solver, Vec<Var>) {
    let mut solver = Solver::new(|| true);
    let variables = model.domains.iter().map(|_| solver.variable(INF, SUP)).collect();
    (solver, variables)
}

/// States the model in a random order, so that constraints also meet infinite and half-infinite domains.
fn state(solver: &mut Solver, model: &Model, rng: &mut Rng) -> Result<(), Stop> {
    type Step<'a> = Box<dyn Fn(&mut Solver) -> Result<(), Stop> + 'a>;
    let mut steps: Vec<Step> = Vec::new();
    for (x, values) in (0..).map(Var).zip(&model.domains) {
        let half = if rng.bool() { (values[0].min(SUP), SUP) } else { (INF, values[values.len() - 1].max(INF)) };
        steps.push(Box::new(move |solver| solver.restrict(x, &[half])));
        steps.push(Box::new(move |solver| solver.restrict(x, &as_ranges(values.iter().copied()))));
    }
    let domains = steps.len();
    steps
        .extend(model.constraints.iter().map(|each| Box::new(|solver: &mut Solver| solver.post(each.clone())) as Step));
    steps.extend(model.unified.iter().map(|&(x, y)| Box::new(move |solver: &mut Solver| solver.unify(x, y)) as Step));
    let shuffled = if rng.bool() { steps.len() } else { domains };
    rng.shuffle(&mut steps[..shuffled]);
    steps.iter().try_for_each(|step| step(solver))
}

/// Meddles with the solver at each solution, as a caller may.
fn solutions(solver: &mut Solver, variables: &[Var], strategy: Strategy) -> Result<Vec<Vec<i64>>, Stop> {
    let mark = solver.mark();
    let mut search = Search::new(variables.to_vec(), strategy);
    let mut found = Vec::new();
    let stop = loop {
        if let Err(stop) = search.next(solver) {
            break stop;
        }
        assert_eq!(solver.fixed().len(), variables.len());
        assert!(!solver.has_overflowed());
        found.push(variables.iter().map(|&x| solver.value(x).unwrap()).collect());
        let extra = solver.variable(0, 9);
        assert_ne!(solver.exclude(extra, 5), Err(Stop::Failed));
    };
    solver.rollback(mark);
    if stop == Stop::Failed { Ok(found) } else { Err(stop) }
}

#[test]
fn search_finds_the_solutions_in_order() {
    for_each_seed(|rng| {
        let model = random_model(rng);
        let expected = model.solutions();
        let (mut solver, variables) = solver_for(&model);
        let start = solver.mark();
        for round in 0..3 {
            let strategy = if round == 0 { Strategy::default() } else { random_strategy(rng) };
            let mut found = match state(&mut solver, &model, rng) {
                Ok(()) => solutions(&mut solver, &variables, strategy),
                Err(Stop::Failed) => Ok(Vec::new()),
                Err(stop) => Err(stop),
            };
            match (&mut found, strategy.selection, strategy.order) {
                (Ok(found), Selection::Leftmost, Order::Down) => found.reverse(),
                (_, Selection::Leftmost, _) | (Err(_), ..) => {}
                (Ok(found), ..) => found.sort(),
            }
            if found != Err(Stop::Interrupted) {
                assert_eq!(found.as_ref(), Ok(&expected), "{model:?} {strategy:?}");
            }
            solver.rollback(start);
            assert!(variables.iter().all(|&x| solver.ranges(x) == [(INF, SUP)] && solver.degree(x) == 0));
        }
    });
}

#[test]
fn optimum_is_the_best_value() {
    for_each_seed(|rng| {
        let model = random_model(rng);
        let (mut solver, variables) = solver_for(&model);
        if variables.is_empty() || state(&mut solver, &model, rng).is_err() {
            return;
        }
        let x = variables[rng.usize(..variables.len())];
        let values: BTreeSet<i64> = model.solutions().iter().map(|row| row[x.0 as usize]).collect();
        for (objective, best) in [(Objective::Min(x), values.first()), (Objective::Max(x), values.last())] {
            let found = solver.optimum(&variables, random_strategy(rng), objective);
            assert!(found == best.copied().ok_or(Stop::Failed) || found == Err(Stop::Interrupted), "{model:?}");
        }
    });
}

#[test]
fn solutions_beyond_the_limits_are_not_lost() {
    for_each_seed(|rng| {
        let kind = rng.u32(..KINDS + 9);
        let mut maker = Maker::overflowing(rng);
        maker.add(kind);
        let model = maker.model;
        let (mut solver, variables) = solver_for(&model);
        let outcome = state(&mut solver, &model, rng);
        for row in model.solutions().into_iter().take(20).filter(|_| outcome != Err(Stop::Interrupted)) {
            let mark = solver.mark();
            let fixed =
                outcome.and_then(|()| variables.iter().zip(&row).try_for_each(|(&x, &value)| solver.fix(x, value)));
            assert_ne!(fixed, Err(Stop::Failed), "{model:?} {row:?}");
            assert!(fixed.is_err() || solver.has_overflowed() == row.iter().any(|value| value.abs() > LIMIT));
            solver.rollback(mark);
        }
    });
}

/// For `AllDistinct`, `Table`, `Element` of integers and `Cardinality` with greatest counts, as values are removed.
#[test]
fn strong_constraints_leave_only_values_of_solutions() {
    for_each_seed(|rng| {
        let kind = rng.u32(..4);
        let mut maker = Maker::new(rng, false);
        maker.add(kind);
        let mut model = maker.model;
        let (mut solver, variables) = solver_for(&model);
        // The counts, which come last, are narrowed only by counting.
        let strong = &variables[..variables.len() - if kind == 3 { 3 } else { 0 }];
        let mut outcome = state(&mut solver, &model, rng);
        loop {
            let expected = model.solutions();
            assert_eq!(outcome.is_ok(), !expected.is_empty(), "{model:?}");
            if outcome.is_err() || strong.is_empty() {
                return;
            }
            for &x in strong {
                assert_eq!(solver.ranges(x), as_ranges(expected.iter().map(|row| row[x.0 as usize])), "{model:?}");
            }
            let x = strong[rng.usize(..strong.len())];
            let values = &mut model.domains[x.0 as usize];
            outcome = solver.exclude(x, values.remove(rng.usize(..values.len())));
        }
    });
}

/// Each form of domain against a plain set, through narrowing and rolling back.
#[test]
fn domains_behave_as_sets() {
    for_each_seed(|rng| {
        let width = [40, 64, 65, 200, 700, 2500][rng.usize(..6)];
        let base = [-30, 0, -LIMIT, LIMIT + 1 - width][rng.usize(..4)];
        let mut solver = Solver::new(|| false);
        let x = solver.variable(base, base + width - 1);
        let mut values: Vec<i64> = (base..base + width).collect();
        let mut saved = vec![(solver.mark(), values.clone())];
        for _ in 0..12 {
            let mut draw = || rng.i64(base..base + width);
            let (value, mut set) = (draw(), vec![(draw(), draw()), (draw(), draw()), (base, draw()), (draw(), SUP)]);
            set.drain(..rng.usize(..4));
            normalize(&mut set);
            let value = if rng.bool() { value } else { base + width / 2 + value % 4 };
            let outcome = if rng.u8(..3) > 0 {
                values.retain(|&other| other != value);
                solver.exclude(x, value)
            } else {
                values.retain(|value| set.iter().any(|(low, high)| (low..=high).contains(&value)));
                solver.restrict(x, &set)
            };
            assert_eq!(outcome.is_ok(), !values.is_empty());
            if outcome.is_err() || rng.u8(..4) == 0 {
                saved.truncate(rng.usize(1..=saved.len()));
                let (mark, old) = &saved[saved.len() - 1];
                solver.rollback(*mark);
                values.clone_from(old);
            } else if rng.bool() {
                saved.push((solver.mark(), values.clone()));
            }
            assert_eq!(solver.ranges(x), as_ranges(values.iter().copied()));
            assert_eq!(solver.size(x), Some(values.len() as u64));
            assert_eq!(solver.contains(x, value), values.contains(&value));
            assert_eq!(solver.fixed().len(), usize::from(values.len() == 1));
        }
    });
}
