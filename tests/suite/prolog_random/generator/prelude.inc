% What every random program starts with. It runs each case on each of its samples, and shows the first few solutions.
:- style_check(-singleton).
:- dynamic(sample/2).
:- dynamic(d/2).

main :- forall(sample(N, Args), attempt(N, Args)).

attempt(N, Args) :-
    write(case(N)), nl, reset, prepare(N, Args),
    catch(( case(N, Args, Result), show_with_global(Result), enough -> true ; true ), Ball, caught(Ball)).

show_with_global(Result) :- b_getval(trailed, Global), show([Global|Result]).

reset :-
    nb_setval(shown, 0), nb_setval(kept, aa), b_setval(trailed, f(_)),
    retractall(d(_, _)), assertz(d(1, aa)), assertz(d(2, f(_))).

show(T) :- acyclic_term(T), !, \+ \+ (copy_term_nat(T, Plain), numbervars(Plain, 0, _), writeq(Plain)), nl.
show(_) :- write(cyclic), nl.

enough :- nb_getval(shown, N0), N is N0 + 1, nb_setval(shown, N), N >= 6.

caught(error(Formal, _)) :- !, error_shown(Formal, Shown), show(error(Shown)).
caught(Ball) :- show(ball(Ball)).

% No system can tell that this fails, so `(Goal ; never)` leaves a choice point in all of them.
never :- nb_getval(shown, none).

each(_, [], []).
each(G, [X|Xs], [Y|Ys]) :- call(G, X, Y), each(G, Xs, Ys).

among(X, [X|_]).
among(X, [_|Xs]) :- among(X, Xs).

:- meta_predicate(twice(2, ?, ?)).
twice(G, X, Z) :- call(G, X, Y), call(G, Y, Z).

% These two look at a closure as a term, and call one with more arguments than they declare.
:- meta_predicate(named(2, ?)).
named(G, Name/Arity) :- ( G = _:Plain -> true ; Plain = G ), functor(Plain, Name, Arity).

:- meta_predicate(misdeclared(1, ?, ?)).
misdeclared(G, X, Y) :- call(G, X, Y).

pair(X, Y, g(X, Y)).

larger(A, B, M) :- ( A >= B -> M = A ; M = B ).

smaller(A, B, A) :- A =< B.
smaller(A, B, B) :- A > B.

whose(user).
whose(_, user).

% Systems differ on the value of `[X]`.
no_list(X) :- ( nonvar(X), X = [_|_] -> throw(error(list, _)) ; true ).
