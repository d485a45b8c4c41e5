% Goals applied to the elements of lists.

:- meta_predicate maplist(1, ?).
maplist(Goal, Xs) :- '$maplist'(Xs, Goal).

'$maplist'([], _).
'$maplist'([X|Xs], Goal) :- call(Goal, X), '$maplist'(Xs, Goal).

:- meta_predicate maplist(2, ?, ?).
maplist(Goal, Xs, Ys) :- '$maplist'(Xs, Ys, Goal).

'$maplist'([], [], _).
'$maplist'([X|Xs], [Y|Ys], Goal) :- call(Goal, X, Y), '$maplist'(Xs, Ys, Goal).

:- meta_predicate maplist(3, ?, ?, ?).
maplist(Goal, Xs, Ys, Zs) :- '$maplist'(Xs, Ys, Zs, Goal).

'$maplist'([], [], [], _).
'$maplist'([X|Xs], [Y|Ys], [Z|Zs], Goal) :- call(Goal, X, Y, Z), '$maplist'(Xs, Ys, Zs, Goal).

:- meta_predicate maplist(4, ?, ?, ?, ?).
maplist(Goal, Xs, Ys, Zs, Us) :- '$maplist'(Xs, Ys, Zs, Us, Goal).

'$maplist'([], [], [], [], _).
'$maplist'([X|Xs], [Y|Ys], [Z|Zs], [U|Us], Goal) :- call(Goal, X, Y, Z, U), '$maplist'(Xs, Ys, Zs, Us, Goal).

:- meta_predicate maplist(5, ?, ?, ?, ?, ?).
maplist(Goal, Xs, Ys, Zs, Us, Vs) :- '$maplist'(Xs, Ys, Zs, Us, Vs, Goal).

'$maplist'([], [], [], [], [], _).
'$maplist'([X|Xs], [Y|Ys], [Z|Zs], [U|Us], [V|Vs], Goal) :-
    call(Goal, X, Y, Z, U, V),
    '$maplist'(Xs, Ys, Zs, Us, Vs, Goal).

:- meta_predicate foldl(3, ?, ?, ?).
foldl(Goal, Xs, Start, End) :- '$foldl'(Xs, Goal, Start, End).

'$foldl'([], _, End, End).
'$foldl'([X|Xs], Goal, Before, End) :- call(Goal, X, Before, After), '$foldl'(Xs, Goal, After, End).

:- meta_predicate foldl(4, ?, ?, ?, ?).
foldl(Goal, Xs, Ys, Start, End) :- '$foldl'(Xs, Ys, Goal, Start, End).

'$foldl'([], [], _, End, End).
'$foldl'([X|Xs], [Y|Ys], Goal, Before, End) :- call(Goal, X, Y, Before, After), '$foldl'(Xs, Ys, Goal, After, End).

:- meta_predicate foldl(5, ?, ?, ?, ?, ?).
foldl(Goal, Xs, Ys, Zs, Start, End) :- '$foldl'(Xs, Ys, Zs, Goal, Start, End).

'$foldl'([], [], [], _, End, End).
'$foldl'([X|Xs], [Y|Ys], [Z|Zs], Goal, Before, End) :-
    call(Goal, X, Y, Z, Before, After),
    '$foldl'(Xs, Ys, Zs, Goal, After, End).

:- meta_predicate scanl(3, ?, ?, ?).
scanl(Goal, Xs, Start, [Start|Values]) :- '$scanl'(Xs, Goal, Start, Values).

'$scanl'([], _, _, []).
'$scanl'([X|Xs], Goal, Before, [After|Values]) :- call(Goal, X, Before, After), '$scanl'(Xs, Goal, After, Values).

:- meta_predicate include(1, ?, ?).
include(Goal, List, Kept) :- '$include'(List, Goal, Kept).

'$include'([], _, []).
'$include'([X|Xs], Goal, Kept) :- ( call(Goal, X) -> Kept = [X|Rest] ; Kept = Rest ), '$include'(Xs, Goal, Rest).

:- meta_predicate exclude(1, ?, ?).
exclude(Goal, List, Kept) :- '$exclude'(List, Goal, Kept).

'$exclude'([], _, []).
'$exclude'([X|Xs], Goal, Kept) :- ( call(Goal, X) -> Kept = Rest ; Kept = [X|Rest] ), '$exclude'(Xs, Goal, Rest).

:- meta_predicate convlist(2, ?, ?).
convlist(Goal, Xs, Ys) :- '$convlist'(Xs, Goal, Ys).

'$convlist'([], _, []).
'$convlist'([X|Xs], Goal, Ys) :- ( call(Goal, X, Y) -> Ys = [Y|Rest] ; Ys = Rest ), '$convlist'(Xs, Goal, Rest).

:- meta_predicate partition(1, ?, ?, ?).
partition(Goal, List, Included, Excluded) :- '$partition'(List, Goal, Included, Excluded).

'$partition'([], _, [], []).
'$partition'([X|Xs], Goal, Included, Excluded) :-
    ( call(Goal, X) -> Included = [X|Is], Excluded = Es ; Included = Is, Excluded = [X|Es] ),
    '$partition'(Xs, Goal, Is, Es).

:- meta_predicate partition(2, ?, ?, ?, ?).
partition(Goal, List, Less, Equal, Greater) :- '$partition'(List, Goal, Less, Equal, Greater).

'$partition'([], _, [], [], []).
'$partition'([X|Xs], Goal, Less, Equal, Greater) :-
    call(Goal, X, Sign),
    (   Sign == (<) -> Less = [X|Ls], '$partition'(Xs, Goal, Ls, Equal, Greater)
    ;   Sign == (=) -> Equal = [X|Es], '$partition'(Xs, Goal, Less, Es, Greater)
    ;   Sign == (>) -> Greater = [X|Gs], '$partition'(Xs, Goal, Less, Equal, Gs)
    ;   domain_error(order, Sign)
    ).
