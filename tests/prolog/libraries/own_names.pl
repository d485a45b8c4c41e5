% A program keeps its own predicates, whatever the libraries call theirs.
% stdout: [mine,mine,mine,7]
:- use_module(library(dcg/basics)).

xdigit(mine) --> [].
option(mine, _).
begin_tests(Name) :- assertz(edges(Name, _)).

:- begin_tests(mine).
:- initialization((phrase(xdigit(A), []), option(B, []), edges(C, _), phrase(integer(D), "7"), write([A,B,C,D]), nl)).
