//! Module `system`: the runtime's built-ins, and the library that is written in Prolog.

use rustc_hash::FxHashMap;
use std::rc::Rc;
use tercet_reader::Syntax;

use crate::{
    prolog::{
        ast::Source,
        namespace::{Meta, goal_arguments},
        program::{Builtin, Predicate, ResolvedClause},
        term::{Builder, Key, Term},
    },
    source::{Sources, Span},
};

/// The library files that deal with program text or with people. They are left to the runtime's clause interpreter,
/// since compiling them would add to every build and save nothing.
const INTERPRETED: &[&str] =
    &["consult", "expansion", "listing", "messages", "reflection", "table_directive", "top_level"];

/// What the runtime offers a program.
pub struct Runtime {
    pub natives: Vec<Native>,
    /// The name and the text of each library file.
    pub library: &'static [(&'static str, &'static str)],
}

/// A built-in that is written in Rust.
pub struct Native {
    pub name: &'static str,
    pub arity: usize,
    pub kind: Builtin,
    /// Has a bit for each argument that is a goal or needs its module.
    pub meta: u32,
    /// Its place in `tercet_abi::prolog::calls::PARTS`, unless every executable has it.
    pub part: Option<usize>,
}

/// A program that has nothing but `system`. The library's bodies are left as written.
pub(super) fn load(runtime: &Runtime, sources: &mut Sources, builder: &mut Builder) -> Source {
    let mut source = Source::default();
    for &Native { name, arity, kind, meta, part } in &runtime.natives {
        let key = Key::new("system", name, arity);
        source.builtins.insert((key.name.clone(), arity), kind);
        source.parts.extend(part.map(|part| (key.name.clone(), part)));
        source.names.define(&key);
        if meta != 0 {
            let kind = |index: usize| match goal_arguments(name, arity).contains(&index) {
                true => Meta::Closure(if name == "call" { arity - 1 } else { 0 }),
                false if meta >> index & 1 == 1 => Meta::Module,
                false => Meta::Plain,
            };
            source.names.declare_meta(key, (0..arity).map(kind).collect());
        }
    }
    let (syntax, mut places) = (Syntax::default(), FxHashMap::default());
    for &(name, text) in runtime.library {
        let name = name.trim_end_matches(".pl");
        let file = sources.add(&format!("library/{name}.pl"), text);
        let mut offset = 0;
        loop {
            let reading = tercet_reader::read(&text[offset..], &syntax);
            let read = reading.result.unwrap_or_else(|error| panic!("{error} at byte {offset} of library `{name}`"));
            let Some(parsed) = read else { break };
            let span = Span::new(file, offset + parsed.span.start, offset + parsed.span.end);
            offset += reading.length;
            builder.variables = 0;
            let term = parsed.build(builder).0;
            let (head, body) = match term.parts() {
                (":-", [directive]) => {
                    declare(&mut source, directive);
                    continue;
                }
                ("$libraries", [list]) => {
                    source.names.libraries.extend(list.elements().0.into_iter().filter_map(Term::name).cloned());
                    continue;
                }
                (":-", [head, body]) => (head, body.clone()),
                _ => (&term, Term::atom("true")),
            };
            let (functor, args) = head.parts();
            let key = Key::new("system", functor, args.len());
            // The first `table` directive makes this name known.
            if functor != "tnot" {
                source.names.define(&key);
            }
            if !INTERPRETED.contains(&name) {
                // The runtime may have a built-in for this too, but clauses can be specialised for their callers.
                source.builtins.remove(&(key.name.clone(), key.arity));
                let place = *places.entry(key.clone()).or_insert_with(|| {
                    source.library.push(Predicate { key, clauses: Vec::new(), from_library: true });
                    source.library.len() - 1
                });
                let clause = ResolvedClause { args: args.to_vec(), body, variables: builder.variables, span };
                source.library[place].clauses.push(clause);
            }
        }
    }
    source
}

/// The library has only `dynamic` of one predicate, and `meta_predicate`.
fn declare(source: &mut Source, directive: &Term) {
    let mut rest = &directive.parts().1[0];
    if let ("/", [name, Term::Int(arity)]) = rest.parts() {
        return source.names.define(&Key::new("system", name.parts().0, *arity as usize));
    }
    loop {
        let (head, others) = if let (",", [head, others]) = rest.parts() { (head, Some(others)) } else { (rest, None) };
        let (name, args) = head.parts();
        source.names.declare_meta(Key::new("system", name, args.len()), meta_arguments(args));
        let Some(others) = others else { return };
        rest = others;
    }
}

/// Reads the arguments of a head in a `meta_predicate` declaration.
pub(super) fn meta_arguments(args: &[Term]) -> Rc<[Meta]> {
    let kind = |arg: &Term| match arg {
        &Term::Int(more @ 0..=9) => Meta::Closure(more as usize),
        _ if arg.is("^") => Meta::Closure(0),
        _ if arg.is(":") || arg.is("//") => Meta::Module,
        _ => Meta::Plain,
    };
    args.iter().map(kind).collect()
}
