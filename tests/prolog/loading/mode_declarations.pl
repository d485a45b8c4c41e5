% The declarations of older systems are accepted, and are not goals that would keep main from being called.
% stdout: 42
:- mode(double(+, -)).
:- require([append/3]).

double(X, Y) :- Y is 2 * X.

main :- double(21, X), write(X), nl.
