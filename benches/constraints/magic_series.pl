% Reified equalities: the series of 60 numbers, each of which says how often its index occurs.

:- include('_clpfd').

main :-
    variables(60, 0, 59, Series), numbered(Series, 0, Counts), maplist(occurs(Series), Counts),
    findall(Series, search(Series), Solutions), show(Solutions).

occurs(Series, Value-Count) :- maplist(is_value(Value), Series, Truths), total(Truths, Sum), Sum #= Count.

is_value(Value, Variable, Truth) :- truth(Variable #= Value, Truth).
