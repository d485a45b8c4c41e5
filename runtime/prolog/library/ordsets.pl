% Sets as sorted lists without duplicates.

is_ordset(Term) :- is_list(Term), sort(Term, Sorted), Sorted == Term.

list_to_ord_set(List, Set) :- sort(List, Set).

ord_empty([]).

ord_seteq(Xs, Ys) :- Xs == Ys.

ord_memberchk(X, [Y|Ys]) :- ( X == Y -> true ; X @> Y, ord_memberchk(X, Ys) ).

ord_add_element([], X, [X]).
ord_add_element([Y|Ys], X, Set) :-
    compare(Sign, Y, X),
    (   Sign == (<) -> Set = [Y|Rest], ord_add_element(Ys, X, Rest)
    ;   Sign == (=) -> Set = [Y|Ys]
    ;   Set = [X, Y|Ys]
    ).

ord_insert(Set, X, Larger) :- ord_add_element(Set, X, Larger).

ord_del_element(Set, X, Smaller) :- ord_subtract(Set, [X], Smaller).

ord_selectchk(X, Set, Smaller) :- ord_memberchk(X, Set), ord_del_element(Set, X, Smaller).

ord_union([], Ys, Ys).
ord_union([X|Xs], Right, Set) :-
    (   Right = [Y|Ys]
    ->  compare(Sign, X, Y),
        (   Sign == (<) -> Set = [X|Rest], ord_union(Xs, Right, Rest)
        ;   Sign == (=) -> Set = [X|Rest], ord_union(Xs, Ys, Rest)
        ;   Set = [Y|Rest], ord_union([X|Xs], Ys, Rest)
        )
    ;   Set = [X|Xs]
    ).

ord_union(Sets, Set) :- append(Sets, All), sort(All, Set).

ord_union(Xs, Ys, Set, New) :- ord_union(Xs, Ys, Set), ord_subtract(Ys, Xs, New).

ord_intersection([], _, []).
ord_intersection([X|Xs], Right, Set) :-
    (   Right = [Y|Ys]
    ->  compare(Sign, X, Y),
        (   Sign == (<) -> ord_intersection(Xs, Right, Set)
        ;   Sign == (=) -> Set = [X|Rest], ord_intersection(Xs, Ys, Rest)
        ;   ord_intersection([X|Xs], Ys, Set)
        )
    ;   Set = []
    ).

ord_intersection([], []).
ord_intersection([First|Sets], Set) :- foldl(system:ord_intersection, Sets, First, Set).

ord_intersection(Xs, Ys, Set, Others) :- ord_intersection(Xs, Ys, Set), ord_subtract(Ys, Xs, Others).

ord_intersect(Xs, Ys) :- ord_intersection(Xs, Ys, [_|_]).

ord_intersect(Xs, Ys, Set) :- ord_intersection(Xs, Ys, Set).

ord_disjoint(Xs, Ys) :- ord_intersection(Xs, Ys, []).

ord_subtract([], _, []).
ord_subtract([X|Xs], Right, Set) :-
    (   Right = [Y|Ys]
    ->  compare(Sign, X, Y),
        (   Sign == (<) -> Set = [X|Rest], ord_subtract(Xs, Right, Rest)
        ;   Sign == (=) -> ord_subtract(Xs, Ys, Set)
        ;   ord_subtract([X|Xs], Ys, Set)
        )
    ;   Set = [X|Xs]
    ).

ord_subset(Xs, Ys) :- ord_subtract(Xs, Ys, []).

ord_symdiff(Xs, Ys, Set) :- ord_subtract(Xs, Ys, Left), ord_subtract(Ys, Xs, Right), ord_union(Left, Right, Set).
