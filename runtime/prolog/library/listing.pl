% Clauses laid out for people to read.

listing :- listing(_/_).

:- meta_predicate listing(:).
listing(Qualified) :-
    '$strip_module'(Qualified, Outer, Spec),
    (   is_list(Spec)
    ->  forall(system:member(Each, Spec), system:listing(Outer:Each))
    ;   ( Spec = Inner/Arity -> true ; Spec = Inner//Visible -> Arity is Visible + 2 ; Inner = Spec ),
        '$strip_module'(Outer:Inner, Module, Name),
        '$predicates'(All),
        forall(system:member(Module:Name/Arity, All), '$list_predicate'(Module, Name, Arity))
    ).

'$list_predicate'(Module, Name, Arity) :-
    functor(Head, Name, Arity),
    (   sub_atom(Name, 0, _, _, $) -> true
    ;   '$predicate'(Module:Head, _, (dynamic), _)
    ->  format(':- dynamic ~q.~n~n', [Name/Arity]),
        forall(clause(Module:Head, Body), system:portray_clause((Head :- Body))),
        nl
    ;   format('% ~q is static, so its clauses cannot be listed.~n~n', [Name/Arity])
    ).

portray_clause(Clause) :- current_output(Stream), portray_clause(Stream, Clause).

portray_clause(Stream, Clause) :-
    \+ \+ ( '$name_variables'(Clause), '$portray_clause'(Clause, Stream) ).

% A variable that occurs once is written `_`, and the others `A`, `B` and so on.
'$name_variables'(Term) :-
    '$occurrences'(Term, All, []),
    msort(All, Sorted),
    clumped(Sorted, Counts),
    maplist(system:'$name_singleton', Counts),
    numbervars(Term, 0, _).

'$name_singleton'(Variable-Count) :- ( Count =:= 1 -> Variable = '$VAR'('_') ; true ).

'$occurrences'(Term, Variables, Rest) :-
    (   var(Term) -> Variables = [Term|Rest]
    ;   Term =.. [_|Arguments], foldl(system:'$occurrences', Arguments, Variables, Rest)
    ).

'$portray_clause'(Clause, Stream) :-
    (   Clause = (Head :- true) -> '$portray_term'(Head, 1199, Stream)
    ;   Clause = (Head :- Body)
    ->  '$portray_term'(Head, 1199, Stream), write(Stream, ' :-'), '$new_line'(4, Stream),
        '$portray_body'(Body, 4, Stream)
    ;   Clause = (:- Body) -> write(Stream, ':- '), '$portray_body'(Body, 3, Stream)
    ;   '$portray_term'(Clause, 1199, Stream)
    ),
    write(Stream, '.\n').

'$portray_body'(Body, Column, Stream) :-
    (   Body = (First, Rest)
    ->  '$portray_body'(First, Column, Stream), write(Stream, ','), '$new_line'(Column, Stream),
        '$portray_body'(Rest, Column, Stream)
    ;   '$branching'(Body, _, _, _)
    ->  write(Stream, '(   '), '$portray_branches'(Body, (;), Column, Stream), '$new_line'(Column, Stream),
        write(Stream, ')')
    ;   Body = (\+ Goal)
    ->  write(Stream, '\\+ '), Inner is Column + 3,
        (   Goal = (_, _)
        ->  write(Stream, '( '), Deeper is Inner + 2, '$portray_body'(Goal, Deeper, Stream),
            '$new_line'(Inner, Stream), write(Stream, ')')
        ;   '$portray_body'(Goal, Inner, Stream)
        )
    ;   '$portray_term'(Body, 999, Stream)
    ).

% Loosest is `;` where a disjunction needs no parentheses of its own, and `->` where only an if-then needs none.
'$portray_branches'(Body, Loosest, Column, Stream) :-
    Inner is Column + 4,
    (   '$branching'(Body, Mark, Left, Right), ( Mark \== (;) ; Loosest == (;) )
    ->  ( Mark == (;) -> '$portray_branches'(Left, (->), Column, Stream) ; '$portray_body'(Left, Inner, Stream) ),
        '$new_line'(Column, Stream),
        atom_length(Mark, Length), Gap is 4 - Length,
        write(Stream, Mark), tab(Stream, Gap),
        '$portray_branches'(Right, Mark, Column, Stream)
    ;   '$portray_body'(Body, Inner, Stream)
    ).

'$branching'((Left ; Right), (;), Left, Right).
'$branching'((Left -> Right), (->), Left, Right).
'$branching'((Left *-> Right), (*->), Left, Right).

'$new_line'(Column, Stream) :- nl(Stream), tab(Stream, Column).

'$portray_term'(Term, Priority, Stream) :-
    '$blanks'(Blank, Term, Plain),
    Options = [quoted(true), numbervars(true), spacing(next_argument), variable_names(['_' = Blank])],
    write_term(Stream, Plain, [priority(Priority)|Options]).

% Puts one variable in the place of every singleton.
'$blanks'(Blank, Term, Plain) :-
    (   Term == '$VAR'('_') -> Plain = Blank
    ;   Term =.. [Name|Arguments], maplist(system:'$blanks'(Blank), Arguments, Plains), Plain =.. [Name|Plains]
    ).
