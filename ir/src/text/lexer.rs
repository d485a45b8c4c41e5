//! Splits the IR's text into tokens. The parser goes by their spelling.

use logos::Logos;

#[derive(Logos)]
#[logos(skip r"\s+")]
#[logos(skip(r";.*", allow_greedy = true))]
enum Token {
    #[regex("[-_>a-zA-Z0-9]+")]
    Word,
    #[regex(r#""[^"]*""#)]
    Quoted,
    #[regex("[(){}:,=]")]
    Mark,
}

/// Each token with its line. Text that is no token is given too, for the parser to refuse.
pub fn tokens(text: &str) -> Vec<(usize, &str)> {
    let lines = (1..).zip(text.lines());
    lines.flat_map(|(number, line)| Token::lexer(line).spanned().map(move |(_, span)| (number, &line[span]))).collect()
}
