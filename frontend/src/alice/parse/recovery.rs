//! Turns the parser's account of a line that it gave up on into a [`Fault`].

use std::convert::Infallible;

use lalrpop_util::{ErrorRecovery, ParseError};

use crate::alice::ast::{Broken, Fault, Statement, Wanted};
use crate::alice::lexer::{Keyword, Token};
use crate::source::{FileId, Span};

/// `first` is the keyword that the line began with, if it was `WHILE` or `ENDWHILE`.
pub fn broken(
    file: FileId,
    recovery: ErrorRecovery<usize, Token<'_>, Infallible>,
    first: Option<Keyword>,
) -> Statement {
    let ParseError::UnrecognizedToken { token: (start, token, end), expected } = recovery.error else {
        unreachable!("the lexer ends every line, and has no errors of its own")
    };
    let wants = |terminal: &str| expected.iter().any(|name| name.trim_matches('"') == terminal);
    let ends_expression = matches!(token, Token::LineEnd | Token::Equals | Token::Keyword(Keyword::Then));
    let fault = match token {
        Token::Bad(fault) => fault,
        _ if wants("GOTO") => Fault::Expected(Wanted::Order),
        _ if wants("monadic") => Fault::Expected(Wanted::Operand),
        Token::Close => Fault::Parentheses,
        _ if wants(")") && ends_expression => Fault::Parentheses,
        _ if wants("letter") => Fault::Expected(Wanted::Variable),
        _ if wants("number") => Fault::Expected(Wanted::LineNumber),
        _ if wants("THEN") => Fault::Expected(Wanted::OperatorOrThen),
        _ if wants("=") => Fault::Expected(Wanted::Equals),
        _ if wants("dyadic") => Fault::Expected(Wanted::Operator),
        _ => Fault::Expected(Wanted::EndOfLine),
    };
    Statement::Broken(Box::new(Broken {
        fault,
        span: Span::new(file, start, if token == Token::LineEnd { start } else { end }),
        opens_loop: first == Some(Keyword::While),
        closes_loop: first == Some(Keyword::EndWhile),
    }))
}
