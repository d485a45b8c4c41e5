:- module(repeater, [twice/2]).

:- meta_predicate twice(1, ?).
twice(Goal, X) :- call(Goal, X), call(Goal, X).

say(_) :- write('the wrong say/1'), nl.
