% Static clauses can be seen, and abolished. A reference names one clause.
:- include(parts/try).

join([], List, List).
join([X|Xs], Ys, [X|Zs]) :- join(Xs, Ys, Zs).

doubled(Xs, Ys) :- maplist([X, Y]>>(Y is 2 * X), Xs, Ys).

:- table reach/1.
reach(a).
reach(X) :- reach(X).

solve(true) :- !.
solve((A, B)) :- !, solve(A), solve(B).
solve(Goal) :- clause(Goal, Body), solve(Body).

doomed(1).
loose(1).

:- dynamic fact/1.

length(_, mine).

pair --> [a], [b].

:- table kept/1.
:- dynamic kept/1.
kept(1).

:- initialization(main).
main :-
    try(solve(join(_, [c], [a, b, c]))), try(clause(doubled(_, _), _)), try(findall(X-B, clause(reach(X), B), _)),
    try(clause(write(_), _)), try(clause(missing, _)), try(predicate_property(join(_, _, _), number_of_clauses(_))),
    listing(join/3), try(assertz(join(1, 2, 3))), try(retract(join(_, _, _))), try(length([a], _)),
    try(current_predicate(succ/2)), try(current_predicate(sum_list/2)), try(current_predicate(join//1)),
    listing(pair//0), assertz(kept(2)), retract(kept(1)), try(findall(K, kept(K), _)),
    abolish(doomed/1), try(doomed(_)), dynamic(loose/1), assertz(loose(2)), try(findall(Y, loose(Y), _)),
    assertz(fact(1), First), asserta((fact(0) :- true, true), _), assertz(fact(1), Last),
    erase(Last), try(findall(Z, fact(Z), _)), ( erase(Last) -> true ; writeln(gone) ),
    clause(fact(1), true, Found), ( Found == First -> writeln(same) ; true ),
    instance(First, Instance), clause(Head, _, First), nth_clause(_, Index, First), print(Instance/Head/Index), nl,
    clause_property(First, predicate(Key)), print(Key), nl, try(assertz(fact(2), bound)),
    nth_clause(join(_, _, _), 2, Static), clause(_, Body, Static), functor(Body, Name, _), writeln(Name).
