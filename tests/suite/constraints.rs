//! Random models have the solutions that trying every value finds, in the same order. `TERCET_SEED` and `TERCET_ROUNDS`
//! run more.
//!
//! Each part of a model is its text, and a function that gives its value for an assignment.

use fastrand::Rng;
use std::{env, fmt::Write};

use crate::support::{Folder, installed, project};

const NAMES: [&str; 4] = ["A", "B", "C", "D"];
const MODELS: usize = 60;
/// Too large for the solver's words.
const BIG: i128 = 1 << 62;

type Values = [i128; 4];

struct Part<T> {
    text: String,
    value: Box<dyn Fn(&Values) -> T>,
}

/// It has no value where it divides by zero.
type Expression = Part<Option<i128>>;
type Formula = Part<bool>;
type Operation = Box<dyn Fn(i128, i128) -> Option<i128>>;
type Connective = fn(bool, bool) -> bool;

fn part<T>(text: String, value: impl Fn(&Values) -> T + 'static) -> Part<T> {
    Part { text, value: Box::new(value) }
}

#[test]
fn random_models_agree_with_brute_force() {
    for (program, expected) in programs() {
        let folder = Folder::with(&[("models.pl", &program)]);
        folder.run("prologc models.pl --interpret").succeeds().prints(&expected);
        folder.run("prologc models.pl -o models").succeeds();
        folder.run("./models").succeeds().prints(&expected);
        folder.run("env TERCET_GC_STRESS=1 ./models").succeeds().prints(&expected);
    }
}

/// Other seeds can fail here alone: SWI-Prolog 9.0.4 is too slow on seed 0, and loses a solution on seed 2.
#[test]
fn swi_prolog_gives_the_same_solutions_in_the_same_order() {
    for (program, expected) in programs().filter(|_| installed("swipl")) {
        Folder::with(&[("models.pl", &program)]).run("swipl -q -g main -t halt models.pl").prints(&expected);
    }
}

/// Each program, and what it should print.
fn programs() -> impl Iterator<Item = (String, String)> {
    let setting = |name, usual| env::var(name).map_or(usual, |value: String| value.parse::<u64>().unwrap());
    let first = setting("TERCET_SEED", 1);
    (first..first + setting("TERCET_ROUNDS", 1)).map(|seed| {
        println!("seed {seed}");
        let random = &mut Rng::with_seed(seed);
        let (mut program, mut expected) = (":- use_module(library(clpfd)).\n".to_owned(), String::new());
        for number in 0..MODELS {
            let (body, is_ordered, solutions) = model(random);
            let sorting = if is_ordered { "Found = All" } else { "msort(Found, All)" };
            let clause = format!("Xs = [A, B, C, D], findall(Ys, ( {body} ), Found), {sorting}");
            writeln!(program, "model({number}, All) :- {clause}.").unwrap();
            writeln!(expected, "{number}-{}", format!("{solutions:?}").replace(' ', "")).unwrap();
        }
        (program + "main :- forall(model(Number, All), ( write(Number-All), nl )).\n", expected)
    })
}

