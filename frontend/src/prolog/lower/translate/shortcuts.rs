//! The usual cases of some built-ins, written as goals that have inline code. Any other case calls the built-in.
//!
//! ```text
//! succ(X, Y)      (   integer(X), var(Y), X >= 0 -> Y is X + 1
//!                 ;   integer(Y), var(X), Y >= 1 -> X is Y - 1
//!                 ;   the built-in succ(X, Y)
//!                 )
//! ```
//!
//! A guard must have no effect, and must let through only cases in which its goals do just what the built-in does,
//! errors included. Nothing more is needed: the generator knows all about the goals that a shortcut is made of.

use super::Translator;
use crate::prolog::{program::Term, tuning};

/// A test of `system` that only the compiler knows: for a compound term that has an argument.
pub const HAS_ARGUMENTS: &str = "$has_arguments";

impl Translator<'_> {
    /// Clause bodies to try in turn. Each cuts once it knows that the case is its own.
    pub(super) fn shortcuts(&self, name: &str, args: &[Term]) -> Vec<Term> {
        let test = |name, term: &Term| Term::system(name, [term.clone()]);
        match (name, args) {
            ("succ", [before, after]) => {
                let step = |known: &Term, least, sign, unknown: &Term| {
                    let guard = [
                        test("integer", known),
                        // If it were bound, the built-in might have an error to raise about it.
                        test("var", unknown),
                        Term::system(">=", [known.clone(), Term::Int(least)]),
                    ];
                    case(guard, Term::system("is", [unknown.clone(), Term::make(sign, [known.clone(), Term::Int(1)])]))
                };
                vec![step(before, 0, "+", after), step(after, 1, "-", before)]
            }
            ("=..", [term, list]) => {
                let (elements, end) = list.elements();
                // The arity must be known now.
                if !end.is("[]") || !(2..=tuning::WIDEST_UNIV + 1).contains(&elements.len()) {
                    return Vec::new();
                }
                let (name, args) = (elements[0], &elements[1..]);
                let mut goals =
                    vec![Term::system("functor", [term.clone(), name.clone(), Term::Int(args.len() as i64)])];
                goals.extend(
                    (1..).zip(args).map(|(at, &arg)| Term::system("arg", [Term::Int(at), term.clone(), arg.clone()])),
                );
                let apart = Term::conjunction(self.joined(goals));
                if self.program.dialect.has_marked_terms() {
                    // `f()` is an error, which must be the built-in's own.
                    let is_made = [test("var", term), test("atom", name)];
                    return vec![case([test(HAS_ARGUMENTS, term)], apart.clone()), case(is_made, apart)];
                }
                // The same goals take a term apart and make one.
                vec![case([test("nonvar", term)], apart.clone()), case([test("atom", name)], apart)]
            }
            _ => Vec::new(),
        }
    }
}

fn case<const N: usize>(guard: [Term; N], then: Term) -> Term {
    Term::conjunction(guard.into_iter().chain([Term::atom("!"), then]))
}
