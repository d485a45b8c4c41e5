% Control constructs, exceptions and clean-up goals, as terms.
% stdout: all hold

:- include('cases.inc').

case(all(X, ( member(X, [1, 2, 3]), X > 1, ! ; X = 4 ), [2])).
case(all(X, ( G = !, member(X, [1, 2]), G ), [1, 2])).
case(all(X, ( ( member(X, [1, 2]), ! -> true ; true ) ; X = 3 ), [1, 3])).
case(all(X-Y, ( member(X, [1, 2]) *-> member(Y, [a, b]) ; X = 0 ), [1-a, 1-b, 2-a, 2-b])).
case(all(X, ( fail *-> X = 1 ; X = 2 ), [2])).
case(all(X, call(;, ( X = 1 -> true ), X = 2), [1])).
case(all(X, call(call, call(atom_length, abc), X), [3])).
case(all(L, findall(X, member(X, [1, 2.5, f(_)]), L, [end]), [[1, 2.5, f(_), end]])).
case(all(L, findall(Ys, ( member(X, [1, 2]), catch(findall(Y, ( Y = X ; throw(t) ), Ys), t, Ys = X) ), L), [[1, 2]])).
case(all(B, catch(( catch(member(X, [1, 2]), _, B = inner), X = 1, throw(t) ), t, B = outer), [outer])).
case(all(B, ( catch(( B = first ; throw(t) ), t, B = again) ), [first, again])).
case(all(X, catch(catch(throw(f(1, b)), f(X, a), true), f(_, X), true), [b])).
case(writes(( setup_call_cleanup(write(s), write(g), write(c)), write(.) ), 'sgc.')).
case(writes(( call_cleanup(fail, write(c)) ; write(.) ), 'c.')).
case(writes(catch(call_cleanup(throw(t), write(c)), t, write(.)), 'c.')).
case(writes(( once(( call_cleanup(member(_, [1, 2]), write(c)), write(g) )), write(.) ), 'gc.')).
case(writes(forall(call_cleanup(( X = 1 ; X = 2 ), write(c)), write(X)), '1c2')).
case(writes(once(call_cleanup(call_cleanup(( true ; true ), write(i)), write(o))), io)).
case(writes(catch(( call_cleanup(( true ; true ), write(c)), throw(t) ), t, write(.)), 'c.')).
case(all(B, catch(call_cleanup(throw(first), throw(second)), B, true), [first])).
case(throws(setup_call_cleanup(true, true, _), instantiation_error)).
case(all(V, ( b_setval(v, 1), ( b_setval(v, 2) ; true ), b_getval(v, V) ), [2, 1])).
case(all(V, ( nb_setval(n, 0), ( nb_setval(n, f([a, b, c, d, e], 1.5)), fail ; nb_getval(n, V) ) ), [f([a, b, c, d, e], 1.5)])).
case(yes(( numlist(1, 2000, L), nb_setval(t, L), forall(between(1, 300, _), nb_getval(t, L)), nb_setval(t, new), nb_getval(t, new) ))).
case(yes(( length(L, 2000), nb_setval(t, L), forall(between(1, 300, N), nb_getval(t, [N|_])) ))).
case(throws(nb_getval(unset, _), existence_error(variable, unset))).
case(all(L-N, ( length([a|L], N), ( N = 3 -> ! ; true ) ), [[]-1, [_]-2, [_, _]-3])).
case(all(X, ( Goal = '|'(X = 1, X = 2), call(Goal) ), [1, 2])).
case(all(X, ( Goal = '|'(( X = 1, ! ), X = 2), call(( Goal ; X = 3 )) ), [1])).
case(all(X, ( Goal = lists:'|'(( member(X, [1, 2]) -> true ), X = 3), call(Goal) ), [1])).
case(all(X, ( Closure = '|'(( member(X, [1, 2]) -> true )), call(Closure, X = 3) ), [1])).
case(all(B, ( Body = '|'(( a -> b ), c), assertz(( barred :- Body )), clause(barred, B) ), [( a -> b ; c )])).
