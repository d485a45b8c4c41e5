//! Terms to text, by clause 7.10.5 of the standard.

use num_bigint::Sign;
use std::fmt::{self, Write};

use super::{float::Float, options::WriteOptions};
use crate::characters::{CONTROL_ESCAPES, is_alphanumeric, is_symbol, is_variable_name, reads_unquoted, starts_name};
use crate::operators::{ARGUMENT_PRIORITY, MAX_PRIORITY, Operator, Operators};
use crate::terms::{Shape, TermView};

pub fn write<V: TermView>(
    out: &mut impl Write,
    view: &V,
    term: V::Term,
    operators: &Operators,
    options: &WriteOptions,
) -> fmt::Result {
    let out = Spacer { out, last: ' ', after_prefix_operator: false, after_radix: false };
    let mut writer = Writer { out, view, operators, options, steps: Vec::new() };
    writer.term(term, Context::inside_brackets(options.priority, options.max_depth))?;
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
    /// The priority of the operator that follows, which an operand at this term's right end must not capture.
    next: u16,
    is_operand: bool,
    /// How many more levels may be written.
    depth: usize,
}

impl Context {
    fn inside_brackets(limit: u16, depth: usize) -> Context {
        Context { limit, next: u16::MAX, is_operand: false, depth }
    }
}

/// The steps that are given room at the first compound term.
const USUAL_STEPS: usize = 12;

/// What is left to write.
enum Step<'a, T> {
    Term(T, Context),
    Punctuation(char),
    /// An infix or postfix operator.
    Operator(&'a str, bool),
    Arguments {
        term: T,
        index: usize,
        arity: usize,
        depth: usize,
    },
    Tail(T, usize),
}

/// How a compound term is written.
enum Form<'a> {
    NumberedVariable(i64),
    NamedVariable(&'a str),
    List,
    Curly,
    Prefix(Operator),
    Infix(Operator),
    Postfix(Operator),
    Canonical,
}

