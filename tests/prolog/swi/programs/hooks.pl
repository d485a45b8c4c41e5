% What hooks assert and write reaches the program, and they see what the directives above them did.
:- dynamic seen/1, known/1, count/1.

count(0).
term_expansion(item(X), stored(X, N)) :-
    assertz(seen(X)), retract(count(N)), M is N + 1, assertz(count(M)), nb_setval(last, X),
    format("expanding ~w~n", [X]).
term_expansion(all_known, Facts) :- findall(copy(X), known(X), Facts).
term_expansion(short, _, long, _).
term_expansion(helper(Name), []) :- compile_aux_clauses([(Name :- writeln(Name))]).
term_expansion((named :- _), names(Names)) :-
    prolog_load_context(variable_names, Pairs), findall(N, member(N = _, Pairs), Names).
term_expansion(end_of_file, [at_end(yes), end_of_file]) :-
    prolog_load_context(source, File), file_base_name(File, 'hooks.pl').
system:term_expansion(long, longest).

goal_expansion(twice(X, Y), Y is 2 * X).

:- meta_predicate run(0).
run(Goal) :- Goal.

item(a).
:- writeln(between).
item(b).
short.
helper(extra).
named :- f(X, Y, X, Y).

learn :- forall(member(X, [p, q]), assertz(known(X))), writeln(learnt).
:- learn.
all_known.

operators :- forall(member(Name, [likes, hates]), op(700, xfx, Name)).
:- operators.
tom likes jerry.

:- Name = 'parts/try', ensure_loaded(Name), writeln(Name).
:- if(( exists_source(library(lists)), \+ exists_source(library(no_such_library)), known(p) )).
chosen(yes).
:- endif.

:- initialization(main).
main :-
    try(findall(X, seen(X), _)), try(findall(N, count(N), _)), try(stored(b, _)), try(nb_getval(last, _)),
    try(findall(X, copy(X), _)), try(findall(X, known(X), _)), try(longest), extra, try(names(_)), try(at_end(_)),
    run(twice(4, Y)), writeln(Y), try(_ likes _), try(chosen(_)).
