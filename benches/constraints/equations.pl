% Long sums: the solutions of three equations in twelve unknowns.

:- include('_clpfd').

main :- variables(12, 0, 4, Unknowns), maplist(equation(Unknowns), [1, 2, 3]), show_count(search(Unknowns)).

equation(Unknowns, Seed) :-
    noise(Seed, 12, 40, Weights),
    total(Weights, Sum), Value is 2 * Sum,
    weighted(Weights, Unknowns, Left), Left #= Value.
