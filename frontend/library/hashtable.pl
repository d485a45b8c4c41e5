% library(hashtable): hash tables whose changes are undone on backtracking.
:- module(hashtable, [ht_new/1, ht_is_hashtable/1, ht_size/2, ht_put/3, ht_put/5, ht_put_new/3, ht_update/4, ht_del/3,
                      ht_get/3, ht_gen/3, ht_pairs/2, ht_keys/2]).
:- autoloaded.

% A table is ht(Size, Buckets), and each argument of Buckets is a list of pairs.
ht_new(ht(0, Buckets)) :- buckets(8, Buckets).

buckets(Count, Buckets) :- length(Lists, Count), maplist(=([]), Lists), Buckets =.. [buckets|Lists].

ht_is_hashtable(Table) :- nonvar(Table), Table = ht(Size, Buckets), integer(Size), compound(Buckets).

ht_size(ht(Size, _), Size).

place(Key, Buckets, Place) :-
    must_be(nonvar, Key),
    term_hash(Key, Plain),
    ( nonvar(Plain) -> Hash = Plain ; copy_term_nat(Key, Copy), numbervars(Copy, 0, _), term_hash(Copy, Hash) ),
    functor(Buckets, _, Count),
    Place is Hash mod Count + 1.

ht_get(ht(_, Buckets), Key, Value) :-
    place(Key, Buckets, Place), arg(Place, Buckets, Pairs), take(Pairs, Key, Found, _), Value = Found.

take([K-V|Pairs], Key, Value, Rest) :-
    ( K == Key -> Value = V, Rest = Pairs ; Rest = [K-V|Later], take(Pairs, Key, Value, Later) ).

ht_put(Table, Key, Value) :- ht_put(Table, Key, Value, _, _).

ht_put_new(Table, Key, Value) :- \+ ht_get(Table, Key, _), ht_put(Table, Key, Value).

ht_update(Table, Key, Old, New) :- ht_get(Table, Key, Old), ht_put(Table, Key, New).

ht_put(Table, Key, Value, IfNew, Old) :-
    Table = ht(Before, Buckets),
    place(Key, Buckets, Place), arg(Place, Buckets, Pairs),
    (   take(Pairs, Key, Found, Rest) -> Old = Found, setarg(Place, Buckets, [Key-Value|Rest])
    ;   Old = IfNew, setarg(Place, Buckets, [Key-Value|Pairs]),
        Size is Before + 1, setarg(1, Table, Size),
        functor(Buckets, _, Count),
        ( Size > Count -> grow(Table, Count) ; true )
    ).

grow(Table, Count) :-
    More is Count * 4, buckets(More, Buckets), pairs(Table, Pairs), maplist(put(Buckets), Pairs),
    setarg(2, Table, Buckets).

put(Buckets, K-V) :- place(K, Buckets, Place), arg(Place, Buckets, Pairs), setarg(Place, Buckets, [K-V|Pairs]).

ht_del(Table, Key, Value) :-
    Table = ht(Before, Buckets),
    place(Key, Buckets, Place), arg(Place, Buckets, Pairs), take(Pairs, Key, Found, Rest), Value = Found,
    setarg(Place, Buckets, Rest), Size is Before - 1, setarg(1, Table, Size).

pairs(ht(_, Buckets), Pairs) :- Buckets =.. [_|Lists], append(Lists, Pairs).

ht_gen(Table, Key, Value) :- pairs(Table, Pairs), member(Key-Value, Pairs).

ht_pairs(Table, Pairs) :-
    (   nonvar(Table) -> pairs(Table, Unsorted), keysort(Unsorted, Pairs)
    ;   must_be(list, Pairs), ht_new(Table), maplist(put_pair(Table), Pairs)
    ).

put_pair(Table, Key-Value) :- ht_put(Table, Key, Value).

ht_keys(Table, Keys) :- ht_pairs(Table, Pairs), pairs_keys(Pairs, Keys).
