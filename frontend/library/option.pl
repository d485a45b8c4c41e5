% library(option): lists of options, each written Name(Value) or Name = Value.
:- module(swi_option, [option/2, option/3, select_option/3, select_option/4, merge_options/3, meta_options/3]).
:- autoloaded.

:- meta_predicate meta_options(1, :, -).

option(Option, Options) :- find(Option, Options, Found, _), Option = Found.

option(Option, Options, Default) :- ( find(Option, Options, Found, _) -> Option = Found ; arg(1, Option, Default) ).

select_option(Option, Options, Rest) :-
    find(Option, Options, Found, Written), Option = Found, selectchk(Written, Options, Rest).

select_option(Option, Options, Rest, Default) :-
    ( find(Option, Options, _, _) -> select_option(Option, Options, Rest) ; arg(1, Option, Default), Rest = Options ).

% The first option of the same name, in the usual form and as it is written.
find(Option, Options, Found, Written) :-
    must_be(list, Options),
    functor(Option, Name, Arity),
    functor(Found, Name, Arity),
    (   memberchk(Found, Options) -> Written = Found
    ;   Arity =:= 1, arg(1, Found, Value), Written = (Name = Value), memberchk(Written, Options)
    ).

merge_options(New, Old, Merged) :-
    maplist(usual, New, News), maplist(usual, Old, Olds),
    (   ( News == [] ; Olds == [] ) -> append(News, Olds, Merged)
    ;   exclude(is_among(News), Olds, Kept), append(News, Kept, All), sort(All, Merged)
    ).

usual(Written, Option) :- ( Written = (Name = Value) -> Option =.. [Name, Value] ; Option = Written ).

is_among(Options, Option) :- find(Option, Options, _, _).

meta_options(IsMeta, Qualified, Options) :-
    strip_module(Qualified, Module, Given), maplist(qualified(IsMeta, Module), Given, Options).

qualified(IsMeta, Module, Written, Option) :-
    (   Written = (Name = Value), call(IsMeta, Name) -> strip_module(Module:Value, M, V), Option = (Name = M:V)
    ;   Written =.. [Name, Value], call(IsMeta, Name) -> strip_module(Module:Value, M, V), Option =.. [Name, M:V]
    ;   Option = Written
    ).
