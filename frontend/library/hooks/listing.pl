% `listing` and `portray_clause` with SWI-Prolog's layout.
:- module(clause_layout, [listing/0, listing/1, portray_clause/1, portray_clause/2, portray_clause/3]).
:- use_module(library(more_terms)).

:- meta_predicate listing(:).

% The compiler adds source_names(Head, Body, Names) for each clause of a program that calls `listing`.
:- dynamic source_names/3.

listing :- forall(( '$own_predicate'(user:Name/Arity), \+ is_hook(Name/Arity) ), list_predicate(user, user:Name/Arity)).

is_hook(Indicator) :- memberchk(Indicator, [portray/1, message_hook/3, file_search_path/2]).

listing(Qualified) :-
    '$strip_module'(Qualified, Outer, Spec),
    (   is_list(Spec) -> forall(member(Each, Spec), listing(Outer:Each))
    ;   (   var(Spec) -> Inner = Spec
        ;   Spec = Inner/Arity -> true
        ;   Spec = Inner//Visible -> Arity is Visible + 2
        ;   compound(Spec) -> functor(Spec, Inner, Arity), Pattern = Spec
        ;   Inner = Spec
        ),
        '$strip_module'(Outer:Inner, Module, Name),
        findall(Home:Name/Arity, '$listed'(Module, Name, Arity, Home), Keys),
        (   Keys == [], nonvar(Name) -> throw(error(existence_error(procedure, Spec), _))
        ;   forall(member(Key, Keys), list_predicate(Module, Key, Pattern))
        )
    ).

list_predicate(Module, Key) :- list_predicate(Module, Key, _).

list_predicate(Module, Home:Name/Arity, Head) :-
    functor(Head, Name, Arity),
    ( Home == Module -> Prefix = [] ; Prefix = [Home] ),
    findall(Declaration, declaration(Home:Head, Prefix, Declaration), Declarations),
    forall(member(Kind-Subject, Declarations), ( format(':- ~w ', [Kind]), term(Subject, 999), stop )),
    ( Declarations == [] -> true ; nl ),
    current_output(Stream),
    forall(clause_of(Home:Head, Prefix, Clause, Names), portray_clause(Stream, Clause, [variable_names(Names)])),
    nl.

declaration(Module:Head, Prefix, Kind-Subject) :-
    functor(Head, Name, Arity),
    (   member(Kind, [(dynamic), (multifile)]), predicate_property(Module:Head, Kind), Plain = Name/Arity
    ;   Kind = (meta_predicate), predicate_property(Module:Head, meta_predicate(Plain))
    ),
    prefixed(Prefix, Plain, Subject).

prefixed([], Term, Term).
prefixed([Module], Term, Module:Term).

clause_of(Module:Head, Prefix, Clause, Names) :-
    clause(Module:Head, Kept),
    (   \+ ground(Head-Kept), functor(Head, Name, Arity), functor(Source, Name, Arity),
        source_names(Source, Written, Names), Source-Written =@= Head-Kept
    ->  Source-Written = Head-Kept
    ;   Names = []
    ),
    flat(Kept, Body),
    prefixed(Prefix, Head, Shown),
    (   predicate_property(Module:Head, ssu), guarded(Body, Guard, Rest)
    ->  ( Guard == true -> Clause = '=>'(Shown, Rest) ; Clause = '=>'((Shown, Guard), Rest) )
    ;   Clause = (Shown :- Body)
    ).

% SWI-Prolog does not keep how conjunctions were nested.
flat(Body, Flat) :-
    (   subsumes_term(((_, _), _), Body) -> Body = ((A, B), C), flat((A, B, C), Flat)
    ;   subsumes_term(_:(_, _), Body) -> Body = Module:(A, B), flat((Module:A, Module:B), Flat)
    ;   subsumes_term((_:(_, _), _), Body) -> Body = (First, C), flat(First, Both), flat((Both, C), Flat)
    ;   nonvar(Body), ( Body = (_, _) ; branching(Body, _, _, _) )
    ->  Body =.. [Mark, A, B], flat(A, Left), flat(B, Right), Flat =.. [Mark, Left, Right]
    ;   Flat = Body
    ).

