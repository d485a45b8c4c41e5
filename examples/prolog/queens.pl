% Places N queens on a chess board so that none attacks another, draws the first placing and counts them all.
%
%     prologc queens.pl --run -- 10

main([]) :- report(8).
main([Argument]) :- atom_number(Argument, N), report(N).

report(N) :-
    ( queens(N, Columns) -> maplist(draw_row(N), Columns) ; true ),
    aggregate_all(count, queens(N, _), Count),
    format("~d queens can stand in ~d ways.~n", [N, Count]).

queens(N, Columns) :- numlist(1, N, Free), place(Free, [], Columns).

place([], Columns, Columns).
place(Free, Placed, Columns) :-
    select(Column, Free, Rest),
    safe(Placed, Column, 1),
    place(Rest, [Column|Placed], Columns).

safe([], _, _).
safe([Other|Others], Column, Distance) :-
    abs(Column - Other) =\= Distance,
    Further is Distance + 1,
    safe(Others, Column, Further).

draw_row(N, Queen) :-
    forall(between(1, N, Column), ( Column =:= Queen -> write(' Q') ; write(' .') )),
    nl.
