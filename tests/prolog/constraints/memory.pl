% A recursion that is only briefly short of a value runs in fixed space, and a model that grows for ever is stopped.
:- use_module(library(clp/clpfd)).

count(0, Total, Total) :- !.
count(N, Before, Total) :- After #= Before + Step, M #= N - Step, Step = 1, count(M, After, Total).

solve(0) :- !.
solve(N) :- X in 1..3, Y #= X + 1, once(label([X, Y])), M is N - 1, solve(M).

% Each link could raise the bounds of all before it.
links([], 0).
links([_|Items], N) :- N #> 0, N #= M + 1, links(Items, M).

grow(X) :- Y #\= X, grow(Y).

main :-
    Total #> 0, count(50000, 0, Total), write(Total), nl,
    catch(grow(_), error(resource_error(_), _), ( write(exhausted), nl )),
    solve(30000), length(List, 3000), links(List, Length), write(Length), nl,
    X in 1..2, X #> 1, write(X), nl.

% env: TERCET_STACK_LIMIT=16m
% skip: stress
% stdout: 50000
% stdout: exhausted
% stdout: 3000
% stdout: 2
