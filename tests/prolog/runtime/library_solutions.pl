% Aggregates and sequences of solutions. The answers are SWI-Prolog's.
% stdout: all hold

:- include('cases.inc').
:- style_check(-singleton).

case(all(N, aggregate_all(count, ( between(1, 3, X), aggregate_all(count, between(1, X, _), C), C > 1 ), N), [2])).
case(all(S, aggregate_all(sum(X), member(X, [1152921504606846975, 1, -2, 2 * 3]), S), [1152921504606846980])).
case(all(S, aggregate_all(sum(X), member(X, [1, 0.5, 2]), S), [3.5])).
case(all(S, aggregate_all(sum(X), fail, S), [0])).
case(all(L, aggregate_all(bag(X), Y^member(X-Y, [2-a, 1-b]), L), [[2, 1]])).
case(all(L, aggregate_all(set(X), user:(Y^_^member(X-Y, [2-a, 1-b])), L), [[1, 2]])).
case(all(R, aggregate_all(r(count, sum(X)), Y^member(X-Y, [2-a, 1-b]), R), [r(2, 3)])).
case(all(N, aggregate_all(count, X, Y^member(X-Y, [2-a, 1-b, 2-c]), N), [2])).
case(throws(aggregate_all(count, Y^member(_-Y, [2-a]), _), existence_error(procedure, (^)/2))).
case(yes(L == [2, 1])) :- aggregate_all(bag(X), Y^member(X-Y, [2-a, 1-b]), L).
case(yes(L == [1, 2])) :- member(Goal, [Y^member(X-Y, [2-a, 1-b])]), aggregate_all(set(X), Goal, L).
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
case(no(aggregate_all(Spec, fail, _))) :- member(Spec, [max(_), min(_), max(_, _), min(_, _), r(count, max(_))]).
case(all(R, aggregate_all(count - sum(_), fail, R), [0 - 0])).
case(all(M, aggregate_all(max(X), member(X, [1 + 2, 2]), M), [3])).
case(all(M, aggregate_all(min(X), member(X, [2.5, -(10 ^ 30), 1]), M), [-1000000000000000000000000000000])).
case(all(M, ( member(S, [max(X), min(X)]), member(L, [[1, 1.0], [1.0, 1]]), aggregate_all(S, member(X, L), M) ), [1.0, 1.0, 1.0, 1.0])).
case(all(M, aggregate_all(max(X, W), member(X-W, [0-z, 1-f(a, _), 1.0-b, 1-c]), M), [max(1, f(a, _))])).
case(all(M, aggregate_all(min(X, W), member(X-W, [2-z, 1-a, 1-b]), M), [min(1, a)])).
case(no(aggregate_all(max(X), member(X, [1, 2]), 1))).
case(throws(aggregate_all(max(X), member(X, [_, 1]), _), instantiation_error)).
case(throws(aggregate_all(r(foo), true, _), domain_error(aggregate_template, foo))).
case(all(R, aggregate_all(r(count, sum(X), max(X), min(X, w(X))), member(X, [2, 4, 1]), R), [r(3, 7, 4, min(1, w(1)))])).
case(all(R, aggregate_all(r(max(X), bag(X), set(X)), member(X, [2, 4, 2]), R), [r(4, [2, 4, 2], [2, 4])])).
case(all(K-M, aggregate(max(X, W), member(K-X-W, [a-1-p, b-5-q, a-2-r]), M), [a-max(2, r), b-max(5, q)])).
case(all(L, findall(M, ( between(0, 3, N), aggregate_all(max(S), ( between(1, N, I), aggregate_all(sum(J), between(1, I, J), S) ), M) ), L), [[1, 3, 6]])).

% Where SWI-Prolog 9.0 raises a type error, a term that has no value goes by the standard order.
case(all(M, aggregate_all(max(X), member(X, [b, 1, c, a]), M), [c])).
