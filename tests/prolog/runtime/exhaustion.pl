% Each way of running out of memory is a resource error that the program can catch and outlive.
% stdout: stack
% stdout: heap
% stdout: choices
% stdout: solutions
% stdout: one_term
% stdout: 100000

:- initialization(main).

main :-
    set_prolog_flag(stack_limit, 8000000),
    forall(member(Goal, [stack, heap, choices, solutions, one_term]),
           catch(Goal, error(resource_error(_), _), ( write(Goal), nl ))),
    numlist(1, 100000, List), length(List, Length), write(Length), nl.

stack :- stack, write(never).
heap :- grow([]).
choices :- ( choices ; write(never) ).
solutions :- findall(x, repeat, _).
one_term :- functor(Term, f, 10000000), write(Term).

grow(List) :- ( List == never -> write(List) ; grow([x|List]) ).
