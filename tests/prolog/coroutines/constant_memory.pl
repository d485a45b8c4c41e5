% Each loop makes far more than the limit allows, and keeps next to none of it.
% env: TERCET_STACK_LIMIT=2m
% skip: stress
:- initialization(main).

main :-
    lazy(0, Numbers), sum(Numbers, 0, Sum), show(Sum),
    Cells = f(0, 0), catch(assign(100000, Cells), _, fail), show(Cells),
    attribute(100000, X), get_attr(X, a, Value), show(Value),
    State = s(0), forall(between(1, 100000, N), nb_setarg(1, State, g(N))), show(State),
    forall(between(1, 100000, N), dif(_, N)),
    follow(30000, _),
    differ(30000, Y), Y = 0, show(done).

show(Term) :- writeq(Term), nl.

lazy(N, List) :- freeze(List, ( N < 100000 -> List = [N|Rest], Next is N + 1, lazy(Next, Rest) ; List = [] )).

sum([], Sum, Sum) :- !.
sum([N|Ns], Before, Sum) :- Next is Before + N, sum(Ns, Next, Sum).

assign(0, _) :- !.
assign(N, Cells) :- setarg(1, Cells, [N]), ( setarg(2, Cells, N) -> true ; fail ), M is N - 1, assign(M, Cells).

attribute(0, _) :- !.
attribute(N, X) :- put_attr(X, a, N), put_attr(_, a, X), M is N - 1, attribute(M, X).

follow(0, _) :- !.
follow(N, X) :- dif(X, Y), X = N, M is N - 1, follow(M, Y).

differ(0, _) :- !.
differ(N, Y) :- dif(f(X, Y), f(0, 0)), X = N, M is N - 1, differ(M, Y).

% stdout: 4999950000
% stdout: f([1],1)
% stdout: 1
% stdout: s(g(100000))
% stdout: done
