% The names that programs written for GNU Prolog use most.

argument_list(Arguments) :- '$arguments'(Arguments).

argument_counter(Count) :- current_prolog_flag(os_argv, All), length(All, Count).

argument_value(Index, Argument) :-
    must_be(nonneg, Index), current_prolog_flag(os_argv, All), nth0(Index, All, Argument).

number_atom(Number, Atom) :-
    (   var(Atom)
    ->  number_codes(Number, Codes), atom_codes(Atom, Codes)
    ;   atom_codes(Atom, Codes), number_codes(Number, Codes)
    ).

nth(Index, List, X) :- nth1(Index, List, X).

for(X, Low, High) :- between(Low, High, X).

g_assign(Name, Value) :- nb_setval(Name, Value).

g_read(Name, Value) :- ( nb_current(Name, Found) -> Value = Found ; Value = 0 ).

cpu_time(Milliseconds) :- statistics(runtime, [Milliseconds, _]).

real_time(Milliseconds) :- statistics(walltime, [Milliseconds, _]).

user_time(Milliseconds) :- cpu_time(Milliseconds).

g_inc(Name) :- g_read(Name, Old), New is Old + 1, g_assign(Name, New).

g_dec(Name) :- g_read(Name, Old), New is Old - 1, g_assign(Name, New).

suffix(Part, Whole) :- append(_, Part, Whole).

% The elements need not be neighbours.
sublist(List, List).
sublist(Part, [X|Xs]) :- '$proper_sublist'(Xs, X, Part).

'$proper_sublist'(List, _, List).
'$proper_sublist'([Y|Ys], _, Part) :- '$proper_sublist'(Ys, Y, Part).
'$proper_sublist'([Y|Ys], X, [X|Part]) :- '$proper_sublist'(Ys, Y, Part).

lower_upper(Lower, Upper) :- ( nonvar(Lower) -> upcase_atom(Lower, Upper) ; downcase_atom(Upper, Lower) ).

write_to_atom(Atom, Term) :- format(atom(Atom), '~w', [Term]).

writeq_to_atom(Atom, Term) :- format(atom(Atom), '~q', [Term]).

format_to_atom(Atom, Format, Arguments) :- format(atom(Atom), Format, Arguments).

read_from_atom(Atom, Term) :- read_term_from_atom(Atom, Term, []).

read_integer(Integer) :- current_input(Stream), read_integer(Stream, Integer).

read_integer(Stream, Integer) :-
    read_number(Stream, Number),
    ( integer(Number) -> Integer = Number ; syntax_error(integer_expected) ).

read_number(Number) :- current_input(Stream), read_number(Stream, Number).

% Takes any layout, and then all up to the next.
read_number(Stream, Number) :-
    get_code(Stream, Code),
    (   code_type(Code, space) -> read_number(Stream, Number)
    ;   Code < 0 -> syntax_error(end_of_file)
    ;   '$read_word'(Stream, Codes), number_codes(Number, [Code|Codes])
    ).

'$read_word'(Stream, Codes) :-
    peek_code(Stream, Code),
    ( code_type(Code, graph) -> get_code(Stream, _), Codes = [Code|Rest], '$read_word'(Stream, Rest) ; Codes = [] ).

randomize :- set_random(seed(random)).

set_seed(Seed) :- set_random(seed(Seed)).

file_exists(Path) :- ( exists_file(Path) -> true ; exists_directory(Path) ).

environ(Name, Value) :- getenv(Name, Value).
