% Messages as lists of lines, in SWI-Prolog's words.
:- module(message_lines, [print_message_lines/3, message_to_string/2, '$message_lines'/2]).
:- autoloaded.

:- multifile prolog:message/3, prolog:error_message/3.
:- dynamic prolog:message/3, prolog:error_message/3.

message_to_string(Message, String) :-
    '$message_lines'(Message, Lines),
    with_output_to(string(String), maplist(print_piece(''), Lines)).

print_message_lines(Stream, Prefix, Lines) :-
    current_output(Before),
    setup_call_cleanup(set_output(Stream), print_lines(Prefix, Lines), set_output(Before)).

print_lines(Given, Lines) :-
    (   Given = kind(Kind) -> once(member(Kind-Prefix, [error-'ERROR: ', warning-'Warning: ', _-'% ']))
    ;   Prefix = Given
    ),
    ( Lines = [at_same_line|_] -> true ; print_piece('', Prefix) ),
    ( append(Pieces, [nl], Lines) -> true ; Pieces = Lines ),
    maplist(print_piece(Prefix), Pieces),
    ( last(Lines, flush) -> flush_output ; nl ).

% The program's `format` is called, since it may have hooks.
print_piece(Prefix, Piece) :-
    (   Piece == nl -> nl, print_piece('', Prefix)
    ;   ( Piece = Template-Arguments ; Piece = ansi(_, Template, Arguments) ) -> user:format(Template, Arguments)
    ;   Piece = url(Place) -> write(Place)
    ;   memberchk(Piece, [flush, at_same_line, begin(_, _), end(_)]) -> true
    ;   Piece == full_stop -> write('.')
    ;   format(Piece, [])
    ).

'$message_lines'(Message, Lines) :- once(message(Message, Lines, [])).

message(Message) --> { var(Message) }, ['Unknown message: ~p'-[Message]].
message(Message, Lines, Rest) :- prolog:message(Message, Lines, Rest).
message(format(Template, Arguments)) --> [Template-Arguments].
message(error(Formal, Context)) --> { nonvar(Formal) }, place(Context), error(Formal), detail(Context).
message(unhandled_exception(Ball)) --> ['Unhandled exception: '], message(Ball).
message(Message) --> ['Unknown message: ~p'-[Message]].

place(Context) -->
    (   { subsumes_term(context(_, _), Context), Context = context(Where, _), ground(Where) }
    ->  { Where = system:Plain -> true ; Plain = Where }, ['~q: '-[Plain]]
    ;   { subsumes_term(file(_, _, _, _), Context), Context = file(File, Line, Column, _) }
    ->  ['~w:~w:~w: '-[File, Line, Column]]
    ;   []
    ).

detail(Context) -->
    ( { nonvar(Context), Context = context(_, Detail), atomic(Detail), Detail \== '' } -> [' (~w)'-[Detail]] ; [] ).

error(Formal, Lines, Rest) :- prolog:error_message(Formal, Lines, Rest).
error(instantiation_error) --> ['Arguments are not sufficiently instantiated'].
error(uninstantiation_error(Culprit)) --> ['Uninstantiated argument expected, found ~p'-[Culprit]].
error(type_error(evaluable, Culprit)) --> ['Arithmetic: `~p\' is not a function'-[Culprit]].
error(type_error(Type, Culprit)) -->
    { kind(Culprit, Kind) }, ['Type error: `~w\' expected, found `~p\' (~w)'-[Type, Culprit, Kind]].
error(domain_error(Domain, Culprit)) --> ['Domain error: `~w\' expected, found `~p\''-[Domain, Culprit]].
error(existence_error(procedure, Predicate)) --> ['Unknown procedure: ~q'-[Predicate]].
error(existence_error(Type, Culprit)) --> ['~w `~p\' does not exist'-[Type, Culprit]].
error(permission_error(Action, Type, Culprit)) --> ['No permission to ~w ~w `~p\''-[Action, Type, Culprit]].
error(evaluation_error(Fault)) --> ['Arithmetic: evaluation error: `~p\''-[Fault]].
error(representation_error(Limit)) --> ['Cannot represent due to `~p\''-[Limit]].
error(resource_error(Resource)) --> ['Not enough resources: ~w'-[Resource]].
error(syntax_error(Problem)) -->
    ['Syntax error: '], ( { problem(Problem, Words) } -> [Words] ; ['~w'-[Problem]] ).
error(format(Problem)) --> ['Format error: ~w'-[Problem]].
error(Formal) --> ['Unknown error term: ~p'-[Formal]].

problem(operator_expected, 'Operator expected').
problem(operator_clash, 'Operator priority clash').
problem(operator_balance, 'Unbalanced operator').
problem(cannot_start_term, 'Illegal start of term').
problem(end_of_file, 'Unexpected end of file').
problem(illegal_number, 'Illegal number').

kind(Term, Kind) :-
    (   var(Term) -> Kind = 'a var'
    ;   Term == [] -> Kind = 'an empty_list'
    ;   atom(Term) -> Kind = 'an atom'
    ;   integer(Term) -> Kind = 'an integer'
    ;   float(Term) -> Kind = 'a float'
    ;   number(Term) -> Kind = 'a rational'
    ;   string(Term) -> Kind = 'a string'
    ;   is_list(Term) -> Kind = 'a list'
    ;   Kind = 'a compound'
    ).
