% Short sums and all-different: all magic squares of order 4.

:- include('_clpfd').

main :-
    Rows = [[A, _, _, B], [_, C, D, _], [_, E, F, _], [G, _, _, H]],
    joined(Rows, Cells), domain(Cells, 1, 16), different(Cells),
    columns(Rows, Columns),
    maplist(is_magic, [[A, C, F, H], [B, D, E, G]|Rows]), maplist(is_magic, Columns),
    show_count(search(Cells)).

is_magic(Line) :- total(Line, Sum), Sum #= 34.
