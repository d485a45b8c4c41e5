% What a program can ask about its own predicates.

% A module, and the head of one of its `meta_predicate` declarations.
:- dynamic('$declared_meta'/2).

:- meta_predicate predicate_property(:, ?).
predicate_property(Qualified, Property) :-
    '$head_in_module'(Qualified, Module, Head),
    ( ( var(Head) ; var(Module) ) -> current_predicate(_, Module:Head) ; true ),
    '$predicate'(Module:Head, Home, Kind, Count),
    (   Property == tabled -> '$is_tabled'(Module:Head)
    ;   nonvar(Property), '$declared_property'(Property, Home, Head, Holds) -> call(system:Holds)
    ;   nonvar(Property) -> once('$property'(Property, Module, Home, Kind, Count))
    ;   '$property'(Property, Module, Home, Kind, Count)
    ).

'$property'(defined, _, _, _, _).
'$property'(visible, _, _, _, _).
'$property'((dynamic), _, _, (dynamic), _).
'$property'(static, _, _, Kind, _) :- Kind \== (dynamic).
'$property'(built_in, _, system, _, _).
'$property'(imported_from(Home), Module, Home, _, _) :- Home \== Module, Home \== system.
'$property'(number_of_clauses(Count), _, _, Kind, Count) :- memberchk(Kind, [(dynamic), static]).

% These are found only when they are asked for.
'$declared_property'(meta_predicate(Spec), Home, Head, '$meta_head'(Home, Head, Spec)).
'$declared_property'(transparent, Home, Head, ( '$meta_arguments'(Home:Head, Bits), Bits > 0 )).
'$declared_property'(system, Home, _, Home == system).
'$declared_property'(interpreted, Home, _, Home \== system).
'$declared_property'(implementation_module(Module), Home, _, Module = Home).
'$declared_property'(number_of_rules(Count), Home, Head,
                     ( Home \== system, aggregate_all(count, ( clause(Home:Head, Body), Body \== true ), Count) )).
'$declared_property'(Property, Home, Head, once(Fact)) :-
    functor(Head, Name, Arity), Key = Home:Name/Arity,
    memberchk(Property-Fact, [exported-'$exported'(Home, Key), (multifile)-'$multifile'(Key),
                              ssu-'$single_sided'(Key), file(File)-'$defined_in'(Key, File)]).

:- meta_predicate current_predicate(?, :).
current_predicate(Name, Qualified) :-
    '$head_in_module'(Qualified, Module, Head),
    ( nonvar(Head) -> functor(Head, Name, Arity) ; true ),
    current_predicate(Module:Name/Arity),
    (   nonvar(Head) -> true
    ;   functor(Head, Name, Arity),
        % A search does not take in what the module only inherits.
        ( Module == user -> true ; \+ '$predicate'(Module:Head, user, _, _) )
    ).

% The module may be a variable.
'$head_in_module'(Qualified, Module, Head) :-
    '$strip_module'(Qualified, Outer, Rest),
    ( nonvar(Rest), Rest = Inner:Head, var(Inner) -> Module = Inner ; Module = Outer, Head = Rest ).

% Enumerates each as Module:Name/Arity, in the module that defines it.
'$own_predicate'(Key) :- '$predicates'(All), member(Key, All).
