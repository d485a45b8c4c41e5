// auto-generated: "lalrpop 0.23.2"
// sha3: 36fbaef43a90565d8599c9eba6c87476a5f516249bee898cab9e906ff7b117fc
// features: 
use std::borrow::Cow;
use crate::error::SyntaxError;
use crate::lexer::Token;
use crate::precedence::{Place, Resolver};
use crate::tree::{NodeId, Number};
#[allow(unused_extern_crates)]
extern crate lalrpop_util as __lalrpop_util;
#[allow(unused_imports)]
use self::__lalrpop_util::state_machine as __state_machine;
#[allow(unused_extern_crates)]
extern crate alloc;

#[rustfmt::skip]
#[allow(explicit_outlives_requirements, non_snake_case, non_camel_case_types, unused_mut, unused_variables, unused_imports, unused_parens, clippy::needless_lifetimes, clippy::type_complexity, clippy::needless_return, clippy::too_many_arguments, clippy::match_single_binding, clippy::clone_on_copy, clippy::unit_arg)]
mod __parse__Clause {

use std::borrow::Cow;
use crate::error::SyntaxError;
use crate::lexer::Token;
use crate::precedence::{Place, Resolver};
use crate::tree::{NodeId, Number};
#[allow(unused_extern_crates)]
extern crate lalrpop_util as __lalrpop_util;
#[allow(unused_imports)]
use self::__lalrpop_util::state_machine as __state_machine;
#[allow(unused_extern_crates)]
extern crate alloc;
use super::__ToTriple;
#[allow(dead_code)]
pub(crate) enum __Symbol<'t>
 {
Variant0(Cow<'t, str>),
Variant1(Number),
Variant2(Token<'t>),
Variant3(NodeId),
Variant4(Option<NodeId>),
Variant5(usize),
}
const __ACTION: &[i8] = &[
// State 0
23,26,24,25,3,0,0,4,0,5,0,22,27,0,
// State 1
23,26,24,25,3,0,0,4,0,5,0,22,27,29,
// State 2
23,26,24,25,3,0,0,4,0,5,0,22,27,0,
// State 3
23,26,24,25,3,0,0,4,32,5,0,0,0,0,
// State 4
23,26,24,25,3,0,0,4,0,5,33,22,27,0,
// State 5
23,26,24,25,3,0,34,4,0,5,0,22,27,0,
// State 6
23,26,24,25,3,0,0,4,-10,5,0,-10,-10,0,
// State 7
23,26,24,25,3,0,38,4,0,5,0,0,0,0,
// State 8
23,26,24,25,3,0,0,4,0,5,39,22,27,0,
// State 9
23,26,24,25,3,0,0,4,0,5,0,0,0,0,
// State 10
23,26,24,25,3,0,0,4,0,5,0,0,0,0,
// State 11
23,26,24,25,3,0,41,4,0,5,0,0,0,0,
// State 12
23,26,24,25,3,0,-8,4,0,5,0,-8,0,0,
// State 13
23,26,24,25,3,0,44,4,0,5,0,0,0,0,
// State 14
23,26,24,25,3,0,0,4,-11,5,0,-11,-11,0,
// State 15
23,26,24,25,3,0,0,4,45,5,0,0,0,0,
// State 16
23,26,24,25,3,0,0,4,0,5,0,0,0,0,
// State 17
23,26,24,25,3,0,-9,4,0,5,0,-9,0,0,
// State 18
0,0,0,0,0,0,0,0,0,0,0,0,0,0,
// State 19
-29,-29,-29,-29,-29,0,-29,-29,0,-29,-29,-29,-29,-29,
// State 20
-49,-49,-49,-49,-49,0,-49,-49,0,-49,-49,-49,-49,-49,
// State 21
-30,-30,-30,-30,-30,0,-30,-30,0,-30,-30,-30,-30,-30,
// State 22
-13,-13,-13,-13,-13,8,-13,-13,-13,-13,-13,-13,-13,-13,
// State 23
-16,-16,-16,-16,-16,0,-16,-16,-16,-16,-16,-16,-16,-16,
// State 24
-18,-18,-18,-18,-18,0,-18,-18,-18,-18,-18,-18,-18,-18,
// State 25
-17,-17,-17,-17,-17,0,-17,-17,-17,-17,-17,-17,-17,-17,
// State 26
-31,-31,-31,-31,-31,0,-31,-31,0,-31,-31,-31,-31,-31,
// State 27
-50,-50,-50,-50,-50,0,-50,-50,0,-50,-50,-50,-50,-50,
// State 28
0,0,0,0,0,0,0,0,0,0,0,0,0,0,
// State 29
0,0,0,0,0,0,0,0,35,0,0,10,11,0,
// State 30
-47,-47,-47,-47,-47,0,-47,-47,-47,-47,0,-47,-47,0,
// State 31
-14,-14,-14,-14,-14,12,-14,-14,-14,-14,-14,-14,-14,-14,
// State 32
-15,-15,-15,-15,-15,14,-15,-15,-15,-15,-15,-15,-15,-15,
// State 33
-25,-25,-25,-25,-25,0,-25,-25,-25,-25,-25,-25,-25,-25,
// State 34
-27,-27,-27,-27,-27,0,-27,-27,-27,-27,-27,-27,-27,-27,
// State 35
-48,-48,-48,-48,-48,0,-48,-48,-48,-48,0,-48,-48,0,
// State 36
0,0,0,0,0,0,42,0,0,0,0,17,0,0,
// State 37
-19,-19,-19,-19,-19,0,-19,-19,-19,-19,-19,-19,-19,-19,
// State 38
-28,-28,-28,-28,-28,0,-28,-28,-28,-28,-28,-28,-28,-28,
// State 39
0,0,0,0,0,0,46,0,0,0,0,17,0,0,
// State 40
-20,-20,-20,-20,-20,0,-20,-20,-20,-20,-20,-20,-20,-20,
// State 41
-22,-22,-22,-22,-22,0,-22,-22,-22,-22,-22,-22,-22,-22,
// State 42
0,0,0,0,0,0,47,0,0,0,0,17,0,0,
// State 43
-21,-21,-21,-21,-21,0,-21,-21,-21,-21,-21,-21,-21,-21,
// State 44
-26,-26,-26,-26,-26,0,-26,-26,-26,-26,-26,-26,-26,-26,
// State 45
-23,-23,-23,-23,-23,0,-23,-23,-23,-23,-23,-23,-23,-23,
// State 46
-24,-24,-24,-24,-24,0,-24,-24,-24,-24,-24,-24,-24,-24,
];
fn __action(state: i8, integer: usize) -> i8 {
__ACTION[(state as usize) * 14 + integer]
}
const __EOF_ACTION: &[i8] = &[
// State 0
0,
// State 1
0,
// State 2
0,
// State 3
0,
// State 4
0,
// State 5
0,
// State 6
0,
// State 7
0,
// State 8
0,
// State 9
0,
// State 10
0,
// State 11
0,
// State 12
0,
// State 13
0,
// State 14
0,
// State 15
0,
// State 16
0,
// State 17
0,
// State 18
-52,
// State 19
0,
// State 20
0,
// State 21
0,
// State 22
0,
// State 23
0,
// State 24
0,
// State 25
0,
// State 26
0,
// State 27
0,
// State 28
-7,
// State 29
0,
// State 30
0,
// State 31
0,
// State 32
0,
// State 33
0,
// State 34
0,
// State 35
0,
// State 36
0,
// State 37
0,
// State 38
0,
// State 39
0,
// State 40
0,
// State 41
0,
// State 42
0,
// State 43
0,
// State 44
0,
// State 45
0,
// State 46
0,
];
fn __goto(state: i8, nt: usize) -> i8 {
match nt {
5 => 18,
6 => match state {
11 => 39,
13 => 42,
_ => 36,
},
7 => 29,
9 => match state {
0..=2 | 4..=5 | 8 => 19,
6 | 12 | 14..=15 | 17 => 35,
_ => 30,
},
10 => match state {
1 | 5 | 8 => 27,
_ => 20,
},
13 => match state {
3 => 6,
9 => 14,
10 => 15,
16 => 17,
_ => 12,
},
14 => match state {
2 => 5,
4 => 8,
_ => 1,
},
_ => 0,
}
}
#[allow(clippy::needless_raw_string_hashes)]
const __TERMINAL: &[&str] = &[
r###""name""###,
r###""variable""###,
r###""number""###,
r###""text""###,
r###""(""###,
r###""arguments(""###,
r###"")""###,
r###""[""###,
r###""]""###,
r###""{""###,
r###""}""###,
r###"",""###,
r###""|""###,
r###"".""###,
];
fn __expected_tokens(__state: i8) -> alloc::vec::Vec<alloc::string::String> {
__TERMINAL.iter().enumerate().filter_map(|(index, terminal)| {
let next_state = __action(__state, index);
if next_state == 0 {
None
} else {
Some(alloc::string::ToString::to_string(terminal))
}
}).collect()
}
fn __expected_tokens_from_states<
    't,
    'r,
>(
__states: &[i8],
_: core::marker::PhantomData<(&'t (), &'r ())>,
) -> alloc::vec::Vec<alloc::string::String>
where
    't: 'r,
{
__TERMINAL.iter().enumerate().filter_map(|(index, terminal)| {
if __accepts(None, __states, Some(index), core::marker::PhantomData::<(&(), &())>) {
Some(alloc::string::ToString::to_string(terminal))
} else {
None
}
}).collect()
}
struct __StateMachine<'t, 'r>
where 't: 'r
{
resolver: &'r mut Resolver<'t>,
__phantom: core::marker::PhantomData<(&'t (), &'r ())>,
}
impl<'t, 'r> __state_machine::ParserDefinition for __StateMachine<'t, 'r>
where 't: 'r
{
type Location = usize;
type Error = SyntaxError;
type Token = Token<'t>;
type TokenIndex = usize;
type Symbol = __Symbol<'t>;
type Success = NodeId;
type StateIndex = i8;
type Action = i8;
type ReduceIndex = i8;
type NonterminalIndex = usize;

#[inline]
fn start_location(&self) -> Self::Location {
  Default::default()
}

#[inline]
fn start_state(&self) -> Self::StateIndex {
  0
}

#[inline]
fn token_to_index(&self, token: &Self::Token) -> Option<usize> {
__token_to_integer(token, core::marker::PhantomData::<(&(), &())>)
}

#[inline]
fn action(&self, state: i8, integer: usize) -> i8 {
__action(state, integer)
}

#[inline]
fn error_action(&self, state: i8) -> i8 {
__action(state, 14 - 1)
}

#[inline]
fn eof_action(&self, state: i8) -> i8 {
__EOF_ACTION[state as usize]
}

#[inline]
fn goto(&self, state: i8, nt: usize) -> i8 {
__goto(state, nt)
}

fn token_to_symbol(&self, token_index: usize, token: Self::Token) -> Self::Symbol {
__token_to_symbol(token_index, token, core::marker::PhantomData::<(&(), &())>)
}

fn expected_tokens(&self, state: i8) -> alloc::vec::Vec<alloc::string::String> {
__expected_tokens(state)
}

fn expected_tokens_from_states(&self, states: &[i8]) -> alloc::vec::Vec<alloc::string::String> {
__expected_tokens_from_states(states, core::marker::PhantomData::<(&(), &())>)
}

#[inline]
fn uses_error_recovery(&self) -> bool {
false
}

#[inline]
fn error_recovery_symbol(
&self,
recovery: __state_machine::ErrorRecovery<Self>,
) -> Self::Symbol {
panic!("error recovery not enabled for this grammar")
}

fn reduce(
&mut self,
action: i8,
start_location: Option<&Self::Location>,
states: &mut alloc::vec::Vec<i8>,
symbols: &mut alloc::vec::Vec<__state_machine::SymbolTriple<Self>>,
) -> Option<__state_machine::ParseResult<Self>> {
__reduce(
self.resolver,
action,
start_location,
states,
symbols,
core::marker::PhantomData::<(&(), &())>,
)
}

fn simulate_reduce(&self, action: i8) -> __state_machine::SimulatedReduce<Self> {
__simulate_reduce(action, core::marker::PhantomData::<(&(), &())>)
}
}
fn __token_to_integer<
    't,
    'r,
>(
__token: &Token<'t>,
_: core::marker::PhantomData<(&'t (), &'r ())>,
) -> Option<usize>
where
    't: 'r,
{
#[warn(unused_variables)]
match __token {
Token::Name(_) if true => Some(0),
Token::Variable(_) if true => Some(1),
Token::Number(_) if true => Some(2),
Token::Text(_) if true => Some(3),
Token::Open if true => Some(4),
Token::OpenArguments if true => Some(5),
Token::Close if true => Some(6),
Token::OpenList if true => Some(7),
Token::CloseList if true => Some(8),
Token::OpenCurly if true => Some(9),
Token::CloseCurly if true => Some(10),
Token::Comma if true => Some(11),
Token::Bar if true => Some(12),
Token::End if true => Some(13),
_ => None,
}
}
fn __token_to_symbol<
    't,
    'r,
>(
__token_index: usize,
__token: Token<'t>,
_: core::marker::PhantomData<(&'t (), &'r ())>,
) -> __Symbol<'t>
where
    't: 'r,
{
#[allow(clippy::manual_range_patterns)]match __token_index {
0 | 1 | 3 => match __token {
Token::Name(__tok0) | Token::Variable(__tok0) | Token::Text(__tok0) if true => __Symbol::Variant0(__tok0),
_ => unreachable!(),
},
2 => match __token {
Token::Number(__tok0) if true => __Symbol::Variant1(__tok0),
_ => unreachable!(),
},
4 | 5 | 6 | 7 | 8 | 9 | 10 | 11 | 12 | 13 => __Symbol::Variant2(__token),
_ => unreachable!(),
}
}
fn __simulate_reduce<
    't,
    'r,
>(
__reduce_index: i8,
_: core::marker::PhantomData<(&'t (), &'r ())>,
) -> __state_machine::SimulatedReduce<__StateMachine<'t, 'r>>
where
    't: 'r,
{
match __reduce_index {
0 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 2,
nonterminal_produced: 0,
}
}
1 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 2,
nonterminal_produced: 1,
}
}
2 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 0,
nonterminal_produced: 1,
}
}
3 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 0,
nonterminal_produced: 2,
}
}
4 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 0,
nonterminal_produced: 3,
}
}
5 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 1,
nonterminal_produced: 4,
}
}
6 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 2,
nonterminal_produced: 5,
}
}
7 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 1,
nonterminal_produced: 6,
}
}
8 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 3,
nonterminal_produced: 6,
}
}
9 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 1,
nonterminal_produced: 7,
}
}
10 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 3,
nonterminal_produced: 7,
}
}
11 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 1,
nonterminal_produced: 8,
}
}
12 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 1,
nonterminal_produced: 9,
}
}
13 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 2,
nonterminal_produced: 9,
}
}
14 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 2,
nonterminal_produced: 9,
}
}
15 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 1,
nonterminal_produced: 9,
}
}
16 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 1,
nonterminal_produced: 9,
}
}
17 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 1,
nonterminal_produced: 9,
}
}
18 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 3,
nonterminal_produced: 9,
}
}
19 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 4,
nonterminal_produced: 9,
}
}
20 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 4,
nonterminal_produced: 9,
}
}
21 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 4,
nonterminal_produced: 9,
}
}
22 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 5,
nonterminal_produced: 9,
}
}
23 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 5,
nonterminal_produced: 9,
}
}
24 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 3,
nonterminal_produced: 9,
}
}
25 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 5,
nonterminal_produced: 9,
}
}
26 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 3,
nonterminal_produced: 9,
}
}
27 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 3,
nonterminal_produced: 9,
}
}
28 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 1,
nonterminal_produced: 10,
}
}
29 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 1,
nonterminal_produced: 10,
}
}
30 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 1,
nonterminal_produced: 10,
}
}
31 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 1,
nonterminal_produced: 11,
}
}
32 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 2,
nonterminal_produced: 11,
}
}
33 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 2,
nonterminal_produced: 11,
}
}
34 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 1,
nonterminal_produced: 12,
}
}
35 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 1,
nonterminal_produced: 12,
}
}
36 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 3,
nonterminal_produced: 12,
}
}
37 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 4,
nonterminal_produced: 12,
}
}
38 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 4,
nonterminal_produced: 12,
}
}
39 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 4,
nonterminal_produced: 12,
}
}
40 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 5,
nonterminal_produced: 12,
}
}
41 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 5,
nonterminal_produced: 12,
}
}
42 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 3,
nonterminal_produced: 12,
}
}
43 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 5,
nonterminal_produced: 12,
}
}
44 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 3,
nonterminal_produced: 12,
}
}
45 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 3,
nonterminal_produced: 12,
}
}
46 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 1,
nonterminal_produced: 13,
}
}
47 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 2,
nonterminal_produced: 13,
}
}
48 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 1,
nonterminal_produced: 14,
}
}
49 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 2,
nonterminal_produced: 14,
}
}
50 => {
__state_machine::SimulatedReduce::Reduce {
states_to_pop: 1,
nonterminal_produced: 15,
}
}
51 => __state_machine::SimulatedReduce::Accept,
_ => panic!("invalid reduction index {__reduce_index}")
}
}
pub struct ClauseParser {
_priv: (),
}