struct Writer<'a, V: TermView, W> {
    out: Spacer<'a, W>,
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
            Step::Operator(",", _) => self.comma(),
            Step::Operator("|", _) => self.out.punctuation('|'),
            Step::Operator(name, true) if self.options.spaced && name.starts_with(starts_name) => {
                self.out.punctuation(' ')?;
                self.atom(name)?;
                self.out.punctuation(' ')
            }
            Step::Operator(name, _) => self.atom(name),
            Step::Arguments { index, arity, .. } if index == arity => self.out.punctuation(')'),
            Step::Arguments { term, index, arity, depth } => {
                self.steps.push(Step::Arguments { term, index: index + 1, arity, depth });
                if index == 0 { self.out.punctuation('(') } else { self.comma() }?;
                self.argument(term, index, depth)
            }
            Step::Tail(tail, depth) => match self.view.shape(tail) {
                Shape::Atom("[]") => self.out.punctuation(']'),
                Shape::Compound(".", 2) if depth > 0 => {
                    self.comma()?;
                    self.steps.push(Step::Tail(self.view.argument(tail, 1), depth - 1));
                    self.argument(tail, 0, depth)
                }
                _ => {
                    self.steps.push(Step::Punctuation(']'));
                    self.steps.push(Step::Term(tail, Context::inside_brackets(ARGUMENT_PRIORITY, depth)));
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
            Shape::Integer(value) => self.out.token(itoa::Buffer::new().format(value)),
            Shape::Big(value) => self.out.number(value.sign() == Sign::Minus, value),
            Shape::Rational(parts) => {
                self.out.number(parts[0].sign() == Sign::Minus, format_args!("{}r{}", parts[0], parts[1]))
            }
            Shape::Marked(_, text) => self.out.token(text),
            // Plain `inf` would read back as an atom.
            Shape::Float(value) if value.is_infinite() && self.options.quoted => {
                self.out.token(if value < 0.0 { "-1.0Inf" } else { "1.0Inf" })
            }
            Shape::Float(value) => self.out.number(value.is_sign_negative(), Float(value)),
            Shape::Atom(name) if context.is_operand && self.is_operator(name) => {
                self.out.punctuation('(')?;
                self.atom(name)?;
                self.out.punctuation(')')
            }
            Shape::Atom(name) => self.atom(name),
            Shape::Compound(name, arity) => self.compound(term, name, arity, context),
        }
    }

    fn compound(&mut self, term: V::Term, name: &'a str, arity: usize, context: Context) -> fmt::Result {
        if self.steps.capacity() == 0 {
            self.steps.reserve(USUAL_STEPS);
        }
        let depth = context.depth - 1;
        let form = self.form(term, name, arity);
        let needs_parentheses = match form {
            Form::Prefix(operator) | Form::Infix(operator) => {
                operator.priority > context.limit || operator.right() >= context.next
            }
            Form::Postfix(operator) => operator.priority > context.limit,
            _ => false,
        };
        if needs_parentheses {
            self.push_enclosed(term, ')', context.depth);
            return self.out.punctuation('(');
        }
        let left = |operator: Operator| {
            let context = Context { limit: operator.left(), next: operator.priority, is_operand: true, depth };
            Step::Term(self.view.argument(term, 0), context)
        };
        let right = |operator: Operator| {
            let context = Context { limit: operator.right(), next: context.next, is_operand: true, depth };
            Step::Term(self.view.argument(term, arity - 1), context)
        };
        match form {
            Form::NumberedVariable(number) => {
                let letter = char::from(b'A' + (number % 26) as u8);
                match number / 26 {
                    0 => self.out.formatted(letter, letter),
                    round => self.out.formatted(letter, format_args!("{letter}{round}")),
                }
            }
            Form::NamedVariable(name) => self.out.token(name),
            Form::List => {
                let depth = depth.max(1);
                let first = Step::Term(self.view.argument(term, 0), Context::inside_brackets(ARGUMENT_PRIORITY, depth));
                self.steps.extend([Step::Tail(self.view.argument(term, 1), depth - 1), first]);
                self.out.punctuation('[')
            }
            Form::Curly => {
                self.push_enclosed(self.view.argument(term, 0), '}', depth);
                self.out.punctuation('{')
            }
            Form::Prefix(operator) => {
                let operand = self.view.argument(term, 0);
                if name == "-" && self.could_join_minus(operand) {
                    self.push_enclosed(operand, ')', depth);
                    self.steps.push(Step::Punctuation('('));
                } else {
                    self.steps.push(right(operator));
                }
                self.atom(name)?;
                self.out.after_prefix_operator = true;
                Ok(())
            }
            Form::Infix(operator) => {
                self.steps.extend([right(operator), Step::Operator(name, true), left(operator)]);
                Ok(())
            }
            Form::Postfix(operator) => {
                self.steps.extend([Step::Operator(name, false), left(operator)]);
                Ok(())
            }
            Form::Canonical => {
                self.steps.push(Step::Arguments { term, index: 0, arity, depth });
                self.atom(name)
            }
        }
    }

    #[inline(always)]
    fn form(&self, term: V::Term, name: &str, arity: usize) -> Form<'a> {
        if self.options.namevars
            && arity == 1
            && (name == "$VARNAME" || name == "$VAR" && self.options.numbervars)
            && let Shape::Atom(name) = self.view.shape(self.view.argument(term, 0))
            && is_variable_name(name)
        {
            return Form::NamedVariable(name);
        }
        if let (true, "$TEXT", 1) = (self.options.verbatim, name, arity)
            && let Shape::Atom(text) = self.view.shape(self.view.argument(term, 0))
        {
            return Form::NamedVariable(text);
        }
        if let (true, "$VAR", 1) = (self.options.numbervars, name, arity)
            && let Shape::Integer(number @ 0..) = self.view.shape(self.view.argument(term, 0))
        {
            return Form::NumberedVariable(number);
        }
        let form = match (name, arity) {
            _ if self.options.ignore_ops => None,
            (".", 2) => Some(Form::List),
            ("{}", 1) => Some(Form::Curly),
            (_, 1) => {
                let roles = self.operators.roles(name);
                roles.prefix.map(Form::Prefix).or(roles.postfix.map(Form::Postfix))
            }
            (_, 2) => self.operators.roles(name).infix.map(Form::Infix),
            _ => None,
        };
        form.unwrap_or(Form::Canonical)
    }

    /// Whether a minus sign before this operand could be taken for part of a negative number.
    fn could_join_minus(&self, operand: V::Term) -> bool {
        match self.view.shape(operand) {
            Shape::Integer(value) => value >= 0,
            Shape::Big(value) => value.sign() != Sign::Minus,
            Shape::Float(value) => value.is_sign_positive(),
            Shape::Compound(name, arity) => {
                matches!(self.form(operand, name, arity), Form::Infix(_) | Form::Postfix(_))
            }
            Shape::Rational(parts) => parts[0].sign() != Sign::Minus,
            Shape::Variable(_) | Shape::Atom(_) | Shape::Marked(..) => false,
        }
    }

    fn is_operator(&self, name: &str) -> bool {
        name != "," && self.operators.roles(name).is_operator()
    }

    fn comma(&mut self) -> fmt::Result {
        self.out.punctuation(',')?;
        if self.options.spaced { self.out.punctuation(' ') } else { Ok(()) }
    }

    /// Starts on an argument or an element. Only a step calls this, so it does not recurse.
    fn argument(&mut self, term: V::Term, index: usize, depth: usize) -> fmt::Result {
        self.term(self.view.argument(term, index), Context::inside_brackets(ARGUMENT_PRIORITY, depth))
    }

    fn push_enclosed(&mut self, term: V::Term, closing: char, depth: usize) {
        self.steps
            .extend([Step::Punctuation(closing), Step::Term(term, Context::inside_brackets(MAX_PRIORITY, depth))]);
    }

    fn atom(&mut self, name: &str) -> fmt::Result {
        let last = self.options.last_character;
        if !self.options.quoted || reads_unquoted(name) && (last == char::MAX || name.chars().all(|c| c <= last)) {
            return self.out.token(name);
        }
        self.out.separate('\'')?;
        self.out.last = '\'';
        write_quoted(self.out.out, name, last)
    }
}

