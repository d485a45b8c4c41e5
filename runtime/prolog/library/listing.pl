% Clauses laid out for people to read.

listing :- listing(_/_).

:- meta_predicate listing(:).
listing(Qualified) :-
    '$strip_module'(Qualified, Outer, Spec),
    (   is_list(Spec)
    ->  forall(system:member(Each, Spec), system:listing(Outer:Each))
    ;   ( Spec = Inner/Arity -> true ; Spec = Inner//Visible -> Arity is Visible + 2 ; Inner = Spec ),
        '$strip_module'(Outer:Inner, Module, Name),
        findall(Home:Name/Arity, '$listed'(Module, Name, Arity, Home), Keys),
        forall(system:member(Key, Keys), '$list_predicate'(Key))
    ).

% A predicate that is asked for by name may also be one that the module imports or inherits.
'$listed'(Module, Name, Arity, Home) :-
    (   var(Name) -> '$own_predicate'(Module:Name/Arity), Home = Module
    ;   atom(Name), current_predicate(Module:Name/Arity),
        functor(Head, Name, Arity), '$predicate'(Module:Head, Home, _, _)
    ).

% A '$VAR' term in a clause is data, and is listed so that it reads back.
'$list_predicate'(Module:Name/Arity) :-
    functor(Head, Name, Arity),
    current_output(Stream),
    (   '$predicate'(Module:Head, _, (dynamic), _)
    ->  format(':- dynamic ~q.~n~n', [Name/Arity]),
        forall(clause(Module:Head, Body), '$portray'((Head :- Body), out(Stream, false))),
        nl
    ;   format('% ~q is static, so its clauses cannot be listed.~n~n', [Name/Arity])
    ).

portray_clause(Clause) :- current_output(Stream), portray_clause(Stream, Clause).

portray_clause(Stream, Clause) :- '$portray'(Clause, out(Stream, true)).

% Out is out(Stream, Numbervars).
'$portray'(Clause, Out) :- \+ \+ ( '$name_variables'(Clause), '$portray_clause'(Clause, Out) ).

% A variable that occurs once is written `_`, and the others `A`, `B` and so on, past any that '$VAR' terms take.
'$name_variables'(Term) :-
    '$occurrences'(Term, All, []),
    msort(All, Sorted),
    clumped(Sorted, Counts),
    foldl(system:'$name_singleton', Counts, [], Descending),
    reverse(Descending, Taken),
    term_variables(Term, Variables),
    '$name_in_order'(Variables, 0, Taken).

'$name_singleton'(Item-Count, Taken, More) :-
    (   nonvar(Item) -> More = [Item|Taken]
    ;   More = Taken, ( Count =:= 1 -> Item = '$VARNAME'('_') ; true )
    ).

'$name_in_order'([], _, _).
'$name_in_order'([Variable|Variables], Number, Taken) :-
    Next is Number + 1,
    (   Taken = [Number|Later] -> '$name_in_order'([Variable|Variables], Next, Later)
    ;   format(atom(Name), '~w', ['$VAR'(Number)]), Variable = '$VARNAME'(Name),
        '$name_in_order'(Variables, Next, Taken)
    ).

% Each occurrence of a variable, and the number of each '$VAR' term.
'$occurrences'(Term, Items, Rest) :-
    (   var(Term) -> Items = [Term|Rest]
    ;   Term = '$VAR'(Number), integer(Number), Number >= 0 -> Items = [Number|Rest]
    ;   Term =.. [_|Arguments], foldl(system:'$occurrences', Arguments, Items, Rest)
    ).

% Whatever is written last writes the full stop, since only it knows whether a blank must come first.
'$portray_clause'(Clause, Out) :-
    End = [fullstop(true), nl(true)],
    (   Clause = (Head :- true) -> '$portray_term'(Head, 1199, End, Out)
    ;   Clause = (Head :- Body)
    ->  '$portray_term'(Head, 1199, [], Out), '$portray_text'(' :-', Out), '$new_line'(4, Out),
        '$portray_body'(Body, 999, 4, End, Out)
    ;   Clause = (:- Body) -> '$portray_text'(':- ', Out), '$portray_body'(Body, 999, 3, End, Out)
    ;   '$portray_term'(Clause, 1199, End, Out)
    ).

'$portray_body'(Body, Priority, Column, End, Out) :-
    (   Body = (First, Rest)
    ->  '$portray_body'(First, 999, Column, [], Out), '$portray_text'(',', Out), '$new_line'(Column, Out),
        '$portray_body'(Rest, 999, Column, End, Out)
    ;   '$branching'(Body, _, _, _)
    ->  '$portray_text'('(   ', Out), '$portray_branches'(Body, (;), Column, Out), '$portray_close'(Column, End, Out)
    ;   Body = (\+ Goal)
    ->  '$portray_text'('\\+ ', Out), Inner is Column + 3,
        (   Goal = (_, _)
        ->  '$portray_text'('( ', Out), Deeper is Inner + 2, '$portray_body'(Goal, 999, Deeper, [], Out),
            '$portray_close'(Inner, End, Out)
        ;   '$portray_body'(Goal, 900, Inner, End, Out)
        )
    ;   '$portray_term'(Body, Priority, End, Out)
    ).

% Loosest is `;` where a disjunction needs no parentheses of its own, and `->` where only an if-then needs none.
'$portray_branches'(Body, Loosest, Column, Out) :-
    Inner is Column + 4,
    (   '$branching'(Body, Mark, Left, Right), ( Mark \== (;) ; Loosest == (;) )
    ->  ( Mark == (;) -> '$portray_branches'(Left, (->), Column, Out) ; '$portray_body'(Left, 999, Inner, [], Out) ),
        '$new_line'(Column, Out),
        atom_length(Mark, Length), Gap is 4 - Length,
        Out = out(Stream, _), write(Stream, Mark), tab(Stream, Gap),
        '$portray_branches'(Right, Mark, Column, Out)
    ;   '$portray_body'(Body, 999, Inner, [], Out)
    ).

'$branching'((Left ; Right), (;), Left, Right).
'$branching'((Left -> Right), (->), Left, Right).
'$branching'((Left *-> Right), (*->), Left, Right).

'$new_line'(Column, out(Stream, _)) :- nl(Stream), tab(Stream, Column).

'$portray_close'(Column, End, Out) :- '$new_line'(Column, Out), Out = out(Stream, _), write_term(Stream, ')', End).

'$portray_text'(Text, out(Stream, _)) :- write(Stream, Text).

'$portray_term'(Term, Priority, End, out(Stream, Numbervars)) :-
    '$write_operand'(Stream, Term, Priority, [numbervars(Numbervars), namevars(true)|End]).

% Writes a term that stands beside an operator, so that it reads back there.
'$write_operand'(Stream, Term, Priority, Options) :-
    (   atom(Term), current_op(_, _, Term)
    ->  write(Stream, '('), writeq(Stream, Term), write_term(Stream, ')', Options)
    ;   write_term(Stream, Term, [quoted(true), spacing(next_argument), priority(Priority)|Options])
    ).
