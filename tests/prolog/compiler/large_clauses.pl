% Clauses with more goals, live variables and cells than one function takes.
% skip: stress
% stdout: chain(700)
% stdout: all_live(180300)
% stdout: wide(300,1,300)
% stdout: deep(400,x)
% stdout: cut(2)

conjunction([Goal], Goal) :- !.
conjunction([Goal|Goals], (Goal, Rest)) :- conjunction(Goals, Rest).

steps(0, X, X, []) :- !.
steps(N, X, Z, [Y is X + 1|Goals]) :- M is N - 1, steps(M, Y, Z, Goals).

sums([], Sum, Sum, []).
sums([X|Xs], Sum0, Sum, [Sum1 is Sum0 + X|Goals]) :- sums(Xs, Sum1, Sum, Goals).

nested(0, X, X) :- !.
nested(N, X, s(Term)) :- M is N - 1, nested(M, X, Term).

binding(X, N, same(X, N)).

term_expansion(chain, (chain(X, Z) :- Body)) :- steps(700, X, Z, Goals), conjunction(Goals, Body).
term_expansion(all_live, (all_live(Sum) :- Body)) :-
    numlist(1, 600, Ns), maplist(binding, Xs, Ns, Bindings), sums(Xs, 0, Sum, Sums),
    append(Bindings, Sums, Goals), conjunction(Goals, Body).
term_expansion(wide, wide(First, Last, Term)) :- functor(Term, w, 300), arg(1, Term, First), arg(300, Term, Last).
term_expansion(deep, deep(X, Term)) :- nested(400, X, Term).
term_expansion(cut, (cut(X) :- Body)) :-
    steps(200, X, Z, Goals), append([member(X, [1, 2, 3])|Goals], [Z > 201, !], All), conjunction(All, Body).

same(X, X).

chain.
all_live.
wide.
deep.
cut.

unnest(s(Term), N, X) :- !, unnest(Term, M, X), N is M + 1.
unnest(X, 0, X).

show(Term) :- write(Term), nl.

main :-
    chain(0, Z), show(chain(Z)),
    all_live(Sum), show(all_live(Sum)),
    wide(1, 300, W), functor(W, _, Arity), wide(First, Last, W), show(wide(Arity, First, Last)),
    deep(x, D), unnest(D, Depth, _), deep(X, D), show(deep(Depth, X)),
    forall(cut(C), show(cut(C))).

:- initialization(main).
