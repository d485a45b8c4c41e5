//! Lends the runtime's engine to the front end, for the Prolog that runs while compiling.

use tercet_frontend::prolog::{
    Evaluator,
    term::{Builder, MAX_DEPTH, Term, View, transfer},
};
use tercet_prolog::{Answer, Engine};

/// Starts an engine when it is first needed, which for most programs is never.
#[derive(Default)]
pub struct LazyEngine {
    engine: Option<Engine>,
    builder: Builder,
    first: Option<Term>,
}

impl Evaluator for LazyEngine {
    fn start_with(&mut self, goal: Option<Term>) {
        self.first = goal;
    }

    fn once(&mut self, goal: &Term) -> Result<Option<Term>, String> {
        if let Some(first) = self.first.take() {
            self.once(&first)?;
        }
        let engine = match &mut self.engine {
            Some(engine) => engine,
            none => none.insert(Engine::new().map_err(|error| format!("cannot start Prolog: {error}"))?),
        };
        let too_deep = || format!("a term is cyclic, or more than {MAX_DEPTH} deep");
        let goal = transfer(&View::default(), goal, engine).ok_or_else(too_deep)?;
        match engine.once(goal) {
            Answer::Yes(goal) => {
                self.builder.variables = 0;
                transfer(engine, goal, &mut self.builder).map(Some).ok_or_else(too_deep)
            }
            Answer::No => Ok(None),
            Answer::Threw(ball) => {
                let ball = transfer(engine, ball, &mut self.builder).ok_or_else(too_deep)?;
                Err(if let ("error", [formal, _]) = ball.parts() { formal } else { &ball }.to_string())
            }
            Answer::Halted(_) => Err("`halt` was called".into()),
        }
    }
}
