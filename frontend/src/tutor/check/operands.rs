//! The kinds of item that many commands share: variables, positions, keywords, selectors and counted loops.

use std::ops::RangeInclusive;

use tercet_abi::tutor::characters;
use tercet_abi::tutor::expression::{Comparison, Expr, Place, Shape, Unary};
use tercet_abi::tutor::memory::Space;
use tercet_abi::tutor::names::Store;
use tercet_abi::tutor::word::Type;

use super::checker::{Checker, Outcome, fail};
use super::scope::variable;
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::tutor::ast::{self, Item, Kind, Operator, Separator, Statement};
use crate::tutor::program::{Action, Label, Operand, Step};

/// Cuts a list at its semicolons and line breaks.
pub fn groups(items: &[Item]) -> Vec<&[Item]> {
    items.split_inclusive(|item| item.end != Separator::Comma).collect()
}

/// Without the empty item that a last delimiter leaves.
pub fn closed(items: &[Item]) -> &[Item] {
    &items[..items.len() - usize::from(items.last().is_some_and(|item| item.expr.is_none()))]
}

pub fn span_of(items: &[Item], otherwise: Span) -> Span {
    items.first().zip(items.last()).map_or(otherwise, |(first, last)| first.span.to(last.span))
}

/// The error for a tag that is not of the form `usage`.
pub fn misuse<T>(statement: &Statement, usage: &str) -> Outcome<T> {
    let (command, tag) = (&statement.command, statement.tag);
    let span = if tag.range().is_empty() { command.span } else { tag };
    fail(
        span,
        if usage.is_empty() {
            format!("`{}` takes no tag", command.text)
        } else {
            format!("`{}` takes `{usage}`", command.text)
        },
    )
}

