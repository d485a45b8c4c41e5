% What tabled programs call.

% The runtime refuses a negation of a table that is not complete, so this needs no more than \+ does.
:- meta_predicate tnot(0).
tnot(Goal) :- '$must_be_tabled'(Goal), \+ Goal.

'$must_be_tabled'(Goal) :-
    (   '$is_tabled'(Goal) -> true
    ;   '$strip_module'(Goal, _, Head), functor(Head, Name, Arity),
        throw(error(permission_error(tnot, non_tabled_procedure, Name/Arity), context(tnot/1, _)))
    ).

abolish_all_tables :-
    (   '$table_forget' -> true
    ;   throw(error(permission_error(abolish, incomplete_table, all), context(abolish_all_tables/0, _)))
    ).

:- meta_predicate abolish_table_subgoals(:).
abolish_table_subgoals(Goal) :-
    (   '$table_forget'(Goal) -> true
    ;   throw(error(permission_error(abolish, incomplete_table, Goal), context(abolish_table_subgoals/1, _)))
    ).

% The order of the modes min and max. Unlike the standard order, it compares an integer with a float by value.
'$table_precedes'(X, Y) :-
    (   number(X), number(Y) -> ( X < Y -> true ; X =:= Y, X @< Y )
    ;   compound(X), compound(Y), functor(X, Name, Arity), functor(Y, Name, Arity) -> '$table_precedes'(1, X, Y)
    ;   X @< Y
    ).

'$table_precedes'(Index, X, Y) :-
    arg(Index, X, A), arg(Index, Y, B),
    (   functor(X, _, Index) -> '$table_precedes'(A, B)
    ;   A == B -> Next is Index + 1, '$table_precedes'(Next, X, Y)
    ;   '$table_precedes'(A, B)
    ).
