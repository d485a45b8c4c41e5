% Optimisation over sums of 0 and 1: the best choice of 31 items under two limits.

:- include('_clpfd').

main :-
    variables(31, 0, 1, Left),
    maplist(leaves_half(Left), [1, 2]),
    noise(3, 31, 90, Values), weighted(Values, Left, Sum), Lost #= Sum,
    minimise(Left, Lost), show(Lost).

leaves_half(Left, Seed) :-
    noise(Seed, 31, 50, Weights), total(Weights, All), Half is All // 2,
    weighted(Weights, Left, Sum), Sum #>= Half.
