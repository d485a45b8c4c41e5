% Tries: tables from terms to terms that outlive backtracking. Keys that are variants of one another count as one.
:- module(tries, [trie_new/1, trie_destroy/1, is_trie/1, current_trie/1, trie_insert/2, trie_insert/3, trie_update/3,
                  trie_lookup/3, trie_delete/3, trie_gen/2, trie_gen/3, trie_gen_compiled/2, trie_gen_compiled/3,
                  trie_property/2]).
:- autoloaded.

% A trie is an atom. entry(Hash, Trie, Key, Value) is found by its hash, or by its trie when all are wanted.
:- dynamic trie/1, entry/4.

trie_new(Trie) :-
    flag('$tries', Count, Count + 1), atomic_list_concat(['<trie>(', Count, ')'], Trie), assertz(trie(Trie)).

trie_destroy(Trie) :- check(Trie), retractall(entry(_, Trie, _, _)), retractall(trie(Trie)).

is_trie(Trie) :- atom(Trie), trie(Trie).

current_trie(Trie) :- trie(Trie).

check(Trie) :-
    (   is_trie(Trie) -> true
    ;   atom(Trie), sub_atom(Trie, 0, _, _, '<trie>') -> existence_error(trie, Trie)
    ;   must_be(nonvar, Trie), type_error(trie, Trie)
    ).

hash(Trie, Key, Hash) :-
    check(Trie),
    term_hash(Trie-Key, Plain),
    ( nonvar(Plain) -> Hash = Plain ; copy_term_nat(Key, Copy), numbervars(Copy, 0, _), term_hash(Trie-Copy, Hash) ).

found(Hash, Trie, Key, Value) :- entry(Hash, Own, Stored, Found), Own == Trie, Stored =@= Key, !, Value = Found.

% The hash seldom has other keys, so these are just put back.
remove(Hash, Trie, Key) :-
    findall(entry(Hash, Own, Other, Value), ( retract(entry(Hash, Own, Other, Value)), Own-Other \=@= Trie-Key ), Rest),
    forall(member(Entry, Rest), assertz(Entry)).

% A value shares no variable with its key.
add(Hash, Trie, Key, Value) :- copy_term_nat(Value, Copy), assertz(entry(Hash, Trie, Key, Copy)).

trie_insert(Trie, Key) :- trie_insert(Trie, Key, trienode).

trie_insert(Trie, Key, Value) :-
    hash(Trie, Key, Hash),
    (   found(Hash, Trie, Key, Old) -> Old \=@= Value, permission_error(modify, trie_key, Key)
    ;   add(Hash, Trie, Key, Value)
    ).

trie_update(Trie, Key, Value) :- hash(Trie, Key, Hash), remove(Hash, Trie, Key), add(Hash, Trie, Key, Value).

trie_lookup(Trie, Key, Value) :- hash(Trie, Key, Hash), found(Hash, Trie, Key, Value).

trie_delete(Trie, Key, Value) :- hash(Trie, Key, Hash), found(Hash, Trie, Key, Value), remove(Hash, Trie, Key).

trie_gen(Trie, Key) :- trie_gen(Trie, Key, _).

trie_gen(Trie, Key, Value) :- check(Trie), entry(_, Trie, Key, Value).

trie_gen_compiled(Trie, Key) :- trie_gen(Trie, Key).

trie_gen_compiled(Trie, Key, Value) :- trie_gen(Trie, Key, Value).

trie_property(Trie, Property) :-
    (   Property = value_count(Count) -> check(Trie), aggregate_all(count, entry(_, Trie, _, _), Count)
    ;   domain_error(trie_property, Property)
    ).
