//! Reads one clause, or one number, from the front of a text.

use lalrpop_util::ParseError;
use logos::{Lexer, Logos};
use rustc_hash::FxHashSet;
use std::{borrow::Cow, ops::Range};

use crate::characters::reads_unquoted;
use crate::dialect::Dialect;
use crate::error::{Problem, SyntaxError};
use crate::grammar::ClauseParser;
use crate::lexer::Token;
use crate::precedence::Resolver;
use crate::syntax::Syntax;
use crate::tree::{Number, Parsed};

#[derive(Debug)]
pub struct Reading<'t> {
    /// The bytes used: up to and including the full stop, after an error too, or all of them if there is none.
    pub length: usize,
    /// `None` if only layout and comments were left.
    pub result: Result<Option<Parsed<'t>>, SyntaxError>,
}

/// Reads the first clause of `text`, whose end is taken to be the end of the file.
pub fn read<'t>(text: &'t str, syntax: &'t Syntax) -> Reading<'t> {
    if !syntax.convert_characters || syntax.conversions.is_empty() {
        return parse(text, syntax);
    }
    // Conversion can change the width of a character, so only the whole clause has a known place in `text`.
    let (converted, length) = convert(text, syntax);
    let result = match parse(&converted, syntax).result {
        Ok(parsed) => Ok(parsed.map(|parsed| {
            let mut parsed = parsed.into_owned();
            parsed.span = 0..length;
            parsed.variables.iter_mut().for_each(|variable| variable.position = 0);
            parsed
        })),
        Err(error) => Err(error.problem.at(0..length)),
    };
    Reading { length, result }
}

/// Another dialect in which the first clause of `text` has no syntax error, for a hint after one.
pub fn other_dialect(text: &str, syntax: &Syntax) -> Option<Dialect> {
    let reads = |&dialect: &Dialect| {
        let mut other = Syntax::of(dialect);
        let initial = Syntax::of(syntax.dialect).operators;
        for (name, operator) in syntax.operators.iter().filter(|it| !initial.named(it.0).any(|other| other == *it)) {
            _ = other.operators.define(operator.priority, operator.specifier, name);
        }
        parse(text, &other).result.is_ok()
    };
    Dialect::ALL.into_iter().filter(|&dialect| dialect != syntax.dialect && dialect != Dialect::default()).find(reads)
}

fn parse<'t>(text: &'t str, syntax: &'t Syntax) -> Reading<'t> {
    let mut tokens = Tokens::new(text, syntax);
    let mut resolver = Resolver::new(text, syntax);
    let outcome = ClauseParser::new().parse(&mut resolver, &mut tokens);
    let result = match (outcome, tokens.start) {
        (_, None) => Ok(None),
        (Ok(_), Some(start)) => {
            resolver.tree.span = start..tokens.lexer.span().end;
            Ok(Some(resolver.tree))
        }
        (Err(error), Some(_)) => Err(tokens.explain(error)),
    };
    tokens.by_ref().for_each(drop);
    Reading { length: if tokens.is_finished { tokens.lexer.span().end } else { text.len() }, result }
}

/// The first clause with `char_conversion/2` applied outside quotes, and its length before that.
fn convert(text: &str, syntax: &Syntax) -> (String, usize) {
    let mut converted = String::new();
    let mut done = 0;
    for (token, span) in Token::lexer_with_extras(text, syntax).spanned() {
        let piece = &text[span.clone()];
        converted += &text[done..span.start];
        done = span.end;
        if piece.contains(['\'', '"']) {
            converted += piece;
        } else {
            converted.extend(piece.chars().map(|c| *syntax.conversions.get(&c).unwrap_or(&c)));
        }
        if token == Ok(Token::End) {
            return (converted, done);
        }
    }
    (converted, text.len())
}

#[derive(Clone, Copy, PartialEq)]
enum Bracket {
    Round,
    Arguments,
    Square,
    Curly,
}

/// The tokens of one clause, with the opening of an argument list told from other parentheses.
struct Tokens<'t> {
    lexer: Lexer<'t, Token<'t>>,
    start: Option<usize>,
    is_finished: bool,
    /// Whether an operand has just ended, so that a name now must be an infix or postfix operator.
    after_operand: bool,
    /// Where the last name ended, if it could be a functor's.
    functor_end: Option<usize>,
    /// Whether the last token was `[` or `{`, which a closing bracket would make into a name.
    after_bracket: bool,
    /// The closing brackets that are owed, innermost last.
    owed: Vec<Bracket>,
    /// Whether the token before the latest one ended an operand, and the bracket then owed.
    before: (bool, Option<char>),
}

