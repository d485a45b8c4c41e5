% Goals that wait for variables to be bound, and the goals that say what a variable waits for.

:- meta_predicate freeze(?, 0).
freeze(Variable, Goal) :- ( var(Variable) -> '$freeze'(Variable, Goal) ; call(Goal) ).

:- meta_predicate when(?, 0).
when(Condition, Goal) :-
    ( cyclic_term(Condition), '$when_is_endless'(Condition) -> type_error(expression, Condition) ; true ),
    '$when_prepared'(Condition, Prepared),
    '$when'(Prepared, Goal).

'$when_is_endless'(Condition) :- '$when_is_endless'(Condition, []).

'$when_is_endless'(Condition, Outer) :-
    nonvar(Condition),
    ( Condition = (Left, Right) -> true ; Condition = (Left ; Right) ),
    (   member(Other, Outer), same_term(Other, Condition) -> true
    ;   '$when_is_endless'(Left, [Condition|Outer]) -> true
    ;   '$when_is_endless'(Right, [Condition|Outer])
    ).

% A condition on a large term keeps a list of the parts that are left to look at, so that each is looked at once.
'$when_prepared'(Condition, Prepared) :-
    (   var(Condition) -> instantiation_error(Condition)
    ;   Condition = nonvar(_) -> Prepared = Condition
    ;   Condition = ground(Term) -> Prepared = ground(Term, [Term])
    ;   Condition = ?=(_, _) -> Prepared = Condition
    ;   Condition = (Left, Right) -> '$when_prepared'(Left, A), '$when_prepared'(Right, B), Prepared = (A, B)
    ;   Condition = (Left ; Right)
    ->  '$when_prepared'(Left, A),
        ( '$when_rest'(A, Rest, _, _), Rest == true -> Prepared = A ; '$when_prepared'(Right, B), Prepared = (A ; B) )
    ;   domain_error(when_condition, Condition)
    ).

% The attribute is a list of when(Done, Variables, Condition, Goal), newest first. The first of the variables to be
% bound binds Done.
'$when'(Condition, Goal) :-
    '$when_rest'(Condition, Rest, Variables, []),
    ( Rest == true -> call(Goal) ; '$when_watch'(Variables, when(_, Variables, Rest, Goal)) ).

% Rest is what does not hold yet. It cannot come to hold unless one of the variables is bound.
'$when_rest'(nonvar(Term), Rest, Variables, Tail) :-
    ( var(Term) -> Rest = nonvar(Term), Variables = [Term|Tail] ; Rest = true, Variables = Tail ).
'$when_rest'(ground(Term, Parts), Rest, Variables, Tail) :-
    (   Parts = [Part|Later]
    ->  (   var(Part) -> Rest = ground(Term, Parts), Variables = [Part|Tail]
        ;   term_variables(Part, Left, Later), '$when_rest'(ground(Term, Left), Rest, Variables, Tail)
        )
    ;   Rest = true, Variables = Tail
    ).
'$when_rest'(?=(X, Y), Rest, Variables, Tail) :-
    (   unifiable(X, Y, Unifier), Unifier \== [] -> Rest = ?=(X, Y), '$when_sides'(Unifier, Variables, Tail)
    ;   Rest = true, Variables = Tail
    ).
'$when_rest'((Left, Right), Rest, Variables, Tail) :-
    '$when_rest'(Left, First, Own, Tail),
    ( First == true -> '$when_rest'(Right, Rest, Variables, Tail) ; Rest = (First, Right), Variables = Own ).
'$when_rest'((Left ; Right), Rest, Variables, Tail) :-
    '$when_rest'(Left, First, Own, Others),
    '$when_rest'(Right, Second, Others, Tail),
    ( First \== true, Second \== true -> Rest = (First ; Second), Variables = Own ; Rest = true, Variables = Tail ).

'$when_sides'([], Tail, Tail).
'$when_sides'([X = Y|Unifier], [X|Variables], Tail) :-
    ( var(Y) -> Variables = [Y|Others] ; Variables = Others ),
    '$when_sides'(Unifier, Others, Tail).

'$when_watch'([], _).
'$when_watch'([Variable|Variables], Waiter) :-
    ( get_attr(Variable, when, Waiters) -> true ; Waiters = [] ),
    put_attr(Variable, when, [Waiter|Waiters]),
    '$when_watch'(Variables, Waiter).

'$when_woken'([], _).
'$when_woken'([when(Done, Variables, Condition, Goal)|Older], Value) :-
    '$when_woken'(Older, Value),
    ( var(Done) -> Done = true, '$when_unwatch'(Variables), '$when'(Condition, Goal) ; true ).

