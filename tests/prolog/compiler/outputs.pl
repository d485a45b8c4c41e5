% Outputs that are put off, returned in registers or written without trailing behave as if bound at once.
% The expected lines are SWI-Prolog's.
% stdout: [a]
% stdout: [yes]
% stdout: [1-1]
% stdout: [f(A)-A,g(B,B)-B]
% stdout: [1-[2,3],2-[1,3],3-[1,2]]
% stdout: [1-2,2-1]
% stdout: [f(1,10),f(2,20)]
% stdout: [[a,b,c1,A,A],[a,b,c2,B,B]]
% stdout: [undone]
% stdout: instantiation_error
% stdout: [variable,f]
% stdout: [2-a,2-b]
% stdout: [yes]

first(X, Y, Y) :- X > 0, !.
first(_, _, none).

same(X, X).
two_ways(f(X), X).
two_ways(g(X, X), X).

pick([X|Xs], X, Xs).
pick([Y|Xs], X, [Y|Ys]) :- pick(Xs, X, Ys).

late(f(A, B), N) :- member(A, [1, 2]), B is A * N.

five(a, B, C, D, E) :- B = b, member(C, [c1, c2]), D = E.

bound_then_fails(X, R) :- X = 1, R = one, fail.
bound_then_fails(X, R) :- ( var(X) -> R = undone ; R = kept ).

guard_after_binding(X, X, positive) :- X > 0.
guard_after_binding(X, _, other) :- X =< 0.

kind(X, variable) :- var(X).
kind(X, bound) :- nonvar(X).
kind(f(_), f).

cut_in_branch(X, Y) :- ( member(X, [1, 2, 3]), X > 1, ! ; X = 0 ), member(Y, [a, b]).
cut_in_branch(9, z).

show(Template, Goal) :-
    catch(findall(Template, Goal, All), error(All, _), true),
    numbervars(All, 0, _),
    print(All), nl.

main :-
    show(R, first(1, a, R)),
    show(yes, first(1, a, none)),
    show(X-Y, (same(X, Y), X = 1)),
    show(T-X, two_ways(T, X)),
    show(X-Rest, pick([1, 2, 3], X, Rest)),
    show(X-Y, pick([1, 2], X, [Y])),
    show(T, late(T, 10)),
    show([A, B, C, D, E], five(A, B, C, D, E)),
    show(R, (same(V, W), bound_then_fails(V, R), var(W))),
    show(R, (same(V, _), guard_after_binding(V, 5, R))),
    show(K, (same(V, _), kind(V, K))),
    show(X-Y, cut_in_branch(X, Y)),
    show(yes, (X = f(X), X = f(f(Y)), Y == X)).

:- initialization(main).
