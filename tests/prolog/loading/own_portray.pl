% A `portray/1` that the program calls is an ordinary predicate, and no hook.
% stdout: board: x
% stdout: 'A'
portray(Board) :- write('board: '), print(Board), nl.

main :- portray(x), print('A'), nl.