impl<'a> Checker<'a> {
    pub fn written(&self, item: &'a Item) -> Outcome<&'a ast::Expr> {
        item.expr.as_ref().map_or_else(|| fail(self.statement.span, "an item of this tag is missing"), Ok)
    }

    pub fn item(&mut self, item: &'a Item) -> Outcome<Expr> {
        self.scalar(self.written(item)?, &[])
    }

    pub fn item_or(&mut self, item: Option<&'a Item>, default: Expr) -> Outcome<Expr> {
        item.and_then(|item| item.expr.as_ref()).map_or(Ok(default), |expr| self.scalar(expr, &[]))
    }

    pub fn all(&mut self, items: &'a [Item]) -> Outcome<Vec<Expr>> {
        items.iter().map(|item| self.item(item)).collect()
    }

    pub fn constant(&mut self, item: &'a Item, range: RangeInclusive<i64>) -> Outcome<i64> {
        let expr = self.item(item)?;
        match self.typed.integer(expr) {
            Expr::Integer(value) if range.contains(&value) => Ok(value),
            _ => fail(item.span, format!("this must be a constant from {} to {}", range.start(), range.end())),
        }
    }

    pub fn variable(&mut self, item: &'a Item) -> Outcome<Place> {
        variable(&self.item(item)?, item.span)
    }

    /// The address of a whole word, or of an array's first.
    pub fn address(&mut self, item: &'a Item) -> Outcome<Expr> {
        match self.value(self.written(item)?, &[])?.first_place(item.span)? {
            place @ Place { shape: Shape::Word | Shape::Float, .. } => Ok(Expr::Address(place)),
            _ => fail(item.span, "a whole word is needed here, not a segment"),
        }
    }

    /// An address that is only read from. Quoted text and other values are put in scratch words first.
    pub fn source(&mut self, item: &'a Item) -> Outcome<Expr> {
        let words = match item.kind() {
            Some(Kind::Quoted('\'', text)) if !text.is_empty() => {
                let words = self.typed.0;
                self.codes(text)
                    .chunks(words.codes_per_word())
                    .map(|codes| Expr::Bits(characters::pack_left(words, codes)))
                    .collect()
            }
            _ => match self.value(self.written(item)?, &[])?.elements()[0].clone() {
                Expr::Load(place @ Place { shape: Shape::Word | Shape::Float, .. }) => return Ok(Expr::Address(place)),
                value => vec![value],
            },
        };
        self.scratch(words.into_iter().chain([Expr::Bits(0)]).collect())
    }

    pub fn scratch(&mut self, values: Vec<Expr>) -> Outcome<Expr> {
        let first = self.statement.scratch_words;
        self.statement.scratch_words += values.len() as u32;
        if self.statement.scratch_words > Space::Scratch.words() {
            return fail(self.statement.span, "this statement quotes too much text; `pack` it into variables first");
        }
        for (word, value) in (first..).zip(values) {
            self.assign(Place::whole(Space::Scratch, word, Shape::Word), self.typed.pattern(value));
        }
        Ok(Expr::Address(Place::whole(Space::Scratch, first, Shape::Word)))
    }

    /// A variable, or `common,word` or `storage,word`: a store and a word in it.
    pub fn stored(&mut self, items: &'a [Item]) -> Outcome<[Expr; 2]> {
        let (store, word) = match items {
            [variable] => (Store::Variables, self.address(variable)?),
            [store, word] if store.is("c") || store.is("common") => (Store::Common, self.item(word)?),
            [store, word] if store.is("s") || store.is("storage") => (Store::Storage, self.item(word)?),
            _ => {
                return fail(
                    span_of(items, self.statement.span),
                    "a place is a variable, `common,word` or `storage,word`",
                );
            }
        };
        Ok([Expr::Integer(store as i64), word])
    }

    /// One item on the coarse grid, or two on the fine.
    pub fn position(&mut self, items: &'a [Item]) -> Outcome<Vec<Operand>> {
        match items {
            [coarse] => Ok(vec![Operand::Coarse(self.item(coarse)?)]),
            [_, _] => Ok(self.all(items)?.into_iter().map(Operand::Value).collect()),
            _ => fail(
                span_of(items, self.statement.span),
                "a position is a line and column such as `1205`, or dots such as `32,320`",
            ),
        }
    }

    /// The place of the item's text among `keywords`.
    pub fn keyword(&self, item: &Item, keywords: &[&str]) -> Outcome<usize> {
        keywords.iter().position(|keyword| item.is(keyword)).ok_or_else(|| {
            let word = self.spelling(item.span);
            let problem = Diagnostic::error(item.span, format!("`{word}` is not one of {}", keywords.join(", ")));
            problem.suggest(&word, keywords).into()
        })
    }

    /// What the item's keyword stands for.
    pub fn meaning<T: Copy>(&self, item: &Item, meanings: &[(&str, T)]) -> Outcome<T> {
        let keywords: Vec<&str> = meanings.iter().map(|&(keyword, _)| keyword).collect();
        Ok(meanings[self.keyword(item, &keywords)?].1)
    }

    /// A bit for each of `keywords` that is listed.
    pub fn options(&self, items: &[Item], keywords: &[&str]) -> Outcome<i64> {
        items
            .iter()
            .filter(|item| item.expr.is_some())
            .try_fold(0, |options, item| Ok(options | 1 << self.keyword(item, keywords)?))
    }

    /// Emits the choice among `count` cases.
    pub fn choose(
        &mut self,
        selector: &'a Item,
        count: usize,
        mut case: impl FnMut(&mut Self, usize) -> Outcome,
    ) -> Outcome {
        let selector = self.item(selector)?;
        let selector = self.typed.integer(selector);
        if count < 2 {
            self.evaluate(selector);
            return (0..count).try_for_each(|only| case(self, only));
        }
        let (end, mut targets, mut bodies) = (self.label(), Vec::new(), Vec::new());
        for number in 0..count {
            let ((), steps) = self.capture(|checker| case(checker, number))?;
            targets.push(match steps[..] {
                [] => end,
                [Step { action: Action::Jump(target), .. }] => target,
                _ => {
                    bodies.push((self.label(), steps));
                    bodies[bodies.len() - 1].0
                }
            });
        }
        let next = bodies.first().map_or(end, |(label, _)| *label);
        self.emit(match targets[..] {
            [first, target] if first == next => Action::Branch { condition: selector, when: false, target },
            [target, second] if second == next => Action::Branch { condition: selector, when: true, target },
            _ => Action::Select(selector, targets),
        });
        for (label, steps) in bodies {
            if label != next {
                self.emit(Action::Jump(end));
            }
            self.place_label(label);
            self.statement.steps.extend(steps);
        }
        self.place_label(end);
        Ok(())
    }

    /// A lone item, or a selector and a list. `x` and an empty item do nothing.
    pub fn conditional(&mut self, items: &'a [Item], mut each: impl FnMut(&mut Self, &'a Item) -> Outcome) -> Outcome {
        let mut each = |checker: &mut Self, item: &'a Item| {
            if item.expr.is_none() || item.is("x") { Ok(()) } else { each(checker, item) }
        };
        match items {
            [] => fail(self.statement.span, "this command needs a tag"),
            [only] => each(self, only),
            [selector, list @ ..] => self.choose(selector, list.len(), |checker, at| each(checker, &list[at])),
        }
    }

    /// Starts the loop `index⇐from,to,step`. Gives the label after the loop, and the steps that end it.
    pub fn counted(&mut self, items: &'a [Item]) -> Outcome<(Label, Vec<Step>)> {
        let (Some(Kind::Assign(index, Some(from))), 2 | 3) = (items.first().and_then(Item::kind), items.len()) else {
            return fail(
                span_of(items, self.statement.span),
                "a count has the form `index⇐from,to` or `index⇐from,to,step`",
            );
        };
        let (index, from) = (variable(&self.scalar(index, &[])?, index.span)?, self.scalar(from, &[])?);
        self.count(index, from, |checker| {
            Ok((checker.item(&items[1])?, checker.item_or(items.get(2), Expr::Integer(1))?))
        })
    }

    /// `bounds` gives the limit and the step, which are evaluated in every round.
    pub fn count(
        &mut self,
        index: Place,
        from: Expr,
        bounds: impl FnOnce(&mut Self) -> Outcome<(Expr, Expr)>,
    ) -> Outcome<(Label, Vec<Step>)> {
        let (typed, top, done, now) = (self.typed, self.label(), self.label(), Expr::Load(index.clone()));
        let ((limit, step), prelude) = self.capture(|checker| {
            let (limit, step) = bounds(checker)?;
            Ok((limit, if step.assigns() { checker.hold(step)? } else { step }))
        })?;
        let goes_on = match typed.convert(step.clone(), Type::Float) {
            Expr::Float(step) => {
                typed.compare(if step < 0.0 { Comparison::AtLeast } else { Comparison::AtMost }, now.clone(), limit)
            }
            _ => {
                let sign =
                    typed.unary(if step.ty() == Type::Float { Unary::FloatSign } else { Unary::Sign }, step.clone());
                let ahead =
                    typed.operate(Operator::Multiply, typed.operate(Operator::Subtract, limit, now.clone()), sign);
                typed.compare(Comparison::AtLeast, ahead, Expr::Integer(0))
            }
        };
        self.assign(index.clone(), from);
        self.statement.steps.extend(prelude.clone());
        self.emit(Action::Branch { condition: goes_on.clone(), when: false, target: done });
        self.place_label(top);
        let ((), closing) = self.capture(|checker| {
            checker.statement.steps.extend(prelude);
            checker.assign(index, typed.add(now, step));
            checker.emit(Action::Branch { condition: goes_on, when: true, target: top });
            checker.place_label(done);
            Ok(())
        })?;
        Ok((done, closing))
    }
}
