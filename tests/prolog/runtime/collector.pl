% What survives collections: bindings that backtracking must undo, the order of variables, numbers, and old terms that
% are bound to new ones. What does not: garbage, unused atoms and erased clauses.
% stdout: undone(a,unbound)
% stdout: undone(b,unbound)
% stdout: ordered
% stdout: [1.5,1180591620717411303424]
% stdout: 500500
% stdout: little heap
% stdout: few atoms
% stdout: kept_1

:- dynamic(fact/1).
:- initialization(main).

main :- backtracking, order, numbers, old_to_young, garbage, atoms.

backtracking :-
    Term = f(X, Y),
    (   member(X, [a, b]), ( var(Y) -> State = unbound ; State = Y ), churn(50), Y = g(X), garbage_collect,
        Term = f(_, g(Found)), write(undone(Found, State)), nl, fail
    ;   true
    ).

order :-
    length(Variables, 20), churn(50), msort(Variables, Before), garbage_collect, msort(Variables, After),
    Before == After, write(ordered), nl.

numbers :- churn(50), halve(3, Float), churn(50), shift(70, Big), garbage_collect, write([Float, Big]), nl.

halve(X, Y) :- Y is X / 2.
shift(N, X) :- X is 1 << N.

old_to_young :- length(Slots, 1000), garbage_collect, fill(Slots, 1), total(Slots, 0, Sum), write(Sum), nl.

fill([], _).
fill([Slot|Slots], N) :- functor(_, padding, 1000), Slot = boxed(N), M is N + 1, fill(Slots, M).

total([], Sum, Sum).
total([boxed(N)|Slots], Before, Sum) :- After is Before + N, total(Slots, After, Sum).

garbage :- churn(20000), garbage_collect, statistics(globalused, Bytes), Bytes < 50000, write('little heap'), nl.

churn(0) :- !.
churn(N) :- functor(Term, garbage, 20), b_setval(latest, Term), M is N - 1, churn(M).

atoms :-
    atom_concat(kept_, 1, Kept), assertz(fact(Kept)),
    statistics(atoms, Before),
    forall(between(1, 3000, N), ( atom_concat(lost_, N, Atom), assertz(( fact(N) :- atom(Atom) )), retract(( fact(N) :- _ )) )),
    garbage_collect_atoms,
    statistics(atoms, After),
    After < Before + 100, write('few atoms'), nl,
    fact(Found), write(Found), nl.
