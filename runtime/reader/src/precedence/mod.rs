//! Turns a flat run of names and terms into one term, by the priorities of the operators (clause 6.3.4 of the
//! standard). The grammar's actions are the methods of [`Resolver`].

mod eager;

use std::{borrow::Cow, ops::Range};

use crate::characters::starts_name;
use crate::error::{Problem, SyntaxError};
use crate::operators::{ARGUMENT_PRIORITY, MAX_PRIORITY, Operator, Roles};
use crate::syntax::Syntax;
use crate::terms::Mark;
use crate::tree::{Node, NodeId, Number, Parsed, USUAL_SIZE};

/// The most arguments that a term can have.
const MAX_ARITY: usize = (1 << 24) - 1;

/// How many operators in a row are looked at to tell which of them are atoms.
const LOOKAHEAD: usize = 8;

/// Where a run stands, which limits its priority.
#[derive(Clone, Copy, PartialEq)]
pub enum Place {
    /// A whole clause, or the inside of parentheses or curly brackets.
    Alone,
    Argument,
    Element,
}

enum Item<'t> {
    Name(Cow<'t, str>, Roles),
    /// `,` or `|`, which can only be infix operators.
    Separator(&'static str, Roles),
    Number(Number),
    Term(NodeId),
}

/// A prefix or infix operator that waits for its right operand.
struct Waiting<'t> {
    name: Cow<'t, str>,
    operator: Operator,
    left: Option<NodeId>,
}

/// A term and its priority.
#[derive(Clone, Copy)]
struct Operand(NodeId, u16);

pub struct Resolver<'t> {
    pub tree: Parsed<'t>,
    text: &'t str,
    syntax: &'t Syntax,
    /// The items of all unfinished runs, outermost first.
    items: Vec<(Item<'t>, Range<usize>)>,
    /// The finished arguments and elements of all unfinished terms.
    arguments: Vec<NodeId>,
    waiting: Vec<Waiting<'t>>,
    seen: Seen,
}

/// What the run being resolved, or the clause's body in it, has held so far.
#[derive(Clone, Copy, PartialEq)]
enum Seen {
    /// At most operators.
    Nothing,
    Term,
    /// Since the last plain term, a prefix operator that could as well have been an atom.
    Doubt,
}

