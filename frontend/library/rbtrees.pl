% library(rbtrees): red-black trees. A tree is t(Root), and a node is nil or n(Colour, Left, Key, Value, Right).
% No red node has a red child, and every path down from a node meets as many black nodes as any other.
:- module(rbtrees, [rb_new/1, rb_empty/1, rb_lookup/3, rb_update/4, rb_update/5, rb_apply/4, rb_insert/4,
                    rb_insert_new/4, rb_delete/3, rb_delete/4, rb_visit/2, rb_keys/2, rb_map/2, rb_map/3,
                    rb_partial_map/4, rb_fold/4, rb_clone/3, rb_min/3, rb_max/3, rb_del_min/4, rb_del_max/4, rb_next/4,
                    rb_previous/4, list_to_rbtree/2, ord_list_to_rbtree/2, is_rbtree/1, rb_size/2, rb_in/3]).
:- autoloaded.

:- meta_predicate rb_apply(+, +, 2, -), rb_map(+, 1), rb_map(+, 2, -), rb_partial_map(+, +, 2, -), rb_fold(3, +, +, -).

rb_new(t(nil)).

rb_empty(t(nil)).

% The error for what is no tree is that of a rule with `=>` that does not match.
root(Tree, Root, Goal) :- ( nonvar(Tree), Tree = t(Node) -> Root = Node ; no_tree(Goal) ).

no_tree(Goal) :-
    functor(Goal, Name, Arity),
    throw(error(existence_error(matching_rule, rbtrees:Goal), context(rbtrees:Name/Arity, _))).

rb_lookup(Key, Value, Tree) :-
    ( nonvar(Tree), Tree = t(Root) -> lookup(Root, Key, Value) ; no_tree(rb_lookup(Key, Value, Tree)) ).

lookup(n(_, L, K, V, R), Key, Value) :-
    compare(Order, Key, K),
    ( Order == (<) -> lookup(L, Key, Value) ; Order == (>) -> lookup(R, Key, Value) ; Value = V ).

rb_in(Key, Value, Tree) :-
    root(Tree, Root, rb_in(Key, Value, Tree)),
    in(Root, Key, Value).

in(n(_, L, K, V, R), Key, Value) :- ( in(L, Key, Value) ; Key = K, Value = V ; in(R, Key, Value) ).

rb_update(Tree, Key, New, t(Changed)) :-
    root(Tree, Root, rb_update(Tree, Key, New, _)), update(Root, Key, _, New, Changed).

rb_update(Tree, Key, Old, New, t(Changed)) :-
    root(Tree, Root, rb_update(Tree, Key, Old, New, _)), update(Root, Key, Old, New, Changed).

rb_apply(Tree, Key, Goal, t(Changed)) :-
    root(Tree, Root, rb_apply(Tree, Key, Goal, _)), update(Root, Key, Old, New, Changed), call(Goal, Old, New).

update(n(C, L, K, V, R), Key, Old, New, Node) :-
    compare(Order, Key, K),
    (   Order == (<) -> Node = n(C, L1, K, V, R), update(L, Key, Old, New, L1)
    ;   Order == (>) -> Node = n(C, L, K, V, R1), update(R, Key, Old, New, R1)
    ;   Old = V, Node = n(C, L, K, New, R)
    ).

rb_partial_map(Tree, Keys, Goal, t(Changed)) :-
    root(Tree, Root, rb_partial_map(Tree, Keys, Goal, _)),
    partial_map(Root, Keys, [], Goal, Changed).

% The keys are in order, and are used up from left to right.
partial_map(Node, Keys, Left, Goal, New) :-
    (   Keys = [_|_], Node = n(C, L, K, V, R)
    ->  New = n(C, L1, K, V1, R1),
        partial_map(L, Keys, Later, Goal, L1),
        ( Later = [Key|Rest], Key == K -> call(Goal, V, V1) ; Rest = Later, V1 = V ),
        partial_map(R, Rest, Left, Goal, R1)
    ;   Left = Keys, New = Node
    ).

rb_insert(Tree, Key, Value, New) :-
    (   nonvar(Tree), Tree = t(Root) -> insert(Root, Key, Value, replace, n(_, L, K, V, R))
    ;   no_tree(rb_insert(Tree, Key, Value, New))
    ),
    New = t(n(black, L, K, V, R)).

rb_insert_new(Tree, Key, Value, New) :-
    (   nonvar(Tree), Tree = t(Root) -> insert(Root, Key, Value, refuse, n(_, L, K, V, R))
    ;   no_tree(rb_insert_new(Tree, Key, Value, New))
    ),
    New = t(n(black, L, K, V, R)).

% The result may be a red node with a red child, which the black node above then mends.
insert(nil, Key, Value, _, n(red, nil, Key, Value, nil)).
insert(n(C, L, K, V, R), Key, Value, IfThere, Node) :-
    compare(Order, Key, K),
    (   Order == (<) -> insert(L, Key, Value, IfThere, L1), left_grew(C, L1, K, V, R, Node)
    ;   Order == (>) -> insert(R, Key, Value, IfThere, R1), right_grew(C, L, K, V, R1, Node)
    ;   IfThere == replace, Node = n(C, L, K, Value, R)
    ).

