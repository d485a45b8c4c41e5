% References to clauses, and rules as they were written.

:- module('$clauses', [clause/3, instance/2, nth_clause/3, clause_property/2, rule/2, rule/3, copy_predicate_clauses/2,
                       compile_predicates/1]).
:- autoloaded.

:- meta_predicate clause(:, ?, ?).
clause(Qualified, Body, Reference) :-
    (   var(Reference)
    ->  '$inspected'(_), clause(Qualified, Body), '$inspected'(Reference)
    ;   '$referent'(Reference, Home, Own, Body),
        '$head_in_module'(Qualified, Module, Head),
        (   ( Module = Home ; nonvar(Head), '$predicate'(Module:Head, Home, _, _) ) -> Head = Own
        ;   Head = Home:Own
        )
    ).

instance(Reference, Term) :-
    (   subsumes_term('$record'(_), Reference) -> recorded(_, Term, Reference)
    ;   '$referent'(Reference, _, Head, Body), Term = (Head :- Body)
    ).

:- meta_predicate nth_clause(:, ?, ?).
nth_clause(Qualified, Index, Reference) :-
    (   var(Reference) -> '$strip_module'(Qualified, Module, Head)
    ;   '$referent'(Reference, Module, Head, _)
    ),
    must_be(callable, Head),
    functor(Head, Name, Arity), functor(General, Name, Arity),
    findall(Each, clause(Module:General, _, Each), References),
    (   var(Reference) -> nth1(Index, References, Reference)
    ;   once(nth1(Index, References, Reference)),
        '$head_in_module'(Qualified, Asked, Given),
        ( ( Asked = Module ; nonvar(Given) ) -> Given = General ; Given = Module:General )
    ).

clause_property(Reference, Property) :-
    (   '$referent'(Reference, Module, Head, Body)
    ->  functor(Head, Name, Arity),
        (   nonvar(Property) -> once(property(Property, Module:Name/Arity, Body))
        ;   property(Property, Module:Name/Arity, Body)
        )
    ;   Property = erased
    ).

property(file(File), Key, _) :- '$defined_in'(Key, File).
property(source(File), Key, _) :- '$defined_in'(Key, File).
property(fact, _, Body) :- Body == true.
property(predicate(Key), Key, _).
property(module(Module), Module:_, _).

:- meta_predicate rule(:, ?), rule(:, ?, ?).
rule(Qualified, Rule) :- rule(Qualified, Rule, _).

rule(Qualified, Rule, Reference) :-
    '$strip_module'(Qualified, Module, Given),
    ( var(Reference) -> functor(Given, Name, Arity), functor(Head, Name, Arity) ; true ),
    clause(Module:Head, Body, Reference),
    '$referent'(Reference, Home, _, _), functor(Head, Name, Arity),
    (   '$single_sided'(Home:Name/Arity), Body = (Guard, Rest)
    ->  ( Guard == ! -> Rule = '=>'(Head, Rest) ; Rest = (!, Goal), Rule = '=>'((Head, Guard), Goal) )
    ;   Body == true -> Rule = Head
    ;   Rule = (Head :- Body)
    ).

:- meta_predicate copy_predicate_clauses(:, :), compile_predicates(:).
copy_predicate_clauses(From, To) :-
    once('$indicator'(From, Source:Old/Arity)), once('$indicator'(To, Target:New/Count)),
    ( Count == Arity -> true ; domain_error(same_arity, To) ),
    length(Arguments, Arity), Head =.. [Old|Arguments], Copy =.. [New|Arguments],
    dynamic(Target:New/Arity),
    forall(clause(Source:Head, Body), assertz(Source:(Target:Copy :- Body))).

% Such predicates stay dynamic, and run as they did.
compile_predicates(Predicates) :- forall('$indicator'(Predicates, _), true).
