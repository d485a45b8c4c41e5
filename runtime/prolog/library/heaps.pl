% Priority queues as pairing heaps: heap(Tree, Size), where a tree is `nil` or t(Key, Priority, Subtrees). Priorities
% that are numbers are compared by value, and others in the standard order.

empty_heap(heap(nil, 0)).

singleton_heap(heap(t(Key, Priority, []), 1), Priority, Key).

heap_size(heap(_, Size), Size).

min_of_heap(heap(t(Key, Priority, _), _), Priority, Key).

add_to_heap(heap(Tree, Size), Priority, Key, heap(Larger, More)) :-
    '$meld'(Tree, t(Key, Priority, []), Larger),
    More is Size + 1.

get_from_heap(heap(t(Key, Priority, Subtrees), Size), Priority, Key, heap(Tree, Fewer)) :-
    '$meld_all'(Subtrees, Tree),
    Fewer is Size - 1.

merge_heaps(heap(Left, M), heap(Right, N), heap(Tree, Size)) :- '$meld'(Left, Right, Tree), Size is M + N.

list_to_heap(Pairs, Heap) :- must_be(list, Pairs), foldl(system:'$add_pair', Pairs, heap(nil, 0), Heap).

'$add_pair'(Priority-Key, Heap, Larger) :- add_to_heap(Heap, Priority, Key, Larger).

heap_to_list(Heap, Pairs) :-
    ( get_from_heap(Heap, Priority, Key, Rest) -> Pairs = [Priority-Key|More], heap_to_list(Rest, More) ; Pairs = [] ).

'$meld'(nil, Tree, Tree).
'$meld'(t(Key, Priority, Subtrees), Right, Tree) :-
    (   Right = t(Other, Its, Below)
    ->  (   '$beats'(<, Priority, Its) -> Tree = t(Key, Priority, [Right|Subtrees])
        ;   Tree = t(Other, Its, [t(Key, Priority, Subtrees)|Below])
        )
    ;   Tree = t(Key, Priority, Subtrees)
    ).

'$beats'(Sign, X, Y) :- ( number(X), number(Y) -> ( Sign == (>) -> X > Y ; X < Y ) ; compare(Sign, X, Y) ).

% Melds the trees in pairs, and then the pairs from the right.
'$meld_all'([], nil).
'$meld_all'([First|Trees], Tree) :-
    (   Trees = [Second|Later] -> '$meld'(First, Second, Pair), '$meld_all'(Later, Rest), '$meld'(Pair, Rest, Tree)
    ;   Tree = First
    ).
