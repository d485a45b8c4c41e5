% `initialization(main, main)` runs last, and finds a module's own main/1. A bar between goals is a semicolon.
% args: x
% stdout: first
% stdout: [x]-[1]
% stdout: called
:- module(application, []).
:- use_module(library(main)).
:- initialization(main, main).
:- initialization((write(first), nl)).

one(X) :- ( X = 1, ! | X = 2 ).

main(Arguments) :-
    findall(X, one(X), Xs), write(Arguments-Xs), nl,
    Goal =.. ['|', fail, write(called)], call(Goal), nl.
