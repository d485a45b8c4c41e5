:- module(shapes, [area/2, twice/2, remember/1, remembered/1, op(700, xfx, covers), (covers)/2, digits//1]).
:- meta_predicate twice(1, ?).
:- dynamic memory/1.

area(square(S), A) :- helper(S, A).
helper(S, A) :- A is S * S.

A covers B :- area(A, X), area(B, Y), X >= Y.

twice(Goal, X) :- call(Goal, X), maplist(show, [X]), call(Goal, X).
show(X) :- write(shapes(X)), nl.

remember(X) :- assertz(memory(X)).
remembered(L) :- findall(X, memory(X), L).

digits([D|Ds]) --> digit(D), !, digits(Ds).
digits([]) --> [].
digit(D) --> [C], { C >= 0'0, C =< 0'9, D is C - 0'0 }.

user:colour(shapes).
