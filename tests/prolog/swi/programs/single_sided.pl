% Rules with `=>` never bind their goal, and raise an error when none fits. Also `det` and `$`.
:- include(parts/try).

kind([], Kind) => Kind = empty.
kind([X, X|_], Kind) => Kind = twins.
kind([X|_], Kind), X > 0 => Kind = positive.
kind(f(g(1), "s"), Kind) => Kind = deep.

moved(X, Kind), X = g(_) => Kind = g.
moved(_, Kind) => Kind = other.

sum([], Sum, Total) => Total = Sum.
sum([X|Xs], Sum, Total) => Next is Sum + X, sum(Xs, Next, Total).

:- table fib/2.
fib(0, F) => F = 0.
fib(1, F) => F = 1.
fib(N, F), N > 1 => A is N - 1, B is N - 2, fib(A, G), fib(B, H), F is G + H.

:- det(down/1).
down(0) :- !.
down(N) :- N > 0, M is N - 1, down(M).

promised(X) :- $, X == 1.

:- initialization(main).
main :-
    try(kind([], _)), try(kind([A, A], _)), try(kind([2, 3], _)), try(kind([0, 1], _)), try(kind(_, _)),
    try(kind(f(g(1), "s"), _)), try(kind(f(_, "s"), _)), try(moved(_, _)), try(moved(g(1), _)),
    numlist(1, 1000, List), sum(List, 0, Total), writeln(Total), try(fib(30, _)), try(fib(-1, _)),
    try(down(1000)), try(down(-1)), try(promised(1)), try(promised(0)), try($(fail)),
    try(clause(kind([1], _), _)), try(rule(sum(_, _, _), _)).
