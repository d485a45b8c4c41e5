% Association lists as AVL trees: `t`, or t(Key, Value, Balance, Left, Right). Balance is `<` if Left is the higher, `>`
% if Right is, and otherwise `-`.

empty_assoc(t).

is_assoc(Assoc) :- nonvar(Assoc), ( Assoc == t -> true ; Assoc = t(_, _, _, _, _) ).

get_assoc(Key, Assoc, Value) :- ( var(Assoc) -> instantiation_error(Assoc) ; '$get_assoc'(Assoc, Key, Value) ).

'$get_assoc'(t(Here, Found, _, Left, Right), Key, Value) :-
    compare(Sign, Key, Here),
    (   Sign == (=) -> Value = Found
    ;   Sign == (<) -> '$get_assoc'(Left, Key, Value)
    ;   '$get_assoc'(Right, Key, Value)
    ).

get_assoc(Key, Assoc, Old, Changed, New) :- get_assoc(Key, Assoc, Old), put_assoc(Key, Assoc, New, Changed).

gen_assoc(Key, Assoc, Value) :- ( ground(Key) -> get_assoc(Key, Assoc, Value) ; '$gen_assoc'(Assoc, Key, Value) ).

'$gen_assoc'(t(Here, Found, _, Left, Right), Key, Value) :-
    ( '$gen_assoc'(Left, Key, Value) ; Key = Here, Value = Found ; '$gen_assoc'(Right, Key, Value) ).

put_assoc(Key, Assoc, Value, Changed) :-
    ( var(Assoc) -> instantiation_error(Assoc) ; '$put_assoc'(Assoc, Key, Value, Tree, _), Changed = Tree ).

% The last argument says whether the tree has grown.
'$put_assoc'(t, Key, Value, t(Key, Value, -, t, t), yes).
'$put_assoc'(t(K, V, B, L, R), Key, Value, Tree, Grown) :-
    compare(Sign, Key, K),
    (   Sign == (=) -> Tree = t(K, Value, B, L, R), Grown = no
    ;   Sign == (<)
    ->  '$put_assoc'(L, Key, Value, Left, Below),
        ( Below == no -> Tree = t(K, V, B, Left, R), Grown = no ; '$tip_left'(B, K, V, Left, R, Tree, Grown) )
    ;   '$put_assoc'(R, Key, Value, Right, Below),
        ( Below == no -> Tree = t(K, V, B, L, Right), Grown = no ; '$tip_right'(B, K, V, L, Right, Tree, Grown) )
    ).

% Rebuilds a node whose left side has gained one level on the right. The last argument says whether it now leans.
'$tip_left'(>, K, V, L, R, t(K, V, -, L, R), no).
'$tip_left'(-, K, V, L, R, t(K, V, <, L, R), yes).
'$tip_left'(<, K, V, t(LK, LV, LB, LL, LR), R, Tree, Leans) :-
    (   LB == (<) -> Tree = t(LK, LV, -, LL, t(K, V, -, LR, R)), Leans = no
    ;   LB == (-) -> Tree = t(LK, LV, >, LL, t(K, V, <, LR, R)), Leans = yes
    ;   LR = t(MK, MV, MB, ML, MR),
        '$split_balance'(MB, Left, Right),
        Tree = t(MK, MV, -, t(LK, LV, Left, LL, ML), t(K, V, Right, MR, R)),
        Leans = no
    ).

'$tip_right'(<, K, V, L, R, t(K, V, -, L, R), no).
'$tip_right'(-, K, V, L, R, t(K, V, >, L, R), yes).
'$tip_right'(>, K, V, L, t(RK, RV, RB, RL, RR), Tree, Leans) :-
    (   RB == (>) -> Tree = t(RK, RV, -, t(K, V, -, L, RL), RR), Leans = no
    ;   RB == (-) -> Tree = t(RK, RV, <, t(K, V, >, L, RL), RR), Leans = yes
    ;   RL = t(MK, MV, MB, ML, MR),
        '$split_balance'(MB, Left, Right),
        Tree = t(MK, MV, -, t(K, V, Left, L, ML), t(RK, RV, Right, MR, RR)),
        Leans = no
    ).

% The balance of a node that a double rotation lifts, and those of its new children.
'$split_balance'(>, <, -).
'$split_balance'(-, -, -).
'$split_balance'(<, -, >).

del_assoc(Key, Assoc, Value, Changed) :- '$del_assoc'(Assoc, Key, Value, Tree, _), Changed = Tree.