impl<'t> Resolver<'t> {
    pub fn new(text: &'t str, syntax: &'t Syntax) -> Resolver<'t> {
        let (items, arguments) = (Vec::with_capacity(USUAL_SIZE), Vec::with_capacity(USUAL_SIZE));
        Resolver { tree: Parsed::new(), text, syntax, items, arguments, waiting: Vec::new(), seen: Seen::Nothing }
    }

    /// Resolves the items from `first` on.
    pub fn resolve(&mut self, first: usize, place: Place) -> Result<NodeId, SyntaxError> {
        let limit = match place {
            Place::Alone => MAX_PRIORITY,
            Place::Argument if !self.syntax.strict => MAX_PRIORITY,
            Place::Argument | Place::Element => ARGUMENT_PRIORITY,
        };
        let mut items = std::mem::take(&mut self.items);
        let term = match self.syntax.dialect.reads_operators_eagerly() {
            true => self.resolve_eagerly(items.drain(first..), if self.syntax.strict { limit } else { MAX_PRIORITY }),
            false => self.resolve_run(items.drain(first..), limit),
        };
        self.items = items;
        term
    }

    fn resolve_run(
        &mut self,
        mut run: std::vec::Drain<(Item<'t>, Range<usize>)>,
        limit: u16,
    ) -> Result<NodeId, SyntaxError> {
        let is_single = run.len() == 1;
        let last = run.as_slice().last().expect("a run has an item").1.clone();
        let mut operand = None;
        self.seen = Seen::Nothing;
        while let Some((item, span)) = run.next() {
            if !matches!(&item, Item::Name(_, roles) | Item::Separator(_, roles) if roles.is_operator()) {
                self.seen = Seen::Term;
            }
            operand = match (operand, item) {
                (None, Item::Term(term)) => Some(Operand(term, 0)),
                (None, Item::Number(number)) => Some(self.leaf(Node::Number(number))),
                (None, Item::Separator(..)) => return Err(Problem::TermExpected.at(span)),
                (None, Item::Name(name, roles)) => match run.as_slice().first().map(|next| &next.0) {
                    Some(Item::Number(number)) if name == "-" => {
                        let negative = self.leaf(Node::Number(number.clone().negated()));
                        run.next();
                        self.seen = Seen::Term;
                        Some(negative)
                    }
                    _ if is_single || !roles.is_operator() => Some(self.leaf(Node::Atom(name))),
                    _ => self.leading_operator(name, roles, run.as_slice(), limit).map_err(|it| it.at(span))?,
                },
                (Some(left), Item::Name(name, roles)) => self.following_operator(left, name, roles, limit, span)?,
                (Some(left), Item::Separator(name, roles)) => {
                    self.following_operator(left, Cow::Borrowed(name), roles, limit, span)?
                }
                (Some(_), Item::Term(_) | Item::Number(_)) => return Err(Problem::OperatorExpected.at(span)),
            };
        }
        let mut operand = operand.ok_or(Problem::OperandMissing.at(last))?;
        while let Some(waiting) = self.waiting.pop() {
            operand = self.apply(waiting, operand);
        }
        Ok(operand.0)
    }

    /// An operator's name stands where an operand is due. Gives an operand if it is to be read as an atom.
    fn leading_operator(
        &mut self,
        name: Cow<'t, str>,
        roles: Roles,
        rest: &[(Item, Range<usize>)],
        limit: u16,
    ) -> Result<Option<Operand>, Problem> {
        let fitting = roles.prefix.filter(|operator| operator.priority <= self.room(limit));
        let next = match rest {
            [(Item::Name(sign, _), _), (number @ Item::Number(_), _), ..] if sign == "-" && fitting.is_some() => {
                Some(number)
            }
            _ => rest.first().map(|next| &next.0),
        };
        let (ends_term, can_be_operand) = match next {
            None | Some(Item::Separator(..)) => (true, false),
            Some(Item::Name(_, next)) => (false, next.infix.is_none() || next.prefix.is_some()),
            Some(Item::Number(_) | Item::Term(_)) => (false, true),
        };
        let is_atom = !self.syntax.strict && self.is_atom(&name, roles, fitting, rest, can_be_operand);
        match fitting {
            _ if is_atom => Ok(Some(self.leaf(Node::Atom(name)))),
            Some(operator) if !ends_term => {
                self.waiting.push(Waiting { name, operator, left: None });
                Ok(None)
            }
            None if roles.prefix.is_some() && can_be_operand => Err(Problem::PriorityClash),
            _ => Err(Problem::OperatorAsOperand),
        }
    }

    /// The standard wants parentheses around any operator that is an operand, but many programs leave them out where
    /// only one reading is possible: `Op = +`, `mod/2`, `-discontiguous`. `fitting` is its role as a prefix operator.
    fn is_atom(
        &mut self,
        name: &str,
        roles: Roles,
        fitting: Option<Operator>,
        rest: &[(Item, Range<usize>)],
        next_can_be_operand: bool,
    ) -> bool {
        if !can_follow_operand(rest, LOOKAHEAD) {
            return false;
        }
        // A clause's body is read as it would be alone.
        let is_right_operand =
            self.waiting.last().is_some_and(|it| it.left.is_some() && it.operator.priority < MAX_PRIORITY);
        let is_word = name.starts_with(starts_name);
        let next = rest.first().map(|next| &next.0);
        if fitting.is_some_and(|operator| can_be_operand(rest, operator.right(), LOOKAHEAD)) {
            // Of two readings the standard's comes first, as in `- - 1`. It has none for `dynamic / - 1`.
            let is_atom = !next_can_be_operand && (is_word || is_right_operand);
            self.seen = if is_atom { self.seen } else { Seen::Doubt };
            return is_atom;
        }
        let is_infix_next = matches!(next, Some(Item::Name(_, next)) if next.infix.is_some());
        let lacks_operand = fitting.is_some() && !matches!(next, Some(Item::Name(..)));
        if is_right_operand && !(lacks_operand && roles.infix.is_none()) || is_word && is_infix_next {
            return true;
        }
        let is_whole_body = rest.is_empty() && self.waiting.last().is_some_and(|it| it.left.is_some());
        // A few forms stay errors, as tests of conformity demand.
        let is_refused = match self.seen {
            // `- = - 1`
            Seen::Doubt => true,
            // `1 = f`, with `f` of type `fx`.
            _ if is_right_operand => fitting.is_some_and(|operator| operator.right() < operator.priority),
            Seen::Term => false,
            Seen::Nothing if is_word || is_whole_body => false,
            // `* = *` and `:- :- c`
            Seen::Nothing => {
                let is_plain = |item: &Item| !matches!(item, Item::Name(_, roles) if roles.is_operator());
                let is_neck = roles.prefix.is_some_and(|operator| operator.priority == MAX_PRIORITY);
                is_neck || !rest.iter().any(|(item, _)| is_plain(item))
            }
        };
        !is_refused
    }

    /// A name follows an operand. Gives the new operand if it is a postfix operator.
    fn following_operator(
        &mut self,
        mut left: Operand,
        name: Cow<'t, str>,
        roles: Roles,
        limit: u16,
        span: Range<usize>,
    ) -> Result<Option<Operand>, SyntaxError> {
        let Some(operator) = roles.infix.or(roles.postfix) else { return Err(Problem::OperatorExpected.at(span)) };
        while let Some(waiting) = self.waiting.pop_if(|waiting| waiting.operator.right() < operator.priority) {
            left = self.apply(waiting, left);
        }
        if left.1 > operator.left() || operator.priority > limit {
            return Err(Problem::PriorityClash.at(span));
        }
        if roles.infix.is_some() {
            if operator.priority == MAX_PRIORITY {
                self.seen = Seen::Nothing;
            }
            self.waiting.push(Waiting { name, operator, left: Some(left.0) });
            return Ok(None);
        }
        Ok(Some(Operand(self.tree.compound(name, &[left.0]), operator.priority)))
    }

    /// The highest priority that the operand now due may have.
    fn room(&self, limit: u16) -> u16 {
        self.waiting.last().map_or(limit, |waiting| waiting.operator.right())
    }

    fn apply(&mut self, waiting: Waiting<'t>, right: Operand) -> Operand {
        let term = match waiting.left {
            Some(left) => self.tree.compound(waiting.name, &[left, right.0]),
            None => self.tree.compound(waiting.name, &[right.0]),
        };
        Operand(term, waiting.operator.priority)
    }

    fn leaf(&mut self, node: Node<'t>) -> Operand {
        Operand(self.tree.push(node), 0)
    }

    pub fn name(&mut self, name: Cow<'t, str>, span: Range<usize>) -> usize {
        if self.syntax.dialect.reads_operators_eagerly() {
            return self.eager_name(name, span);
        }
        // In quotes, the comma and the bar are plain atoms.
        let roles = if name == "," || name == "|" { Roles::default() } else { self.syntax.operators.roles(&name) };
        self.item(Item::Name(name, roles), span)
    }

    pub fn separator(&mut self, name: &'static str, span: Range<usize>) -> usize {
        self.item(Item::Separator(name, self.syntax.operators.roles(name)), span)
    }

    pub fn number(&mut self, number: Number, span: Range<usize>) -> usize {
        self.item(Item::Number(number), span)
    }

    pub fn term(&mut self, term: NodeId, span: Range<usize>) -> usize {
        self.item(Item::Term(term), span)
    }

    fn item(&mut self, item: Item<'t>, span: Range<usize>) -> usize {
        self.items.push((item, span));
        self.items.len() - 1
    }

    pub fn argument(&mut self, term: NodeId) -> usize {
        self.arguments.push(term);
        self.arguments.len() - 1
    }

    pub fn text(&mut self, text: Cow<'t, str>, start: usize) -> NodeId {
        let back_quotes = self.syntax.back_quotes.filter(|_| self.text.as_bytes()[start] == b'`');
        self.tree.push(Node::Text(text, back_quotes.unwrap_or(self.syntax.double_quotes)))
    }

    /// `closing` is the place of the `)` in `f()`.
    pub fn no_arguments(&mut self, name: Cow<'t, str>, closing: Range<usize>) -> Result<NodeId, SyntaxError> {
        if !self.syntax.dialect.allows_no_arguments() {
            return Err(Problem::TermExpected.at(closing));
        }
        Ok(self.tree.push(Node::Marked(Mark::NoArguments, name)))
    }

    pub fn compound(&mut self, name: Cow<'t, str>, first: usize, span: Range<usize>) -> Result<NodeId, SyntaxError> {
        if self.arguments.len() - first > MAX_ARITY {
            return Err(Problem::TooManyArguments.at(span));
        }
        let is_list = name == "[|]" && self.arguments.len() - first == 2 && self.syntax.dialect.has_marked_terms();
        let term = self.tree.compound(if is_list { Cow::Borrowed(".") } else { name }, &self.arguments[first..]);
        self.arguments.truncate(first);
        Ok(term)
    }

    pub fn list(&mut self, first: usize, tail: Option<NodeId>) -> NodeId {
        let tail = tail.unwrap_or_else(|| self.tree.push(Node::Atom(Cow::Borrowed("[]"))));
        self.arguments.push(tail);
        let term = self.tree.list(&self.arguments[first..]);
        self.arguments.truncate(first);
        term
    }
}

