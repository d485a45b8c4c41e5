//! Notices a program in the default dialect that takes `"text"` for a string, as SWI-Prolog does.
//!
//! There is one warning at most. It comes where such a literal is written or passed as an atom, or else where one is
//! kept as data in a program that makes strings, or shows no sign of knowing about lists of codes.

use tercet_reader::{Dialect, DoubleQuotes, Mark, Syntax};

use super::{Loader, build};
use crate::{
    diagnostic::Diagnostic,
    prolog::{term::Term, usage::for_names},
    source::Span,
};

/// Their results are atoms here, which no literal is equal to.
const MAKE_STRINGS: &str = "atom_string number_string read_file_to_string read_line_to_string read_string split_string \
    string_concat string_lower string_upper sub_string term_string text_to_string";
/// These take a list of codes for its text.
const TAKE_TEXT: &str = "atom_codes atom_string name number_codes number_string phrase split_string string_chars \
    string_code string_codes string_concat string_length string_lower string_upper sub_string term_string \
    text_to_string";
const KNOW_CODES: &str = "atom_codes get get0 get_code name number_codes peek_code phrase put put_code \
    read_line_to_codes char_code code_type string_codes";
const WANT_ATOMS: &str = "atom_chars atom_concat atom_length atom_number atomic_list_concat downcase_atom open \
    sub_atom term_to_atom upcase_atom";
const WRITE: &str = "print portray_clause write write_term writeln writeq";

fn is_among(name: &str, words: &str) -> bool {
    words.split(' ').any(|word| word == name)
}

#[derive(Default)]
pub(super) struct Literals {
    /// The first clause that surely takes one for a string, and what it does.
    misused: Option<(Span, String)>,
    /// The first that has one as data.
    kept: Option<Span>,
    /// Whether the program has grammar rules, `0'c` or `~s`.
    knows_codes: bool,
    /// Whether it sets the flag `double_quotes`.
    pub(super) has_chosen: bool,
}

impl Loader<'_> {
    /// Looks at a term that was read from `span`.
    pub(super) fn note_literals(&mut self, term: &Term, span: Span) {
        let (text, known) = (self.sources.slice(span), &mut self.literals);
        if self.source.dialect.has_marked_terms() || self.unit.is_bundled || known.has_chosen || known.misused.is_some()
        {
            return;
        }
        known.knows_codes |= term.parts().0 == "-->" || text.contains("0'") || text.contains("~s");
        if !text.contains('"') || known.kept.is_some() && !matches!(term.parts().0, ":-" | "?-" | "-->") {
            return;
        }
        let (operators, double_quotes) = (std::mem::take(&mut self.syntax.operators), DoubleQuotes::String);
        let syntax = Syntax { operators, double_quotes, ..Syntax::default() };
        let text = self.sources.text(span.file);
        if let Ok(Some(parsed)) = tercet_reader::read(&text[span.start as usize..], &syntax).result
            && let Ok(term) = build(&parsed, span, &mut self.builder)
        {
            let is_own = |name: &str, arity| self.source.names.own(&self.unit.module, name, arity).is_some();
            known.look_at(&term, term.parts().0 == "-->", &is_own, span);
        }
        self.syntax.operators = syntax.operators;
    }

    /// Once the program has been read.
    pub(super) fn warn_of_literals(&mut self) {
        let Literals { misused, kept, mut knows_codes, has_chosen: false } = std::mem::take(&mut self.literals) else {
            return;
        };
        let found = misused.or_else(|| {
            let (span, mut makes_strings, mut writes) = (kept?, false, false);
            for_names(&self.source, |name| {
                if self.source.names.meanings(name).all(|key| &*key.module == "system") {
                    makes_strings |= is_among(name, MAKE_STRINGS);
                    knows_codes |= is_among(name, KNOW_CODES);
                    writes |= is_among(name, WRITE) || &**name == "format";
                }
            });
            let what =
                if makes_strings { "is equal to no result of the string predicates" } else { "is written as numbers" };
            (makes_strings || writes && !knows_codes).then(|| (span, what.to_owned()))
        });
        let Some((span, what)) = found else { return };
        let warning = Diagnostic::warning(span, format!("text in double quotes is a list of codes, which {what}"))
            .hint(format!("if this was written for SWI-Prolog, build it with `--dialect {}`", Dialect::Swi.name()))
            .hint("if codes are meant, say so with `:- set_prolog_flag(double_quotes, codes).`");
        self.diagnostics.push(warning);
    }
}

fn is_literal(term: &Term) -> bool {
    matches!(term, Term::Marked(Mark::String, _))
}

fn has_literal(term: &Term) -> bool {
    is_literal(term) || term.parts().1.iter().any(has_literal)
}

impl Literals {
    fn look_at(&mut self, term: &Term, is_grammar: bool, is_own: &dyn Fn(&str, usize) -> bool, span: Span) {
        let (name, args) = term.parts();
        let mut misuse = |what: &str| _ = self.misused.get_or_insert((span, format!("`{name}` {what}")));
        match (name, args) {
            _ if is_literal(term) && !is_grammar => _ = self.kept.get_or_insert(span),
            _ if is_own(name, args.len()) => args.iter().for_each(|arg| self.look_at(arg, false, is_own, span)),
            ("format", [.., text, values]) if args.len() == 3 || args.len() == 2 => {
                let text = if let Term::Marked(_, text) | Term::Atom(text) = text { text } else { "~s" };
                if !text.contains("~s")
                    && has_literal(values)
                    && ["~w", "~a", "~p", "~q"].iter().any(|it| text.contains(it))
                {
                    misuse("writes as numbers");
                }
            }
            ("format", [_]) | ("is" | "=:=" | "=\\=" | "<" | ">" | "=<" | ">=", [_, _]) => {}
            (_, [_, ..]) if is_among(name, WRITE) && args.iter().any(has_literal) => misuse("writes as numbers"),
            (_, [_, _, ..]) if is_among(name, WANT_ATOMS) && args.iter().any(has_literal) => {
                misuse("does not take for text")
            }
            ("string_lower" | "string_upper" | "sub_string", [_, .., last]) if is_literal(last) => {
                misuse("never gives")
            }
            _ if is_among(name, TAKE_TEXT) => {
                args.iter().filter(|arg| !is_literal(arg)).for_each(|arg| self.look_at(arg, false, is_own, span));
            }
            _ => {
                let is_grammar = is_grammar && matches!(name, "-->" | "," | ";" | "|" | "->" | "\\+");
                args.iter().for_each(|arg| self.look_at(arg, is_grammar, is_own, span));
            }
        }
    }
}
