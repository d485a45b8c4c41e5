% Loops that keep nothing run under the least limit on memory. Eight bytes for each round would pass it.
% env: TERCET_STACK_LIMIT=1m
% skip: stress
% stdout: all hold

:- include('cases.inc').
:- style_check(-singleton).

rounds(I) :- between(1, 140000, I).

guarded(N) :-
    catch(true, _, true), catch(throw(x), x, true), setup_call_cleanup(true, true, true), findall(X, X = a, _),
    b_setval(v, N), nb_setval(w, f(N)),
    ( N > 0 -> M is N - 1, guarded(M) ; true ).

case(all(R, aggregate_all(r(count, sum(I), max(I), min(I, w)), rounds(I), R), [r(140000, 9800070000, 140000, min(1, w))])).
case(all(I, limit(1, ( repeat, rounds(I), I >= 140000 )), [140000])).
case(yes(guarded(140000))).
