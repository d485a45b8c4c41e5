//! Spells out the judging states as branches, after the templates of the thesis's appendix D.
//!
//! In a regular state control falls from statement to statement. The judging state hops along a chain that links the
//! judging commands and joins, and the search state along one that links only the joins. Both chains stop at `arrow`,
//! `endarrow` and the unit's end. So nothing is scanned at run time, and a unit that never judges has no test at all.

use tercet_abi::tutor::calls::Routine;
use tercet_abi::tutor::expression::Expr;
use tercet_abi::tutor::memory::TYPES;
use tercet_abi::tutor::status;
use tercet_abi::tutor::tables::Tables;

use crate::tutor::program::{Action, Label, Operand, Step, Unit};

/// What a statement does in the judging states.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Regular,
    /// A `judge` that may go back to the judging state.
    Resume,
    Judging,
    Or,
    /// The last step of this and the next is a routine that takes a point as one more operand.
    Specs,
    Arrow,
    Endarrow,
    Join,
}

#[derive(Debug)]
pub struct Statement {
    pub role: Role,
    pub site: u32,
    pub steps: Vec<Step>,
}

/// A unit whose steps hold only what its statements do in their own states.
#[derive(Debug, Default)]
pub struct Draft {
    pub statements: Vec<Statement>,
    pub unit: Unit,
    /// The site of its first line.
    pub site: u32,
    /// Whether an `entry` follows, into which it runs on.
    pub runs_on: bool,
    pub local_words: u32,
    /// Takes the arguments when the unit is joined in a state that skips its first line.
    pub reception: Vec<Step>,
}

/// Fills in the tables' points, and which units judge.
pub fn expand(drafts: Vec<Draft>, tables: &mut Tables, joins_iarrow: bool) -> Vec<Unit> {
    let judges = find_judges(&drafts);
    tables.units.iter_mut().zip(&judges).for_each(|(unit, &judges)| unit.judges = judges);
    tables.points = (0..drafts.len() as u32).collect();
    let expand = |(number, Draft { statements, mut unit, site, runs_on, reception, .. }): (u32, Draft)| {
        let (judging, searching) = (unit.label(), unit.label());
        let points = &mut tables.points;
        let mut expander =
            Expander { unit, number, judges: &judges, points, site, judging, searching, shared: Vec::new() };
        expander.receive(reception);
        expander.dispatch();
        statements.into_iter().for_each(|statement| expander.statement(statement, joins_iarrow));
        expander.finish(runs_on)
    };
    (0..).zip(drafts).map(expand).collect()
}

/// A unit judges if it has a statement with a role, or leads to a unit that judges.
fn find_judges(drafts: &[Draft]) -> Vec<bool> {
    let mut callers = vec![Vec::new(); drafts.len()];
    let mut found = Vec::new();
    for (number, draft) in drafts.iter().enumerate() {
        for step in draft.statements.iter().flat_map(|statement| &statement.steps) {
            if let Action::Call(callee) | Action::Goto(callee) = step.action {
                callers[callee as usize].push(number);
            }
        }
        if draft.runs_on {
            callers[number + 1].push(number);
        }
        found.extend(draft.statements.iter().any(|statement| statement.role != Role::Regular).then_some(number));
    }
    let mut judges = vec![false; drafts.len()];
    while let Some(unit) = found.pop() {
        judges[unit] = true;
        found.append(&mut callers[unit]);
    }
    judges
}

struct Expander<'a> {
    unit: Unit,
    number: u32,
    judges: &'a [bool],
    points: &'a mut Vec<u32>,
    site: u32,
    /// The next links of the two chains.
    judging: Label,
    searching: Label,
    /// Where the commands before an `or` go when they match.
    shared: Vec<Label>,
}

