% Small goals take a short way to the solver, and deep ones are read in two ways. These lie on the borders.
:- use_module(library(clpfd)).
:- initialization(main).

holds(unknown) :- 7 #= 2 - (X - 1), X == -4, 3 - Y #= 0, Y == 3, A + 1 #= 1 + B, A == B.
holds(bounds) :- X in 0..9, 3 #< X, 9 - X #>= 2, 0 - X #\= -5, fd_dom(X, 4\/6..7).
holds(same_variable) :- \+ X #< X, X #\= X + 1, Y - Y #=< 0, Z + Z #= 6, Z == 3.
holds(unified_later) :- \+ ( X #\= Y, X = Y ), B #<==> P #= Q, P = Q, B == 1.
holds(three_and_four) :- [X, Y, Z, W] ins 1..3, X + Y #< Z, X + Y + W #> Z + 1, [X, Y, Z, W] == [1, 1, 3, 3].
holds(apart) :- [X, Y] ins 1..5, 3 - 1 #\= abs(X - Y), abs(X - Y) #\= -1, X = 3, fd_dom(Y, 2..4).
holds(reified) :- X in 0..9, X - 2 #> 4 #<==> B, fd_dom(B, 0..1), B = 0, fd_dom(X, 0..6).
holds(truth_fixed_by_posting) :- B in 1..5, X in 0..9, B #<==> X #< 3, B == 1, fd_dom(X, 0..2).
holds(large) :- member(N, [1125899906842624]), N + N + N + N #= X - 1, X == 4503599627370497.
holds(deep) :- forall(between(1, 40, N), ( nested(N, X, Sum), Sum #= 100, X =:= 100 - N )).

nested(0, X, X) :- !.
nested(N, X, 1 + Sum) :- M is N - 1, nested(M, X, Sum).

main :- forall(holds(Name), ( write(Name), nl )).

% stdout: unknown
% stdout: bounds
% stdout: same_variable
% stdout: unified_later
% stdout: three_and_four
% stdout: apart
% stdout: reified
% stdout: truth_fixed_by_posting
% stdout: large
% stdout: deep