% A rule is kept as `Guard, !, Body`.
guarded(Body, Guard, Rest) :-
    (   Body == ! -> Guard = true, Rest = true
    ;   Body = (First, Others),
        (   First == ! -> Guard = true, Rest = Others
        ;   guarded(Others, More, Rest), ( More == true -> Guard = First ; Guard = (First, More) )
        )
    ).

portray_clause(Clause) :- current_output(Stream), portray_clause(Stream, Clause, []).

portray_clause(Stream, Clause) :- portray_clause(Stream, Clause, []).

portray_clause(Stream, Term, Options) :-
    must_be(list, Options),
    ( memberchk(indent(Indent), Options) -> true ; Indent = 0 ),
    \+ \+ ( ( memberchk(variable_names(Names), Options) -> true ; Names = [] ),
            copy_term_nat(Term-Names, Clause-Named),
            maplist(give_name, Named),
            numbervars(Clause, 0, _, [singletons(true)]),
            tab(Stream, Indent),
            (   acyclic_term(Clause) -> with_output_to(Stream, clause_text(Clause, Indent))
            ;   with_output_to(Stream, ( term(Clause, 1200), stop ))
            )
          ).

give_name(Name = Variable) :- ( var(Variable) -> Variable = '$VAR'(Name) ; true ).

clause_text(Clause, Indent) :-
    (   Clause = (Head :- true) -> term(Head, 1200)
    ;   rule_parts(Clause, Head, Neck, Body)
    ->  term(Head, 1199), format(' ~w', [Neck]), Inner is Indent + 4, new_line(Inner), body(Body, 1000, Inner)
    ;   Clause = (:- module(Name, [First|Rest]))
    ->  write(':- module('), term(Name, 999), write(','), Column is Indent + 10, new_line(Column),
        list(First, Rest, Column), write(')')
    ;   ( Clause = (:- Body) -> write(':- ') ; Clause = (?- Body) -> write('?- ') )
    ->  Inner is Indent + 3, body(Body, 1000, Inner)
    ;   is_control(Clause) -> body(Clause, 1000, Indent)
    ;   term(Clause, 1200)
    ),
    stop.

rule_parts((Head :- Body), Head, (:-), Body).
rule_parts((Head --> Body), Head, (-->), Body).
rule_parts('=>'(Head, Body), Head, '=>', Body).

stop :- write_term('', [fullstop(true), nl(true), partial(true)]).

is_control((_, _)).
is_control(\+ _).
is_control({_}).
is_control(Goal) :- branching(Goal, _, _, _).

branching((Left ; Right), (;), Left, Right).
branching((Left -> Right), (->), Left, Right).
branching((Left *-> Right), (*->), Left, Right).

new_line(Column) :- nl, tab(Column).

% Writes a body that starts at Column. A conjunction gets parentheses if Priority is below 1000.
body(Body, Priority, Column) :-
    Inner is Column + 2,
    (   Body = (First, Rest)
    ->  (   Priority < 1000 -> write('( '), body(Body, 1000, Inner), new_line(Column), write(')')
        ;   body(First, 999, Column), write(','), new_line(Column), body(Rest, 1000, Column)
        )
    ;   branching(Body, _, _, _) -> write('(   '), branches(Body, 1100, Column), new_line(Column), write(')')
    ;   Body = (\+ Goal) -> write('\\+ '), Deeper is Column + 3, body(Goal, 900, Deeper)
    ;   Body = {Goal} -> write('{ '), body(Goal, 1000, Inner), new_line(Column), write('}')
    ;   meta_modes(Body, Modes), Body =.. [Name|Arguments], has_control(Modes, Arguments)
    ->  arguments(Name, Modes, Arguments, Column)
    ;   wrapped(Body, Column, Priority)
    ).

% A construct of a priority above Loosest has parentheses of its own.
branches(Body, Loosest, Column) :-
    Inner is Column + 4,
    (   branching(Body, Mark, Left, Right), ( Mark == (;) -> Priority = 1100 ; Priority = 1050 ), Priority =< Loosest
    ->  Tighter is Priority - 1, branches(Left, Tighter, Column),
        new_line(Column), write(Mark), atom_length(Mark, Length), tab(4 - Length),
        branches(Right, Priority, Column)
    ;   body(Body, 1000, Inner)
    ).

