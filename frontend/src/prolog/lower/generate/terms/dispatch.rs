//! Branches on a term's key.
//!
//! ```text
//! p([]).          again:  if it is a list, the second clause
//! p([_|_]).               if it is [], the first
//!                         if it is not a reference, fail
//!                         if it is bound, take its value and go to `again`; otherwise it is unbound
//! ```
//!
//! The likely tags are tested first, and a reference is followed only when they all miss, so a term that is
//! dereferenced already pays nothing for it. That is safe because a reference has a tag of its own, and passes no test
//! for a key.

use tercet_abi::prolog::cell::{ATOM, ATOM_LOW, Cell, INT, LIST, NAME_SHIFT, REF, STRUCT};
use tercet_ir::{Block, Opcode, Value};

use crate::prolog::{
    lower::{
        constants::{CONS, Constant, compound_tag, is_functor, key_tag},
        generate::{
            Emitter,
            machine::word,
            state::{
                State,
                node::{Held, Id, Node, Place},
            },
        },
        procedure::Tags,
    },
    tuning,
};

/// The blocks that a term is sent to, each to be taken up by its own method.
pub struct Outcomes {
    subject: Id,
    /// The dereferenced term.
    value: Value,
    state: State,
    /// For the keys that the term can have.
    pub cases: Vec<(Cell, Block)>,
    pub unbound: Option<Block>,
    other: Option<Block>,
}

impl Emitter<'_, '_> {
    /// `subject` must be held, with no key known, and `keys` distinct. Ends the current block.
    pub fn dispatch(&mut self, subject: Id, keys: &[Cell]) -> Outcomes {
        let mut value = self.value(subject);
        let Node::Held(Held { tags, direct, .. }) = self.state.node(subject) else { unreachable!("it is held") };
        let header = (!direct).then(|| {
            let (header, params) = self.code.loop_header(&[value]);
            value = params[0];
            header
        });
        // A key whose tag the term cannot have gets no block, so its clauses get no code.
        let keys = keys.iter().filter(|&&key| tags.meets(Tags::of(key_tag(key))));
        let cases: Vec<(Cell, Block)> = keys.map(|&key| (key, self.code.block())).collect();
        let other = self.code.block();
        // The tags that `value` itself can still have, and whether anything leads to `other`.
        let (mut possible, mut has_other) = (if direct { tags } else { tags.or(Tags::VAR) }, false);
        for tag in [LIST, STRUCT, INT, ATOM] {
            let group: Vec<(Cell, Block)> = cases.iter().copied().filter(|case| key_tag(case.0) == tag).collect();
            // Comparing the whole cell tests the tag too.
            if matches!(tag, INT | ATOM) && group.len() <= tuning::FEW_KEYS {
                self.compare_each(value, &group);
            } else if !group.is_empty() {
                let next = self.code.block();
                // The last tag that is possible needs no test.
                if possible != Tags::of(tag) {
                    let has_tag = self.code.has_tag(value, tag);
                    self.code.exit_unless(has_tag, next);
                }
                possible = possible.without(Tags::of(tag));
                // All lists have one key, so none of them is left over.
                has_other |= tag != LIST;
                self.switch_on_key(value, tag, &group, other);
                self.code.switch_to(next);
            }
        }
        if possible.meets(Tags::NONVAR) {
            has_other = true;
            if possible.meets(Tags::VAR) {
                let is_reference = self.code.has_tag(value, REF);
                self.code.exit_unless(is_reference, other);
            } else {
                self.code.jump(other, &[]);
            }
        }
        match (header, self.code.current()) {
            (Some(header), _) if tags.meets(Tags::VAR) => self.code.step_or_unbound(value, header),
            // The term is known to be bound, so the reference is followed with no test for its end.
            (Some(header), Some(step)) => {
                self.code.set_cold(step);
                let next = self.code.fetch(value, 0);
                self.code.jump(header, &[next]);
            }
            _ => {}
        }
        // What falls through all of that is a reference to itself.
        let unbound = self.code.current().filter(|_| tags.meets(Tags::VAR));
        Outcomes { subject, value, state: self.state.clone(), cases, unbound, other: has_other.then_some(other) }
    }

    fn compare_each(&mut self, value: Value, cases: &[(Cell, Block)]) {
        for &(key, block) in cases {
            let (is_key, next) = (self.code.is_cell(value, key), self.code.block());
            self.code.branch(is_key, block, next);
            self.code.switch_to(next);
        }
    }

