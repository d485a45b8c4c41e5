% A program that does not ask for library(clpfd) has its names and operators to itself.
:- op(700, xfx, #=).

X #= Y :- X = own(Y).

label(own).

main :- X #= 1 + 2, label(Y), ( current_op(_, _, in) -> Z = taken ; Z = free ), write([X, Y, Z]), nl.

% stdout: [own(1+2),own,free]
