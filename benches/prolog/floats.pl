% Floating point: the Mandelbrot set on a grid, and planets under gravity.

escape(X, Y, CX, CY, Count0, Count) :-
    XX is X * X,
    YY is Y * Y,
    (   Count0 < 250, XX + YY =< 4.0
    ->  X1 is XX - YY + CX,
        Y1 is 2 * X * Y + CY,
        Count1 is Count0 + 1,
        escape(X1, Y1, CX, CY, Count1, Count)
    ;   Count = Count0
    ).

columns(200, _, Sum, Sum) :- !.
columns(Column, CY, Sum0, Sum) :-
    CX is Column / 80 - 2.0,
    escape(0.0, 0.0, CX, CY, 0, Count),
    Sum1 is Sum0 + Count,
    Next is Column + 1,
    columns(Next, CY, Sum1, Sum).

row(Row, Sum) :- CY is Row / 80 - 1.25, columns(0, CY, 0, Sum).

pull([], _, _, AX, AY, AX, AY).
pull([body(M, X2, Y2, _, _)|Bodies], X, Y, AX0, AY0, AX, AY) :-
    DX is X2 - X,
    DY is Y2 - Y,
    Square is DX * DX + DY * DY + 0.01,
    Force is M / (Square * sqrt(Square)),
    AX1 is AX0 + DX * Force,
    AY1 is AY0 + DY * Force,
    pull(Bodies, X, Y, AX1, AY1, AX, AY).

move([], _, []).
move([body(M, X0, Y0, VX0, VY0)|Bodies], All, [body(M, X, Y, VX, VY)|Moved]) :-
    pull(All, X0, Y0, 0.0, 0.0, AX, AY),
    VX is VX0 + AX * 0.001,
    VY is VY0 + AY * 0.001,
    X is X0 + VX * 0.001,
    Y is Y0 + VY * 0.001,
    move(Bodies, All, Moved).

steps(0, Bodies, Bodies) :- !.
steps(Count, Bodies0, Bodies) :-
    move(Bodies0, Bodies0, Bodies1),
    Left is Count - 1,
    steps(Left, Bodies1, Bodies).

orbit(Speed, Place) :-
    steps(2000, [body(100.0, 0.0, 0.0, 0.0, 0.0), body(1.0, 4.0, 0.0, 0.0, 5.0), body(2.0, 0.0, 9.0, Speed, 0.0),
                 body(0.5, -14.0, 0.0, 0.0, -2.6)], [_, _, body(_, X, _, _, _)|_]),
    Place is truncate(X * 1000).

total([], 0).
total([X|Xs], Sum) :- total(Xs, Rest), Sum is Rest + X.

main :-
    findall(Sum, (between(0, 199, Row), row(Row, Sum)), Sums),
    total(Sums, Area),
    findall(Place, (between(1, 25, N), Speed is N / 10, orbit(Speed, Place)), Places),
    write(Area-Places), nl.

:- initialization((main, halt)).
