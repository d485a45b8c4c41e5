//! The routine that unifies two terms, or tests them for identity, by walking them side by side.
//!
//! ```text
//! f(a, g(X), b) = f(a, g(1), Y)      enter f; a is a; put the rest of f aside and enter g; bind X; take f up; bind Y
//! ```
//!
//! It does the terms that programs mostly have, without the cost of leaving compiled code. One that is deep, long or
//! perhaps cyclic goes to the runtime, and so does a pair of floats or of big integers. That is safe because the
//! runtime starts again from the top, and the bindings so far, which are trailed, are ones that it would have made.

use tercet_abi::prolog::cell::{LIST, REF, STRUCT, TAG_MASK};
use tercet_ir::{Block, Edge, FuncId, Opcode, Type, Value};

use crate::prolog::{
    lower::{
        generate::machine::{self, Code, SCRATCH, WORD, word},
        procedure::Tags,
    },
    tuning,
};

/// The arguments still to be done of two structures: the left one's next and its end, and how far off the right one is.
type Open = [Value; 3];
const OPEN: i32 = 3 * WORD;

/// Takes two terms, and if it `binds` the trail's boundary, in `scratch`. `fallback` takes the same.
pub fn define(code: &mut Code, binds: bool, fallback: FuncId) {
    let (yes, no, too_much) = (code.block(), code.block(), code.cold_block());
    // The fuel, then the structures put aside.
    let slot = code.slot((WORD + OPEN * tuning::DEEPEST_WALK as i32) as u32);
    let [left, right] = [0, 1].map(|index| code.read(machine::scratch(index)));
    let (bottom, fuel, zero) = (code.slot_address(slot), code.word(tuning::LONGEST_WALK), code.word(0));
    code.put(bottom, 0, fuel);

    // The loop has a pair of terms, what is left of the structure that they are in, and the top of those put aside.
    let (pair, params) = code.loop_header(&[left, right, zero, zero, zero, bottom]);
    let (open, top) = ([params[2], params[3], params[4]], params[5]);
    let next = code.block_with(&[Type::Word; 4]);
    let settled = code.block();
    let [left, right] = compare_keys(code, [params[0], params[1]], binds, settled, no);

    let (enter, is_list, is_structure) =
        (code.block_with(&[Type::Word; 2]), code.has_tag(left, LIST), code.has_tag(left, STRUCT));
    let cells = [0, 2].map(|cells| code.plus(left, word(cells) - LIST as i32));
    code.exit_if(is_list, Edge { block: enter, args: cells.to_vec() });
    // What is left is boxed numbers.
    code.exit_unless(is_structure, too_much);
    let functors = [left, right].map(|structure| code.functor_of(structure));
    let same_functor = code.binary(Opcode::Eq, functors[0], functors[1]);
    code.exit_unless(same_functor, no);
    let (first, bytes) = (code.plus(left, WORD - STRUCT as i32), code.bytes_of_arguments(functors[0]));
    let end = code.binary(Opcode::Add, first, bytes);
    code.jump(enter, &[first, end]);

    code.switch_to(enter);
    // The two are laid out alike, so one pointer and a distance serve for both.
    let (range, distance) = (code.block_params(enter), code.binary(Opcode::Sub, right, left));
    // The address is taken anew at each use, which costs less than a register for it.
    let bottom = code.slot_address(slot);
    let top_now = put_aside(code, open, top, bottom, too_much);
    code.jump(next, &[range[0], range[1], distance, top_now]);

    code.switch_to(settled);
    code.jump(next, &params[2..]);

    code.switch_to(next);
    let (now, finished) = (code.block_params(next), code.block());
    let has_more = code.binary(Opcode::Ne, now[0], now[1]);
    code.exit_unless(has_more, finished);
    let opposite = code.binary(Opcode::Add, now[0], now[2]);
    let args = [code.fetch(now[0], 0), code.fetch(opposite, 0), code.plus(now[0], WORD), now[1], now[2], now[3]];
    code.jump(pair, &args);

    code.switch_to(finished);
    let bottom = code.slot_address(slot);
    let is_empty = code.binary(Opcode::Eq, now[3], bottom);
    code.exit_if(is_empty, yes);
    let [at, end, distance] = [0, 1, 2].map(|field| code.fetch(now[3], word(field) + WORD - OPEN));
    let below = code.plus(now[3], -OPEN);
    code.jump(next, &[at, end, distance, below]);

    code.switch_to(too_much);
    code.call_function(fallback);
    code.ret(&[]);
    for (block, answer) in [(yes, 1), (no, 0)] {
        code.switch_to(block);
        code.write_word(SCRATCH, answer);
        code.ret(&[]);
    }
}

