% A recursion that is only briefly short of a value runs in fixed space, and a model that grows for ever is stopped.
:- use_module(library(clpfd)).

count(0, Total, Total) :- !.
count(N, Before, Total) :- After #= Before + Step, M #= N - Step, Step = 1, count(M, After, Total).

grow(X) :- Y #\= X, grow(Y).

main :-
    Total #> 0, count(50000, 0, Total), write(Total), nl,
    catch(grow(_), error(resource_error(_), _), ( write(exhausted), nl )),
    X in 1..2, X #> 1, write(X), nl.

% env: TERCET_STACK_LIMIT=16m
% skip: stress
% stdout: 50000
% stdout: exhausted
% stdout: 2
