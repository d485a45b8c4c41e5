//! Terms to text as SWI-Prolog writes them.
//!
//! An infix operator that needs a blank before it gets one after it too: `a mod (b+c)`, but `(a+b)mod c`.

use num_bigint::Sign;
use std::fmt::{self, Write};

use super::float::Float;
use super::options::{Escapes, WriteOptions};
use crate::characters::{CONTROL_ESCAPES, is_alphanumeric, is_symbol, is_variable_name, reads_unquoted};
use crate::operators::{ARGUMENT_PRIORITY, MAX_PRIORITY, Operators};
use crate::terms::{Mark, Shape, TermView};

pub fn write<V: TermView>(
    out: &mut impl Write,
    view: &V,
    term: V::Term,
    operators: &Operators,
    options: &WriteOptions,
) -> fmt::Result {
    let out = Tokens { out, options, last: options.after.unwrap_or(' '), after_prefix: None };
    let mut writer = Writer { out, view, operators, options, steps: Vec::new() };
    let is_operand = options.after.is_some() && options.priority < ARGUMENT_PRIORITY;
    writer.term(term, Context { limit: options.priority, is_operand, depth: options.max_depth })?;
    while let Some(step) = writer.steps.pop() {
        writer.step(step)?;
    }
    Ok(())
}

/// What surrounds a term.
#[derive(Clone, Copy)]
struct Context {
    /// The highest priority that needs no parentheses.
    limit: u16,
    is_operand: bool,
    /// How many more levels may be written.
    depth: usize,
}

fn argument(depth: usize) -> Context {
    Context { limit: ARGUMENT_PRIORITY, is_operand: false, depth }
}

/// What is left to write.
enum Step<'a, T> {
    Term(T, Context),
    Punctuation(char),
    Infix(&'a str),
    Postfix(&'a str),
    Arguments { term: T, index: usize, arity: usize, depth: usize },
    Tail(T, usize),
}

struct Writer<'a, V: TermView, W> {
    out: Tokens<'a, W>,
    view: &'a V,
    operators: &'a Operators,
    options: &'a WriteOptions,
    steps: Vec<Step<'a, V::Term>>,
}

impl<'a, V: TermView, W: Write> Writer<'a, V, W> {
    fn step(&mut self, step: Step<'a, V::Term>) -> fmt::Result {
        match step {
            Step::Term(term, context) => self.term(term, context),
            Step::Punctuation(mark) => self.out.punctuation(mark),
            Step::Infix(",") => self.out.separator(','),
            Step::Infix("|") => self.out.separator('|'),
            Step::Infix(name) => match self.out.atom(name)? {
                true => self.out.punctuation(' '),
                false => Ok(()),
            },
            Step::Postfix(name) => self.out.atom(name).map(drop),
            Step::Arguments { index, arity, .. } if index == arity => self.out.punctuation(')'),
            Step::Arguments { term, index, arity, depth } => {
                self.steps.push(Step::Arguments { term, index: index + 1, arity, depth });
                if index == 0 { self.out.punctuation('(') } else { self.out.separator(',') }?;
                self.term(self.view.argument(term, index), argument(depth))
            }
            Step::Tail(tail, depth) => match self.view.shape(tail) {
                Shape::Atom("[]") => self.out.punctuation(']'),
                Shape::Compound(".", 2) if depth > 0 => {
                    self.out.separator(',')?;
                    self.steps.push(Step::Tail(self.view.argument(tail, 1), depth - 1));
                    self.term(self.view.argument(tail, 0), argument(depth))
                }
                _ => {
                    self.steps.extend([Step::Punctuation(']'), Step::Term(tail, argument(depth))]);
                    self.out.punctuation('|')
                }
            },
        }
    }

    fn term(&mut self, term: V::Term, context: Context) -> fmt::Result {
        match self.view.shape(term) {
            _ if context.depth == 0 => self.out.token("..."),
            Shape::Variable(number) => match self.view.variable_name(number) {
                Some(name) => self.out.token(name),
                None => self.out.formatted('_', format_args!("_{number}")),
            },
            // The point is an operator of SWI-Prolog's, though not of ours.
            Shape::Atom(name)
                if context.is_operand && (name == "." || name != "[]" && self.operators.roles(name).is_operator()) =>
            {
                self.out.punctuation('(')?;
                self.out.atom(name)?;
                self.out.punctuation(')')
            }
            Shape::Compound(name, arity) => self.compound(term, name, arity, context),
            shape => self.out.constant(shape),
        }
    }