/// Puts a blank between two tokens that would otherwise read as something else.
struct Spacer<'a, W> {
    out: &'a mut W,
    last: char,
    after_prefix_operator: bool,
    /// Whether the last token was a number that a quote could continue, as in `0'a` and `16'ff`.
    after_radix: bool,
}

impl<W: Write> Spacer<'_, W> {
    fn token(&mut self, text: &str) -> fmt::Result {
        let (Some(first), Some(last)) = (text.chars().next(), text.chars().next_back()) else { return Ok(()) };
        self.separate(first)?;
        self.last = last;
        self.after_radix = text.len() <= 2 && first.is_ascii_digit();
        self.out.write_str(text)
    }

    /// Writes a bracket, a comma, a bar or a blank.
    #[inline(always)]
    fn punctuation(&mut self, mark: char) -> fmt::Result {
        self.separate(mark)?;
        self.last = mark;
        self.out.write_char(mark)
    }

    /// Writes a token that starts with a character like `first`, and ends in a letter or a digit.
    fn formatted(&mut self, first: char, token: impl fmt::Display) -> fmt::Result {
        self.separate(first)?;
        self.last = '0';
        write!(self.out, "{token}")
    }

    fn number(&mut self, is_negative: bool, number: impl fmt::Display) -> fmt::Result {
        self.formatted(if is_negative { '-' } else { '0' }, number)
    }

    #[inline(always)]
    fn separate(&mut self, first: char) -> fmt::Result {
        let would_join = match first {
            '(' => self.after_prefix_operator,
            '\'' => self.last == '\'' || self.after_radix,
            _ => is_alphanumeric(first) && is_alphanumeric(self.last) || is_symbol(first) && is_symbol(self.last),
        };
        (self.after_prefix_operator, self.after_radix) = (false, false);
        if would_join { self.out.write_char(' ') } else { Ok(()) }
    }
}

/// Writes an atom, in quotes if it needs them.
pub fn write_atom(out: &mut impl Write, name: &str) -> fmt::Result {
    if reads_unquoted(name) { out.write_str(name) } else { write_quoted(out, name, char::MAX) }
}

fn write_quoted(out: &mut impl Write, name: &str, last_character: char) -> fmt::Result {
    out.write_char('\'')?;
    for c in name.chars() {
        match CONTROL_ESCAPES.iter().find(|escape| escape.1 == c) {
            Some((letter, _)) => write!(out, "\\{letter}")?,
            None if c == '\'' || c == '\\' => write!(out, "\\{c}")?,
            None if c.is_control() => write!(out, "\\{:o}\\", c as u32)?,
            None if c > last_character => write!(out, "\\x{:X}\\", c as u32)?,
            None => out.write_char(c)?,
        }
    }
    out.write_char('\'')
}
