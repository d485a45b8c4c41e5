//! Operators as SWI-Prolog reads them, with no looking ahead.
//!
//! Where an operand is due, a name that can be a prefix operator is taken for one. It becomes an atom after all if the
//! run ends there, or an operator follows that could hold it as an operand:
//!
//! ```text
//! - = a           =(-, a)
//! - - a           -(-(a))
//! \+ = a          \+(=), and then `a` is an error
//! ```
//!
//! An infix operator that is also postfix is changed in the same way. An atom's priority is always 0.

use std::{borrow::Cow, ops::Range, vec::Drain};

use super::{Item, Operand, Resolver, Waiting};
use crate::characters::reads_unquoted;
use crate::error::{Problem, SyntaxError};
use crate::operators::{Operator, Roles};
use crate::terms::Mark;
use crate::tree::{Node, NodeId};

impl<'t> Resolver<'t> {
    pub(super) fn eager_name(&mut self, name: Cow<'t, str>, span: Range<usize>) -> usize {
        let item = match self.text.as_bytes()[span.start] {
            b'|' => Item::Separator("|", self.syntax.operators.roles("|")),
            b'\'' if name == "[]" => Item::Term(self.tree.push(Node::Marked(Mark::Brackets, name))),
            // Quotes that are not needed keep a name from being an operator.
            b'\'' if reads_unquoted(&name) => Item::Term(self.tree.push(Node::Atom(name))),
            b'[' | b'{' => Item::Term(self.tree.push(Node::Atom(name))),
            _ => {
                let roles = self.syntax.operators.roles(&name);
                Item::Name(name, roles)
            }
        };
        self.item(item, span)
    }

    pub(super) fn resolve_eagerly(
        &mut self,
        mut run: Drain<(Item<'t>, Range<usize>)>,
        limit: u16,
    ) -> Result<NodeId, SyntaxError> {
        let (mut operand, mut last) = (None, 0..0);
        while let Some((item, span)) = run.next() {
            last = span.clone();
            operand = match (operand, item) {
                (None, Item::Term(term)) => Some(Operand(term, 0)),
                (None, Item::Number(number)) => Some(self.leaf(Node::Number(number))),
                (None, Item::Name(name, roles)) => match (run.as_slice().first(), roles.prefix) {
                    (Some((Item::Number(number), next)), _) if name == "-" && next.start == span.end => {
                        let negative = self.leaf(Node::Number(number.clone().negated()));
                        run.next();
                        Some(negative)
                    }
                    (_, Some(operator)) => {
                        self.waiting.push(Waiting { name, operator, left: None });
                        None
                    }
                    _ => match roles.infix.or(roles.postfix).and_then(|operator| self.give_up(operator.left())) {
                        Some(left) => self.follow(left, name, roles, run.as_slice().is_empty(), span)?,
                        None => Some(self.leaf(Node::Atom(name))),
                    },
                },
                (None, Item::Separator(name, roles)) => {
                    let left = self.give_up(u16::MAX).ok_or(Problem::TermExpected.at(span.clone()))?;
                    self.follow(left, Cow::Borrowed(name), roles, false, span)?
                }
                (Some(left), Item::Name(name, roles)) => {
                    self.follow(left, name, roles, run.as_slice().is_empty(), span)?
                }
                (Some(left), Item::Separator(name, roles)) => {
                    self.follow(left, Cow::Borrowed(name), roles, false, span)?
                }
                (Some(left), Item::Term(block)) => Some(self.follow_with_block(left, block, span)?),
                (Some(_), Item::Number(_)) => return Err(Problem::OperatorExpected.at(span)),
            };
        }
        let operand = operand.or_else(|| self.give_up(u16::MAX)).ok_or(Problem::OperandMissing.at(last.clone()))?;
        let whole = self.reduce(operand, u16::MAX, &last)?;
        if whole.1 > limit { Err(Problem::PriorityClash.at(last)) } else { Ok(whole.0) }
    }

    /// Makes an operand of the operator that waits for one, if what follows has room for it.
    fn give_up(&mut self, room: u16) -> Option<Operand> {
        let operators = &self.syntax.operators;
        let Waiting { name, left, .. } = self.waiting.pop_if(|waiting| {
            waiting.operator.priority < room
                && (waiting.left.is_none() || operators.roles(&waiting.name).postfix.is_some())
        })?;
        let priority = operators.roles(&name).postfix.map_or(0, |operator| operator.priority);
        Some(match left {
            Some(left) => Operand(self.tree.compound(name, &[left]), priority),
            None => self.leaf(Node::Atom(name)),
        })
    }

    /// Applies the waiting operators that fit within `room`.
    fn reduce(&mut self, mut operand: Operand, room: u16, span: &Range<usize>) -> Result<Operand, SyntaxError> {
        while let Some(waiting) = self.waiting.pop_if(|waiting| waiting.operator.priority <= room) {
            if operand.1 > waiting.operator.right() {
                return Err(Problem::PriorityClash.at(span.clone()));
            }
            operand = self.apply(waiting, operand);
        }
        Ok(operand)
    }

    fn left_of(&mut self, operator: Operator, left: Operand, span: Range<usize>) -> Result<NodeId, SyntaxError> {
        let left = self.reduce(left, operator.left(), &span)?;
        let is_cramped = self.waiting.last().is_some_and(|waiting| waiting.operator.right() < operator.priority);
        if left.1 > operator.left() || is_cramped { Err(Problem::PriorityClash.at(span)) } else { Ok(left.0) }
    }

    /// A name follows an operand. Gives the new operand if it is a postfix operator.
    fn follow(
        &mut self,
        left: Operand,
        name: Cow<'t, str>,
        roles: Roles,
        is_last: bool,
        span: Range<usize>,
    ) -> Result<Option<Operand>, SyntaxError> {
        match (roles.infix.filter(|_| !is_last || roles.postfix.is_none()), roles.postfix) {
            (Some(operator), _) => {
                let left = Some(self.left_of(operator, left, span)?);
                self.waiting.push(Waiting { name, operator, left });
                Ok(None)
            }
            (None, Some(operator)) => {
                let left = self.left_of(operator, left, span)?;
                Ok(Some(Operand(self.tree.compound(name, &[left]), operator.priority)))
            }
            (None, None) if name == "." => Err(Problem::Dict.at(span)),
            (None, None) => Err(Problem::OperatorExpected.at(span)),
        }
    }

    /// If `[]` is a postfix operator, `a[1]` is `[]([1], a)`, and likewise with `{}`.
    fn follow_with_block(&mut self, left: Operand, block: NodeId, span: Range<usize>) -> Result<Operand, SyntaxError> {
        let (before, from) = self.text.split_at(span.start);
        let name = match from.as_bytes()[0] {
            b'{' if before.ends_with(|c: char| c.is_alphanumeric() || c == '_' || c == '\'') => {
                return Err(Problem::Dict.at(span));
            }
            b'[' => "[]",
            b'{' => "{}",
            _ => "",
        };
        let operator = self.syntax.operators.roles(name).postfix.filter(|_| !name.is_empty());
        let operator = operator.ok_or(Problem::OperatorExpected.at(span.clone()))?;
        let left = self.left_of(operator, left, span)?;
        Ok(Operand(self.tree.compound(Cow::Borrowed(name), &[block, left]), operator.priority))
    }
}
