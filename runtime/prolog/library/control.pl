% Control beyond the standard.

:- meta_predicate apply(:, ?).
apply(Closure, Arguments) :- Goal =.. [call, Closure|Arguments], call(Goal).

:- meta_predicate catch_with_backtrace(0, ?, 0).
catch_with_backtrace(Goal, Catcher, Recovery) :- catch(Goal, Catcher, Recovery).

abort :- throw('$aborted').
