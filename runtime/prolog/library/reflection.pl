% What a program can ask about its own predicates.

:- meta_predicate predicate_property(:, ?).
predicate_property(Qualified, Property) :-
    '$strip_module'(Qualified, Module, Head),
    ( var(Head) -> current_predicate(_, Module:Head) ; true ),
    '$predicate'(Module:Head, Home, Kind, Count),
    (   nonvar(Property) -> once('$property'(Property, Module, Home, Kind, Count))
    ;   '$property'(Property, Module, Home, Kind, Count)
    ).

'$property'(defined, _, _, _, _).
'$property'(visible, _, _, _, _).
'$property'((dynamic), _, _, (dynamic), _).
'$property'(static, _, _, Kind, _) :- Kind \== (dynamic).
'$property'(built_in, _, system, _, _).
'$property'(imported_from(Home), Module, Home, _, _) :- Home \== Module, Home \== system.
'$property'(number_of_clauses(Count), _, _, Kind, Count) :- memberchk(Kind, [(dynamic), static]).

:- meta_predicate current_predicate(?, :).
current_predicate(Name, Qualified) :-
    '$strip_module'(Qualified, Module, Head),
    ( nonvar(Head) -> functor(Head, Name, Arity) ; true ),
    current_predicate(Module:Name/Arity),
    functor(Head, Name, Arity).
