% The options, errors and sets of library(clpfd). Its constraints meet brute force in `tests/suite/constraints.rs`.
:- include(checks).

holds(selections) :-
    X in 1..3, Y in 0..1,
    solutions([ff], [X, Y], [[1, 0], [2, 0], [3, 0], [1, 1], [2, 1], [3, 1]]),
    solutions([min, down], [X, Y], [[3, 1], [2, 1], [1, 1], [3, 0], [2, 0], [1, 0]]),
    solutions([max, bisect], [Y, X], [[0, 1], [1, 1], [0, 2], [1, 2], [0, 3], [1, 3]]).
holds(most_constrained) :-
    [X, Y] ins 0..1, Y #\= _, solutions([ffc], [X, Y], [[0, 0], [1, 0], [0, 1], [1, 1]]).
holds(objectives) :-
    [X, Y] ins 0..1, solutions([max(X + Y), min(Y)], [X, Y], [[1, 1], [1, 0], [0, 1], [0, 0]]).
holds(nested_searches) :- [X, Y] ins 1..2, findall(X-Y, ( indomain(X), Y #>= X, indomain(Y) ), [1-1, 1-2, 2-2]).
holds(labeling_errors) :-
    raises(label([_]), instantiation_error), raises(( X #> 0, label([X]) ), instantiation_error),
    raises(label([a]), type_error(integer, a)), raises(labeling([fast], []), domain_error(labeling_option, fast)),
    raises(labeling([ff, ffc], []), domain_error(consistent_labeling_options, [ff, ffc])),
    raises(labeling([up, up], []), domain_error(nonrepeating_labeling_options, [up, up])),
    raises(( [A, B] ins 1..2, labeling([min(B)], [A]) ), instantiation_error).
holds(domain_errors) :-
    raises(_ in a, domain_error(clpfd_domain, a)), raises(_ in 1.._, instantiation_error),
    raises(a in 1..2, type_error(integer, a)), raises(a ins 1..2, type_error(list, a)), \+ _ in 3..1.
holds(other_errors) :-
    raises(2 #<==> _, domain_error(clpfd_reifiable_expression, 2)), raises(all_different([a]), type_error(integer, a)),
    raises(sum([], =, _), domain_error(scalar_product_relation, =)),
    raises(chain([], #\=), domain_error(chain_relation, #\=)),
    raises(global_cardinality([], [1-1, 1-2]), domain_error(gcc_unique_key_pairs, [1-1, 1-2])),
    raises(cumulative([], [fast]), domain_error(cumulative_options_empty_or_limit, [fast])).
holds(strengths) :-
    [X, Y, Z] ins 1..2, \+ all_distinct([X, Y, Z]), all_different([X, Y, Z]),
    A #= 1 #\/ A #= 5, fd_dom(A, 1 \/ 5), B #= 3 * A, fd_dom(B, 3 \/ 15).
holds(reification) :-
    X in 1..3 #<==> B, X = 4, B == 0, 1 // Y #= 1 #<==> C, Y = 0, C == 0,
    tuples_in([[P, Q]], [[1, 2], [3, 4]]) #<==> D, P = 3, Q = 4, D == 1.
holds(costs) :- global_cardinality([X, Y], [1-_, 2-_], [cost(Cost, [[1, 2], [3, 4]])]), X = 2, Y = 1, Cost == 5.
holds(counters) :-
    automaton([5, 7], Item, [1, 0], [source(a), sink(a)], [arc(a, 1, a, [Sum + Item]), arc(a, 0, a)], [Sum], [1], Last),
    Last == [6].
holds(flat_rectangles) :- \+ disjoint2([r(0, 3, 0, 3), r(1, 0, 1, 1)]), disjoint2([r(0, 3, 0, 3), r(3, 0, 1, 1)]).
holds(transpose) :- transpose([[1, 2], [3, 4]], [[1, 3], [2, 4]]), transpose([], []), \+ transpose([[1], [2, 3]], _).
holds(sets) :-
    list_to_fdset([4, 1, 2, 9], Set), fdset_to_range(Set, 1..2 \/ 4 \/ 9), fdset_size(Set, 4), fdset_max(Set, 9),
    range_to_fdset(2..5, Other), fdset_intersection(Set, Other, Both), fdset_to_list(Both, [2, 4]),
    fdset_subtract(Other, Set, Rest), fdset_to_list(Rest, [3, 5]), fdset_disjoint(Rest, Set), fdset_subset(Both, Set),
    fdset_complement(Other, Outside), fdset_to_range(Outside, inf..1 \/ 6..sup), fdset_parts(Set, 1, 2, _),
    fdset_union([Both, Rest], Union), fdset_eq(Union, Other), X in_set Both, fd_dom(X, 2 \/ 4), fd_set(X, Own),
    fdset_del_element(Own, 2, Single), fdset_singleton(Single, 4).
holds(long_sums) :- length(Xs, 3000), Xs ins 0..1, sum(Xs, #=, 3000), Xs = [1|_].

% stdout: selections
% stdout: most_constrained
% stdout: objectives
% stdout: nested_searches
% stdout: labeling_errors
% stdout: domain_errors
% stdout: other_errors
% stdout: strengths
% stdout: reification
% stdout: costs
% stdout: counters
% stdout: flat_rectangles
% stdout: transpose
% stdout: sets
% stdout: long_sums
