% The less used predicates of the libraries on lists, heaps, random choices and sequences of solutions.
:- module(more_lists, [
    foldl/7, scanl/5, scanl/6, scanl/7, checklist/2, sublist/3, merge/3, merge_set/3, proper_list/1, 'C'/3,
    is_heap/1, min_of_heap/5, delete_from_heap/4,
    maybe/2, random_perm2/4, random_subseq/3, random_numlist/4,
    group_by/4, reduced/1, reduced/3, findnsols/5
]).
:- autoloaded.
:- meta_predicate foldl(6, ?, ?, ?, ?, ?, ?), scanl(4, ?, ?, ?, ?), scanl(5, ?, ?, ?, ?, ?),
    scanl(6, ?, ?, ?, ?, ?, ?), checklist(1, ?), sublist(1, ?, ?), group_by(?, ?, 0, ?), reduced(0), reduced(?, 0, +),
    findnsols(+, ?, 0, -, ?).

foldl(Goal, Xs, Ys, Zs, Us, Start, End) :- fold(Xs, Ys, Zs, Us, Goal, Start, End).

fold([], [], [], [], _, End, End).
fold([X|Xs], [Y|Ys], [Z|Zs], [U|Us], Goal, Before, End) :-
    call(Goal, X, Y, Z, U, Before, After),
    fold(Xs, Ys, Zs, Us, Goal, After, End).

scanl(Goal, Xs, Ys, Start, [Start|Values]) :- foldl(scan(Goal), Xs, Ys, Values, Start, _).

scanl(Goal, Xs, Ys, Zs, Start, [Start|Values]) :- foldl(scan(Goal), Xs, Ys, Zs, Values, Start, _).

scanl(Goal, Xs, Ys, Zs, Us, Start, [Start|Values]) :- foldl(scan(Goal), Xs, Ys, Zs, Us, Start-Values, _-[]).

scan(Goal, X, Y, After, Before, After) :- call(Goal, X, Y, Before, After).

scan(Goal, X, Y, Z, After, Before, After) :- call(Goal, X, Y, Z, Before, After).

scan(Goal, X, Y, Z, U, Before-[After|Values], After-Values) :- call(Goal, X, Y, Z, U, Before, After).

checklist(Goal, List) :- maplist(Goal, List).

sublist(Goal, List, Kept) :- include(Goal, List, Kept).

merge([], Ys, Ys).
merge([X|Xs], Right, Merged) :-
    (   Right = [Y|Ys]
    ->  ( X @=< Y -> Merged = [X|Rest], merge(Xs, Right, Rest) ; Merged = [Y|Rest], merge([X|Xs], Ys, Rest) )
    ;   Merged = [X|Xs]
    ).

merge_set(Xs, Ys, Set) :- ord_union(Xs, Ys, Set).

proper_list(List) :- is_list(List).

'C'([X|Rest], X, Rest).

% Heaps

is_heap(Heap) :-
    nonvar(Heap),
    Heap = heap(Tree, Size),
    integer(Size),
    ( Tree == nil -> Size =:= 0 ; nonvar(Tree), Tree = t(_, Least, _), is_tree(Least, Tree) ).

is_tree(Least, Tree) :-
    nonvar(Tree),
    Tree = t(_, Priority, Subtrees),
    Least @=< Priority,
    is_list(Subtrees),
    maplist(is_tree(Priority), Subtrees).

min_of_heap(Heap, Priority, Key, Second, SecondKey) :-
    get_from_heap(Heap, Priority, Key, Rest),
    min_of_heap(Rest, Second, SecondKey).

delete_from_heap(Heap, Priority, Key, Smaller) :-
    get_from_heap(Heap, Least, First, Rest),
    (   Priority-Key = Least-First -> Smaller = Rest
    ;   delete_from_heap(Rest, Priority, Key, Others), add_to_heap(Others, Least, First, Smaller)
    ).

% Random choices

maybe(Chances, Total) :- must_be(nonneg, Chances), must_be(positive_integer, Total), random(Total) < Chances.

random_perm2(A, B, X, Y) :- ( maybe -> X = A, Y = B ; X = B, Y = A ).

random_subseq(List, Some, Rest) :-
    (   is_list(List) -> partition(by_chance(0.5), List, Some, Rest)
    ;   must_be(list, Some), must_be(list, Rest), length(Some, Left), length(Rest, Right),
        shuffled(Left, Right, Some, Rest, List)
    ).

by_chance(Probability, _) :- maybe(Probability).

% Each way to interleave the two lists is as likely as any other.
shuffled(Left, Right, Xs, Ys, List) :-
    (   Left + Right =:= 0 -> List = []
    ;   random(Left + Right) < Left
    ->  Xs = [X|Later], List = [X|More], Fewer is Left - 1, shuffled(Fewer, Right, Later, Ys, More)
    ;   Ys = [Y|Later], List = [Y|More], Fewer is Right - 1, shuffled(Left, Fewer, Xs, Later, More)
    ).

random_numlist(Probability, Low, High, List) :- findall(X, ( between(Low, High, X), maybe(Probability) ), List).

% Sequences of solutions

group_by(By, Template, Goal, Bag) :-
    term_variables(By, Keys),
    findall(Keys-Template, Goal, Pairs),
    bagof(Found, member(Keys-Found, Pairs), Bag).

findnsols(Most, Template, Goal, List, Tail) :- findnsols(Most, Template, Goal, Chunk), append(Chunk, Tail, List).

reduced(Goal) :- distinct(Goal).

% It may forget solutions that it has seen, to save memory, and so need not.
reduced(Witness, Goal, _) :- distinct(Witness, Goal).
