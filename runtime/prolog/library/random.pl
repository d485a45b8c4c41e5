% Random choices.

random_between(Low, High, X) :-
    must_be(integer, Low), must_be(integer, High), Low =< High, X is Low + random(High - Low + 1).

random(Low, High, X) :-
    (   integer(Low), integer(High) -> Last is High - 1, random_between(Low, Last, X)
    ;   random(F), X is Low + F * (High - Low)
    ).

random_member(X, List) :- length(List, Length), random_between(1, Length, Index), nth1(Index, List, X).

random_select(X, List, Rest) :-
    ( is_list(List) -> length(List, Length) ; must_be(list, Rest), length([X|Rest], Length) ),
    random_between(1, Length, Index),
    nth1(Index, List, X, Rest).

random_permutation(List, Shuffled) :-
    ( \+ is_list(List), is_list(Shuffled) -> '$shuffle'(Shuffled, List) ; '$shuffle'(List, Shuffled) ).

'$shuffle'(List, Shuffled) :-
    must_be(list, List),
    map_list_to_pairs(system:'$random_key', List, Pairs),
    keysort(Pairs, Sorted),
    pairs_values(Sorted, Shuffled).

'$random_key'(_, Key) :- random(Key).

maybe :- maybe(0.5).

maybe(Probability) :- random(Chance), Chance < Probability.

randseq(Count, High, Numbers) :-
    must_be(between(0, High), Count),
    findall(Number, system:limit(Count, system:distinct(system:'$draw'(High, Number))), Numbers).

'$draw'(High, Number) :- repeat, random_between(1, High, Number).

randset(Count, High, Set) :- randseq(Count, High, Numbers), sort(Numbers, Set).
