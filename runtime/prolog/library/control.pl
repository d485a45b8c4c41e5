% Control beyond the standard.

:- meta_predicate '|'(0, 0).
'|'(Either, Or) :- call((Either ; Or)).

:- meta_predicate apply(:, ?).
apply(Closure, Arguments) :- Goal =.. [call, Closure|Arguments], call(Goal).

:- meta_predicate catch_with_backtrace(0, ?, 0).
catch_with_backtrace(Goal, Catcher, Recovery) :- catch(Goal, Catcher, Recovery).

abort :- throw('$aborted').
