% A predicate copied for a closure or a structure means what the general one does.
% The expected lines are SWI-Prolog's.
% stdout: [[A,A]]
% stdout: []
% stdout: [1]
% stdout: [yes,yes]
% stdout: [1]
% stdout: [1,2]
% stdout: [300]
% stdout: [1,3]
% stdout: [yes]
% stdout: [3]
% stdout: type_error(callable,3)
% stdout: instantiation_error
% stdout: [yes]

each(_, []).
each(Goal, [X|Xs]) :- call(Goal, X), each(Goal, Xs).

twice(Goal) :- Goal, Goal.
then_more(Goal, X) :- call((member(X, [1, 2]), Goal)).
nest(0, Goal, X) :- !, call(Goal, X).
nest(N, Goal, X) :- M is N - 1, nest(M, wrapped(Goal), X).
wrapped(Goal, w(X)) :- call(Goal, X).

among(X, [X|_]).
among(X, [_|Xs]) :- among(X, Xs).

depth(z, 0).
depth(w(X), N) :- depth(X, M), N is M + 1.

show(Template, Goal) :-
    catch(findall(Template, Goal, All), error(All, _), true),
    numbervars(All, 0, _),
    print(All), nl.

main :-
    show(L, (L = [_, _], each(=(_), L))),
    show(yes, each(=(_), [a, b])),
    show(X, twice((member(X, [1, 2]), !))),
    show(yes, twice(member(_, [1, 2]))),
    show(X, then_more(!, X)),
    show(X, then_more(true, X)),
    show(N, (nest(300, =(z), X), depth(X, N))),
    show(V, among(k-V, [k-1, j-2, k-3])),
    show(yes, among(_-_, [a, b-c])),
    show(X, among(f(X, X), [f(1, 2), f(3, 3)])),
    show(yes, each(3, [a])),
    show(yes, each(_, [a])),
    show(yes, each(_, [])).

:- initialization(main).
