% Each way of running out of memory is a resource error that the program can catch and outlive.
% stdout: stack
% stdout: heap
% stdout: choices
% stdout: solutions
% stdout: one_term
% stdout: returning
% stdout: 100000

:- initialization(main).

main :-
    set_prolog_flag(stack_limit, 8000000),
    forall(member(Goal, [stack, heap, choices, solutions, one_term, returning]),
           catch(Goal, error(resource_error(_), _), ( write(Goal), nl ))),
    numlist(1, 100000, List), length(List, Length), write(Length), nl.

stack :- stack, write(never).
heap :- grow([]).
choices :- ( choices ; write(never) ).
solutions :- findall(x, repeat, _).
one_term :- functor(Term, f, 10000000), write(Term).
returning :- down(150000), write(never).

% The frames fit, but not the choice points that are left on the way back up.
down(0) :- !.
down(N) :- M is N - 1, down(M), ( true ; write(N) ).

grow(List) :- ( List == never -> write(List) ; grow([x|List]) ).
