% Asserted clauses: the logical update view, indexes, and rules as the interpreter runs them.
% stdout: all hold

:- include('cases.inc').

:- dynamic([n/1, row/3, rule/2]).

case(all(X, ( reset([n(1), n(2)]), n(X), Y is X + 2, assertz(n(Y)) ), [1, 2])).
case(all(X, ( reset([n(1), n(2), n(3)]), n(X), retractall(n(_)) ), [1, 2, 3])).
case(all(X, ( reset([n(1), n(2)]), retract(n(X)), asserta(n(0)) ), [1, 2])).
case(all(X, ( reset([n(1), n(2)]), asserta(n(0)), retract(n(1)), n(X) ), [0, 2])).
case(all(X, ( reset([n(1), n(2)]), n(X), abolish(n/1), assertz(n(9)) ), [1, 2])).
case(all(B, ( reset([(n(X) :- X, n(1))]), clause(n(g), B) ), [(call(g), n(1))])).
case(all(K, ( rows, row(K, 7, _) ), [7, 17, any, 27, 37, 47])).
case(all(K, ( rows, row(K, _, f(2.0, 3)) ), [23, any])).
case(all(K, ( rows, row(_, 7, _), retract(row(17, _, _)), asserta(row(first, 7, x)), !, row(K, 7, _) ), [first, 7, any, 27, 37, 47])).
case(all(Y, run(( rule(X, Y) :- member(Y, X), Y > 1, ! ), [1, 2, 3], Y), [2])).
case(all(Y, run(( rule(X, Y) :- ( X > 0 -> Z = pos ; X < 0 -> Z = neg ; Z = zero ), Y = Z ), -1, Y), [neg])).
case(all(Y, run(( rule(X, Y) :- ( member(Z, X) ; Z = none ), \+ Z = b, Y = f(Z, W, W) ), [a, b], Y), [f(a, A, A), f(none, B, B)])).
case(all(Y, run(( rule(X, Y) :- ( member(Z, X) *-> Y = Z ; Y = none ) ), [a, b], Y), [a, b])).
case(all(Y, run(( rule(X, Y) :- ( member(Z, X), !, Z = b -> Y = yes ; Y = no ) ), [a, b], Y), [no])).
case(all(Y, run(( rule(f(X, g(X, 1.5)), Y) :- Y is X * 2 ^ 62 - 1 ), f(4, _), Y), [18446744073709551615])).
case(all(Y, run(( rule(_, Y) :- retractall(rule(_, _)), garbage_collect_atoms, atom_length(gone, N), Y = N ), x, Y), [4])).
case(all(N, ( numlist(1, 5000, L), run(( rule(_, M) :- length(L, M), ! ), x, N) ), [5000])).
case(throws(run(( rule(X, Y) :- Y is X + 1 / 0 ), _, _), instantiation_error)).
case(throws(assertz(( n(_) :- a, 1 )), type_error(_, _))).
case(throws(assertz(rows), permission_error(modify, static_procedure, _))).
case(all(A, ( assertz(fresh(1, 2)), current_predicate(fresh/A) ), [2])).

reset(Clauses) :- retractall(n(_)), forall(member(Clause, Clauses), assertz(Clause)).

run(Rule, X, Y) :- retractall(rule(_, _)), assertz(Rule), rule(X, Y).

% Enough rows to be indexed, with one in the middle that matches every key.
rows :-
    retractall(row(_, _, _)),
    forall(between(0, 49, K),
           ( Ones is K mod 10, Tens is float(K // 10), assertz(row(K, Ones, f(Tens, Ones))),
             ( K =:= 25 -> assertz(row(any, _, _)) ; true ) )).
