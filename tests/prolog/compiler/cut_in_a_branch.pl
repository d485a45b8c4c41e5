% A cut in a branch removes the clause's alternatives, and leaves those of the goals after it (ISO 7.8.4).
% stdout: [a,b,c]
% stdout: [none,other]
% stdout: [a,b,c]

letter(a).
letter(b).
letter(c).

pick(N, X) :- ( N < 0 -> Y = none ; !, letter(Y) ), X = Y.
pick(_, other).

pair(a, _).
pair(b, _).
pair(c, _).

either(N, X) :- ( N < 0, Y = none ; N > 0, !, pair(Y, _) ), X = Y.
either(_, other).

main :-
    atom_length(a, One), Less is -One,
    forall(member(Goal, [pick(One), pick(Less), either(One)]), ( findall(X, call(Goal, X), Xs), write(Xs), nl )).
