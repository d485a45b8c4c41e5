% An answer is the caller's own to change, and a constrained variable cannot go into a table.
:- table one/1, two/2, open/1, alike/2.

one(f(g(1))).
two(a, [1, 2]).
two(a, [3]).
open(f(g(1), _)).
alike(N, List) :- findall(f(0), between(1, N, _), List).

show(Term) :- \+ \+ ( numbervars(Term, 0, _), print(Term), nl ).

main :-
    forall(between(1, 3, _), ( one(T), show(T), arg(1, T, G), nb_setarg(1, G, 2) )),
    forall(two(a, List), setarg(1, List, x)),
    setof(List, two(a, List), Lists), show(Lists),
    forall(between(1, 2, _), ( open(T), show(T), arg(1, T, G), setarg(1, G, 2), show(G) )),
    forall(member(N, [2, 5000]), ( alike(N, [F|Fs]), setarg(1, F, 1), sort(Fs, Rest), show(Rest) )),
    freeze(X, true), catch(one(X), error(type_error(Type, _), _), show(Type)).

% stdout: f(g(1))
% stdout: f(g(1))
% stdout: f(g(1))
% stdout: [[1,2],[3]]
% stdout: f(g(1),A)
% stdout: g(2)
% stdout: f(g(1),A)
% stdout: g(2)
% stdout: [f(0)]
% stdout: [f(0)]
% stdout: free_of_attvar
