% Errors and warnings in words, on standard error.

% A directive at Place threw a ball, or failed.
'$uncaught'(Place, Ball) :- '$exit_status'(1), '$report'(Place, error, Ball).

'$failed'(Place, Predicate) :-
    '$exit_status'(1),
    (   Predicate = Name/_, memberchk(Name, [',', (;), (->), (*->)])
    ->  '$report'(Place, error, format('the goal failed', []))
    ;   '$report'(Place, error, format('the goal ~q failed', [Predicate]))
    ).

print_message(Kind, Message) :- ( memberchk(Kind, [error, warning]) -> '$report'('', Kind, Message) ; true ).

'$report'(Place, Kind, Message) :-
    catch(flush_output(user_output), _, true),
    ( Place == '' -> true ; format(user_error, '~w: ', [Place]) ),
    ( '$place_in_data'(Message, Inner), Inner \== Place -> format(user_error, '~w: ', [Inner]) ; true ),
    format(user_error, '~w: ', [Kind]),
    \+ \+ '$explain'(Message),
    nl(user_error).

% Where a term could not be read.
'$place_in_data'(Message, Source:Line) :-
    ( Context = file(Source, Line, _, _) ; Context = stream(Source, Line, _, _) ),
    subsumes_term(error(syntax_error(_), Context), Message), !,
    arg(2, Message, Context).

'$explain'(Message) :-
    (   subsumes_term(format(_, _), Message)
    ->  Message = format(Format, Arguments), format(user_error, Format, Arguments)
    ;   subsumes_term(error(_, _), Message), Message = error(Formal, Context), nonvar(Formal)
    ->  '$explain_context'(Formal, Context, Detail),
        (   '$wording'(Formal, Pieces)
        ->  maplist(system:'$say', Pieces), maplist(system:'$say', [' [', term(Formal), ']'])
        ;   '$say'(term(Formal))
        ),
        ( atom(Detail) -> format(user_error, ' (~w)', [Detail]) ; true )
    ;   '$say'('unhandled exception: '), '$say'(term(Message))
    ).

'$explain_context'(Formal, Context, Detail) :-
    ( nonvar(Context), Context = context(Where, Detail) -> true ; Where = Context ),
    '$strip_module'(Where, _, Plain),
    ( ground(Plain), Plain = _/_, Formal \= existence_error(procedure, _) -> '$say'(term(Plain)), '$say'(': ') ; true ).

'$wording'(instantiation_error, ['an argument is not sufficiently instantiated']).
'$wording'(uninstantiation_error(Culprit), ['expected a variable, found ', term(Culprit)]).
'$wording'(type_error(evaluable, Culprit), [term(Culprit), ' is not an arithmetic function']).
'$wording'(type_error(Type, Culprit), ['expected ', term(Type), ', found ', term(Culprit)]).
'$wording'(domain_error(Domain, Culprit), ['expected ', term(Domain), ', found ', term(Culprit)]).
'$wording'(existence_error(procedure, Predicate), ['unknown procedure ', term(Predicate)]).
'$wording'(existence_error(source_sink, File), ['there is no file ', term(File)]).
'$wording'(permission_error(modify, static_procedure, Predicate), [term(Predicate), ' is not declared dynamic']).
'$wording'(evaluation_error(zero_divisor), ['division by zero']).
'$wording'(syntax_error(_), ['syntax error']).

'$say'(Piece) :-
    (   Piece = term(Term)
    ->  write_term(user_error, Term, [quoted(true), numbervars(true), max_depth(12)])
    ;   write(user_error, Piece)
    ).
