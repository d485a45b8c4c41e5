% What the compiler's own engine has beyond the library. Every clause here goes to module `system`.

% Calls a goal once. Changes has the goals that would repeat its output and what it did to the database and to global
% variables, and `wanted(Term)` for each term that the compiler is to load.
'$noting'(Goal, Changes) :-
    '$journal'(none), retractall(system:'$changed'(_)),
    '$globals'(Before),
    setup_call_cleanup('$journal'(system:'$changed'/1), '$capturing'([user_output], Goal, Text), '$journal'(none)),
    '$globals'(After),
    findall(Change, '$change'(Text, Before, After, Change), Changes).

'$change'(Text, _, _, system:write(Text)) :- Text \== ''.
'$change'(_, _, _, Change) :-
    retract(system:'$changed'(Goal)),
    arg(1, Goal, Module:Subject),
    (   Module \== system -> ( Goal = retract(_) -> Change = system:ignore(system:Goal) ; Change = system:Goal )
    ;   Subject = '$wanted'(Term) -> Change = wanted(Term)
    ;   functor(Subject, Name, _), memberchk(Name, ['$flag', '$record']), Change = system:ignore(system:Goal)
    ).
'$change'(_, Before, After, system:nb_setval(Key, Value)) :-
    member(Key-Value, After), \+ ( memberchk(Key-Old, Before), Old =@= Value ).

'$globals'(Pairs) :- findall(Key-Value, system:( nb_current(Key, Value), Key \== '$term' ), Pairs).

'$capturing'(Aliases, Goal, Text) :-
    findall(Alias-Stream, system:( member(Alias, Aliases), stream_property(Stream, alias(Alias)) ), Old),
    with_output_to(atom(Text),
                   system:( current_output(Capture), findall(Each-Capture, system:member(Each, Aliases), New),
                            setup_call_cleanup(system:'$alias_all'(New), once(Goal), system:'$alias_all'(Old)) )).

'$alias_all'(Pairs) :- forall(system:member(Alias-Stream, Pairs), system:set_stream(Stream, alias(Alias))).

% Runs a directive ahead of the program, in silence, and gives the declarations that would read text as it then is read.
'$rehearse'(Goal, Declarations) :-
    '$syntax'(Before),
    ignore(system:catch(system:'$capturing'([user_output, user_error], Goal, _), _, true)),
    '$syntax'(After),
    subtract(Before, After, Old),
    findall(op(0, Type, Name), system:member(op(_, Type, Name), Old), Gone),
    subtract(After, Before, New),
    append(Gone, New, Declarations).

'$syntax'([set_prolog_flag(double_quotes, Quotes)|Operators]) :-
    current_prolog_flag(double_quotes, Quotes),
    findall(op(Priority, Type, Name), current_op(Priority, Type, Name), Operators).

% Runs goals that load files, and leaves the loading to the compiler.
'$deferring'(Goal, Changes) :-
    setup_call_cleanup(asserta(system:'$loading'(current, deferring)), '$noting'(Goal, Changes),
                       retractall(system:'$loading'(current, deferring))).

'$defer_load'(Qualified, _, Imports) :-
    '$strip_module'(Qualified, Module, Files),
    must_be(ground, Files),
    (   is_list(Files) -> forall(system:member(File, Files), '$defer_load'(Module:File, _, Imports))
    ;   Files \== user, '$exists_source'(Files)
    ->  memberchk(Imports-Goal, [all-use_module(Files), reexport(all)-reexport(Files),
                                 reexport(Names)-reexport(Files, Names), Names-use_module(Files, Names)]),
        assertz(system:'$wanted'((:- Module:Goal)))
    ;   existence_error(source_sink, Files)
    ).

compile_aux_clauses(Clauses) :-
    ( is_list(Clauses) -> Terms = Clauses ; Terms = [Clauses] ),
    forall(system:member(Term, Terms), assertz(system:'$wanted'(Term))).

% Expands a term, whose variables have these names.
'$expand_read'(Module, Term, Names, Changes, Expanded) :-
    '$noting'(system:( b_setval('$term', Term-Names), '$expand'(Module, Term, Expanded) ), Changes).
