% All-different alone: the Latin squares of order 6 with a given first row, and 2 below the 1.

:- include('_clpfd').

main :-
    length(Others, 4), maplist(variables(6, 1, 6), Others), variables(5, 1, 6, Second),
    Rows = [[1, 2, 3, 4, 5, 6], [2|Second]|Others],
    columns(Rows, Columns), maplist(different, Rows), maplist(different, Columns),
    joined(Rows, Cells), show_count(search_smallest_first(Cells)).
