:- module(words, [shout/1, area/2]).
shout(X) :- helper(X, Y), write(Y), nl.
helper(X, Y) :- upcase_atom(X, Y).
area(_, unknown).
