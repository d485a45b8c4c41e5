% Comparing, sorting and copying, also of cyclic and very deep terms.
% stdout: all hold

:- include('cases.inc').

case(all(L, msort([f(b), b, 2, "a", g(a, a), f(a), a, 1], L), [[1, 2, a, b, f(a), f(b), [97], g(a, a)]])).
case(all(L, sort([c, 100000000000000000000, a, -3, c], L), [[-3, 100000000000000000000, a, c]])).
case(all(L, keysort([b-1, a-2, b-0, a-1], L), [[a-2, a-1, b-1, b-0]])).
case(all(L, sort(1, @>=, [p(1, a), p(2, b), p(1, c)], L), [[p(2, b), p(1, a), p(1, c)]])).
case(all(L, sort(1, @<, [p(2, a), p(1, b), p(2, c)], L), [[p(1, b), p(2, a)]])).
case(all(L, msort([2.5, -1.0, 0.0, -7.5, 1.0e10, 0.5, -0.25, 2.5], L), [[-7.5, -1.0, -0.25, 0.0, 0.5, 2.5, 2.5, 1.0e10]])).
case(all(L, sort([longer_name_b, b, 'é', longer_name_a, '', a, longer_name, b], L), [['', a, b, longer_name, longer_name_a, longer_name_b, 'é']])).
case(all(L, msort([3-b, -1-z, 3-a, 0-c, 9-a, -5-q, 0-b, 3-a], L), [[-5-q, -1-z, 0-b, 0-c, 3-a, 3-a, 3-b, 9-a]])).
case(all(L, msort([3-b, x-z, 3-a, 0-c, 9, 5-q, 0-b, 3-a], L), [[9, 0-b, 0-c, 3-a, 3-a, 3-b, 5-q, x-z]])).
case(all(L, sort(1, @>=, [1-a, 3-b, 1-c, 2-d, 3-e, 0-f, 2-g, 1-h], L), [[3-b, 3-e, 2-d, 2-g, 1-a, 1-c, 1-h, 0-f]])).
case(throws(keysort([a], _), type_error(pair, a))).
case(throws(sort([a|_], _), instantiation_error)).
case(yes(( copy_term(f(X, Y, X, 2.5), C), C = f(A, B, D, 2.5), A == D, A \== X, B \== Y ))).
case(yes(( f(X, Y, X) =@= f(Y, X, Y), f(X, X) \=@= f(X, Y) ))).
case(yes(( subsumes_term(f(_, _), f(Z, Z)), \+ subsumes_term(f(X, X), f(_, _)), \+ subsumes_term(X, f(X)) ))).
case(no(unify_with_occurs_check(f(X, Y), f(Y, g(X))))).
case(yes(( X = f(X, a), Y = f(f(Y, a), a), X = Y, X == Y, compare(=, X, Y) ))).
case(yes(( X = [a|X], Y = [a, a, b|Y], X \= Y, X \== Y, \+ is_list(X) ))).
case(yes(( X = f(X, V), copy_term(X, C), cyclic_term(C), term_variables(C, [W]), W \== V, \+ ground(X) ))).
case(yes(( X = f(X), catch(throw(X), B, true), B == X, findall(X, true, [Y]), Y == X ))).
case(throws(( X = [a|X], length(X, _) ), type_error(list, _))).
case(yes(( doubled(60, _, T), copy_term(T, C), T = C, T == C ))).
case(yes(( deep(A), deep(B), A = B, A == B, copy_term(A, C), compare(=, A, C), ground(C), N is A, N > 0 ))).
case(yes(( deep(A), assertz(kept(A)), retract(kept(B)), garbage_collect, A == B ))).
case(yes(( deep(A), term_to_atom(A, Text), term_to_atom(B, Text), A == B ))).

doubled(0, T, T) :- !.
doubled(N, T0, T) :- M is N - 1, doubled(M, f(T0, T0), T).

% Deeper than the machine stack would allow a recursive walk to go.
deep(T) :- sum(150000, 0, T).

sum(0, T, T) :- !.
sum(N, T0, T) :- M is N - 1, sum(M, T0 + 1, T).
case(yes(( X = 1.5, T = f(A, g(X, [a]), h(A, B)), copy_term(T, C), C =@= T, C = f(1, _, h(One, 2)), One == 1, var(A), var(B) ))).
case(yes(( length(L, 2000), copy_term(L-L, M-N), M == N, M =@= L, M \== L, term_variables(L-M, Vs), length(Vs, 4000) ))).
case(all(L, findall(f(X, Y), member(X-Y, [1.5-a, 2.0e-310-(-36893488147419103232)]), L), [[f(1.5, a), f(2.0e-310, -36893488147419103232)]])).
