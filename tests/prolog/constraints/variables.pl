% Constrained variables among other terms: unified, copied, watched and shown.
:- include(checks).

garbage(0) :- !.
garbage(N) :- length(_, 50), M is N - 1, garbage(M).

holds(with_integers) :- X in 1..3, X #< Y, Y in 1..3, \+ X = 3, X = 2, Y == 3.
holds(with_each_other) :- X in 1..3, Y in 3..5, X = Y, X == 3, A #\= B, \+ A = B, C #< D, \+ C = D.
holds(at_once) :- [X, Y] ins 1..3, X #< Y, \+ [X, Y] = [2, 2], f(X, Y) = f(1, 3).
holds(with_others) :-
    X in 1..3, raises(X = a, type_error(integer, a)), raises(X = 1.0, type_error(integer, 1.0)),
    freeze(Y, Z = woken), X = Y, var(Z), X #> 2, Z == woken.
holds(copy_term) :- [X, Y] ins 1..3, X #< Y, copy_term(X-Y, A-B), A = 2, B == 3, var(X), var(Y).
holds(findall) :- findall(X-Y, ( member(N, [1, 2]), X #= Y + N ), [A-1, B-1]), A == 2, B == 3.
holds(hidden_variables) :- findall(X, ( Y in 1..2, X #= 10 * Y ), [Z]), \+ Z = 15, Z = 20.
holds(bagof) :- bagof(X, N ^ ( member(N, [1, 2]), X #> N ), [A, B]), fd_inf(A, 2), fd_inf(B, 3).
holds(exception) :-
    catch(( all_different([X, Y]), [X, Y] ins 1..2, throw(X-Y) ), A-B, true), A = 1, B == 2, \+ fd_var(X).
holds(collection) :- [X, Y] ins 0..9, X + Y #= 9, garbage(20000), garbage_collect, X = 4, Y == 5.
holds(holes) :-
    X in 1..5, Y #= -X, Z #= abs(X), X #\= W, W = 3, fd_dom(Y, -5.. -4\/ -2.. -1), fd_dom(Z, 1..2\/4..5),
    V #= -V, V == 0.
holds(hooked_later) :-
    [X, Y] ins 1..3, once(label([X])), dif(Y, 3), once(labeling([max(Y)], [Y])), Y == 2.
holds(undone) :- X in 1..9, ( X #> 5, fail ; true ), \+ \+ X = 7, fd_dom(X, 1..9).
holds(woken_in_order) :-
    [X, Y] ins 1..2, freeze(X, var(Y)), dif(X, Y), solutions([], [X, Y], [[1, 2], [2, 1]]).
holds(woken_by_propagation) :- X in 1..3, Y #= X + 1, freeze(Y, Y =\= 3), solutions([], [X], [[1], [3]]).
holds(domain_left) :- X in 1..5, X #\= 3, leaves(X, [X in 1..2 \/ 4..5]), Y #> 3, leaves(Y, [Y in 4..sup]).
holds(sums_left) :- X + Y #= Z, leaves([X, Y, Z], [X + Y #= Z]), Y = 2, leaves([X, Z], [X + 2 #= Z]).
holds(order_left) :- X #> Y, leaves([X, Y], [Y #=< X + -1]), Y = 2, leaves(X, [X in 3..sup]).
holds(list_left) :- all_different([X, Y, Z]), leaves([X, Y, Z], [all_different([X, Y, Z])]).
holds(roots_left) :- X * X #= 144, leaves(X, [X in -12 \/ 12]).
holds(reflection) :-
    X in 1..3 \/ 7, fd_var(X), fd_inf(X, 1), fd_sup(X, 7), fd_size(X, 4), fd_dom(2, 2..2), fd_dom(_, inf..sup),
    fd_size(_, sup), X #\= _, fd_degree(X, 1), raises(fd_inf(a, _), type_error(integer, a)).
holds(zcompare) :-
    zcompare(Order, X, 0), var(Order), X #> 0, Order == (>), zcompare(Later, Y, 0), Later = (<), fd_sup(Y, -1).

% stdout: with_integers
% stdout: with_each_other
% stdout: at_once
% stdout: with_others
% stdout: copy_term
% stdout: findall
% stdout: hidden_variables
% stdout: bagof
% stdout: exception
% stdout: collection
% stdout: holes
% stdout: hooked_later
% stdout: undone
% stdout: woken_in_order
% stdout: woken_by_propagation
% stdout: domain_left
% stdout: sums_left
% stdout: order_left
% stdout: list_left
% stdout: roots_left
% stdout: reflection
% stdout: zcompare
