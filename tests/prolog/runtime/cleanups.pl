% A clean-up goal is an ordinary goal, however it is started. The answers are SWI-Prolog's.
% stdout: all hold

:- include('cases.inc').
:- style_check(-singleton).
:- dynamic(stored/2).

% Each way of starting a clean-up goal: in a compiled clause, in an asserted one, and in a goal that is a term.
started(Way, Goal) :- written(Way, Goal).
started(Way, Goal) :- way(Way, Goal, Body), call(Body).
started(Way, Goal) :- way(Way, Any, Body), retractall(stored(_, _)), assertz(( stored(Way, Any) :- Body )), stored(Way, Goal).

way(exit, G, call_cleanup(true, G)).
way(failure, G, \+ call_cleanup(fail, G)).
way(cut, G, ( call_cleanup(( true ; true ), G), ! )).
way(condition, G, ( call_cleanup(( true ; true ), G) -> true ; fail )).
way(setup, G, setup_call_cleanup(call_cleanup(( true ; true ), G), true, true)).
way(exception, G, catch(call_cleanup(throw(stop), G), stop, true)).

written(exit, G) :- call_cleanup(true, G).
written(failure, G) :- \+ call_cleanup(fail, G).
written(cut, G) :- call_cleanup(( true ; true ), G), !.
written(condition, G) :- ( call_cleanup(( true ; true ), G) -> true ; fail ).
written(setup, G) :- setup_call_cleanup(call_cleanup(( true ; true ), G), true, true).
written(exception, G) :- catch(call_cleanup(throw(stop), G), stop, true).

% The goal comes to its end in all three, and terms that were made before it survive.
completes(Way, Goal) :-
    flag(completed, _, 0),
    forall(( numlist(1, 3, List), started(Way, ( Goal, flag(completed, N, N + 1) )) ), List == [1, 2, 3]),
    flag(completed, 3, 3).

limited(Goal) :-
    current_prolog_flag(stack_limit, Limit),
    setup_call_cleanup(set_prolog_flag(stack_limit, 4000000), once(Goal), set_prolog_flag(stack_limit, Limit)).

litter(0) :- !.
litter(N) :- functor(Row, row, 20000), arg(1, Row, N), M is N - 1, litter(M).

nest(_, 0) :- !, flag(innermost, _, reached).
nest(Way, N) :- M is N - 1, written(Way, nest(Way, M)).

sink :- setup_call_cleanup(flag(open, N, N + 1), sink, flag(open, M, M - 1)), write(never).

pending(Cleanup) :- call_cleanup(( true ; true ), Cleanup).

% Each clean-up goal throws while the one around it is running.
rethrow(N) :- ( N =:= 0 -> throw(N) ; M is N - 1, call_cleanup(throw(N), rethrow(M)) ).

raises(Goal, Ball) :- catch(( Goal, fail ), Raised, true), Raised = Ball.

case(yes(limited(completes(Way, litter(40))))) :- way(Way, _, _).
case(yes(( flag(innermost, _, 0), nest(Way, 150), flag(innermost, reached, 0) ))) :- way(Way, _, _).
case(yes(limited(( raises(sink, error(resource_error(_), _)), flag(open, Open, Open), abs(Open) =< 1 )))).
case(writes(limited(raises(call_cleanup(findall(x, repeat, _), ( findall(y, true, L), write(L) )), error(_, _))), '[y]')).

% Bindings: a cut keeps them, and an exception undoes them first.
case(all(X, once(pending(X = 1)), [1])).
case(writes(( pending(write(X)), pending(X = 1), ! ), '1')).
case(writes(raises(( pending(( var(X) -> write(free) ; write(X) )), X = 1, throw(b) ), b), free)).
case(writes(raises(( pending(write(X)), pending(throw(i)), X = 1, ! ), i), '1')).
case(yes(( pending(fail), ! ))).
case(all(X, ( pending(( X = 1 ; X = 2 )), ! ), [1])).
case(writes(( pending(( pending(write(inner)), write(outer) )), !, write(.) ), 'outerinner.')).

% Exceptions: the first goes on, unless a later one is more urgent.
case(yes(raises(written(Way, throw(a)), a))) :- member(Way, [exit, failure, cut, condition, setup]).
case(yes(raises(call_cleanup(throw(first), throw(second)), first))).
case(yes(raises(rethrow(200000), 200000))).
case(writes(raises(( pending(( write(o), throw(o) )), pending(( write(i), throw(i) )), ! ), i), io)).
case(yes(raises(( catch(pending(throw(a)), a, fail), ! ), a))).
case(yes(raises(call_cleanup(throw(first), throw(error(second, _))), error(second, _)))).
case(yes(raises(call_cleanup(throw(error(first, _)), throw(error(second, _))), error(first, _)))).
case(yes(raises(call_cleanup(throw(error(first, _)), throw(time_limit_exceeded)), time_limit_exceeded))).
case(writes(raises(call_cleanup(throw(first), catch(throw(own), own, write(caught))), first), caught)).
case(all(L, findall(X, ( member(X, [1, 2]), written(exception, findall(_, throw(lost), _)) ), L), [[1, 2]])).

% The only mention of an atom is in the exception that waits for the clean-up goal.
case(yes(( raises(call_cleanup(( atom_concat(only, here, A), throw(f(A)) ), ( garbage_collect_atoms, litter(1) )), f(B)),
           atom_codes(B, "onlyhere") ))).