/// Whether these items can follow an operand, as far as the first `depth` of them and the next plain term show.
fn can_follow_operand(items: &[(Item, Range<usize>)], depth: usize) -> bool {
    match items {
        [] | [(Item::Separator(..), _), ..] => true,
        [(Item::Name(_, Roles { infix: Some(operator), .. }), _), rest @ ..] => {
            depth == 0 || can_be_operand(rest, operator.right(), depth - 1)
        }
        [(Item::Name(_, Roles { postfix: Some(_), .. }), _), rest @ ..] => {
            depth == 0 || can_follow_operand(rest, depth - 1)
        }
        _ => false,
    }
}

/// Likewise, whether they can start an operand whose priority is at most `room`.
fn can_be_operand(items: &[(Item, Range<usize>)], room: u16, depth: usize) -> bool {
    match items {
        [] | [(Item::Separator(..), _), ..] => false,
        [(Item::Name(sign, _), _), (Item::Number(_), _), ..] if sign == "-" => true,
        [(Item::Name(_, roles), _), rest @ ..] if roles.is_operator() && depth > 0 => {
            let fitting = roles.prefix.filter(|operator| operator.priority <= room);
            fitting.is_some_and(|operator| can_be_operand(rest, operator.right(), depth - 1))
                || can_follow_operand(rest, depth - 1)
        }
        _ => true,
    }
}
