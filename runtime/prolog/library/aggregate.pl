% Counts, sums and extremes over the solutions of a goal.

:- meta_predicate aggregate_all(?, 0, ?).
aggregate_all(Spec, Goal, Result) :-
    (   Spec == count -> '$total'(1, Goal, Result)
    ;   nonvar(Spec), Spec = sum(Term) -> '$total'(Term, Goal, Result)
    ;   '$aggregate_template'(Spec, Template), findall(Template, Goal, Found), '$aggregate'(Spec, Found, Result)
    ).

% Adds up without keeping the solutions.
'$total'(Term, Goal, Total) :-
    '$bag_open'(Bag),
    ( '$bag_add'(Bag, 0), call(Goal), '$bag_sum'(Bag, Term), fail ; '$bag_close'(Bag, [Total], []) ).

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

:- meta_predicate aggregate(?, ?, ^, ?).
aggregate(Spec, Discriminator, Goal, Result) :-
    '$aggregate_template'(Spec, Template),
    setof(Discriminator-Template, Goal, Pairs),
    pairs_values(Pairs, Found),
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