% The last argument says whether the tree has kept its height, which after a loss it has just if it leans.
'$del_assoc'(t(K, V, B, L, R), Key, Value, Tree, Kept) :-
    compare(Sign, Key, K),
    (   Sign == (<)
    ->  '$del_assoc'(L, Key, Value, Left, Below),
        ( Below == yes -> Tree = t(K, V, B, Left, R), Kept = yes ; '$tip_right'(B, K, V, Left, R, Tree, Kept) )
    ;   Sign == (>)
    ->  '$del_assoc'(R, Key, Value, Right, Below),
        ( Below == yes -> Tree = t(K, V, B, L, Right), Kept = yes ; '$tip_left'(B, K, V, L, Right, Tree, Kept) )
    ;   Value = V, '$join_assocs'(B, L, R, Tree, Kept)
    ).

% The key that takes a deleted one's place is the next, or in some dialects comes from the higher side.
'$join_assocs'(B, L, R, Tree, Kept) :-
    (   L == t -> Tree = R, Kept = no
    ;   R == t -> Tree = L, Kept = no
    ;   ( B == (>) ; \+ '$dialect_has'(higher_side) )
    ->  min_assoc(R, K, V), '$del_assoc'(R, K, _, Right, Below),
        ( Below == yes -> Tree = t(K, V, B, L, Right), Kept = yes ; '$tip_left'(B, K, V, L, Right, Tree, Kept) )
    ;   max_assoc(L, K, V), '$del_assoc'(L, K, _, Left, Below),
        ( Below == yes -> Tree = t(K, V, B, Left, R), Kept = yes ; '$tip_right'(B, K, V, Left, R, Tree, Kept) )
    ).

del_min_assoc(Assoc, Key, Value, Changed) :- min_assoc(Assoc, Key, Value), del_assoc(Key, Assoc, _, Changed).

del_max_assoc(Assoc, Key, Value, Changed) :- max_assoc(Assoc, Key, Value), del_assoc(Key, Assoc, _, Changed).

min_assoc(t(K, V, _, L, _), Key, Value) :- ( L == t -> Key = K, Value = V ; min_assoc(L, Key, Value) ).

max_assoc(t(K, V, _, _, R), Key, Value) :- ( R == t -> Key = K, Value = V ; max_assoc(R, Key, Value) ).

list_to_assoc(Pairs, Assoc) :- must_be(list, Pairs), keysort(Pairs, Sorted), ord_list_to_assoc(Sorted, Assoc).

ord_list_to_assoc(Pairs, Assoc) :-
    pairs_keys(Pairs, Keys),
    ( is_ordset(Keys) -> true ; domain_error(unique_key_pairs, Pairs) ),
    length(Pairs, Count),
    '$balanced'(Count, Pairs, [], Tree, _),
    Assoc = Tree.

% Makes a tree of the first Count pairs.
'$balanced'(Count, Pairs, Rest, Tree, Height) :-
    (   Count =:= 0 -> Rest = Pairs, Tree = t, Height = 0
    ;   Before is Count >> 1,
        After is Count - Before - 1,
        '$balanced'(Before, Pairs, [Key-Value|Later], Left, LeftHeight),
        '$balanced'(After, Later, Rest, Right, RightHeight),
        ( LeftHeight > RightHeight -> Balance = (<) ; Balance = (-) ),
        Tree = t(Key, Value, Balance, Left, Right),
        Height is LeftHeight + 1
    ).

assoc_to_list(Assoc, Pairs) :- '$assoc_pairs'(Assoc, Pairs, []).

'$assoc_pairs'(t, Pairs, Pairs).
'$assoc_pairs'(t(Key, Value, _, Left, Right), Pairs, Rest) :-
    '$assoc_pairs'(Left, Pairs, [Key-Value|Later]),
    '$assoc_pairs'(Right, Later, Rest).

assoc_to_keys(Assoc, Keys) :- assoc_to_list(Assoc, Pairs), pairs_keys(Pairs, Keys).

assoc_to_values(Assoc, Values) :- assoc_to_list(Assoc, Pairs), pairs_values(Pairs, Values).

:- meta_predicate map_assoc(1, ?).
map_assoc(Goal, Assoc) :- assoc_to_values(Assoc, Values), maplist(Goal, Values).

:- meta_predicate map_assoc(2, ?, ?).
map_assoc(Goal, Assoc, Mapped) :- '$map_assoc'(Assoc, Goal, Mapped).

'$map_assoc'(t, _, t).
'$map_assoc'(t(Key, Old, Balance, L, R), Goal, t(Key, New, Balance, Left, Right)) :-
    '$map_assoc'(L, Goal, Left),
    call(Goal, Old, New),
    '$map_assoc'(R, Goal, Right).
