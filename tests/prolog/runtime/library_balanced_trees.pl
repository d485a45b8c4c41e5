% After every insertion and deletion, an association list is a balanced tree with the right pairs.
% stdout: sound
main :- empty_assoc(Empty), steps(2000, 1, Empty, []), write(sound), nl.

steps(0, _, _, _) :- !.
steps(N, Seed, Tree, Pairs) :-
    Next is (Seed * 75 + 74) mod 65537,
    Key is Next mod 61,
    (   select(Key-Value, Pairs, After)
    ->  del_assoc(Key, Tree, Value, Changed)
    ;   put_assoc(Key, Tree, N, Changed), keysort([Key-N|Pairs], After)
    ),
    assoc_to_list(Changed, After),
    height(Changed, _),
    list_to_assoc(After, Rebuilt),
    height(Rebuilt, _),
    M is N - 1,
    !,
    steps(M, Next, Changed, After).

height(t, 0).
height(t(_, _, Balance, Left, Right), Height) :-
    height(Left, L), height(Right, R),
    Lean is L - R,
    memberchk(Lean-Balance, [1-(<), 0-(-), -1-(>)]),
    Height is max(L, R) + 1.