left_grew(Colour, L, K, V, R, Node) :-
    (   Colour == black, L = n(red, n(red, A, K1, V1, B), K2, V2, C)
    ->  Node = n(red, n(black, A, K1, V1, B), K2, V2, n(black, C, K, V, R))
    ;   Colour == black, L = n(red, A, K1, V1, n(red, B, K2, V2, C))
    ->  Node = n(red, n(black, A, K1, V1, B), K2, V2, n(black, C, K, V, R))
    ;   Node = n(Colour, L, K, V, R)
    ).

right_grew(Colour, L, K, V, R, Node) :-
    (   Colour == black, R = n(red, A, K1, V1, n(red, B, K2, V2, C))
    ->  Node = n(red, n(black, L, K, V, A), K1, V1, n(black, B, K2, V2, C))
    ;   Colour == black, R = n(red, n(red, A, K1, V1, B), K2, V2, C)
    ->  Node = n(red, n(black, L, K, V, A), K1, V1, n(black, B, K2, V2, C))
    ;   Node = n(Colour, L, K, V, R)
    ).

rb_delete(Tree, Key, New) :-
    root(Tree, Root, rb_delete(Tree, Key, New)), remove(Root, key(Key), _, _, Node, _), New = t(Node).

rb_delete(Tree, Key, Value, New) :-
    root(Tree, Root, rb_delete(Tree, Key, Value, New)), remove(Root, key(Key), _, Value, Node, _), New = t(Node).

rb_del_min(Tree, Key, Value, New) :-
    root(Tree, Root, rb_del_min(Tree, Key, Value, New)), remove(Root, min, Key, Value, Node, _), New = t(Node).

rb_del_max(Tree, Key, Value, New) :-
    root(Tree, Root, rb_del_max(Tree, Key, Value, New)), remove(Root, max, Key, Value, Node, _), New = t(Node).

% Short tells whether the paths through Node have lost a black node.
remove(n(C, L, K, V, R), Which, Key, Value, Node, Short) :-
    direction(Which, L, K, R, Order),
    (   Order == (<) -> remove(L, Which, Key, Value, L1, Lost), left_shrank(Lost, C, L1, K, V, R, Node, Short)
    ;   Order == (>) -> remove(R, Which, Key, Value, R1, Lost), right_shrank(Lost, C, L, K, V, R1, Node, Short)
    ;   Key = K, Value = V,
        (   L == nil -> only_child(R, C, Node, Short)
        ;   R == nil -> only_child(L, C, Node, Short)
        ;   remove(R, min, K1, V1, R1, Lost), right_shrank(Lost, C, L, K1, V1, R1, Node, Short)
        )
    ).

direction(key(Key), _, K, _, Order) :- compare(Order, Key, K).
direction(min, L, _, _, Order) :- ( L == nil -> Order = (=) ; Order = (<) ).
direction(max, _, _, R, Order) :- ( R == nil -> Order = (=) ; Order = (>) ).

only_child(nil, Colour, nil, Short) :- is_black(Colour, Short).
only_child(n(_, L, K, V, R), _, n(black, L, K, V, R), false).

is_black(black, true).
is_black(red, false).

left_shrank(false, C, L, K, V, R, n(C, L, K, V, R), false).
left_shrank(true, C, L, K, V, n(Sibling, Near, K1, V1, Far), Node, Short) :-
    (   Sibling == red
    ->  left_shrank(true, red, L, K, V, Near, Inner, _), Node = n(black, Inner, K1, V1, Far), Short = false
    ;   Far = n(red, A, K2, V2, B)
    ->  Node = n(C, n(black, L, K, V, Near), K1, V1, n(black, A, K2, V2, B)), Short = false
    ;   Near = n(red, A, K2, V2, B)
    ->  Node = n(C, n(black, L, K, V, A), K2, V2, n(black, B, K1, V1, Far)), Short = false
    ;   Node = n(black, L, K, V, n(red, Near, K1, V1, Far)), is_black(C, Short)
    ).

right_shrank(false, C, L, K, V, R, n(C, L, K, V, R), false).
right_shrank(true, C, n(Sibling, Far, K1, V1, Near), K, V, R, Node, Short) :-
    (   Sibling == red
    ->  right_shrank(true, red, Near, K, V, R, Inner, _), Node = n(black, Far, K1, V1, Inner), Short = false
    ;   Far = n(red, A, K2, V2, B)
    ->  Node = n(C, n(black, A, K2, V2, B), K1, V1, n(black, Near, K, V, R)), Short = false
    ;   Near = n(red, A, K2, V2, B)
    ->  Node = n(C, n(black, Far, K1, V1, A), K2, V2, n(black, B, K, V, R)), Short = false
    ;   Node = n(black, n(red, Far, K1, V1, Near), K, V, R), is_black(C, Short)
    ).

