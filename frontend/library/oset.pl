% library(oset): older names for ordered sets.
:- module(oset, [oset_is/1, oset_dunion/2, oset_union/3, oset_dint/2, oset_int/3, oset_diff/3, oset_addel/3,
                 oset_delel/3, oset_power/2]).
:- autoloaded.

oset_is(Set) :- is_ordset(Set).

oset_dunion(Sets, Union) :- ord_union(Sets, Union).

oset_union(A, B, Union) :- ord_union(A, B, Union).

oset_dint([Set|Sets], Shared) :- foldl(oset_int, Sets, Set, Shared).

oset_int(A, B, Shared) :- ord_intersection(A, B, Shared).

oset_diff(A, B, Rest) :- ord_subtract(A, B, Rest).

oset_addel(Set, Element, Larger) :- ord_add_element(Set, Element, Larger).

oset_delel(Set, Element, Smaller) :- ord_del_element(Set, Element, Smaller).

oset_power(Set, Subsets) :- subsets(Set, All), sort(All, Subsets).

subsets([], [[]]).
subsets([X|Xs], All) :- subsets(Xs, Without), maplist(with(X), Without, With), append(With, Without, All).

with(X, Xs, [X|Xs]).