    fn compound(&mut self, term: V::Term, name: &'a str, arity: usize, context: Context) -> fmt::Result {
        let (depth, first) = (context.depth - 1, self.view.argument(term, 0));
        match (name, arity) {
            ("$VAR" | "$VARNAME" | "$TEXT" | "$stream", 1) if self.out.stand_in(name, self.view.shape(first))? => {
                return Ok(());
            }
            (".", 2) => {
                let Some(name) = self.options.list_name else {
                    let tail = Step::Tail(self.view.argument(term, 1), depth.saturating_sub(1));
                    self.steps.extend([tail, Step::Term(first, argument(depth))]);
                    return self.out.punctuation('[');
                };
                self.steps.push(Step::Arguments { term, index: 0, arity, depth });
                return if name == "." { self.out.token(name) } else { self.out.atom(name).map(drop) };
            }
            ("{}", 1) if self.options.brace_terms || !self.options.ignore_ops => {
                let inside = Context { limit: MAX_PRIORITY, is_operand: false, depth };
                self.steps.extend([Step::Punctuation('}'), Step::Term(first, inside)]);
                return self.out.punctuation('{');
            }
            _ => {}
        }
        let roles =
            if arity <= 2 && !self.options.ignore_ops { self.operators.roles(name) } else { Default::default() };
        let is_block = matches!(name, "[]" | "{}") && self.is_block(name, first);
        let operator = match arity {
            1 if name != "[]" => roles.prefix.or(roles.postfix),
            2 if is_block => roles.postfix,
            _ => roles.infix.filter(|_| arity == 2),
        };
        let Some(operator) = operator else {
            self.steps.push(Step::Arguments { term, index: 0, arity, depth });
            return self.out.atom(name).map(drop);
        };
        if operator.priority > context.limit {
            self.steps.push(Step::Punctuation(')'));
            self.out.punctuation('(')?;
        }
        let operand = |term, limit| Step::Term(term, Context { limit, is_operand: true, depth });
        let last = self.view.argument(term, arity - 1);
        if is_block && arity == 2 {
            self.steps.push(Step::Term(first, argument(depth)));
            // `a{b}` would be a dict.
            self.steps.extend((name == "{}").then_some(Step::Punctuation(' ')));
            self.steps.push(operand(last, operator.left()));
        } else if arity == 2 {
            self.steps.extend([operand(last, operator.right()), Step::Infix(name), operand(first, operator.left())]);
        } else if roles.prefix.is_some() {
            self.steps.push(operand(first, operator.right()));
            self.out.atom(name)?;
            self.out.after_prefix = Some(name == "-");
        } else {
            self.steps.extend([Step::Postfix(name), operand(first, operator.left())]);
        }
        Ok(())
    }

    /// Whether a term is written in the brackets that make up this name.
    fn is_block(&self, name: &str, term: V::Term) -> bool {
        let shape = self.view.shape(term);
        shape == Shape::Atom(name)
            || shape == if name == "[]" { Shape::Compound(".", 2) } else { Shape::Compound(name, 1) }
    }
}

/// Writes tokens, with a blank between two that would otherwise read as something else.
struct Tokens<'a, W> {
    out: &'a mut W,
    options: &'a WriteOptions,
    last: char,
    /// If the last token was a prefix operator, whether it was `-`.
    after_prefix: Option<bool>,
}

