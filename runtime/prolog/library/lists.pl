% Lists. The list that a predicate walks comes first in its helper, so that no choice point is left at the list's end.

append([], List, List).
append([X|Xs], List, [X|Ys]) :- append(Xs, List, Ys).

append(Lists, List) :- must_be(list, Lists), '$append_all'(Lists, List).

'$append_all'([], []).
'$append_all'([List|Lists], Whole) :- append(List, Rest, Whole), '$append_all'(Lists, Rest).

prefix(Part, Whole) :- append(Part, _, Whole).

member(X, [X|_]).
member(X, [_|Xs]) :- member(X, Xs).

% The runtime has memberchk/2 and length/2 built in. These clauses are for the compiler, which can specialise them.
memberchk(X, [Y|Ys]) :- ( X = Y -> true ; memberchk(X, Ys) ).

length(List, Length) :-
    '$skip_list'(Known, List, Rest),
    (   var(Length)
    ->  (   Rest == [] -> Length is Known
        ;   Rest == Length -> '$dialect_has'(standard_errors), resource_error(finite_memory)
        ;   var(Rest) -> '$lengths'(Rest, Known, Length)
        ;   type_error(list, List)
        )
    ;   \+ integer(Length) -> type_error(integer, Length)
    ;   Length < 0 -> domain_error(not_less_than_zero, Length)
    ;   Rest == [] -> Length =:= Known
    ;   var(Rest) -> Missing is Length - Known, Missing >= 0, '$fresh_list'(Missing, Rest)
    ;   type_error(list, List)
    ).

'$lengths'([], Length, Length).
'$lengths'([_|Xs], Known, Length) :- More is Known + 1, '$lengths'(Xs, More, Length).

'$fresh_list'(N, List) :- ( N =:= 0 -> List = [] ; List = [_|Rest], M is N - 1, '$fresh_list'(M, Rest) ).

proper_length(List, Length) :- '$skip_list'(Known, List, Rest), Rest == [], Length = Known.

same_length([], []).
same_length([_|Xs], [_|Ys]) :- same_length(Xs, Ys).

reverse(List, Reversed) :-
    ( nonvar(Reversed), is_list(Reversed) -> same_length(Reversed, List) ; true ),
    '$reverse'(List, [], Reversed).

'$reverse'([], Reversed, Reversed).
'$reverse'([X|Xs], Done, Reversed) :- '$reverse'(Xs, [X|Done], Reversed).

nth0(Index, List, X) :-
    (   integer(Index), Index >= 0 -> '$nth'(List, Index, X)
    ;   var(Index) -> List = [Y|Ys], '$indexes'(Ys, Y, 0, Index, X)
    ;   must_be(integer, Index), fail
    ).

nth1(Index, List, X) :-
    (   integer(Index), Index >= 1 -> Skip is Index - 1, '$nth'(List, Skip, X)
    ;   var(Index) -> List = [Y|Ys], '$indexes'(Ys, Y, 1, Index, X)
    ;   must_be(integer, Index), fail
    ).

'$nth'([Y|Ys], Skip, X) :- ( Skip =:= 0 -> X = Y ; Less is Skip - 1, '$nth'(Ys, Less, X) ).

'$indexes'(_, X, Index, Index, X).
'$indexes'([Y|Ys], _, Here, Index, X) :- Next is Here + 1, '$indexes'(Ys, Y, Next, Index, X).

nth0(Index, List, X, Rest) :-
    (   var(Index) -> '$select_indexed'(List, 0, Index, X, Rest)
    ;   must_be(nonneg, Index), '$select_nth'(Index, List, X, Rest)
    ).

nth1(Index, List, X, Rest) :-
    (   var(Index) -> '$select_indexed'(List, 1, Index, X, Rest)
    ;   must_be(nonneg, Index), Index > 0, Skip is Index - 1, '$select_nth'(Skip, List, X, Rest)
    ).

'$select_nth'(Skip, [Y|Ys], X, Rest) :-
    ( Skip =:= 0 -> X = Y, Rest = Ys ; Rest = [Y|Others], Less is Skip - 1, '$select_nth'(Less, Ys, X, Others) ).

'$select_indexed'([X|Xs], Index, Index, X, Xs).
'$select_indexed'([Y|Ys], Here, Index, X, [Y|Rest]) :- Next is Here + 1, '$select_indexed'(Ys, Next, Index, X, Rest).

last([X|Xs], Last) :- '$last'(Xs, X, Last).

'$last'([], Last, Last).
'$last'([X|Xs], _, Last) :- '$last'(Xs, X, Last).

nextto(X, Y, [X, Y|_]).
nextto(X, Y, [_|Zs]) :- nextto(X, Y, Zs).

select(X, [X|Xs], Xs).
select(X, [Y|Ys], [Y|Zs]) :- select(X, Ys, Zs).

select(X, [X|Rest], Y, [Y|Rest]).
select(X, [Z|Xs], Y, [Z|Ys]) :- select(X, Xs, Y, Ys).

selectchk(X, List, Rest) :- select(X, List, Found), !, Rest = Found.

selectchk(X, Xs, Y, Ys) :- select(X, Xs, Y, Ys), !.

delete([], _, []).
delete([Y|Ys], X, Kept) :- ( Y \= X -> Kept = [Y|Rest] ; Kept = Rest ), delete(Ys, X, Rest).

permutation(Xs, Ys) :-
    ( is_list(Ys) -> same_length(Ys, Xs) ; same_length(Xs, Ys) ),
    '$permutation'(Xs, Ys).

