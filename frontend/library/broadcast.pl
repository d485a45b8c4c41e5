% library(broadcast): goals that listen for terms.
:- module(broadcast, [listen/2, listen/3, listening/3, unlisten/1, unlisten/2, unlisten/3, broadcast/1,
                      broadcast_request/1]).
:- meta_predicate listen(?, 0), listen(?, ?, 0), unlisten(?, ?, 0).

:- dynamic listener/3.

listen(Pattern, Goal) :- '$strip_module'(Goal, Module, _), listen(Module, Pattern, Goal).

listen(Who, Pattern, Goal) :-
    Entry = listener(Pattern, Who, Module:Plain),
    '$strip_module'(Goal, Module, Plain),
    ( listener(P, W, G), listener(P, W, G) =@= Entry -> true ; assertz(Entry) ).

listening(Who, Pattern, Goal) :- listener(Pattern, Who, Goal).

unlisten(Who) :- retractall(listener(_, Who, _)).

unlisten(Who, Pattern) :- retractall(listener(Pattern, Who, _)).

unlisten(Who, Pattern, Goal) :- '$strip_module'(Goal, Module, Plain), retractall(listener(Pattern, Who, Module:Plain)).

broadcast(Term) :- forall(broadcast_request(Term), true).

broadcast_request(Term) :- listener(Term, _, Goal), call(Goal).
