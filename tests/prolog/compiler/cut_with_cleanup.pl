% A cut may run a clean-up goal, which is an ordinary goal. The clause's variables survive it.
% stdout: tidied
% stdout: f(a,b,c,1)
% stdout: tidied
% stdout: g(a,[1,2,3],2.5)
% stdout: tidied
% stdout: h(a,1)

among(X, [X|_]).
among(X, [_|Xs]) :- among(X, Xs).

tidy :- length(L, 5), among(x, L), garbage_collect, write(tidied), nl.

guarded(X) :- setup_call_cleanup(true, among(X, [1, 2, 3]), tidy).

in_a_branch(A, B, C) :- guarded(X), ( X == 1 -> ! ; true ), write(f(A, B, C, X)), nl.

% The output and the float exist only in registers when the cut comes.
with_output(A, g(A, List, Half)) :- guarded(X), Half is (X + 4) / 2.0, !, numlist(X, 3, List).

in_a_condition(A, Result) :- ( guarded(X) -> Result = h(A, X) ; Result = none ).

main :-
    atom_codes(A, "a"), atom_codes(B, "b"), atom_codes(C, "c"),
    in_a_branch(A, B, C),
    with_output(A, G), write(G), nl,
    in_a_condition(A, H), write(H), nl.
