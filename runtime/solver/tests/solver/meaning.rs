//! What each constraint means, written as plainly as possible.

use tercet_solver::{Connective, Constraint, INF, Linear, Operation, Relation, SUP, Var};

pub fn holds(constraint: &Constraint, values: &[i64]) -> bool {
    let of = |x: &Var| i128::from(values[x.0 as usize]);
    let all = |variables: &[Var]| variables.iter().map(of).collect::<Vec<_>>();
    let compares = |linear: &Linear| {
        let sum: i128 = linear.terms.iter().map(|(factor, x)| i128::from(*factor) * of(x)).sum();
        match linear.relation {
            Relation::Equal => sum == linear.constant.into(),
            Relation::Unequal => sum != linear.constant.into(),
            Relation::AtMost => sum <= linear.constant.into(),
        }
    };
    match constraint {
        Constraint::Linear(linear) => compares(linear),
        Constraint::Pair(pair) => holds(&pair.spelled_out(), values),
        Constraint::Reified { truth, linear } => of(truth) == compares(linear).into(),
        Constraint::Member { truth, x, domain } => {
            of(truth)
                == domain.iter().any(|&(low, high)| (low..=high).contains(&values[x.0 as usize].clamp(INF, SUP))).into()
        }
        Constraint::Boolean { connective, x, y, truth } => {
            let (a, b) = (of(x) == 1, of(y) == 1);
            let value = match connective {
                Connective::And => a && b,
                Connective::Or => a || b,
                Connective::Xor => a != b,
                Connective::Implies => !a || b,
                Connective::Equivalent => a == b,
            };
            (of(x), of(y), of(truth)) == (a.into(), b.into(), value.into())
        }
        Constraint::Function { operation, x, y, result } => apply(*operation, of(x), of(y)) == Some(of(result)),
        Constraint::Apart { x, y, distance } => (of(x) - of(y)).abs() != (*distance).into(),
        Constraint::Distant { x, y, distance } => (of(x) - of(y)).abs() >= (*distance).into(),
        Constraint::AllDifferent(variables) | Constraint::AllDistinct(variables) => {
            pairwise(variables, |x, y| of(x) != of(y))
        }
        Constraint::Element { index, items, value } => {
            (1..).zip(items).any(|(position, item)| of(index) == position && of(item) == of(value))
        }
        Constraint::Table { variables, rows } => {
            rows.chunks(variables.len()).any(|row| row.iter().zip(variables).all(|(&cell, x)| of(x) == cell.into()))
        }
        Constraint::Cardinality { variables, counts, .. } => {
            let tally = |key: i64| variables.iter().filter(|x| of(x) == key.into()).count() as i128;
            counts.iter().all(|(key, count)| tally(*key) == of(count))
                && counts.iter().map(|(key, _)| tally(*key)).sum::<i128>() == variables.len() as i128
        }
        Constraint::Circuit(successors) => {
            let next = |&node: &i128| (1..).zip(successors).find(|&(number, _)| number == node).map(|(_, x)| of(x));
            let mut tour = std::iter::successors(Some(1), next).skip(1).take(successors.len());
            tour.position(|node| node == 1) == Some(successors.len() - 1)
        }
        Constraint::Cumulative { tasks, limit } => tasks.iter().all(|task| {
            let time = of(&task.start);
            let running = tasks.iter().filter(|other| (of(&other.start)..of(&other.end)).contains(&time));
            running.map(|other| of(&other.usage)).sum::<i128>() <= (*limit).into()
        }),
        Constraint::Serialized(tasks) => {
            pairwise(tasks, |(x, a), (y, b)| of(x) + i128::from(*a) <= of(y) || of(y) + i128::from(*b) <= of(x))
        }
        Constraint::Disjoint(rectangles) => pairwise(rectangles, |a, b| {
            let starts_in = |a: &[Var], b: &[Var]| (of(&b[0])..of(&b[0]) + of(&b[1])).contains(&of(&a[0]));
            a.chunks(2).zip(b.chunks(2)).any(|(a, b)| !starts_in(a, b) && !starts_in(b, a))
        }),
        Constraint::Lex { lower, upper } => all(lower) <= all(upper),
    }
}

fn pairwise<T>(items: &[T], test: impl Fn(&T, &T) -> bool) -> bool {
    items.iter().enumerate().all(|(i, a)| items[..i].iter().all(|b| test(a, b)))
}

/// Nothing, if there is no value or it is too large to be that of any variable.
pub fn apply(operation: Operation, x: i128, y: i128) -> Option<i128> {
    let floor = || if y < 0 { (-x).checked_div_euclid(-y) } else { x.checked_div_euclid(y) };
    match operation {
        Operation::Times => Some(x * y),
        Operation::Quotient => x.checked_div(y),
        Operation::Floor => floor(),
        Operation::Exact => x.checked_div(y).filter(|quotient| quotient * y == x),
        Operation::Mod => floor().map(|quotient| x - quotient * y),
        Operation::Rem => x.checked_rem(y),
        Operation::Power if y != 0 && x.abs() <= 1 => Some(if y % 2 == 0 { x * x } else { x }),
        Operation::Power => x.checked_pow(y.try_into().ok()?),
        Operation::Min => Some(x.min(y)),
        Operation::Max => Some(x.max(y)),
        Operation::And => Some(x & y),
        Operation::Or => Some(x | y),
        Operation::Xor => Some(x ^ y),
        Operation::ShiftLeft => Some(if y < 0 { x >> (-y).min(100) } else { x << y.min(64) }),
        Operation::ShiftRight => apply(Operation::ShiftLeft, x, -y),
        Operation::Abs => Some(x.abs()),
        Operation::Not => Some(-x - 1),
        Operation::Msb => (0..64).rev().find(|bit| x > 0 && x >> bit & 1 == 1),
        Operation::Lsb => (0..64).find(|bit| x > 0 && x >> bit & 1 == 1),
        Operation::Popcount => (x >= 0).then(|| (0..64).map(|bit| x >> bit & 1).sum()),
    }
}
