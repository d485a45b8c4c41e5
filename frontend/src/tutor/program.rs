//! A checked lesson: each unit is a list of steps, with names resolved and the judging states spelled out as branches.
//!
//! Native code and bytecode are both made from it.

use tercet_abi::tutor::calls::Routine;
use tercet_abi::tutor::expression::Expr;
use tercet_abi::tutor::tables::Tables;

use crate::source::Span;

#[derive(Debug)]
pub struct Lesson {
    pub name: String,
    pub tables: Tables,
    /// In the order of the tables' units.
    pub units: Vec<Unit>,
    /// The statement of each of the tables' sites.
    pub spans: Vec<Span>,
    pub jumpouts: Vec<Jumpout>,
}

/// A `jumpout` whose target is written out.
#[derive(Debug)]
pub struct Jumpout {
    pub lesson: String,
    pub unit: Option<String>,
    pub span: Span,
}

#[derive(Debug, Default)]
pub struct Unit {
    /// Control cannot run past the last.
    pub steps: Vec<Step>,
    /// How many labels it has.
    pub labels: u32,
    /// Whether its frame of local variables outlasts its code, or is another unit's too, as across an `entry`.
    pub shares_locals: bool,
}

/// Numbered within its unit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Label(pub u32);

#[derive(Clone, Debug)]
pub struct Step {
    pub site: u32,
    pub action: Action,
}

#[derive(Clone, Debug)]
pub enum Action {
    Evaluate(Expr),
    Perform(Routine, Vec<Operand>),
    Label(Label),
    Jump(Label),
    /// Jumps if the integer's truth, which is its being negative, is `when`.
    Branch {
        condition: Expr,
        when: bool,
        target: Label,
    },
    /// A negative integer takes the first label, 0 the second, and so on up to the last.
    Select(Expr, Vec<Label>),
    /// Jumps if the judging status has all bits of `all`, and no bit of `none`.
    OnStatus {
        all: u8,
        none: u8,
        target: Label,
    },
    /// Calls a unit that never judges.
    Call(u32),
    /// Carries on at a point. The start of unit `u` is point `u`.
    Goto(u32),
    Return,
    /// Returns to the call at this depth, unless that is the present one or deeper.
    Exit(Expr),
    /// The runtime may take the unit up here.
    Point(u32),
}

#[derive(Clone, Debug)]
pub enum Operand {
    Value(Expr),
    /// A position on the coarse grid, which gives two operands: its x and its y.
    Coarse(Expr),
}

impl Step {
    /// One for itself, and one for each operand and operator.
    pub fn size(&self) -> usize {
        let mut size = 1;
        self.action.walk(&mut |_| size += 1);
        size
    }
}

impl Unit {
    pub fn size(&self) -> usize {
        self.steps.iter().map(Step::size).sum()
    }

    pub fn label(&mut self) -> Label {
        self.labels += 1;
        Label(self.labels - 1)
    }

    /// The points within it. Its start is not among them.
    pub fn points(&self) -> impl Iterator<Item = u32> {
        self.steps.iter().filter_map(|step| if let Action::Point(point) = step.action { Some(point) } else { None })
    }

    /// The step at which each label stands.
    pub fn label_places(&self) -> Vec<usize> {
        let mut places = vec![0; self.labels as usize];
        for (at, step) in self.steps.iter().enumerate() {
            if let Action::Label(Label(label)) = step.action {
                places[label as usize] = at;
            }
        }
        places
    }
}

impl Action {
    pub fn targets(&self) -> &[Label] {
        match self {
            Action::Jump(target) | Action::Branch { target, .. } | Action::OnStatus { target, .. } => {
                std::slice::from_ref(target)
            }
            Action::Select(_, targets) => targets,
            _ => &[],
        }
    }

    pub fn targets_mut(&mut self) -> &mut [Label] {
        match self {
            Action::Jump(target) | Action::Branch { target, .. } | Action::OnStatus { target, .. } => {
                std::slice::from_mut(target)
            }
            Action::Select(_, targets) => targets,
            _ => &mut [],
        }
    }

    /// Visits every expression in it, and all within those.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        match self {
            Action::Evaluate(expr)
            | Action::Branch { condition: expr, .. }
            | Action::Select(expr, _)
            | Action::Exit(expr) => expr.walk(visit),
            Action::Perform(_, operands) => {
                operands.iter().for_each(|(Operand::Value(expr) | Operand::Coarse(expr))| expr.walk(visit))
            }
            _ => {}
        }
    }
}

impl From<Expr> for Operand {
    fn from(expr: Expr) -> Operand {
        Operand::Value(expr)
    }
}
