//! The interpreter of Nilsson's paper, for `--interpret`.
//!
//! It is the baseline that compiled programs are timed against and a second opinion on their answers, so it shares
//! nothing with the engine: only the parser and the library's clauses with the compiler.

mod environment;
mod files;
mod lisp;
mod numbers;
mod primitives;
mod prove;
mod value;

use std::io::{self, Write};

use tercet_frontend::{
    prolog::nilsson::{Program, ast::Datum},
    source::Sources,
};

use lisp::Lisp;
use prove::Proof;
use value::{Fault, Value};

/// Runs the program's forms, then those on standard input, and gives the exit status.
pub fn interpret(program: &Program, sources: &Sources) -> i32 {
    let mut lisp = Lisp::new();
    lisp.database = list(&mut lisp, &program.library);
    let mut forms = program.forms.iter();
    let (mut status, mut has_ended) = (0, false);
    while !has_ended && !lisp.files.is_broken {
        let (place, outcome) = match forms.next() {
            Some(form) => {
                let goals = list(&mut lisp, &form.goals);
                let place = format!("{}:{}: ", sources.file_name(form.span.file), sources.line(form.span));
                (place, Proof::new(&mut lisp, goals).next_solution().map(drop))
            }
            None => (String::new(), converse(&mut lisp, &mut has_ended)),
        };
        if let Err(fault) = outcome {
            _ = lisp.files.flush();
            _ = writeln!(io::stderr(), "{place}error: {fault}");
            status = 1;
        }
    }
    status
}

/// Reads one form, and gives solutions for as long as more are wanted.
fn converse(lisp: &mut Lisp, has_ended: &mut bool) -> Result<(), Fault> {
    let Some(form) = ask(lisp, "Prolog> ")? else {
        *has_ended = true;
        return Ok(());
    };
    let Some(form) = form.pair().filter(|form| form.car.name() == "prove") else {
        _ = writeln!(io::stderr(), "warning: expected (prove goal ...)");
        return Ok(());
    };
    let mut proof = Proof::new(lisp, form.cdr.clone());
    while proof.next_solution()? && ask(proof.lisp, "MORE? ")?.is_some_and(|answer| !answer.is_nil()) {}
    Ok(())
}

fn ask(lisp: &mut Lisp, prompt: &str) -> Result<Option<Value>, Fault> {
    if lisp.files.is_terminal {
        lisp.files.write(None, format_args!("{prompt}"))?;
    }
    Ok(lisp.files.read(None)?.map(|datum| lisp.symbols.value(&datum)))
}

fn list(lisp: &mut Lisp, data: &[Datum]) -> Value {
    Value::list(data.iter().map(|datum| lisp.symbols.value(datum)).collect(), Value::Nil)
}
