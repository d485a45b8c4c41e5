% Counts, sums and extremes over the solutions of a goal.

% The goal may have `Variable^` prefixes, except for a lone count, sum or extreme. Where the compiler sees that there
% are none to take off, it calls '$aggregate_all', in which the goal is only called and need never be a term.
:- meta_predicate aggregate_all(?, ^, ?), '$aggregate_all'(?, 0, ?).
aggregate_all(Spec, Goal, Result) :-
    (   nonvar(Spec), ( Spec == count ; '$aggregate_operand'(Spec, _), Spec \= bag(_), Spec \= set(_) )
    ->  Plain = Goal
    ;   '$unquantified'(Goal, [], Plain, _)
    ),
    '$aggregate_all'(Spec, Plain, Result).

'$aggregate_all'(Spec, Goal, Result) :-
    (   Spec == count -> '$total'(1, Goal, Result)
    ;   nonvar(Spec), Spec = sum(Term) -> '$total'(Term, Goal, Result)
    ;   '$aggregate_template'(Spec, Template),
        (   '$needs_list'(Spec) -> findall(Template, Goal, Found), '$aggregate'(Spec, Found, Result)
        ;   '$tally_all'(Spec, Goal, Result)
        )
    ).

'$total'(Term, Goal, Total) :-
    '$bag_open'(Bag),
    (   call(Goal), '$tally_add'(Bag, Term), fail
    ;   ( '$tally'(Bag, Sum) -> true ; Sum = 0 ), '$bag_drop'(Bag), Total = Sum
    ).

'$needs_list'(Spec) :-
    (   '$aggregate_operand'(Spec, _) -> ( Spec = bag(_) ; Spec = set(_) )
    ;   Spec =.. [_|Specs], member(Part, Specs), '$needs_list'(Part)
    ).

% Keeps no solutions: each figure is the tally of a bag of its own, and is brought up to date as they come.
'$tally_all'(Spec, Goal, Result) :-
    '$bag_open'(First),
    '$open_tallies'(Spec, Tallies),
    (   call(Goal), '$update_tallies'(Tallies), fail
    ;   '$read_tallies'(Tallies, Found) -> '$bag_drop'(First), Result = Found
    ;   '$bag_drop'(First), fail
    ).

'$open_tallies'(count, sum(Bag, 1)) :- !, '$bag_open'(Bag).
'$open_tallies'(sum(X), sum(Bag, X)) :- !, '$bag_open'(Bag).
'$open_tallies'(max(X), best(Bag, >, X)) :- !, '$bag_open'(Bag).
'$open_tallies'(min(X), best(Bag, <, X)) :- !, '$bag_open'(Bag).
'$open_tallies'(max(X, W), best(Bag, >, X, Other, W, max)) :- !, '$bag_open'(Bag), '$bag_open'(Other).
'$open_tallies'(min(X, W), best(Bag, <, X, Other, W, min)) :- !, '$bag_open'(Bag), '$bag_open'(Other).
'$open_tallies'(Spec, each(Name, Tallies)) :- Spec =.. [Name|Specs], maplist(system:'$open_tallies', Specs, Tallies).

'$update_tallies'(sum(Bag, X)) :- '$tally_add'(Bag, X).
'$update_tallies'(best(Bag, Sign, X)) :- ( '$is_best'(Bag, Sign, float, X) -> true ; true ).
'$update_tallies'(best(Bag, Sign, X, Other, W, _)) :-
    ( '$is_best'(Bag, Sign, first, X) -> '$tally_set'(Other, W) ; true ).
'$update_tallies'(each(_, Tallies)) :- maplist(system:'$update_tallies', Tallies).

% A term is evaluated if it can be, and otherwise takes its place in the standard order.
'$is_best'(Bag, Sign, Ties, Term) :-
    ( number(Term) -> Value = Term ; catch(Value is Term, error(type_error(_, _), _), Value = Term) ),
    '$tally_best'(Bag, Sign, Ties, Value).

'$read_tallies'(sum(Bag, _), Sum) :- ( '$tally'(Bag, Sum) -> true ; Sum = 0 ).
'$read_tallies'(best(Bag, _, _), Best) :- '$tally'(Bag, Best).
'$read_tallies'(best(Bag, _, _, Other, _, Name), Result) :-
    '$tally'(Bag, Best), '$tally'(Other, W), Result =.. [Name, Best, W].
'$read_tallies'(each(Name, Tallies), Result) :-
    maplist(system:'$read_tallies', Tallies, Results), Result =.. [Name|Results].

:- meta_predicate aggregate_all(?, ?, ^, ?), '$aggregate_all'(?, ?, 0, ?).
aggregate_all(Spec, Discriminator, Goal, Result) :-
    '$unquantified'(Goal, [], Plain, _),
    '$aggregate_all'(Spec, Discriminator, Plain, Result).

'$aggregate_all'(Spec, Discriminator, Goal, Result) :-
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
    ;   domain_error(aggregate_template, Spec)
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
'$aggregate'(max(_), Found, Max) :- !, '$tally_all'(max(X), system:member(X, Found), Max).
'$aggregate'(min(_), Found, Min) :- !, '$tally_all'(min(X), system:member(X, Found), Min).
'$aggregate'(max(_, _), Found, Max) :- !, '$tally_all'(max(X, W), system:member(X-W, Found), Max).
'$aggregate'(min(_, _), Found, Min) :- !, '$tally_all'(min(X, W), system:member(X-W, Found), Min).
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
