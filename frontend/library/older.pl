% Names that SWI-Prolog keeps for the programs of older systems, and small questions about the system's state.
:- module('$older', [unknown/2, fileerrors/2, atom_char/2, convert_time/2, convert_time/8, displayq/2, read_clause/1,
                     read_clause/2, setup_and_call_cleanup/3, current_flag/1, current_key/1, debugging/2, at_halt/1,
                     tracing/0, blob/2, tty_clear/0, is_lambda/1]).
:- autoloaded.
:- use_module(library(stamps)).

unknown(Old, New) :-
    current_prolog_flag(unknown, Before),
    ( Before == error -> Old = trace ; Old = Before ),
    ( New == trace -> set_prolog_flag(unknown, error) ; set_prolog_flag(unknown, New) ).

% A file that cannot be opened is always an error.
fileerrors(true, New) :- ( memberchk(New, [true, on]) -> true ; domain_error(fileerrors, New) ).

atom_char(Char, Code) :- char_code(Char, Code).

convert_time(Stamp, Text) :- format_time(string(Text), '%a %b %e %T %Y', Stamp).

convert_time(Stamp, Year, Month, Day, Hour, Minute, Second, Millisecond) :-
    stamp_date_time(Stamp, date(Year, Month, Day, Hour, Minute, Seconds, _, _, _), local),
    Second is truncate(Seconds),
    Millisecond is round(float_fractional_part(Seconds) * 1000).

displayq(Stream, Term) :- write_term(Stream, Term, [quoted(true), ignore_ops(true)]).

read_clause(Clause) :- read(Clause).

read_clause(Stream, Clause) :- read(Stream, Clause).

:- meta_predicate setup_and_call_cleanup(0, 0, 0).
setup_and_call_cleanup(Setup, Goal, Cleanup) :- setup_call_cleanup(Setup, Goal, Cleanup).

current_flag(Key) :- system:'$flag'(Key, _), \+ ( atom(Key), sub_atom(Key, 0, _, _, $) ).

current_key(Key) :- findall(Each, recorded(Each, _), Keys), distinct(Key, member(Key, Keys)).

debugging(Topic, IsOn) :- ( debugging(Topic) *-> IsOn = true ; nonvar(Topic), IsOn = false ).

% The runtime calls '$at_halt'/0 as the program ends. Its last clause succeeds, and the others fail.
:- meta_predicate at_halt(0).
at_halt(Goal) :-
    ( flag('$at_halt', Count, Count + 1), Count > 0 -> true ; assertz(system:'$at_halt') ),
    asserta(system:('$at_halt' :- \+ catch(Goal, Ball, '$report'('', warning, Ball)), fail)).

% There is no tracer.
tracing :- fail.

blob(Term, Type) :-
    (   atom(Term) -> atom_codes(Term, Codes), ( member(Code, Codes), Code > 255 -> Type = ucs_text ; Type = text )
    ;   Term == [] -> Type = reserved_symbol
    ;   ground(Term), handle(Term, Kind) -> Type = Kind
    ).

handle('$stream'(_), stream).
handle('$clause'(_), clause).
handle('$record'(_), record).

tty_clear :- format(user_output, '\33\[H\33\[2J', []).

is_lambda(Term) :- nonvar(Term), Term = (Parameters>>Body), callable(Body), has_parameters(Parameters).

has_parameters(Term) :- ( nonvar(Term), Term = _/List -> is_list(List) ; is_list(Term) ).