/// A goal that gives each solution as `Ys`; whether their order is known; and the solutions.
fn model(random: &mut Rng) -> (String, bool, Vec<Values>) {
    let domains: Vec<Vec<i128>> = NAMES.iter().map(|_| domain(random)).collect();
    let constraints: Vec<_> = (0..random.usize(1..=3)).map(|_| constraint(random)).collect();
    let mut solutions = vec![[0; 4]];
    for (place, domain) in domains.iter().enumerate() {
        let with = |mut values: Values, value| {
            values[place] = value;
            values
        };
        solutions = solutions.iter().flat_map(|&values| domain.iter().map(move |&it| with(values, it))).collect();
    }
    solutions.retain(|values| constraints.iter().all(|constraint| (constraint.value)(values)));

    let union = |domain: &Vec<i128>| domain.iter().map(i128::to_string).collect::<Vec<_>>().join(" \\/ ");
    let mut goals: Vec<_> = NAMES.iter().zip(&domains).map(|(name, it)| format!("{name} in {}", union(it))).collect();
    // With the values known first, the comparisons are plain arithmetic.
    let is_known_first = random.usize(..8) == 0;
    goals.extend(is_known_first.then(|| "label(Xs)".to_owned()));
    goals.extend(constraints.into_iter().map(|constraint| constraint.text));
    if is_known_first {
        return (goals.join(", ") + ", Ys = Xs", true, solutions);
    }
    if random.bool() {
        random.shuffle(&mut goals);
    }
    let copies = ["Ys = Xs", "Ys = Xs", "copy_term(Xs, Ys)", "findall(Xs, true, [Ys])", "freeze(C, true), Ys = Xs"];
    goals.push(pick(random, &copies).into());

    let selection = pick(random, &["leftmost", "leftmost", "leftmost", "ff", "ffc", "min", "max"]);
    let mut options = vec![selection, pick(random, &["step", "enum", "bisect"])];
    if selection == "leftmost" && random.bool() {
        options.push("down");
        solutions.reverse();
    }
    if selection == "leftmost" && random.usize(..3) == 0 {
        goals.push("Ys = [P, Q, R, _]".into());
        options.extend(["max(P * Q)", "min(R - P)"]);
        solutions.sort_by_key(|&[p, q, r, _]| (-p * q, r - p));
    }
    goals.push(format!("labeling([{}], Ys)", options.join(", ")));
    (goals.join(", "), selection == "leftmost", solutions)
}

fn pick<T: Copy>(random: &mut Rng, choices: &[T]) -> T {
    choices[random.usize(..choices.len())]
}

fn domain(random: &mut Rng) -> Vec<i128> {
    let low = random.i128(-3..=1);
    (low..low + 6).filter(|&value| value == 1 || random.usize(..4) != 0).collect()
}

fn variable(random: &mut Rng) -> Part<i128> {
    let place = random.usize(..NAMES.len());
    part(NAMES[place].into(), move |values| values[place])
}

fn leaf(random: &mut Rng) -> Part<i128> {
    let value = random.i128(-2..=4);
    if random.usize(..4) == 0 { part(format!("({value})"), move |_| value) } else { variable(random) }
}

/// A list of different variables, with an integer in place of one now and then.
fn leaves(random: &mut Rng, count: usize) -> Part<Vec<i128>> {
    let mut places = [0, 1, 2, 3];
    random.shuffle(&mut places);
    let (known, value) = (random.usize(..12), random.i128(0..=3));
    let text = |&place: &usize| if place == known { value.to_string() } else { NAMES[place].into() };
    let text = format!("[{}]", places[..count].iter().map(text).collect::<Vec<_>>().join(", "));
    part(text, move |values| places[..count].iter().map(|&it| if it == known { value } else { values[it] }).collect())
}

fn expression(random: &mut Rng, depth: usize) -> Expression {
    if depth == 0 || random.usize(..4) == 0 {
        let Part { text, value } = leaf(random);
        return part(text, move |values| Some(value(values)));
    }
    let floor = |x: i128, y: i128| x.checked_div(y).map(|it| it - i128::from(x % y != 0 && (x < 0) != (y < 0)));
    let (pattern, apply): (_, Operation) = match random.usize(..17) {
        0..=2 => ("(X + Y)", Box::new(|x, y| Some(x + y))),
        3 | 4 => ("(X - Y)", Box::new(|x, y| Some(x - y))),
        5 | 6 => ("(X * Y)", Box::new(|x, y| Some(x * y))),
        7 => ("(X // Y)", Box::new(i128::checked_div)),
        8 => ("(X div Y)", Box::new(floor)),
        9 => ("(X mod Y)", Box::new(move |x, y| Some(x - y * floor(x, y)?))),
        10 => ("(X rem Y)", Box::new(i128::checked_rem)),
        11 => ("min(X, Y)", Box::new(|x, y| Some(x.min(y)))),
        12 => ("(- max(X, Y))", Box::new(|x, y| Some(-x.max(y)))),
        13 => ("abs(X - Y)", Box::new(|x, y| Some((x - y).abs()))),
        14 => ("(X ^ 2 + Y)", Box::new(|x, y| Some(x * x + y))),
        15 => ("((X * BIG + Y) // BIG)", Box::new(|x, y| Some((x * BIG + y) / BIG))),
        _ => ("((X * 2147483648 * Y * 2147483648) rem 7)", Box::new(|x, y| Some(x * y * BIG % 7))),
    };
    let (x, y) = (expression(random, depth - 1), expression(random, depth - 1));
    let text = pattern.replace("BIG", &BIG.to_string()).replace('X', &x.text).replace('Y', &y.text);
    part(text, move |values| apply((x.value)(values)?, (y.value)(values)?))
}

