//! A cyclic term as a finite one that can be written: after `X = f(X)`, `g(X)` is `@(g(S), [S = f(S)])`.

use rustc_hash::FxHashMap;

use crate::{
    cell::{Cell, EQUATION, Term},
    error::Result,
    machine::Machine,
};

impl Machine {
    /// With `numbers`, the new variables are `'$VAR'(-1)` and so on.
    #[cold]
    pub(super) fn cut_cycles(&mut self, term: Cell, numbers: bool) -> Result<Cell> {
        // What stands for each compound term. One that is still being copied has nothing, until it is met again.
        let mut copies: FxHashMap<Cell, Cell> = FxHashMap::default();
        let (mut steps, mut done, mut equations) = (vec![(term, None)], Vec::new(), Vec::new());
        while let Some((term, entry)) = steps.pop() {
            self.ensure(8 + term.argument_count())?;
            let copy = match (copies.get(&term).copied(), entry) {
                _ if !term.is_compound() => term,
                (None, _) => {
                    steps.push((term, Some(copies.len())));
                    steps.extend((0..term.argument_count()).rev().map(|index| (term.arg(index), None)));
                    copies.insert(term, Cell::NONE);
                    continue;
                }
                (Some(Cell::NONE), None) => self.fresh(),
                (Some(known), None) => known,
                (Some(variable), Some(entry)) => {
                    let arguments = done.split_off(done.len() - term.argument_count());
                    let copy = self.compound(term.principal(), &arguments);
                    if variable == Cell::NONE {
                        copy
                    } else {
                        equations.push((entry, self.compound(EQUATION, &[variable, copy])));
                        variable
                    }
                }
            };
            copies.entry(term).and_modify(|known| *known = copy);
            done.push(copy);
        }
        let mut ordered = vec![Cell::NONE; copies.len()];
        equations.into_iter().for_each(|(entry, equation)| ordered[entry] = equation);
        ordered.retain(|&equation| equation != Cell::NONE);
        self.ensure(2 * ordered.len())?;
        for (equation, number) in ordered.iter().zip(1..).filter(|_| numbers) {
            let name = self.structure("$VAR", &[Cell::int(-number)]);
            self.bind(equation.arg(0), name);
        }
        let equations = self.list(&ordered)?;
        Ok(self.structure("@", &[done[0], equations]))
    }
}
