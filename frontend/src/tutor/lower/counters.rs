//! Finds the counted loops whose index stays within known bounds.
//!
//! ```text
//! doto    1end,i⇐1,100         i⇐1; unless i≤100 leave
//! calc    nc(i)⇐0              head: nc(i)⇐0
//! 1end                         i⇐i+1; if i≤100 go to head
//! ```
//!
//! The bounds assume that the loop is entered only through its first test, that only the increase stores in the index,
//! and that the start is not negative, the step is positive, and their sum with the limit cannot wrap. Then:
//!
//! - The index needs no test when it grows, and often none when it indexes.
//! - Its cell waits for the loop's end, if no jump leaves the loop and no index can reach the cell. An execution error
//!   and a turn for other students save it first.
//! - A loop that is sure to end soon need not look whether other students are waiting.
//! - A loop that only stores one constant in each cell of a run, as this one does, becomes a call that fills them.

use std::collections::BTreeMap;
use std::ops::{Range, RangeInclusive};

use tercet_abi::tutor::expression::{Binary, Comparison, Expr, Place, Shape, Unary};
use tercet_abi::tutor::memory::Space;

use super::expression::has_effect;
use super::ranges::{LARGEST, Ranges};
use crate::tutor::program::{Action, Step, Unit};

/// How many steps may run with no look for other students: about a millisecond's worth.
const MOST_UNWATCHED: i64 = 2_000_000;

/// A loop over fewer cells is quicker than a call.
const SHORTEST_FILL: i64 = 32;

pub struct Counter {
    /// The step that increases the index. The bounds hold from the loop's head until then.
    pub increase: usize,
    /// Reads the index.
    pub index: Expr,
    pub address: usize,
    pub bounds: (i64, i64),
    /// The test for another round, now that the step is known to be positive.
    pub goes_on: Expr,
    pub fill: Option<Fill>,
    pub watch: Watch,
    /// Whether nothing reads the index's cell or jumps out, so that the cell can wait for the loop's end.
    pub is_unseen: bool,
}

/// When a loop looks whether other students are waiting.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Watch {
    EachRound,
    AtStart,
    Never,
}

/// All that a loop does is to store the same bits in a run of cells.
pub struct Fill {
    pub cells: Range<usize>,
    pub bits: i64,
    /// Sets the index for the last round.
    pub skip: Expr,
}

/// `loops` call nothing, and are sorted by their heads. Gives the counters by the steps of their heads.
pub fn find(unit: &Unit, places: &[usize], loops: &[RangeInclusive<usize>]) -> BTreeMap<usize, Counter> {
    // For each label, the first and last steps that jump to it.
    let mut sources = vec![(usize::MAX, 0); unit.labels as usize];
    for (at, step) in unit.steps.iter().enumerate() {
        for label in step.action.targets() {
            sources[label.0 as usize] = (sources[label.0 as usize].0.min(at), at);
        }
    }
    let (mut counters, mut ranges) = (BTreeMap::new(), Ranges::default());
    for (head, end) in loops.iter().map(|steps| (*steps.start(), *steps.end())) {
        // Nothing jumps into it.
        let is_sealed = (head..end).all(|at| match unit.steps[at].action {
            Action::Label(label) if at == head => sources[label.0 as usize] == (end, end),
            Action::Label(label) => sources[label.0 as usize].0 > head && sources[label.0 as usize].1 < end,
            _ => true,
        });
        ranges.advance(head);
        let Some((index, bounds, goes_on)) =
            head.checked_sub(2).filter(|_| is_sealed).and_then(|start| bounds(&unit.steps[start..=end], &ranges))
        else {
            continue;
        };
        let address = Ranges::address(index);
        ranges.assume(address, bounds, end - 1);
        // Assuming the bounds, nothing but the increase stores in the index; so they do hold.
        let stores_index = |expr: &Expr| matches!(expr, Expr::Store(place, _) if ranges.may_be(place, address));
        let is_untouched = !any(&unit.steps[head - 1..end - 1], stores_index);
        let leaves = |step: &Step| {
            matches!(step.action, Action::Return | Action::Goto(_) | Action::Exit(_))
                || step.action.targets().iter().any(|label| !(head..end).contains(&places[label.0 as usize]))
        };
        let reaches_index =
            |expr: &Expr| expr.place().is_some_and(|place| place.index.is_some() && ranges.may_be(place, address));
        let is_unseen = !unit.steps[head..=end].iter().any(leaves) && !any(&unit.steps[head..=end], reaches_index);
        if is_untouched {
            let fill = fill(&unit.steps[head - 2..end], &goes_on);
            let (index, watch) = (Expr::Load(index.clone()), Watch::EachRound);
            counters
                .insert(head, Counter { increase: end - 1, index, address, bounds, goes_on, fill, watch, is_unseen });
        } else {
            ranges.retract();
        }
    }
    place_watches(&unit.steps, &mut counters);
    counters
}

/// Whether some expression within `steps` passes `test`.
fn any(steps: &[Step], test: impl Fn(&Expr) -> bool) -> bool {
    let mut found = false;
    steps.iter().for_each(|step| step.action.walk(&mut |expr| found |= test(expr)));
    found
}