fn relation(random: &mut Rng) -> (&'static str, fn(&i128, &i128) -> bool) {
    let names = ["#=", "#\\=", "#<", "#=<", "#>", "#>="];
    let place = random.usize(..names.len());
    (names[place], [i128::eq, i128::ne, i128::lt, i128::le, i128::gt, i128::ge][place])
}

fn formula(random: &mut Rng, depth: usize) -> Formula {
    if depth == 0 && random.usize(..6) == 0 {
        let (x, low) = (variable(random), random.i128(-1..=2));
        let holds = move |values: &Values| (low..=low + 1).contains(&(x.value)(values)) || (x.value)(values) > 3;
        return part(format!("({} in {low}..{} \\/ 4..sup)", x.text, low + 1), holds);
    }
    if depth == 0 {
        let (x, y, (name, holds)) = (expression(random, 2), expression(random, 1), relation(random));
        let text = format!("({} {name} {})", x.text, y.text);
        return part(text, move |values| (x.value)(values).zip((y.value)(values)).is_some_and(|(x, y)| holds(&x, &y)));
    }
    let connectives: [(_, Connective); 7] = [
        ("#/\\", |x, y| x && y),
        ("#\\/", |x, y| x || y),
        ("#\\", |x, y| x != y),
        ("#==>", |x, y| !x || y),
        ("#<==", |x, y| x || !y),
        ("#<==>", |x, y| x == y),
        ("#/\\ #\\", |x, y| x && !y),
    ];
    let ((name, holds), other_depth) = (pick(random, &connectives), random.usize(..depth));
    let (x, y) = (formula(random, depth - 1), formula(random, other_depth));
    part(format!("({} {name} {})", x.text, y.text), move |values| holds((x.value)(values), (y.value)(values)))
}

