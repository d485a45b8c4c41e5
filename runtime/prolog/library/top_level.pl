% The `?-` loop.

prolog :- '$top_level'.

'$top_level' :-
    ( '$is_terminal'(user_input) -> '$interruptible'(true) ; true ),
    repeat,
    catch('$query'(End), Ball, '$query_threw'(Ball)),
    End == true,
    !.

'$query'(End) :-
    (   '$dialect_has'(extended_loading), \+ '$is_terminal'(user_input) -> true
    ;   write(user_output, '?- ')
    ),
    flush_output(user_output),
    read_term(user_input, Query, [variable_names(Names)]),
    (   Query == end_of_file
    ->  nl(user_output), End = true
    ;   ( peek_char(user_input, '\n') -> get_char(user_input, _) ; true ),
        '$answers'(Query, Names)
    ).

'$query_threw'(Ball) :-
    (   Ball == '$interrupt' -> format(user_output, '~ninterrupted~n', [])
    ;   subsumes_term(error(io_error(_, _), _), Ball) -> '$report'('', error, Ball), halt(1)
    ;   '$report'('', error, Ball)
    ).

'$answers'(Query, Names) :-
    '$output_place'(Prompt),
    (   '$deterministic'(user:Query, IsLast),
        '$end_output'(Prompt),
        '$show_bindings'(Names, Stop),
        ( IsLast == true -> true ; '$wants_more' -> write(user_output, ';\n'), fail ; true )
    ->  format(user_output, '~w~n~n', [Stop])
    ;   '$end_output'(Prompt), write(user_output, 'false.\n\n')
    ).

'$output_place'(Line-Column) :- line_count(user_output, Line), line_position(user_output, Column).

% Ends a line that the query has begun.
'$end_output'(Prompt) :- ( '$output_place'(Prompt) -> true ; format(user_output, '~N', []) ).

% At a terminal one key answers. Otherwise a line that starts with `;` asks for more, and any other is the next query.
'$wants_more' :-
    (   '$is_terminal'(user_input)
    ->  write(user_output, ' '), flush_output(user_output), '$single_key'(Key), memberchk(Key, [;, ' ', n, '\t'])
    ;   flush_output(user_output), peek_char(user_input, ;), read_line_to_codes(user_input, _), write(user_output, ' ')
    ).

% Stop is the full stop, with a blank before it if the last value ends in a symbol.
'$show_bindings'(Names, Stop) :-
    '$bindings'(Names, Bindings),
    '$residue'(Names, Goals),
    foldl(system:'$shown_goal', Goals, Residual, []),
    append(Bindings, Residual, Lines),
    term_variables(Lines, Variables),
    foldl(system:'$name_other'(Names), Variables, Others, 0, _),
    append(Names, Others, All),
    ( Lines == [] -> write(user_output, true) ; foldl(system:'$show_binding'(All), Lines, '', _) ),
    (   last(Lines, value(_, Value)), with_output_to(atom(Text), system:'$show_value'(Value, All, [fullstop(true)])),
        sub_atom(Text, _, _, 0, ' . ')
    ->  Stop = ' .'
    ;   Stop = '.'
    ).

% A goal is shown as it could be typed: without its module if that would change nothing.
'$shown_goal'(Goal, [goal(Shown)|Lines], Lines) :-
    (   Goal = Module:Plain, '$is_visible'(Module, Plain) -> Shown = Plain
    ;   Goal =.. [Name, Argument, Module:Plain], Module == user, memberchk(Name, [freeze, when])
    ->  Shown =.. [Name, Argument, Plain]
    ;   Shown = Goal
    ).

'$is_visible'(Module, Goal) :-
    ( Module == user -> true ; callable(Goal), predicate_property(user:Goal, imported_from(Module)) ).

% A variable that is still free is shown only as equal to a later one.
'$bindings'([], []).
'$bindings'([Name = Value|Names], Bindings) :-
    (   sub_atom(Name, 0, _, _, '_') -> Bindings = Rest
    ;   nonvar(Value) -> Bindings = [value(Name, Value)|Rest]
    ;   member(Other = Same, Names), Same == Value -> Bindings = [alias(Name, Other)|Rest]
    ;   Bindings = Rest
    ),
    '$bindings'(Names, Rest).

'$name_other'(Names, Variable, Name = Variable, Count, Next) :-
    (   member(Name = Named, Names), Named == Variable -> Next = Count
    ;   format(atom(Name), '_~p', ['$VAR'(Count)]), Next is Count + 1
    ).

'$show_binding'(Names, goal(Goal), Before, ',\n') :-
    !,
    write(user_output, Before),
    '$write_operand'(user_output, Goal, 999, [numbervars(true), variable_names(Names)]).
'$show_binding'(Names, Binding, Before, ',\n') :-
    arg(1, Binding, Name),
    format(user_output, '~w~w = ', [Before, Name]),
    (   Binding = alias(_, Other) -> write(user_output, Other)
    ;   Binding = value(_, Value), '$show_value'(user_output, Value, Names, [])
    ).

'$show_value'(Value, Names, Options) :- current_output(Stream), '$show_value'(Stream, Value, Names, Options).

'$show_value'(Stream, Value, Names, Options) :-
    '$write_operand'(Stream, Value, 699, [numbervars(true), variable_names(Names)|Options]).