impl<'t> Tokens<'t> {
    fn new(text: &'t str, syntax: &'t Syntax) -> Tokens<'t> {
        Tokens {
            lexer: Token::lexer_with_extras(text, syntax),
            start: None,
            is_finished: false,
            after_operand: false,
            functor_end: None,
            after_bracket: false,
            owed: Vec::new(),
            before: (false, None),
        }
    }

    fn classify(&mut self, token: Token<'t>, span: &Range<usize>) -> Token<'t> {
        self.before = (
            self.after_operand || self.functor_end.is_some(),
            self.owed.last().map(|&bracket| [')', ')', ']', '}'][bracket as usize]),
        );
        let after_prefix = self.functor_end.is_some() && !self.after_operand;
        let touches_functor = self.functor_end.take() == Some(span.start);
        self.after_operand = match &token {
            Token::Name(name) => {
                let roles = self.lexer.extras.operators.roles(name);
                if self.lexer.extras.dialect.reads_operators_eagerly()
                    && self.lexer.slice().starts_with('\'')
                    && reads_unquoted(name)
                {
                    self.functor_end = Some(span.end);
                    true
                } else if self.after_operand {
                    roles.postfix.is_some() && roles.infix.is_none()
                } else {
                    self.functor_end = Some(span.end);
                    // In `dynamic = f(x)` the prefix operator is an operand, and so another is due after the `=`.
                    roles.prefix.is_none() && !(after_prefix && roles.infix.is_some())
                }
            }
            Token::Variable(_) | Token::Number(_) | Token::Text(_) => true,
            Token::Open | Token::OpenArguments => {
                self.open(if touches_functor { Bracket::Arguments } else { Bracket::Round })
            }
            Token::OpenList => self.open(Bracket::Square),
            Token::OpenCurly => self.open(Bracket::Curly),
            Token::Close | Token::CloseList | Token::CloseCurly => {
                self.owed.pop();
                self.functor_end = self.after_bracket.then_some(span.end);
                true
            }
            Token::Comma | Token::Bar => false,
            Token::End => {
                self.is_finished = true;
                false
            }
        };
        self.after_bracket = matches!(token, Token::OpenList | Token::OpenCurly);
        match token {
            Token::Open if touches_functor => Token::OpenArguments,
            // The grammar has no bar in an argument, and the resolver knows this name by its text.
            Token::Bar
                if self.owed.last() == Some(&Bracket::Arguments)
                    && self.lexer.extras.dialect.reads_operators_eagerly() =>
            {
                Token::Name(Cow::Borrowed("|"))
            }
            token => token,
        }
    }

    fn open(&mut self, bracket: Bracket) -> bool {
        self.owed.push(bracket);
        false
    }

    fn explain(&self, error: ParseError<usize, Token, SyntaxError>) -> SyntaxError {
        let (start, token, end) = match error {
            ParseError::User { error } => return error,
            ParseError::UnrecognizedEof { location, .. } | ParseError::InvalidToken { location } => {
                return Problem::EndOfFile.at(location..location);
            }
            ParseError::UnrecognizedToken { token, .. } | ParseError::ExtraToken { token } => token,
        };
        let found = self.lexer.source()[start..].chars().next().unwrap_or_default();
        let problem = match (self.before, token) {
            ((false, _), _) => Problem::TermExpected,
            ((true, Some(owed)), Token::End | Token::Close | Token::CloseList | Token::CloseCurly) => {
                Problem::UnclosedBracket(owed)
            }
            _ => Problem::Unexpected(found),
        };
        problem.at(start..end)
    }
}

impl<'t> Iterator for Tokens<'t> {
    type Item = Result<(usize, Token<'t>, usize), SyntaxError>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.is_finished {
            return None;
        }
        let token = self.lexer.next()?;
        let span = self.lexer.span();
        self.start.get_or_insert(span.start);
        Some(match token {
            Ok(Token::OpenCurly)
                if self.lexer.extras.dialect.has_extended_tokens() && self.lexer.remainder().starts_with('|') =>
            {
                Err(Problem::QuasiQuotation.at(span))
            }
            Ok(token) => Ok((span.start, self.classify(token, &span), span.end)),
            Err(problem) => Err(problem.at(span)),
        })
    }
}

/// Reads a text as `number_codes/2` does: any layout, perhaps a sign, a number, and nothing after it.
pub fn read_number(text: &str, syntax: &Syntax) -> Option<Number> {
    let mut lexer = Token::lexer_with_extras(text, syntax);
    let number = match lexer.next()?.ok()? {
        Token::Number(number) => number,
        Token::Name(_) if syntax.dialect.has_extended_tokens() && !lexer.remainder().starts_with(char::is_numeric) => {
            return None;
        }
        Token::Name(sign) => match (&*sign, lexer.next()?.ok()?) {
            ("-", Token::Number(number)) => number.negated(),
            ("+", Token::Number(number)) => number,
            _ => return None,
        },
        _ => return None,
    };
    lexer.remainder().is_empty().then_some(number)
}

/// Where a name first stands in the text of a clause after its neck (or at all, if it has none), for a message.
pub fn find_name(clause: &str, name: &str, syntax: &Syntax) -> Option<Range<usize>> {
    let places = |wanted: &str| -> Vec<_> {
        let tokens = Token::lexer_with_extras(clause, syntax).spanned();
        tokens.filter(|(token, _)| matches!(token, Ok(Token::Name(name)) if name == wanted)).map(|it| it.1).collect()
    };
    let neck = [":-", "-->"].iter().filter_map(|neck| places(neck).first().map(|span| span.end)).min();
    places(name).into_iter().find(|span| span.start >= neck.unwrap_or(0))
}

/// The names of a clause's variables, in order of first occurrence. Each `_` is one of its own.
pub fn variable_names(clause: &str, syntax: &Syntax) -> Vec<String> {
    let mut seen = FxHashSet::default();
    let names = Token::lexer_with_extras(clause, syntax).filter_map(|token| match token {
        Ok(Token::Variable(name)) if name == "_" || seen.insert(name.clone()) => Some(name.into_owned()),
        _ => None,
    });
    names.collect()
}
