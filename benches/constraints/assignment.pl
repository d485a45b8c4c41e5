% Optimisation over tables: the cheapest way to give 15 workers a job each.

:- include('_clpfd').

main :-
    variables(15, 1, 15, Jobs), different(Jobs),
    numbered(Jobs, 1, Workers), maplist(cost, Workers, Costs), total(Costs, Sum), Cost #= Sum,
    minimise(Jobs, Cost), show(Cost).

cost(Worker-Job, Cost) :- noise(Worker, 15, 99, Costs), entry(Job, Costs, Cost).
