//! Which dialect a program is read in. One holds for the whole program.

use tercet_reader::{Dialect, Syntax};

use super::{Loader, directives::Outcome};
use crate::prolog::term::{Builder, Term};

/// The dialect that the first file of a program asks for, wherever in it the directive stands.
pub(super) fn expected_by(text: &str) -> Option<Dialect> {
    let (syntax, last) = (Syntax::of(Dialect::Swi), text.rfind("expects_dialect")?);
    let mut offset = 0;
    while offset <= last {
        let reading = tercet_reader::read(&text[offset..], &syntax);
        let is_candidate = text[offset..][..reading.length].contains("expects_dialect");
        offset += reading.length;
        match reading.result {
            Ok(None) => break,
            Ok(Some(parsed)) if is_candidate && parsed.span.len() < super::MAX_NESTING => {
                if let (":-", [goal]) = parsed.build(&mut Builder::default()).0.parts()
                    && let ("expects_dialect", [name]) = goal.conjuncts()[0].parts()
                {
                    return Dialect::from_name(name.parts().0);
                }
            }
            _ => {}
        }
    }
    None
}

impl Loader<'_> {
    pub(super) fn expects_dialect(&self, name: &Term) -> Outcome {
        match Dialect::from_name(name.parts().0) {
            Some(dialect) if dialect == self.source.dialect => Ok(()),
            Some(_) => Err(format!(
                "this file expects the dialect `{name}`, and the program is in `{}`; build it with `--dialect {name}`",
                self.source.dialect.name()
            )),
            None => Err(format!("the dialect `{name}` is not supported; there are `iso` and `swi`")),
        }
    }
}

/// The goal that puts an engine in a dialect, unless it starts there.
pub fn setting(dialect: Dialect) -> Option<Term> {
    (dialect != Dialect::default()).then(|| Term::system("$set_dialect", [Term::atom(dialect.name())]))
}
