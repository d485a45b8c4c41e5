% Where arguments are assigned to, each term is made once for each run of its clause, and is read when the source says.
:- dynamic(given/1).
given(c(1)).

show(Name, Term) :- \+ \+ ( numbervars(Term, 0, _), write(Name: Term) ), nl.

constant(Old) :- C = count(0), arg(1, C, Old), nb_setarg(1, C, 1).

large(Cells) :- many(Cells), Cells = [_, Second|_], arg(1, Second, N), M is N + 1, nb_setarg(1, Second, M).
many([c(0), c(0), c(0), c(0), c(0), c(0), c(0), c(0), c(0), c(0), c(0), c(0), c(0), c(0), c(0), c(0), c(0),
      c(0), c(0), c(0), c(0), c(0), c(0), c(0), c(0), c(0), c(0), c(0), c(0), c(0), c(0), c(0), c(0), c(0),
      c(0), c(0), c(0), c(0), c(0), c(0), c(0)]).

% The argument is read before it changes.
swap(C, C, Old) :- nonvar(C), C = c(Old), setarg(1, C, new).

% A structure that the head matched is not the one that the body writes.
twin(c(X), c(X)).

counted(N) :- C = count(0), ( between(1, 5, _), arg(1, C, K), M is K + 1, nb_setarg(1, C, M), fail ; arg(1, C, N) ).

% The first clause changes what the second finds.
changing(C, first) :- C = c(1), nb_setarg(1, C, 2), fail.
changing(C, second) :- C = c(2).

% One branch builds the structure, and what follows must use that one.
branch(Test, C) :- Box = c(0), ( Test == yes -> setarg(1, Box, 1) ; true ), C = Box.

grounded(C, Answer) :- ground(C), loosen(C), ( C = c(x) -> Answer = bound ; Answer = not_bound ).
loosen(C) :- length(L, 1), setarg(1, C, f(L)), C = c(f([y])), setarg(1, C, _).

add(Sum, X, Total) :- arg(1, Sum, Old), Total is Old + X, setarg(1, Sum, Total).

fresh(c(0)) :- between(1, 3, _).

main :-
    constant(A), constant(B), show(constant, A-B),
    large([C, D|_]), large([_, E|_]), show(large, C-D-E),
    given(F), swap(F, G, H), show(swap, G-H),
    given(I), twin(I, J), setarg(1, I, 2), show(twin, I-J),
    given(K), L = c(1), K = L, setarg(1, L, 2), show(unified, K-L),
    counted(M), show(counted, M),
    given(N), ground(N), changing(N, O), show(changing, O),
    given(c(P)), ( P = 1 -> Yes = yes ; Yes = no ), branch(Yes, Q), show(branch, Q),
    given(R), grounded(R, S), show(grounded, S),
    maplist(add(sum(0)), [1, 2, 3], T), show(closure, T),
    findall(V, ( fresh(U), arg(1, U, V), W is V + 1, nb_setarg(1, U, W) ), Vs), show(solutions, Vs),
    given(X), ( setarg(1, X, 5), fail ; show(undone, X) ).

:- initialization(main).

% stdout: constant:0-0
% stdout: large:c(0)-c(1)-c(1)
% stdout: swap:c(new)-1
% stdout: twin:c(2)-c(1)
% stdout: unified:c(1)-c(2)
% stdout: counted:5
% stdout: changing:second
% stdout: branch:c(1)
% stdout: grounded:bound
% stdout: closure:[1,3,6]
% stdout: solutions:[0,1,2]
% stdout: undone:c(1)