meta_modes(Goal, Modes) :-
    compound(Goal),
    (   Goal = _:Inner -> nonvar(Inner), Modes = [?, 0]
    ;   compound_name_arity(Goal, Name, Arity), Arity > 0, functor(Head, Name, Arity),
        (   Name == call -> Head =.. [_, 0|_]
        ;   calls(Head) -> true
        ;   current_predicate(user:Name/Arity), predicate_property(user:Head, meta_predicate(Head))
        ),
        Head =.. [_|Modes]
    ).

calls(once(0)).
calls(ignore(0)).
calls(not(0)).
calls(time(0)).
calls(assertion(0)).
calls(initialization(0)).
calls(initialization(0, ?)).
calls(forall(0, 0)).
calls(foreach(0, 0)).
calls(findall(?, 0, ?)).
calls(findall(?, 0, ?, ?)).
calls(bagof(?, 0, ?)).
calls(setof(?, 0, ?)).
calls(aggregate_all(?, 0, ?)).
calls(catch(0, ?, 0)).
calls(call_cleanup(0, 0)).
calls(setup_call_cleanup(0, 0, 0)).
calls(with_output_to(?, 0)).
calls(freeze(?, 0)).
calls(when(?, 0)).
calls(limit(?, 0)).
calls(distinct(?, 0)).

has_control([Mode|Modes], [Argument|Arguments]) :-
    (   Mode == 0, ( Argument = (_, _) ; branching(Argument, _, _, _) ) -> true
    ;   has_control(Modes, Arguments)
    ).

% Each argument has a line of its own.
arguments(Name, Modes, [First|Others], Column) :-
    format(atom(Opening), '~q(', [Name]), write(Opening), atom_length(Opening, Length),
    Inner is Column + Length,
    Modes = [Mode|Later], argument(Mode, First, Inner),
    maplist(next_argument(Inner), Later, Others),
    write(')').

next_argument(Column, Mode, Argument) :- write(','), new_line(Column), argument(Mode, Argument, Column).

argument(Mode, Argument, Column) :- ( Mode == 0 -> body(Argument, 999, Column) ; wrapped(Argument, Column, 999) ).

% A term that would pass the margin is broken up, unless an operator heads it.
wrapped(Term, Column, Priority) :-
    Inner is Column + 2,
    (   ( \+ compound(Term) ; Term = '$VAR'(_) ; is_operation(Term) ; fits(Term, Column) ) -> term(Term, Priority)
    ;   Term = [First|Rest] -> list(First, Rest, Column)
    ;   Term = {Goal} -> write('{ '), body(Goal, 1000, Inner), new_line(Column), write('}')
    ;   compound_name_arguments(Term, Name, Arguments), same_length(Arguments, Modes), Arguments \== []
    ->  arguments(Name, Modes, Arguments, Column)
    ;   term(Term, Priority)
    ).

list(First, Rest, Column) :- write('[ '), Inner is Column + 2, wrapped(First, Inner, 999), elements(Rest, Column).

elements(Tail, Column) :-
    Inner is Column + 2,
    (   Tail == [] -> new_line(Column), write(']')
    ;   Tail = [Next|Rest] -> write(','), new_line(Inner), wrapped(Next, Inner, 999), elements(Rest, Column)
    ;   new_line(Column), write('| '), wrapped(Tail, Inner, 999), elements([], Column)
    ).

is_operation(Term) :-
    compound_name_arity(Term, Name, Arity), atom(Name),
    current_op(_, Type, Name), atom_length(Type, Length), Length =:= Arity + 1.

% SWI-Prolog measures a term without blanks or quotes, and each variable as its '$VAR' term.
fits(Term, Column) :-
    format(atom(Text), '~W', [Term, []]), atom_length(Text, Length), Column + Length =< 78.

term(Term, Priority) :-
    Options = [portray(true), numbervars(true), quoted(true), spacing(next_argument), priority(Priority)],
    user:write_term(Term, Options).