impl Default for ClauseParser { fn default() -> Self { Self::new() } }
impl ClauseParser {
pub fn new() -> ClauseParser {
ClauseParser {
_priv: (),
}
}

#[allow(dead_code)]
pub fn parse<
    't,
    'r,
    __TOKEN: __ToTriple<'t, 'r, >,
    __TOKENS: IntoIterator<Item=__TOKEN>,
>(
&self,
resolver: &'r mut Resolver<'t>,
__tokens0: __TOKENS,
) -> Result<NodeId, __lalrpop_util::ParseError<usize, Token<'t>, SyntaxError>>
where
    't: 'r,
{
let __tokens = __tokens0.into_iter();
let mut __tokens = __tokens.map(|t| __ToTriple::to_triple(t));
__state_machine::Parser::drive(
__StateMachine {
resolver,
__phantom: core::marker::PhantomData::<(&(), &())>,
},
__tokens,
)
}
}
fn __accepts<
    't,
    'r,
>(
__error_state: Option<i8>,
__states: &[i8],
__opt_integer: Option<usize>,
_: core::marker::PhantomData<(&'t (), &'r ())>,
) -> bool
where
    't: 'r,
{
let mut __states = __states.to_vec();
__states.extend(__error_state);
loop {
let mut __states_len = __states.len();
let __top = __states[__states_len - 1];
let __action = match __opt_integer {
None => __EOF_ACTION[__top as usize],
Some(__integer) => __action(__top, __integer),
};
if __action == 0 { return false; }
if __action > 0 { return true; }
let (__to_pop, __nt) = match __simulate_reduce(-(__action + 1), core::marker::PhantomData::<(&(), &())>) {
__state_machine::SimulatedReduce::Reduce {
states_to_pop, nonterminal_produced
} => (states_to_pop, nonterminal_produced),
__state_machine::SimulatedReduce::Accept => return true,
};
__states_len -= __to_pop;
__states.truncate(__states_len);
let __top = __states[__states_len - 1];
let __next_state = __goto(__top, __nt);
__states.push(__next_state);
}
}
fn __reduce<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
__action: i8,
__lookahead_start: Option<&usize>,
__states: &mut alloc::vec::Vec<i8>,
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<'t>,usize)>,
_: core::marker::PhantomData<(&'t (), &'r ())>,
) -> Option<Result<NodeId,__lalrpop_util::ParseError<usize, Token<'t>, SyntaxError>>>
where
    't: 'r,
{
let (__pop_states, __nonterminal) = match __action {
0 => {
// ("|" <Element>) = "|", Run<Item> => ActionFn(34);
assert!(__symbols.len() >= 2);
let __sym1 = __pop_Variant5(__symbols);
let __sym0 = __pop_Variant2(__symbols);
let __start = __sym0.0.clone();
let __end = __sym1.2.clone();
let __nt = match super::__action34::<>(resolver, __sym0, __sym1) {
Ok(v) => v,
Err(e) => return Some(Err(e)),
};
__symbols.push((__start, __Symbol::Variant3(__nt), __end));
(2, 0)
}
1 => {
// ("|" <Element>)? = "|", Run<Item> => ActionFn(37);
assert!(__symbols.len() >= 2);
let __sym1 = __pop_Variant5(__symbols);
let __sym0 = __pop_Variant2(__symbols);
let __start = __sym0.0.clone();
let __end = __sym1.2.clone();
let __nt = match super::__action37::<>(resolver, __sym0, __sym1) {
Ok(v) => v,
Err(e) => return Some(Err(e)),
};
__symbols.push((__start, __Symbol::Variant4(__nt), __end));
(2, 1)
}
2 => {
__reduce2(resolver, __lookahead_start, __symbols, core::marker::PhantomData::<(&(), &())>)
}
3 => {
__reduce3(resolver, __lookahead_start, __symbols, core::marker::PhantomData::<(&(), &())>)
}
4 => {
__reduce4(resolver, __lookahead_start, __symbols, core::marker::PhantomData::<(&(), &())>)
}
5 => {
// Argument = Run<Item> => ActionFn(3);
let __sym0 = __pop_Variant5(__symbols);
let __start = __sym0.0.clone();
let __end = __sym0.2.clone();
let __nt = match super::__action3::<>(resolver, __sym0) {
Ok(v) => v,
Err(e) => return Some(Err(e)),
};
__symbols.push((__start, __Symbol::Variant3(__nt), __end));
(1, 4)
}
6 => {
// Clause = Run<ItemOrSeparator>, "." => ActionFn(67);
assert!(__symbols.len() >= 2);
let __sym1 = __pop_Variant2(__symbols);
let __sym0 = __pop_Variant5(__symbols);
let __start = __sym0.0.clone();
let __end = __sym1.2.clone();
let __nt = match super::__action67::<>(resolver, __sym0, __sym1) {
Ok(v) => v,
Err(e) => return Some(Err(e)),
};
__symbols.push((__start, __Symbol::Variant3(__nt), __end));
(2, 5)
}
7 => {
// Commas<Argument> = Run<Item> => ActionFn(56);
let __sym0 = __pop_Variant5(__symbols);
let __start = __sym0.0.clone();
let __end = __sym0.2.clone();
let __nt = match super::__action56::<>(resolver, __sym0) {
Ok(v) => v,
Err(e) => return Some(Err(e)),
};
__symbols.push((__start, __Symbol::Variant5(__nt), __end));
(1, 6)
}
8 => {
// Commas<Argument> = Commas<Argument>, ",", Run<Item> => ActionFn(57);
assert!(__symbols.len() >= 3);
let __sym2 = __pop_Variant5(__symbols);
let __sym1 = __pop_Variant2(__symbols);
let __sym0 = __pop_Variant5(__symbols);
let __start = __sym0.0.clone();
let __end = __sym2.2.clone();
let __nt = match super::__action57::<>(resolver, __sym0, __sym1, __sym2) {
Ok(v) => v,
Err(e) => return Some(Err(e)),
};
__symbols.push((__start, __Symbol::Variant5(__nt), __end));
(3, 6)
}
9 => {
// Commas<Element> = Run<Item> => ActionFn(35);
let __sym0 = __pop_Variant5(__symbols);
let __start = __sym0.0.clone();
let __end = __sym0.2.clone();
let __nt = match super::__action35::<>(resolver, __sym0) {
Ok(v) => v,
Err(e) => return Some(Err(e)),
};
__symbols.push((__start, __Symbol::Variant5(__nt), __end));
(1, 7)
}
10 => {
// Commas<Element> = Commas<Element>, ",", Run<Item> => ActionFn(36);
assert!(__symbols.len() >= 3);
let __sym2 = __pop_Variant5(__symbols);
let __sym1 = __pop_Variant2(__symbols);
let __sym0 = __pop_Variant5(__symbols);
let __start = __sym0.0.clone();
let __end = __sym2.2.clone();
let __nt = match super::__action36::<>(resolver, __sym0, __sym1, __sym2) {
Ok(v) => v,
Err(e) => return Some(Err(e)),
};
__symbols.push((__start, __Symbol::Variant5(__nt), __end));
(3, 7)
}
11 => {
// Element = Run<Item> => ActionFn(4);
let __sym0 = __pop_Variant5(__symbols);
let __start = __sym0.0.clone();
let __end = __sym0.2.clone();
let __nt = match super::__action4::<>(resolver, __sym0) {
Ok(v) => v,
Err(e) => return Some(Err(e)),
};
__symbols.push((__start, __Symbol::Variant3(__nt), __end));
(1, 8)
}
12 => {
__reduce12(resolver, __lookahead_start, __symbols, core::marker::PhantomData::<(&(), &())>)
}
13 => {
__reduce13(resolver, __lookahead_start, __symbols, core::marker::PhantomData::<(&(), &())>)
}
14 => {
__reduce14(resolver, __lookahead_start, __symbols, core::marker::PhantomData::<(&(), &())>)
}
15 => {
__reduce15(resolver, __lookahead_start, __symbols, core::marker::PhantomData::<(&(), &())>)
}
16 => {
__reduce16(resolver, __lookahead_start, __symbols, core::marker::PhantomData::<(&(), &())>)
}
17 => {
__reduce17(resolver, __lookahead_start, __symbols, core::marker::PhantomData::<(&(), &())>)
}
18 => {
// Item = "name", "arguments(", ")" => ActionFn(72);
assert!(__symbols.len() >= 3);
let __sym2 = __pop_Variant2(__symbols);
let __sym1 = __pop_Variant2(__symbols);
let __sym0 = __pop_Variant0(__symbols);
let __start = __sym0.0.clone();
let __end = __sym2.2.clone();
let __nt = match super::__action72::<>(resolver, __sym0, __sym1, __sym2) {
Ok(v) => v,
Err(e) => return Some(Err(e)),
};
__symbols.push((__start, __Symbol::Variant5(__nt), __end));
(3, 9)
}
19 => {
// Item = "[", "]", "arguments(", ")" => ActionFn(73);
assert!(__symbols.len() >= 4);
let __sym3 = __pop_Variant2(__symbols);
let __sym2 = __pop_Variant2(__symbols);
let __sym1 = __pop_Variant2(__symbols);
let __sym0 = __pop_Variant2(__symbols);
let __start = __sym0.0.clone();
let __end = __sym3.2.clone();
let __nt = match super::__action73::<>(resolver, __sym0, __sym1, __sym2, __sym3) {
Ok(v) => v,
Err(e) => return Some(Err(e)),
};
__symbols.push((__start, __Symbol::Variant5(__nt), __end));
(4, 9)
}
20 => {
// Item = "{", "}", "arguments(", ")" => ActionFn(74);
assert!(__symbols.len() >= 4);
let __sym3 = __pop_Variant2(__symbols);
let __sym2 = __pop_Variant2(__symbols);
let __sym1 = __pop_Variant2(__symbols);
let __sym0 = __pop_Variant2(__symbols);
let __start = __sym0.0.clone();
let __end = __sym3.2.clone();
let __nt = match super::__action74::<>(resolver, __sym0, __sym1, __sym2, __sym3) {
Ok(v) => v,
Err(e) => return Some(Err(e)),
};
__symbols.push((__start, __Symbol::Variant5(__nt), __end));
(4, 9)
}
21 => {
// Item = "name", "arguments(", Commas<Argument>, ")" => ActionFn(75);
assert!(__symbols.len() >= 4);
let __sym3 = __pop_Variant2(__symbols);
let __sym2 = __pop_Variant5(__symbols);
let __sym1 = __pop_Variant2(__symbols);
let __sym0 = __pop_Variant0(__symbols);
let __start = __sym0.0.clone();
let __end = __sym3.2.clone();
let __nt = match super::__action75::<>(resolver, __sym0, __sym1, __sym2, __sym3) {
Ok(v) => v,
Err(e) => return Some(Err(e)),
};
__symbols.push((__start, __Symbol::Variant5(__nt), __end));
(4, 9)
}
22 => {
// Item = "[", "]", "arguments(", Commas<Argument>, ")" => ActionFn(76);
assert!(__symbols.len() >= 5);
let __sym4 = __pop_Variant2(__symbols);
let __sym3 = __pop_Variant5(__symbols);
let __sym2 = __pop_Variant2(__symbols);
let __sym1 = __pop_Variant2(__symbols);
let __sym0 = __pop_Variant2(__symbols);
let __start = __sym0.0.clone();
let __end = __sym4.2.clone();
let __nt = match super::__action76::<>(resolver, __sym0, __sym1, __sym2, __sym3, __sym4) {
Ok(v) => v,
Err(e) => return Some(Err(e)),
};
__symbols.push((__start, __Symbol::Variant5(__nt), __end));
(5, 9)
}
23 => {
// Item = "{", "}", "arguments(", Commas<Argument>, ")" => ActionFn(77);
assert!(__symbols.len() >= 5);
let __sym4 = __pop_Variant2(__symbols);
let __sym3 = __pop_Variant5(__symbols);
let __sym2 = __pop_Variant2(__symbols);
let __sym1 = __pop_Variant2(__symbols);
let __sym0 = __pop_Variant2(__symbols);
let __start = __sym0.0.clone();
let __end = __sym4.2.clone();
let __nt = match super::__action77::<>(resolver, __sym0, __sym1, __sym2, __sym3, __sym4) {
Ok(v) => v,
Err(e) => return Some(Err(e)),
};
__symbols.push((__start, __Symbol::Variant5(__nt), __end));
(5, 9)
}
24 => {
// Item = "(", Run<ItemOrSeparator>, ")" => ActionFn(78);
assert!(__symbols.len() >= 3);
let __sym2 = __pop_Variant2(__symbols);
let __sym1 = __pop_Variant5(__symbols);
let __sym0 = __pop_Variant2(__symbols);
let __start = __sym0.0.clone();
let __end = __sym2.2.clone();
let __nt = match super::__action78::<>(resolver, __sym0, __sym1, __sym2) {
Ok(v) => v,
Err(e) => return Some(Err(e)),
};
__symbols.push((__start, __Symbol::Variant5(__nt), __end));
(3, 9)
}
25 => {
// Item = "[", Commas<Element>, "|", Run<Item>, "]" => ActionFn(79);
assert!(__symbols.len() >= 5);
let __sym4 = __pop_Variant2(__symbols);
let __sym3 = __pop_Variant5(__symbols);
let __sym2 = __pop_Variant2(__symbols);
let __sym1 = __pop_Variant5(__symbols);
let __sym0 = __pop_Variant2(__symbols);
let __start = __sym0.0.clone();
let __end = __sym4.2.clone();
let __nt = match super::__action79::<>(resolver, __sym0, __sym1, __sym2, __sym3, __sym4) {
Ok(v) => v,
Err(e) => return Some(Err(e)),
};
__symbols.push((__start, __Symbol::Variant5(__nt), __end));
(5, 9)
}
26 => {
__reduce26(resolver, __lookahead_start, __symbols, core::marker::PhantomData::<(&(), &())>)
}
27 => {
// Item = "{", Run<ItemOrSeparator>, "}" => ActionFn(81);
assert!(__symbols.len() >= 3);
let __sym2 = __pop_Variant2(__symbols);
let __sym1 = __pop_Variant5(__symbols);
let __sym0 = __pop_Variant2(__symbols);
let __start = __sym0.0.clone();
let __end = __sym2.2.clone();
let __nt = match super::__action81::<>(resolver, __sym0, __sym1, __sym2) {
Ok(v) => v,
Err(e) => return Some(Err(e)),
};
__symbols.push((__start, __Symbol::Variant5(__nt), __end));
(3, 9)
}
28 => {
__reduce28(resolver, __lookahead_start, __symbols, core::marker::PhantomData::<(&(), &())>)
}
29 => {
__reduce29(resolver, __lookahead_start, __symbols, core::marker::PhantomData::<(&(), &())>)
}
30 => {
__reduce30(resolver, __lookahead_start, __symbols, core::marker::PhantomData::<(&(), &())>)
}
31 => {
__reduce31(resolver, __lookahead_start, __symbols, core::marker::PhantomData::<(&(), &())>)
}
32 => {
__reduce32(resolver, __lookahead_start, __symbols, core::marker::PhantomData::<(&(), &())>)
}
33 => {
__reduce33(resolver, __lookahead_start, __symbols, core::marker::PhantomData::<(&(), &())>)
}
34 => {
__reduce34(resolver, __lookahead_start, __symbols, core::marker::PhantomData::<(&(), &())>)
}
35 => {
__reduce35(resolver, __lookahead_start, __symbols, core::marker::PhantomData::<(&(), &())>)
}
36 => {
// Primary = "name", "arguments(", ")" => ActionFn(61);
assert!(__symbols.len() >= 3);
let __sym2 = __pop_Variant2(__symbols);
let __sym1 = __pop_Variant2(__symbols);
let __sym0 = __pop_Variant0(__symbols);
let __start = __sym0.0.clone();
let __end = __sym2.2.clone();
let __nt = match super::__action61::<>(resolver, __sym0, __sym1, __sym2) {
Ok(v) => v,
Err(e) => return Some(Err(e)),
};
__symbols.push((__start, __Symbol::Variant3(__nt), __end));
(3, 12)
}
37 => {
// Primary = "[", "]", "arguments(", ")" => ActionFn(62);
assert!(__symbols.len() >= 4);
let __sym3 = __pop_Variant2(__symbols);
let __sym2 = __pop_Variant2(__symbols);
let __sym1 = __pop_Variant2(__symbols);
let __sym0 = __pop_Variant2(__symbols);
let __start = __sym0.0.clone();
let __end = __sym3.2.clone();
let __nt = match super::__action62::<>(resolver, __sym0, __sym1, __sym2, __sym3) {
Ok(v) => v,
Err(e) => return Some(Err(e)),
};
__symbols.push((__start, __Symbol::Variant3(__nt), __end));
(4, 12)
}
38 => {
// Primary = "{", "}", "arguments(", ")" => ActionFn(63);
assert!(__symbols.len() >= 4);
let __sym3 = __pop_Variant2(__symbols);
let __sym2 = __pop_Variant2(__symbols);
let __sym1 = __pop_Variant2(__symbols);
let __sym0 = __pop_Variant2(__symbols);
let __start = __sym0.0.clone();
let __end = __sym3.2.clone();
let __nt = match super::__action63::<>(resolver, __sym0, __sym1, __sym2, __sym3) {
Ok(v) => v,
Err(e) => return Some(Err(e)),
};
__symbols.push((__start, __Symbol::Variant3(__nt), __end));
(4, 12)
}
39 => {
// Primary = "name", "arguments(", Commas<Argument>, ")" => ActionFn(64);
assert!(__symbols.len() >= 4);
let __sym3 = __pop_Variant2(__symbols);
let __sym2 = __pop_Variant5(__symbols);
let __sym1 = __pop_Variant2(__symbols);
let __sym0 = __pop_Variant0(__symbols);
let __start = __sym0.0.clone();
let __end = __sym3.2.clone();
let __nt = match super::__action64::<>(resolver, __sym0, __sym1, __sym2, __sym3) {
Ok(v) => v,
Err(e) => return Some(Err(e)),
};
__symbols.push((__start, __Symbol::Variant3(__nt), __end));
(4, 12)
}
40 => {
// Primary = "[", "]", "arguments(", Commas<Argument>, ")" => ActionFn(65);
assert!(__symbols.len() >= 5);
let __sym4 = __pop_Variant2(__symbols);
let __sym3 = __pop_Variant5(__symbols);
let __sym2 = __pop_Variant2(__symbols);
let __sym1 = __pop_Variant2(__symbols);
let __sym0 = __pop_Variant2(__symbols);
let __start = __sym0.0.clone();
let __end = __sym4.2.clone();
let __nt = match super::__action65::<>(resolver, __sym0, __sym1, __sym2, __sym3, __sym4) {
Ok(v) => v,
Err(e) => return Some(Err(e)),
};
__symbols.push((__start, __Symbol::Variant3(__nt), __end));
(5, 12)
}
41 => {
// Primary = "{", "}", "arguments(", Commas<Argument>, ")" => ActionFn(66);
assert!(__symbols.len() >= 5);
let __sym4 = __pop_Variant2(__symbols);
let __sym3 = __pop_Variant5(__symbols);
let __sym2 = __pop_Variant2(__symbols);
let __sym1 = __pop_Variant2(__symbols);
let __sym0 = __pop_Variant2(__symbols);
let __start = __sym0.0.clone();
let __end = __sym4.2.clone();
let __nt = match super::__action66::<>(resolver, __sym0, __sym1, __sym2, __sym3, __sym4) {
Ok(v) => v,
Err(e) => return Some(Err(e)),
};
__symbols.push((__start, __Symbol::Variant3(__nt), __end));
(5, 12)
}
42 => {
// Primary = "(", Run<ItemOrSeparator>, ")" => ActionFn(68);
assert!(__symbols.len() >= 3);
let __sym2 = __pop_Variant2(__symbols);
let __sym1 = __pop_Variant5(__symbols);
let __sym0 = __pop_Variant2(__symbols);
let __start = __sym0.0.clone();
let __end = __sym2.2.clone();
let __nt = match super::__action68::<>(resolver, __sym0, __sym1, __sym2) {
Ok(v) => v,
Err(e) => return Some(Err(e)),
};
__symbols.push((__start, __Symbol::Variant3(__nt), __end));
(3, 12)
}
43 => {
// Primary = "[", Commas<Element>, "|", Run<Item>, "]" => ActionFn(38);
assert!(__symbols.len() >= 5);
let __sym4 = __pop_Variant2(__symbols);
let __sym3 = __pop_Variant5(__symbols);
let __sym2 = __pop_Variant2(__symbols);
let __sym1 = __pop_Variant5(__symbols);
let __sym0 = __pop_Variant2(__symbols);
let __start = __sym0.0.clone();
let __end = __sym4.2.clone();
let __nt = match super::__action38::<>(resolver, __sym0, __sym1, __sym2, __sym3, __sym4) {
Ok(v) => v,
Err(e) => return Some(Err(e)),
};
__symbols.push((__start, __Symbol::Variant3(__nt), __end));
(5, 12)
}
44 => {
__reduce44(resolver, __lookahead_start, __symbols, core::marker::PhantomData::<(&(), &())>)
}
45 => {
// Primary = "{", Run<ItemOrSeparator>, "}" => ActionFn(69);
assert!(__symbols.len() >= 3);
let __sym2 = __pop_Variant2(__symbols);
let __sym1 = __pop_Variant5(__symbols);
let __sym0 = __pop_Variant2(__symbols);
let __start = __sym0.0.clone();
let __end = __sym2.2.clone();
let __nt = match super::__action69::<>(resolver, __sym0, __sym1, __sym2) {
Ok(v) => v,
Err(e) => return Some(Err(e)),
};
__symbols.push((__start, __Symbol::Variant3(__nt), __end));
(3, 12)
}
46 => {
__reduce46(resolver, __lookahead_start, __symbols, core::marker::PhantomData::<(&(), &())>)
}
47 => {
__reduce47(resolver, __lookahead_start, __symbols, core::marker::PhantomData::<(&(), &())>)
}
48 => {
__reduce48(resolver, __lookahead_start, __symbols, core::marker::PhantomData::<(&(), &())>)
}
49 => {
__reduce49(resolver, __lookahead_start, __symbols, core::marker::PhantomData::<(&(), &())>)
}
50 => {
// Term = Run<ItemOrSeparator> => ActionFn(2);
let __sym0 = __pop_Variant5(__symbols);
let __start = __sym0.0.clone();
let __end = __sym0.2.clone();
let __nt = match super::__action2::<>(resolver, __sym0) {
Ok(v) => v,
Err(e) => return Some(Err(e)),
};
__symbols.push((__start, __Symbol::Variant3(__nt), __end));
(1, 15)
}
51 => {
// __Clause = Clause => ActionFn(0);
let __sym0 = __pop_Variant3(__symbols);
let __start = __sym0.0.clone();
let __end = __sym0.2.clone();
let __nt = super::__action0::<>(resolver, __sym0);
return Some(Ok(__nt));
}
_ => panic!("invalid action code {__action}")
};
let __states_len = __states.len();
__states.truncate(__states_len - __pop_states);
let __state = *__states.last().unwrap();
let __next_state = __goto(__state, __nonterminal);
__states.push(__next_state);
None
}
#[inline(never)]
fn __symbol_type_mismatch() -> ! {
panic!("symbol type mismatch")
}
fn __pop_Variant0<
  't,
