% warning: 7:6 `Unused` appears only once
% warning: 9:1 the clauses of `edge/2` are not together
% warning: 10:9 did you mean `edge`?
% warning: 11:9 there is `edge/2`
% warning: 12:17 `nowhere/2` is not defined
% stdout: [a,b]
edge(Unused, a).
other.
edge(_, b).
typo :- egde(_, _).
more :- edge(_).
meta :- maplist(nowhere, [], []).
learn :- assertz(learnt(1)), learnt(_).
:- findall(X, edge(_, X), L), write(L), nl.