impl<W: Write> Tokens<'_, W> {
    fn constant(&mut self, shape: Shape) -> fmt::Result {
        let sign = |is_negative| if is_negative { '-' } else { '0' };
        match shape {
            Shape::Integer(value) => self.token(itoa::Buffer::new().format(value)),
            Shape::Big(value) => self.formatted(sign(value.sign() == Sign::Minus), format_args!("{value}")),
            Shape::Rational(parts) => {
                self.formatted(sign(parts[0].sign() == Sign::Minus), format_args!("{}r{}", parts[0], parts[1]))
            }
            Shape::Float(value) if value.is_nan() => self.token("1.5NaN"),
            Shape::Float(value) if value.is_infinite() => self.token(if value < 0.0 { "-1.0Inf" } else { "1.0Inf" }),
            Shape::Float(value) if value.abs() >= 1e15 && value.fract() != 0.0 => {
                self.formatted(sign(value < 0.0), format_args!("{value}"))
            }
            Shape::Float(value) => self.formatted(sign(value.is_sign_negative()), format_args!("{}", Float(value))),
            Shape::Atom(name) => self.atom(name).map(drop),
            Shape::Marked(Mark::NoArguments, name) => self.atom(name).and_then(|_| self.token("()")),
            Shape::Marked(_, text) if !self.options.quoted => self.token(text),
            Shape::Marked(mark, text) => self.quoted(text, if mark == Mark::String { '"' } else { '\'' }).map(drop),
            Shape::Variable(_) | Shape::Compound(..) => unreachable!("this is no constant"),
        }
    }

    /// Writes what a term such as `'$VAR'(1)` stands for, if the options give it a meaning.
    fn stand_in(&mut self, name: &str, argument: Shape) -> Result<bool, fmt::Error> {
        let WriteOptions { numbervars, namevars, verbatim, .. } = *self.options;
        match (name, argument) {
            ("$VAR", Shape::Integer(number @ ..0)) if numbervars => {
                self.formatted('S', format_args!("S_{}", number.unsigned_abs()))?
            }
            ("$VAR", Shape::Integer(number)) if numbervars => {
                let letter = char::from(b'A' + (number % 26) as u8);
                match number / 26 {
                    0 => self.formatted(letter, format_args!("{letter}"))?,
                    round => self.formatted(letter, format_args!("{letter}{round}"))?,
                }
            }
            ("$VAR", Shape::Atom(text)) if numbervars && is_variable_name(text) => self.token(text)?,
            ("$VARNAME", Shape::Atom(text)) if namevars && is_variable_name(text) => self.token(text)?,
            ("$stream", Shape::Integer(handle)) => self.formatted('<', format_args!("<stream>({handle:#x})"))?,
            ("$TEXT", Shape::Atom(text)) if verbatim => {
                (self.last, self.after_prefix) = (' ', None);
                self.out.write_str(text)?
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    /// Says whether a blank had to come first.
    fn atom(&mut self, name: &str) -> Result<bool, fmt::Error> {
        let last = if self.options.quotes_foreign { '\u{ff}' } else { char::MAX }.min(self.options.last_character);
        let is_plain = || name.is_ascii() || name.chars().all(|c| c <= last && is_visible(c));
        if self.options.quoted && !(reads_unquoted(name) && is_plain()) {
            return self.quoted(name, '\'');
        }
        let (Some(first), Some(last)) = (name.chars().next(), name.chars().next_back()) else { return Ok(false) };
        let is_apart = self.separate(first, last)?;
        self.out.write_str(name).map(|()| is_apart)
    }

    fn quoted(&mut self, text: &str, quote: char) -> Result<bool, fmt::Error> {
        let is_apart = self.separate(quote, quote)?;
        self.out.write_char(quote)?;
        for c in text.chars() {
            let code = u32::from(c);
            match (self.options.escapes, CONTROL_ESCAPES.iter().find(|escape| escape.1 == c)) {
                (Escapes::None, _) if c == quote => write!(self.out, "{c}{c}"),
                _ if c == quote || c == '\\' => write!(self.out, "\\{c}"),
                (Escapes::None, _) => self.out.write_char(c),
                (_, Some((letter, _))) => write!(self.out, "\\{letter}"),
                _ if is_visible(c) && c <= self.options.last_character => self.out.write_char(c),
                (Escapes::Hexadecimal, _) => write!(self.out, "\\x{code:X}\\"),
                _ if code > 0xffff => write!(self.out, "\\U{code:08X}"),
                _ => write!(self.out, "\\u{code:04X}"),
            }?;
        }
        self.out.write_char(quote).map(|()| is_apart)
    }

    fn token(&mut self, text: &str) -> fmt::Result {
        let (Some(first), Some(last)) = (text.chars().next(), text.chars().next_back()) else { return Ok(()) };
        self.separate(first, last)?;
        self.out.write_str(text)
    }

    /// Writes a token that starts with a character like `first`, and ends in a letter or a digit.
    fn formatted(&mut self, first: char, token: fmt::Arguments) -> fmt::Result {
        self.separate(first, '0')?;
        self.out.write_fmt(token)
    }

    fn punctuation(&mut self, mark: char) -> fmt::Result {
        if self.after_prefix.take().is_some() && matches!(mark, '(' | '{') {
            self.out.write_char(' ')?;
        }
        self.last = mark;
        self.out.write_char(mark)
    }

    fn separator(&mut self, mark: char) -> fmt::Result {
        self.punctuation(mark)?;
        if self.options.spaced { self.punctuation(' ') } else { Ok(()) }
    }

    /// Prepares for a token with these ends, and says whether that took a blank.
    fn separate(&mut self, first: char, last: char) -> Result<bool, fmt::Error> {
        let (before, after_prefix) = (std::mem::replace(&mut self.last, last), self.after_prefix.take());
        let would_join = match first {
            '0'..='9' if after_prefix == Some(true) => true,
            '{' => after_prefix.is_some(),
            '\'' | '"' => before == first || first == '\'' && before.is_ascii_digit(),
            _ => is_alphanumeric(first) && is_alphanumeric(before) || is_symbol(first) && is_symbol(before),
        };
        if would_join { self.out.write_char(' ').map(|()| true) } else { Ok(false) }
    }
}

fn is_visible(c: char) -> bool {
    let is_format = matches!(c, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{206f}' | '\u{feff}');
    c == ' ' || !(c.is_control() || c.is_whitespace() || is_format)
}
