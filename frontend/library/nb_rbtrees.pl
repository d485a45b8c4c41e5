% library(nb_rbtrees): changes to a tree of library(rbtrees) that outlive backtracking.
:- module(nb_rbtrees, [nb_rb_insert/3, nb_rb_get_node/3, nb_rb_node_value/2, nb_rb_set_node_value/2]).
:- autoloaded.

% Nodes are relinked and never copied, so a node that a caller holds stays in the tree.
nb_rb_insert(Tree, Key, Value) :-
    insert(Tree, 1, Key, Value),
    arg(1, Tree, Root),
    nb_setarg(1, Root, black).

% Into the node that is argument Place of Parent.
insert(Parent, Place, Key, Value) :-
    arg(Place, Parent, Node),
    (   Node == nil -> nb_setarg(Place, Parent, n(red, nil, Key, Value, nil))
    ;   arg(3, Node, Own), compare(Order, Key, Own),
        (   Order == (=) -> nb_setarg(4, Node, Value)
        ;   ( Order == (<) -> Side = 2 ; Side = 5 ),
            insert(Node, Side, Key, Value),
            mend(Parent, Place, Side)
        )
    ).

% Where a black node has a red child with a red child, the middle one of the three goes on top.
mend(Parent, Place, Side) :-
    arg(Place, Parent, Node), arg(Side, Node, Child), Other is 7 - Side,
    (   arg(1, Node, black), arg(1, Child, red), ( Below = Side ; Below = Other ), arg(Below, Child, n(red, _, _, _, _))
    ->  ( Below == Side -> true ; raise(Node, Side, Other) ),
        raise(Parent, Place, Side),
        arg(Place, Parent, Top), arg(Side, Top, Outer), nb_setarg(1, Outer, black)
    ;   true
    ).

% A rotation: the child on Side takes the place of its parent.
raise(Parent, Place, Side) :-
    Other is 7 - Side,
    arg(Place, Parent, Node), arg(Side, Node, Child), arg(Other, Child, Inner),
    nb_linkarg(Side, Node, Inner), nb_linkarg(Other, Child, Node), nb_linkarg(Place, Parent, Child).

nb_rb_get_node(t(Root), Key, Node) :- node(Root, Key, Node).

node(Node, Key, Found) :-
    Node = n(_, L, K, _, R),
    compare(Order, Key, K),
    ( Order == (<) -> node(L, Key, Found) ; Order == (>) -> node(R, Key, Found) ; Found = Node ).

nb_rb_node_value(Node, Value) :- arg(4, Node, Value).

nb_rb_set_node_value(Node, Value) :- nb_setarg(4, Node, Value).
