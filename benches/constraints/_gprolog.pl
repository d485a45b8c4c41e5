% `_clpfd.pl` for GNU Prolog, with the same searches.

domain(Variables, Low, High) :- fd_set_vector_max(511), fd_domain(Variables, Low, High).
different(Variables) :- fd_all_different(Variables).
entry(Index, Integers, Value) :- fd_element(Index, Integers, Value).
truth(Constraint, Truth) :- Constraint #<=> Truth.
search(Variables) :- fd_labeling(Variables).
search_smallest_first(Variables) :- fd_labeling(Variables, [variable_method(first_fail), reorder(false)]).
minimise(Variables, Cost) :- fd_minimize(fd_labeling(Variables), Cost).

:- include('_common').