'$when_unwatch'([]).
'$when_unwatch'([Variable|Variables]) :-
    (   get_attr(Variable, when, [when(Done, _, _, _)|Older]), nonvar(Done)
    ->  ( Older == [] -> del_attr(Variable, when) ; put_attr(Variable, when, Older) ),
        '$when_unwatch'([Variable|Variables])
    ;   '$when_unwatch'(Variables)
    ).

'$when_goals'([], Tail, Tail).
'$when_goals'([when(Done, _, Condition, Goal)|Older], Goals, Tail) :-
    '$when_goals'(Older, Goals, Own),
    (   var(Done)
    ->  Done = true,
        '$when_shown'(Condition, Shown),
        ( nonvar(Goal), Goal = _:_ -> Own = [when(Shown, Goal)|Tail] ; Own = [when(Shown, user:Goal)|Tail] )
    ;   Own = Tail
    ).

'$when_shown'(Condition, Shown) :-
    (   Condition = ground(Term, _) -> Shown = ground(Term)
    ;   Condition = (Left, Right) -> Shown = (A, B), '$when_shown'(Left, A), '$when_shown'(Right, B)
    ;   Condition = (Left ; Right) -> Shown = (A ; B), '$when_shown'(Left, A), '$when_shown'(Right, B)
    ;   Shown = Condition
    ).

copy_term(Term, Copy, Goals) :-
    (   term_attvars(Term, []) -> Goals = [], copy_term(Term, Copy)
    ;   findall(Plain, ( '$residual_goals'(Term, Found), copy_term_nat(Term-Found, Plain) ), [Copy-Goals])
    ).

frozen(Term, Goal) :- '$residue'(Term, Goals), sort(Goals, Sorted), '$goal_of_list'(Sorted, Goal).

'$goal_of_list'([], true).
'$goal_of_list'([First|Others], Goal) :-
    ( Others == [] -> Goal = First ; Goal = (First, Rest), '$goal_of_list'(Others, Rest) ).

% The goals of copy_term/3, but on the term's own variables.
'$residue'(Term, Goals) :-
    (   term_attvars(Term, []) -> Goals = []
    ;   '$reach'(Term, Variables, _), copy_term(Variables, Copies, Found), '$rejoin'(Copies, Variables), Goals = Found
    ).

% Making the goals may have bound a variable, as a mark.
'$rejoin'([], []).
'$rejoin'([Copy|Copies], [Variable|Variables]) :-
    ( var(Copy), \+ attvar(Copy) -> Copy = Variable ; true ),
    '$rejoin'(Copies, Variables).

% It marks what it has given, so its work must be undone.
'$residual_goals'(Term, Goals) :-
    '$reach'(Term, _, Attributed),
    keysort(Attributed, Sorted),
    '$variables_goals'(Sorted, Goals).

'$variables_goals'([], []).
'$variables_goals'([Variable-Constraints|Others], Goals) :-
    append(Constraints, Own, Goals),
    ( get_attrs(Variable, Attributes) -> '$attributes_goals'(Attributes, Variable, Own, Tail) ; Own = Tail ),
    '$variables_goals'(Others, Tail).

'$attributes_goals'([], _, Tail, Tail).
'$attributes_goals'(att(Module, Value, More), Variable, Goals, Tail) :-
    (   nonvar(Variable) -> Goals = Rest
    ;   Module == freeze -> '$frozen_goals'(Value, Variable, Goals, Rest)
    ;   Module == dif, \+ '$has_own_hook'(dif) -> '$dif_goals'(Value, Own), append(Own, Rest, Goals)
    ;   Module == when, \+ '$has_own_hook'(when) -> '$when_goals'(Value, Goals, Rest)
    ;   '$attribute_goals'(Module, Variable, Own) -> append(Own, Rest, Goals)
    ;   Goals = [put_attr(Variable, Module, Value)|Rest]
    ),
    '$attributes_goals'(More, Variable, Rest, Tail).

'$frozen_goals'(Frozen, Variable, Goals, Tail) :-
    (   Frozen = '$and'(Earlier, Later)
    ->  '$frozen_goals'(Earlier, Variable, Goals, Rest), '$frozen_goals'(Later, Variable, Rest, Tail)
    ;   Goals = [freeze(Variable, Frozen)|Tail]
    ).

:- meta_predicate call_residue_vars(0, ?).
call_residue_vars(Goal, Variables) :-
    '$watch_attributes'(Outer),
    call(Goal),
    b_getval('$touched', Touched),
    ( Outer == none -> All = none ; append(Touched, Outer, All) ),
    b_setval('$touched', All),
    reverse(Touched, InOrder),
    include(system:attvar, InOrder, Attributed),
    term_variables(Attributed, Variables).

% The rest of memberchk/2, from an element that woken goals may yet refuse.
'$memberchk_waking'(Element, List) :- member(Element, List), !.
