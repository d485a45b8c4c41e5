% Lists, pairs and ordered sets. The answers are SWI-Prolog's.
% stdout: all hold

:- include('cases.inc').
:- style_check(-singleton).

case(all([X, Y], append(X, Y, [a, b]), [[[], [a, b]], [[a], [b]], [[a, b], []]])).
case(all(L, append([[a], [], [b, c]], L), [[a, b, c]])).
case(throws(append(_, L), instantiation_error)).
case(all(P, prefix(P, [a, b]), [[], [a], [a, b]])).
case(all(X, memberchk(f(X), [g(1), f(2), f(3)]), [2])).
case(all(L, length(L, 2), [[_, _]])).
case(all(T, length([a|T], 3), [[_, _]])).
case(no(length([a, b], 1))).
case(throws(length(L, -1), domain_error(not_less_than_zero, -1))).
case(throws(length([a|b], N), type_error(list, [a|b]))).
case(throws(length([a], two), type_error(integer, two))).
case(all([L, N], once((length(L, N), N > 1)), [[[_, _], 2]])).
case(all([I, X], nth0(I, [a, b], X), [[0, a], [1, b]])).
case(all(X, nth1(2, [a, b, c], X), [b])).
case(no(nth1(0, [a], X))).
case(throws(nth1(a, [a], X), type_error(integer, a))).
case(all([I, X, R], nth1(I, [a, b], X, R), [[1, a, [b]], [2, b, [a]]])).
case(all(L, nth0(1, L, x, [a, b]), [[a, x, b]])).
case(all(X, last([a, b, c], X), [c])).
case(all([X, Y], nextto(X, Y, [1, 2, 3]), [[1, 2], [2, 3]])).
case(all([X, R], select(X, [a, b], R), [[a, [b]], [b, [a]]])).
case(all(L, select(x, L, [a]), [[x, a], [a, x]])).
case(all(L, select(b, [a, b, b], x, L), [[a, x, b], [a, b, x]])).
case(all(R, selectchk(a, [b, a, a], R), [[b, a]])).
case(all(L, delete([f(1), g, f(2)], f(_), L), [[g]])).
case(all(P, permutation([1, 2, 3], P), [[1, 2, 3], [1, 3, 2], [2, 1, 3], [2, 3, 1], [3, 1, 2], [3, 2, 1]])).
case(all(P, permutation(P, [1, 2]), [[1, 2], [2, 1]])).
case(all(L, flatten([a, [[], [b, V]], c], L), [[a, b, _, c]])).
case(all(L, clumped([a, a, b, a], L), [[a-2, b-1, a-1]])).
case(all(L, numlist(2, 5, L), [[2, 3, 4, 5]])).
case(no(numlist(3, 2, L))).
case(all(S, sum_list([1, 2.5], S), [3.5])).
case(all(M, max_list([1, 7, 3], M), [7])).
case(no(min_list([], M))).
case(all(M, max_member(M, [b, f(x), 3]), [f(x)])).
case(all(M, min_member(M, [b, f(x), 3]), [3])).
case(all(M, max_member(@>=, M, [2, 1, 3]), [1])).
case(all(S, list_to_set([b, a, b, V, c, a, V], S), [[b, a, _, c]])).
case(no(is_set([a, b, a]))).
case(all(L, subtract([a, b, c, a], [a], L), [[b, c]])).
case(all(L, intersection([a, b, c], [c, a], L), [[a, c]])).
case(all(L, union([a, b], [b, c], L), [[a, b, c]])).
case(yes(subset([a], [b, a]))).
case(all(L, reverse([1, 2, 3], L), [[3, 2, 1]])).
case(all(L, predsort([O, _-A, _-B]>>compare(O, A, B), [a-2, b-1, c-2, d-0], L), [[d-0, b-1, a-2]])).
case(all(P, pairs_keys_values(P, [a, b], [1, 2]), [[a-1, b-2]])).
case(all(T, transpose_pairs([a-2, b-1], T), [[1-b, 2-a]])).
case(all(P, map_list_to_pairs(atom_length, [ab, c], P), [[2-ab, 1-c]])).
case(all(G, group_pairs_by_key([a-1, a-2, b-3, a-4], G), [[a-[1, 2], b-[3], a-[4]]])).
case(all(S, ord_union([a, c], [b, c, d], S), [[a, b, c, d]])).
case(all(S, ord_union([[b], [a, c], []], S), [[a, b, c]])).
case(all([S, N], ord_union([a, c], [b, c], S, N), [[[a, b, c], [b]]])).
case(all(S, ord_intersection([a, b, d], [b, c, d], S), [[b, d]])).
case(all(S, ord_subtract([a, b, d], [b, c], S), [[a, d]])).
case(all(S, ord_symdiff([a, b], [b, c], S), [[a, c]])).
case(all(S, ord_add_element([a, c], b, S), [[a, b, c]])).
case(all(S, ord_del_element([a, b, c], b, S), [[a, c]])).
case(no(ord_memberchk(c, [a, b, d]))).
case(yes(ord_subset([a, c], [a, b, c]))).
case(yes(ord_disjoint([a], [b]))).
