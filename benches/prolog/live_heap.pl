% A large live heap: sort 300,000 records by merging, and keep a tree of them while more garbage is made.

records(0, _, []) :- !.
records(Count, Seed, [Key-item(Count, [Seed])|Records]) :-
    Key is (Seed * 48271) mod 2147483647,
    Left is Count - 1,
    records(Left, Key, Records).

merge_sort([], []).
merge_sort([Only], [Only]) :- !.
merge_sort([A, B|Rest], Sorted) :-
    halves([A, B|Rest], Left0, Right0),
    merge_sort(Left0, Left),
    merge_sort(Right0, Right),
    merged(Left, Right, Sorted).

halves([], [], []).
halves([X|Xs], [X|Left], Right) :- halves(Xs, Right, Left).

merged([], Ys, Ys).
merged([X|Xs], Ys, Zs) :- merged(Ys, X, Xs, Zs).

merged([], X, Xs, [X|Xs]).
merged([Y|Ys], X, Xs, [Z|Zs]) :-
    X = KeyX-_,
    Y = KeyY-_,
    (   KeyX =< KeyY
    ->  Z = X, merged(Xs, Y, Ys, Zs)
    ;   Z = Y, merged(Ys, X, Xs, Zs)
    ).

tree(0, Rest, Rest, leaf) :- !.
tree(Count, Records, Rest, node(Left, Record, Right)) :-
    Before is Count // 2,
    After is Count - Before - 1,
    tree(Before, Records, [Record|Middle], Left),
    tree(After, Middle, Rest, Right).

mirror(leaf, leaf).
mirror(node(Left0, Record, Right0), node(Right, Record, Left)) :-
    mirror(Left0, Left),
    mirror(Right0, Right).

mirrors(0, Tree, Tree) :- !.
mirrors(Count, Tree0, Tree) :- mirror(Tree0, Tree1), Left is Count - 1, mirrors(Left, Tree1, Tree).

checksum(leaf, Sum, Sum).
checksum(node(Left, _-item(N, _), Right), Sum0, Sum) :-
    checksum(Left, Sum0, Sum1),
    Sum2 is (Sum1 * 31 + N) mod 1000000007,
    checksum(Right, Sum2, Sum).

main :-
    records(300000, 1, Records),
    merge_sort(Records, Sorted),
    tree(300000, Sorted, [], Tree0),
    mirrors(9, Tree0, Tree),
    checksum(Tree, 0, Sum),
    write(Sum), nl.

:- initialization((main, halt)).