rb_min(Tree, Key, Value) :- root(Tree, Root, rb_min(Tree, Key, Value)), least(Root, Key-Value).

rb_max(Tree, Key, Value) :- root(Tree, Root, rb_max(Tree, Key, Value)), greatest(Root, Key-Value).

least(n(_, L, K, V, _), Pair) :- ( L == nil -> Pair = K-V ; least(L, Pair) ).

greatest(n(_, _, K, V, R), Pair) :- ( R == nil -> Pair = K-V ; greatest(R, Pair) ).

rb_next(Tree, Key, Next, Value) :- root(Tree, Root, rb_next(Tree, Key, Next, Value)), next(Root, Key, none, Next-Value).

next(n(_, L, K, V, R), Key, Above, Pair) :-
    compare(Order, Key, K),
    (   Order == (<) -> next(L, Key, K-V, Pair)
    ;   Order == (>) -> next(R, Key, Above, Pair)
    ;   R == nil -> Pair = Above
    ;   least(R, Pair)
    ).

rb_previous(Tree, Key, Previous, Value) :-
    root(Tree, Root, rb_previous(Tree, Key, Previous, Value)), previous(Root, Key, none, Previous-Value).

previous(n(_, L, K, V, R), Key, Below, Pair) :-
    compare(Order, Key, K),
    (   Order == (<) -> previous(L, Key, Below, Pair)
    ;   Order == (>) -> previous(R, Key, K-V, Pair)
    ;   L == nil -> Pair = Below
    ;   greatest(L, Pair)
    ).

rb_visit(Tree, Pairs) :- root(Tree, Root, rb_visit(Tree, Pairs)), pairs(Root, Pairs, []).

rb_keys(Tree, Keys) :- root(Tree, Root, rb_keys(Tree, Keys)), pairs(Root, Pairs, []), pairs_keys(Pairs, Keys).

pairs(nil, Rest, Rest).
pairs(n(_, L, K, V, R), Pairs, Rest) :- pairs(L, Pairs, [K-V|Later]), pairs(R, Later, Rest).

rb_size(Tree, Size) :- root(Tree, Root, rb_size(Tree, Size)), size(Root, 0, Size).

size(nil, Size, Size).
size(n(_, L, _, _, R), Before, Size) :- size(L, Before, Left), Counted is Left + 1, size(R, Counted, Size).

rb_map(Tree, Goal) :- root(Tree, Root, rb_map(Tree, Goal)), each(Root, Goal).

each(nil, _).
each(n(_, L, _, V, R), Goal) :- each(L, Goal), call(Goal, V), each(R, Goal).

rb_map(Tree, Goal, t(New)) :- root(Tree, Root, rb_map(Tree, Goal, _)), map(Root, Goal, New).

map(nil, _, nil).
map(n(C, L, K, V, R), Goal, n(C, L1, K, V1, R1)) :- map(L, Goal, L1), call(Goal, V, V1), map(R, Goal, R1).

rb_fold(Goal, Tree, First, Last) :- root(Tree, Root, rb_fold(Goal, Tree, First, Last)), fold(Root, Goal, First, Last).

fold(nil, _, State, State).
fold(n(_, L, K, V, R), Goal, First, Last) :- fold(L, Goal, First, A), call(Goal, K-V, A, B), fold(R, Goal, B, Last).

rb_clone(Tree, t(New), Pairs) :- root(Tree, Root, rb_clone(Tree, _, Pairs)), clone(Root, New), pairs(New, Pairs, []).

clone(nil, nil).
clone(n(C, L, K, _, R), n(C, L1, K, _, R1)) :- clone(L, L1), clone(R, R1).

list_to_rbtree(Pairs, Tree) :- sort(Pairs, Sorted), ord_list_to_rbtree(Sorted, Tree).

ord_list_to_rbtree(Pairs, Tree) :-
    must_be(list, Pairs),
    length(Pairs, Size),
    Levels is msb(Size + 1),
    build(Size, Levels, Pairs, [], Root),
    Tree = t(Root).

% The levels that are full are black, and the one below them is red.
build(Size, Levels, Pairs, Rest, Node) :-
    (   Size =:= 0 -> Node = nil, Rest = Pairs
    ;   Left is (Size - 1) >> 1, Right is Size - 1 - Left, Lower is Levels - 1,
        ( Levels > 0 -> Colour = black ; Colour = red ),
        build(Left, Lower, Pairs, [K-V|Later], L),
        build(Right, Lower, Later, Rest, R),
        Node = n(Colour, L, K, V, R)
    ).

is_rbtree(Tree) :-
    nonvar(Tree), Tree = t(Root),
    black_height(Root, red, _),
    rb_keys(Tree, Keys), sort(Keys, Sorted), Sorted == Keys.

black_height(Node, Above, Height) :-
    (   Node == nil -> Height = 0
    ;   nonvar(Node), Node = n(Colour, L, _, _, R),
        black_height(L, Colour, Below), black_height(R, Colour, Below),
        ( Colour == black -> Height is Below + 1 ; Colour == red, Above == black, Height = Below )
    ).
