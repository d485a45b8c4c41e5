% Trees, sets, tables, graphs, options and terms. SWI-Prolog passes these tests too.
% flags: --test
% shows: passed, 0 failed
:- use_module(library(record)).

:- begin_tests(trees).

% Keys come and go in a scrambled order, and the tree must stay balanced and agree with a list.
test(agrees_with_a_list) :- numlist(1, 400, Steps), rb_new(Tree), foldl(step, Steps, Tree-[], _).

step(N, Tree-Keys, New-Left) :-
    Key is N * N * 31 mod 101,
    (   N mod 7 =:= 0, Keys = [Least|Left] -> rb_del_min(Tree, Least, _, New)
    ;   N mod 11 =:= 0, append(Left, [Greatest], Keys) -> rb_del_max(Tree, Greatest, _, New)
    ;   selectchk(Key, Keys, Left) -> rb_delete(Tree, Key, New)
    ;   rb_insert_new(Tree, Key, N, New), ord_add_element(Keys, Key, Left)
    ),
    is_rbtree(New), rb_keys(New, Left).

test(from_a_list, [forall(between(0, 9, N)), Size == N]) :-
    findall(K-K, between(1, N, K), Pairs), list_to_rbtree(Pairs, Tree), is_rbtree(Tree), rb_size(Tree, Size).
test(neighbours, A-B == c-a) :- abc(T), rb_next(T, b, A, _), rb_previous(T, b, B, _).
test(changes, Pairs == [a-3, b-9, c-5]) :-
    abc(T), rb_map(T, succ, U), rb_update(U, b, 9, V), rb_partial_map(V, [a], succ, W), rb_apply(W, c, succ, X),
    rb_visit(X, Pairs).
test(enumerates, all(K == [a, b, c])) :- abc(T), rb_in(K, _, T).
test(no_tree, error(existence_error(matching_rule, _))) :- rb_size(tree, _).

abc(Tree) :- list_to_rbtree([b-2, c-3, a-1], Tree).

test(outlives_backtracking, Size-Value == 53-seen) :-
    rb_new(Tree),
    forall(( between(1, 200, N), Key is N * 17 mod 53, \+ nb_rb_get_node(Tree, Key, _) ), nb_rb_insert(Tree, Key, N)),
    \+ \+ ( nb_rb_get_node(Tree, 7, Node), nb_rb_set_node_value(Node, seen) ),
    is_rbtree(Tree), rb_size(Tree, Size), rb_lookup(7, Value, Tree).

:- end_tests(trees).

:- begin_tests(hashing).

test(set, Keys == Wanted) :-
    empty_nb_set(Set), forall(( between(1, 300, N), Key is N mod 70 ), add_nb_set(Key, Set)),
    nb_set_to_list(Set, Keys), numlist(0, 69, Wanted).
test(variants, New == [true, false, true]) :-
    empty_nb_set(Other), findall(Is, ( member(Key, [f(_, _), f(_, _), f(X, X)]), add_nb_set(Key, Other, Is) ), New).
test(table, Size-Value == 99-b) :-
    ht_new(Table), numlist(1, 100, Keys), maplist(ht_put(Table), Keys, Keys),
    \+ \+ ht_put(Table, undone, 1), ht_del(Table, 5, 5), ht_update(Table, 6, 6, b),
    ht_size(Table, Size), ht_get(Table, 6, Value).

:- end_tests(hashing).

:- begin_tests(graphs).

graph(Graph) :- vertices_edges_to_ugraph([z], [b-a, a-c, b-a, b-d], Graph).

test(made, G == [a-[c], b-[a, d], c-[], d-[], z-[]]) :- graph(G).
test(sorted, L == [b, d, a, c, z]) :- graph(G), top_sort(G, L).
test(cycle, fail) :- top_sort([a-[b], b-[a]], _).
test(closure, Ends == [a, c, d]) :- graph(G), transitive_closure(G, C), neighbours(b, C, Ends).
test(transposed, L == [a, b, c]) :- graph(G), transpose_ugraph(G, T), reachable(c, T, L).
test(edited, E == [b-d, q-z]) :-
    graph(G), del_vertices(G, [c], H), add_edges(H, [q-z], I), del_edges(I, [b-a], J), edges(J, E).
test(composed, G == [1-[4], 2-[1, 4], 3-[]]) :- compose([1-[2], 2-[3]], [2-[4], 3-[1, 4]], G).
test(complement, G == [a-[], b-[a]]) :- complement([a-[b], b-[]], G).

:- end_tests(graphs).

:- record point(x:integer=0, y=1).
:- arithmetic_function(twice/1).

twice(X, Y) :- Y is 2 * X.

:- begin_tests(terms).

test(options, [A, B, Rest] == [1, none, [c(3)]]) :-
    option(a(A), [a = 1]), option(b(B), [a(1)], none), select_option(a(_), [a(1), c(3)], Rest).
test(first_option_counts, fail) :- option(a(1), [a(2), a(1)]).
test(merged, L == [a(2), b(1), c(3)]) :- merge_options([b(1), a = 2], [c(3), b(2)], L).
test(varnumbers, T =@= f(X, _, X)) :- varnumbers(f('$VAR'(0), '$VAR'(2), '$VAR'(0)), T).
test(code, L-H =@= [a, b, c]-(m:p(_, _, _))) :- comma_list(((a, b), c), L), pi_head(m:p//1, H).
test(record, P-Y == point(5, 7)-1) :- make_point([x(5)], O), point_y(O, Y), set_y_of_point(7, O, P), is_point(P).
test(record_type, error(type_error(integer, a))) :- make_point([x(a)], _).
test(function, X == 15) :- N = 2, ( twice(N) > 3 -> X is twice(twice(N + 1)) + 3 ; X = 0 ).
test(free_lambda, X-Y =@= 1-_) :- {X}/(X-Y = 1-2).

:- end_tests(terms).
