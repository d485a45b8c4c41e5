//! Constraints over integers: domains, propagators and search. It knows nothing of Prolog's terms.
//!
//! ```
//! use tercet_solver::{Constraint, Linear, Relation, Search, Solver, Strategy};
//!
//! // 3x + 5y = 22
//! let mut solver = Solver::new(|| false);
//! let (x, y) = (solver.variable(0, 9), solver.variable(0, 9));
//! let linear = Linear { terms: vec![(3, x), (5, y)], relation: Relation::Equal, constant: 22 };
//! solver.post(Constraint::Linear(linear))?;
//! Search::new(vec![x, y], Strategy::default()).next(&mut solver)?;
//! assert_eq!((solver.value(x), solver.value(y)), (Some(4), Some(2)));
//! # Ok::<(), tercet_solver::Stop>(())
//! ```
//!
//! Each layer uses only those before it: `store` keeps the domains and the trail, `network` wakes constraints when
//! domains change, `propagators` holds the constraints, and `solver` and `search` are what callers see.
//!
//! The order of solutions under first-fail labelling depends on which values propagation removes. So a propagator
//! removes what SWI-Prolog is seen to remove, even where it could do more.

#![forbid(unsafe_code)]

mod model;
mod network;
mod propagators;
mod ranges;
mod ring;
mod search;
mod solver;
mod store;
mod watch;

pub use model::{
    COEFFICIENT_LIMIT, Connective, Constraint, INF, LIMIT, Linear, Operation, Pair, Range, Relation, SUP, Stop, Task,
    Var,
};
pub use ranges::normalize;
pub use search::{Branching, Objective, Order, Search, Selection, Strategy};
pub use solver::{Mark, Solver};
