//! What brute force cannot check: infinite domains, large models, and which values propagation leaves.
//! The domains and orders expected are those that SWI-Prolog gives.

use tercet_solver::{
    Branching, Constraint, INF, LIMIT, Linear, Objective, Operation, Range, Relation, SUP, Search, Selection, Solver,
    Stop, Strategy, Var,
};

const ANY: &[Range] = &[(INF, SUP)];
const HOLED: &[Range] = &[(1, 3), (7, 9)];

fn solver_with<const N: usize>(domains: [&[Range]; N]) -> (Solver, [Var; N]) {
    let mut solver = Solver::new(|| false);
    let variables = domains.map(|domain| {
        let x = solver.variable(INF, SUP);
        solver.restrict(x, domain).unwrap();
        x
    });
    (solver, variables)
}

fn linear(terms: &[(i64, Var)], relation: Relation, constant: i64) -> Constraint {
    Constraint::Linear(Linear { terms: terms.to_vec(), relation, constant })
}

fn less(x: Var, y: Var) -> Constraint {
    linear(&[(1, x), (-1, y)], Relation::AtMost, -1)
}

fn solutions(solver: &mut Solver, variables: &[Var], strategy: Strategy) -> Vec<Vec<i64>> {
    let mut search = Search::new(variables.to_vec(), strategy);
    let next = || search.next(solver).ok().map(|()| variables.iter().map(|&x| solver.min(x)).collect());
    std::iter::from_fn(next).collect()
}

#[test]
fn functions_leave_the_values_that_swi_prolog_does() {
    use Operation::{Abs, Max, Min, Mod, Power, Quotient, Rem, Times};
    type Domains<'a> = [&'a [Range]; 3];
    let (two, five): (&[Range], &[Range]) = (&[(2, 2)], &[(5, 5)]);
    let divisors: &[Range] = &[(-12, -1), (1, 12)];
    let cases: [(Operation, Domains, Domains); 11] = [
        (Times, [HOLED, two, ANY], [HOLED, two, &[(2, 6), (14, 18)]]),
        (Times, [HOLED, &[(2, 3)], ANY], [HOLED, &[(2, 3)], &[(2, 27)]]),
        (Times, [ANY, ANY, &[(12, 12)]], [divisors, divisors, &[(12, 12)]]),
        (Power, [ANY, two, &[(144, 144)]], [&[(-12, -12), (12, 12)], two, &[(144, 144)]]),
        (Power, [two, ANY, &[(1024, 1024)]], [two, &[(10, 10)], &[(1024, 1024)]]),
        (Abs, [ANY, two, HOLED], [&[(-9, -7), (-3, -1), (1, 3), (7, 9)], two, HOLED]),
        (Mod, [&[(0, 20)], five, two], [&[(2, 17)], five, two]),
        (Rem, [&[(-20, 20)], five, two], [&[(2, 17)], five, two]),
        (Quotient, [ANY, two, HOLED], [&[(2, 7), (14, 19)], two, HOLED]),
        (Min, [HOLED, &[(20, 28)], ANY], [HOLED, &[(20, 28)], HOLED]),
        (Max, [HOLED, HOLED, ANY], [HOLED, HOLED, &[(1, 9)]]),
    ];
    for (operation, before, after) in cases {
        let (mut solver, [x, y, result]) = solver_with(before);
        solver.post(Constraint::Function { operation, x, y, result }).unwrap();
        assert_eq!([x, y, result].map(|x| solver.ranges(x)), after, "{operation:?} {before:?}");
    }
}

#[test]
fn a_sum_keeps_holes_once_two_variables_are_left() {
    let (mut solver, [x, y, z]) = solver_with([HOLED, &[(0, 1)], ANY]);
    solver.post(linear(&[(1, x), (1, y), (-1, z)], Relation::Equal, 0)).unwrap();
    assert_eq!(solver.ranges(z), [(1, 10)]);
    solver.fix(y, 1).unwrap();
    assert_eq!(solver.ranges(z), [(2, 4), (8, 10)]);
}

#[test]
fn unifying_simplifies_constraints() {
    let (mut solver, [x, y, z, truth]) = solver_with([ANY; 4]);
    let start = solver.mark();
    solver.post(less(x, y)).unwrap();
    solver.unify(x, z).unwrap();
    assert_eq!(solver.unify(y, z), Err(Stop::Failed));
    solver.rollback(start);
    let linear = Linear { terms: vec![(1, x), (-1, y)], relation: Relation::Equal, constant: 0 };
    solver.post(Constraint::Reified { truth, linear }).unwrap();
    solver.unify(x, y).unwrap();
    assert_eq!(solver.value(truth), Some(1));
}

#[test]
fn bounds_do_not_creep_for_ever() {
    let (mut solver, [x, y]) = solver_with([&[(1, SUP)], ANY]);
    solver.post(less(x, y)).unwrap();
    solver.post(less(y, x)).unwrap();
    assert_eq!(Search::new(vec![x], Strategy::default()).next(&mut solver), Err(Stop::Unbounded));
    assert_eq!(solver.restrict(x, &[(0, 1000)]), Err(Stop::Failed));

    let mut solver = Solver::new(|| true);
    let (x, y) = (solver.variable(0, LIMIT), solver.variable(0, LIMIT));
    solver.post(less(x, y)).unwrap();
    assert_eq!(solver.post(less(y, x)), Err(Stop::Interrupted));
}

