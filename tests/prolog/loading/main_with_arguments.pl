% With no goal among the directives, main/1 gets the command line.
% args: one 2
% stdout: [one,'2']-7
:- use_module(library(lists)).
:- nb_setval(start, 7).

main(Arguments) :- nb_getval(start, N), writeq(Arguments-N), nl.
