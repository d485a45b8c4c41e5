//! The syntax tree. Only parentheses nest, so a long line makes a long list and not a deep tree.

use std::fmt;

use tercet_abi::alice::memory::{ROW, row_name};

use crate::source::{FileId, Span};

/// One program as it was read.
#[derive(Debug)]
pub struct File {
    pub id: FileId,
    pub name: String,
    /// What a call order names it by, or 0 if nothing calls it.
    pub number: u32,
    /// In order of number.
    pub lines: Vec<Line>,
    /// The place of each `EXEQ` line, and the file that it names.
    pub calls: Vec<(usize, FileId)>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Line {
    pub number: u32,
    /// From the number to the end of the order.
    pub span: Span,
    pub statement: Statement,
}

/// What the report calls a language order.
#[derive(Clone, Debug, PartialEq)]
pub enum Statement {
    /// A bare number, or `REM`.
    Nothing,
    Assign(Variable, Expr),
    Goto(Number),
    If(Expr, Number),
    While(Expr),
    EndWhile,
    End,
    Exeq(Text),
    FindOrder(Expr),
    PrintText {
        text: Text,
        new_line: bool,
    },
    Print {
        form: Form,
        values: Vec<Expr>,
        new_line: bool,
    },
    Input {
        form: Form,
        variables: Vec<Variable>,
    },
    /// A line that does not parse. It is an error only if no later line has its number.
    Broken(Box<Broken>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Broken {
    pub fault: Fault,
    pub span: Span,
    /// Whether it begins as a `WHILE` or an `ENDWHILE`, so that its partner is not blamed too.
    pub opens_loop: bool,
    pub closes_loop: bool,
}

/// What can be wrong with the form of a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    NoLineNumber,
    LineNumberTooLarge,
    LineTooLong,
    NestedTooDeep,
    UnknownOrder,
    StrayCharacter(char),
    UnclosedText,
    Parentheses,
    Expected(Wanted),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wanted {
    Order,
    Operand,
    Variable,
    Operator,
    OperatorOrThen,
    Equals,
    LineNumber,
    EndOfLine,
}

/// How a word is printed or read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Bits,
    Number,
    Text,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Text {
    /// As typed.
    pub text: String,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Number {
    /// The lowest 64 bits.
    pub low: u64,
    /// Whether there are more.
    pub huge: bool,
    pub span: Span,
}

impl Number {
    /// The value, if it is at most `limit`.
    pub fn up_to(self, limit: u32) -> Option<u32> {
        u32::try_from(self.low).ok().filter(|&value| value <= limit && !self.huge)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Variable {
    /// 0 for `REG`, 1 for A, and so on.
    pub row: u32,
    pub index: Option<Box<Expr>>,
}

/// Where a variable is.
#[derive(Clone, Copy)]
pub enum Place<'a> {
    Fixed(u32),
    /// The address of a row, and an index into it.
    Computed(u32, &'a Expr),
}

impl Variable {
    /// Needs a checked tree, in which a number alone as an index is below [`ROW`].
    pub fn place(&self) -> Place<'_> {
        let base = self.row * ROW;
        match self.index.as_deref() {
            None => Place::Fixed(base),
            Some(Expr::Number(index)) => Place::Fixed(base + index.low as u32),
            Some(index) => Place::Computed(base, index),
        }
    }

    /// The address, if it is fixed.
    pub fn address(&self) -> Option<u32> {
        if let Place::Fixed(address) = self.place() { Some(address) } else { None }
    }

    /// Visits this variable, and each in its index.
    fn walk<'a>(&'a self, written: bool, visit: &mut impl FnMut(Part<'a>)) {
        visit(Part::Variable { variable: self, written });
        if let Some(index) = self.index.as_deref().filter(|index| !matches!(index, Expr::Number(_))) {
            index.walk(visit);
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Expr {
    Number(Number),
    Variable(Variable),
    /// The operators as written: the last is applied first.
    Monadic(Vec<Monadic>, Box<Expr>),
    /// Worked out from the left. With no operators it is a number in parentheses, which is cut even as an index.
    Chain(Box<Expr>, Vec<(Dyadic, Expr)>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Monadic {
    Not,
    Shift,
    ShiftLeft,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dyadic {
    And,
    Or,
    Nor,
    Nand,
    Equi,
    Nonequi,
    Excl,
    Incl,
    Add,
    Sub,
    Mult,
    Div,
}

/// What a walk over a statement meets.
#[derive(Clone, Copy)]
pub enum Part<'a> {
    Variable {
        variable: &'a Variable,
        written: bool,
    },
    /// One that is cut to the word length, which a number alone as an index is not.
    Number(Number),
    /// With its right operand.
    Operator(Dyadic, &'a Expr),
}

impl Expr {
    /// The address, if this is just a variable with a fixed one.
    pub fn address(&self) -> Option<u32> {
        if let Expr::Variable(variable) = self { variable.address() } else { None }
    }

    pub fn in_parentheses(self) -> Expr {
        match self {
            Expr::Number(_) => Expr::Chain(Box::new(self), Vec::new()),
            other => other,
        }
    }

    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(Part<'a>)) {
        match self {
            Expr::Number(number) => visit(Part::Number(*number)),
            Expr::Variable(variable) => variable.walk(false, visit),
            Expr::Monadic(_, operand) => operand.walk(visit),
            Expr::Chain(first, rest) => {
                first.walk(visit);
                for (operator, operand) in rest {
                    visit(Part::Operator(*operator, operand));
                    operand.walk(visit);
                }
            }
        }
    }
}

impl Statement {
    /// Visits every variable, number and dyadic operator.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(Part<'a>)) {
        match self {
            Statement::Assign(variable, value) => {
                variable.walk(true, visit);
                value.walk(visit);
            }
            Statement::If(value, _) | Statement::While(value) | Statement::FindOrder(value) => value.walk(visit),
            Statement::Print { values, .. } => values.iter().for_each(|value| value.walk(visit)),
            Statement::Input { variables, .. } => variables.iter().for_each(|variable| variable.walk(true, visit)),
            Statement::Nothing
            | Statement::Goto(_)
            | Statement::EndWhile
            | Statement::End
            | Statement::Exeq(_)
            | Statement::PrintText { .. }
            | Statement::Broken(_) => {}
        }
    }
}

/// What `--emit=ast` shows: each node in parentheses, its kind first.
impl fmt::Display for Statement {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let comma = |new_line: bool| if new_line { "" } else { " ," };
        match self {
            Statement::Nothing => write!(f, "(nothing)"),
            Statement::Assign(variable, value) => write!(f, "(assign {variable} {value})"),
            Statement::Goto(target) => write!(f, "(goto {})", target.low),
            Statement::If(condition, target) => write!(f, "(if {condition} {})", target.low),
            Statement::While(condition) => write!(f, "(while {condition})"),
            Statement::EndWhile => write!(f, "(endwhile)"),
            Statement::End => write!(f, "(end)"),
            Statement::Exeq(name) => write!(f, "(exeq {:?})", name.text),
            Statement::FindOrder(word) => write!(f, "(findorder {word})"),
            Statement::PrintText { text, new_line } => write!(f, "(print {:?}{})", text.text, comma(*new_line)),
            Statement::Print { form, values, new_line } => {
                write!(f, "(print {} {}{})", label(form), list(values), comma(*new_line))
            }
            Statement::Input { form, variables } => write!(f, "(input {} {})", label(form), list(variables)),
            Statement::Broken(_) => write!(f, "(broken)"),
        }
    }
}

impl fmt::Display for Expr {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Expr::Number(number) => write!(f, "{}", number.low),
            Expr::Variable(variable) => write!(f, "{variable}"),
            Expr::Monadic(operators, operand) => {
                operators.iter().try_for_each(|operator| write!(f, "({} ", label(operator)))?;
                write!(f, "{operand}{}", ")".repeat(operators.len()))
            }
            Expr::Chain(first, rest) => {
                rest.iter().rev().try_for_each(|(operator, _)| write!(f, "({} ", label(operator)))?;
                write!(f, "{first}")?;
                rest.iter().try_for_each(|(_, operand)| write!(f, " {operand})"))
            }
        }
    }
}

impl fmt::Display for Variable {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let name = row_name(self.row).unwrap_or_default();
        match &self.index {
            None => write!(f, "{name}"),
            Some(index) => write!(f, "(index {name} {index})"),
        }
    }
}

fn label(variant: &impl fmt::Debug) -> String {
    format!("{variant:?}").to_lowercase()
}

fn list(items: &[impl fmt::Display]) -> String {
    items.iter().map(ToString::to_string).collect::<Vec<_>>().join(" ")
}