/// The index, its bounds and its test, if `steps` set it, test it, and in the end increase it and test it again.
fn bounds<'a>(steps: &'a [Step], ranges: &Ranges) -> Option<(&'a Place, (i64, i64), Expr)> {
    let [start, entry, _, .., increase, again] = steps else { return None };
    let (Action::Evaluate(Expr::Store(index, from)), Action::Evaluate(Expr::Store(increased, sum))) =
        (&start.action, &increase.action)
    else {
        return None;
    };
    let (Action::Branch { condition, when: false, .. }, Action::Branch { condition: repeated, when: true, .. }) =
        (&entry.action, &again.action)
    else {
        return None;
    };
    let now = Expr::Unary(Unary::IntegerOfBits, Box::new(Expr::Load(index.clone())));
    let Expr::Unary(Unary::BitsOfInteger, sum) = &**sum else { return None };
    let step = operands(sum, Binary::Add).filter(|(left, _)| **left == now)?.1;
    let limit = match operands(condition, Binary::Compare(Comparison::AtMost)) {
        Some((left, limit)) => Some(limit).filter(|_| *left == now)?,
        None => {
            let ahead =
                operands(condition, Binary::Compare(Comparison::AtLeast)).filter(|(_, zero)| zero.raw() == Some(0))?.0;
            // The new test leaves the step out.
            let sign = Some(Expr::Unary(Unary::Sign, Box::new(step.clone()))).filter(|_| !step.any(has_effect))?;
            let distance = operands(ahead, Binary::Multiply).filter(|(_, right)| **right == sign)?.0;
            operands(distance, Binary::Subtract).filter(|(_, right)| **right == now)?.0
        }
    };
    // Other students may change what is in the window.
    let is_plain = matches!(index, Place { index: None, shape: Shape::Word, .. }) && index.space != Space::Window;
    let ((least, _), (smallest, largest), (lowest, most)) = (ranges.of(from)?, ranges.of(step)?, ranges.of(limit)?);
    let goes_on = Expr::Binary(Binary::Compare(Comparison::AtMost), Box::new(now), Box::new(limit.clone()));
    // The bounds do not hold for the test itself, so it must not count on them.
    let is_plain = is_plain && ![step, limit].iter().any(|part| part.any(|expr| expr.place() == Some(index)));
    let rises =
        least >= 0 && smallest > 0 && lowest >= -LARGEST && most >= least && most.checked_add(largest)? <= LARGEST;
    (is_plain && rises && increased == index && condition == repeated && !sum.assigns() && !condition.assigns())
        .then_some((index, (least, most), goes_on))
}

/// `steps` are those of a counter, without its last test.
fn fill(steps: &[Step], goes_on: &Expr) -> Option<Fill> {
    let mut stores =
        steps.iter().skip(2).chain(&steps[..1]).filter(|step| !matches!(step.action, Action::Label(_))).map(|step| {
            match &step.action {
                Action::Evaluate(Expr::Store(place, value)) => Some((place, &**value)),
                _ => None,
            }
        });
    let ((place, value), (_, sum), (index, from)) = (stores.next()??, stores.next()??, stores.next()??);
    let (now, limit) = operands(goes_on, Binary::Compare(Comparison::AtMost))?;
    let (&Expr::Bits(bits), &Expr::Bits(from @ 1..), &Expr::Integer(limit), Expr::Unary(_, sum)) =
        (value, from, limit, sum)
    else {
        return None;
    };
    let is_run = place.index.as_ref().is_some_and(|(element, count)| **element == *now && limit <= (*count).into());
    let is_plain = place.shape == Shape::Word && place.space != Space::Local && limit - from >= SHORTEST_FILL;
    let first = Ranges::address(place);
    (is_run && is_plain && stores.next().is_none() && *operands(sum, Binary::Add)?.1 == Expr::Integer(1)).then(|| {
        Fill {
            cells: first + from as usize - 1..first + limit as usize,
            bits,
            skip: Expr::Store(index.clone(), Box::new(Expr::Bits(limit))),
        }
    })
}

fn operands(expr: &Expr, wanted: Binary) -> Option<(&Expr, &Expr)> {
    match expr {
        Expr::Binary(operator, left, right) if *operator == wanted => Some((left, right)),
        _ => None,
    }
}

/// Works from the inner loops outward. Where only its inner loops make a loop long, they look as they start.
fn place_watches(steps: &[Step], counters: &mut BTreeMap<usize, Counter>) {
    // The most steps that each loop runs unwatched, until a loop around it takes them over.
    let mut costs = BTreeMap::new();
    for head in counters.keys().copied().rev().collect::<Vec<_>>() {
        let Counter { increase, bounds: (least, most), .. } = counters[&head];
        let inner: Vec<(usize, i64)> = costs.extract_if(head..increase, |_, _| true).collect();
        let cost = |more: i64| ((increase - head) as i64 + more).saturating_mul(most - least + 1);
        let (alone, in_all) = (cost(0), cost(inner.iter().map(|(_, cost)| cost).sum()));
        if alone > MOST_UNWATCHED || steps[head..increase].iter().any(|step| matches!(step.action, Action::Perform(..)))
        {
            continue;
        }
        let starts = inner.iter().filter(|_| in_all > MOST_UNWATCHED).map(|&(inner, _)| (inner, Watch::AtStart));
        for (head, watch) in starts.chain([(head, Watch::Never)]) {
            counters.entry(head).and_modify(|counter| counter.watch = watch);
        }
        costs.insert(head, if in_all > MOST_UNWATCHED { alone } else { in_all });
    }
}
