% Closures: maps, folds and filters over lists, with findall and forall, and some closures known only at run time.

fold(_, [], Result, Result).
fold(Step, [X|Xs], Result0, Result) :-
    call(Step, X, Result0, Result1),
    fold(Step, Xs, Result1, Result).

keep(_, [], []).
keep(Test, [X|Xs], Kept) :-
    ( call(Test, X) -> Kept = [X|Rest] ; Kept = Rest ),
    keep(Test, Xs, Rest).

compose(F, G, X, Z) :- call(F, X, Y), call(G, Y, Z).

scale(Factor, X, Y) :- Y is X * Factor.
shift(Amount, X, Y) :- Y is X + Amount.
wrap(Modulus, X, Y) :- Y is X mod Modulus.
product(X, Y, Z) :- Z is X * Y.
add(X, Y, Z) :- Z is X + Y.
divides(Divisor, X) :- X mod Divisor =:= 0.

dot(Xs, Ys, Dot) :- maplist(product, Xs, Ys, Products), fold(add, Products, 0, Dot).

row(Base, Factor, Row) :- maplist(compose(scale(Factor), wrap(97)), Base, Row).

stage(1, scale(3)).
stage(2, shift(11)).
stage(3, wrap(1009)).

through(Stage, Xs, Ys) :- maplist(Stage, Xs, Ys).

round(Round, Total) :-
    findall(N, between(1, 40, N), Base),
    maplist(row(Base), Base, Matrix),
    findall(Stage, stage(_, Stage), Stages),
    maplist(shift(Round), Base, Start),
    fold(through, Stages, Start, Vector),
    maplist(dot(Vector), Matrix, Image),
    keep(divides(3), Image, Kept),
    forall(member(X, Kept), X >= 0),
    fold(add, Kept, 0, Total).

main :-
    findall(Total, (between(1, 2000, Round), round(Round, Total)), Totals),
    fold(add, Totals, 0, Sum),
    write(Sum), nl.

:- initialization((main, halt)).
