% Control beyond the standard.

:- meta_predicate apply(:, ?).
apply(Closure, Arguments) :- Goal =.. [call, Closure|Arguments], call(Goal).

:- meta_predicate catch_with_backtrace(0, ?, 0).
catch_with_backtrace(Goal, Catcher, Recovery) :- catch(Goal, Catcher, Recovery).

% The runtime knows the clean-up goal by its name, and binds its first argument to the reason why it runs. So that goal
% is passed as a term, and not written in place for the compiler to turn into code.
:- meta_predicate setup_call_catcher_cleanup(0, 0, ?, 0).
setup_call_catcher_cleanup(Setup, Goal, Catcher, Cleanup) :-
    Told =.. ['$clean_up_if', _, Left, Catcher, Cleanup],
    setup_call_cleanup(( call(Setup), '$strip_module'(Cleanup, _, Plain), system:must_be(callable, Plain) ),
                       ( call(Goal), Left = true ),
                       Told).

:- meta_predicate call_cleanup(0, ?, 0).
call_cleanup(Goal, Catcher, Cleanup) :- setup_call_catcher_cleanup(true, Goal, Catcher, Cleanup).

'$clean_up_if'(Reason, _, Catcher, Cleanup) :- ( Reason = Catcher -> call(Cleanup) ; true ).

abort :- throw('$aborted').
