% Enumerating and collecting the solutions of goals.

% The runtime has between/3 built in. These clauses are for the compiler, which can specialise them.
between(Low, High, X) :-
    (   integer(Low), integer(High)
    ->  (   var(X) -> Low =< High, '$between'(Low, High, X)
        ;   integer(X) -> X >= Low, X =< High
        ;   type_error(integer, X)
        )
    ;   '$between_unbounded'(Low, High, X)
    ).

'$between'(Low, High, X) :- ( Low =:= High -> X = Low ; ( X = Low ; Next is Low + 1, '$between'(Next, High, X) ) ).

'$between_unbounded'(Low, High, X) :-
    must_be(integer, Low),
    ( ( High == inf ; High == infinite ) -> true ; must_be(integer, High) ),
    ( var(X) -> '$count_from'(Low, X) ; must_be(integer, X), X >= Low ).

'$count_from'(X, X).
'$count_from'(Low, X) :- Next is Low + 1, '$count_from'(Next, X).

:- meta_predicate bagof(?, ^, ?).
bagof(Template, Goal, Bag) :-
    '$must_be_list_or_partial'(Bag),
    '$unquantified'(Goal, Template, Plain, Bound),
    '$variables_except'(Plain, Bound, Free),
    (   Free == []
    ->  findall(Template, Plain, Found), Found \== []
    ;   findall(Free-Template, Plain, Pairs), '$bags'(Pairs, Bags), '$member_last'(Bags, Free-Found)
    ),
    Bag = Found.

:- meta_predicate setof(?, ^, ?).
setof(Template, Goal, Set) :- '$must_be_list_or_partial'(Set), bagof(Template, Goal, Bag), sort(Bag, Set).

% Takes the prefixes `Variables^` from a goal, and adds them to the term of bound variables.
'$unquantified'(Goal, Before, Plain, Bound) :-
    (   var(Goal) -> Plain = Goal, Bound = Before
    ;   Goal = Variables^Inner -> '$unquantified'(Inner, Variables-Before, Plain, Bound)
    ;   Goal = Module:Inner -> Plain = Module:Rest, '$unquantified'(Inner, Before, Rest, Bound)
    ;   Plain = Goal, Bound = Before
    ).

% Groups Witness-Template pairs whose witnesses are variants. Giving all witnesses the same variables, in order of
% appearance, makes variants identical.
'$bags'(Pairs, Bags) :- '$share_variables'(Pairs, _), keysort(Pairs, Sorted), group_pairs_by_key(Sorted, Bags).

'$share_variables'([], _).
'$share_variables'([Witness-_|Pairs], Shared) :-
    term_variables(Witness, Variables),
    append(Variables, _, Shared),
    '$share_variables'(Pairs, Shared).

% As member/2, but leaves no choice point at the last element.
'$member_last'([Y|Ys], X) :- ( Ys == [] -> X = Y ; ( X = Y ; '$member_last'(Ys, X) ) ).

:- meta_predicate foreach(0, 0).
foreach(Generator, Goal) :-
    term_variables(Generator, Own),
    findall(Own, Generator, Rows),
    maplist(system:'$call_instance'(Own-Goal), Rows).

'$call_instance'(Own-Goal, Row) :- '$rename'(Own, Own-Goal, Row-Instance), call(Instance).
