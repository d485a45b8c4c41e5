% What the start of a program calls upon.

% The command line without the program's name.
'$arguments'(Arguments) :-
    current_prolog_flag(argv, All),
    ( '$dialect_has'(extended_loading) -> Arguments = All ; All = [_|Arguments] ).

% A fault while loading has been reported. In some dialects it leaves the exit status alone.
'$pass_over' :- ( '$dialect_has'(past_faults) -> '$exit_status'(0) ; true ).

% Says where the directives that follow were written, or `none`.
'$set_place'(Place) :-
    retractall(system:'$loading'(current, _)),
    (   Place = place(File, Unit, Module, Line)
    ->  forall(system:member(Fact, [file(File), unit(Unit), module(Module), line(Line)]),
               assertz(system:'$loading'(current, Fact)))
    ;   true
    ).
