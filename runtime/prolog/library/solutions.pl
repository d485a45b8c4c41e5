% Enumerating, collecting and summing up the solutions of goals.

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
    term_variables(Bound, Old),
    term_variables(Old-Plain, All),
    append(Old, Free, All),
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

:- meta_predicate aggregate_all(?, 0, ?).
aggregate_all(Spec, Goal, Result) :-
    '$aggregate_template'(Spec, Template),
    (   ( Spec = count ; Spec = sum(_) )
    ->  '$total'(Template, Goal, Result)
    ;   findall(Template, Goal, Found), '$aggregate'(Spec, Found, Result)
    ).

% Adds up without keeping the solutions. The total of an outer call is put back however this one ends.
'$total'(Term, Goal, Total) :-
    ( nb_current('$total', Outer) -> true ; Outer = 0 ),
    nb_setval('$total', 0),
    catch(( call(Goal), nb_getval('$total', Before), After is Before + Term, nb_setval('$total', After), fail ; true ),
          Ball,
          ( nb_setval('$total', Outer), throw(Ball) )),
    nb_getval('$total', Sum),
    nb_setval('$total', Outer),
    Total = Sum.

:- meta_predicate aggregate_all(?, ?, 0, ?).
aggregate_all(Spec, Discriminator, Goal, Result) :-
    '$aggregate_template'(Spec, Template),
    findall(Discriminator-Template, Goal, Pairs),
    sort(Pairs, Sorted),
    pairs_values(Sorted, Found),
    '$aggregate'(Spec, Found, Result).

:- meta_predicate aggregate(?, ^, ?).
aggregate(Spec, Goal, Result) :-
    '$aggregate_template'(Spec, Template),
    bagof(Template, Goal, Found),
    '$aggregate'(Spec, Found, Result).

% What has to be kept of each solution. Any other compound term holds a specification in each argument.
'$aggregate_template'(Spec, Template) :-
    (   var(Spec) -> instantiation_error(Spec)
    ;   Spec == count -> Template = 1
    ;   '$aggregate_operand'(Spec, Operand) -> Template = Operand
    ;   compound(Spec) -> Spec =.. [_|Specs], maplist(system:'$aggregate_template', Specs, Template)
    ;   type_error(aggregate_template, Spec)
    ).

'$aggregate_operand'(sum(X), X).
'$aggregate_operand'(bag(X), X).
'$aggregate_operand'(set(X), X).
'$aggregate_operand'(max(X), X).
'$aggregate_operand'(min(X), X).
'$aggregate_operand'(max(X, Witness), X-Witness).
'$aggregate_operand'(min(X, Witness), X-Witness).

'$aggregate'(count, Found, Count) :- !, proper_length(Found, Count).
'$aggregate'(sum(_), Found, Sum) :- !, sum_list(Found, Sum).
'$aggregate'(bag(_), Found, Bag) :- !, Bag = Found.
'$aggregate'(set(_), Found, Set) :- !, sort(Found, Set).
'$aggregate'(max(_), Found, Max) :- !, '$zip'(Found, Found, Pairs), '$extreme'(Pairs, >, Max, _).
'$aggregate'(min(_), Found, Min) :- !, '$zip'(Found, Found, Pairs), '$extreme'(Pairs, <, Min, _).
'$aggregate'(max(_, _), Found, Result) :- !, '$extreme'(Found, >, Max, Witness), Result = max(Max, Witness).
'$aggregate'(min(_, _), Found, Result) :- !, '$extreme'(Found, <, Min, Witness), Result = min(Min, Witness).
'$aggregate'(Spec, Rows, Result) :-
    Spec =.. [Name|Specs],
    '$aggregate_columns'(Specs, Rows, Results),
    Result =.. [Name|Results].

'$aggregate_columns'([], _, []).
'$aggregate_columns'([Spec|Specs], Rows, [Result|Results]) :-
    '$first_column'(Rows, Column, Rests),
    '$aggregate'(Spec, Column, Result),
    '$aggregate_columns'(Specs, Rests, Results).

'$first_column'([], [], []).
'$first_column'([[X|Rest]|Rows], [X|Xs], [Rest|Rests]) :- '$first_column'(Rows, Xs, Rests).

% The first pair whose key is furthest in the direction of Sign. Keys are evaluated if they can be.
'$extreme'([Key-First|Pairs], Sign, Best, Witness) :-
    '$value_or_term'(Key, Value),
    '$extreme'(Pairs, Sign, Value, First, Best, Witness).

'$extreme'([], _, Best, Witness, Best, Witness).
'$extreme'([Key-Next|Pairs], Sign, Before, Kept, Best, Witness) :-
    '$value_or_term'(Key, Value),
    (   '$beats'(Sign, Value, Before)
    ->  '$extreme'(Pairs, Sign, Value, Next, Best, Witness)
    ;   '$extreme'(Pairs, Sign, Before, Kept, Best, Witness)
    ).

'$beats'(Sign, X, Y) :- ( number(X), number(Y) -> ( Sign == (>) -> X > Y ; X < Y ) ; compare(Sign, X, Y) ).

'$value_or_term'(Term, Value) :-
    ( number(Term) -> Value = Term ; catch(Value is Term, error(type_error(_, _), _), Value = Term) ).

:- meta_predicate call_nth(0, ?).
call_nth(Goal, Nth) :-
    ( var(Nth) -> true ; must_be(nonneg, Nth), Nth > 0 ),
    '$with_state'(Id, (call(Goal), '$next_count'(Id, Count))),
    ( var(Nth) -> Nth = Count ; Nth =:= Count, ! ).

:- meta_predicate limit(?, 0).
limit(Most, Goal) :- ( Most == infinite -> call(Goal) ; Most > 0, call_nth(Goal, Nth), ( Nth >= Most -> ! ; true ) ).

:- meta_predicate offset(?, 0).
offset(Skipped, Goal) :- call_nth(Goal, Nth), Nth > Skipped.

:- meta_predicate distinct(0), distinct(?, 0).
distinct(Goal) :- distinct(Goal, Goal).

distinct(Witness, Goal) :- '$with_state'(Id, (call(Goal), '$first_time'(Id, Witness))).

% Calls Goal with a number under which it can keep facts of '$state'/3 across backtracking.
'$with_state'(Id, Goal) :-
    flag('$state', Id, Id + 1),
    call_cleanup(Goal, retractall(system:'$state'(Id, _, _))).

:- dynamic('$state'/3).

'$next_count'(Id, Count) :-
    ( retract(system:'$state'(Id, count, Before)) -> Count is Before + 1 ; Count = 1 ),
    assertz(system:'$state'(Id, count, Count)).

'$first_time'(Id, Witness) :-
    copy_term(Witness, Numbered),
    numbervars(Numbered, 0, _),
    term_hash(Numbered, Hash),
    \+ ( '$state'(Id, Hash, Seen), Seen =@= Witness ),
    assertz(system:'$state'(Id, Hash, Witness)).

:- meta_predicate '|'(0, 0).
'|'(Either, Or) :- call((Either ; Or)).