>(
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<'t>,usize)>
) -> (usize, Cow<'t, str>, usize)
 {
match __symbols.pop() {
Some((__l, __Symbol::Variant0(__v), __r)) => (__l, __v, __r),
_ => __symbol_type_mismatch()
}
}
fn __pop_Variant3<
  't,
>(
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<'t>,usize)>
) -> (usize, NodeId, usize)
 {
match __symbols.pop() {
Some((__l, __Symbol::Variant3(__v), __r)) => (__l, __v, __r),
_ => __symbol_type_mismatch()
}
}
fn __pop_Variant1<
  't,
>(
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<'t>,usize)>
) -> (usize, Number, usize)
 {
match __symbols.pop() {
Some((__l, __Symbol::Variant1(__v), __r)) => (__l, __v, __r),
_ => __symbol_type_mismatch()
}
}
fn __pop_Variant4<
  't,
>(
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<'t>,usize)>
) -> (usize, Option<NodeId>, usize)
 {
match __symbols.pop() {
Some((__l, __Symbol::Variant4(__v), __r)) => (__l, __v, __r),
_ => __symbol_type_mismatch()
}
}
fn __pop_Variant2<
  't,
>(
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<'t>,usize)>
) -> (usize, Token<'t>, usize)
 {
match __symbols.pop() {
Some((__l, __Symbol::Variant2(__v), __r)) => (__l, __v, __r),
_ => __symbol_type_mismatch()
}
}
fn __pop_Variant5<
  't,
>(
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<'t>,usize)>
) -> (usize, usize, usize)
 {
match __symbols.pop() {
Some((__l, __Symbol::Variant5(__v), __r)) => (__l, __v, __r),
_ => __symbol_type_mismatch()
}
}
fn __reduce2<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
__lookahead_start: Option<&usize>,
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<'t>,usize)>,
_: core::marker::PhantomData<(&'t (), &'r ())>,
) -> (usize, usize)
where
    't: 'r,
{
// ("|" <Element>)? =  => ActionFn(22);
let __start = __lookahead_start.cloned().or_else(|| __symbols.last().map(|s| s.2.clone())).unwrap_or_default();
let __end = __start.clone();
let __nt = super::__action22::<>(resolver, &__start, &__end);
__symbols.push((__start, __Symbol::Variant4(__nt), __end));
(0, 1)
}
fn __reduce3<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
__lookahead_start: Option<&usize>,
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<'t>,usize)>,
_: core::marker::PhantomData<(&'t (), &'r ())>,
) -> (usize, usize)
where
    't: 'r,
{
// @L =  => ActionFn(29);
let __start = __lookahead_start.cloned().or_else(|| __symbols.last().map(|s| s.2.clone())).unwrap_or_default();
let __end = __start.clone();
let __nt = super::__action29::<>(resolver, &__start, &__end);
__symbols.push((__start, __Symbol::Variant5(__nt), __end));
(0, 2)
}
fn __reduce4<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
__lookahead_start: Option<&usize>,
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<'t>,usize)>,
_: core::marker::PhantomData<(&'t (), &'r ())>,
) -> (usize, usize)
where
    't: 'r,
{
// @R =  => ActionFn(28);
let __start = __lookahead_start.cloned().or_else(|| __symbols.last().map(|s| s.2.clone())).unwrap_or_default();
let __end = __start.clone();
let __nt = super::__action28::<>(resolver, &__start, &__end);
__symbols.push((__start, __Symbol::Variant5(__nt), __end));
(0, 3)
}
fn __reduce12<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
__lookahead_start: Option<&usize>,
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<'t>,usize)>,
_: core::marker::PhantomData<(&'t (), &'r ())>,
) -> (usize, usize)
where
    't: 'r,
{
// Item = "name" => ActionFn(58);
let __sym0 = __pop_Variant0(__symbols);
let __start = __sym0.0.clone();
let __end = __sym0.2.clone();
let __nt = super::__action58::<>(resolver, __sym0);
__symbols.push((__start, __Symbol::Variant5(__nt), __end));
(1, 9)
}
fn __reduce13<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
__lookahead_start: Option<&usize>,
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<'t>,usize)>,
_: core::marker::PhantomData<(&'t (), &'r ())>,
) -> (usize, usize)
where
    't: 'r,
{
// Item = "[", "]" => ActionFn(59);
assert!(__symbols.len() >= 2);
let __sym1 = __pop_Variant2(__symbols);
let __sym0 = __pop_Variant2(__symbols);
let __start = __sym0.0.clone();
let __end = __sym1.2.clone();
let __nt = super::__action59::<>(resolver, __sym0, __sym1);
__symbols.push((__start, __Symbol::Variant5(__nt), __end));
(2, 9)
}
fn __reduce14<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
__lookahead_start: Option<&usize>,
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<'t>,usize)>,
_: core::marker::PhantomData<(&'t (), &'r ())>,
) -> (usize, usize)
where
    't: 'r,
{
// Item = "{", "}" => ActionFn(60);
assert!(__symbols.len() >= 2);
let __sym1 = __pop_Variant2(__symbols);
let __sym0 = __pop_Variant2(__symbols);
let __start = __sym0.0.clone();
let __end = __sym1.2.clone();
let __nt = super::__action60::<>(resolver, __sym0, __sym1);
__symbols.push((__start, __Symbol::Variant5(__nt), __end));
(2, 9)
}
fn __reduce15<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
__lookahead_start: Option<&usize>,
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<'t>,usize)>,
_: core::marker::PhantomData<(&'t (), &'r ())>,
) -> (usize, usize)
where
    't: 'r,
{
// Item = "number" => ActionFn(50);
let __sym0 = __pop_Variant1(__symbols);
let __start = __sym0.0.clone();
let __end = __sym0.2.clone();
let __nt = super::__action50::<>(resolver, __sym0);
__symbols.push((__start, __Symbol::Variant5(__nt), __end));
(1, 9)
}
fn __reduce16<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
__lookahead_start: Option<&usize>,
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<'t>,usize)>,
_: core::marker::PhantomData<(&'t (), &'r ())>,
) -> (usize, usize)
where
    't: 'r,
{
// Item = "variable" => ActionFn(70);
let __sym0 = __pop_Variant0(__symbols);
let __start = __sym0.0.clone();
let __end = __sym0.2.clone();
let __nt = super::__action70::<>(resolver, __sym0);
__symbols.push((__start, __Symbol::Variant5(__nt), __end));
(1, 9)
}
fn __reduce17<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
__lookahead_start: Option<&usize>,
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<'t>,usize)>,
_: core::marker::PhantomData<(&'t (), &'r ())>,
) -> (usize, usize)
where
    't: 'r,
{
// Item = "text" => ActionFn(71);
let __sym0 = __pop_Variant0(__symbols);
let __start = __sym0.0.clone();
let __end = __sym0.2.clone();
let __nt = super::__action71::<>(resolver, __sym0);
__symbols.push((__start, __Symbol::Variant5(__nt), __end));
(1, 9)
}
fn __reduce26<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
__lookahead_start: Option<&usize>,
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<'t>,usize)>,
_: core::marker::PhantomData<(&'t (), &'r ())>,
) -> (usize, usize)
where
    't: 'r,
{
// Item = "[", Commas<Element>, "]" => ActionFn(80);
assert!(__symbols.len() >= 3);
let __sym2 = __pop_Variant2(__symbols);
let __sym1 = __pop_Variant5(__symbols);
let __sym0 = __pop_Variant2(__symbols);
let __start = __sym0.0.clone();
let __end = __sym2.2.clone();
let __nt = super::__action80::<>(resolver, __sym0, __sym1, __sym2);
__symbols.push((__start, __Symbol::Variant5(__nt), __end));
(3, 9)
}
fn __reduce28<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
__lookahead_start: Option<&usize>,
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<'t>,usize)>,
_: core::marker::PhantomData<(&'t (), &'r ())>,
) -> (usize, usize)
where
    't: 'r,
{
// ItemOrSeparator = Item => ActionFn(5);
let __sym0 = __pop_Variant5(__symbols);
let __start = __sym0.0.clone();
let __end = __sym0.2.clone();
let __nt = super::__action5::<>(resolver, __sym0);
__symbols.push((__start, __Symbol::Variant5(__nt), __end));
(1, 10)
}
fn __reduce29<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
__lookahead_start: Option<&usize>,
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<'t>,usize)>,
_: core::marker::PhantomData<(&'t (), &'r ())>,
) -> (usize, usize)
where
    't: 'r,
{
// ItemOrSeparator = "," => ActionFn(52);
let __sym0 = __pop_Variant2(__symbols);
let __start = __sym0.0.clone();
let __end = __sym0.2.clone();
let __nt = super::__action52::<>(resolver, __sym0);
__symbols.push((__start, __Symbol::Variant5(__nt), __end));
(1, 10)
}
fn __reduce30<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
__lookahead_start: Option<&usize>,
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<'t>,usize)>,
_: core::marker::PhantomData<(&'t (), &'r ())>,
) -> (usize, usize)
where
    't: 'r,
{
// ItemOrSeparator = "|" => ActionFn(53);
let __sym0 = __pop_Variant2(__symbols);
let __start = __sym0.0.clone();
let __end = __sym0.2.clone();
let __nt = super::__action53::<>(resolver, __sym0);
__symbols.push((__start, __Symbol::Variant5(__nt), __end));
(1, 10)
}
fn __reduce31<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
__lookahead_start: Option<&usize>,
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<'t>,usize)>,
_: core::marker::PhantomData<(&'t (), &'r ())>,
) -> (usize, usize)
where
    't: 'r,
{
// Name = "name" => ActionFn(18);
let __sym0 = __pop_Variant0(__symbols);
let __start = __sym0.0.clone();
let __end = __sym0.2.clone();
let __nt = super::__action18::<>(resolver, __sym0);
__symbols.push((__start, __Symbol::Variant0(__nt), __end));
(1, 11)
}
fn __reduce32<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
__lookahead_start: Option<&usize>,
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<'t>,usize)>,
_: core::marker::PhantomData<(&'t (), &'r ())>,
) -> (usize, usize)
where
    't: 'r,
{
// Name = "[", "]" => ActionFn(19);
assert!(__symbols.len() >= 2);
let __sym1 = __pop_Variant2(__symbols);
let __sym0 = __pop_Variant2(__symbols);
let __start = __sym0.0.clone();
let __end = __sym1.2.clone();
let __nt = super::__action19::<>(resolver, __sym0, __sym1);
__symbols.push((__start, __Symbol::Variant0(__nt), __end));
(2, 11)
}
fn __reduce33<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
__lookahead_start: Option<&usize>,
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<'t>,usize)>,
_: core::marker::PhantomData<(&'t (), &'r ())>,
) -> (usize, usize)
where
    't: 'r,
{
// Name = "{", "}" => ActionFn(20);
assert!(__symbols.len() >= 2);
let __sym1 = __pop_Variant2(__symbols);
let __sym0 = __pop_Variant2(__symbols);
let __start = __sym0.0.clone();
let __end = __sym1.2.clone();
let __nt = super::__action20::<>(resolver, __sym0, __sym1);
__symbols.push((__start, __Symbol::Variant0(__nt), __end));
(2, 11)
}
fn __reduce34<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
__lookahead_start: Option<&usize>,
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<'t>,usize)>,
_: core::marker::PhantomData<(&'t (), &'r ())>,
) -> (usize, usize)
where
    't: 'r,
{
// Primary = "variable" => ActionFn(45);
let __sym0 = __pop_Variant0(__symbols);
let __start = __sym0.0.clone();
let __end = __sym0.2.clone();
let __nt = super::__action45::<>(resolver, __sym0);
__symbols.push((__start, __Symbol::Variant3(__nt), __end));
(1, 12)
}
fn __reduce35<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
__lookahead_start: Option<&usize>,
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<'t>,usize)>,
_: core::marker::PhantomData<(&'t (), &'r ())>,
) -> (usize, usize)
where
    't: 'r,
{
// Primary = "text" => ActionFn(46);
let __sym0 = __pop_Variant0(__symbols);
let __start = __sym0.0.clone();
let __end = __sym0.2.clone();
let __nt = super::__action46::<>(resolver, __sym0);
__symbols.push((__start, __Symbol::Variant3(__nt), __end));
(1, 12)
}
fn __reduce44<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
__lookahead_start: Option<&usize>,
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<'t>,usize)>,
_: core::marker::PhantomData<(&'t (), &'r ())>,
) -> (usize, usize)
where
    't: 'r,
{
// Primary = "[", Commas<Element>, "]" => ActionFn(39);
assert!(__symbols.len() >= 3);
let __sym2 = __pop_Variant2(__symbols);
let __sym1 = __pop_Variant5(__symbols);
let __sym0 = __pop_Variant2(__symbols);
let __start = __sym0.0.clone();
let __end = __sym2.2.clone();
let __nt = super::__action39::<>(resolver, __sym0, __sym1, __sym2);
__symbols.push((__start, __Symbol::Variant3(__nt), __end));
(3, 12)
}
fn __reduce46<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
__lookahead_start: Option<&usize>,
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<'t>,usize)>,
_: core::marker::PhantomData<(&'t (), &'r ())>,
) -> (usize, usize)
where
    't: 'r,
{
// Run<Item> = Item => ActionFn(30);
let __sym0 = __pop_Variant5(__symbols);
let __start = __sym0.0.clone();
let __end = __sym0.2.clone();
let __nt = super::__action30::<>(resolver, __sym0);
__symbols.push((__start, __Symbol::Variant5(__nt), __end));
(1, 13)
}
fn __reduce47<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
__lookahead_start: Option<&usize>,
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<'t>,usize)>,
_: core::marker::PhantomData<(&'t (), &'r ())>,
) -> (usize, usize)
where
    't: 'r,
{
// Run<Item> = Run<Item>, Item => ActionFn(31);
assert!(__symbols.len() >= 2);
let __sym1 = __pop_Variant5(__symbols);
let __sym0 = __pop_Variant5(__symbols);
let __start = __sym0.0.clone();
let __end = __sym1.2.clone();
let __nt = super::__action31::<>(resolver, __sym0, __sym1);
__symbols.push((__start, __Symbol::Variant5(__nt), __end));
(2, 13)
}
fn __reduce48<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
__lookahead_start: Option<&usize>,
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<'t>,usize)>,
_: core::marker::PhantomData<(&'t (), &'r ())>,
) -> (usize, usize)
where
    't: 'r,
{
// Run<ItemOrSeparator> = ItemOrSeparator => ActionFn(32);
let __sym0 = __pop_Variant5(__symbols);
let __start = __sym0.0.clone();
let __end = __sym0.2.clone();
let __nt = super::__action32::<>(resolver, __sym0);
__symbols.push((__start, __Symbol::Variant5(__nt), __end));
(1, 14)
}
fn __reduce49<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
__lookahead_start: Option<&usize>,
__symbols: &mut alloc::vec::Vec<(usize,__Symbol<'t>,usize)>,
_: core::marker::PhantomData<(&'t (), &'r ())>,
) -> (usize, usize)
where
    't: 'r,
{
// Run<ItemOrSeparator> = Run<ItemOrSeparator>, ItemOrSeparator => ActionFn(33);
assert!(__symbols.len() >= 2);
let __sym1 = __pop_Variant5(__symbols);
let __sym0 = __pop_Variant5(__symbols);
let __start = __sym0.0.clone();
let __end = __sym1.2.clone();
let __nt = super::__action33::<>(resolver, __sym0, __sym1);
__symbols.push((__start, __Symbol::Variant5(__nt), __end));
(2, 14)
}
}
#[allow(unused_imports)]
pub use self::__parse__Clause::ClauseParser;

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action0<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
(_, __0, _): (usize, NodeId, usize),
) -> NodeId
where
    't: 'r,
{
__0
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action1<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
(_, __0, _): (usize, NodeId, usize),
(_, _, _): (usize, Token<'t>, usize),
) -> NodeId
where
    't: 'r,
{
__0
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action2<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
(_, run, _): (usize, usize, usize),
) -> Result<NodeId,__lalrpop_util::ParseError<usize,Token<'t>,SyntaxError>>
where
    't: 'r,
{
Ok(resolver.resolve(run, Place::Alone)?)
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action3<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
(_, run, _): (usize, usize, usize),
) -> Result<NodeId,__lalrpop_util::ParseError<usize,Token<'t>,SyntaxError>>
where
    't: 'r,
{
Ok(resolver.resolve(run, Place::Argument)?)
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action4<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
(_, run, _): (usize, usize, usize),
) -> Result<NodeId,__lalrpop_util::ParseError<usize,Token<'t>,SyntaxError>>
where
    't: 'r,
{
Ok(resolver.resolve(run, Place::Element)?)
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action5<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
(_, __0, _): (usize, usize, usize),
) -> usize
where
    't: 'r,
{
__0
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action6<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
(_, l, _): (usize, usize, usize),
(_, _, _): (usize, Token<'t>, usize),
(_, r, _): (usize, usize, usize),
) -> usize
where
    't: 'r,
{
resolver.separator(",", l..r)
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action7<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
(_, l, _): (usize, usize, usize),
(_, _, _): (usize, Token<'t>, usize),
(_, r, _): (usize, usize, usize),
) -> usize
where
    't: 'r,
{
resolver.separator("|", l..r)
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action8<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
(_, l, _): (usize, usize, usize),
(_, name, _): (usize, Cow<'t, str>, usize),
(_, r, _): (usize, usize, usize),
) -> usize
where
    't: 'r,
{
resolver.name(name, l..r)
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action9<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
(_, l, _): (usize, usize, usize),
(_, number, _): (usize, Number, usize),
(_, r, _): (usize, usize, usize),
) -> usize
where
    't: 'r,
{
resolver.number(number, l..r)
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action10<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
(_, l, _): (usize, usize, usize),
(_, term, _): (usize, NodeId, usize),
(_, r, _): (usize, usize, usize),
) -> usize
where
    't: 'r,
{
resolver.term(term, l..r)
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action11<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
(_, l, _): (usize, usize, usize),
(_, name, _): (usize, Cow<'t, str>, usize),
) -> NodeId
where
    't: 'r,
{
resolver.tree.variable(name, l)
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action12<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
(_, l, _): (usize, usize, usize),
(_, text, _): (usize, Cow<'t, str>, usize),
) -> NodeId
where
    't: 'r,
{
resolver.text(text, l)
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action13<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
(_, name, _): (usize, Cow<'t, str>, usize),
(_, _, _): (usize, Token<'t>, usize),
(_, l, _): (usize, usize, usize),
(_, _, _): (usize, Token<'t>, usize),
(_, r, _): (usize, usize, usize),
) -> Result<NodeId,__lalrpop_util::ParseError<usize,Token<'t>,SyntaxError>>
where
    't: 'r,
{
Ok(resolver.no_arguments(name, l..r)?)
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action14<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
(_, l, _): (usize, usize, usize),
(_, name, _): (usize, Cow<'t, str>, usize),
(_, r, _): (usize, usize, usize),
(_, _, _): (usize, Token<'t>, usize),
(_, first, _): (usize, usize, usize),
(_, _, _): (usize, Token<'t>, usize),
) -> Result<NodeId,__lalrpop_util::ParseError<usize,Token<'t>,SyntaxError>>
where
    't: 'r,
{
Ok(resolver.compound(name, first, l..r)?)
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action15<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
(_, _, _): (usize, Token<'t>, usize),
(_, __0, _): (usize, NodeId, usize),
(_, _, _): (usize, Token<'t>, usize),
) -> NodeId
where
    't: 'r,
{
__0
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action16<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
(_, _, _): (usize, Token<'t>, usize),
(_, first, _): (usize, usize, usize),
(_, tail, _): (usize, Option<NodeId>, usize),
(_, _, _): (usize, Token<'t>, usize),
) -> NodeId
where
    't: 'r,
{
resolver.list(first, tail)
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action17<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
(_, _, _): (usize, Token<'t>, usize),
(_, term, _): (usize, NodeId, usize),
(_, _, _): (usize, Token<'t>, usize),
) -> NodeId
where
    't: 'r,
{
resolver.tree.compound(Cow::Borrowed("{}"), &[term])
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action18<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
(_, __0, _): (usize, Cow<'t, str>, usize),
) -> Cow<'t, str>
where
    't: 'r,
{
__0
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action19<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
(_, __0, _): (usize, Token<'t>, usize),
(_, __1, _): (usize, Token<'t>, usize),
) -> Cow<'t, str>
where
    't: 'r,
{
Cow::Borrowed("[]")
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action20<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
(_, __0, _): (usize, Token<'t>, usize),
(_, __1, _): (usize, Token<'t>, usize),
) -> Cow<'t, str>
where
    't: 'r,
{
Cow::Borrowed("{}")
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action21<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
(_, __0, _): (usize, NodeId, usize),
) -> Option<NodeId>
where
    't: 'r,
{
Some(__0)
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action22<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
__lookbehind: &usize,
__lookahead: &usize,
) -> Option<NodeId>
where
    't: 'r,
{
None
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action23<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
(_, _, _): (usize, Token<'t>, usize),
(_, __0, _): (usize, NodeId, usize),
) -> NodeId
where
    't: 'r,
{
__0
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action24<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
(_, __0, _): (usize, NodeId, usize),
) -> usize
where
    't: 'r,
{
resolver.argument(__0)
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action25<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
(_, first, _): (usize, usize, usize),
(_, _, _): (usize, Token<'t>, usize),
(_, next, _): (usize, NodeId, usize),
) -> usize
where
    't: 'r,
{
{ resolver.argument(next); first }
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action26<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
(_, __0, _): (usize, NodeId, usize),
) -> usize
where
    't: 'r,
{
resolver.argument(__0)
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action27<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
(_, first, _): (usize, usize, usize),
(_, _, _): (usize, Token<'t>, usize),
(_, next, _): (usize, NodeId, usize),
) -> usize
where
    't: 'r,
{
{ resolver.argument(next); first }
}

#[allow(unused_variables)]
#[allow(clippy::needless_lifetimes)]
fn __action28<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
__lookbehind: &usize,
__lookahead: &usize,
) -> usize
where
    't: 'r,
{
*__lookbehind
}

#[allow(unused_variables)]
#[allow(clippy::needless_lifetimes)]
fn __action29<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
__lookbehind: &usize,
__lookahead: &usize,
) -> usize
where
    't: 'r,
{
*__lookahead
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action30<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
(_, __0, _): (usize, usize, usize),
) -> usize
where
    't: 'r,
{
__0
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action31<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
(_, __0, _): (usize, usize, usize),
(_, _, _): (usize, usize, usize),
) -> usize
where
    't: 'r,
{
__0
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action32<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
(_, __0, _): (usize, usize, usize),
) -> usize
where
    't: 'r,
{
__0
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action33<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
(_, __0, _): (usize, usize, usize),
(_, _, _): (usize, usize, usize),
) -> usize
where
    't: 'r,
{
__0
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action34<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
__0: (usize, Token<'t>, usize),
__1: (usize, usize, usize),
) -> Result<NodeId,__lalrpop_util::ParseError<usize,Token<'t>,SyntaxError>>
where
    't: 'r,
{
let __start0 = __1.0.clone();
let __end0 = __1.2.clone();
let __temp0 = __action4(
resolver,
__1,
)?;
let __temp0 = (__start0, __temp0, __end0);
Ok(__action23(
resolver,
__0,
__temp0,
))
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action35<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
__0: (usize, usize, usize),
) -> Result<usize,__lalrpop_util::ParseError<usize,Token<'t>,SyntaxError>>
where
    't: 'r,
{
let __start0 = __0.0.clone();
let __end0 = __0.2.clone();
let __temp0 = __action4(
resolver,
__0,
)?;
let __temp0 = (__start0, __temp0, __end0);
Ok(__action24(
resolver,
__temp0,
))
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action36<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
__0: (usize, usize, usize),
__1: (usize, Token<'t>, usize),
__2: (usize, usize, usize),
) -> Result<usize,__lalrpop_util::ParseError<usize,Token<'t>,SyntaxError>>
where
    't: 'r,
{
let __start0 = __2.0.clone();
let __end0 = __2.2.clone();
let __temp0 = __action4(
resolver,
__2,
)?;
let __temp0 = (__start0, __temp0, __end0);
Ok(__action25(
resolver,
__0,
__1,
__temp0,
))
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action37<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
__0: (usize, Token<'t>, usize),
__1: (usize, usize, usize),
) -> Result<Option<NodeId>,__lalrpop_util::ParseError<usize,Token<'t>,SyntaxError>>
where
    't: 'r,
{
let __start0 = __0.0.clone();
let __end0 = __1.2.clone();
let __temp0 = __action34(
resolver,
__0,
__1,
)?;
let __temp0 = (__start0, __temp0, __end0);
Ok(__action21(
resolver,
__temp0,
))
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action38<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
__0: (usize, Token<'t>, usize),
__1: (usize, usize, usize),
__2: (usize, Token<'t>, usize),
__3: (usize, usize, usize),
__4: (usize, Token<'t>, usize),
) -> Result<NodeId,__lalrpop_util::ParseError<usize,Token<'t>,SyntaxError>>
where
    't: 'r,
{
let __start0 = __2.0.clone();
let __end0 = __3.2.clone();
let __temp0 = __action37(
resolver,
__2,
__3,
)?;
let __temp0 = (__start0, __temp0, __end0);
Ok(__action16(
resolver,
__0,
__1,
__temp0,
__4,
))
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action39<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
__0: (usize, Token<'t>, usize),
__1: (usize, usize, usize),
__2: (usize, Token<'t>, usize),
) -> NodeId
where
    't: 'r,
{
let __start0 = __1.2.clone();
let __end0 = __2.0.clone();
let __temp0 = __action22(
resolver,
&__start0,
&__end0,
);
let __temp0 = (__start0, __temp0, __end0);
__action16(
resolver,
__0,
__1,
__temp0,
__2,
)
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action40<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
__0: (usize, Cow<'t, str>, usize),
__1: (usize, usize, usize),
) -> usize
where
    't: 'r,
{
let __start0 = __0.0.clone();
let __end0 = __0.0.clone();
let __temp0 = __action29(
resolver,
&__start0,
&__end0,
);
let __temp0 = (__start0, __temp0, __end0);
__action8(
resolver,
__temp0,
__0,
__1,
)
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action41<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
__0: (usize, Number, usize),
__1: (usize, usize, usize),
) -> usize
where
    't: 'r,
{
let __start0 = __0.0.clone();
let __end0 = __0.0.clone();
let __temp0 = __action29(
resolver,
&__start0,
&__end0,
);
let __temp0 = (__start0, __temp0, __end0);
__action9(
resolver,
__temp0,
__0,
__1,
)
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action42<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
__0: (usize, NodeId, usize),
__1: (usize, usize, usize),
) -> usize
where
    't: 'r,
{
let __start0 = __0.0.clone();
let __end0 = __0.0.clone();
let __temp0 = __action29(
resolver,
&__start0,
&__end0,
);
let __temp0 = (__start0, __temp0, __end0);
__action10(
resolver,
__temp0,
__0,
__1,
)
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action43<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
__0: (usize, Token<'t>, usize),
__1: (usize, usize, usize),
) -> usize
where
    't: 'r,
{
let __start0 = __0.0.clone();
let __end0 = __0.0.clone();
let __temp0 = __action29(
resolver,
&__start0,
&__end0,
);
let __temp0 = (__start0, __temp0, __end0);
__action6(
resolver,
__temp0,
__0,
__1,
)
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action44<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
__0: (usize, Token<'t>, usize),
__1: (usize, usize, usize),
) -> usize
where
    't: 'r,
{
let __start0 = __0.0.clone();
let __end0 = __0.0.clone();
let __temp0 = __action29(
resolver,
&__start0,
&__end0,
);
let __temp0 = (__start0, __temp0, __end0);
__action7(
resolver,
__temp0,
__0,
__1,
)
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action45<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
__0: (usize, Cow<'t, str>, usize),
) -> NodeId
where
    't: 'r,
{
let __start0 = __0.0.clone();
let __end0 = __0.0.clone();
let __temp0 = __action29(
resolver,
&__start0,
&__end0,
);
let __temp0 = (__start0, __temp0, __end0);
__action11(
resolver,
__temp0,
__0,
)
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action46<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
__0: (usize, Cow<'t, str>, usize),
) -> NodeId
where
    't: 'r,
{
let __start0 = __0.0.clone();
let __end0 = __0.0.clone();
let __temp0 = __action29(
resolver,
&__start0,
&__end0,
);
let __temp0 = (__start0, __temp0, __end0);
__action12(
resolver,
__temp0,
__0,
)
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action47<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
__0: (usize, Cow<'t, str>, usize),
__1: (usize, Token<'t>, usize),
__2: (usize, Token<'t>, usize),
__3: (usize, usize, usize),
) -> Result<NodeId,__lalrpop_util::ParseError<usize,Token<'t>,SyntaxError>>
where
    't: 'r,
{
let __start0 = __1.2.clone();
let __end0 = __2.0.clone();
let __temp0 = __action29(
resolver,
&__start0,
&__end0,
);
let __temp0 = (__start0, __temp0, __end0);
__action13(
resolver,
__0,
__1,
__temp0,
__2,
__3,
)
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action48<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
__0: (usize, Cow<'t, str>, usize),
__1: (usize, usize, usize),
__2: (usize, Token<'t>, usize),
__3: (usize, usize, usize),
__4: (usize, Token<'t>, usize),
) -> Result<NodeId,__lalrpop_util::ParseError<usize,Token<'t>,SyntaxError>>
where
    't: 'r,
{
let __start0 = __0.0.clone();
let __end0 = __0.0.clone();
let __temp0 = __action29(
resolver,
&__start0,
&__end0,
);
let __temp0 = (__start0, __temp0, __end0);
__action14(
resolver,
__temp0,
__0,
__1,
__2,
__3,
__4,
)
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action49<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
__0: (usize, Cow<'t, str>, usize),
) -> usize
where
    't: 'r,
{
let __start0 = __0.2.clone();
let __end0 = __0.2.clone();
let __temp0 = __action28(
resolver,
&__start0,
&__end0,
);
let __temp0 = (__start0, __temp0, __end0);
__action40(
resolver,
__0,
__temp0,
)
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action50<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
__0: (usize, Number, usize),
) -> usize
where
    't: 'r,
{
let __start0 = __0.2.clone();
let __end0 = __0.2.clone();
let __temp0 = __action28(
resolver,
&__start0,
&__end0,
);
let __temp0 = (__start0, __temp0, __end0);
__action41(
resolver,
__0,
__temp0,
)
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action51<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
__0: (usize, NodeId, usize),
) -> usize
where
    't: 'r,
{
let __start0 = __0.2.clone();
let __end0 = __0.2.clone();
let __temp0 = __action28(
resolver,
&__start0,
&__end0,
);
let __temp0 = (__start0, __temp0, __end0);
__action42(
resolver,
__0,
__temp0,
)
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action52<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
__0: (usize, Token<'t>, usize),
) -> usize
where
    't: 'r,
{
let __start0 = __0.2.clone();
let __end0 = __0.2.clone();
let __temp0 = __action28(
resolver,
&__start0,
&__end0,
);
let __temp0 = (__start0, __temp0, __end0);
__action43(
resolver,
__0,
__temp0,
)
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action53<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
__0: (usize, Token<'t>, usize),
) -> usize
where
    't: 'r,
{
let __start0 = __0.2.clone();
let __end0 = __0.2.clone();
let __temp0 = __action28(
resolver,
&__start0,
&__end0,
);
let __temp0 = (__start0, __temp0, __end0);
__action44(
resolver,
__0,
__temp0,
)
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action54<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
__0: (usize, Cow<'t, str>, usize),
__1: (usize, Token<'t>, usize),
__2: (usize, Token<'t>, usize),
) -> Result<NodeId,__lalrpop_util::ParseError<usize,Token<'t>,SyntaxError>>
where
    't: 'r,
{
let __start0 = __2.2.clone();
let __end0 = __2.2.clone();
let __temp0 = __action28(
resolver,
&__start0,
&__end0,
);
let __temp0 = (__start0, __temp0, __end0);
__action47(
resolver,
__0,
__1,
__2,
__temp0,
)
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action55<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
__0: (usize, Cow<'t, str>, usize),
__1: (usize, Token<'t>, usize),
__2: (usize, usize, usize),
__3: (usize, Token<'t>, usize),
) -> Result<NodeId,__lalrpop_util::ParseError<usize,Token<'t>,SyntaxError>>
where
    't: 'r,
{
let __start0 = __0.2.clone();
let __end0 = __1.0.clone();
let __temp0 = __action28(
resolver,
&__start0,
&__end0,
);
let __temp0 = (__start0, __temp0, __end0);
__action48(
resolver,
__0,
__temp0,
__1,
__2,
__3,
)
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action56<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
__0: (usize, usize, usize),
) -> Result<usize,__lalrpop_util::ParseError<usize,Token<'t>,SyntaxError>>
where
    't: 'r,
{
let __start0 = __0.0.clone();
let __end0 = __0.2.clone();
let __temp0 = __action3(
resolver,
__0,
)?;
let __temp0 = (__start0, __temp0, __end0);
Ok(__action26(
resolver,
__temp0,
))
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action57<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
__0: (usize, usize, usize),
__1: (usize, Token<'t>, usize),
__2: (usize, usize, usize),
) -> Result<usize,__lalrpop_util::ParseError<usize,Token<'t>,SyntaxError>>
where
    't: 'r,
{
let __start0 = __2.0.clone();
let __end0 = __2.2.clone();
let __temp0 = __action3(
resolver,
__2,
)?;
let __temp0 = (__start0, __temp0, __end0);
Ok(__action27(
resolver,
__0,
__1,
__temp0,
))
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action58<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
__0: (usize, Cow<'t, str>, usize),
) -> usize
where
    't: 'r,
{
let __start0 = __0.0.clone();
let __end0 = __0.2.clone();
let __temp0 = __action18(
resolver,
__0,
);
let __temp0 = (__start0, __temp0, __end0);
__action49(
resolver,
__temp0,
)
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action59<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
__0: (usize, Token<'t>, usize),
__1: (usize, Token<'t>, usize),
) -> usize
where
    't: 'r,
{
let __start0 = __0.0.clone();
let __end0 = __1.2.clone();
let __temp0 = __action19(
resolver,
__0,
__1,
);
let __temp0 = (__start0, __temp0, __end0);
__action49(
resolver,
__temp0,
)
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action60<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
__0: (usize, Token<'t>, usize),
__1: (usize, Token<'t>, usize),
) -> usize
where
    't: 'r,
{
let __start0 = __0.0.clone();
let __end0 = __1.2.clone();
let __temp0 = __action20(
resolver,
__0,
__1,
);
let __temp0 = (__start0, __temp0, __end0);
__action49(
resolver,
__temp0,
)
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action61<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
__0: (usize, Cow<'t, str>, usize),
__1: (usize, Token<'t>, usize),
__2: (usize, Token<'t>, usize),
) -> Result<NodeId,__lalrpop_util::ParseError<usize,Token<'t>,SyntaxError>>
where
    't: 'r,
{
let __start0 = __0.0.clone();
let __end0 = __0.2.clone();
let __temp0 = __action18(
resolver,
__0,
);
let __temp0 = (__start0, __temp0, __end0);
__action54(
resolver,
__temp0,
__1,
__2,
)
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action62<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
__0: (usize, Token<'t>, usize),
__1: (usize, Token<'t>, usize),
__2: (usize, Token<'t>, usize),
__3: (usize, Token<'t>, usize),
) -> Result<NodeId,__lalrpop_util::ParseError<usize,Token<'t>,SyntaxError>>
where
    't: 'r,
{
let __start0 = __0.0.clone();
let __end0 = __1.2.clone();
let __temp0 = __action19(
resolver,
__0,
__1,
);
let __temp0 = (__start0, __temp0, __end0);
__action54(
resolver,
__temp0,
__2,
__3,
)
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action63<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
__0: (usize, Token<'t>, usize),
__1: (usize, Token<'t>, usize),
__2: (usize, Token<'t>, usize),
__3: (usize, Token<'t>, usize),
) -> Result<NodeId,__lalrpop_util::ParseError<usize,Token<'t>,SyntaxError>>
where
    't: 'r,
{
let __start0 = __0.0.clone();
let __end0 = __1.2.clone();
let __temp0 = __action20(
resolver,
__0,
__1,
);
let __temp0 = (__start0, __temp0, __end0);
__action54(
resolver,
__temp0,
__2,
__3,
)
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action64<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
__0: (usize, Cow<'t, str>, usize),
__1: (usize, Token<'t>, usize),
__2: (usize, usize, usize),
__3: (usize, Token<'t>, usize),
) -> Result<NodeId,__lalrpop_util::ParseError<usize,Token<'t>,SyntaxError>>
where
    't: 'r,
{
let __start0 = __0.0.clone();
let __end0 = __0.2.clone();
let __temp0 = __action18(
resolver,
__0,
);
let __temp0 = (__start0, __temp0, __end0);
__action55(
resolver,
__temp0,
__1,
__2,
__3,
)
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action65<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
__0: (usize, Token<'t>, usize),
__1: (usize, Token<'t>, usize),
__2: (usize, Token<'t>, usize),
__3: (usize, usize, usize),
__4: (usize, Token<'t>, usize),
) -> Result<NodeId,__lalrpop_util::ParseError<usize,Token<'t>,SyntaxError>>
where
    't: 'r,
{
let __start0 = __0.0.clone();
let __end0 = __1.2.clone();
let __temp0 = __action19(
resolver,
__0,
__1,
);
let __temp0 = (__start0, __temp0, __end0);
__action55(
resolver,
__temp0,
__2,
__3,
__4,
)
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action66<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
__0: (usize, Token<'t>, usize),
__1: (usize, Token<'t>, usize),
__2: (usize, Token<'t>, usize),
__3: (usize, usize, usize),
__4: (usize, Token<'t>, usize),
) -> Result<NodeId,__lalrpop_util::ParseError<usize,Token<'t>,SyntaxError>>
where
    't: 'r,
{
let __start0 = __0.0.clone();
let __end0 = __1.2.clone();
let __temp0 = __action20(
resolver,
__0,
__1,
);
let __temp0 = (__start0, __temp0, __end0);
__action55(
resolver,
__temp0,
__2,
__3,
__4,
)
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action67<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
__0: (usize, usize, usize),
__1: (usize, Token<'t>, usize),
) -> Result<NodeId,__lalrpop_util::ParseError<usize,Token<'t>,SyntaxError>>
where
    't: 'r,
{
let __start0 = __0.0.clone();
let __end0 = __0.2.clone();
let __temp0 = __action2(
resolver,
__0,
)?;
let __temp0 = (__start0, __temp0, __end0);
Ok(__action1(
resolver,
__temp0,
__1,
))
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action68<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
__0: (usize, Token<'t>, usize),
__1: (usize, usize, usize),
__2: (usize, Token<'t>, usize),
) -> Result<NodeId,__lalrpop_util::ParseError<usize,Token<'t>,SyntaxError>>
where
    't: 'r,
{
let __start0 = __1.0.clone();
let __end0 = __1.2.clone();
let __temp0 = __action2(
resolver,
__1,
)?;
let __temp0 = (__start0, __temp0, __end0);
Ok(__action15(
resolver,
__0,
__temp0,
__2,
))
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action69<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
__0: (usize, Token<'t>, usize),
__1: (usize, usize, usize),
__2: (usize, Token<'t>, usize),
) -> Result<NodeId,__lalrpop_util::ParseError<usize,Token<'t>,SyntaxError>>
where
    't: 'r,
{
let __start0 = __1.0.clone();
let __end0 = __1.2.clone();
let __temp0 = __action2(
resolver,
__1,
)?;
let __temp0 = (__start0, __temp0, __end0);
Ok(__action17(
resolver,
__0,
__temp0,
__2,
))
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action70<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
__0: (usize, Cow<'t, str>, usize),
) -> usize
where
    't: 'r,
{
let __start0 = __0.0.clone();
let __end0 = __0.2.clone();
let __temp0 = __action45(
resolver,
__0,
);
let __temp0 = (__start0, __temp0, __end0);
__action51(
resolver,
__temp0,
)
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action71<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
__0: (usize, Cow<'t, str>, usize),
) -> usize
where
    't: 'r,
{
let __start0 = __0.0.clone();
let __end0 = __0.2.clone();
let __temp0 = __action46(
resolver,
__0,
);
let __temp0 = (__start0, __temp0, __end0);
__action51(
resolver,
__temp0,
)
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action72<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
__0: (usize, Cow<'t, str>, usize),
__1: (usize, Token<'t>, usize),
__2: (usize, Token<'t>, usize),
) -> Result<usize,__lalrpop_util::ParseError<usize,Token<'t>,SyntaxError>>
where
    't: 'r,
{
let __start0 = __0.0.clone();
let __end0 = __2.2.clone();
let __temp0 = __action61(
resolver,
__0,
__1,
__2,
)?;
let __temp0 = (__start0, __temp0, __end0);
Ok(__action51(
resolver,
__temp0,
))
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action73<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
__0: (usize, Token<'t>, usize),
__1: (usize, Token<'t>, usize),
__2: (usize, Token<'t>, usize),
__3: (usize, Token<'t>, usize),
) -> Result<usize,__lalrpop_util::ParseError<usize,Token<'t>,SyntaxError>>
where
    't: 'r,
{
let __start0 = __0.0.clone();
let __end0 = __3.2.clone();
let __temp0 = __action62(
resolver,
__0,
__1,
__2,
__3,
)?;
let __temp0 = (__start0, __temp0, __end0);
Ok(__action51(
resolver,
__temp0,
))
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action74<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
__0: (usize, Token<'t>, usize),
__1: (usize, Token<'t>, usize),
__2: (usize, Token<'t>, usize),
__3: (usize, Token<'t>, usize),
) -> Result<usize,__lalrpop_util::ParseError<usize,Token<'t>,SyntaxError>>
where
    't: 'r,
{
let __start0 = __0.0.clone();
let __end0 = __3.2.clone();
let __temp0 = __action63(
resolver,
__0,
__1,
__2,
__3,
)?;
let __temp0 = (__start0, __temp0, __end0);
Ok(__action51(
resolver,
__temp0,
))
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action75<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
__0: (usize, Cow<'t, str>, usize),
__1: (usize, Token<'t>, usize),
__2: (usize, usize, usize),
__3: (usize, Token<'t>, usize),
) -> Result<usize,__lalrpop_util::ParseError<usize,Token<'t>,SyntaxError>>
where
    't: 'r,
{
let __start0 = __0.0.clone();
let __end0 = __3.2.clone();
let __temp0 = __action64(
resolver,
__0,
__1,
__2,
__3,
)?;
let __temp0 = (__start0, __temp0, __end0);
Ok(__action51(
resolver,
__temp0,
))
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action76<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
__0: (usize, Token<'t>, usize),
__1: (usize, Token<'t>, usize),
__2: (usize, Token<'t>, usize),
__3: (usize, usize, usize),
__4: (usize, Token<'t>, usize),
) -> Result<usize,__lalrpop_util::ParseError<usize,Token<'t>,SyntaxError>>
where
    't: 'r,
{
let __start0 = __0.0.clone();
let __end0 = __4.2.clone();
let __temp0 = __action65(
resolver,
__0,
__1,
__2,
__3,
__4,
)?;
let __temp0 = (__start0, __temp0, __end0);
Ok(__action51(
resolver,
__temp0,
))
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action77<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
__0: (usize, Token<'t>, usize),
__1: (usize, Token<'t>, usize),
__2: (usize, Token<'t>, usize),
__3: (usize, usize, usize),
__4: (usize, Token<'t>, usize),
) -> Result<usize,__lalrpop_util::ParseError<usize,Token<'t>,SyntaxError>>
where
    't: 'r,
{
let __start0 = __0.0.clone();
let __end0 = __4.2.clone();
let __temp0 = __action66(
resolver,
__0,
__1,
__2,
__3,
__4,
)?;
let __temp0 = (__start0, __temp0, __end0);
Ok(__action51(
resolver,
__temp0,
))
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action78<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
__0: (usize, Token<'t>, usize),
__1: (usize, usize, usize),
__2: (usize, Token<'t>, usize),
) -> Result<usize,__lalrpop_util::ParseError<usize,Token<'t>,SyntaxError>>
where
    't: 'r,
{
let __start0 = __0.0.clone();
let __end0 = __2.2.clone();
let __temp0 = __action68(
resolver,
__0,
__1,
__2,
)?;
let __temp0 = (__start0, __temp0, __end0);
Ok(__action51(
resolver,
__temp0,
))
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action79<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
__0: (usize, Token<'t>, usize),
__1: (usize, usize, usize),
__2: (usize, Token<'t>, usize),
__3: (usize, usize, usize),
__4: (usize, Token<'t>, usize),
) -> Result<usize,__lalrpop_util::ParseError<usize,Token<'t>,SyntaxError>>
where
    't: 'r,
{
let __start0 = __0.0.clone();
let __end0 = __4.2.clone();
let __temp0 = __action38(
resolver,
__0,
__1,
__2,
__3,
__4,
)?;
let __temp0 = (__start0, __temp0, __end0);
Ok(__action51(
resolver,
__temp0,
))
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action80<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
__0: (usize, Token<'t>, usize),
__1: (usize, usize, usize),
__2: (usize, Token<'t>, usize),
) -> usize
where
    't: 'r,
{
let __start0 = __0.0.clone();
let __end0 = __2.2.clone();
let __temp0 = __action39(
resolver,
__0,
__1,
__2,
);
let __temp0 = (__start0, __temp0, __end0);
__action51(
resolver,
__temp0,
)
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action81<
    't,
    'r,
>(
resolver: &'r mut Resolver<'t>,
__0: (usize, Token<'t>, usize),
__1: (usize, usize, usize),
__2: (usize, Token<'t>, usize),
) -> Result<usize,__lalrpop_util::ParseError<usize,Token<'t>,SyntaxError>>
where
    't: 'r,
{
let __start0 = __0.0.clone();
let __end0 = __2.2.clone();
let __temp0 = __action69(
resolver,
__0,
__1,
__2,
)?;
let __temp0 = (__start0, __temp0, __end0);
Ok(__action51(
resolver,
__temp0,
))
}

#[allow(clippy::type_complexity, dead_code)]
pub trait __ToTriple<'t, 'r, >
where 't: 'r
{
fn to_triple(self) -> Result<(usize,Token<'t>,usize), __lalrpop_util::ParseError<usize, Token<'t>, SyntaxError>>;
}

impl<'t, 'r, > __ToTriple<'t, 'r, > for (usize, Token<'t>, usize)
where 't: 'r
{
fn to_triple(self) -> Result<(usize,Token<'t>,usize), __lalrpop_util::ParseError<usize, Token<'t>, SyntaxError>> {
Ok(self)
}
}
impl<'t, 'r, > __ToTriple<'t, 'r, > for Result<(usize, Token<'t>, usize), SyntaxError>
where 't: 'r
{
fn to_triple(self) -> Result<(usize,Token<'t>,usize), __lalrpop_util::ParseError<usize, Token<'t>, SyntaxError>> {
self.map_err(|error| __lalrpop_util::ParseError::User { error })
}
}