#[test]
fn a_result_beyond_the_limit_is_reported() {
    let (mut solver, [x, square, root]) = solver_with([ANY; 3]);
    solver.post(Constraint::Function { operation: Operation::Times, x, y: x, result: square }).unwrap();
    solver.post(Constraint::Function { operation: Operation::Quotient, x: square, y: x, result: root }).unwrap();
    let start = solver.mark();
    solver.fix(x, 1 << 40).unwrap();
    assert!(solver.has_overflowed() && solver.is_beyond(square) && solver.contains(root, 1 << 40));
    assert_eq!(solver.fixed(), [x]);
    assert_eq!(solver.optimum(&[x], Strategy::default(), Objective::Min(x)), Err(Stop::Overflowed));
    let overflowed = solver.mark();
    solver.forget_overflow();
    assert!(!solver.has_overflowed());
    solver.rollback(overflowed);
    assert!(solver.has_overflowed());
    solver.rollback(start);
    assert!(!solver.has_overflowed());
}

#[test]
fn rolling_back_gives_memory_back() {
    let (mut solver, [x]) = solver_with([ANY]);
    let (before, start) = (solver.memory(), solver.mark());
    for _ in 0..2 {
        for _ in 0..5000 {
            let y = solver.variable(INF, SUP);
            solver.post(less(x, y)).unwrap();
        }
        assert!(solver.memory() > before + 1_000_000);
        solver.rollback(start);
        assert_eq!(solver.memory(), before);
    }
}

#[test]
fn selections_break_ties_to_the_left() {
    for (selection, branching, expected) in [
        (Selection::FirstFail, Branching::Step, [[1, 1], [2, 1], [3, 1], [1, 2], [2, 2], [3, 2]]),
        (Selection::Min, Branching::Step, [[1, 1], [1, 2], [2, 1], [3, 1], [2, 2], [3, 2]]),
        (Selection::Min, Branching::Enum, [[1, 1], [1, 2], [2, 1], [2, 2], [3, 1], [3, 2]]),
    ] {
        let (mut solver, variables) = solver_with([&[(1, 3)], &[(1, 2)]]);
        assert_eq!(
            solutions(&mut solver, &variables, Strategy { selection, branching, ..Strategy::default() }),
            expected
        );
    }
}

#[test]
fn an_optimum_is_not_reached_one_unit_at_a_time() {
    let range: &[Range] = &[(0, 1 << 50)];
    let (mut solver, [x, y, z, seven]) = solver_with([range, range, ANY, &[(7, 7)]]);
    solver.post(linear(&[(1, x), (1, y)], Relation::AtMost, 1_000_000_000_000)).unwrap();
    solver.post(Constraint::Function { operation: Operation::Mod, x, y: seven, result: z }).unwrap();
    solver.fix(z, 3).unwrap();
    assert_eq!(solver.optimum(&[x, y], Strategy::default(), Objective::Max(x)), Ok(999_999_999_995));
    assert_eq!(solver.optimum(&[x], Strategy::default(), Objective::Max(y)), Err(Stop::Unbounded));
}

/// With a gap between the rows, the domains take each of their forms and `AllDistinct` each of its methods.
#[test]
fn eight_queens_have_92_solutions() {
    for gap in [1, 20, 100_000] {
        let rows: Vec<Range> = (0..8).map(|row| (row * gap, row * gap)).collect();
        let (mut solver, queens) = solver_with([if gap == 1 { &[(0, 7)][..] } else { &rows }; 8]);
        solver.post(Constraint::AllDistinct(queens.to_vec())).unwrap();
        for (i, &x) in queens.iter().enumerate() {
            for (columns, &y) in (1..).zip(&queens[i + 1..]) {
                solver.post(Constraint::Apart { x, y, distance: columns * gap }).unwrap();
            }
        }
        assert_eq!(solutions(&mut solver, &queens, Strategy::default()).len(), 92);
    }
}

#[test]
fn a_knight_tours_a_board_of_100_squares() {
    let is_move = |from: i64, to: i64| ((from / 10 - to / 10) * (from % 10 - to % 10)).abs() == 2;
    let moves: [Vec<Range>; 100] = std::array::from_fn(|from| {
        (0..100).filter(|&to| is_move(from as i64, to)).map(|to| (to + 1, to + 1)).collect()
    });
    let (mut solver, next) = solver_with(moves.each_ref().map(Vec::as_slice));
    let circuit = Constraint::Circuit(next.to_vec());
    solver.post(circuit.clone()).unwrap();
    let strategy = Strategy { selection: Selection::FirstFail, ..Strategy::default() };
    Search::new(next.to_vec(), strategy).next(&mut solver).unwrap();
    assert!(crate::meaning::holds(&circuit, &next.map(|x| solver.min(x))));
}
