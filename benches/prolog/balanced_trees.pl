% Red-black trees: insert pseudo-random keys, look them up, and walk the result.

insert(Key, Value, Tree0, node(black, Left, K, V, Right)) :-
    add(Tree0, Key, Value, node(_, Left, K, V, Right)).

add(leaf, Key, Value, node(red, leaf, Key, Value, leaf)).
add(node(Colour, Left, K, V, Right), Key, Value, Tree) :-
    compare(Order, Key, K),
    add(Order, Colour, Left, K, V, Right, Key, Value, Tree).

add(=, Colour, Left, K, _, Right, _, Value, node(Colour, Left, K, Value, Right)).
add(<, Colour, Left0, K, V, Right, Key, Value, Tree) :-
    add(Left0, Key, Value, Left),
    balance(Colour, Left, K, V, Right, Tree).
add(>, Colour, Left, K, V, Right0, Key, Value, Tree) :-
    add(Right0, Key, Value, Right),
    balance(Colour, Left, K, V, Right, Tree).

balance(black, node(red, node(red, A, K1, V1, B), K2, V2, C), K3, V3, D, Tree) :- !,
    rotated(A, K1, V1, B, K2, V2, C, K3, V3, D, Tree).
balance(black, node(red, A, K1, V1, node(red, B, K2, V2, C)), K3, V3, D, Tree) :- !,
    rotated(A, K1, V1, B, K2, V2, C, K3, V3, D, Tree).
balance(black, A, K1, V1, node(red, node(red, B, K2, V2, C), K3, V3, D), Tree) :- !,
    rotated(A, K1, V1, B, K2, V2, C, K3, V3, D, Tree).
balance(black, A, K1, V1, node(red, B, K2, V2, node(red, C, K3, V3, D)), Tree) :- !,
    rotated(A, K1, V1, B, K2, V2, C, K3, V3, D, Tree).
balance(Colour, Left, K, V, Right, node(Colour, Left, K, V, Right)).

rotated(A, K1, V1, B, K2, V2, C, K3, V3, D, node(red, node(black, A, K1, V1, B), K2, V2, node(black, C, K3, V3, D))).

lookup(node(_, Left, K, V, Right), Key, Value) :-
    (   Key == K -> Value = V
    ;   Key @< K -> lookup(Left, Key, Value)
    ;   lookup(Right, Key, Value)
    ).

height(leaf, 0).
height(node(_, Left, _, _, Right), Height) :-
    height(Left, A),
    height(Right, B),
    Height is max(A, B) + 1.

next(Seed, Next) :- Next is (Seed * 1103515 + 12345) mod 1000003.

fill(0, _, Tree, Tree) :- !.
fill(Count, Seed, Tree0, Tree) :-
    next(Seed, Key),
    insert(Key, Count, Tree0, Tree1),
    Left is Count - 1,
    fill(Left, Key, Tree1, Tree).

probe(0, _, _, Sum, Sum) :- !.
probe(Count, Seed, Tree, Sum0, Sum) :-
    next(Seed, Key),
    ( lookup(Tree, Key, Value) -> Sum1 is Sum0 + Value ; Sum1 = Sum0 ),
    Left is Count - 1,
    probe(Left, Key, Tree, Sum1, Sum).

round(Seed, Height-Sum) :-
    fill(4000, Seed, leaf, Tree),
    probe(8000, Seed, Tree, 0, Sum),
    height(Tree, Height).

main :-
    findall(Result, (between(1, 50, Seed), round(Seed, Result)), Results),
    write(Results), nl.

:- initialization((main, halt)).
