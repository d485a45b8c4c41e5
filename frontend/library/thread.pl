% What can be said of threads when there is only one: a mutex is always free, and work is done in turn.

:- module('$thread', [thread_self/1, with_mutex/2, mutex_create/1, mutex_create/2, mutex_destroy/1, mutex_lock/1,
                      mutex_trylock/1, mutex_unlock/1, concurrent_maplist/2, concurrent_maplist/3, concurrent_maplist/4,
                      concurrent_forall/2, concurrent_forall/3, concurrent/3, concurrent_and/2]).
:- autoloaded.

thread_self(main).

:- meta_predicate with_mutex(?, 0).
with_mutex(_, Goal) :- once(Goal).

mutex_create(Mutex) :- ( var(Mutex) -> flag('$mutex', Number, Number + 1), Mutex = '$mutex'(Number) ; true ).
mutex_create(Mutex, Options) :- ignore(memberchk(alias(Mutex), Options)), mutex_create(Mutex).
mutex_destroy(Mutex) :- must_be(nonvar, Mutex).
mutex_lock(Mutex) :- must_be(nonvar, Mutex).
mutex_trylock(Mutex) :- must_be(nonvar, Mutex).
mutex_unlock(Mutex) :- must_be(nonvar, Mutex).

:- meta_predicate concurrent_maplist(1, ?), concurrent_maplist(2, ?, ?), concurrent_maplist(3, ?, ?, ?).
concurrent_maplist(Goal, As) :- maplist(first(Goal), As).
concurrent_maplist(Goal, As, Bs) :- maplist(first(Goal), As, Bs).
concurrent_maplist(Goal, As, Bs, Cs) :- maplist(first(Goal), As, Bs, Cs).

first(Goal, A) :- call(Goal, A), !.
first(Goal, A, B) :- call(Goal, A, B), !.
first(Goal, A, B, C) :- call(Goal, A, B, C), !.

:- meta_predicate concurrent_forall(0, 0), concurrent_forall(0, 0, ?), concurrent(?, :, ?), concurrent_and(0, 0).
concurrent_forall(Condition, Action) :- forall(Condition, Action).
concurrent_forall(Condition, Action, _) :- forall(Condition, Action).

concurrent(_, Qualified, _) :- '$strip_module'(Qualified, Module, Goals), maplist(once_in(Module), Goals).

once_in(Module, Goal) :- once(Module:Goal).

concurrent_and(Generator, Test) :- call(Generator), once(Test).
