% A compiled lambda is copied for each call, as one passed at run time is.
% stdout: [11,12]
% stdout: unbound
% stdout: 1
% stdout: [[3,6],[4,8]]
% stdout: [2,1]
% stdout: apart
main :-
    N = 10, maplist([X, Y]>>(Y is X + N), [1, 2], Sums), write(Sums), nl,
    maplist([X]>>(X = Copied), [1, 2]), ( var(Copied) -> write(unbound) ; write(Copied) ), nl,
    maplist({Kept}/[X]>>(X = Kept), [1, 1]), write(Kept), nl,
    maplist([A, Row]>>maplist([B, C]>>(C is A * B), [1, 2], Row), [3, 4], Rows), write(Rows), nl,
    maplist([X]>>atom_length(X), [ab, c], Lengths), write(Lengths), nl,
    Partial = f(Hole), maplist([X]>>(Partial = f(X)), [1, 2]), ( var(Hole) -> write(apart) ; write(Hole) ), nl.
