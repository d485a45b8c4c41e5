% Solves a sudoku with constraints. Give its 81 cells row by row, with a full stop for each blank.
%
%     prologc sudoku.pl --run

:- use_module(library(clpfd)).

sudoku(Rows) :-
    append(Rows, Cells), Cells ins 1..9,
    maplist(all_distinct, Rows),
    transpose(Rows, Columns), maplist(all_distinct, Columns),
    bands(Rows),
    labeling([ff], Cells).

bands([]).
bands([Top, Middle, Bottom|Rows]) :- boxes(Top, Middle, Bottom), bands(Rows).

boxes([], [], []).
boxes([A, B, C|Top], [D, E, F|Middle], [G, H, I|Bottom]) :-
    all_distinct([A, B, C, D, E, F, G, H, I]),
    boxes(Top, Middle, Bottom).

cell(Character, Cell) :- ( char_type(Character, digit(Weight)) -> Cell = Weight ; true ).

nine(Row) :- length(Row, 9).

main([]) :- main(['.7....3..3..4.862....5.7....65..9.3......4..11.7.......1..9.2...8....4....2...7.8']).
main([Puzzle]) :-
    atom_chars(Puzzle, Characters), maplist(cell, Characters, Cells),
    nine(Rows), maplist(nine, Rows), append(Rows, Cells),
    (   sudoku(Rows) -> forall(member(Row, Rows), ( atomic_list_concat(Row, ' ', Line), write(Line), nl ))
    ;   write('There is no solution.'), nl
    ).
