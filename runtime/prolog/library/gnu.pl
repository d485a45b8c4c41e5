% The names that programs written for GNU Prolog use most.

argument_list(Arguments) :- '$arguments'(Arguments).

argument_counter(Count) :- current_prolog_flag(argv, All), length(All, Count).

argument_value(Index, Argument) :- must_be(nonneg, Index), current_prolog_flag(argv, All), nth0(Index, All, Argument).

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
