% What the models need of a solver, where systems name it differently. `_gprolog.pl` has the same for GNU Prolog.

:- use_module(library(clpfd)).

domain(Variables, Low, High) :- Variables ins Low..High.
different(Variables) :- all_different(Variables).
entry(Index, Integers, Value) :- element(Index, Integers, Value).
truth(Constraint, Truth) :- Constraint #<==> Truth.
search(Variables) :- label(Variables).
search_smallest_first(Variables) :- labeling([ff], Variables).
minimise(Variables, Cost) :- once(labeling([min(Cost)], Variables)).

:- include('_common').
