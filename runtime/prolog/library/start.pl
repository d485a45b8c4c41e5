% What the code of a program calls upon, beside its own goals.

% The command line without the program's name.
'$arguments'(Arguments) :- current_prolog_flag(argv, [_|Arguments]).

argument_list(Arguments) :- '$arguments'(Arguments).

% The check that phrase/2,3 makes before it calls a nonterminal.
'$phrase_lists'(List, Rest) :- '$phrase_list'(List), '$phrase_list'(Rest).

'$phrase_list'(List) :- ( var(List) -> true ; List == [] -> true ; List = [_|_] -> true ; type_error(list, List) ).

:- meta_predicate time(0).
time(Goal) :-
    statistics(runtime, [Start, _]),
    ( call(Goal) -> '$report_time'(Start) ; '$report_time'(Start), fail ).

'$report_time'(Start) :-
    statistics(runtime, [End, _]),
    Spent is End - Start,
    format(user_error, '% ~3d seconds of processor time~n', [Spent]).
