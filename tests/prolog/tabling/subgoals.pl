% abolish_table_subgoals/1 forgets only the calls that unify with its argument.
:- table p/2, q/1.

p(X, Y) :- write(p(X)), nl, member(Y, [1, 2]).
q(X) :- write(q(X)), nl.

all :- forall(( between(1, 3, X), p(f(X), _) ), true), q(a).

main :-
    all, abolish_table_subgoals(p(f(2), _)), all,
    abolish_table_subgoals(q(_)), all,
    % A call that is giving answers still gives them all.
    findall(Y, ( p(f(1), Y), abolish_table_subgoals(p(_, _)), abolish_table_subgoals(q(_)) ), Ys),
    msort(Ys, Sorted), write(Sorted), nl,
    once(p(f(3), _)).

% stdout: p(f(1))
% stdout: p(f(2))
% stdout: p(f(3))
% stdout: q(a)
% stdout: p(f(2))
% stdout: q(a)
% stdout: [1,2]
% stdout: p(f(3))