'$permutation'([], []).
'$permutation'([X|Xs], [Y|Ys]) :- select(Y, [X|Xs], Rest), '$permutation'(Rest, Ys).

flatten(Nested, Flat) :- '$flatten'(Nested, List, []), Flat = List.

'$flatten'(Term, List, Rest) :-
    (   var(Term) -> List = [Term|Rest]
    ;   Term == [] -> List = Rest
    ;   Term = [X|Xs] -> '$flatten'(X, List, Middle), '$flatten'(Xs, Middle, Rest)
    ;   List = [Term|Rest]
    ).

clumped([], []).
clumped([X|Xs], [X-Count|Counts]) :- '$clump'(Xs, X, 1, Count, Rest), clumped(Rest, Counts).

'$clump'(List, X, Seen, Count, Rest) :-
    ( List = [Y|Ys], Y == X -> More is Seen + 1, '$clump'(Ys, X, More, Count, Rest) ; Count = Seen, Rest = List ).

numlist(Low, High, List) :- must_be(integer, Low), must_be(integer, High), Low =< High, '$numlist'(Low, High, List).

'$numlist'(Low, High, [Low|Rest]) :- ( Low =:= High -> Rest = [] ; Next is Low + 1, '$numlist'(Next, High, Rest) ).

sum_list(Numbers, Sum) :- '$sum_list'(Numbers, 0, Sum).

sumlist(Numbers, Sum) :- '$sum_list'(Numbers, 0, Sum).

'$sum_list'([], Sum, Sum).
'$sum_list'([X|Xs], Before, Sum) :- After is Before + X, '$sum_list'(Xs, After, Sum).

max_list([X|Xs], Max) :- '$max_list'(Xs, X, Max).

'$max_list'([], Max, Max).
'$max_list'([X|Xs], Before, Max) :- After is max(Before, X), '$max_list'(Xs, After, Max).

min_list([X|Xs], Min) :- '$min_list'(Xs, X, Min).

'$min_list'([], Min, Min).
'$min_list'([X|Xs], Before, Min) :- After is min(Before, X), '$min_list'(Xs, After, Min).

max_member(Max, [X|Xs]) :- '$best_member'(Xs, system:(@=<), X, Max).

min_member(Min, [X|Xs]) :- '$best_member'(Xs, system:(@>=), X, Min).

:- meta_predicate max_member(2, ?, ?).
max_member(AtMost, Max, [X|Xs]) :- '$best_member'(Xs, AtMost, X, Max).

:- meta_predicate min_member(2, ?, ?).
min_member(AtMost, Min, [X|Xs]) :- '$best_member'(Xs, system:'$flipped'(AtMost), X, Min).

'$flipped'(Relation, X, Y) :- call(Relation, Y, X).

'$best_member'([], _, Best, Best).
'$best_member'([X|Xs], NoBetter, Before, Best) :-
    ( call(NoBetter, X, Before) -> After = Before ; After = X ),
    '$best_member'(Xs, NoBetter, After, Best).

% Lists as sets, with no order among the elements.

is_set(List) :- proper_length(List, Length), sort(List, Sorted), length(Sorted, Length).

list_to_set(List, Set) :-
    must_be(list, List),
    '$numbered'(List, 1, Numbered),
    sort(1, @<, Numbered, Firsts),
    sort(2, @<, Firsts, InOrder),
    pairs_keys(InOrder, Set).

'$numbered'([], _, []).
'$numbered'([X|Xs], N, [X-N|Pairs]) :- M is N + 1, '$numbered'(Xs, M, Pairs).

subset([], _).
subset([X|Xs], Set) :- memberchk(X, Set), subset(Xs, Set).

subtract([], _, []).
subtract([X|Xs], Set, Kept) :- ( memberchk(X, Set) -> Kept = Rest ; Kept = [X|Rest] ), subtract(Xs, Set, Rest).

intersection([], _, []).
intersection([X|Xs], Set, Both) :- ( memberchk(X, Set) -> Both = [X|Rest] ; Both = Rest ), intersection(Xs, Set, Rest).

union([], Set, Set).
union([X|Xs], Set, Either) :- ( memberchk(X, Set) -> Either = Rest ; Either = [X|Rest] ), union(Xs, Set, Rest).

% A merge sort that drops an element when the order says `=`.
:- meta_predicate predsort(3, ?, ?).
predsort(Order, List, Sorted) :- length(List, Length), '$predsort'(Length, Order, List, _, Result), !, Sorted = Result.

'$predsort'(Length, Order, List, Rest, Sorted) :-
    (   Length >= 2
    ->  Half is Length >> 1,
        Other is Length - Half,
        '$predsort'(Half, Order, List, Middle, Left),
        '$predsort'(Other, Order, Middle, Rest, Right),
        '$predmerge'(Left, Right, Order, Sorted)
    ;   Length =:= 1 -> List = [X|Rest], Sorted = [X]
    ;   List = Rest, Sorted = []
    ).

'$predmerge'([], Ys, _, Ys).
'$predmerge'([X|Xs], Right, Order, Merged) :-
    (   Right = [Y|Ys]
    ->  once(call(Order, Sign, X, Y)),
        (   Sign == (<) -> Merged = [X|Rest], '$predmerge'(Xs, Right, Order, Rest)
        ;   Sign == (>) -> Merged = [Y|Rest], '$predmerge'([X|Xs], Ys, Order, Rest)
        ;   Sign == (=) -> '$predmerge'([X|Xs], Ys, Order, Merged)
        )
    ;   Merged = [X|Xs]
    ).