/// Goes on with two different pointers that have the same tag, and sends every other pair to `settled` or `no`.
fn compare_keys(code: &mut Code, pair: [Value; 2], binds: bool, settled: Block, no: Block) -> [Value; 2] {
    // The two commonest answers need no dereferencing.
    let equal = code.binary(Opcode::Eq, pair[0], pair[1]);
    code.exit_if(equal, settled);
    let immediate = code.are_immediate(&pair);
    code.exit_if(immediate, no);
    let [left, right] = pair.map(|value| code.follow(value, true));
    let boundary = binds.then(|| code.read(machine::scratch(2)));
    bind_variable(code, [left, right], boundary, settled, no);
    let difference = code.binary(Opcode::Xor, left, right);
    let same_tag = code.lacks_bits(difference, TAG_MASK);
    code.exit_unless(same_tag, no);
    let immediate = code.are_immediate(&[left]);
    code.exit_if(immediate, no);
    [left, right]
}

/// Goes on only if two dereferenced terms are different cells, and neither is a variable. Given the trail's boundary it
/// binds a variable and goes to `settled`; without, a variable leads to `no`.
pub fn bind_variable(code: &mut Code, [left, right]: [Value; 2], boundary: Option<Value>, settled: Block, no: Block) {
    let (equal, binding, bound) =
        (code.binary(Opcode::Eq, left, right), code.block_with(&[Type::Word; 2]), code.block());
    code.exit_if(equal, settled);
    let bind = |variable, term| {
        if boundary.is_some() { Edge { block: binding, args: vec![variable, term] } } else { no.into() }
    };
    let left_is_variable = code.has_tag(left, REF);
    code.exit_unless(left_is_variable, bound);
    let right_is_variable = code.has_tag(right, REF);
    code.exit_unless(right_is_variable, bind(left, right));
    // Of two variables the newer is bound, as in the runtime. One with attributes is older than any other.
    let left_is_newer = code.binary(Opcode::GtUnsigned, left, right);
    code.branch(left_is_newer, bind(left, right), bind(right, left));

    if let Some(boundary) = boundary {
        code.switch_to(binding);
        let params = code.block_params(binding);
        code.put(params[0], 0, params[1]);
        code.trail_binding(params[0], Some(boundary));
        code.jump(settled, &[]);
    }

    code.switch_to(bound);
    let right_is_variable = code.has_tag(right, REF);
    code.exit_if(right_is_variable, bind(right, left));
}

/// Leaves for `no` if two terms are compounds that differ plainly in one of their first two cells. Most that differ do.
pub fn exit_if_unlike(code: &mut Code, pair: [Value; 2], no: Block) {
    let (difference, undecided) = (code.binary(Opcode::Xor, pair[0], pair[1]), code.block());
    let same_tag = code.lacks_bits(difference, TAG_MASK);
    code.exit_unless(same_tag, undecided);
    let is_compound = code.has_tag_among(pair[0], Tags::COMPOUND, Tags::ANY);
    code.exit_unless(is_compound, undecided);
    let starts = pair.map(|compound| code.binary_imm(Opcode::And, compound, !TAG_MASK as i64));
    // Every compound has two cells: a head and a tail, or a functor and an argument.
    for position in 0..2 {
        let cells = starts.map(|start| code.fetch(start, word(position)));
        let differ = code.binary(Opcode::Ne, cells[0], cells[1]);
        code.when(differ, |code| {
            // A functor has an atom's tag.
            let immediate = code.are_immediate(&cells);
            code.exit_if(immediate, no);
        });
    }
    code.jump(undecided, &[]);
    code.switch_to(undecided);
}

/// Pays for entering a structure, and keeps what is left of the one that was open. Gives the new top.
fn put_aside(code: &mut Code, open: Open, top: Value, bottom: Value, too_much: Block) -> Value {
    // A cyclic term runs out of fuel.
    let fuel = code.fetch(bottom, 0);
    let (has_fuel, fuel) = (code.binary_imm(Opcode::Ne, fuel, 0), code.plus(fuel, -1));
    code.exit_unless(has_fuel, too_much);
    code.put(bottom, 0, fuel);
    // Nothing is left after a last argument, so a list of any length takes no room.
    let (has_more, done) = (code.binary(Opcode::Ne, open[0], open[1]), code.block_with(&[Type::Word]));
    code.exit_unless(has_more, Edge { block: done, args: vec![top] });
    let limit = code.plus(bottom, OPEN * tuning::DEEPEST_WALK as i32);
    let has_room = code.binary(Opcode::Ne, top, limit);
    code.exit_unless(has_room, too_much);
    (1..).zip(open).for_each(|(field, value)| code.put(top, word(field), value));
    let above = code.plus(top, OPEN);
    code.jump(done, &[above]);
    code.switch_to(done);
    code.block_params(done)[0]
}
