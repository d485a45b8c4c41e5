% library(time): a limit on the real time that a goal may take. There are no other alarms.
:- module(time, [call_with_time_limit/2]).
:- autoloaded.

% When each call that is under way must end, innermost first. An inner one is never later than an outer.
:- dynamic deadline/1.

:- meta_predicate call_with_time_limit(+, 0).
call_with_time_limit(Seconds, Goal) :-
    must_be(number, Seconds),
    ( Seconds > 0 -> true ; throw(time_limit_exceeded) ),
    get_time(Now),
    ( deadline(Outer) -> End is min(Outer, Now + Seconds) ; End is Now + Seconds ),
    asserta(deadline(End)),
    % The alarm is off before the catch is left, so it cannot break into what follows.
    catch(( arm, ( call(Goal) -> Result = true ; Result = false ), '$alarm'(0) ), Ball, '$alarm'(0)),
    once(retract(deadline(_))),
    arm,
    ( nonvar(Ball) -> throw(Ball) ; Result == true ).

arm :-
    ( deadline(End) -> get_time(Now), Left is max(1, ceiling(min(End - Now, 1.0e9) * 1.0e6)), '$alarm'(Left) ; true ).
