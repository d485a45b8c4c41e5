% Types, grammar bodies, terms, state and portray_clause/1. The answers are SWI-Prolog's.
% stdout: all hold

:- include('cases.inc').
:- style_check(-singleton).

case(throws(must_be(positive_integer, 0), type_error(positive_integer, 0))).
case(throws(must_be(nonneg, a), type_error(nonneg, a))).
case(throws(must_be(list(integer), [1, a]), type_error(integer, a))).
case(throws(must_be(list, [a|_]), instantiation_error)).
case(throws(must_be(oneof([a, b]), c), type_error(oneof([a, b]), c))).
case(throws(must_be(between(1, 3), 4), type_error(between(1, 3), 4))).
case(yes(must_be(boolean, true))).
case(throws(must_be(var, a), uninstantiation_error(a))).
case(throws(must_be(colour, a), existence_error(type, colour))).
case(yes(is_of_type(chars, [a, b]))).
case(all(L, phrase(([a], ([b] ; [c])), L), [[a, b], [a, c]])).
case(all([X, R], phrase(([a], \+ [b], {X = 1}), [a, c], R), [[1, [c]]])).
case(yes(phrase(([a] -> [b] ; [c]), [c]))).
case(throws(phrase(_, []), instantiation_error)).
case(throws(phrase(1, []), type_error(callable, 1))).
case(throws(phrase([], a), type_error(list, a))).
case(all(T, compound_name_arguments(T, f, [a]), [f(a)])).
case(throws(compound_name_arity(a, N, A), type_error(compound, a))).
case(all(S, sub_term(S, f(g(a), b)), [f(g(a), b), g(a), a, b])).
case(all([A, V, L], (list_to_assoc([b-2, a-1], A), get_assoc(a, A, V), assoc_to_list(A, L)), [[t(b, 2, <, t(a, 1, -, t, t), t), 1, [a-1, b-2]]])).
case(throws(list_to_assoc([a-1, a-2], A), domain_error(unique_key_pairs, [a-1, a-2]))).
case(all([Old, New], (flag(counter, _, 5), flag(counter, Old, Old + 1), flag(counter, New, New)), [[5, 6]])).
case(all([A, B], (gensym(node, A), gensym(node, B)), [[node1, node2]])).
case(all(V, (recordz(key, a), recorda(key, b), recorded(key, V)), [b, a])).
case(all(A, with_output_to(atom(A), portray_clause((p(X, Y, _) :- q(X), ( a -> b, c ; Y = 'A b' ), \+ r))), ['p(A, B, _) :-\n    q(A),\n    (   a\n    ->  b,\n        c\n    ;   B=\'A b\'\n    ),\n    \\+ r.\n'])).
case(all(A, with_output_to(atom(A), portray_clause(fact([1, 2], 'X', _))), ['fact([1, 2], \'X\', _).\n'])).
case(all(L, m:p/2 =.. L, [[:, m, p/2]])).
case(all(M-A, current_predicate(M:holds/A), [user-1])).
case(all(K, ( nb_setval(listed, it), nb_current(K, V), V == it ), [listed])).
case(all(X, ( member(X, [a, b]), dif(X, a) ), [b])).
case(all(T, mapargs(succ, f(1, 2), T), [f(2, 3)])).
case(yes(( sub_var(X, f(g(X))), \+ sub_var(X, f(_)), contains_term(g(_), f(g(a))) ))).
case(yes(f(A, B, 1.5, [A]) =@= f(B, A, 1.5, [B]))).
case(no(f(A, A) =@= f(A, B))).
case(yes(( X = f(X, A), Y = f(f(Y, B), B), X =@= Y ))).
case(yes(forall(member(Key, [global_stack, local_stack, program, system_time]), ( statistics(Key, [N, _]), N >= 0 )))).
case(all(Old, ( prompt(_, a), prompt(Old, Old) ), [a])).