impl Expander<'_> {
    fn push(&mut self, action: Action) {
        self.unit.steps.push(Step { site: self.site, action });
    }

    fn on_status(&mut self, all: u8, none: u8, target: Label) {
        self.push(Action::OnStatus { all, none, target });
    }

    fn receive(&mut self, reception: Vec<Step>) {
        if self.judges[self.number as usize] && !reception.is_empty() {
            let regular = self.unit.label();
            self.on_status(0, status::SKIPPING, regular);
            self.unit.steps.extend(reception);
            self.push(Action::Label(regular));
        }
    }

    /// Gets back on a chain, if the state is one that skips.
    fn dispatch(&mut self) {
        if self.judges[self.number as usize] {
            self.on_status(status::SKIPPING, status::OK, self.judging);
            self.on_status(status::SKIPPING, 0, self.searching);
        }
    }

    fn link_judging(&mut self) {
        self.push(Action::Label(self.judging));
        self.judging = self.unit.label();
    }

    fn link_searching(&mut self) {
        self.push(Action::Label(self.searching));
        self.searching = self.unit.label();
    }

    fn end_state(&mut self) {
        self.push(Action::Perform(Routine::end_state, Vec::new()));
    }

    /// Gives the routine of the last step a new point, and gives the step that is to mark it.
    fn add_point(&mut self) -> Action {
        let point = self.points.len() as u32;
        self.points.push(self.number);
        if let Some(Step { action: Action::Perform(_, operands), .. }) = self.unit.steps.last_mut() {
            operands.push(Operand::Value(Expr::Integer(point.into())));
        }
        Action::Point(point)
    }

    /// Marks the place after the last step, which takes it as its point.
    fn come_back_here(&mut self) {
        let point = self.add_point();
        self.push(point);
    }

    fn statement(&mut self, Statement { role, site, steps }: Statement, joins_iarrow: bool) {
        self.site = site;
        match role {
            Role::Regular => self.steps(steps, false),
            Role::Resume => {
                self.steps(steps, false);
                self.dispatch();
            }
            Role::Join => {
                self.link_judging();
                self.link_searching();
                self.steps(steps, true);
                self.dispatch();
            }
            Role::Or => {
                let reply = self.unit.label();
                self.shared.push(reply);
                self.push(Action::Jump(reply));
                self.link_judging();
                self.steps(steps, false);
                self.push(Action::Jump(self.judging));
            }
            Role::Judging | Role::Specs => self.judging_command(role, steps),
            Role::Arrow | Role::Endarrow => {
                self.place_shared();
                self.on_status(0, status::ALL, self.searching);
                self.link_judging();
                self.end_state();
                self.link_searching();
                self.steps(steps, false);
                if role == Role::Arrow {
                    self.after_arrow(joins_iarrow);
                }
            }
        }
    }

    fn judging_command(&mut self, role: Role, steps: Vec<Step>) {
        let reply = self.unit.label();
        self.on_status(0, status::ALL, reply);
        self.end_state();
        self.link_judging();
        self.steps(steps, false);
        if role == Role::Specs {
            let point = self.add_point();
            self.push(Action::Jump(self.judging));
            self.push(point);
        } else {
            self.on_status(status::SKIPPING, 0, self.judging);
        }
        self.push(Action::Label(reply));
        self.place_shared();
    }

    fn place_shared(&mut self) {
        std::mem::take(&mut self.shared).into_iter().for_each(|label| self.push(Action::Label(label)));
    }

    fn after_arrow(&mut self, joins_iarrow: bool) {
        self.come_back_here();
        if joins_iarrow {
            self.push(Action::Perform(Routine::join_iarrow, Vec::new()));
            self.come_back_here();
        }
        self.dispatch();
    }

    /// A join's steps run in every state. A `do` stops as soon as its unit comes back in a state that skips.
    fn steps(&mut self, steps: Vec<Step>, is_join: bool) {
        for step in steps {
            match step.action {
                Action::Call(callee) if self.judges[callee as usize] => {
                    self.push(Action::Perform(Routine::call_unit, vec![Operand::Value(Expr::Integer(callee.into()))]));
                    self.come_back_here();
                    if !is_join {
                        self.dispatch();
                    }
                }
                Action::Call(_) if is_join => {
                    let after = self.unit.label();
                    self.on_status(status::SKIPPING, 0, after);
                    self.unit.steps.push(step);
                    self.push(Action::Label(after));
                }
                _ => self.unit.steps.push(step),
            }
        }
    }

    fn finish(mut self, runs_on: bool) -> Unit {
        let next = self.number + 1;
        self.place_shared();
        if runs_on && !self.judges[next as usize] {
            self.push(Action::Goto(next));
        }
        self.link_judging();
        self.link_searching();
        if runs_on && self.judges[next as usize] {
            // In a state that skips, too, the entry must not take this unit's arguments for its own.
            self.push(Action::Evaluate(Expr::SetSlot(TYPES, Box::new(Expr::Bits(0)))));
            self.push(Action::Goto(next));
        } else {
            self.push(Action::Return);
        }
        self.unit
    }
}
