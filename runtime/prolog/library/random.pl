% Random choices.

random_between(Low, High, X) :-
    must_be(integer, Low), must_be(integer, High), Low =< High, X is Low + random(High - Low + 1).

random(Low, High, X) :-
    (   integer(Low), integer(High) -> Last is High - 1, random_between(Low, Last, X)
    ;   random(F), X is Low + F * (High - Low)
    ).

random_member(X, List) :- length(List, Length), random_between(1, Length, Index), nth1(Index, List, X).

random_select(X, List, Rest) :- length(List, Length), random_between(1, Length, Index), nth1(Index, List, X, Rest).

random_permutation(List, Shuffled) :-
    must_be(list, List),
    map_list_to_pairs(system:'$random_key', List, Pairs),
    keysort(Pairs, Sorted),
    pairs_values(Sorted, Shuffled).

'$random_key'(_, Key) :- random(Key).
