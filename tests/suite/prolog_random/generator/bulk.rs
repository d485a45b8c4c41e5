//! Things so large that the compiler treats them in other ways. A program has at most one, as they take long to compile.

use std::fmt::Write;

use fastrand::Rng;

use super::{Generator, Use};

const SPIN: &str = "
spin(0, A, _, _, _, _, _, _, H, g(A, H)).
spin(N, A, B, C, D, E, F, G, H, R) :- N > 0, M is N - 1, spin(M, B, C, D, E, F, G, H, A, R).
spin(N, A, B, C, D, E, F, G, H, R) :- N > 1, M is N - 1, spin(M, B, A, C, D, E, F, G, H, R).
";
const NEST: &str = "
nest(0, G, X, Y) :- call(G, X, Y).
nest(N, G, X, Y) :- N > 0, M is N - 1, ( nest(M, call(G), X, Y) ; nest(M, twice(G), X, Y) ).
";

#[derive(Clone, Copy, PartialEq)]
pub enum Bulk {
    ManyArguments,
    ManyClauses,
    ManyVariables,
    /// A predicate that calls itself with ever other arguments ground.
    ManyModes,
    /// One that calls itself with ever other closures.
    ManyClosures,
    LongBody,
    LongList,
    WideTerm,
    DeepTerm,
    /// Facts that are kept as data, with a rule among them.
    Table,
    /// Code that is never run, of this size, so that the rest is compiled as part of a large or a huge program.
    Padding(usize),
}

impl Bulk {
    pub fn choose(rng: &mut Rng) -> Option<Bulk> {
        use Bulk::*;
        let rare =
            [ManyArguments, ManyClauses, ManyVariables, ManyModes, LongBody, LongList, WideTerm, DeepTerm, Table];
        match rng.usize(..400) {
            place @ 0..36 => Some(rare[place / 4]),
            36 | 37 => Some(ManyClosures),
            40..70 => Some(Padding(rng.usize(3000..25_000))),
            70..76 => Some(Padding(101_000)),
            _ => None,
        }
    }
}

impl Generator {
    /// Whether this is the place for the program's large thing.
    pub(super) fn takes(&mut self, bulk: Bulk) -> bool {
        let takes = self.percent(40) && self.bulk == Some(bulk);
        self.bulk.take_if(|_| takes).is_some()
    }

    pub(super) fn bulky_goal(&mut self) -> Option<String> {
        Some(match self.bulk? {
            Bulk::ManyVariables if self.takes(Bulk::ManyVariables) => {
                let names: Vec<String> = (0..420).map(|number| format!("Many{number}")).collect();
                let groups: Vec<String> = names.chunks(60).map(|group| format!("w({})", group.join(", "))).collect();
                let first = groups.iter().map(|group| format!("arg(1, {group}, {})", self.term(0))).collect::<Vec<_>>();
                let last =
                    groups.iter().map(|group| format!("{} = {group}", self.fresh(Use::Term))).collect::<Vec<_>>();
                format!("{}, {}, {}", first.join(", "), self.goal(1), last.join(", "))
            }
            Bulk::LongBody if self.takes(Bulk::LongBody) => self.several(130, |this| match this.rng.u8(..30) {
                0 => "!".to_string(),
                1 => format!("({} -> true ; true)", this.test()),
                _ => format!("{} = {}", this.private(), this.term(1)),
            }),
            Bulk::LongList if self.takes(Bulk::LongList) => {
                let length = [110, 520][self.rng.usize(..2)];
                self.matched(|this| format!("[{}]", this.several(length, Self::leaf)))
            }
            Bulk::WideTerm if self.takes(Bulk::WideTerm) => {
                let width = [70, 210][self.rng.usize(..2)];
                self.matched(|this| format!("w({}, f({}))", this.several(width, Self::leaf), this.subject()))
            }
            Bulk::DeepTerm if self.takes(Bulk::DeepTerm) => {
                self.matched(|this| (0..30).fold(this.subject(), |inner, _| format!("g({inner}, {})", this.leaf())))
            }
            Bulk::ManyModes if self.percent(15) => {
                let args = self.several(8, |this| if this.percent(50) { this.ground_term(1) } else { this.subject() });
                format!("spin(2, {args}, {})", self.result())
            }
            Bulk::ManyClosures if self.percent(20) => format!("nest(2, pair(aa), {}, {})", self.term(1), self.result()),
            Bulk::Table if self.percent(15) => {
                let (key, before) = self.small_number(200);
                format!("{before}row({key}, {})", self.result())
            }
            _ => return None,
        })
    }

    fn leaf(&mut self) -> String {
        if self.percent(10) { self.subject() } else { self.ground_term(0) }
    }

    /// Builds a term, and mostly unifies a copy of that with the same text again.
    fn matched(&mut self, make: impl FnOnce(&mut Self) -> String) -> String {
        let (term, built) = (make(self), self.fresh(Use::Term));
        match self.rng.u8(..3) {
            0 => format!("{built} = {term}"),
            _ => format!("copy_term({term}, {built}), ({built} = {term} -> true ; {})", self.goal(0)),
        }
    }

    /// The predicates that the large thing needs.
    pub(super) fn padding(&mut self) -> String {
        let mut text = String::new();
        match self.bulk {
            Some(Bulk::Table) => {
                for key in 0..210 {
                    self.variables.clear();
                    let (key, value) = (key % 200, self.term(1));
                    _ = writeln!(text, "row({key}, {value}).");
                }
                text += if self.percent(70) { "row(K, odd) :- K mod 2 =:= 1.\nrow(0, last).\n" } else { "" };
            }
            Some(Bulk::ManyModes) => text += SPIN,
            Some(Bulk::ManyClosures) => text += NEST,
            Some(Bulk::Padding(size)) => {
                // The compiler counts what follows `fail`, and makes no code for it.
                let clause = format!("padding(X) :- write(w({})).\n", ["X"; 190].join(","));
                text = clause.repeat(size / 190) + ":- initialization((true ; fail, padding(_))).\n";
            }
            _ => {}
        }
        text
    }
}
