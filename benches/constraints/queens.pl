% Disequalities: all ways to place 12 queens.

:- include('_clpfd').

main :- variables(12, 1, 12, Rows), numbered(Rows, 1, Queens), each_pair(Queens, apart), show_count(search(Rows)).

apart(Column-Row, Later-Other) :-
    Distance is Later - Column,
    Row #\= Other, Row #\= Other + Distance, Other #\= Row + Distance.
