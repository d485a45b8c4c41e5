% Aggregates and sequences of solutions. The answers are SWI-Prolog's.
% stdout: all hold

:- include('cases.inc').
:- style_check(-singleton).

case(all(N, aggregate_all(count, ( between(1, 3, X), aggregate_all(count, between(1, X, _), C), C > 1 ), N), [2])).
case(all(S, aggregate_all(sum(X), member(X, [1152921504606846975, 1, -2, 2 * 3]), S), [1152921504606846980])).
case(all(S, aggregate_all(sum(X), member(X, [1, 0.5, 2]), S), [3.5])).
case(all(S, aggregate_all(sum(X), fail, S), [0])).
case(throws(aggregate_all(sum(X), member(X, [1, a]), _), type_error(evaluable, a/0))).
case(all(N, aggregate_all(count, ( member(_, [a, b]), catch(aggregate_all(count, throw(x), _), x, true) ), N), [2])).
case(all(N, aggregate(count, X, member(X, [a, b, a]), N), [2])).
case(all(L, findnsols(2, X, member(X, [a, b, c]), L), [[a, b], [c]])).
case(all(L, findnsols(2, X, member(X, [a, b]), L), [[a, b]])).
case(all(L, findnsols(2, X, fail, L), [[]])).
case(all(X-Y, order_by([desc(X), asc(Y)], member(X-Y, [1-a, 2-c, 2-b])), [2-b, 2-c, 1-a])).
case(yes(foreach(member(X, [1, 2]), X > 0))).
case(no(foreach(member(X, [1, 2]), Y = X))).
case(all(L, ( length(L, 2), foreach(between(1, 2, X), nth1(X, L, X)) ), [[1, 2]])).
case(all(L, ( randset(5, 5, L) ), [[1, 2, 3, 4, 5]])).
