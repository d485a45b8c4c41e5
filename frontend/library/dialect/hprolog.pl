% library(dialect/hprolog): the predicates on lists of hProlog. Those ending in _eq compare with ==/2.
:- module(hprolog, [memberchk_eq/2, list_difference_eq/3, intersect_eq/3, substitute_eq/4, take/3, drop/3, split_at/4]).

memberchk_eq(X, [Y|Ys]) :- ( X == Y -> true ; memberchk_eq(X, Ys) ).

is_in(List, X) :- memberchk_eq(X, List).

list_difference_eq(List, Others, Rest) :- exclude(is_in(Others), List, Rest).

intersect_eq(List, Others, Shared) :- include(is_in(Others), List, Shared).

substitute_eq(Old, List, New, Changed) :- maplist(substituted(Old, New), List, Changed).

substituted(Old, New, X, Y) :- ( X == Old -> Y = New ; Y = X ).

take(Count, List, Front) :- split_at(Count, List, Front, _).

drop(Count, List, Back) :- split_at(Count, List, _, Back).

split_at(Count, List, Front, Back) :- length(Front, Count), append(Front, Back, List).