    /// `value` and all the keys have this tag.
    fn switch_on_key(&mut self, value: Value, tag: u64, cases: &[(Cell, Block)], other: Block) {
        if tag == LIST {
            return self.code.jump(cases[0].1, &[]);
        }
        if tag == INT {
            let number = self.code.untag_integer(value);
            return self.code.switch(number, cases.iter().map(|case| (case.0.int_value(), case.1)).collect(), other);
        }
        let key = if tag == STRUCT { self.code.functor_of(value) } else { value };
        if cases.len() <= tuning::FEW_KEYS {
            self.compare_each(key, cases);
            return self.code.jump(other, &[]);
        }
        if tag == ATOM && self.unit.dialect.has_marked_terms() {
            // The low byte is rotated to the top, so that a plain atom gives its name, and a string something else.
            let rotated = |cell: Cell| (cell.0 - ATOM_LOW).rotate_right(NAME_SHIFT) as i64;
            let unmarked = self.code.plus(value, -(ATOM_LOW as i64));
            let name = self.code.binary_imm(Opcode::RotateRight, unmarked, NAME_SHIFT.into());
            return self.code.switch(name, cases.iter().map(|case| (rotated(case.0), case.1)).collect(), other);
        }
        // Names are numbered densely. A functor's arity is checked afterwards.
        let mut sorted = cases.to_vec();
        sorted.sort_by_key(|case| case.0.0);
        let names: Vec<&[(Cell, Block)]> = sorted.chunk_by(|one, other| one.0.name() == other.0.name()).collect();
        let target = |cases: &&[(Cell, Block)]| {
            (cases[0].0.name().into(), if tag == ATOM { cases[0].1 } else { self.code.block() })
        };
        let targets: Vec<(i64, Block)> = names.iter().map(target).collect();
        let name = self.code.binary_imm(Opcode::ShrUnsigned, key, NAME_SHIFT.into());
        self.code.switch(name, targets.clone(), other);
        for (cases, (_, block)) in names.into_iter().zip(targets).filter(|_| tag == STRUCT) {
            self.code.switch_to(block);
            self.compare_each(key, cases);
            self.code.jump(other, &[]);
        }
    }

    pub fn take_up_case(&mut self, outcomes: &Outcomes, key: Cell, block: Block) {
        self.take_up_outcome(outcomes, Some(block), Tags::of(key_tag(key)));
        if is_functor(key) {
            self.open_structure(outcomes.subject, key);
        } else {
            // In this branch the term is that constant, and needs no register.
            self.state.set(outcomes.subject, Node::Constant(Constant::Immediate(key)));
        }
    }

    /// Gives false if the term cannot be unbound.
    pub fn take_up_unbound(&mut self, outcomes: &Outcomes) -> bool {
        self.take_up_outcome(outcomes, outcomes.unbound, Tags::VAR)
    }

    /// Gives false if the term cannot have another key.
    pub fn take_up_other(&mut self, outcomes: &Outcomes) -> bool {
        let has_list = outcomes.cases.iter().any(|case| case.0 == CONS);
        self.take_up_outcome(
            outcomes,
            outcomes.other,
            Tags::NONVAR.without(if has_list { Tags::of(LIST) } else { Tags::NONE }),
        )
    }

    fn take_up_outcome(&mut self, outcomes: &Outcomes, block: Option<Block>, tags: Tags) -> bool {
        let Some(block) = block else { return false };
        self.code.switch_to(block);
        self.state.clone_from(&outcomes.state);
        self.state.narrow(outcomes.subject, outcomes.value, tags);
        true
    }

    /// Gives nodes to the arguments of a dereferenced term that has this functor.
    pub fn open_structure(&mut self, id: Id, functor: Cell) {
        let Node::Held(held) = self.state.node(id) else { unreachable!("it is held") };
        // The node keeps its place, so that a cell still in a choice point is known to be there.
        let base = self.load(held.place);
        let first = word(usize::from(functor != CONS)) - compound_tag(functor) as i32;
        // Each is loaded only when it is used. Loading late is safe, as a cell changes only by being bound.
        let argument = |position| Held::unknown(Place::Heap(base, first + word(position))).grounded(held.ground);
        let args: Vec<Id> = (0..functor.arity() as usize).map(|at| self.state.add(Node::Held(argument(at)))).collect();
        let structure = Some((functor, self.state.store_arguments(args)));
        self.state.set(id, Node::Held(Held { structure, ..held }));
    }

    /// The term's dereferenced cell.
    pub fn dereference(&mut self, id: Id) -> Value {
        let value = self.value(id);
        let Node::Held(Held { direct: false, tags, .. }) = self.state.node(id) else { return value };
        let value = self.code.follow(value, tags.meets(Tags::VAR));
        self.state.narrow(id, value, Tags::ANY);
        value
    }
}
