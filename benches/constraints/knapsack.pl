% Optimisation over sums of 0 and 1: the best choice of 26 items under two limits.

:- include('_clpfd').

main :-
    variables(26, 0, 1, Left),
    maplist(leaves_half(Left), [1, 2]),
    noise(3, 26, 90, Values), weighted(Values, Left, Sum), Lost #= Sum,
    minimise(Left, Lost), show(Lost).

leaves_half(Left, Seed) :-
    noise(Seed, 26, 50, Weights), total(Weights, All), Half is All // 2,
    weighted(Weights, Left, Sum), Sum #>= Half.