fn constraint(random: &mut Rng) -> Formula {
    let (xs, all, x, y) = (leaves(random, 3), leaves(random, 4), leaf(random), variable(random));
    let ([list, whole], [one, other]) =
        ([&xs.text, &all.text].map(String::clone), [&x.text, &y.text].map(String::clone));
    let (xs, all, x, y) = (xs.value, all.value, x.value, y.value);
    match random.usize(..26) {
        0 => part(format!("{}({list})", pick(random, &["all_different", "all_distinct"])), move |values| {
            let xs = xs(values);
            xs[0] != xs[1] && xs[0] != xs[2] && xs[1] != xs[2]
        }),
        1 => {
            let (name, holds) = relation(random);
            let total = move |xs: Vec<i128>| 2 * xs[0] - 3 * xs[1] + xs[2];
            part(format!("scalar_product([2, -3, 1], {list}, {name}, {one})"), move |it| holds(&total(xs(it)), &x(it)))
        }
        2 => part(format!("element({other}, {list}, {one})"), move |values| {
            usize::try_from(y(values) - 1).is_ok_and(|place| xs(values).get(place) == Some(&x(values)))
        }),
        3 => {
            let rows: Vec<Vec<i128>> = (0..25).map(|_| (0..3).map(|_| random.i128(-1..=3)).collect()).collect();
            part(format!("tuples_in([{list}], {rows:?})"), move |values| rows.contains(&xs(values)))
        }
        4 => part(format!("global_cardinality({list}, [0-_, 1-{one}, 2-_])"), move |values| {
            let xs = xs(values);
            xs.iter().all(|it| (0..=2).contains(it)) && xs.iter().filter(|&&it| it == 1).count() as i128 == x(values)
        }),
        5 => part(format!("circuit({list})"), move |values| matches!(xs(values)[..], [2, 3, 1] | [3, 1, 2])),
        6 => part(format!("serialized({list}, [1, 2, 1])"), move |values| {
            let xs = xs(values);
            xs[0] != xs[2] && [xs[0], xs[2]].iter().all(|start| !(xs[1]..xs[1] + 2).contains(start))
        }),
        7 => {
            let tasks = "[task(S, 2, _, 1, _), task(T, 1, _, 2, _), task(U, 3, _, 1, _)]";
            let (id, usage) = (random.u32(..), [(2, 1), (1, 2), (3, 1)]);
            let goal = format!("{list} ins -9..9, {list} = [S, T, U], cumulative({tasks}, [limit(2)])");
            part(renamed(&goal, id), move |values| {
                let load = |time| {
                    let tasks = xs(values).into_iter().zip(usage);
                    tasks.filter(|&(start, (length, _))| (start..start + length).contains(&time)).map(|it| it.1.1).sum()
                };
                (-9..12).all(|time| 2 >= load(time))
            })
        }
        8 => {
            let goal = format!("{whole} = [S, T, U, V], disjoint2([r(S, 2, T, 1), r(U, 1, V, 3)])");
            part(renamed(&goal, random.u32(..)), move |values| {
                let at = all(values);
                at[0] + 2 <= at[2] || at[2] < at[0] || at[1] < at[3] || at[3] + 3 <= at[1]
            })
        }
        9 => {
            let goal = format!("{whole} = [S, T, U, V], lex_chain([[S, T], [U, V]])");
            part(renamed(&goal, random.u32(..)), move |values| all(values)[..2] <= all(values)[2..])
        }
        10 => part(format!("chain({list}, #=<)"), move |values| xs(values).is_sorted()),
        11 => {
            // It takes zeros, then ones, and counts the ones.
            let arcs = "[arc(a, 0, a), arc(a, 1, b, [S + 1]), arc(b, 1, b, [S + 1])]";
            let goal = format!("automaton(_, _, {list}, [source(a), sink(b)], {arcs}, [S], [0], [T]), T #= {other}");
            part(renamed(&goal, random.u32(..)), move |values| {
                let xs = xs(values);
                xs.is_sorted() && xs[0] >= 0 && xs[2] == 1 && xs.iter().sum::<i128>() == y(values)
            })
        }
        12 => part(format!("{other} = {one}"), move |values| x(values) == y(values)),
        13 => {
            let Part { text, value } = formula(random, 0);
            let goal = renamed(&format!("{text} #<==> S, S #= {other}"), random.u32(..));
            part(goal, move |values| i128::from(value(values)) == y(values))
        }
        kind => formula(random, [0, 0, 1, 2][kind % 4]),
    }
}

/// The goal with names of its own for the variables `S` to `V`.
fn renamed(goal: &str, id: u32) -> String {
    ["S", "T", "U", "V"].iter().fold(goal.into(), |goal, name| goal.replace(name, &format!("{name}{id}")))
}

#[test]
fn the_example_solves_its_sudoku() {
    let solved = Folder::copy_of(&project("examples/prolog")).run("prologc sudoku.pl --run").succeeds();
    solved.shows("4 7 1 9 2 6 3 8 5\n3 5 9 4 1 8 6 2 7\n").shows("5 3 2 6 4 1 7 9 8\n");
}
