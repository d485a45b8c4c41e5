% library(nb_set): sets that outlive backtracking. Terms that are variants of one another count as one.
:- module(nb_set, [empty_nb_set/1, add_nb_set/2, add_nb_set/3, gen_nb_set/2, size_nb_set/2, nb_set_to_list/2]).
:- autoloaded.

% A set is nb_set(Buckets, Size), and each argument of Buckets is a list.
empty_nb_set(Set) :- ( var(Set) -> buckets(8, Buckets), Set = nb_set(Buckets, 0) ; Set = nb_set(_, 0) ).

buckets(Count, Buckets) :- length(Lists, Count), maplist(=([]), Lists), Buckets =.. [buckets|Lists].

add_nb_set(Key, Set) :- add_nb_set(Key, Set, _).

add_nb_set(Key, Set, IsNew) :-
    arg(1, Set, Buckets),
    place(Key, Buckets, Place),
    arg(Place, Buckets, Keys),
    (   member(Other, Keys), Other =@= Key -> IsNew = false
    ;   IsNew = true,
        nb_setarg(Place, Buckets, [Key|Keys]),
        arg(2, Set, Before), Size is Before + 1, nb_setarg(2, Set, Size),
        functor(Buckets, _, Count),
        ( Size > Count -> grow(Set, Count) ; true )
    ).

place(Key, Buckets, Place) :-
    term_hash(Key, Plain),
    ( nonvar(Plain) -> Hash = Plain ; copy_term_nat(Key, Copy), numbervars(Copy, 0, _), term_hash(Copy, Hash) ),
    functor(Buckets, _, Count),
    Place is Hash mod Count + 1.

grow(Set, Count) :-
    More is Count * 4,
    buckets(More, Buckets),
    keys(Set, Keys),
    maplist(put(Buckets), Keys),
    nb_setarg(1, Set, Buckets).

put(Buckets, Key) :- place(Key, Buckets, Place), arg(Place, Buckets, Keys), setarg(Place, Buckets, [Key|Keys]).

keys(nb_set(Buckets, _), Keys) :- Buckets =.. [_|Lists], append(Lists, Keys).

nb_set_to_list(Set, Sorted) :- keys(Set, Keys), sort(Keys, Sorted).

gen_nb_set(Set, Key) :- nb_set_to_list(Set, Keys), member(Key, Keys).

size_nb_set(Set, Size) :- arg(2, Set, Size).
