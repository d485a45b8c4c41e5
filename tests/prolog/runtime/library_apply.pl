% Closures, lambdas and the solutions of goals. The answers are SWI-Prolog's.
% stdout: all hold

:- include('cases.inc').
:- style_check(-singleton).

case(all(L, maplist(succ, [1, 2], L), [[2, 3]])).
case(all(L, maplist(succ, L, [1, 2]), [[0, 1]])).
case(all(L, maplist(plus, [1, 2], [10, 20], L), [[11, 22]])).
case(all([X, Y], maplist(between(1, 2), [X, Y]), [[1, 1], [1, 2], [2, 1], [2, 2]])).
case(all(S, foldl(plus, [1, 2, 3], 0, S), [6])).
case(all(S, foldl([X, Y, A, B]>>(B is A + X * Y), [1, 2], [3, 4], 0, S), [11])).
case(all(L, scanl(plus, [1, 2, 3], 0, L), [[0, 1, 3, 6]])).
case(all(L, include(atom, [a, 1, b], L), [[a, b]])).
case(all(L, exclude(atom, [a, 1, b], L), [[1]])).
case(all([I, E], partition(<(1), [1, 2, 0, 3], I, E), [[[2, 3], [1, 0]]])).
case(all([L, E, G], partition([X, O]>>compare(O, X, 2), [1, 2, 3], L, E, G), [[[1], [2], [3]]])).
case(all(L, convlist([X, Y]>>(integer(X), Y is X * X), [2, a, 3], L), [[4, 9]])).
case(yes(maplist([X]>>(X = Y), [1, 2]))).
case(no(maplist({Y}/[X]>>(X = Y), [1, 2]))).
case(all(Y, maplist({Y}/[X]>>(X = Y), [1, 1]), [1])).
case(all(L, maplist([X]>>atom_length(X), [ab, c], L), [[2, 1]])).
case(all(X, between(1, 3, X), [1, 2, 3])).
case(no(between(3, 1, X))).
case(throws(between(1, a, X), type_error(integer, a))).
case(throws(between(1, 3, a), type_error(integer, a))).
case(all(X, once((between(5, inf, X), X mod 7 =:= 0)), [7])).
case(all([K, L], bagof(X, member(K-X, [b-1, a-2, b-3]), L), [[a, [2]], [b, [1, 3]]])).
case(all(L, bagof(X, K^member(K-X, [b-1, a-2]), L), [[1, 2]])).
case(no(bagof(X, member(X, []), L))).
case(all([Y, L], bagof(X, (X = Y ; X = Z ; Y = 1), L), [[_V1, [_V1, _]], [1, [_]]])).
case(all(All, setof(K-L, setof(X, member(K-X, [b-3, a-2, b-1]), L), All), [[a-[2], b-[1, 3]]])).
case(throws(bagof(X, G, L), instantiation_error)).
case(all(N, aggregate_all(count, member(_, [a, b]), N), [2])).
case(all(S, aggregate_all(sum(X * 2), member(X, [1, 2]), S), [6])).
case(all(M, aggregate_all(max(X), member(X, [1, 3.5, 2]), M), [3.5])).
case(no(aggregate_all(max(X), member(X, []), M))).
case(all(M, aggregate_all(min(X, W), member(X-W, [2-a, 1-b, 1-c]), M), [min(1, b)])).
case(all(S, aggregate_all(set(X), member(X, [b, a, b]), S), [[a, b]])).
case(all(R, aggregate_all(r(count, sum(X)), member(X, [1, 2]), R), [r(2, 3)])).
case(all(N, aggregate_all(count, X, member(X, [a, b, a]), N), [2])).
case(all([K, N], aggregate(count, V^member(K-V, [a-1, b-2, a-3]), N), [[a, 2], [b, 1]])).
case(all(X, limit(2, member(X, [a, b, c])), [a, b])).
case(all(X, offset(1, member(X, [a, b, c])), [b, c])).
case(all(X, call_nth(member(X, [a, b, c]), 2), [b])).
case(all(X, distinct(X, member(X, [a, b, a])), [a, b])).
case(all(M, aggregate_all(max(X), member(X, [1 + 3, 2]), M), [4])).
case(all(S, aggregate_all(sum(N), (member(L, [[a], [b, c]]), aggregate_all(count, member(_, L), N)), S), [3])).
case(all(N, aggregate_all(count, (member(_, [a, b]), catch(aggregate_all(count, (true ; throw(out)), _), out, true)), N), [2])).
