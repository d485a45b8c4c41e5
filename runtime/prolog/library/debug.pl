% Checks and messages for finding faults.

:- meta_predicate assertion(0).
assertion(Goal) :- ( \+ \+ catch(Goal, Ball, '$refuted'(Ball, Goal)) -> true ; '$refuted'(fail, Goal) ).

'$refuted'(Reason, Goal) :-
    (   '$dialect_has'(standard_errors) -> throw(error(assertion_failed(Goal), _))
    ;   '$strip_module'(user:Goal, Module, Plain), throw(error(assertion_error(Reason, Module:Plain), _))
    ).

:- dynamic('$debugging'/1).

debug(Topic) :- assertz(system:'$debugging'(Topic)).

nodebug(Topic) :- retractall(system:'$debugging'(Topic)).

debugging(Topic) :- '$debugging'(Topic).

debug(Topic, Format, Arguments) :-
    (   \+ '$debugging'(Topic) -> true
    ;   write(user_error, '% '), format(user_error, Format, Arguments), nl(user_error)
    ).

:- meta_predicate time(0).
time(Goal) :-
    statistics(runtime, [Start, _]),
    ( call(Goal) -> '$report_time'(Start) ; '$report_time'(Start), fail ).

'$report_time'(Start) :-
    statistics(runtime, [End, _]),
    Spent is End - Start,
    format(user_error, '% ~3d seconds of processor time~n', [Spent]).

statistics :-
    statistics(runtime, [Spent, _]),
    statistics(memory, [Bytes, _]),
    format(user_error, '% ~3d seconds of processor time, ~D bytes of stacks in use~n', [Spent, Bytes]).

% There is no tracer, so it is always off.
notrace.

debug :- set_prolog_flag(debug, on).

nodebug :- set_prolog_flag(debug, off).
